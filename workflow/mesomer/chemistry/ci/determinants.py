"""Restricted active spaces of determinants, and the operators within them. RASSCF and VBCI share these.

A determinant is an integer: bit p is α orbital p and bit n + p is β orbital p, created in that order.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, product
from math import comb, prod

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from mesomer.core.arrays import Array, Indices, Matrix, Vector

MAX_ORBITALS = 31
Occupation = tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Operator:
    """Nonzero elements <rows|..|columns> = values, of E_pr or of E_pr E_qs in normal order.

    ``orbitals`` holds (p, r), or (p, r, q, s), for each. The Hamiltonian is Σ values h_pr + Σ values (pr|qs).
    """

    rows: Indices
    columns: Indices
    orbitals: Indices
    values: Vector

    def matrix(self, integrals: Array, size: int) -> sparse.csr_array:
        elements = self.values * integrals[tuple(self.orbitals.T)]
        return sparse.csr_array((elements, (self.rows, self.columns)), shape=(size, size))

    def density(self, vector: Vector, shape: tuple[int, ...]) -> Array:
        """Return the derivative of the expectation value by each integral."""
        places = np.ravel_multi_index(tuple(self.orbitals.T), shape)
        products = self.values * vector[self.rows] * vector[self.columns]
        return np.asarray(np.bincount(places, products, prod(shape)), dtype=float).reshape(shape)


def ras_occupations(
    sizes: Sequence[int], alpha: int, beta: int, holes: int, particles: int
) -> Iterator[tuple[Occupation, Occupation]]:
    """Yield the α and β electrons in RAS1, RAS2 and RAS3 that keep to the limits."""

    def spread(electrons: int) -> list[Occupation]:
        ends = product(range(max(0, sizes[0] - holes), sizes[0] + 1), range(min(particles, sizes[2]) + 1))
        return [(low, electrons - low - high, high) for low, high in ends if 0 <= electrons - low - high <= sizes[1]]

    for up, down in product(spread(alpha), spread(beta)):
        if 2 * sizes[0] - up[0] - down[0] <= holes and up[2] + down[2] <= particles:
            yield up, down


def count_determinants(sizes: Sequence[int], alpha: int, beta: int, holes: int, particles: int) -> int:
    occupations = ras_occupations(sizes, alpha, beta, holes, particles)
    return sum(prod(map(comb, sizes, up)) * prod(map(comb, sizes, down)) for up, down in occupations)


def ras_determinants(sizes: Sequence[int], alpha: int, beta: int, holes: int, particles: int) -> Indices:
    starts = np.cumsum([0, *sizes]).tolist()

    def strings(occupation: Occupation) -> Indices:
        parts = (combinations(range(starts[space], starts[space + 1]), count) for space, count in enumerate(occupation))
        return np.array([sum(1 << p for part in choice for p in part) for choice in product(*parts)], dtype=np.int64)

    blocks = [
        (strings(up)[:, None] | strings(down) << sum(sizes)).ravel()
        for up, down in ras_occupations(sizes, alpha, beta, holes, particles)
    ]
    return np.sort(np.concatenate([np.zeros(0, np.int64), *blocks]))


@dataclass(frozen=True, eq=False)
class DeterminantSpace:
    orbitals: int
    determinants: Indices

    def __len__(self) -> int:
        return len(self.determinants)

    @cached_property
    def occupied(self) -> Indices:
        """Return 0 or 1 by determinant, spin and orbital."""
        return (self.determinants[:, None] >> np.arange(2 * self.orbitals) & 1).reshape(len(self), 2, self.orbitals)

    @cached_property
    def one_body(self) -> Operator:
        return self.one_body_of((0, 1))

    def one_body_of(self, spins: Sequence[int]) -> Operator:
        """Return the part of E_pr that moves these spins, with 0 for α."""
        rows, columns, (p,), (r,), signs = self._connections(1)
        kept = np.isin(p // self.orbitals, spins)
        return Operator(rows[kept], columns[kept], np.column_stack([p, r])[kept] % self.orbitals, signs[kept])

    @cached_property
    def two_body(self) -> Operator:
        rows, columns, (p, q), (r, s), signs = self._connections(2)
        parts = []
        for one, other, sign in ((r, s, 1), (s, r, -1)):
            kept = p // self.orbitals == one // self.orbitals
            orbitals = np.column_stack([p, one, q, other])[kept] % self.orbitals
            parts.append((rows[kept], columns[kept], orbitals.astype(np.int8), sign * signs[kept]))
        return Operator(*(np.concatenate(arrays) for arrays in zip(*parts, strict=True)))

    def _connections(self, electrons: int) -> tuple[Indices, Indices, Indices, Indices, Vector]:
        """Pair up the determinants that become the same when some electrons are taken from each."""
        owners, remainders, removed, signs = [], [], [], []
        for chosen in combinations(range(2 * self.orbitals), electrons):
            mask = sum(1 << p for p in chosen)
            holders = np.flatnonzero(self.determinants & mask == mask)
            below = sum(np.bitwise_count(self.determinants[holders] & (1 << p) - 1) for p in chosen)
            owners.append(holders)
            remainders.append(self.determinants[holders] ^ mask)
            removed.append(np.tile(chosen, (len(holders), 1)))
            signs.append(1.0 - 2 * (below & 1))
        owner, taken = np.concatenate(owners), np.concatenate(removed)
        distinct, remainder = np.unique(np.concatenate(remainders), return_inverse=True)
        lowering = sparse.csr_array(
            (np.concatenate(signs), (remainder, range(len(owner)))), (len(distinct), len(owner))
        )
        pairs = (lowering.T @ lowering).tocoo()
        return owner[pairs.row], owner[pairs.col], taken[pairs.row].T, taken[pairs.col].T, pairs.data

    def hamiltonian(self, core: Matrix, repulsion: Array) -> sparse.csr_array:
        return self.one_body.matrix(core, len(self)) + self.two_body.matrix(repulsion, len(self))

    def spin_adapted(self, unpaired: int) -> sparse.csr_array:
        """Return orthonormal columns that span the states of one spin, from S² = N(4 - N)/4 - Σ e_pq,qp/2."""
        unit, electrons = np.eye(self.orbitals), self.occupied[0].sum()
        exchange = self.two_body.matrix(-np.einsum("ps,qr->prqs", unit, unit), len(self))
        exchange.eliminate_zeros()
        count, configuration = connected_components(exchange)
        order, blocks = np.argsort(configuration, kind="stable"), []
        exchange, ends = exchange[order][:, order], np.cumsum(np.bincount(configuration))
        for start, end in zip([0, *ends[: count - 1]], ends, strict=True):
            values, vectors = np.linalg.eigh(exchange[start:end, start:end].toarray())
            blocks.append(
                vectors[:, np.isclose(values + electrons * (4 - electrons) / 4, unpaired * (unpaired + 2) / 4)]
            )
        return sparse.csr_array(sparse.block_diag(blocks))[np.argsort(order)]

    def by_strings(self, vector: Vector) -> tuple[Indices, Indices, Matrix]:
        """Return the α strings, the β strings, and a vector's coefficients over both."""
        (alpha, rows), (beta, columns) = (
            np.unique(self.occupied[:, spin], axis=0, return_inverse=True) for spin in (0, 1)
        )
        amplitudes = np.zeros((len(alpha), len(beta)))
        amplitudes[rows.ravel(), columns.ravel()] = vector
        alphas, betas = (np.nonzero(table)[1].reshape(len(table), table[0].sum()) for table in (alpha, beta))
        return alphas, betas, amplitudes
