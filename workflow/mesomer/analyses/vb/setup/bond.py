"""Sets up one σ bond: a fragment on each side, and a hybrid on each of the two atoms."""

from functools import cache

import networkx as nx
import numpy as np
from pyscf import gto

from mesomer.analyses.vb.setup.layout import Layout, SetUp
from mesomer.chemistry.lewis.atomic_orbitals import AtomicOrbitals
from mesomer.chemistry.lewis.occupations import is_closed, is_open
from mesomer.chemistry.mo.meanfield import MeanField
from mesomer.chemistry.nonorthogonal.model import Support
from mesomer.core.arrays import Matrix
from mesomer.core.basis.angular import sigma_functions
from mesomer.core.basis.mole import from_pyscf, real_atoms
from mesomer.core.errors import InputError
from mesomer.core.molecule import Molecule
from mesomer.core.numerics.linear import eigenvectors_within, projector, span

# An inactive orbital with less than this share on either side crosses the cut.
_ON_ONE_SIDE = 0.8
# In units of the sum of the covalent radii: atoms that are further apart, and joined through others, have no bond.
_NOT_BONDED = 1.5
# In square bohr: how far from the bond's axis, times its length, an atom of a linear molecule may lie.
_OFF_THE_AXIS = 1e-3
# Shares of an orbital within a set of functions: most, next to none, some, and nearly all.
_MIN_SHARE_TO_BELONG = 0.5
_HARDLY = 0.1
_PARTLY = 0.3
_WHOLLY = 0.9


def check_bond(molecule: Molecule, first: int, second: int) -> None:
    graph = molecule.bond_graph()
    length = molecule.distance(first, second) / molecule.covalent_radii[[first, second]].sum()
    if length > _NOT_BONDED and nx.has_path(graph, first, second):
        bonded = ", ".join(molecule.labels[atom] for atom in graph[first])
        raise InputError(f"{molecule.labels[first]} is bonded to {bonded}, and not to {molecule.labels[second]}.")


def bond_layout(mol: gto.Mole, field: MeanField, first: int, second: int, for_ci: bool = False) -> Layout:
    """Delocalised inactive orbitals of the bond's own symmetry would absorb the ionic structures.

    So in a linear molecule the D level frees only the π orbitals. In any other it frees them all, after the
    active ones are frozen.
    """
    atomic, ends = AtomicOrbitals(mol), (first, second)
    overlap, axis = atomic.overlap, mol.atom_coord(second) - mol.atom_coord(first)
    halves = from_pyscf(mol).sides(*ends)
    sides = [(end, *(atom for atom in side if atom != end)) for end, side in zip(ends, halves, strict=True)]
    for ghost in range(real_atoms(mol), mol.natm):
        reach = [np.linalg.norm(mol.atom_coords()[list(side)] - mol.atom_coord(ghost), axis=1).min() for side in sides]
        sides[int(np.argmin(reach))] += (ghost,)
    everywhere = sides[0] + sides[1]
    hybrids = atomic.bond_hybrids(first, second, field.density, field.unpaired_density)
    closed, radicals, electrons = _outside_the_bond(field, hybrids, overlap, mol.spin)
    if hybrids[:, 0] @ overlap @ field.density @ overlap @ hybrids[:, 1] < 0:
        hybrids[:, 1] *= -1
    by_symmetry = [sigma_functions(mol, atom, axis) for atom in range(mol.natm)]

    @cache
    def support(sigma: tuple[int, ...], other: tuple[int, ...]) -> Support:
        functions = [by_symmetry[atom][0] for atom in sigma] + [by_symmetry[atom][1] for atom in other]
        return Support(np.hstack(functions), max(other, sigma, key=len))

    def without_sigma(*atoms: int) -> Support:
        return support(tuple(atom for atom in everywhere if atom not in atoms), everywhere)

    linear = bool(np.abs(np.cross(mol.atom_coords() - mol.atom_coord(first), axis)).max() < _OFF_THE_AXIS)
    if linear:
        sigma_share, closed = eigenvectors_within(closed, projector(support(everywhere, ()).functions, overlap))
        count = int(np.sum(sigma_share > _MIN_SHARE_TO_BELONG))
        # With no π orbital to own them, the π functions would be missing from the virtual orbitals of VBCI.
        unowned = for_ci and count == len(sigma_share)
        fragments, whole_pi = [support(side, side if unowned else ()) for side in sides], support((), everywhere)
        classes = [
            (closed[:, :count], fragments, fragments),
            (closed[:, count:], [support((), side) for side in sides], [whole_pi] * 2),
        ]
    else:
        fragments = [support(side, side) for side in sides]
        classes = [(closed, fragments, fragments)]
    inactive, delocalised = [], []
    for orbitals, local, wide in classes:
        places, orbitals = _places(orbitals, atomic, sides[0])
        # Orbitals that cross the cut are the π bonds of a multiple bond, or the other side of a ring.
        crossing = overlap @ orbitals[:, [place is None for place in places]]
        bridge = without_sigma(
            *(end for end in ends if np.sum((atomic.valence(end, axis, 0).T @ crossing) ** 2) < _HARDLY)
        )
        inactive += [bridge if place is None else local[place] for place in places]
        delocalised += [bridge if place is None else wide[place] for place in places]
    if not linear:
        delocalised = [without_sigma()] * len(inactive)
    places, radicals = _places(radicals, atomic, sides[0])
    spectators = [without_sigma() if place is None else support(sides[place], sides[place]) for place in places]
    return Layout(
        inactive,
        delocalised,
        fragments + spectators,
        [str(end + 1) for end in ends] + ["radical"] * len(spectators),
        electrons + len(spectators),
        (without_sigma(), without_sigma()),
        np.hstack([hybrids, radicals]),
        len(spectators),
        freezes_to_split=mol.natm > 2,
        freezes_to_delocalise=not linear,
        set_up=SetUp.FRAGMENTS,
    )


def _outside_the_bond(field: MeanField, hybrids: Matrix, overlap: Matrix, spin: int) -> tuple[Matrix, Matrix, int]:
    """Return the closed and the open shells that are not the bond's, and how many electrons are."""
    reach = overlap @ hybrids @ hybrids.T @ overlap
    open_shell = is_open(field.occupations)
    if open_shell.sum() != spin:
        raise InputError("the mean field has a partly filled degenerate shell. Check the multiplicity.")
    closed_shares, closed = eigenvectors_within(field.orbitals[:, is_closed(field.occupations)], reach)
    open_shares, radicals = eigenvectors_within(field.orbitals[:, open_shell], reach)
    single = int(np.sum(open_shares > _MIN_SHARE_TO_BELONG))
    paired = int(single < 2 and closed_shares.size > 0 and closed_shares[0] > _PARTLY)
    if not paired + single or np.sum(closed_shares > _WHOLLY) > 1:
        raise InputError("the two atoms share no σ bond: their hybrids are both full or both empty.")
    return closed[:, paired:], radicals[:, single:], 2 * paired + single


def _places(orbitals: Matrix, atomic: AtomicOrbitals, first_side: tuple[int, ...]) -> tuple[list[int | None], Matrix]:
    """Mix orbitals so that each is as far as it can be on one side. Return that side, or None, and them."""
    images = orbitals.T @ atomic.overlap @ atomic.orthonormal
    on_side = images[:, np.isin(atomic.owners, first_side)]
    shares, mixing = eigenvectors_within(span(np.eye(len(images)), images @ images.T), on_side @ on_side.T)
    return [
        int(share < _MIN_SHARE_TO_BELONG) if max(share, 1 - share) > _ON_ONE_SIDE else None for share in shares
    ], orbitals @ mixing
