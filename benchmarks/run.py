"""Times whole processes on one thread: ``python benchmarks/run.py [TABLE...]``, such as ``ratios``."""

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

from mesomer import Molecule, read_xyz
from mesomer.analyses.vb.decks.deck import read_xmi
from mesomer.core.basis.mole import from_pyscf
from mesomer.core.integrals.fitting import UNIVERSAL
from mesomer.core.locations import CONFIG
from mesomer.core.threads import use_one_thread

HERE = Path(__file__).parent
GEOMETRIES = CONFIG / "geometries"
MESOMER = [sys.executable, "-m", "mesomer"]
REPEATS = 3
PI = ["C 2pz"]
# The decks that are timed beside CASSCF, with its basis, its number of orbitals and their labels.
AGAINST_CASSCF = {
    "benzene_full": ("cc-pvdz", 6, PI),
    "c4h4_d2h_full": ("cc-pvdz", 4, PI),
    "f2_ccpvtz_vbscf": ("cc-pvtz", 2, ["F 2pz"]),
    "ch4_all": ("6-31g*", 8, ["C 2s", "C 2p", "H 1s"]),
}
SINGLE_BONDS = {
    "ethane": "CC",
    "hydrazine": "NN",
    "H2O2": "OO",
    "CH3F": "CF",
    "CH3Cl": "CCl",
    "methanol": "CO",
    "cyclopropane": "C1CC1",
}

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


def _best(*commands: list[object], repeats: int = REPEATS) -> list[float]:
    """Return each command's best time. They alternate, since a machine's speed drifts."""
    times = [[measure(*command)[0] for command in commands] for _ in range(repeats)]
    return list(map(min, zip(*times, strict=True)))


def _ours(*arguments: object) -> list[object]:
    return [*MESOMER, "vb", *arguments, "--json"]


def _casscf(molecule: Molecule, basis: str, cartesian: bool, *space: object) -> list[object]:
    atoms = list(zip(molecule.symbols, molecule.coordinates.tolist(), strict=True))
    return [sys.executable, HERE / "casscf.py", json.dumps([atoms, basis, cartesian, *space])]


_RATIO_COLUMNS: list[object] = ["Case", "Ratio", "Seconds", "Against", "Seconds"]


def _ratio(name: str, ours: float, against: str, theirs: float) -> list[object]:
    return [name, f"{ours / theirs:.2f}", f"{ours:.2f}", against, f"{theirs:.2f}"]


def ratios() -> Rows:
    yield _RATIO_COLUMNS
    for name, (basis, size, labels) in AGAINST_CASSCF.items():
        molecule = from_pyscf(read_xmi(deck := HERE / "decks" / f"{name}.xmi").model.mol)
        ours, theirs = _best(
            _ours(deck), _casscf(molecule, basis, True, size, size, labels), repeats=1 if size == 6 else 5
        )
        yield _ratio(name, ours, f"RHF + CASSCF({size},{size})", theirs)
    bond = ["--bond", 1, 2]
    for name, file, active, space in (
        ("F2", "diatomics/F2.xyz", bond, [2, 2, ["F 2pz"]]),
        ("HCl", "diatomics/HCl.xyz", bond, [2, 2, ["H 1s"]]),
        ("nitrone", "dipoles/azomethine_O.xyz", ["--pi", "--structures", "1-2 3:; 1: 2-3; 1-3 2:"], [3, 4, ["2pz"]]),
    ):
        command = _ours(GEOMETRIES / file, *active, "--method", "l-bovb", "--cartesian")
        ours, theirs = _best(command, _casscf(read_xyz(GEOMETRIES / file), "6-31g*", True, *space), repeats=5)
        yield _ratio(f"{name}, L-BOVB", ours, f"RHF + CASSCF({space[1]},{space[0]})", theirs)
    yield from _large_sets()
    with tempfile.TemporaryDirectory() as folder:
        many, one = (measure(*_sweep(Path(folder), cases))[0] for cases in (1000, 1))
    yield _ratio("1,000 QEq cases, two cores", many, "one case", one)


def _large_sets() -> Rows:
    naphthalene, biphenyl = HERE / "naphthalene.xyz", HERE / "biphenyl.xyz"
    variants = (["--structures", "covalent"], ["--structures", "ionic:0-1"], ["--threads", 2])
    commands = [_ours(naphthalene, "--pi", *more) for more in ([], *variants)]
    whole, *others, casscf = _best(*commands, _casscf(read_xyz(naphthalene), "6-31g*", False, 10, 10, PI), repeats=1)
    yield _ratio("naphthalene, 6-31G*", whole, "RHF + CASSCF(10,10)", casscf)
    for variant, seconds in zip(variants, others, strict=True):
        yield _ratio(f"naphthalene, {variant[0]} {variant[1]}", seconds, "the row without it", whole)
    seconds, megabytes, _ = measure(*_ours(biphenyl, "--pi", "--basis", "6-31g"))
    casscf = measure(*_casscf(read_xyz(biphenyl), "6-31g", False, 12, 12, PI))[0]
    yield _ratio(f"biphenyl, 6-31G ({megabytes:.0f} MB)", seconds, "RHF + CASSCF(12,12)", casscf)


def _sweep(folder: Path, cases: int) -> list[object]:
    sweep = {"parameters.O.eta": [6 + k / 1000 for k in range(cases)]}
    calculation = {"method": "qeq", "molecule": str(GEOMETRIES / "york1995/H2O.xyz"), "sweep": sweep}
    (study := folder / f"cases{cases}.yaml").write_text(json.dumps({"calculations": {"water": calculation}}))
    return [*MESOMER, "run", study, "-o", folder / study.stem, "-c", 2]


def _vb(name: str, *arguments: object) -> list[object]:
    seconds, megabytes, output = measure(*_ours(*arguments))
    result = json.loads(output)
    return [name, result["structure_count"], result["evaluations"], f"{seconds:.1f}", round(megabytes)]


_VB_COLUMNS: list[object] = ["Case", "Structures", "Evaluations", "Seconds", "MB"]


def decks() -> Rows:
    yield _VB_COLUMNS
    yield from (_vb(deck.stem, deck) for deck in sorted(HERE.glob("decks/*.xmi")) if deck.stem not in AGAINST_CASSCF)


def large() -> Rows:
    yield _VB_COLUMNS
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
    with tempfile.TemporaryDirectory() as folder:
        for count in (6, 8, 10):
            yield _vb(f"H{count}, all", *_hydrogen_chain(Path(folder), count))
        for choice in ("covalent", "ionic:0-1", "ionic:0-2"):
            yield _vb(f"H10, {choice}", *_hydrogen_chain(Path(folder), 10), "--structures", choice)


def _hydrogen_chain(folder: Path, count: int) -> list[object]:
    """Return the arguments for a chain in 6-31G, whose integrals cost next to nothing."""
    (file := folder / f"h{count}.xyz").write_text("\n".join(f"H 0 0 {1.2 * k - 0.3 * (k % 2)}" for k in range(count)))
    return [file, "--basis", "6-31g", "--active", "-".join(str(atom + 1) for atom in range(count))]


def cores() -> Rows:
    yield _VB_COLUMNS
    with tempfile.TemporaryDirectory() as folder:
        for threads in sorted({1, 2, os.cpu_count() or 1}):
            yield _vb(f"H12, --threads {threads}", *_hydrogen_chain(Path(folder), 12), "--threads", threads)


def resonance() -> Rows:
    yield ["Case", "Density (s)", "Analysis (s)", "Share", "MB"]
    for case in ("caffeine", "C60"):
        _, megabytes, output = measure(sys.executable, HERE / "resonance_timing.py", case)
        density, analysis = json.loads(output)
        yield [case, f"{density:.1f}", f"{analysis:.1f}", f"{analysis / density:.1%}", round(megabytes)]


def localised() -> Rows:
    yield _RATIO_COLUMNS
    benzene, formamide = GEOMETRIES / "benzene.xyz", GEOMETRIES / "formamide_twisted.xyz"
    for name, file, functional in (
        ("benzene", benzene, "b3lyp"),
        ("benzene", benzene, "hf"),
        ("formamide", formamide, "b3lyp"),
    ):
        ours = [*MESOMER, "blw", file, "--functional", functional, "--json"]
        energy, both, theirs = _best(
            ours, [*ours, "--gradient"], [sys.executable, HERE / "scf.py", file, functional], repeats=2
        )
        yield _ratio(f"{name}, BLW by {functional}", energy, "PySCF's SCF", theirs)
        yield _ratio("its gradient", both - energy, "the row above", energy)
    for name, arguments in (
        ("HCl, L-BOVB", (GEOMETRIES / "diatomics/HCl.xyz", "--bond", 1, 2, "--method", "l-bovb")),
        ("butadiene, VBSCF", (GEOMETRIES / "butadiene.xyz", "--pi")),
        ("benzene, VBSCF", (benzene, "--pi")),
        ("benzene, VBSCF, fitted", (benzene, "--pi", "--density-fitting")),
    ):
        energy, both = _best(_ours(*arguments), _ours(*arguments, "--gradient"), repeats=2)
        yield _ratio(f"gradient of {name}", both - energy, "its energy", energy)


def region() -> Rows:
    yield _RATIO_COLUMNS
    for name in ("dodecylacetamide", "cholesterol"):
        file = HERE / f"{name}.xyz"
        theirs, times = measure(sys.executable, HERE / "scf.py", file, "hf", UNIVERSAL)[0], {}
        for method in ("vbscf", "l-bovb"):
            times[method], megabytes, _ = measure(*_ours(file, "--pi", "--method", method))
            yield _ratio(f"{name}, {method} ({megabytes:.0f} MB)", times[method], "fitted RHF", theirs)
    seconds = measure(*_ours(file, "--pi", "--threads", 2))[0]
    yield _ratio("cholesterol, vbscf, --threads 2", seconds, "one thread", times["vbscf"])


def hybrids() -> Rows:
    yield _VB_COLUMNS
    bond, amide = ["--active", "1-2"], [GEOMETRIES / "formamide_twisted.xyz", "--pi", "--hybrids"]
    rows = [_vb(name, f"smiles:{smiles}", *bond, "--method", "l-bovb") for name, smiles in SINGLE_BONDS.items()]
    rows += [
        _vb("SN2", GEOMETRIES / "transition_states/sn2.xyz", "--active", "1-2 2-3", "--method", "l-bovb"),
        _vb("twisted formamide", *amide, "--method", "l-bovb"),
    ]
    yield from rows
    yield ["median", "", statistics.median(int(str(row[2])) for row in rows), "", ""]
    yield _vb("twisted formamide, VBSCF", *amide)
    yield _vb(
        "F3-, VBCISD, 6-31G", HERE / "trifluoride.xyz", "--active", "1-2 2-3", "--method", "vbcisd", "--basis", "6-31g"
    )


if __name__ == "__main__":
    use_one_thread()
    tables = {
        table.__name__: table for table in (ratios, decks, large, growth, cores, resonance, localised, region, hybrids)
    }
    for chosen in sys.argv[1:] or tables:
        for number, row in enumerate(tables[chosen]()):
            print(
                "| " + " | ".join(map(str, row)) + " |" + ("\n" + "|---" * len(row) + "|") * (number == 0), flush=True
            )
        print()
