"""The lexical layer of XMVB's ``.xmi`` decks: sections, integer shorthands and the ``$CTRL`` keywords."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from mesomer.core.errors import InputError, located, quote, suggest
from mesomer.core.notices import warn
from mesomer.io.text import integers, plain

MAX_NUMBERS = 2_000_000
_SECTIONS = {"ctr": "ctrl", "str": "str", "fra": "frag", "orb": "orb", "act": "actorb", "geo": "geo", "gus": "gus"}
_OUTPUT_SECTIONS = {"aim", "nbo"}
_USED = {
    *("nao", "nae", "nmul", "ncharge", "nstr", "str", "orbtyp", "frgtyp", "basis", "int", "unit", "guess", "itmax"),
    *("nstate", "wstate", "method", "vbscf", "bovb", "vbcis", "vbcisd", "vbpt2", "ncor", "frzorb", "wfntyp"),
}
_FLAGS = {"vbscf", "bovb", "vbcis", "vbcisd", "vbpt2"}
_HARMLESS = {"iscf", "iprint", "vbftyp", "sort", "eigensolver", "ctol"}
_UNUSED = {
    "molden": "The command writes the orbitals on request, and so does write_molden in Python.",
    "output": "No files for other programs are written.",
    **dict.fromkeys(("boys", "pmloc"), "The orbitals are not localised any further."),
}
_LACKING = {
    *("fixc", "group", "cicut", "bprep", "lam-dfvb", "hc-dfvb", "ms-dfvb", "dfvb", "tbvbscf", "vbcad", "opt"),
    "vbcids",
}
# A basis in quotes, or the name of a file, keeps its capitals and its semicolons.
_LITERAL_BASIS = re.compile(
    r"""^([^#;\n]*?\bbasis[ \t]*=[ \t]*)("[^"\n]*"|'[^'\n]*'|[^\s#;,]*[./][^\s#;,]*)""", re.IGNORECASE | re.MULTILINE
)
_SHIELDED = "hex:"


@dataclass(frozen=True)
class Line:
    place: str
    text: str


def with_literal_basis(text: str, change: Callable[[str], str]) -> str:
    """Return a deck in which a basis that is a file, or stands in quotes, is rewritten. Line 1 is a title."""
    title, end, rest = ("", "", text) if text.lstrip(" ").lower().startswith("$ctr") else text.partition("\n")
    return title + end + _LITERAL_BASIS.sub(lambda match: match[1] + change(match[2].strip("\"'")), rest)


def sections(text: str, name: str) -> dict[str, list[Line]]:
    """Return the lines of each section, in lower case and without comments. Line 1 is a title."""
    found: dict[str, list[Line]] = {}
    current: list[Line] = []
    text = with_literal_basis(text, lambda basis: _SHIELDED + basis.encode().hex())
    for number, raw in enumerate(text.split("\n"), 1):
        line = Line(f"{name}, line {number}", re.split("[#;]", plain(raw).lower())[0].strip())
        if number == 1 and not line.text.startswith("$ctr"):
            continue
        for part in re.split(r"([$%][a-z]+)", line.text):
            part = part.strip()
            if part[1:] == "end" and part[0] in "$%":
                current = []
            elif part.startswith("$"):
                key = _SECTIONS.get(part[1:4])
                if key is None and part[1:] not in _OUTPUT_SECTIONS:
                    raise InputError(f"{line.place}: the section {quote(part.upper())} is not supported.")
                if key is None:
                    warn(
                        "unused-input", f"{line.place}: The section {part.upper()} asks for output that is not written."
                    )
                if key in found:
                    raise InputError(f"{line.place}: the section {part.upper()} stands twice.")
                current = found.setdefault(key, []) if key else []
            elif part:
                current.append(Line(line.place, part))
    return found


def indices(numbers: list[int], count: int, kind: str) -> list[int]:
    for number in numbers:
        if not 1 <= number <= count:
            raise InputError(f"there is no {kind} {number}: they count from 1 to {count}.")
    return [number - 1 for number in numbers]


def stream(lines: list[Line]) -> list[int]:
    numbers: list[int] = []
    for line in lines:
        with located(line.place):
            numbers += integers(line.text)
            if len(numbers) > MAX_NUMBERS:
                raise InputError(f"the section passes the limit of {MAX_NUMBERS} numbers.")
    return numbers


def keywords(lines: list[Line]) -> dict[str, Line]:
    """Return the value of each ``$CTRL`` keyword that matters. One that we cannot honour is refused."""
    found: dict[str, Line] = {}
    for line in lines:
        text = re.sub(r" ?([=,]) ?", r"\1", " ".join(line.text.split()))
        for word in re.split(r" |,(?=[a-z][a-z-]*=)", text):
            key, _, value = word.strip(",").partition("=")
            if key.startswith("wstate("):
                key, value = "wstate", f"{key[7:].rstrip(')')}:{value}"
            if key == "method":
                key, value = value, ""
            if key == "basis" and re.fullmatch(f"{_SHIELDED}([0-9a-f]{{2}})*", value):
                value = bytes.fromhex(value.removeprefix(_SHIELDED)).decode(errors="replace")
            if key in _FLAGS and value:
                raise InputError(f"{line.place}: {quote(key)} takes no value. Write it alone, or leave it out.")
            if key in _UNUSED:
                warn("unused-input", f"{line.place}: The keyword {quote(key)} is not used. {_UNUSED[key]}")
            if key in _LACKING:
                raise InputError(
                    f"{line.place}: the keyword {quote(key)} would change the result, and is not supported."
                )
            if key and key not in {*_USED, *_HARMLESS, *_UNUSED}:
                raise InputError(
                    f"{line.place}: {quote(key)} is not a keyword that we know. {suggest(key, sorted(_USED))}"
                )
            if key == "wstate" and key in found:
                value = f"{found[key].text} {value}"
            elif key in _USED and key in found and found[key].text != value:
                raise InputError(f"{line.place}: {quote(key)} is given twice, with different values.")
            found[key] = Line(line.place, value)
    return found
