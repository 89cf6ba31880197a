"""The Lewis structure of the inactive electrons, from which formal charges are counted."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import networkx as nx
import numpy as np

from mesomer.chemistry.lewis.atomic_orbitals import AtomicOrbitals
from mesomer.chemistry.lewis.bonding import Bonding
from mesomer.chemistry.lewis.sites import Sites
from mesomer.core.arrays import Matrix, Vector
from mesomer.core.molecule import Molecule
from mesomer.core.numerics.linear import eigenvectors_within, normalise, project_out

# Atoms further apart than this, in units of their covalent radii, have no inactive bond.
_LONGEST_BOND = 1.55
# The least bond orders of a σ and of a π bond.
_SIGMA_ORDER, _PI_ORDER = 0.25, 0.1
# In electrons: an orbital that is a lone pair for certain, and one that may be.
_SURE_PAIR, _HALF_FULL = 1.7, 1.0
# In electrons: beside an active σ bond, a fuller orbital is a lone pair that leans towards a metal, as in ScN.
_LEANING_PAIR = 1.5
# A second π bond counts for less, so that O=C=O goes before a single and a triple bond.
_SECOND_PI = 0.7
# Another Lewis structure is as good if it loses less than this share of one π bond.
_AS_GOOD = 0.25

Edge = tuple[int, int]
# An active orbital is its atom's own if it has this share there.
_ON_ITS_ATOM = 0.7
# In electrons: a last pair goes to one orbital only if that is fuller than the next by this much.
_CLEARLY_FULLER = 0.3


@dataclass(frozen=True)
class Frame:
    """``bonds`` repeats a multiple one. ``pairs`` has each atom's lone pairs, and ``kernels`` its valence electrons."""

    bonds: tuple[Edge, ...]
    pairs: tuple[int, ...]
    kernels: tuple[int, ...]

    def charges(self, held: Mapping[int, int]) -> tuple[int, ...]:
        """Return the formal charges if each atom also holds these active electrons. Half a bond goes to each end."""
        halves = Counter(atom for bond in self.bonds for atom in bond)
        return tuple(
            kernel - 2 * pairs - halves[atom] - held.get(atom, 0)
            for atom, (kernel, pairs) in enumerate(zip(self.kernels, self.pairs, strict=True))
        )


def hydrocarbon_frame(molecule: Molecule, pi_atoms: Sequence[int]) -> Frame:
    """Return the skeleton under a Hückel system, in which each π atom is neutral with one electron."""
    graph = molecule.bond_graph()
    kernels = tuple(graph.degree[atom] + (atom in pi_atoms) for atom in graph)
    return Frame(tuple(graph.edges), (0,) * len(kernels), kernels)


def inactive_frame(inactive: Matrix, sites: Sites, spectators: int = 0) -> Frame | None:
    """Return the one Lewis structure that doubly occupied orbitals fit, if there is one.

    The active orbitals take up room on their atoms. The last ``spectators`` are radicals, and those may instead be
    antibonding, as in O2.
    """
    atomic, homes = AtomicOrbitals(sites.mol, empty_p=True), sites.homes
    # An inactive pair mixes almost freely with an active orbital that is almost full, so take those out first.
    active = atomic.orthonormal.T @ atomic.overlap @ normalise(sites.orbitals, atomic.overlap)
    active *= np.equal.outer(atomic.owners, homes)
    at_home = np.sum(active**2, axis=0) > _ON_ITS_ATOM
    inactive = project_out(inactive, atomic.orthonormal @ active[:, at_home], atomic.overlap)
    bonding = Bonding(atomic, inactive, np.full(inactive.shape[1], 2.0))
    bonded = {frozenset((homes[i], homes[j])) for i, j in sites.bonds if sites.kinds[i] == "sigma"}
    frame = _fit(bonding, Counter(homes), bonded)
    return _fit(bonding, Counter(homes[:-spectators]), bonded) if frame is None and spectators else frame


def _fit(bonding: Bonding, active: Counter[int], bonded: Collection[frozenset[int]]) -> Frame | None:
    """``bonded`` are the atoms that an active σ bond joins."""
    atoms, near = range(len(bonding.molecule.symbols)), bonding.molecule.bond_graph(_LONGEST_BOND).edges
    sigma, hybrids, leaning = _sigma_bonds(bonding, list(near), bonded)
    sure, levels, open_orbitals = [], [], []
    for atom in atoms:
        numbers, vectors = eigenvectors_within(bonding.rest(atom, hybrids[atom]), bonding.density)
        full = int(np.sum(numbers > _SURE_PAIR))
        sure.append(full + leaning.count(atom))
        levels.append(numbers[full : max(len(numbers) - active[atom], 0)])
        open_orbitals.append(vectors[:, full:])
    offers = {
        (a, b, rank): order * _SECOND_PI**rank
        for a, b in near
        for rank, order in enumerate(bonding.orders(open_orbitals[a], open_orbitals[b]))
        if order > _PI_ORDER and len(levels[a]) and len(levels[b])
    }
    left = len(bonding.occupations) - np.sum(~bonding.atomic.outer) - len(sigma) - sum(sure)
    kernels = tuple(bonding.atomic.kernels.tolist())

    def complete(pi: list[tuple[int, int, int]]) -> Frame | None:
        """Give the pairs that are left to the fullest orbitals that are."""
        used = Counter(atom for *ends, _ in pi for atom in ends)
        free = sorted(
            ((n, atom) for atom in atoms for n in levels[atom][: len(levels[atom]) - used[atom]]), reverse=True
        )
        count = left - len(pi)
        if not 0 <= count <= len(free) or (count and free[count - 1][0] < _HALF_FULL):
            return None
        if 0 < count < len(free) and free[count - 1][0] - free[count][0] < _CLEARLY_FULLER:
            return None
        extra = Counter(atom for _, atom in free[:count])
        bonds = (*sigma, *((a, b) for a, b, _ in pi))
        return Frame(bonds, tuple(sure[atom] + extra[atom] for atom in atoms), kernels)

    room = [len(level) for level in levels]
    best = _strongest(offers, room)
    frame = complete(best)
    for bond in best if frame and len(best) < len(offers) else ():
        other = _strongest({key: order for key, order in offers.items() if key != bond}, room)
        loss = sum(map(offers.__getitem__, best)) - sum(map(offers.__getitem__, other))
        rival = complete(other) if loss < _AS_GOOD * offers[bond] else None
        if frame and rival and rival.charges({}) != frame.charges({}):
            return None
    return frame


def _sigma_bonds(
    bonding: Bonding, near: list[Edge], bonded: Collection[frozenset[int]]
) -> tuple[list[Edge], dict[int, list[Vector]], list[int]]:
    """Return the bonds, the hybrids that each atom has used, and the atom of each pair that only leans."""
    bonds, leaning = [], []
    hybrids: dict[int, list[Vector]] = {atom: [] for atom in range(len(bonding.molecule.symbols))}
    for ends in near:
        if bonding.orders(*map(bonding.valence, ends))[0] > _SIGMA_ORDER:
            pair = np.column_stack(bonding.sigma_hybrids(*ends))
            block = pair.T @ bonding.density @ pair
            if frozenset(ends) in bonded and block.diagonal().max() > _LEANING_PAIR:
                fuller = block.diagonal().argmax()
                leaning.append(ends[fuller])
                hybrids[ends[fuller]].append(pair[:, fuller])
            elif block[0, 1] ** 2 > _SIGMA_ORDER:
                bonds.append(ends)
                for atom, hybrid in zip(ends, pair.T, strict=True):
                    hybrids[atom].append(hybrid)
    return bonds, hybrids, leaning


def _strongest(offers: Mapping[tuple[int, int, int], float], room: Sequence[int]) -> list[tuple[int, int, int]]:
    """Return the π bonds of the greatest total order that fit the atoms' ``room``.

    It is a matching in which each offer has two nodes, which pair with each other unless both find room.
    """
    wanted = Counter(atom for *ends, _ in offers for atom in ends)
    if all(count <= room[atom] for atom, count in wanted.items()):
        return list(offers)
    graph = nx.Graph()
    for offer, order in offers.items():
        graph.add_edge((offer, 0), (offer, 1), weight=10_000)
        for end in (0, 1):
            slots = [("room", offer[end], slot) for slot in range(room[offer[end]])]
            graph.add_edges_from((((offer, end), slot) for slot in slots), weight=5_000 + round(500 * order))
    unused = {first[0] for first, second in nx.max_weight_matching(graph) if first[0] == second[0]}
    return [offer for offer in offers if offer not in unused]
