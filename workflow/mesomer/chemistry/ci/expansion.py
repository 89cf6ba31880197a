"""Spin functions over the determinants of a complete active space, one occupation at a time.

A wave function is a matrix over α and β strings, in PySCF's order. An occupation with s singly occupied orbitals owns
one determinant for each way to give them their spins, and its spin functions mix only those.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from itertools import combinations
from math import comb
from typing import Self

import numpy as np

from mesomer.core.arrays import Array, Indices, Matrix, Vector

_CHUNK = 2**21


@cache
def subsets(size: int, count: int) -> Indices:
    """Return each choice of ``count`` out of ``size`` as a row, in the order of their bit masks."""
    rows = np.array(list(combinations(range(size), count)), dtype=np.int64).reshape(comb(size, count), count)
    return rows[np.argsort(masks(rows))]


def masks(rows: Indices) -> Indices:
    return np.sum(np.int64(1) << rows, axis=-1)


def compound(matrix: Matrix, order: int) -> Matrix:
    """Return all minors of that ``order``, which transform strings as the matrix does orbitals (Laplace's rule)."""
    minors = np.ones((1, 1))
    for count in range(1, order + 1):
        rows, columns = (subsets(size, count) for size in matrix.shape)
        smaller = [masks(subsets(size, count - 1)) for size in matrix.shape]
        rest, last = minors[np.searchsorted(smaller[0], masks(rows[:, :-1]))], matrix[rows[:, -1]]
        minors = np.zeros((len(rows), len(columns)))
        for place, column in enumerate(columns.T):
            without = np.searchsorted(smaller[1], masks(columns) ^ (np.int64(1) << column))
            minors += (-1) ** (count - 1 - place) * last.take(column, axis=1) * rest.take(without, axis=1)
    return minors


@dataclass(frozen=True, eq=False)
class Transform:
    """Takes a wave function over the orbitals φ·matrix to one over the orbitals φ."""

    alpha: Matrix
    beta: Matrix

    @classmethod
    def of(cls, matrix: Matrix, electrons: tuple[int, int]) -> Self:
        alpha = compound(matrix, electrons[0])
        return cls(alpha, alpha if electrons[0] == electrons[1] else compound(matrix, electrons[1]))

    def __call__(self, amplitudes: Matrix) -> Matrix:
        return self.alpha @ amplitudes @ self.beta.T

    def adjoint(self, amplitudes: Matrix) -> Matrix:
        return self.alpha.T @ amplitudes @ self.beta


def occupations(size: int, doubles: int, singles: int) -> tuple[Indices, Indices]:
    """Return the doubly and the singly occupied orbitals of every such occupation, a row each."""
    paired = subsets(size, doubles)
    free = subsets(size, size - doubles)[::-1]
    chosen = free[:, subsets(size - doubles, singles)]
    return np.repeat(paired, chosen.shape[1], axis=0), chosen.reshape(len(paired) * chosen.shape[1], singles)


@dataclass(frozen=True, eq=False)
class Group:
    """Occupations, a row each, that have the same spin ``functions``: columns over their ``determinants``.

    ``signs`` bring a determinant from the order of its orbitals to all α before all β. ``members`` numbers the
    functions of each occupation.
    """

    determinants: Indices
    signs: Indices
    functions: Matrix
    members: Indices

    @classmethod
    def of(
        cls,
        size: int,
        electrons: tuple[int, int],
        doubles: Indices,
        singles: Indices,
        functions: Matrix,
        members: Indices,
    ) -> Self:
        paired, up = masks(doubles)[:, None], subsets(singles.shape[1], electrons[0] - doubles.shape[1])
        alpha = paired | (np.int64(1) << singles) @ (masks(up) >> np.arange(singles.shape[1])[:, None] & 1)
        beta = paired | (masks(singles)[:, None] & ~alpha)
        crossings = np.zeros(alpha.shape, dtype=np.uint8)
        for orbital in range(size):
            crossings += np.bitwise_count(alpha >> (orbital + 1)) * (beta >> orbital & 1).astype(np.uint8)
        rows, columns = (
            np.searchsorted(masks(subsets(size, count)), strings)
            for count, strings in zip(electrons, (alpha, beta), strict=True)
        )
        return cls(
            rows * comb(size, electrons[1]) + columns, 1 - 2 * (crossings & 1).astype(np.int8), functions, members
        )


@dataclass(frozen=True, eq=False)
class Expansion:
    """Functions of ``electrons``, α and β, in ``size`` orbitals."""

    size: int
    electrons: tuple[int, int]
    groups: list[Group]

    def __len__(self) -> int:
        return sum(group.members.size for group in self.groups)

    @property
    def shape(self) -> tuple[int, int]:
        return comb(self.size, self.electrons[0]), comb(self.size, self.electrons[1])

    def forward(self, coefficients: Vector) -> Matrix:
        amplitudes = np.zeros(self.shape)
        for group in self.groups:
            amplitudes.ravel()[group.determinants] = group.signs * (coefficients[group.members] @ group.functions.T)
        return amplitudes

    def adjoint(self, amplitudes: Matrix) -> Vector:
        result = np.empty(len(self))
        for group in self.groups:
            result[group.members] = (group.signs * amplitudes.ravel()[group.determinants]) @ group.functions
        return result

    def averages(self, diagonal: Vector) -> Vector:
        """Return for each function the mean of ``diagonal`` over the determinants of its occupation."""
        result = np.empty(len(self))
        for group in self.groups:
            result[group.members] = diagonal.ravel()[group.determinants].mean(axis=1)[:, None]
        return result

    def orthonormal(self) -> Self:
        """Return orthonormal spin functions that span the same space."""
        groups, start = [], 0
        for group in self.groups:
            values, vectors = np.linalg.eigh(group.functions.T @ group.functions)
            functions = group.functions @ vectors[:, values > 1e-9] / np.sqrt(values[values > 1e-9])
            count = len(group.members) * functions.shape[1]
            members = start + np.arange(count).reshape(len(group.members), -1)
            groups.append(replace(group, functions=functions, members=members))
            start += count
        return replace(self, groups=groups)

    def blocks(self, group: Group, operator: Transform) -> Iterator[tuple[slice, Array]]:
        """Yield an operator's matrix within each occupation, for some rows of the group at a time."""
        step = max(1, _CHUNK // group.determinants.shape[1] ** 2)
        for start in range(0, len(group.members), step):
            rows = slice(start, start + step)
            alpha, beta = np.divmod(group.determinants[rows], self.shape[1])
            block = operator.alpha[alpha[:, :, None], alpha[:, None]] * operator.beta[beta[:, :, None], beta[:, None]]
            yield rows, block * group.signs[rows, :, None] * group.signs[rows, None]


def complete_expansion(size: int, electrons: tuple[int, int]) -> Expansion:
    """Return an orthonormal basis of the states with S = M_S."""
    groups, start, total = [], 0, sum(electrons)
    for doubles in range(max(0, total - size), electrons[1] + 1):
        paired, singles = occupations(size, doubles, total - 2 * doubles)
        functions = _genealogical(singles.shape[1], electrons[0] - electrons[1], electrons[0] - electrons[1])
        members = start + np.arange(len(paired) * functions.shape[1]).reshape(len(paired), -1)
        groups.append(Group.of(size, electrons, paired, singles, functions, members))
        start += members.size
    return Expansion(size, electrons, groups)


@cache
def _genealogical(count: int, twice_s: int, twice_m: int) -> Matrix:
    """Couple one more electron, β or α, to the functions of spin S - ½ and S + ½ (Kotani and Yamanouchi)."""
    rows = comb(count, (count + twice_m) // 2) if abs(twice_m) <= count else 0
    if not abs(twice_m) <= twice_s <= count or not count:
        return np.ones((rows, int(twice_s == twice_m == count == 0)))
    down = comb(count - 1, (count + twice_m) // 2)
    columns = []
    for step in (-1, 1):
        parts = [_genealogical(count - 1, twice_s + step, twice_m - spin) for spin in (-1, 1)]
        block = np.zeros((rows, max(part.shape[1] for part in parts)))
        for part, spin, place in zip(parts, (-1, 1), (slice(down), slice(down, None)), strict=True):
            if part.size:
                share = (twice_s + step + 1 - step * spin * twice_m) / (2 * (twice_s + step + 1))
                block[place] = (-spin if step > 0 else 1) * np.sqrt(share) * part
        columns.append(block)
    return np.hstack(columns)
