"""The ways in which the value of an option is typed."""

import re
from collections.abc import Iterable

from mesomer.core.errors import InputError, quote
from mesomer.core.options import Syntax
from mesomer.io.text import integer, integers, plain


def _whole_numbers(text: str) -> list[int]:
    return [integer(word) for word in plain(text).replace(",", " ").split()]


def _atoms(text: str) -> list[int]:
    """Read "7,8,9" or "7-9"."""
    atoms: list[int] = []
    for word in re.sub(r"\s*-\s*", "-", plain(text)).replace(",", " ").split():
        ends = re.fullmatch("([0-9]{1,5})(?:-([0-9]{1,5}))?", word)
        if not ends or int(ends[1]) > int(ends[2] or ends[1]):
            raise InputError(f'{quote(word)} is no atom number. Write atoms as in "7,8,9" or "7-9".')
        atoms += range(int(ends[1]), int(ends[2] or ends[1]) + 1)
    return atoms


def _two_atoms(text: str) -> list[int]:
    if not re.fullmatch("[0-9]{1,8} [0-9]{1,8}", text):
        raise InputError(f"it takes two atom numbers, not {quote(text)}.")
    return _whole_numbers(text)


def _with_commas(numbers: Iterable[int]) -> str:
    return ",".join(map(str, numbers))


WORDS = Syntax("WORDS", write='"{}"'.format)
ADDING_WORDS = Syntax("WORDS", write=WORDS.write, gather=" ".join)
NUMBERS = Syntax("1,0", _whole_numbers, _with_commas)
NUMBER_LISTS = Syntax("1,2", integers, _with_commas, list)
ATOM_LISTS = Syntax("7,8,9", _atoms, _with_commas, list)
ATOM_PAIRS = Syntax("I J", _two_atoms, lambda pair: f"{pair[0]} {pair[1]}", list)
# The flag stands alone, and any numbers after it are the command's further arguments.
TRAILING_ATOMS = Syntax("")
