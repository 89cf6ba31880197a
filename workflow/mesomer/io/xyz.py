"""xyz files: an atom count, a comment, then a symbol and three coordinates on each line.

The two header lines are optional. The comment may give the unit, the charge and the spin, or be that of extended xyz.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from mesomer.core.decoding import read_text
from mesomer.core.errors import InputError, located, quote
from mesomer.core.molecule import ATOMIC_NUMBERS, Molecule
from mesomer.core.notices import Notice, announce
from mesomer.core.units import ANGSTROM
from mesomer.io.atoms import MAX_ATOMS, Atom, build_molecule, columns, read_atom
from mesomer.io.plausibility import check_geometry, is_shrunken
from mesomer.io.text import is_integer, is_real, plain
from mesomer.io.xyz_extended import Extension, check_isolated, read_extension
from mesomer.io.xyz_state import state_warnings, stated_charge, stated_multiplicity
from mesomer.io.xyz_unit import likely_unit, stated_unit

Lines = list[tuple[int, str]]


def read_xyz(path: Path | str, charge: int | None = None, multiplicity: int | None = None) -> Molecule:
    """Read a molecule from an xyz file.

    Args:
        path: the file
        charge: the total charge, which outranks what the comment line says
        multiplicity: 2S + 1, which outranks what the comment line says
    """
    return parse_xyz(read_text(Path(path)), str(path), charge, multiplicity)


def parse_xyz(
    text: str, name: str, charge: int | None = None, multiplicity: int | None = None, unit: str | None = None
) -> Molecule:
    count, comment, body = _split(text)
    if max(count or 0, len(body)) > MAX_ATOMS:
        raise InputError(f"{name}: has more than the limit of {MAX_ATOMS} atoms, or several frames.")
    with located(name):
        extension = read_extension(comment)
    atoms, rows = _read_atoms(body, name, extension), [columns(line) for _, line in body]
    with located(name):
        if count is not None and count != len(atoms):
            raise InputError(f"the first line announces {count} atoms, but {len(atoms)} follow.")
        comment = "\n".join([extension.rest, *extension.totals(rows)])
        unit = unit or stated_unit(comment) or likely_unit(comment, build_molecule(atoms, ANGSTROM, 0, None))
        scale = 1.0 if unit == "bohr" else ANGSTROM
        molecule = build_molecule(
            atoms, scale, (stated_charge(comment) or 0) if charge is None else charge, multiplicity
        )
        if multiplicity is None:
            molecule = replace(molecule, multiplicity=stated_multiplicity(comment, molecule.electrons))
        if len(extension.cell):
            check_isolated(molecule, extension.cell * scale)
        read = (molecule.charge if charge is None else None, molecule.unpaired + 1 if multiplicity is None else None)
        announce(notice.at(name) for notice in (*state_warnings(comment, *read), *_unused(extension, rows, read[0])))
    # Bohr is never the default, so a file that says so does not thereby vouch for bonds that are too short.
    check_geometry(molecule, name, vouched_for=unit == "angstrom" or (unit == "bohr" and not is_shrunken(molecule)))
    return molecule


def may_be_xyz(text: str) -> bool:
    """Say if a text starts as xyz does, with an atom count or with atoms."""
    lines = [line for line in map(plain, text.split("\n", 20)[:20]) if line]
    return not lines or is_integer(lines[0]) or any(map(_is_atom, lines[:2]))


def split_frames(text: str, name: str) -> list[str]:
    """Return each geometry of a file that holds several, each with its count and its comment."""
    lines, frames, start = text.rstrip().split("\n"), [], 0
    while start < len(lines):
        # ORCA puts a ">" between the frames of a path.
        if (count := plain(lines[start])) in ("", ">"):
            start += 1
            continue
        if not (is_integer(count) and int(count) > 0):
            raise InputError(f"{name}, line {start + 1}: expected the atom count of a frame, found {quote(count)}.")
        frames.append("\n".join(lines[start : start + int(count) + 2]))
        start += int(count) + 2
    return frames


def format_xyz(molecule: Molecule, comment: str) -> str:
    atoms = [*zip(molecule.symbols, molecule.coordinates, strict=True), *((f"{s}-Bq", r) for s, r in molecule.ghosts)]
    rows = [
        f"{label:<2} " + " ".join(f"{round(value / ANGSTROM, 8) + 0.0:14.8f}" for value in position)
        for label, position in atoms
    ]
    if molecule.charge or molecule.unpaired:
        comment = f"charge={molecule.charge} multiplicity={molecule.unpaired + 1} {comment}"
    return "\n".join([str(len(rows)), comment, *rows]) + "\n"


def _unused(extension: Extension, rows: list[list[str]], charge: int | None) -> Iterator[Notice]:
    if len(extension.cell):
        yield Notice("unused-cell", "Its Lattice is not used: the atoms are taken as one isolated system.")
    elif cell := re.search(r"\b(cell|box|lattice)\S*\s*[=:(\s]\W*[0-9]", extension.rest, re.IGNORECASE):
        yield Notice(
            "unused-cell",
            f"Its {quote(cell[1])} is not used: the atoms are taken as one isolated system, just as they stand.",
        )
    if charge == 0:
        hints = [column for column in ("charge", "charges") if abs(extension.total(column, rows)) > 0.5]
        hints += [row[0] for row in rows if re.fullmatch("[A-Za-z]+[0-9]?-", row[0])]
        if hints:
            yield Notice(
                "assumed-charge",
                f'{quote(hints[0])} hints at an ion, but the charge was taken as 0. Write "charge=" to set it.',
            )


def _read_atoms(body: Lines, name: str, extension: Extension) -> list[Atom]:
    atoms: list[Atom] = []
    rows = [columns(line) for _, line in body]
    has_charges = not extension.columns and _has_nuclear_charges(rows)
    for (number, line), words in zip(body, rows, strict=True):
        with located(f"{name}, line {number}"):
            if atoms and is_integer(line.rstrip(",; ")):
                raise InputError(
                    'a second frame starts here. Keep one, or run them all in a study with "scan: frames".'
                )
            if extension.columns:
                words = extension.label_and_position(words)
            elif has_charges:
                words = _without_nuclear_charge(words)
            atoms.append(read_atom(words))
    return atoms


def _has_nuclear_charges(rows: list[list[str]]) -> bool:
    """Say if the second column is the nuclear charge, as GAMESS writes it, and not x before a further column."""
    return bool(rows) and all(
        len(row) > 4 and re.fullmatch(r"[1-9][0-9]{0,2}(\.0*)?", row[1]) and is_real(row[4])
        for row in rows
        if len(row) > 1
    )


def _without_nuclear_charge(words: list[str]) -> list[str]:
    atom = read_atom(words)
    matches = atom.position[0] == ATOMIC_NUMBERS[atom.symbol]
    looks_like_x = len({len(word.partition(".")[2]) for word in words[1:4]}) == 1
    if matches == looks_like_x:
        raise InputError(f"{quote(words[1])} could be the nuclear charge or x. Keep only the coordinates.")
    return [words[0], *words[2:]] if matches else words


def _is_atom(line: str) -> bool:
    words = columns(line)
    return len(words) >= 4 and all(is_real(word.replace(",", ".")) for word in words[1:4])


def _split(text: str) -> tuple[int | None, str, Lines]:
    """Return the atom count, all the comments, and the atoms' lines."""
    lines = [(number, line) for number, raw in enumerate(text.split("\n"), 1) if (line := plain(raw))]
    # QM9 ends each file with its frequencies, its SMILES and its InChI.
    if len(lines) > 5 and lines[-1][1].startswith("InChI=") and lines[0][1] == str(len(lines) - 5):
        lines = lines[:-3]
    count, comment, body = _split_header(lines)
    comments = [match[1] for _, line in body if (match := re.match("[#!](.*)", line))]
    return count, "\n".join([comment, *comments]), [(number, line) for number, line in body if line[0] not in "#!"]


def _split_header(lines: Lines) -> tuple[int | None, str, Lines]:
    count, comment_line = None, 0
    if lines and re.fullmatch(r"[0-9]{1,9}(\s+atoms)?[\s,;]*", lines[0][1], re.IGNORECASE):
        count, comment_line, lines = int(re.split(r"\D", lines[0][1])[0]), lines[0][0] + 1, lines[1:]
    if not lines:
        return count, "", lines
    number, line = lines[0]
    words = columns(line)
    starts_like_atom = len(words) > 1 and words[0].capitalize() in ATOMIC_NUMBERS and is_real(words[1])
    in_comment_place = number == comment_line and len(lines) - 1 == count
    if in_comment_place or not (starts_like_atom or _is_atom(line)):
        return count, line, lines[1:]
    return count, "", lines
