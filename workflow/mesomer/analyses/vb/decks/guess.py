"""The ``$GUS`` section of a deck: its orbitals, or the molecular orbitals that it names for them."""

import numpy as np
from pyscf import gto

from mesomer.analyses.vb.decks.functions import function_order
from mesomer.analyses.vb.decks.syntax import Line, indices
from mesomer.core.arrays import Matrix
from mesomer.core.errors import InputError, located
from mesomer.core.notices import warn
from mesomer.io.text import integer, integers, is_integer, is_real, real


def named_orbitals(lines: list[Line], orbitals: int) -> dict[int, list[int]]:
    named = {}
    for line in lines:
        with located(line.place):
            first, *rest = [integer(word) for word in line.text.split()]
            if (index := indices([first], orbitals, "orbital")[0]) in named:
                raise InputError(f"orbital {first} has a guess already.")
            named[index] = rest
    return named


def given_orbitals(lines: list[Line], orbitals: int, mol: gto.Mole) -> Matrix:
    """Read a count for each orbital, and then that many pairs of a coefficient and a function's number."""
    words = [word for line in lines for word in line.text.split()]
    order, lengths = function_order(mol), np.sqrt(mol.intor_symmetric("int1e_ovlp").diagonal())
    with located(lines[0].place):
        counts, terms = _counts_and_terms(words, orbitals)
        functions = indices([integer(word) for word in terms[1::2]], len(order), "basis function")
        start = np.zeros((len(order), len(counts)))
        np.add.at(
            start, (np.take(order, functions), np.repeat(range(len(counts)), counts)), list(map(real, terms[::2]))
        )
    if len(counts) > orbitals:
        warn(
            "unused-input",
            f"{lines[0].place}: Only the first {orbitals} of the {len(counts)} orbitals in $GUS are used.",
        )
    return start[:, :orbitals] / lengths[:, None]


def _counts_and_terms(words: list[str], orbitals: int) -> tuple[list[int], list[str]]:
    """A coefficient may be a whole number, so the counts end where they account for all the words that are left."""
    counts: list[int] = []
    total = 0
    for read, word in enumerate(words, 1):
        if is_real(word) and not is_integer(word):
            break
        counts += (new := integers(word))
        total += sum(new)
        if 2 * total >= len(words) - read:
            if 2 * total == len(words) - read and len(counts) >= orbitals and min(counts) > 0:
                return counts, words[read:]
            break
    raise InputError(f"$GUS needs a count for each of {orbitals} orbitals, then that many coefficients and functions.")
