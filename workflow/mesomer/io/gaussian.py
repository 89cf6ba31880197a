"""The molecule of a Gaussian input: a route, a title, the charge and multiplicity with the atoms, and any variables."""

import re
from itertools import groupby

from mesomer.core.errors import InputError, located, quote
from mesomer.core.molecule import Molecule
from mesomer.core.notices import warn
from mesomer.core.units import ANGSTROM
from mesomer.io.atoms import ChargeAndSpin, build_molecule
from mesomer.io.plausibility import check_unit_comment
from mesomer.io.text import integer, is_integer, is_real, plain, real
from mesomer.io.zmatrix import Row, is_dummy, read_rows

Section = list[tuple[int, str]]
_FROM_CHECKPOINT = re.compile(r"\bgeom\w*\s*=?\s*(\([^)]*)?(all)?(check|chk)", re.IGNORECASE)
# A name and a value, then perhaps the steps of a scan, a force constant or a flag.
_DEFINITION = re.compile(
    r"([A-Za-z]\w*) (\S+)(?: (?:[Ss] )?[0-9]+ \S*\.\S*| [Ss] [0-9]+ \S+| [A-Za-z]+| [Hh] \S+| \S*\.\S*)?"
)
_UNITS = re.compile(r"\bunits?\s*=?\s*(\([^)]*|\w+)", re.IGNORECASE)


def parse_gaussian(text: str, name: str, given: ChargeAndSpin) -> Molecule:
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
        charge_and_spin = given.over(ChargeAndSpin(integer(words[0]), integer(words[1])))
    count = next(
        (k for k, (_, line) in enumerate(lines) if re.match(r"(variables|constants)\b", line, re.IGNORECASE)),
        len(lines),
    )
    has_fragment_column = bool(re.search(r"\bcounter", route, re.IGNORECASE)) and "(" not in lines[0][1]
    rows = [_row(*line, has_fragment_column) for line in lines[:count]]
    if any(words[0].lower() == "tv" for _, words in rows):
        raise InputError(f"{name}: it has a periodic cell. Write the atoms that you mean in an xyz file.")
    atoms = read_rows(rows, name, _variables([lines[count:], *job[3:5]], rows, name))
    with located(name):
        in_bohr = re.search(r"\b(au|bohrs?)\b", units)
        molecule = build_molecule(atoms, 1.0 if in_bohr else ANGSTROM, *charge_and_spin)
        if not in_bohr:
            check_unit_comment(molecule, " ".join(re.findall("!.*", text)))
    if any(words[0].lower().startswith("bq") for _, words in rows):
        warn("atoms-left-out", f"{name}: Its ghost centres Bq carry no basis functions, and are left out.")
    warn("unused-input", f"{name}: Only its geometry, charge and multiplicity are read, and not {quote(route)}.")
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


def _variables(sections: list[Section], rows: list[Row], name: str) -> dict[str, float]:
    """Read the definitions that the atoms use. The lines of ModRedundant or of a basis may follow in their place."""
    variables: dict[str, float] = {}
    used = {word.lower().lstrip("+-") for _, words in rows for word in words[1:] if not is_real(word)}
    for section in sections:
        definitions = [(number, _DEFINITION.fullmatch(" ".join(_words(line)))) for number, line in section]
        for number, found in definitions if used - variables.keys() else ():
            if not found or found[1].lower() not in used or not is_real(found[2]):
                continue
            if variables.setdefault(found[1].lower(), real(found[2])) != real(found[2]):
                raise InputError(f"{name}, line {number}: the variable {quote(found[1])} has two values. Keep one.")
    return variables


def _row(number: int, line: str, has_fragment_column: bool) -> Row:
    """Drop an atom's options, as in C(Fragment=1), its fragment, its code for being frozen, and a dihedral's 0."""
    label, *words = _words(re.sub(r"(?<=\w)\((?![^)]*znuc)[^)]*\)", " ", line, flags=re.IGNORECASE))
    if has_fragment_column and words and is_integer(words[-1]) and not is_dummy(label):
        words = words[:-1]
    if len(words) == 4 and is_integer(words[0]) and int(words[0]) in (0, -1):
        words = words[1:]
    return number, [label, *(words[:6] if words[6:] == ["0"] else words)]
