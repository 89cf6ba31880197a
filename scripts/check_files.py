"""Reads every molecule file in a folder, and compares each with what the file itself says.

    python scripts/check_files.py FOLDER [--per-folder 100] [--list]

The comparison shares no code with mesomer's readers: see own_statements.py. A file is ordinary if it holds one whole
molecule in a format that mesomer reads. The status is 1 if any file is misread, or if 1% of the ordinary ones are
refused.
"""

import argparse
import random
import sys
from collections import Counter, defaultdict
from pathlib import Path

import numpy as np
from mesomer import InputError, Molecule, read_molecule
from mesomer.core.notices import collected_notices
from mesomer.core.units import ANGSTROM
from own_statements import SUFFIXES, NotOrdinaryError, Statement, statement_of
from scipy.spatial.transform import Rotation

# In angstrom, after the two geometries are laid on each other.
SAME_PLACE = 1e-3
MOST_REFUSED = 0.01
VERDICTS = ("right", "MISREAD", "REFUSED", "not ordinary, refused", "not ordinary, read with a warning", "UNCHECKED")


def difference(molecule: Molecule, stated: Statement, codes: set[str]) -> str | None:
    count = len(stated.numbers)
    has_more_hydrogens = bool(codes & {"added-hydrogens", "flat-geometry"}) and set(molecule.symbols[count:]) == {"H"}
    if molecule.numbers[: count if has_more_hydrogens else None] != stated.numbers:
        return f"has the atoms {molecule.formula}"
    if molecule.charge != stated.charge or stated.multiplicity not in (None, molecule.unpaired + 1):
        return f"has charge {molecule.charge} and multiplicity {molecule.unpaired + 1}, not {stated[2:]}"
    if stated.positions is None:
        return None if "flat-geometry" in codes else "takes a drawing for a geometry"
    ours, theirs = (
        points - points.mean(axis=0) for points in (molecule.coordinates[:count] / ANGSTROM, stated.positions)
    )
    left, _, right = np.linalg.svd(theirs.T @ ours)
    turn = Rotation.from_matrix(left * [1, 1, np.linalg.det(left @ right)] @ right)
    gap = np.abs(turn.apply(ours) - theirs).max()
    return f"has an atom {gap:.4f} angstrom off" if gap > SAME_PLACE else None


def judge(path: Path) -> tuple[str, str]:
    """Return one of the verdicts, and its reason."""
    try:
        stated, oddity = statement_of(path), ""
    except NotOrdinaryError as reason:
        stated, oddity = None, str(reason)
    try:
        with collected_notices() as notices:
            molecule = read_molecule(path)
    except InputError as error:
        message = str(error).replace(str(path), "")
        return ("REFUSED", message) if stated else ("not ordinary, refused", f"{oddity} {message}")
    if stated is None:
        return "not ordinary, read with a warning" if notices else "UNCHECKED", f"{oddity}: {notices}"
    found = difference(molecule, stated, {notice.code for notice in notices})
    return ("MISREAD", found) if found else ("right", " ".join(notices))


def sample(folder: Path, per_folder: int) -> list[Path]:
    """Keep one large collection from outweighing all the others."""
    by_folder = defaultdict(list)
    for path in sorted(folder.rglob("*")):
        if path.is_file() and (path.suffix.lower() in SUFFIXES or path.name == "coord"):
            by_folder[path.parent].append(path)
    return [
        path for files in by_folder.values() for path in random.Random(0).sample(files, min(len(files), per_folder))
    ]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--per-folder", type=int, default=100, help="the most files to take from one folder")
    parser.add_argument("--list", action="store_true", help="print every file's verdict, and not only the faults")
    options = parser.parse_args()
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for path in sample(options.folder, options.per_folder):
        verdict, reason = judge(path)
        counts[verdict][path.suffix.lower() or path.name] += 1
        if options.list or verdict.isupper():
            print(f"{verdict}: {path.relative_to(options.folder)}: {reason}")
    for verdict in VERDICTS:
        kinds = ", ".join(f"{count} {suffix}" for suffix, count in counts[verdict].most_common())
        print(f"{counts[verdict].total():6} {verdict.lower():<34} {kinds}")
    right, misread, refused = (counts[verdict].total() for verdict in VERDICTS[:3])
    return int(bool(misread) or refused >= MOST_REFUSED * (right + refused))


if __name__ == "__main__":
    sys.exit(main())
