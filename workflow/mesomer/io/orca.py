"""The molecule of an ORCA input, which stands between two stars or in an xyz file that it names."""

import re
from pathlib import Path

from mesomer.core.decoding import read_text
from mesomer.core.errors import InputError, located, quote
from mesomer.core.molecule import Molecule
from mesomer.core.notices import warn
from mesomer.core.units import ANGSTROM
from mesomer.io.atoms import ChargeAndSpin, build_molecule
from mesomer.io.plausibility import check_unit_comment
from mesomer.io.text import integer, plain
from mesomer.io.xyz import parse_xyz
from mesomer.io.zmatrix import Row, read_rows


def parse_orca(text: str, name: str, folder: Path, given: ChargeAndSpin) -> Molecule:
    """Of several jobs, read the last geometry."""
    lines = [plain(re.sub(r"#[^#]*#?", " ", line)) for line in text.split("\n")]
    starts = [index for index, line in enumerate(lines) if re.match(r"\*\s*[A-Za-z]{3}", line)]
    if not starts or any(line.lower().startswith("%coords") for line in lines):
        raise InputError(f'{name}: a %coords block is not read. Put the atoms between "* xyz 0 1" and "*".')
    start = starts[-1]
    first = max((index for index in range(start) if lines[index].lower().startswith("$new_job")), default=0)
    keywords = " ".join(line for line in lines[first:] if line.startswith("!"))
    with located(f"{name}, line {start + 1}"):
        kind, *words = lines[start].strip("* ").split(maxsplit=3)
        kind = kind.lower()
        if kind not in ("xyz", "int", "internal", "gzmt", "xyzfile") or len(words) != 2 + (kind == "xyzfile"):
            raise InputError(
                f'expected "* xyz 0 1", or the same with int, gzmt or xyzfile, found {quote(lines[start])}.'
            )
        charge, multiplicity = given.over(ChargeAndSpin(integer(words[0]), integer(words[1])))
    in_bohr = re.search(r"\bbohrs\b", keywords, re.IGNORECASE)
    if kind == "xyzfile":
        with located(name):
            file = words[2].strip('"')
            molecule = parse_xyz(read_text(folder / file), file, charge, multiplicity, "bohr" if in_bohr else None)
    else:
        end = next((index for index in range(start + 1, len(lines)) if lines[index].endswith("*")), None)
        if end is None:
            raise InputError(f'{name}: the atoms do not end with a "*".')
        rows = [(index + 1, _words(lines[index])) for index in range(start + 1, end + 1) if _words(lines[index])]
        if any("{" in word for _, words in rows for word in words):
            raise InputError(
                f"{name}: its atoms depend on the variables of %paras. Give the output of that job instead."
            )
        if kind.startswith("int"):
            rows = [_as_zmatrix(row, count) for count, row in enumerate(rows)]
        atoms = read_rows(rows, name, {})
        with located(name):
            molecule = build_molecule(atoms, 1.0 if in_bohr else ANGSTROM, charge, multiplicity)
    if not in_bohr:
        with located(name):
            check_unit_comment(molecule, " ".join(re.findall("#.*", text)))
    warn(
        "unused-input",
        f"{name}: Only its geometry, charge and multiplicity are read, and not {quote(keywords or 'its settings')}.",
    )
    return molecule


def _words(line: str) -> list[str]:
    """Drop an atom's fragment, its mass and a basis of its own, and the marks of frozen coordinates."""
    line = re.sub(r"\([0-9]+\)|\$|\*$|\bnew\w*gto\b.*|\bm\s*=?\s*[0-9.]+", " ", line, flags=re.IGNORECASE)
    return re.sub(r"^(\w+)\s+:", r"\1:", line).split()


def _as_zmatrix(row: Row, earlier: int) -> Row:
    """ORCA lists the three atoms first and then the three values, with zeros for those that are not needed."""
    number, (label, *words) = row
    if len(words) != 6:
        return number, [label, " ".join(words)]
    return number, [label, *(word for index in range(min(earlier, 3)) for word in words[index::3])]
