"""What the mixture of structures is to reproduce: each site's electrons, each edge's bond and each site's spin."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mesomer.analyses.resonance.lattice import Edge
from mesomer.core.arrays import Array, Indices, Matrix, Vector

# An error in a site's electrons or spin counts as this many times that error in a bond.
STIFFNESS = 20
# Natural orbitals are told apart if their electrons differ by this share of what the structures put between them.
_DISTINCT = 0.4
# A site with a smaller Wiberg index to its neighbours has no bond to scale.
_NO_INDEX = 1e-9
# The bonds of a site may ask for this many times its room. Those of a polyene ask for less, and so stay.
_OVERBOOKING = 1.1
_SHRINKING_STEPS = 300


@dataclass(frozen=True, eq=False)
class Targets:
    """An error on a site is multiplied by ``site_weight``, and one on an edge by ``bond_weight``.

    The ``temperature`` is so low that the entropy only chooses among structures that fit equally well.
    """

    electrons: Vector
    bonds: Vector
    spins: Vector
    site_weight: float
    bond_weight: float
    temperature: float

    @property
    def values(self) -> Vector:
        return np.concatenate([self.electrons, self.bonds, self.spins])

    @property
    def weights(self) -> Vector:
        sizes = [len(self.electrons), len(self.bonds), len(self.spins)]
        return np.repeat([self.site_weight, self.bond_weight, self.site_weight], sizes)


def population_targets(spins: Array, edges: Sequence[Edge], electrons: tuple[int, int]) -> Targets:
    """Take the populations of the purified density, and its Wiberg indices W_ab = 2 Σ_spin P_ab².

    A structure bonds only neighbours, so W_ab is scaled by √(s_a s_b), where s is a site's whole index over its index
    to its neighbours. Benzene's 4/9 then becomes the textbook's 1/2.
    """
    alpha, beta = pure = purified(spins, electrons)
    wiberg = 2 * np.sum(pure**2, axis=0)
    np.fill_diagonal(wiberg, 0)
    first, second = _ends(edges)
    to_neighbours = np.bincount(np.append(first, second), np.tile(wiberg[first, second], 2), len(wiberg))
    scales = np.sqrt(wiberg.sum(axis=0) / (to_neighbours + _NO_INDEX))
    bonds = wiberg[first, second] * scales[first] * scales[second]
    room = 2 * np.minimum(np.minimum(alpha, beta).diagonal(), 1 - np.maximum(alpha, beta).diagonal())
    bonds = _within_room(bonds, first, second, _OVERBOOKING * np.maximum(room, 0))
    return Targets((alpha + beta).diagonal(), bonds, np.abs(alpha - beta).diagonal(), STIFFNESS, 1, temperature=1e-5)


def _within_room(bonds: Vector, first: Indices, second: Indices, room: Vector) -> Vector:
    """Shrink the bonds of each site in proportion, until they fit the ``room`` that its electrons leave for bonds.

    Least squares would take the same from each, and so wipe out a weak bond such as C=N in nitrobenzene. The result
    is W_ab u_a u_b, with u at most 1, by Sinkhorn's iteration.
    """
    factors, sites, partners = np.ones(len(room)), np.append(first, second), np.append(second, first)
    for _ in range(_SHRINKING_STEPS):
        wanted = np.bincount(sites, np.tile(bonds, 2) * factors[partners], len(room))
        factors = np.sqrt(factors * np.minimum(1, room / (wanted + _NO_INDEX)))
    return bonds * factors[first] * factors[second]


def density_targets(spins: Array, edges: Sequence[Edge], electrons: tuple[int, int]) -> Targets:
    """Take the elements of the density itself, all alike. An edge has two, which count as one of √2 times the size."""
    total, spin = spins[0] + spins[1], spins[0] - spins[1]
    excess = spin.diagonal() if electrons[0] >= electrons[1] else -spin.diagonal()
    return Targets(total.diagonal(), np.abs(total[_ends(edges)]), excess, 1, np.sqrt(2), temperature=1e-4)


TARGETS = {"populations": population_targets, "density": density_targets}


def purified(spins: Array, electrons: tuple[int, int]) -> Array:
    """Return the α and β densities with whole electrons in the leading natural orbitals, and none in the others.

    So neither what the sites lose to the σ frame nor electron correlation counts as resonance. The orbitals of a
    diradical, among which no leading one stands out, share their electrons evenly.
    """
    numbers, natural = np.linalg.eigh(spins[0] + spins[1])
    numbers, natural = numbers[::-1], natural[:, ::-1]
    # The kth gap is that between the k fullest orbitals and the others.
    gaps = np.concatenate([[np.inf], -np.diff(numbers), [np.inf]])
    full, used = sorted(electrons)
    if full == used and gaps[full] < 2 * _DISTINCT:
        full, used = full - 1, used + 1
    while gaps[full] < _DISTINCT:
        full -= 1
    while gaps[used] < _DISTINCT:
        used += 1
    closed, shared = _projector(natural[:, :full]), _projector(natural[:, full:used])
    return np.array([closed + shared * (count - full) / max(used - full, 1) for count in electrons])


def _projector(orbitals: Matrix) -> Matrix:
    return orbitals @ orbitals.T


def _ends(edges: Sequence[Edge]) -> tuple[Indices, Indices]:
    first, second = np.reshape(edges, (-1, 2)).astype(int).T
    return first, second
