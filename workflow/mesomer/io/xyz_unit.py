"""The unit of an xyz file's coordinates, which is the angstrom unless its comment says that they are in bohr."""

import re

from mesomer.core.errors import InputError, quote
from mesomer.core.molecule import Molecule
from mesomer.io.plausibility import is_crowded_in_bohr, looks_like_bohr

_NAMES = {"bohr": r"bohrs?|a_?0", "angstrom": r"[aå]ngstr(?:o|ö|oe)ms?|angs?\.?|[aå](?!\.u)"}
# These may be an energy's, so they count only where they name the coordinates or the geometry bears them out.
_ATOMIC_UNITS = r"(?:a\.?u\b\.?|atomic(?: units)?)"
_KEY = r"""(?<![\w-])(?:(?:length|distance|pos\w*|coord\w*|xyz)[-_ ]?)?units?["']?\s*[=:\s]\s*["']?"""
_SUBJECT = r"(?:coord(?:inate)?s?|geometry|positions|distances|lengths|xyz)"
_OTHER_SUBJECT = r"dipole|gradient|force|hessian|polari|moment|energ|convert|from|original|\bwas\b|radi(?:us|i)\b|niels"
_ADVICE = 'Say which it is: write "unit=bohr" or "unit=angstrom" in the comment line (or as "unit" in a study).'


def stated_unit(comment: str) -> str | None:
    """Return the unit that the comment gives for the coordinates themselves, and not for some other quantity."""
    clauses = [clause for clause in _clauses(comment) if not re.search(_OTHER_SUBJECT, clause)]
    keyed = "\n".join(
        clause
        for clause in re.split(r"[,;\n]", comment.lower())
        if not re.search(rf"({_OTHER_SUBJECT})\w* unit", clause)
    )
    if other := re.search(rf"(?:{_KEY}|{_SUBJECT} (?:are )?in )(nm|pm|nanomet\w+|picomet\w+)\b", keyed):
        raise InputError(f"coordinates in {quote(other[1])} are not read. Convert them to angstrom.")
    found = {
        unit
        for unit, names in _NAMES.items()
        if re.search(rf"{_KEY}(?:{names})(?![\w*/^])", keyed)
        or any(re.search(rf"{_SUBJECT}:? (?:are |is )?(?:in )?(?:{names})$", clause) for clause in clauses)
    }
    if any(re.fullmatch(r"(?:in )?bohrs?", clause) for clause in clauses) or any(
        re.search(rf"{_SUBJECT}:? (?:are |is )?in {_ATOMIC_UNITS}$", clause) for clause in clauses
    ):
        found.add("bohr")
    if len(found) > 1:
        raise InputError("the comment gives both bohr and angstrom for the coordinates. Keep one.")
    return found.pop() if found else None


def likely_unit(comment: str, molecule: Molecule) -> str | None:
    """Weigh the comment's loose words against the geometry, read in angstrom. Refuse where they leave a doubt.

    Return None if the comment does not speak of a unit.
    """
    clauses = _clauses(comment)
    mentions = [clause for clause in clauses if re.search(r"(?<![\w*/])bohrs?(?![\w*/^-])", clause)]
    if not mentions and not re.search(_KEY + _ATOMIC_UNITS, comment.lower()):
        return "angstrom" if any(re.search(r"(?<![\w*/])[aå]ngstr(o|ö|oe)m", clause) for clause in clauses) else None
    affirmed = any(
        re.search(r"(?<![0-9] )\bin bohrs?\.?$", text) and not re.search(_OTHER_SUBJECT, text) for text in mentions
    )
    crowded = is_crowded_in_bohr(molecule)
    if crowded and not affirmed:
        return "angstrom"
    if not crowded and (affirmed or looks_like_bohr(molecule)):
        return "bohr"
    raise InputError(f"the comment speaks of bohr or atomic units, but the coordinates could be in angstrom. {_ADVICE}")


def _clauses(comment: str) -> list[str]:
    """Return the comment's phrases without its keys and values, and without brackets."""
    prose = re.sub(
        r"""\w+\s*=\s*("[^"]*"|[-+0-9.]+ [a-z]+\b(?!\s*=)(?<=bohr)|[^\s,;]+)""", _without_value, comment.lower()
    )
    return [" ".join(re.sub(r"[#!()\[\]]", " ", clause).split()) for clause in re.split(r"[,;\n]", prose)]


def _without_value(match: re.Match[str]) -> str:
    """A length such as "R = 1.4 bohr" stays, since the coordinates may well be in its unit."""
    return match[0] if match[0].endswith(" bohr") else ","
