"""Couples atomic states to a molecular term, by finding the determinant sums that have every quantum number.

The orbitals are real and the bond is along z. Of a degenerate term we take the part that is even in y.
"""

from collections.abc import Mapping, Sequence
from functools import cache
from itertools import combinations, product
from typing import NamedTuple

import numpy as np
from scipy import sparse

from mesomer.arrays import Matrix, Vector
from mesomer.errors import InputError
from mesomer.hfhl.terms import AtomicState, Term
from mesomer.reference.determinants import DeterminantSpace
from mesomer.vb.engine.structures import Determinant, Structure, sort_with_sign


class Function(NamedTuple):
    """An orbital: its atom or its parity, its shell, and its direction, which is "" for s."""

    owner: int
    shell: tuple[int, int]
    axis: str


Filling = Mapping[tuple[int, tuple[int, int]], int]


class _Space:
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
        return -sum(self.rotation(axis, owner) @ self.rotation(axis, owner) for axis in "xyz")

    def spin_squared(self, owner: int | None = None) -> sparse.csr_array:
        inside = np.array([owner in (None, function.owner) for function in self.functions], dtype=float)
        electrons, unit = self.space.occupied.sum(axis=1) @ inside, np.diag(inside)
        exchange = self.space.two_body.matrix(-np.einsum("ps,qr->prqs", unit, unit), len(self.space))
        return exchange + sparse.diags_array(electrons * (4 - electrons) / 4)

    def symmetry(self, images: Sequence[int], signs: Sequence[int]) -> sparse.csr_array:
        """Return the operation that takes each orbital to a sign times another. What leaves the space is dropped."""
        place, size = {int(bits): index for index, bits in enumerate(self.space.determinants)}, len(images)
        matrix = sparse.lil_array((len(self.space),) * 2)
        for column, spins in enumerate(self.space.occupied):
            strings = [np.flatnonzero(spin).tolist() for spin in spins]
            bits = sum(1 << images[i] + spin * size for spin, string in enumerate(strings) for i in string)
            phase = np.prod(
                [
                    sort_with_sign([images[i] for i in string])[1] * np.prod([signs[i] for i in string])
                    for string in strings
                ]
            )
            if bits in place:
                matrix[place[bits], column] = phase
        return matrix.tocsr()

    def keep_term(self, term: Term) -> str | None:
        """Narrow the basis to a term but for its parity, or return which of its quantum numbers cannot be had."""
        if not len(self.space) or not self.keep(self.spin_squared(), _squared(term.unpaired / 2)):
            return f"their spins cannot add up to multiplicity {term.unpaired + 1}"
        if not self.keep(-self.rotation("z") @ self.rotation("z"), term.projection**2):
            return f"their orbital momenta cannot give Λ = {term.projection}"
        mirror = self.symmetry(
            range(len(self.functions)), [-1 if function.axis == "y" else 1 for function in self.functions]
        )
        if not self.keep(mirror, term.reflection or 1):
            return f"their Σ terms of this spin are all {'-' if term.reflection > 0 else '+'}"
        return None

    def structures(self) -> list[Structure]:
        return [self._structure(vector) for vector in _sparse_basis(self.basis).T]

    def _structure(self, vector: Vector) -> Structure:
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


def _squared(momentum: float) -> float:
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


def _filling(*states: AtomicState) -> dict[tuple[int, tuple[int, int]], int]:
    return {(owner, shell): count for owner, state in enumerate(states) for shell, count in state.shells}


def _keep_atom(space: _Space, state: AtomicState, owner: int) -> bool:
    return space.keep(space.spin_squared(owner), _squared(state.unpaired / 2)) and space.keep(
        space.orbital_squared(owner), _squared(state.momentum)
    )


def atomic_functions(state: AtomicState, functions: Sequence[Function]) -> list[Structure]:
    """Return the 2L + 1 components of an atomic state."""
    if not state.shells:
        if state.unpaired or state.momentum:
            raise InputError(f'"{state.text}" has no electrons, so its term is 1S.')
        return []
    space = _Space(functions, [_filling(state)], state.unpaired)
    if not len(space.space) or not _keep_atom(space, state, 0):
        raise InputError(f'"{state.text}": Pauli\'s principle gives this configuration no such term.')
    return space.structures()


def couple(first: AtomicState, second: AtomicState, term: Term, functions: Sequence[Function]) -> list[Structure]:
    """Return the Heitler-London functions of a pair of states, or say why the Wigner-Witmer rules forbid it.

    Where the two atoms can change places within ``functions``, each function is made g or u.
    """
    own, structures = _couple(first, second, term)
    places = {index: list(functions).index(function) for index, function in enumerate(own)}
    return [structure.renumbered(places.__getitem__) for structure in structures]


@cache
def check_state(state: AtomicState) -> None:
    atomic_functions(state, functions_of([state], 0))


@cache
def _couple(first: AtomicState, second: AtomicState, term: Term) -> tuple[list[Function], list[Structure]]:
    """Return the orbitals that this pair needs, and its functions over them."""
    check_state(first)
    check_state(second)
    swaps = bool(term.parity) and first.charge == second.charge
    functions = functions_of([first, second][: 1 + swaps], 0) + functions_of([second, first][: 1 + swaps], 1)
    space = _Space(functions, [_filling(first, second)], term.unpaired)
    reason = (
        None
        if len(space.space) and _keep_atom(space, first, 0) and _keep_atom(space, second, 1)
        else "their spins are too low"
    )
    reason = reason or space.keep_term(term)
    if reason is None and swaps:
        both = _Space(functions, [_filling(first, second), _filling(second, first)], term.unpaired)
        vectors = np.zeros((len(both.space), space.basis.shape[1]))
        vectors[np.searchsorted(both.space.determinants, space.space.determinants)] = space.basis
        images = [functions.index(function._replace(owner=1 - function.owner)) for function in functions]
        inversion = both.symmetry(images, [-1 if function.axis else 1 for function in functions])
        left, sizes, _ = np.linalg.svd(vectors + term.parity * (inversion @ vectors), full_matrices=False)
        both.basis, space = left[:, sizes > 1e-6], both
        reason = (
            None if both.basis.size else f"two equal atoms give this term only as {'u' if term.parity > 0 else 'g'}"
        )
    if reason:
        raise InputError(
            f'the Wigner-Witmer rules forbid {term.text} from "{first.text}" and "{second.text}": {reason}.'
        )
    return functions, space.structures()


def molecular_function(
    configuration: Mapping[tuple[int, int, int], int], term: Term
) -> tuple[list[Function], list[Structure]]:
    """Return the orbitals of a configuration, each owned by its parity, and its functions of a term."""
    functions = [
        Function(parity, (n, m), axis) for n, m, parity in configuration for axis in (["x", "y"] if m else [""])
    ]
    space = _Space(
        functions, [{(parity, (n, m)): count for (n, m, parity), count in configuration.items()}], term.unpaired
    )
    parity = np.prod([parity**count for (_, _, parity), count in configuration.items()])
    if space.keep_term(term) or parity != term.parity:
        raise InputError(f"this configuration of molecular orbitals has no term {term.text}.")
    return functions, space.structures()
