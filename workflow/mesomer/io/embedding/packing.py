"""Brings the ions of a salt, or any separate molecules, into contact."""

import numpy as np
from rdkit import Chem
from scipy.spatial.transform import Rotation

from mesomer.core.arrays import Matrix, Vector
from mesomer.core.molecule import Molecule
from mesomer.core.units import ANGSTROM
from mesomer.io.embedding.standard_form import skeleton_ranks
from mesomer.io.plausibility import is_metal

_TRIALS = 400
# In bohr: what a hydrogen, and any other atom, adds to the sum of the covalent radii. A metal touches at that sum.
_HYDROGEN_GAP, _HEAVY_GAP = 0.1 * ANGSTROM, 0.7 * ANGSTROM
# In hartree: the attraction of two atoms that touch, which places a part without a charge.
_STICKINESS = 1e-3


def packed(table: Chem.Mol, apart: Molecule, seed: int) -> Matrix:
    """Add the parts one by one, each where the formal charges of those before it attract it most."""
    charges, points, random = _spread_charges(table), apart.coordinates.copy(), np.random.default_rng(seed)
    contacts = _contacts(apart)
    placed, *waiting = sorted(map(list, Chem.GetMolFrags(table)), key=len, reverse=True)
    while waiting:
        part = min(waiting, key=lambda atoms: round(charges[atoms].sum() * charges[placed].sum()))
        waiting.remove(part)
        touching, products = contacts[np.ix_(part, placed)], np.outer(charges[part], charges[placed])
        trials = [_approach(points[part], points[placed], touching, random) for _ in range(_TRIALS)]
        distances = np.linalg.norm(np.array(trials)[:, :, None] - points[placed], axis=3)
        energies = np.sum(products / distances - _STICKINESS * (touching / distances) ** 6, axis=(1, 2))
        points[part] = trials[int(energies.round(9).argmin())]
        placed += part
    return points


def _approach(moving: Matrix, fixed: Matrix, touching: Matrix, random: np.random.Generator) -> Matrix:
    """Turn a part at random, and bring it in from far away until two atoms touch."""
    direction = Rotation.from_quat(random.normal(size=4)).apply([0, 0, 1])
    turned = Rotation.from_quat(random.normal(size=4)).apply(moving - moving[random.integers(len(moving))])
    turned += fixed[random.integers(len(fixed))]
    offsets = fixed - turned[:, None]
    ahead = offsets @ direction
    overlaps = touching**2 - np.sum(offsets**2, axis=2) + ahead**2
    return turned + direction * np.max(ahead[overlaps > 0] + np.sqrt(overlaps[overlaps > 0]))


def _contacts(molecule: Molecule) -> Matrix:
    gaps = np.array([_HYDROGEN_GAP if symbol == "H" else _HEAVY_GAP for symbol in molecule.symbols])
    metals, radii = np.array([is_metal(symbol) for symbol in molecule.symbols]), molecule.covalent_radii
    pair_gaps = np.maximum(np.add.outer(gaps, gaps), _HYDROGEN_GAP + _HEAVY_GAP)
    return np.add.outer(radii, radii) + np.where(np.not_equal.outer(metals, metals), 0, pair_gaps)


def _spread_charges(table: Chem.Mol) -> Vector:
    """Share each formal charge among the atoms that are alike, such as the two oxygens of a carboxylate."""
    ranks = np.array(skeleton_ranks(table))
    charges = np.array([atom.GetFormalCharge() for atom in table.GetAtoms()])
    return np.array([charges[ranks == rank].mean() for rank in ranks])
