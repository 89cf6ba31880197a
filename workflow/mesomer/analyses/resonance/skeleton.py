"""The σ skeleton: which atoms are bonded, and which of those bonds are the same in every structure."""

from collections.abc import Mapping
from itertools import combinations

import networkx as nx
import numpy as np

from mesomer.analyses.resonance.lattice import Edge
from mesomer.chemistry.lewis.hybrids import INDEPENDENT, SAME_HYBRID, are_opposite
from mesomer.chemistry.lewis.hypervalence import electron_rich_atoms, hypervalent_atoms
from mesomer.chemistry.lewis.intrinsic import IntrinsicDensity
from mesomer.chemistry.lewis.sites import COUNTER_IONS
from mesomer.core.arrays import Matrix
from mesomer.core.molecule import SKELETON_STRETCH, Molecule, is_transition_metal

# Two atoms with a lower σ bond order only touch.
_WEAKEST_BOND = 0.1
# In units of the sum of the covalent radii: the longest bond of a transition state.
_WITHIN_REACH = 1.7
# In electrons of one spin: a two-centre bond has more than the first, and its antibond fewer than the second.
_FULL_BOND, _EMPTY_ANTIBOND = 0.75, 0.3


def ions(molecule: Molecule) -> list[int]:
    """Return the metals, which make no bonds in a structure unless those are named."""
    return [k for k, symbol in enumerate(molecule.symbols) if symbol in COUNTER_IONS or is_transition_metal(symbol)]


def sigma_skeleton(density: IntrinsicDensity) -> nx.Graph:
    """Return the bonded atoms. Each edge has its two ``hybrids``, by atom."""
    bonding = density.bonding
    near, skeleton = bonding.molecule.bond_graph(SKELETON_STRETCH), nx.empty_graph(len(bonding.molecule.symbols))
    near.remove_nodes_from(ions(bonding.molecule))
    for ends in near.edges:
        one, other = bonding.sigma_hybrids(*ends)
        if (one @ bonding.density @ other) ** 2 > _WEAKEST_BOND:
            skeleton.add_edge(*ends, hybrids=dict(zip(ends, (one, other), strict=True)))
    return skeleton


def hybrids_on(skeleton: nx.Graph, atom: int, size: int) -> Matrix:
    return np.reshape([bond["hybrids"][atom] for bond in skeleton[atom].values()], (-1, size)).T


def delocalised_bonds(density: IntrinsicDensity, skeleton: nx.Graph) -> list[Edge]:
    """Return the bonds that are no pair on two centres, as in XeF2, diborane or a σ radical cation."""
    bonding, found = density.bonding, []
    for *ends, hybrids in skeleton.edges(data="hybrids"):
        both = np.column_stack(list(hybrids.values()))
        antibonds, bonds = np.linalg.eigvalsh(both.T @ density.spins @ both).T
        if bonds.min() < _FULL_BOND or antibonds.max() > _EMPTY_ANTIBOND:
            found.append(ends)
    past_the_octet = hypervalent_atoms(bonding, skeleton) + electron_rich_atoms(bonding, skeleton)
    for atom in skeleton:
        towards = {other: bond["hybrids"][atom] for other, bond in skeleton[atom].items()}
        for pair in combinations(list(towards), 2):
            is_axis = atom in past_the_octet and are_opposite(bonding, atom, *pair)
            if is_axis or abs(towards[pair[0]] @ towards[pair[1]]) > SAME_HYBRID:
                found += [[atom, other] for other in pair]
        rest = [towards[other] for other in towards if [atom, other] not in found and [other, atom] not in found]
        if rest and np.linalg.eigvalsh(np.inner(rest, rest))[0] < INDEPENDENT:
            found += [[atom, other] for other in towards]
    return sorted({(min(ends), max(ends)) for ends in found})


def partial_bonds(density: IntrinsicDensity, skeleton: nx.Graph, free: Mapping[int, Matrix]) -> list[Edge]:
    """Return the bonds that are too long for the skeleton, as in a transition state, and those between two metals.

    ``free`` has each atom's orbitals outside the skeleton.
    """
    bonding, metals = density.bonding, set(ions(density.bonding.molecule))
    return [
        (first, second)
        for first, second in bonding.molecule.bond_graph(_WITHIN_REACH).edges
        if (first in metals) == (second in metals)
        and set(skeleton[first]).isdisjoint([second, *skeleton[second]])
        and bonding.orders(free[first], free[second]).max(initial=0) > _WEAKEST_BOND
    ]
