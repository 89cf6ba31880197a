"""Which atoms of a large molecule lie near enough to the active ones for their orbitals to relax."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import product

import networkx as nx
import numpy as np
from pyscf import gto

from mesomer.chemistry.nonorthogonal.model import Model
from mesomer.core.arrays import Indices, Matrix, Vector
from mesomer.core.basis.mole import from_pyscf, real_atoms
from mesomer.core.errors import counted
from mesomer.core.numerics.linear import eigenvectors_within, lowdin, matrix_power, normalise
from mesomer.core.quantities import quantity, reported
from mesomer.core.units import ANGSTROM

DEFAULT_BONDS = 2
# An inactive orbital with a smaller Löwdin share on the region is frozen.
_SMALL_SHARE = 0.05
# An atom is active if its share of an active orbital is this part of the largest share.
_PART_OF_THE_LARGEST = 0.25
# Two atoms touch, as in a hydrogen bond or an ion pair, if they are within this of their covalent radii, and
# more than this many bonds apart.
_CONTACT, _SAME_GROUP = 1.3 * ANGSTROM, 3
# The neighbours of an atom that cannot be conjugated.
_SATURATED = 4
# A region with more of the basis than this saves too little to be worth its error.
_MOST_OF_THE_BASIS = 0.7


@dataclass(frozen=True)
class Region:
    """The ``atoms``, from 0, within so many ``bonds`` of an active one."""

    bonds: int
    atoms: tuple[int, ...]
    frozen: int = quantity("the frozen pairs beyond it", json="frozen_pairs")

    @reported("its atoms, from 1")
    def _atoms(self) -> list[int]:
        return [atom + 1 for atom in self.atoms]

    def sentence(self, mol: gto.Mole) -> str:
        molecule = from_pyscf(mol)
        heavy = [molecule.labels[atom] for atom in self.atoms if atom < real_atoms(mol) and molecule.numbers[atom] > 1]
        return (
            f"{' '.join(heavy)} and their hydrogens, within {counted(self.bonds, 'bond')} of the active "
            f"atoms; the {self.frozen} electron pairs beyond them are frozen"
        )


def functions_on(mol: gto.Mole, atoms: tuple[int, ...]) -> np.ndarray:
    """Return for each basis function whether it is on one of the ``atoms``."""
    return np.repeat(np.isin(range(mol.natm), atoms), np.diff(mol.aoslice_by_atom()[:, 2:]).ravel())


def lowdin_share(model: Model, atoms: tuple[int, ...]) -> Matrix:
    """Return the operator whose mean in an orbital is that orbital's Löwdin population on the ``atoms``."""
    root = matrix_power(model.overlap, 0.5)[functions_on(model.mol, atoms)]
    return root.T @ root


def turned_by_share(model: Model, orbitals: Matrix, share: Matrix) -> tuple[Indices, Vector, Matrix]:
    """Mix the inactive orbitals of each support, so that each lies as far as it can inside or outside the region.

    Return their numbers and their shares, the least first, and all the orbitals.
    """
    groups, turned, shares = defaultdict(list), orbitals.copy(), np.full(len(model.orbitals), np.inf)
    for index, orbital in enumerate(model.orbitals):
        if not orbital.active:
            groups[orbital.support].append(index)
    for members in groups.values():
        shares[members], turned[:, members] = eigenvectors_within(lowdin(orbitals[:, members], model.overlap), share)
    order = np.argsort(shares, kind="stable")[: sum(map(len, groups.values()))]
    return order, shares[order], turned


def choose_region(model: Model, orbitals: Matrix, skeleton: nx.Graph, bonds: int | None) -> Region | None:
    """Return None where nothing would be frozen or, if the ``bonds`` are left open, too little."""
    mol, reach = model.mol, bonds or DEFAULT_BONDS
    atoms = _atoms_near(mol, skeleton, _active_atoms(model, orbitals), reach)
    if bonds is None and functions_on(mol, atoms).mean() > _MOST_OF_THE_BASIS:
        return None
    frozen = int(np.sum(turned_by_share(model, orbitals, lowdin_share(model, atoms))[1] < _SMALL_SHARE))
    return Region(reach, atoms, frozen) if frozen else None


def _active_atoms(model: Model, orbitals: Matrix) -> set[int]:
    """A radical that no word names is active too, wherever it lies."""
    active = normalise(orbitals[:, [orbital.active for orbital in model.orbitals]], model.overlap)
    populations = (matrix_power(model.overlap, 0.5) @ active) ** 2
    shares = np.add.reduceat(populations, model.mol.aoslice_by_atom()[:, 2])[: real_atoms(model.mol)]
    return set(np.nonzero(shares > _PART_OF_THE_LARGEST * shares.max(axis=0))[0].tolist())


def _atoms_near(mol: gto.Mole, skeleton: nx.Graph, centres: set[int], bonds: int) -> tuple[int, ...]:
    """Return the atoms within some bonds or in contact, and every ghost.

    A conjugated chain is polarised more easily, and gets one bond more. A hydrogen stays with its atom.
    """
    molecule = from_pyscf(mol)
    radii, near = molecule.covalent_radii, set(nx.multi_source_dijkstra_path_length(skeleton, centres, cutoff=bonds))
    unsaturated = [atom for atom in skeleton if molecule.numbers[atom] > 1 and skeleton.degree[atom] < _SATURATED]
    conjugated = skeleton.subgraph([*unsaturated, *centres])
    near |= set(nx.multi_source_dijkstra_path_length(conjugated, centres, cutoff=bonds + 1))
    apart = set(skeleton) - set(nx.multi_source_dijkstra_path_length(skeleton, centres, cutoff=_SAME_GROUP))
    near |= {
        atom
        for atom, centre in product(apart, centres)
        if molecule.distance(atom, centre) < radii[atom] + radii[centre] + _CONTACT
    }
    near |= {other for atom in near if molecule.numbers[atom] == 1 for other in skeleton[atom]}
    near |= {other for atom in near for other in skeleton[atom] if molecule.numbers[other] == 1}
    return (*sorted(near), *range(real_atoms(mol), mol.natm))
