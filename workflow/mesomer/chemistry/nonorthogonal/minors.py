"""The matrix elements of ``strings.py`` from minors of the orbital overlap, for many short strings.

Taking r orbitals from each of two strings leaves a minor, which is Löwdin's cofactor of order r. Many pairs share
each one, and nothing is inverted, so pairs that vanish by symmetry cost no more than others.
"""

from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy import sparse

from mesomer.chemistry.nonorthogonal.strings import antisymmetrise
from mesomer.core.arrays import Array, Indices, Matrix, Vector

Strings = tuple[tuple[int, ...], ...]


class _Removal(NamedTuple):
    """Every way to take some orbitals from each string, by string and then by way.

    ``taken`` numbers the orbitals as digits, and ``rest`` points into ``left``. The sparse matrices sum by them.
    """

    ways: int
    taken: Indices
    rest: Indices
    signs: Vector
    left: Strings
    by_taken: sparse.csr_array
    by_rest: sparse.csr_array


@lru_cache(maxsize=512)
def _remove(strings: Strings, count: int, orbitals: int) -> _Removal:
    ways = list(combinations(range(len(strings[0])), count))
    rests = [tuple(p for place, p in enumerate(string) if place not in way) for string in strings for way in ways]
    left = {rest: index for index, rest in enumerate(sorted(set(rests)))}
    rest, signs = np.array([left[each] for each in rests]), np.tile((-1.0) ** np.sum(ways, axis=1), len(strings))
    taken = (np.array(strings)[:, ways] @ orbitals ** np.arange(count)[::-1]).ravel()
    by_taken, by_rest = (
        sparse.csr_array((signs, (rows, np.arange(len(rest)))), shape=(size, len(rest)))
        for rows, size in ((taken, orbitals**count), (rest, len(left)))
    )
    return _Removal(len(ways), taken, rest, signs, tuple(left), by_taken, by_rest)


def _minors(overlap: Matrix, bra: Strings, ket: Strings) -> Matrix:
    rows, columns = np.array(bra, dtype=int), np.array(ket, dtype=int)
    return np.linalg.det(overlap[rows[:, None, :, None], columns[None, :, None, :]])


class _Cofactors:
    """The minors that are left when ``count`` orbitals are taken from a bra and a ket string, without their signs."""

    def __init__(self, overlap: Matrix, bra: Strings, ket: Strings, count: int) -> None:
        self.bra, self.ket = (_remove(side, count, size) for side, size in zip((bra, ket), overlap.shape, strict=True))
        self.shape = (len(bra), self.bra.ways, len(ket), self.ket.ways)
        self.values = _minors(overlap, self.bra.left, self.ket.left)[self.bra.rest][:, self.ket.rest]

    def at_taken(self, integrals: Matrix) -> Matrix:
        return integrals[self.bra.taken][:, self.ket.taken]

    def total(self, terms: Matrix) -> Matrix:
        signs = self.bra.signs[: self.bra.ways], self.ket.signs[: self.ket.ways]
        return signs[0] @ (terms.reshape(self.shape) @ signs[1])

    def spread(self, by_pair: Matrix, terms: Matrix) -> Matrix:
        return (terms.reshape(self.shape) * by_pair[:, None, :, None]).reshape(terms.shape)

    def by_integrals(self, by_pair: Matrix) -> Matrix:
        """Return the derivative of Σ by_pair * total(values * at_taken(integrals))."""
        return (self.ket.by_taken @ (self.bra.by_taken @ self.spread(by_pair, self.values)).T).T

    def by_minors(self, by_values: Matrix) -> Matrix:
        return (self.ket.by_rest @ (self.bra.by_rest @ by_values).T).T


class MinorPairs:
    """As ``StringPairs``, for strings of three or more orbitals."""

    def __init__(self, bra: Indices, ket: Indices, overlap: Matrix, core: Vector, antisymmetrised: Matrix) -> None:
        self.shape, self.orbital_overlap, self.core = (len(bra), len(ket)), overlap, core
        strings = (tuple(map(tuple, side.tolist())) for side in (bra, ket))
        rows, columns = next(strings), next(strings)
        self.first, self.second = (_Cofactors(overlap, rows, columns, count) for count in (1, 2))
        one, (height, width) = self.first, overlap.shape
        self.places = np.add.outer(
            np.repeat(np.arange(len(bra)), one.bra.ways) * len(ket) * overlap.size + one.bra.taken * width,
            np.repeat(np.arange(len(ket)), one.ket.ways) * overlap.size + one.ket.taken,
        )
        self.density = np.zeros((*self.shape, overlap.size))
        self.density.ravel()[self.places] = one.values * np.outer(one.bra.signs, one.ket.signs)
        by_pairs = antisymmetrised.reshape(overlap.shape * 2).transpose(0, 2, 1, 3).reshape(height**2, width**2)
        self.repulsion = self.second.at_taken(by_pairs)
        self.overlap = self.density @ overlap.ravel() / bra.shape[1]
        self.energy = self.density @ core + self.second.total(self.second.values * self.repulsion)

    def derivatives(self, by_overlap: Matrix, by_energy: Matrix, by_density: Array) -> tuple[Matrix, Matrix, Matrix]:
        overlap, one, two = self.orbital_overlap, self.first, self.second
        by_first = by_density.ravel()[self.places] + one.spread(
            by_energy, one.at_taken(self.core.reshape(overlap.shape))
        )
        total = np.tensordot(by_overlap, self.density).reshape(overlap.shape)
        for cofactors, by_values in ((one, by_first), (two, two.spread(by_energy, self.repulsion))):
            smaller = _Cofactors(overlap, cofactors.bra.left, cofactors.ket.left, 1)
            total += smaller.by_integrals(cofactors.by_minors(by_values))
        height, width = overlap.shape
        by_pairs = two.by_integrals(by_energy).reshape(height, height, width, width)
        by_repulsion = (by_pairs + by_pairs.transpose(1, 0, 3, 2)).transpose(0, 2, 1, 3).reshape(overlap.size, -1)
        return (
            total,
            np.tensordot(by_energy, self.density).reshape(overlap.shape),
            antisymmetrise(by_repulsion, overlap.shape) / 2,
        )
