"""Times whole processes on one thread: ``python benchmarks/run.py [ratios | decks | large | growth]``."""

import json
import os
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from itertools import product
from pathlib import Path

from mesomer import read_xyz
from mesomer.formats.xmi import read_xmi
from mesomer.locations import CONFIG
from mesomer.threads import use_one_thread

HERE = Path(__file__).parent
GEOMETRIES = CONFIG / "geometries"
MESOMER = [sys.executable, "-m", "mesomer"]
REPEATS = 3
PI = ["C 2pz"]

Rows = Iterator[list[object]]


def measure(*command: object) -> tuple[float, float, str]:
    """Return the seconds, the peak megabytes and the output of a process."""
    start = time.perf_counter()
    words = [str(word) for word in command]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        output = process.stdout.read() if process.stdout else ""
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"This failed: {shlex.join(words)}")
    return time.perf_counter() - start, usage.ru_maxrss / 1024, output


def ratios() -> Rows:
    yield ["Case", "mesomer (s)", "RHF + CASSCF (s)", "Ratio", "Target"]
    cases = []
    for name, size, labels, target in (
        ("benzene_full", 6, PI, 0.6),
        ("c4h4_d2h_full", 4, PI, 0.8),
        ("f2_ccpvtz_vbscf", 2, ["F 2pz"], 0.8),
    ):
        mol = read_xmi(deck := HERE / "decks" / f"{name}.xmi").model.mol
        atoms = [(mol.atom_pure_symbol(i), mol.atom_coord(i).tolist()) for i in range(mol.natm)]
        basis = "cc-pvtz" if name.startswith("f2") else "cc-pvdz"
        cases.append((name, [deck], [atoms, basis, size, size, labels], target))
    bond = ["--bond", 1, 2]
    for name, file, active, space in (
        ("F2", "diatomics/F2.xyz", bond, [2, 2, ["F 2pz"]]),
        ("HCl", "diatomics/HCl.xyz", bond, [2, 2, ["H 1s"]]),
        ("nitrone", "dipoles/azomethine_O.xyz", ["--pi", "--structures", "1-2 3:; 1: 2-3; 1-3 2:"], [3, 4, ["2pz"]]),
    ):
        molecule = read_xyz(GEOMETRIES / file)
        atoms = list(zip(molecule.symbols, molecule.coordinates.tolist(), strict=True))
        ours = [GEOMETRIES / file, *active, "--method", "l-bovb", "--basis", "6-31g*", "--cartesian"]
        cases.append((f"{name}, L-BOVB", ours, [atoms, "6-31g*", *space], 2))
    for name, ours, theirs, target in cases:
        commands = ([*MESOMER, "vb", *ours, "--json"], [sys.executable, HERE / "casscf.py", json.dumps(theirs)])
        times = [[measure(*command)[0] for command in commands] for _ in range(REPEATS)]
        vb, casscf = map(min, zip(*times, strict=True))
        yield [name, f"{vb:.2f}", f"{casscf:.2f}", f"{vb / casscf:.2f}", target]


def _vb(name: str, *arguments: object) -> list[object]:
    seconds, megabytes, output = measure(*MESOMER, "vb", *arguments, "--json")
    result = json.loads(output)
    return [name, len(result["structures"]), result["evaluations"], f"{seconds:.1f}", round(megabytes)]


_VB_COLUMNS: list[object] = ["Case", "Structures", "Evaluations", "Seconds", "MB"]


def decks() -> Rows:
    yield _VB_COLUMNS
    rows = [_vb(deck.stem, deck) for deck in sorted(HERE.glob("decks/*.xmi"))]
    yield from rows
    yield ["median", "", statistics.median(int(str(row[2])) for row in rows), "", ""]


def large() -> Rows:
    yield _VB_COLUMNS
    yield _vb("naphthalene, 6-31G*", HERE / "naphthalene.xyz", "--pi", "--structures", "covalent", "--basis", "6-31g*")
    with tempfile.TemporaryDirectory() as folder:
        water = (("O", 0, 0), ("H", 0.757, 0.586), ("H", -0.757, 0.586))
        lines = [
            f"{symbol} {3.1 * i + x} {3.1 * j + y} {3.1 * k}"
            for i, j, k in product(range(10), repeat=3)
            for symbol, x, y in water
        ]
        (box := Path(folder) / "water.xyz").write_text("\n".join(lines))
        for model in ("qeq", "qtpie"):
            seconds, megabytes, _ = measure(*MESOMER, "charges", box, "--model", model, "--json")
            yield [f"{model}, 3,000 atoms", "", "", f"{seconds:.1f}", round(megabytes)]


def growth() -> Rows:
    yield _VB_COLUMNS
    for basis in ("6-31g", "cc-pvdz", "cc-pvtz", "cc-pvqz", "cc-pv5z"):
        yield _vb(f"F2, {basis}", GEOMETRIES / "diatomics/F2.xyz", "--bond", 1, 2, "--basis", basis)
    for choice in ("covalent", "ionic:0-1", "all"):
        yield _vb(f"benzene, {choice}", GEOMETRIES / "benzene.xyz", "--pi", "--structures", choice, "--basis", "6-31g")
    for choice in ("covalent", "ionic:0-1"):
        yield _vb(
            f"naphthalene, {choice}", HERE / "naphthalene.xyz", "--pi", "--structures", choice, "--basis", "sto-3g"
        )


if __name__ == "__main__":
    use_one_thread()
    tables = {table.__name__: table for table in (ratios, decks, large, growth)}
    for chosen in sys.argv[1:] or tables:
        for number, row in enumerate(tables[chosen]()):
            print(
                "| " + " | ".join(map(str, row)) + " |" + ("\n" + "|---" * len(row) + "|") * (number == 0), flush=True
            )
        print()
