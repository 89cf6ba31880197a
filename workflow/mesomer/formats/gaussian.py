"""The molecule of a Gaussian input: a route, a title, the charge and multiplicity with the atoms, and any variables."""

import re
from itertools import groupby

from mesomer.errors import InputError, located, quote
from mesomer.formats.atoms import build_molecule
from mesomer.formats.text import integer, is_integer, is_real, plain, real
from mesomer.formats.zmatrix import Row, read_rows
from mesomer.molecule import Molecule
from mesomer.notes import note
from mesomer.units import ANGSTROM

Section = list[tuple[int, str]]
_FROM_CHECKPOINT = re.compile(r"\bgeom\w*\s*=?\s*(\([^)]*)?(all)?(check|chk)", re.IGNORECASE)
_UNITS = re.compile(r"\bunits?\s*=?\s*(\([^)]*|\w+)", re.IGNORECASE)


def parse_gaussian(text: str, name: str, charge: int | None, multiplicity: int | None) -> Molecule:
    """Of several jobs, read the last that has a geometry of its own."""
    jobs = [job for job in _jobs(text) if job and not _FROM_CHECKPOINT.search(_route(job))]
    if not jobs:
        raise InputError(f"{name}: takes its geometry from a checkpoint file. Give the output of that job instead.")
    job, route = jobs[-1], _route(jobs[-1])
    with located(name):
        if len(job) < 3 or len(job[2]) < 2:
            raise InputError("a Gaussian input needs a route, a title and the atoms, with a blank line between them.")
        if word := re.search(r"\b(oniom|qst2|qst3|pbc)\b", route, re.IGNORECASE):
            raise InputError(
                f"with {quote(word[0])} it is not one molecule. Write the atoms that you mean in an xyz file."
            )
        units = " ".join(_UNITS.findall(route)).lower()
        if "rad" in units:
            raise InputError("its angles are in radians. Give them in degrees.")
    (number, state), *lines = job[2]
    with located(f"{name}, line {number}"):
        if len(words := _words(state)) < 2:
            raise InputError(f"expected the charge and the multiplicity, found {quote(state)}.")
        stated = integer(words[0]), integer(words[1])
    count = next(
        (k for k, (_, line) in enumerate(lines) if re.match(r"(variables|constants)\b", line, re.IGNORECASE)),
        len(lines),
    )
    settings = [_words(line) for section in (lines[count:], *job[3:5]) for _, line in section]
    variables = {w[0].lower(): real(w[1]) for w in settings if len(w) > 1 and w[0][0].isalpha() and is_real(w[1])}
    atoms = read_rows([_row(*line) for line in lines[:count]], name, variables)
    if multiplicity is None and charge in (None, stated[0]):
        multiplicity = stated[1]
    with located(name):
        unit = 1.0 if re.search(r"\b(au|bohrs?)\b", units) else ANGSTROM
        molecule = build_molecule(atoms, unit, stated[0] if charge is None else charge, multiplicity)
    note(f"{name}: Only its geometry, charge and multiplicity are read, and not {quote(route)}.")
    return molecule


def _jobs(text: str) -> list[list[Section]]:
    """Return each job's sections from its route on, without comments."""
    jobs: list[Section] = [[]]
    for number, line in enumerate(map(plain, text.split("\n")), 1):
        if line.lower() == "--link1--":
            jobs.append([])
        elif not line.startswith("!") and (jobs[-1] or line.startswith("#")):
            jobs[-1].append((number, line.partition("!")[0].strip()))
    return [[list(lines) for filled, lines in groupby(job, lambda line: bool(line[1])) if filled] for job in jobs]


def _route(job: list[Section]) -> str:
    return " ".join(line for _, line in job[0])


def _words(line: str) -> list[str]:
    return re.sub(r"[,=]", " ", line).split() or [line]


def _row(number: int, line: str) -> Row:
    """Drop an atom's options, as in C(Fragment=1), its code for being frozen, and a Z-matrix line's last 0."""
    label, *words = _words(re.sub(r"(?<=\w)\((?![^)]*znuc)[^)]*\)", " ", line, flags=re.IGNORECASE))
    if len(words) == 4 and is_integer(words[0]) and int(words[0]) in (0, -1):
        words = words[1:]
    return number, [label, *(words[:6] if words[6:] == ["0"] else words)]
