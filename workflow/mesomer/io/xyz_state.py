"""The charge and the spin that the comment of an xyz file states."""

import re
from collections.abc import Iterator

from mesomer.core.errors import InputError, quote
from mesomer.core.notices import Notice
from mesomer.io.text import is_real, real

_CHARGE = r"(?:total|tot|net|formal|molecular|mol|n|i)?[-_]?(?:charge?|chrg|chg)"
_MULTIPLICITY = r"(?:spin[-_ ]?|n)?(?:multiplicity|multip|multi|mult|mul)|2s ?\+ ?1"
_UNPAIRED = r"uhf(?= *[=:])|(?:n_?|num_)?unpaired(?:[-_ ]electrons)?|2s(?= *=)"
_SPIN = r"(?:total[-_]?)?spin|magmom|(?-i:S)(?= *=)"
_OF_A_PART = r"(?:partial|atomic|nuclear|mulliken|point|effective|esp|nbo|npa) $"
# Gaussian's and Psi4's line. Before other words only a sign or a zero tells it from a name, as in "1 3 butadiene".
_PAIR = re.compile(r"([+-]?[0-9])[ \t,]+([1-9][0-9]?)[\s,;]*|([+-][0-9]|0)[ \t,]+([1-9])\s+[A-Za-z].*")
_SPIN_WORDS = ("singlet", "doublet", "triplet", "quartet", "quintet", "sextet", "septet")


def stated_charge(comment: str) -> int | None:
    values = {_whole(key, value) for key, value in _statements(comment, _CHARGE)}
    pair = _pair(comment)
    return _only(values | ({pair[0]} if pair else set()), "charge")


def stated_multiplicity(comment: str, electrons: int) -> int | None:
    values = {_whole(key, value) for key, value in _statements(comment, _MULTIPLICITY)}
    values |= {_whole(key, value) + 1 for key, value in _statements(comment, _UNPAIRED)}
    if pair := _pair(comment):
        values.add(pair[1])
    for key, value in _statements(comment, _SPIN):
        # S may be an entropy, and ASE writes a moment of zero for any calculation without spin.
        if (key == "S" and not re.fullmatch(r"[0-9](\.[05]0*|/2)?", value)) or (
            key == "magmom" and not value.strip("-0.")
        ):
            continue
        meanings = _meanings(key, value, electrons)
        if not meanings & values:
            if len(meanings) != 1:
                raise InputError(
                    f"{quote(f'{key}={value}')} in the comment could mean S, 2S or 2S + 1. "
                    'Write "multiplicity=" there, or give the multiplicity yourself.'
                )
            values |= meanings
    return _only(values, "multiplicity")


def state_warnings(comment: str, charge: int | None, multiplicity: int | None) -> Iterator[Notice]:
    """Yield the words that hint at another state than the one that was read. None stands for one that a user gave."""
    if (pair := _pair(comment)) and pair[0] and charge is not None:
        yield Notice(
            "assumed-charge",
            f"The comment's first two numbers were read as charge {pair[0]:+d} and multiplicity {pair[1]}.",
        )
    if charge == 0 and (
        ion := re.search(
            r"\b(?:di|tri)?(?:cat|an)ion(?:ic)?\b|^[+-][1-4]$|\bq ?= ?[+-]?[1-9]\b(?!\.)", comment, re.IGNORECASE
        )
    ):
        yield Notice(
            "assumed-charge",
            f'The comment says {quote(ion[0])}, but the charge was taken as 0. Write "charge=" there to set it.',
        )
    named = [word for word in _SPIN_WORDS if re.search(rf"\b{word}\b", comment, re.IGNORECASE)]
    if multiplicity is not None and named and multiplicity not in (_SPIN_WORDS.index(word) + 1 for word in named):
        yield (
            Notice(
                "assumed-spin",
                f"The comment says {quote(named[0])}, but the multiplicity was taken as {multiplicity}. "
                'Write "multiplicity=" there to set it.',
            )
        )


def _statements(comment: str, keys: str) -> Iterator[tuple[str, str]]:
    """Yield each key with its value. After "=" any word is the value, and after a colon or a blank only a number."""
    form = rf"""(?<![\w-])({keys})(?![a-z_])["']?\s*(=|:|is\b|of\b|)\s*["'(\[]?\s*([^\s,;="')\]}}|]+(?:,[0-9]+\b)?)"""
    for match in re.finditer(form, comment, re.IGNORECASE):
        key, sign, value = match.groups()
        is_number = re.fullmatch(r"[+-]?[0-9][0-9.,/]*[+-]?e?", value) or value.lower() in _SPIN_WORDS
        if (sign == "=" or is_number) and not re.search(_OF_A_PART, comment[: match.start()], re.IGNORECASE):
            yield key, value


def _whole(key: str, value: str) -> int:
    if value.lower() in _SPIN_WORDS and re.fullmatch(_MULTIPLICITY, key, re.IGNORECASE):
        return _SPIN_WORDS.index(value.lower()) + 1
    match = re.fullmatch(r"([+-]?)([0-9]{1,9})(?:\.0*)?e?\.?|([0-9]{1,9})([+-])", value)
    if match is None:
        raise InputError(
            f"{quote(f'{key}={value}')} in the comment is not a whole number. Correct it, or give your own."
        )
    return int(f"{match[1]}{match[2]}" if match[2] else f"{match[4]}{match[3]}")


def _meanings(key: str, value: str, electrons: int) -> set[int]:
    """Return the multiplicities that a "spin" could stand for, of those that the electrons allow."""
    if value.lower() in _SPIN_WORDS:
        return {_SPIN_WORDS.index(value.lower()) + 1}
    top, half, _ = value.partition("/2")
    if not is_real(top):
        return set()
    number = abs(real(top)) / (2 if half else 1)
    readings = {"s": [2 * number + 1], "magmom": [round(number) + 1.0]}.get(
        key.lower(), [number, number + 1, 2 * number + 1]
    )
    return {int(reading) for reading in readings if reading >= 1 and (reading + electrons) % 2 == 1}


def _pair(comment: str) -> tuple[int, int] | None:
    match = _PAIR.fullmatch(comment.partition("\n")[0])
    return (int(match[1] or match[3]), int(match[2] or match[4])) if match else None


def _only(values: set[int], name: str) -> int | None:
    if len(values) > 1:
        raise InputError(f"the comment gives the {name} as both {min(values)} and {max(values)}. Keep one.")
    return values.pop() if values else None
