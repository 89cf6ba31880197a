"""Rewrites basis files, as their programs accept them, into the stricter forms that the Basis Set Exchange reads."""

import re
from itertools import groupby

from mesomer.core.errors import InputError, listed, quote

_NWCHEM_BLOCK = re.compile(r"^[ \t]*(basis|ecp)\b(.*)\n((?:.*\n)*?)[ \t]*end\b", re.IGNORECASE | re.MULTILINE)
_NWCHEM_OPTION = re.compile(r"\b(spherical|cartesian|(no)?print|(no)?segment|rel|bse)\b|#.*", re.IGNORECASE)
_NWCHEM_SHELL = re.compile(r"^[ \t]*([A-Za-z]{1,2})[ \t]+[A-Za-z]+[ \t]*$", re.MULTILINE)
_FOR_FITTING = re.compile(r"^(cd|xc|ri|aux|df)|fit", re.IGNORECASE)
_GAMESS_SHELL = re.compile(
    r"^[ \t]*([A-Z]|SP)[ \t]+([0-9]+)[ \t]*\n((?:[ \t]*[0-9]+(?:[ \t]+\S+){2,3}[ \t]*\n)+)", re.MULTILINE
)
# Where an element's shells start, for Gaussian, Turbomole, GAMESS and CFOUR. A core potential starts otherwise.
_ELEMENT_HEADINGS = (
    r"^ *-?([a-z]{1,2})(?: +0)? *\n\s*[a-z]{1,2} +[0-9]+ +[0-9.]+",
    r"^ *([a-z]{1,2}) +\S.*\n(?: *#.*\n)* *\*\s*\n *[0-9]+ +[a-z] *$",
    r"^ *([a-z]{3,}) *\n\s*[a-z]{1,2} +[0-9]+ *$",
    r"^ *([a-z]{1,2}):\S.*\n.*\n\s*[0-9]+ *$",
)


def refuse_repeated_elements(text: str) -> None:
    """Two files that are joined may both hold an element."""
    for heading in _ELEMENT_HEADINGS:
        _refuse_repeats(re.findall(heading, text.expandtabs(), re.IGNORECASE | re.MULTILINE))


def _refuse_repeats(elements: list[str]) -> None:
    names = [element.capitalize() for element in elements]
    if twice := sorted({name for name in names if names.count(name) > 1}):
        raise InputError(f"has two bases for {listed(twice)}. Keep one.")


def _contracted_sets(text: str) -> list[str]:
    """Return the element of each run of NWChem's shells that has a contracted s shell, as added functions do not."""
    elements = []
    for part in re.split(r"(?im)^[ \t]*#[ \t]*basis set\b.*", text):
        shells = re.findall(r"(?m)^[ \t]*([A-Za-z]{1,2})[ \t]+([A-Za-z]+)[ \t]*\n((?:[ \t]*[0-9.].*\n?)+)", part)
        for symbol, run in groupby(shells, key=lambda shell: shell[0].capitalize()):
            if any(letter.upper() == "S" and len(rows.splitlines()) > 1 for _, letter, rows in run):
                elements.append(symbol)
    return elements


def strict_nwchem(text: str) -> str:
    """Keep the blocks of the orbital basis, as one, and the core potentials. PySCF's own files have no block."""
    blocks = _nwchem_blocks(text)
    if not blocks:
        _refuse_repeats(_contracted_sets(text))
        return f"BASIS\n{text}\nEND"
    orbital = [body for kind, name, body in blocks if kind == "basis" and name not in unused_nwchem_blocks(text)]
    elements = [symbol for body in orbital for symbol in {found.capitalize() for found in _NWCHEM_SHELL.findall(body)}]
    _refuse_repeats(elements)
    if not orbital:
        raise InputError(f"has only {quote(blocks[0][1] or blocks[0][0])}, which is no basis for the orbitals.")
    potentials = "".join(body for kind, _, body in blocks if kind == "ecp")
    return f"BASIS\n{''.join(orbital)}END\n" + (f"ECP\n{potentials}END\n" if potentials else "")


def unused_nwchem_blocks(text: str) -> list[str]:
    """Return the names of the blocks that are for fitting, or that stand beside the "ao basis"."""
    names = [name for kind, name, _ in _nwchem_blocks(text) if kind == "basis"]
    return [name for name in names if name != "ao basis" and ("ao basis" in names or _FOR_FITTING.search(name))]


def _nwchem_blocks(text: str) -> list[tuple[str, str, str]]:
    return [
        (kind.lower(), " ".join(_NWCHEM_OPTION.sub("", heading).replace('"', "").lower().split()) or "ao basis", body)
        for kind, heading, body in _NWCHEM_BLOCK.findall(text)
    ]


def strict_gaussian(text: str) -> str:
    """Put one line of stars after each element's shells, wherever the file has them."""
    lines = [line for raw in text.split("\n") if (line := raw.partition("!")[0].strip()).strip("*")]
    starts = [
        index for index, line in enumerate(lines) if re.fullmatch(r"-?[A-Za-z]{1,2}( +0)?", " ".join(line.split()))
    ]
    sections = [lines[start:end] for start, end in zip([0, *starts], [*starts, len(lines)], strict=True) if end > start]
    # The fourth line of a core potential is a bare count.
    closed = (section if "".join(section[3:4]).isdecimal() else [*section, "****"] for section in sections)
    return "\n".join(line for section in closed for line in section)


def strict_gamess(text: str) -> str:
    """Split each L shell into its s and its p shell. The Exchange's reader would take L for l = 8."""

    def split(shell: re.Match[str]) -> str:
        rows = [line.split() for line in shell[3].splitlines()]
        if shell[1] not in ("L", "SP") or any(len(row) != 4 for row in rows):
            return shell[0]
        return "".join(
            f"{letter} {shell[2]}\n" + "".join(f"{row[0]} {row[1]} {row[column]}\n" for row in rows)
            for letter, column in (("S", 2), ("P", 3))
        )

    # That reader also stops without a word at a shell in lower case, or at one with a comment.
    lines = [line for raw in text.split("\n") if (line := raw.partition("!")[0].strip())]
    return _GAMESS_SHELL.sub(split, "".join(f"{line.lower() if '-----' in line else line.upper()}\n" for line in lines))
