"""Atomic states such as "O 3P 2s2 2p4", molecular terms such as "3Sigma_g-", and orbital configurations."""

import re
from dataclasses import dataclass

from mesomer.core.errors import InputError, located, quote
from mesomer.core.molecule import ATOMIC_NUMBERS, element

_ATOMIC_L = "SPDFGH"
_LAMBDAS = {"sigma": 0, "σ": 0, "pi": 1, "π": 1, "delta": 2, "δ": 2, "phi": 3, "φ": 3}

Shell = tuple[int, int]


@dataclass(frozen=True)
class AtomicState:
    """``shells`` holds the electrons of each (n, l)."""

    text: str
    symbol: str
    charge: int
    unpaired: int
    momentum: int
    shells: tuple[tuple[Shell, int], ...]


@dataclass(frozen=True)
class Term:
    """``parity`` is +1 for g and -1 for u, and ``reflection`` is the sign of a Σ term. Each is 0 if not given."""

    text: str
    unpaired: int
    projection: int
    parity: int
    reflection: int


def read_state(text: str) -> AtomicState:
    """Read an element with any charge, a term and s and p shells. Past helium, 1s2 goes without saying."""
    with located(quote(text)):
        match = re.fullmatch(
            r"([A-Za-z]{1,2})(?:([1-9]?)([+-]))? +([1-9])([A-Za-z])((?: +[1-4][sp][0-6])*)", text.strip()
        )
        if not match or match[5].upper() not in _ATOMIC_L:
            raise InputError('write an atomic state as "O 3P 2s2 2p4" or "O2- 1S 2s2 2p6", with s and p shells.')
        symbol, charge = element(match[1]), int(f"{match[3]}{match[2] or 1}") if match[3] else 0
        shells = {(1, 0): 2} if ATOMIC_NUMBERS[symbol] > 2 else {}
        shells |= {(int(word[0]), "sp".index(word[1])): int(word[2]) for word in match[6].split()}
        if any(n <= momentum or count > 4 * momentum + 2 for (n, momentum), count in shells.items()):
            raise InputError("a shell does not exist, or holds too many electrons.")
        if sum(shells.values()) != ATOMIC_NUMBERS[symbol] - charge:
            raise InputError(
                f"the shells hold {sum(shells.values())} electrons, and this atom has "
                f"{ATOMIC_NUMBERS[symbol] - charge}."
            )
    occupied = tuple(sorted((shell, count) for shell, count in shells.items() if count))
    return AtomicState(text.strip(), symbol, charge, int(match[4]) - 1, _ATOMIC_L.index(match[5].upper()), occupied)


def with_term(state: AtomicState, other: AtomicState) -> AtomicState:
    """Return the configuration of ``state`` in the term of ``other``, whether or not it has such a term."""
    atom, _, *shells = state.text.split()
    return read_state(" ".join([atom, other.text.split()[1], *shells]))


def read_term(text: str, homonuclear: bool) -> Term:
    match = re.fullmatch(rf"([1-9])({'|'.join(_LAMBDAS)})_?([gu]?)([+-]?)", text.strip().lower().replace("ς", "σ"))
    if not match or bool(match[3]) != homonuclear or bool(match[4]) != (_LAMBDAS[match[2]] == 0):
        examples = "1Sigma_g+, 3Sigma_g- or 3Pi_u" if homonuclear else "1Sigma+, 3Sigma- or 2Pi"
        raise InputError(f"{quote(text)} is not a term of this molecule. Write, for example, {examples}.")
    signs = {"g": 1, "u": -1, "+": 1, "-": -1, "": 0}
    return Term(text.strip(), int(match[1]) - 1, _LAMBDAS[match[2]], signs[match[3]], signs[match[4]])


def read_configuration(text: str, homonuclear: bool) -> dict[tuple[int, int, int], int]:
    """Read "1sg2 1su2 1pu3", with s for σ and p for π. Return the electrons by (number, |m|, parity)."""
    shells = {}
    for word in text.lower().replace("σ", "s").replace("π", "p").split():
        match = re.fullmatch(r"([1-9])([sp])([gu]?)([1-4])", word)
        if not match or bool(match[3]) != homonuclear or (match[2] == "s" and int(match[4]) > 2):
            raise InputError(
                f"{quote(word)} is not a shell of this molecule. Write, for example, "
                f"{'2sg2 or 1pu3' if homonuclear else '3s2 or 1p3'}."
            )
        shells[int(match[1]), "sp".index(match[2]), {"g": 1, "u": -1, "": 0}[match[3]]] = int(match[4])
    return shells
