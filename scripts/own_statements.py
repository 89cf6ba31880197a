"""What a molecule file says of itself, for check_files.py, read in another way than mesomer reads it.

Where a file says a thing twice, this takes the place that mesomer does not: Gaussian's archive entry and its count of
electrons, and ORCA's table in bohr. PDB files go through RDKit, and Z-matrices through PySCF.
"""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np
from pyscf import gto
from pyscf.data.elements import ELEMENTS
from rdkit import Chem

BOHR = 0.529177210903
SUFFIXES = {".xyz", ".extxyz", ".log", ".out", ".g09", ".gjf", ".com", ".inp", ".in", ".mol", ".sdf", ".pdb", ".mol2"}
NUMBER = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"


class NotOrdinaryError(Exception):
    """The file does not hold one whole molecule in a format that mesomer reads."""


class Statement(NamedTuple):
    """``positions`` are in angstrom, or None for a drawing."""

    numbers: list[int]
    positions: np.ndarray | None
    charge: int = 0
    multiplicity: int | None = None


def require(condition: object, otherwise: str) -> None:
    if not condition:
        raise NotOrdinaryError(otherwise)


def statement_of(path: Path) -> Statement:
    text, suffix = path.read_text(encoding="utf-8-sig", errors="replace"), path.suffix.lower()
    by_suffix = {".xyz": xyz, ".extxyz": xyz, ".mol": mol, ".sdf": mol, ".pdb": pdb, ".mol2": mol2, "": coord}
    if "* O   R   C   A *" in text:
        found = orca_output(text, path.parent)
    elif "Gaussian, Inc" in text or "Entering Gaussian" in text:
        found = gaussian_output(text)
    elif suffix in (".log", ".out", ".g09"):
        raise NotOrdinaryError("another program's output")
    elif re.search(r"^\s*(\* *(xyz|int|gzmt)|%coords)", text, re.I | re.M):
        found = orca_input(text, path.parent)
    else:
        found = by_suffix.get(suffix, gaussian_input)(text)
    require(found.numbers, "no atoms")
    unpaired = (found.multiplicity or 0) - 1
    require(unpaired < 0 or (sum(found.numbers) - found.charge - unpaired) % 2 == 0, "an impossible multiplicity")
    return found


def atoms(rows: list[list[str]], unit: float = 1.0) -> tuple[list[int], np.ndarray]:
    """Read rows of a label, x, y and z, without the dummy atoms."""
    rows = [row for row in rows if not re.fullmatch(r"X+[0-9]*|DA|-1?|Bq|0", row[0], re.I)]
    labels = [re.match(r"[0-9]+$|[A-Za-z]{1,2}|", row[0])[0].capitalize() for row in rows]
    require(all(label.isdigit() or label in ELEMENTS for label in labels), "a label that is no element")
    require(all(len(row) > 3 and all(re.fullmatch(NUMBER, word) for word in row[1:4]) for row in rows), "a broken line")
    numbers = [int(label) if label.isdigit() else ELEMENTS.index(label) for label in labels]
    return numbers, unit * np.array([row[1:4] for row in rows], dtype=float)


def zmatrix(rows: list[list[str]], variables: dict[str, float]) -> tuple[list[int], np.ndarray]:
    labels, lines = [row[0] for row in rows], []
    for row in rows:
        words = ["H"]
        for anchor, value in zip(row[1:7:2], row[2:7:2], strict=False):
            size = variables.get(value.lstrip("-"))
            number = float(value) if size is None else -size if value[0] == "-" else size
            words += [anchor if anchor.isdigit() else str(labels.index(anchor) + 1), repr(number)]
        lines.append(" ".join(words))
    placed = gto.mole.from_zmatrix("\n".join(lines))
    return atoms([[label, *(f"{x:.9f}" for x in point)] for label, (_, point) in zip(labels, placed, strict=True)])


def xyz(text: str) -> Statement:
    lines = text.rstrip().split("\n")
    require(lines[0].strip().isdigit(), "no atom count")
    rows = [line.split() for line in lines[2:] if line.strip()]
    require(len(rows) == int(lines[0]), "several frames, or a wrong count")
    require("lattice=" not in lines[1].lower(), "a cell")
    charge, spin = (re.search(rf"\b{key} *[=:] *(-?[0-9]+)", lines[1], re.I) for key in ("charge", r"mult\w*"))
    return Statement(*atoms(rows), int(charge[1]) if charge else 0, int(spin[1]) if spin else None)


def coord(text: str) -> Statement:
    rows = [line.split() for line in text.split("$coord")[1].split("$")[0].split("\n")[1:] if line.strip()]
    return Statement(*atoms([[row[3], *row[:3]] for row in rows], BOHR))


def mol(text: str) -> Statement:
    require(len(re.findall(r"^M  END", text, re.M)) == 1, "several molecules, or none")
    lines = text.split("\n")
    if "V3000" in text:
        block = text.split("BEGIN ATOM")[1].split("M  V30 END ATOM")[0].strip().split("\n")
        rows, charge = [line.split()[3:7] for line in block], sum(map(int, re.findall(r"CHG=(-?[0-9]+)", text)))
    else:
        require(len(lines) > 3 and lines[3][:3].strip().isdigit(), "a broken header")
        block = lines[4 : 4 + int(lines[3][:3])]
        rows = [[line[31:34].strip(), *(line[k : k + 10].strip() for k in (0, 10, 20))] for line in block]
        listed = [int(word) for line in lines if line.startswith("M  CHG") for word in line.split()[4::2]]
        charge = sum(listed or [4 - int(line[36:39]) for line in block if line[36:39].strip() not in ("", "0")])
    numbers, positions = atoms([["H" if row[0] in "DT" and row[0] else row[0], *row[1:]] for row in rows])
    require(numbers, "no atoms")
    is_drawing = not positions[:, 2].any() and "3D" not in lines[1]
    require(not is_drawing or "." not in Chem.MolToSmiles(Chem.MolFromMolBlock(text, False)), "a drawing of several")
    stated = [re.search(rf"<{key}>.*\n(-?[0-9]+)", text) for key in ("Real charge", "Mult")]
    charge, multiplicity = (int(hit[1]) if hit else known for hit, known in zip(stated, (charge, None), strict=True))
    return Statement(numbers, None if is_drawing else positions, charge, multiplicity)


def from_rdkit(table: Chem.Mol | None, charge: int) -> Statement:
    require(table, "RDKit cannot read it either")
    numbers = [atom.GetAtomicNum() for atom in table.GetAtoms()]
    require(numbers.count(1) > numbers.count(6) / 3, "no hydrogens")
    return Statement(numbers, table.GetConformer().GetPositions(), charge)


def pdb(text: str) -> Statement:
    table, records = (
        Chem.MolFromPDBBlock(text, sanitize=False, removeHs=False),
        re.findall("^(?:ATOM|HETATM).*", text, re.M),
    )
    require(not table or table.GetNumAtoms() == len(records), "several models")
    return from_rdkit(table, sum(int(line[78:80][::-1]) for line in records if line[79:80] in ("+", "-")))


def mol2(text: str) -> Statement:
    require(text.count("@<TRIPOS>MOLECULE") == 1, "several molecules, or none")
    rows = [line.split() for line in text.split("@<TRIPOS>ATOM")[1].split("@")[0].strip().split("\n")]
    formal = [int(charge) for charge in re.findall(r"^charge (-?[0-9])", text, re.M)]
    charge = sum(formal or [float(row[8]) for row in rows if len(row) > 8])
    return from_rdkit(Chem.MolFromMol2Block(text, sanitize=False, removeHs=False), round(charge))


def gaussian_input(text: str) -> Statement:
    jobs = [job for job in re.split("--link1--", text, flags=re.I) if not re.search(r"geom\W+(all)?che?c?k", job, re.I)]
    require(jobs, "a geometry in a checkpoint")
    parts = re.split(r"\n\s*\n", re.sub(r"(?m)^(!|%).*\n", "", jobs[-1]).strip())
    require(
        len(parts) > 2 and parts[0].startswith("#") and re.match(r" *-?[0-9]+[ ,]+[0-9]", parts[2]), "another program's"
    )
    require(not re.search("oniom|qst[23]", parts[0], re.I) and "\nTV" not in parts[2].upper(), "layers, ends or a cell")
    state, *rows = (
        re.sub(r"\(.*?\)|,", " ", line).split() for line in re.split("(?i)variables", parts[2])[0].strip().split("\n")
    )
    require(rows, "no atoms")
    if len(rows[0]) > 1:
        found = atoms([[row[0], *row[-3:]] for row in rows])
    else:
        pairs = re.findall(rf"^ *(\w+)[ =]+({NUMBER})", "\n".join(parts[2:]), re.M)
        found = zmatrix(rows, {key: float(value) for key, value in pairs})
    return Statement(*found, int(state[0]), int(state[1]))


def orca_input(text: str, folder: Path) -> Statement:
    if "%coords" in text.lower() or "%paras" in text.lower():
        # These are molecules like any other, so they count as refused.
        return Statement([1], np.zeros((1, 3)))
    found = re.findall(r"^\s*\* *(\w+) +(-?[0-9]+) +([0-9]+)([^*]*)(\*?)", re.sub("#.*", "", text), re.M)
    require(found, "no atoms")
    (kind, charge, multiplicity, body, end), unit = found[-1], BOHR if "bohrs" in text.lower() else 1
    rows = [re.sub(r"\([0-9]+\)", " ", line).split() for line in body.strip().split("\n")]
    if kind.lower() == "xyzfile":
        require((folder / rows[0][0]).is_file(), "its xyz file is missing")
        placed = xyz((folder / rows[0][0]).read_text())[:2]
    elif kind.lower() == "xyz":
        require(end, "it is cut off")
        placed = atoms(rows, unit)
    else:
        if kind.lower().startswith("int"):
            rows = [
                [row[0], *(row[k + j] for k in range(1, min(n, 3) + 1) for j in (0, 3))] for n, row in enumerate(rows)
            ]
        numbers, positions = zmatrix(rows, {})
        placed = numbers, unit * positions
    return Statement(*placed, int(charge), int(multiplicity))


def gaussian_output(text: str) -> Statement:
    require(not re.search("ONIOM:|level calculation on|Lengths of translation", text), "layers or a cell")
    before, _, table = text.rpartition("Coordinates (Angstroms)")
    require(before and table.count("-" * 60 + "\n") > 1, "no geometry")
    stated = re.findall(r"Charge = *(-?[0-9]+) Multiplicity = *([0-9]+) *(?:in super|\n)", before)
    require(stated, "no charge")
    charge, multiplicity = map(int, stated[-1])
    rows = [[row[1], *row[-3:]] for row in map(str.split, re.split("-{60,}", table)[1].strip().split("\n"))]
    archive = re.search(r"^ 1[\\|]1[\\|].*?@", table, re.M | re.S)
    entry = re.sub(r"\n ?", "", archive[0]).replace("|", "\\").split("\\\\") if archive else []
    # A trajectory archives its start.
    if len(entry) > 3 and "\\BOMD\\" not in entry[0]:
        state, *archived = (re.sub(r"\(.*?\)", "", line).split(",") for line in entry[3].split("\\"))
        require([charge, multiplicity] == [*map(int, state[:2])], "edited by hand, since its archive has another state")
        if all(len(row) in (4, 5) and re.fullmatch(NUMBER, word) for row in archived for word in row[-3:]):
            rows = [[row[0], *row[-3:]] for row in archived]
    if (spins := re.search(r"([0-9]+) alpha electrons +([0-9]+) beta", table)) and "fragment" not in text:
        require(multiplicity == int(spins[1]) - int(spins[2]) + 1, "edited by hand, since its two spins disagree")
    return Statement(*atoms(rows), charge, multiplicity)


def orca_output(text: str, folder: Path) -> Statement:
    require("Size of QMMM System" not in text, "layers")
    echo = "\n".join(re.findall(r"^\| *[0-9]+>(.*)", text, re.M))
    before, _, table = text.rpartition("\nCARTESIAN COORDINATES (A.U.)")
    if not before:
        return orca_input(echo, folder)
    rows = [line.split() for line in re.split(r"\n *\n|\n\*", table)[0].split("\n")[3:]]
    require(not any(">" in row[1] for row in rows), "embedding potentials")
    require(not any(row[2] == "0.0000" and row[1] in ELEMENTS[1:] for row in rows), "ghosts")
    first = before.rpartition("CARTESIAN COORDINATES (ANGSTROEM)")[2].split()[2]
    require(abs(float(first) - BOHR * float(rows[0][-3])) < 1e-3, "edited by hand, since its two tables disagree")
    stated = re.findall(r"\* *(?:xyz|int|gzmt)\w* +(-?[0-9]+) +([0-9]+)", re.sub("#.*", "", echo), re.I)
    stated = stated or re.findall(r"Total Charge .* (-?[0-9]+)\n.* ([0-9]+)\n", text)
    require(stated, "no charge")
    return Statement(*atoms([[row[1], *row[-3:]] for row in rows], BOHR), *map(int, stated[-1]))
