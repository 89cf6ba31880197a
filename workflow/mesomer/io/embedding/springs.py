"""First geometries for a molecule that no force field can treat. They are only a start for GFN2-xTB."""

from itertools import combinations
from typing import Any

import numpy as np
from rdkit import Chem
from rdkit.Chem import rdDistGeom
from scipy.optimize import minimize

from mesomer.core.arrays import Matrix, Vector
from mesomer.core.molecule import Molecule
from mesomer.core.units import ANGSTROM
from mesomer.io.embedding.polyhedra import ideal_cosines

# The fraction by which each further order shortens a bond.
_SHORTER_PER_ORDER = 0.1
# In bohr: how much further apart than a bond two other atoms stay.
_CLEARANCE = 1.3 * ANGSTROM
# The springs of a bond, of an angle, and between two atoms that come too near.
_BOND, _ANGLE, _CONTACT = 10.0, 2.0, 0.3
_ATTEMPTS = 20
_BENDING_RINGS = range(3, 8)
# Titanium, which stands in for an atom whose valence RDKit refuses.
_ANY_VALENCE = 22


def spring_geometries(table: Chem.Mol, count: int) -> list[Matrix]:
    """Return conformers in bohr, with the bonds that covalent radii give and the angles that a textbook gives."""
    return [_settled(table, start) for start in _conformers(table, count)]


def _conformers(table: Chem.Mol, count: int) -> list[Matrix]:
    """RDKit's rules that an alkyne is straight and an amide flat cannot be met in a small ring or a cage."""
    table = Chem.Mol(table)
    for problem in Chem.DetectChemistryProblems(table):
        table.GetAtomWithIdx(problem.GetAtomIdx()).SetAtomicNum(_ANY_VALENCE)
    for atom in table.GetAtoms():
        if atom.GetHybridization() == Chem.HybridizationType.SP and any(map(atom.IsInRingSize, _BENDING_RINGS)):
            atom.SetHybridization(Chem.HybridizationType.SP2)
    for with_rules, from_random in ((True, False), (False, False), (False, True)):
        rules: dict[str, Any] = {"useBasicKnowledge": with_rules, "useExpTorsionAnglePrefs": with_rules}
        if rdDistGeom.EmbedMultipleConfs(
            table, count, _ATTEMPTS, 1, useRandomCoords=from_random, ignoreSmoothingFailures=from_random, **rules
        ):
            return [conformer.GetPositions() * ANGSTROM for conformer in table.GetConformers()]
    return list(np.random.default_rng(0).normal(scale=3 * ANGSTROM, size=(count, table.GetNumAtoms(), 3)))


def _settled(table: Chem.Mol, start: Matrix) -> Matrix:
    lengths, springs = _springs(table, start)

    def energy_and_gradient(flat: Vector) -> tuple[float, Vector]:
        points = flat.reshape(-1, 3)
        offsets = points[:, None] - points
        distances = np.linalg.norm(offsets, axis=2) + np.eye(len(points))
        strain = np.where(springs == _CONTACT, np.minimum(distances - lengths, 0), distances - lengths)
        gradient = np.einsum("ij,ijx->ix", springs * strain / distances, offsets)
        return float(np.sum(springs * strain**2) / 4), gradient.ravel()

    return minimize(energy_and_gradient, start.ravel(), jac=True, method="L-BFGS-B").x.reshape(-1, 3)


def _springs(table: Chem.Mol, start: Matrix) -> tuple[Matrix, Matrix]:
    """Return a length and a force constant for each two atoms. An ordinary atom keeps its starting angles."""
    symbols = [atom.GetSymbol() for atom in table.GetAtoms()]
    radii = np.array([Molecule((symbol,), np.zeros((1, 3))).covalent_radii[0] for symbol in symbols])
    orders, ideal = Chem.GetAdjacencyMatrix(table, useBO=True, force=True), ideal_cosines(table)
    orders = np.maximum(orders, orders.T)
    bonds = np.add.outer(radii, radii) * (1 - _SHORTER_PER_ORDER * np.maximum(orders - 1, 0))
    lengths, springs = np.where(orders, bonds, bonds + _CLEARANCE), np.where(orders, _BOND, _CONTACT)
    for atom, row in enumerate(orders):
        for first, second in combinations(np.flatnonzero(row).tolist(), 2):
            if not orders[first, second]:
                arms, (one, other) = start[[first, second]] - start[atom], bonds[atom, [first, second]]
                cosine = ideal.get((first, atom, second), arms[0] @ arms[1] / np.linalg.norm(arms, axis=1).prod())
                lengths[first, second] = lengths[second, first] = np.sqrt(one**2 + other**2 - 2 * one * other * cosine)
                springs[first, second] = springs[second, first] = _ANGLE
    np.fill_diagonal(springs, 0)
    return lengths, springs
