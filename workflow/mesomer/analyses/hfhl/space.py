"""The determinants of some atomic or molecular shells, and their symmetry operations.

The orbitals are real and the bond is along z. Of a degenerate term we take the part that is even in y.
"""

from collections.abc import Mapping, Sequence
from itertools import combinations, product
from typing import NamedTuple, TypeVar

import numpy as np
from scipy import sparse

from mesomer.analyses.hfhl.terms import AtomicState, Term
from mesomer.chemistry.ci.determinants import DeterminantSpace
from mesomer.chemistry.nonorthogonal.structures import Determinant, Structure, sort_with_sign
from mesomer.core.arrays import Matrix, Vector


class Function(NamedTuple):
    """An orbital: its atom or its parity, its shell, and its direction, which is "" for s."""

    owner: int
    shell: tuple[int, int]
    axis: str


Number = TypeVar("Number", float, Vector)
Filling = Mapping[tuple[int, tuple[int, int]], int]


class Space:
    """All determinants with M_S = S for some fillings of the shells, and the operators on them."""

    def __init__(self, functions: Sequence[Function], fillings: Sequence[Filling], unpaired: int) -> None:
        self.functions, size = list(functions), len(functions)
        found = set()
        for filling in fillings:
            choices = []
            for (owner, shell), count in filling.items():
                places = [
                    i + spin * size
                    for i, f in enumerate(functions)
                    if (f.owner, f.shell) == (owner, shell)
                    for spin in (0, 1)
                ]
                choices.append([sum(1 << place for place in chosen) for chosen in combinations(places, count)])
            totals = map(sum, product(*choices))
            found |= {bits for bits in totals if 2 * (bits % (1 << size)).bit_count() - bits.bit_count() == unpaired}
        self.space = DeterminantSpace(size, np.array(sorted(found), dtype=np.int64))
        self.basis: Matrix = np.eye(len(found))

    def keep(self, operator: sparse.csr_array, value: float) -> bool:
        """Narrow the basis to an eigenspace, and say if anything is left."""
        values, vectors = np.linalg.eigh(self.basis.T @ (operator @ self.basis))
        self.basis = self.basis @ vectors[:, np.abs(values - value) < 1e-8]
        return bool(self.basis.size)

    def rotation(self, about: str, owner: int | None = None) -> sparse.csr_array:
        """Return -iL about an axis, for one atom or for all."""
        first, second = {"x": ("y", "z"), "y": ("z", "x"), "z": ("x", "y")}[about]
        matrix = np.zeros((len(self.functions),) * 2)
        for index, function in enumerate(self.functions):
            if function.axis == first and owner in (None, function.owner):
                partner = self.functions.index(function._replace(axis=second))
                matrix[partner, index], matrix[index, partner] = 1, -1
        return self.space.one_body.matrix(matrix, len(self.space))

    def orbital_squared(self, owner: int) -> sparse.csr_array:
        return -sum(part @ part for part in (self.rotation(axis, owner) for axis in "xyz"))

    def spin_squared(self, owner: int | None = None) -> sparse.csr_array:
        """Return S₋S₊ + S_z(S_z + 1), for one atom or for all."""
        size, inside = len(self.functions), np.array([owner in (None, function.owner) for function in self.functions])
        alpha, beta = self.space.occupied.transpose(1, 0, 2)
        columns, flipped = np.nonzero(inside * beta * (1 - alpha))
        bits = self.space.determinants[columns]
        passed = np.bitwise_count(bits & (1 << flipped + size) - (1 << flipped))
        raised, rows = np.unique(bits ^ (1 << flipped) ^ (1 << flipped + size), return_inverse=True)
        raising = sparse.csr_array((1.0 - 2 * (passed % 2), (rows, columns)), shape=(len(raised), len(self.space)))
        return raising.T @ raising + sparse.diags_array(squared((alpha - beta) @ inside / 2))

    def symmetry(self, images: Sequence[int], signs: Sequence[int]) -> sparse.csr_array:
        """Return the operation that takes each orbital to a sign times another. What leaves the space is dropped."""
        occupied, determinants, places = self.space.occupied, self.space.determinants, np.array(images)
        crossed = np.triu(places[:, None] > places, 1)
        phases = 1.0 - 2 * (np.sum((occupied @ crossed + (np.array(signs) < 0)) * occupied, axis=(1, 2)) % 2)
        bits = occupied[:, 0] @ (1 << places) + occupied[:, 1] @ (1 << places + len(places))
        columns = np.flatnonzero(np.isin(bits, determinants))
        rows = np.searchsorted(determinants, bits[columns])
        return sparse.csr_array((phases[columns], (rows, columns)), shape=(len(self.space),) * 2)

    def inversion(self) -> sparse.csr_array:
        images = [self.functions.index(function._replace(owner=1 - function.owner)) for function in self.functions]
        return self.symmetry(images, [-1 if function.axis else 1 for function in self.functions])

    def mirror(self, axis: str) -> sparse.csr_array:
        return self.symmetry(range(len(self.functions)), [-1 if f.axis == axis else 1 for f in self.functions])

    def keep_term(self, term: Term) -> str | None:
        """Narrow the basis to a term but for its parity, or return which of its quantum numbers cannot be had."""
        if not len(self.space) or not self.keep(self.spin_squared(), squared(term.unpaired / 2)):
            return f"their spins cannot add up to multiplicity {term.unpaired + 1}"
        if not self.keep(-self.rotation("z") @ self.rotation("z"), term.projection**2):
            return f"their orbital momenta cannot give Λ = {term.projection}"
        if not self.keep(self.mirror("y"), term.reflection or 1):
            return f"their Σ terms of this spin are all {'-' if term.reflection > 0 else '+'}"
        return None

    def structures(self) -> list[Structure]:
        return [self.structure(vector) for vector in _sparse_basis(self.basis).T]

    def structure(self, vector: Vector) -> Structure:
        used = np.flatnonzero(np.abs(vector) > 1e-10)
        doubles = np.flatnonzero(self.space.occupied[used].all(axis=(0, 1))).tolist()
        terms = []
        for index in used:
            alpha, beta = (
                [i for i in np.flatnonzero(spin).tolist() if i not in doubles] for spin in self.space.occupied[index]
            )
            sign = sort_with_sign(doubles + alpha)[1] * sort_with_sign(doubles + beta)[1]
            terms.append(Determinant(float(sign * vector[index]), tuple(alpha), tuple(beta)))
        return Structure(tuple(doubles), terms=tuple(terms))


def squared(momentum: Number) -> Number:
    return momentum * (momentum + 1)


def _sparse_basis(basis: Matrix) -> Matrix:
    """Return the same span in vectors that do not depend on how the eigensolver mixed them."""
    left, vectors = basis @ basis.T, []
    for _ in range(basis.shape[1]):
        pivot = int(np.argmax(left.diagonal().round(9)))
        vectors.append(left[:, pivot] / np.sqrt(left[pivot, pivot]))
        left = left - np.outer(vectors[-1], vectors[-1])
    return np.reshape(vectors, (len(vectors), len(basis))).T


def functions_of(states: Sequence[AtomicState], owner: int) -> list[Function]:
    shells = sorted({shell for state in states for shell, _ in state.shells})
    return [Function(owner, shell, axis) for shell in shells for axis in (["x", "y", "z"] if shell[1] else [""])]


def functions_of_pair(first: AtomicState, second: AtomicState, swaps: bool) -> list[Function]:
    """Return the orbitals of two atoms. If the atoms can change places, each has the shells of both states."""
    return functions_of([first, second][: 1 + swaps], 0) + functions_of([second, first][: 1 + swaps], 1)


def filling_of(*states: AtomicState) -> dict[tuple[int, tuple[int, int]], int]:
    return {(owner, shell): count for owner, state in enumerate(states) for shell, count in state.shells}
