"""The one place where the words and numbers of users' files are read."""

import math
import re
import unicodedata
from collections.abc import Sequence
from typing import TYPE_CHECKING

from mesomer.core.errors import InputError, quote

if TYPE_CHECKING:
    from mesomer.core.arrays import Vector

MAX_REPEAT = 10_000
_REAL = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)(([ed]|\*\^)[+-]?[0-9]+)?", re.IGNORECASE)
_INTEGER = re.compile(r"[+-]?[0-9]{1,9}")
_PLAIN = str.maketrans({"\u2212": "-", "\u2013": "-", "\u200b": None, "\ufeff": None})


def plain(line: str) -> str:
    """Undo what word processors do to blanks, digits and minus signs."""
    return unicodedata.normalize("NFKC", line).translate(_PLAIN).strip()


def is_real(word: str) -> bool:
    return len(word) < 100 and bool(_REAL.fullmatch(word))


def is_integer(word: str) -> bool:
    return bool(_INTEGER.fullmatch(word))


def real(word: str) -> float:
    """Read a number, Fortran's ``1.0D-3`` and Mathematica's ``1.0*^-3`` included."""
    if is_real(word) and math.isfinite(value := float(word.lower().replace("d", "e").replace("*^", "e"))):
        return value
    hint = " Use a point for decimals." if is_real(word.replace(",", ".")) else ""
    raise InputError(f"{quote(word)} is not a number.{hint}")


def integer(word: str) -> int:
    if not is_integer(word):
        raise InputError(f"{quote(word)} is not a whole number of at most nine digits.")
    return int(word)


def integers(text: str) -> list[int]:
    """Expand ``a-b``, ``a:b`` (each twice) and ``v*n`` (the value first)."""
    numbers: list[int] = []
    for word in re.sub(r" ?([-:*]) ?", r"\1", " ".join(text.replace(",", " ").split())).split():
        match = re.fullmatch(r"([0-9]{1,9})([-:*])([0-9]{1,9})", word)
        if match is None:
            numbers.append(integer(word))
            continue
        first, last = int(match[1]), int(match[3])
        count = last if match[2] == "*" else last - first + 1
        if not 0 < count <= MAX_REPEAT or len(numbers) > 10 * MAX_REPEAT:
            raise InputError(f"{quote(word)} stands for {count} numbers; it must be from 1 to {MAX_REPEAT}.")
        copies = 2 if match[2] == ":" else 1
        numbers += [first] * count if match[2] == "*" else sorted([*range(first, last + 1)] * copies)
    return numbers


def reals(words: str | Sequence[str]) -> "Vector":
    """Read many numbers at once. Fortran leaves out the letter before an exponent of three digits."""
    import numpy as np

    words = words.split() if isinstance(words, str) else words
    try:
        if np.isfinite(values := np.array(words, dtype=float)).all():
            return values
    except ValueError:
        pass
    return np.array([real(re.sub(r"(?<=[0-9])([+-][0-9]{3})$", r"e\1", plain(word))) for word in words])
