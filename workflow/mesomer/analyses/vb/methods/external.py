"""The direct Hamiltonian of the space with up to two holes and two electrons in a large set of virtual orbitals.

Only the internal orbitals enter the determinants, with two stand-ins that each hold one virtual electron or none.
A vector is then C0[x], C1[x, a] and C2[x, a, b], with x a determinant that has 0, 1 or 2 of the stand-ins
occupied. C2 does not change when the stand-ins and a, b are both swapped, and the state is Σ C2 |x; a, b> / √2.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse

from mesomer.chemistry.ci.determinants import DeterminantSpace, Operator, ras_determinants
from mesomer.core.arrays import Array, Indices, Matrix


class Amplitudes(NamedTuple):
    internal: Array
    singles: Array
    doubles: Array


def stand_in_space(inactive: int, active: int, alpha: int, beta: int, rank: int) -> tuple[DeterminantSpace, Indices]:
    """Return the determinants, sorted by how many stand-ins they occupy, and that number for each."""
    size = inactive + active + 2
    every = DeterminantSpace(size, ras_determinants([inactive, active, 2], alpha, beta, rank, rank))
    first, second = every.occupied.sum(axis=1)[:, -2:].T
    kept = np.flatnonzero((second <= first) & (first <= 1))
    kept = kept[np.argsort((first + second)[kept], kind="stable")]
    return DeterminantSpace(size, every.determinants[kept]), (first + second)[kept]


@dataclass(frozen=True, eq=False)
class _Terms:
    """Some elements of an operator, with rows and columns counted within their levels."""

    rows: Indices
    columns: Indices
    orbitals: Indices
    values: Array
    shape: tuple[int, int]

    def matrix(self, chosen: Indices | slice = slice(None)) -> sparse.csr_array:
        return sparse.csr_array((self.values[chosen], (self.rows[chosen], self.columns[chosen])), self.shape)

    def filled_rows(self, chosen: Indices) -> tuple[Indices, sparse.csr_array]:
        matrix = self.matrix(chosen)
        rows = np.flatnonzero(np.diff(matrix.indptr))
        return rows, matrix[rows]

    def times(self, integrals: Matrix) -> sparse.csr_array:
        """Return the matrix in which each element has become a column: itself times its row of ``integrals``."""
        places, which = np.unique(self.rows.astype(int) * self.shape[1] + self.columns, return_inverse=True)
        sums = sparse.csr_array((self.values, (which, np.arange(len(which)))), (len(places), len(which))) @ integrals
        (rows, columns), width = np.divmod(places, max(self.shape[1], 1)), integrals.shape[1]
        where = np.add.outer(rows * width, np.arange(width)).ravel(), np.repeat(columns, width)
        return sparse.csr_array((sums.ravel(), where), (self.shape[0] * width, self.shape[1]))


class ExternalHamiltonian:
    """``core`` and ``factors`` (p, Q, q) run over the internal and then the virtual orbitals, all orthonormal."""

    def __init__(self, space: DeterminantSpace, levels: Indices, core: Matrix, factors: Array) -> None:
        self.space, self.levels = space, levels
        self.starts = np.searchsorted(levels, range(4))
        self.size = n = space.orbitals - 2
        i, a = slice(n), slice(n, None)

        def block(p: slice, q: slice, r: slice, s: slice) -> Array:
            return np.tensordot(factors[p, :, q], factors[r, :, s], (1, 1))

        internal = space.hamiltonian(np.pad(core[i, i], (0, 2)), np.pad(block(i, i, i, i), (0, 2)))
        self.internal = [
            internal[start:end, start:end] for start, end in zip(self.starts, self.starts[1:], strict=False)
        ]
        self.virtual_core, iivv, self.iviv = core[a, a], block(i, i, a, a), block(i, a, i, a)
        self.ivvv = block(i, a, a, a) if levels[-1] == 2 else np.zeros((n, *core[a, a].shape, 0))
        self.moving = [self._moving(level, iivv) for level in (1, 2)]
        self.raising = [self._raising(level, core[i, a], block(i, i, i, a)) for level in (1, 2)]
        self.swap = self._swap()
        self.vvvv = None
        if levels[-1] == 2:
            virtual = factors[a, :, a]
            self.vvvv = np.empty((len(virtual),) * 4)
            for row, part in zip(self.vvvv, virtual, strict=True):
                row[:] = np.tensordot(part.T, virtual, (1, 1)).transpose(1, 0, 2)
        # Elements with both stand-ins created: e_{1i,2j}, and e_{11,2i} with one virtual electron passing through.
        self.pair = self._terms(space.two_body, 2, 0, (0, None, 1, None))
        passing = self._terms(space.two_body, 2, 1, (0, 0, 1, None))
        self.passing = [passing.filled_rows(np.flatnonzero(passing.orbitals[:, 3] == orbital)) for orbital in range(n)]

    def _terms(self, operator: Operator, bra: int, ket: int, pattern: tuple[int | None, ...]) -> _Terms:
        """Select elements by where they have which stand-in. (pr|qs) and (qs|pr) are the same element."""
        wanted = [-1 if slot is None else slot for slot in pattern]
        chosen = np.flatnonzero(self._stand_ins(operator) == sum(slot is not None for slot in pattern))
        chosen = chosen[(self.levels[operator.rows[chosen]] == bra) & (self.levels[operator.columns[chosen]] == ket)]
        orbitals = operator.orbitals[chosen].astype(int)
        matches = np.zeros(len(chosen), bool)
        for order in ([0, 1, 2, 3], [2, 3, 0, 1]) if len(pattern) == 4 else ([0, 1],):
            here = ~matches & np.all(np.maximum(orbitals[:, order] - self.size, -1) == wanted, axis=1)
            orbitals[here], matches = orbitals[here][:, order], matches | here
        chosen = chosen[matches]
        rows, columns = operator.rows[chosen] - self.starts[bra], operator.columns[chosen] - self.starts[ket]
        counts = np.diff(self.starts)
        return _Terms(rows, columns, orbitals[matches], operator.values[chosen], (counts[bra], counts[ket]))

    def _stand_ins(self, operator: Operator) -> Indices:
        """Return how many of each element's orbitals are stand-ins."""
        return sum((column >= self.size for column in operator.orbitals.T), np.zeros(len(operator.rows), np.int8))

    def _moving(self, level: int, iivv: Array) -> list[tuple[Indices, sparse.csr_array, Matrix]]:
        """Return the terms that move the first virtual electron from b to a, in the field of the internal ones."""
        terms: list[tuple[Indices, sparse.csr_array, Matrix]] = []
        for pattern in ((0, 0, None, None), (0, None, None, 0)):
            found = self._terms(self.space.two_body, level, level, pattern)
            internal = found.orbitals[:, [slot is None for slot in pattern]]
            for first, second in np.unique(internal, axis=0):
                rows, matrix = found.filled_rows(np.flatnonzero((internal == (first, second)).all(axis=1)))
                integrals = iivv[first, second] if pattern[1] == 0 else self.iviv[first, :, second]
                terms.append((rows, matrix, np.ascontiguousarray(integrals)))
        return terms

    def _raising(self, level: int, core: Matrix, iiiv: Array) -> sparse.csr_array:
        """Return <x', a|H|x> for one more virtual electron, with any other a spectator, and a row for each x' and a."""
        one = self._terms(self.space.one_body, level, level - 1, (level - 1, None))
        two = self._terms(self.space.two_body, level, level - 1, (level - 1, None, None, None))
        _, r, q, s = two.orbitals.T
        return one.times(core[one.orbitals[:, 1]]) + two.times(iiiv[q, s, r])

    def _swap(self) -> sparse.csr_array:
        """Return the exchange of the two stand-ins, which is e_{12,21}."""
        return self._terms(self.space.two_body, 2, 2, (0, 1, 1, 0)).matrix()

    def symmetrise(self, doubles: Array) -> Array:
        swapped = self.swap @ doubles.reshape(len(doubles), -1 if len(doubles) else 0)
        return doubles + swapped.reshape(doubles.shape).transpose(0, 2, 1)

    def _within(self, level: int, vector: Array) -> Array:
        """Apply the terms that keep the level and act on the first virtual electron, with a share of the rest."""
        flat = vector.reshape(len(vector), -1)
        result = (self.internal[level] @ flat).reshape(vector.shape) / level + self.virtual_core @ vector
        for rows, matrix, integrals in self.moving[level - 1]:
            moved = (matrix @ flat).reshape(len(rows), *vector.shape[1:])
            result[rows] += integrals @ moved if level == 2 else (moved[:, :, 0] @ integrals.T)[:, :, None]
        return result

    def density(self, vector: Amplitudes, spin: int) -> Matrix:
        """Return the density of one spin over the internal and the virtual orbitals, for a normalised state."""
        c0, c1, c2 = vector
        n, operator = self.size, self.space.one_body_of([spin])
        density = np.zeros((n + c1.shape[1],) * 2)
        for level, part in enumerate(vector):
            terms, inner = self._terms(operator, level, level, (None, None)), range(1, part.ndim)
            products = np.tensordot(part, part, (inner, inner))[terms.rows, terms.columns]
            np.add.at(density, tuple(terms.orbitals.T), terms.values * products)
        first = [self.space.occupied[self.levels == level, spin, n] > 0 for level in (1, 2)]
        density[n:, n:] = c1[first[0]].T @ c1[first[0]] + 2 * np.tensordot(c2[first[1]], c2[first[1]], ([0, 2], [0, 2]))
        raised = (c1[:, :, None] * c0, np.sqrt(2) * np.tensordot(c2, c1, (1, 1)))
        for level, products in enumerate(raised):
            terms = self._terms(operator, level + 1, level, (level, None))
            np.add.at(
                density[:n, n:], terms.orbitals[:, 1], terms.values[:, None] * products[terms.rows, :, terms.columns]
            )
        density[n:, :n] = density[:n, n:].T
        return density

    def __call__(self, vector: Amplitudes) -> Amplitudes:
        c0, c1, c2 = vector
        up1, up2 = self.raising
        s0 = self.internal[0] @ c0 + up1.T @ c1.ravel()
        s1 = self._within(1, c1[:, :, None])[:, :, 0] + (up1 @ c0).reshape(c1.shape)
        if self.vvvv is None:
            return Amplitudes(s0, s1, c2)
        raised = (up2 @ c1).reshape(c2.shape).transpose(0, 2, 1).copy()
        s1 += np.sqrt(2) * (up2.T @ c2.transpose(0, 2, 1).reshape(up2.shape[0], c1.shape[1]))
        for (rows, matrix), integrals in zip(self.passing, self.ivvv, strict=True):
            raised[rows] += np.tensordot(matrix @ c1, integrals, (1, 2)).transpose(0, 2, 1)
            s1 += np.sqrt(2) * (matrix.T @ np.tensordot(c2[rows], integrals, ([2, 1], [0, 1])))
        pair, exchange = self.pair, self.iviv.transpose(0, 2, 1, 3).reshape(self.size**2, -1)
        holes = pair.orbitals[:, 1] * self.size + pair.orbitals[:, 3]
        amounts = sparse.csr_array((pair.values * c0[pair.columns], (pair.rows, holes)), (len(c2), self.size**2))
        raised += (amounts @ exchange).reshape(c2.shape) / 2
        images = c2.reshape(len(c2), -1) @ exchange.T
        s0 += np.bincount(pair.columns, pair.values * images[pair.rows, holes], len(c0)) / np.sqrt(2)
        ladder = c2.reshape(len(c2), c1.shape[1] ** 2) @ self.vvvv.reshape((c1.shape[1] ** 2,) * 2)
        s2 = self._within(2, c2) + raised / np.sqrt(2) + ladder.reshape(c2.shape) / 2
        return Amplitudes(s0, s1, self.symmetrise(s2))
