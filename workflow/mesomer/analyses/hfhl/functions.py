"""The Heitler-London functions of a diatomic, from every pair of its atoms' states."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, combinations_with_replacement, product
from typing import Literal

from mesomer.analyses.hfhl.coupling import check_state, couple
from mesomer.analyses.hfhl.diagrams import bond_diagrams
from mesomer.analyses.hfhl.space import Function, functions_of
from mesomer.analyses.hfhl.terms import AtomicState, Term, with_term
from mesomer.chemistry.nonorthogonal.structures import Structure
from mesomer.core.errors import InputError

MAX_FUNCTIONS = 28

Coupling = Literal["terms", "diagrams", "most-bonds", "perfect-pairing"]
Pair = tuple[AtomicState, AtomicState]


@dataclass(frozen=True)
class Coupled:
    """Functions over their orbitals."""

    functions: tuple[Function, ...]
    structures: tuple[Structure, ...]
    labels: tuple[str, ...]


def state_pairs(
    symbols: Sequence[str], charge: int, states: Sequence[AtomicState]
) -> Iterator[tuple[list[Function], list[Pair]]]:
    """Yield the orbitals and the pairs of states of each distribution of charge, from the most even one on."""
    for first_charge in sorted({state.charge for state in states}, key=lambda q: (abs(2 * q - charge), -q)):
        first, second = (
            [s for s in states if (s.symbol, s.charge) == (symbol, q)]
            for symbol, q in zip(symbols, (first_charge, charge - first_charge), strict=True)
        )
        functions = functions_of(first, 0) + functions_of(second, 1)
        if len(functions) > MAX_FUNCTIONS:
            raise InputError(f"these states use {len(functions)} orbitals, and the limit is {MAX_FUNCTIONS}.")
        yield functions, list(combinations_with_replacement(first, 2) if first == second else product(first, second))


def _labelled(pair: Pair, term: Term, functions: list[Function], coupling: Coupling) -> list[tuple[str, Structure]]:
    if coupling == "terms":
        return [(" + ".join(state.text for state in pair), found) for found in couple(*pair, term, functions)]
    return bond_diagrams(*pair, term, functions, coupling != "diagrams", coupling == "perfect-pairing")


def dissociation_limit(
    symbols: Sequence[str], charge: int, states: Sequence[AtomicState], term: Term, coupling: Coupling = "terms"
) -> Pair:
    """Return the first pair of states that can give the term. A state that no pair can use is an error."""
    allowed: list[Pair] = []
    reasons: dict[AtomicState, InputError] = {}
    for functions, pairs in state_pairs(symbols, charge, states):
        for pair in pairs:
            try:
                if not set(pair) <= set(chain(*allowed)):
                    # The atoms that binding is measured from are in their terms, whatever the coupling.
                    _labelled(pair, term, functions, coupling if allowed else "terms")
                    allowed.append(pair)
            except InputError as error:
                reasons = dict.fromkeys(pair, error) | reasons
    for state in states:
        check_state(state)
        if state not in chain(*allowed):
            raise reasons.get(state) or InputError(
                f'no other state makes {"".join(symbols)} with charge {charge} from "{state.text}".'
            )
    return allowed[0]


def heitler_london(
    symbols: Sequence[str],
    charge: int,
    states: Sequence[AtomicState],
    term: Term,
    coupling: Coupling = "terms",
    shared: bool = False,
) -> Coupled:
    """Couple every pair of ``states`` that has the molecule's charge and can give the term.

    In a bond diagram a state stands for its whole configuration. Each distribution of charge has orbitals of its
    own, unless they are ``shared``.
    """
    dissociation_limit(symbols, charge, states, term, coupling)
    if coupling != "terms":
        states = list({(state.symbol, state.shells): state for state in states}.values())
    functions: list[Function] = []
    found: list[tuple[str, Structure]] = []
    for orbitals, pairs in state_pairs(symbols, charge, states):
        labelled = []
        for pair in pairs:
            with suppress(InputError):
                labelled += _labelled(pair, term, orbitals, coupling)
        if labelled:
            functions += [function for function in orbitals if not (shared and function in functions)]
            last = {function: index for index, function in enumerate(functions)}
            places = [last[function] for function in orbitals]
            found += [(label, structure.renumbered(places.__getitem__)) for label, structure in labelled]
    labels, structures = zip(*found, strict=True)
    return Coupled(tuple(functions), structures, labels)


def atomic_mixture(
    ground: AtomicState, states: Sequence[AtomicState], coupling: Coupling = "terms"
) -> list[AtomicState]:
    """Return ``ground`` and the states that mix with it in the free atom.

    Bond diagrams hold its term of every configuration that has one.
    """
    mixture = {ground.shells: ground}
    for state in states:
        candidate = state if coupling == "terms" else with_term(state, ground)
        if _kind(candidate) == _kind(ground):
            with suppress(InputError):
                check_state(candidate)
                mixture.setdefault(candidate.shells, candidate)
    return list(mixture.values())


def _kind(state: AtomicState) -> tuple:
    parity = sum(shell[1] * count for shell, count in state.shells) % 2
    return state.symbol, state.charge, state.unpaired, state.momentum, parity
