"""PDB files. RDKit's reader keeps the first of several frames without a word, so the columns are read here."""

import re

import numpy as np

from mesomer.core.errors import InputError, listed, located, quote
from mesomer.core.molecule import ATOMIC_NUMBERS, Molecule, element
from mesomer.core.notices import warn
from mesomer.io.atoms import ChargeAndSpin
from mesomer.io.force_field_files import assemble
from mesomer.io.text import real

# The columns of an atom's record, from version 3.3 of the wwPDB's format.
_NAME, _ALTERNATIVE, _OCCUPANCY, _ELEMENT, _CHARGE = (
    slice(12, 16),
    slice(16, 17),
    slice(54, 60),
    slice(76, 78),
    slice(78, 80),
)
_RESIDUE_NAME, _RESIDUE_PLACE = slice(17, 20), slice(21, 27)
_POSITION = (slice(30, 38), slice(38, 46), slice(46, 54))
_CHARGES = {"": 0, "0": 0} | {
    text: int(f"{sign}{size}") for sign in "+-" for size in range(10) for text in (f"{size}{sign}", f"{sign}{size}")
}
_NO_CELL = re.compile(r"CRYST1( +[01]\.0*){3} ", re.IGNORECASE)


def parse_pdb(text: str, name: str, given: ChargeAndSpin) -> Molecule:
    records = _records(text, name)
    symbols, positions, charges = [], [], []
    for number, line in records:
        with located(f"{name}, line {number}"):
            if not all(re.fullmatch(r" *[-+]?[0-9]*\.[0-9]+ *", line[place]) for place in _POSITION):
                raise InputError(f"expected x, y and z in columns 31 to 54, found {quote(line[30:54])}.")
            positions.append([real(line[place].strip()) for place in _POSITION])
            # Files from before 1996 have a line number in the last columns.
            symbol = line[_ELEMENT].strip()
            symbols.append(element("H" if symbol.upper() == "D" else symbol) if symbol.isalpha() else None)
            if symbol.isalpha() and line[_CHARGE].strip() not in _CHARGES:
                raise InputError(f'expected a charge such as "1+" in columns 79 and 80, found {quote(line[_CHARGE])}.')
            charges.append(_CHARGES[line[_CHARGE].strip()] if symbol.isalpha() else 0)
    if any(line.upper().startswith("CRYST1") and not _NO_CELL.match(line) for line in text.split("\n")):
        warn(
            "unused-cell",
            f"{name}: Its cell is not used: the atoms are taken as one isolated system, just as they stand.",
        )
    if any(re.fullmatch(r" *0?\.(?!0*$)[0-9]+", line[_OCCUPANCY]) for _, line in records):
        warn(
            "partial-occupancy", f"{name}: Some of its atoms have an occupancy below 1. Each is taken as a whole atom."
        )
    labels, stated = [line[_NAME].strip() for _, line in records], ChargeAndSpin(sum(charges) if any(charges) else None)
    with located(name):
        return assemble(name, symbols, labels, np.array(positions), stated, given, _two_letter_elements(records))


def _two_letter_elements(records: list[tuple[int, str]]) -> set[int]:
    """Return the atoms whose names start in column 13, as the format has it for "CR" but not for a carbon " CR".

    A name of four letters starts there anyway. Some programs start every name there, which then says nothing.
    """
    names = {atom: line[_NAME] for atom, (_, line) in enumerate(records)}
    early = {atom: name for atom, name in names.items() if name[0].isalpha() and name.endswith(" ")}
    return set(early) if all(name[:2].capitalize() in ATOMIC_NUMBERS for name in early.values()) else set()


def _records(text: str, name: str) -> list[tuple[int, str]]:
    """Return the numbered lines of the atoms, with the first location of those that have several."""
    records, ended = [], False
    for number, line in enumerate(text.split("\n"), 1):
        if line.upper().startswith(("ATOM ", "HETATM")):
            if ended:
                raise InputError(f"{name}, line {number}: a second model or frame starts here. Keep one in the file.")
            records.append((number, line))
        ended = ended or bool(records and re.match(r"(END|ENDMDL|MODEL)\b", line, re.IGNORECASE))
    kept = _first_locations(records)
    if len(kept) < len(records):
        letters = sorted({line[_ALTERNATIVE] for _, line in kept} - {" ", ""})
        warn(
            "one-of-several-geometries",
            f"{name}: Some atoms have several locations. The first of each is used: {listed(map(quote, letters))}.",
        )
    return kept


def _first_locations(records: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """Each atom has its own letters. Where two kinds of residue share a place, only the first kind's atoms count."""
    lettered = sorted((line for _, line in records if line[_ALTERNATIVE].strip()), key=lambda line: line[_ALTERNATIVE])
    kinds: dict[str, str] = {}
    letters: dict[tuple[str, str], str] = {}
    dropped = set()
    for line in lettered:
        kind = kinds.setdefault(line[_RESIDUE_PLACE], line[_RESIDUE_NAME])
        letter = letters.setdefault((line[_RESIDUE_PLACE], line[_NAME]), line[_ALTERNATIVE])
        if (kind, letter) != (line[_RESIDUE_NAME], line[_ALTERNATIVE]):
            dropped.add(line)
    return [(number, line) for number, line in records if line not in dropped]
