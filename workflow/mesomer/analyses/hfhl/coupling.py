"""Couples atomic states to a molecular term, by finding the determinant sums that have every quantum number."""

from collections.abc import Mapping, Sequence
from functools import cache

import numpy as np

from mesomer.analyses.hfhl.space import Function, Space, filling_of, functions_of, functions_of_pair, squared
from mesomer.analyses.hfhl.terms import AtomicState, Term
from mesomer.chemistry.nonorthogonal.structures import Structure
from mesomer.core.errors import InputError


def _keep_atom(space: Space, state: AtomicState, owner: int) -> bool:
    return space.keep(space.spin_squared(owner), squared(state.unpaired / 2)) and space.keep(
        space.orbital_squared(owner), squared(state.momentum)
    )


def atomic_functions(state: AtomicState, functions: Sequence[Function]) -> list[Structure]:
    """Return the 2L + 1 components of an atomic state."""
    if not state.shells:
        if state.unpaired or state.momentum:
            raise InputError(f'"{state.text}" has no electrons, so its term is 1S.')
        return []
    space = Space(functions, [filling_of(state)], state.unpaired)
    if not len(space.space) or not _keep_atom(space, state, 0):
        raise InputError(f'"{state.text}": Pauli\'s principle gives this configuration no such term.')
    return space.structures()


def couple(first: AtomicState, second: AtomicState, term: Term, functions: Sequence[Function]) -> list[Structure]:
    """Return the Heitler-London functions of a pair of states, or say why the Wigner-Witmer rules forbid it.

    Where the two atoms can change places within ``functions``, each function is made g or u.
    """
    used, structures = _couple(first, second, term)
    places = {index: list(functions).index(function) for index, function in enumerate(used)}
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
    functions = functions_of_pair(first, second, swaps)
    space = Space(functions, [filling_of(first, second)], term.unpaired)
    reason = (
        None
        if len(space.space) and _keep_atom(space, first, 0) and _keep_atom(space, second, 1)
        else "their spins are too low"
    )
    reason = reason or space.keep_term(term)
    if reason is None and swaps:
        both = Space(functions, [filling_of(first, second), filling_of(second, first)], term.unpaired)
        vectors = np.zeros((len(both.space), space.basis.shape[1]))
        vectors[np.searchsorted(both.space.determinants, space.space.determinants)] = space.basis
        left, sizes, _ = np.linalg.svd(vectors + term.parity * (both.inversion() @ vectors), full_matrices=False)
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
    space = Space(
        functions, [{(parity, (n, m)): count for (n, m, parity), count in configuration.items()}], term.unpaired
    )
    parity = np.prod([parity**count for (_, _, parity), count in configuration.items()])
    if space.keep_term(term) or parity != term.parity:
        raise InputError(f"this configuration of molecular orbitals has no term {term.text}.")
    return functions, space.structures()
