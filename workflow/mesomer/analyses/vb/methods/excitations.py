"""The excited structures of VBCI, as vectors of the orthonormal space that ``external`` works in.

An excited structure is its parent with one or two occupied orbitals replaced by virtual ones of the same fragment,
so it keeps its parent's meaning. Each virtual orbital is a part within the occupied orbitals and a part outside.
"""

from dataclasses import dataclass
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np
from scipy import linalg, sparse

from mesomer.analyses.vb.methods.external import Amplitudes, ExternalHamiltonian
from mesomer.chemistry.ci.determinants import Operator
from mesomer.chemistry.nonorthogonal.structures import Structure, sort_with_sign
from mesomer.core.arrays import Array, Indices, Matrix, Vector


@dataclass(frozen=True, eq=False)
class Virtuals:
    """A fragment's virtual orbitals, over the nonorthogonal occupied ones and then the orthonormal outer ones.

    ``gaps`` holds their energies above the orbital that they replace.
    """

    coefficients: Matrix
    gaps: Vector


class _Image(NamedTuple):
    """Takes the part ``where`` of a family's new orbitals to the determinants ``rows`` of one level.

    A level of -1 is level 1, reached by the first of two new orbitals.
    """

    level: int
    rows: Indices
    matrix: Matrix
    where: tuple[slice, ...]


@dataclass(frozen=True, eq=False)
class _Family:
    """All the replacements of some orbitals of one parent."""

    parent: int
    holes: tuple[int, ...]
    images: list[_Image]
    place: slice


def change_of_orbitals(occupied: Indices, mixing: Matrix) -> Matrix:
    """Expand determinants over some orbitals in the same determinants over others, by minors of ``mixing``."""
    table, mixing = np.ones((len(occupied),) * 2), linalg.block_diag(mixing, np.eye(2))
    for spin in range(2 if len(occupied) else 0):
        distinct, index = np.unique(occupied[:, spin], axis=0, return_inverse=True)
        strings = np.nonzero(distinct)[1].reshape(len(distinct), distinct[0].sum())
        minors = np.array([np.linalg.det(mixing[string][:, strings].transpose(1, 0, 2)) for string in strings])
        table *= minors[index.ravel()][:, index.ravel()]
    return table


class Excitations:
    """The linear map T from the coefficients of all structures, the parents first, to orthonormal amplitudes."""

    def __init__(
        self,
        hamiltonian: ExternalHamiltonian,
        parents: list[Structure],
        virtuals: list[Virtuals],
        mixing: Matrix,
        rank: int,
    ) -> None:
        self.hamiltonian, self.space, self.virtuals = hamiltonian, hamiltonian.space, virtuals
        self.size, self.outer = len(mixing), len(virtuals[0].coefficients) - len(mixing)
        self.to_orthonormal = [
            change_of_orbitals(part, mixing) for part in np.split(self.space.occupied, hamiltonian.starts[1:3])
        ]
        self.families: list[_Family] = []
        vectors = [self._vector(parent) for parent in parents]
        start, scales, gaps = 0, [], []
        for count in range(rank + 1):
            for number, (parent, vector) in enumerate(zip(parents, vectors, strict=True)):
                terms = self._terms(vector, count) if count else None
                for holes in combinations_with_replacement(parent.orbitals, count):
                    electrons = np.prod([parent.occupation(hole) - (hole in holes[:k]) for k, hole in enumerate(holes)])
                    gap = sum(np.ix_(*(virtuals[hole].gaps for hole in holes)), np.zeros(())).ravel()
                    if electrons and gap.size:
                        self.families.append(
                            _Family(
                                number,
                                holes,
                                self._by_level(
                                    self._images(terms, holes) if terms else sparse.csr_array(vector[:, None]), count
                                ),
                                slice(start, start + gap.size),
                            )
                        )
                        start += gap.size
                        gaps.append(gap)
                        scales.append(np.full(gap.size, electrons * (2 if len(set(holes)) < count else 1)))
        # Estimates of each structure's squared norm, and of its energy above its parent.
        self.norms, self.gaps = np.concatenate(scales), np.concatenate(gaps)
        self.parents = np.concatenate([np.full(f.place.stop - f.place.start, f.parent) for f in self.families])

    def _vector(self, parent: Structure) -> Vector:
        """Return a parent over the determinants of its own orbitals, normalised."""
        place = {int(bits): index for index, bits in enumerate(self.space.determinants)}
        vector = np.zeros(len(self.space))
        for coefficient, alpha, beta in parent.determinants():
            bits = sum(1 << p for p in alpha) + sum(1 << p + self.space.orbitals for p in beta)
            vector[place[bits]] += coefficient * sort_with_sign(alpha)[1] * sort_with_sign(beta)[1]
        return vector / np.linalg.norm(self.to_orthonormal[0] @ vector[: self.hamiltonian.starts[1]])

    def _terms(self, vector: Vector, count: int) -> Operator:
        """Return the elements of the one-body or the two-body operator that act on a parent, times its coefficients."""
        operator = self.space.one_body if count == 1 else self.space.two_body
        used = np.flatnonzero((vector != 0)[operator.columns])
        columns = operator.columns[used]
        return Operator(
            rows=operator.rows[used],
            columns=columns,
            orbitals=operator.orbitals[used].astype(int),
            values=operator.values[used] * vector[columns],
        )

    def _images(self, terms: Operator, holes: tuple[int, ...]) -> sparse.csr_array:
        """Return E_pi Φ by p, or e_pi,qj Φ by p and q, over the occupied orbitals and the stand-ins."""
        size, parts = self.space.orbitals, []
        for order in ([0, 1, 2, 3], [2, 3, 0, 1]) if len(holes) == 2 else ([0, 1],):
            orbitals = terms.orbitals[:, order]
            here = np.all(orbitals[:, 1::2] == holes, axis=1)
            targets = np.ravel_multi_index(tuple(orbitals[here, ::2].T), (size,) * len(holes))
            parts.append((terms.values[here], terms.rows[here], targets))
        values, rows, columns = (np.concatenate(part) for part in zip(*parts, strict=True))
        return sparse.csr_array((values, (rows, columns)), (len(self.space), size ** len(holes)))

    def _by_level(self, images: sparse.csr_array, replaced: int) -> list[_Image]:
        n, size, inner, outer = self.size, self.space.orbitals, slice(self.size), slice(self.size, None)
        p = np.arange(n)
        layouts: list[list[tuple[int, Indices, tuple[slice, ...]]]] = [
            [(0, p[:1], ())],
            [(0, p, (inner,)), (1, np.array([n]), (outer,))],
            [
                (0, np.add.outer(p * size, p).ravel(), (inner, inner)),
                (1, p * size + n, (inner, outer)),
                (-1, n * size + p, (outer, inner)),
                (2, np.array([n * size + n + 1]), (outer, outer)),
            ],
        ]
        found = []
        for level, columns, where in layouts[replaced]:
            start, end = self.hamiltonian.starts[abs(level) : abs(level) + 2]
            matrix = images[start:end][:, columns].toarray()
            rows = np.flatnonzero(matrix.any(axis=1))
            if rows.size:
                found.append(_Image(level, rows, matrix[rows], where))
        return found

    def _zeros(self) -> list[Array]:
        return [
            np.zeros((count, *(self.outer,) * level)) for level, count in enumerate(np.diff(self.hamiltonian.starts))
        ]

    def _mixed(self, parts: list[Array], transposed: bool) -> list[Array]:
        matrices = [matrix.T if transposed else matrix for matrix in self.to_orthonormal]
        return [np.tensordot(matrix, part, 1) for matrix, part in zip(matrices, parts, strict=True)]

    def forward(self, coefficients: Vector) -> Amplitudes:
        parts = self._zeros()
        for family in self.families:
            amplitude = coefficients[family.place].reshape([len(self.virtuals[hole].gaps) for hole in family.holes])
            for hole in family.holes:
                amplitude = amplitude.T @ self.virtuals[hole].coefficients.T
            for level, rows, matrix, where in family.images:
                piece = amplitude[where].T if level < 0 else amplitude[where]
                part = parts[abs(level)]
                part[rows] += (matrix @ piece.reshape(matrix.shape[1], -1)).reshape(len(rows), *part.shape[1:])
        internal, singles, doubles = self._mixed(parts, transposed=False)
        return Amplitudes(internal, singles, self.hamiltonian.symmetrise(doubles) / np.sqrt(2))

    def adjoint(self, vector: Amplitudes) -> Vector:
        parts = self._mixed([vector.internal, vector.singles, np.sqrt(2) * vector.doubles], transposed=True)
        result = np.empty(len(self.gaps))
        for family in self.families:
            amplitude = np.zeros((self.size + self.outer,) * len(family.holes))
            for level, rows, matrix, where in family.images:
                piece = matrix.T @ parts[abs(level)][rows].reshape(len(rows), self.outer ** abs(level))
                amplitude[where] += piece.T if level < 0 else piece.reshape(amplitude[where].shape)
            for hole in family.holes:
                amplitude = amplitude.T @ self.virtuals[hole].coefficients
            result[family.place] = amplitude.ravel()
        return result
