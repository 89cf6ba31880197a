"""Times a sheet of drug-sized molecules by xTB on two cores: ``python benchmarks/sheet.py [ROWS ...]``.

Beside it stands the time inside RDKit's and tblite's own calls, for a hundred of the rows and in two processes at once.
"""

import csv
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from itertools import product
from multiprocessing import Pool
from pathlib import Path
from typing import Any

from mesomer.core.threads import use_one_thread

use_one_thread()

CORES = 2
ACYLS = ["CC", "CCC", "C1CC1", "COC", "c1ccccc1", "c1ccncc1", "c1ccoc1", "c1ccsc1", "Fc1ccc(cc1)", "CN(C)"]
RINGS = [
    "c2ccc(cc2)",
    "c2cccc(c2)",
    "c2ccc(cn2)",
    "c2ncc(cn2)",
    "c2ccc(c(F)c2)",
    "c2ccc(c(Cl)c2)",
    "c2ccc(c(C)c2)",
    "Cc2ccc(cc2)",
    "c2ncc(s2)",
    "c2ccc(c(OC)c2)",
]
TAILS = [
    "N3CCOCC3",
    "C(=O)OC",
    "S(N)(=O)=O",
    "C(F)(F)F",
    "OCC",
    "c3ccccc3",
    "n3ccnc3",
    "C(=O)N(C)C",
    "CC(=O)O",
    "c3nnc(C)o3",
]


def amides(count: int) -> list[str]:
    """Return an even sample of a thousand amides of 12 to 24 heavy atoms."""
    every = [f"{acyl}C(=O)N{ring}{tail}" for acyl, ring, tail in product(ACYLS, RINGS, TAILS)]
    return [every[k * 111 % len(every)] for k in range(count)]


def library_seconds(smiles: list[str]) -> float:
    from mesomer import read_molecule
    from mesomer.chemistry.mo.tight_binding import xtb_density
    from mesomer.io.embedding import force_field
    from rdkit.Chem import rdDistGeom
    from tblite.interface import Calculator

    total = 0.0

    def timed(call: Callable[..., Any]) -> Callable[..., Any]:
        def run(*arguments: Any, **keywords: Any) -> Any:
            nonlocal total
            start, result = time.perf_counter(), call(*arguments, **keywords)
            total += time.perf_counter() - start
            return result

        return run

    calls = (
        (rdDistGeom, "EmbedMultipleConfs"),
        (force_field, "_relax"),
        (Calculator, "__init__"),
        (Calculator, "singlepoint"),
    )
    for owner, name in calls:
        setattr(owner, name, timed(getattr(owner, name)))
    for each in smiles:
        xtb_density(read_molecule(f"smiles:{each}"), None)
    return total


def run_sheet(smiles: list[str], folder: Path) -> tuple[float, float, int]:
    """Return the seconds, the megabytes of the largest process, and the rows that failed."""
    (folder / "amides.smi").write_text("\n".join(smiles), encoding="utf-8")
    flags = ["--functional", "xtb", "--pattern", "[N:1][C:2]=[O:3]", "-c", str(CORES)]
    start = time.perf_counter()
    with subprocess.Popen(
        [sys.executable, "-m", "mesomer", "resonance", "amides.smi", *flags], cwd=folder, stdout=sys.stderr
    ) as run:
        usage = os.wait4(run.pid, 0)[2]
    seconds = time.perf_counter() - start
    with (folder / "results/amides/tables/resonance.csv").open(encoding="utf-8") as table:
        return seconds, usage.ru_maxrss / 1024, sum(bool(row["error"]) for row in csv.DictReader(table))


if __name__ == "__main__":
    print("| Rows | Seconds | RDKit and tblite (s) | Ratio | MB | Failed |\n" + "|---" * 6 + "|")
    for count in map(int, sys.argv[1:] or (100, 1000)):
        rows = amides(count)
        sample = rows[:: max(1, count // 100)]
        with tempfile.TemporaryDirectory() as name:
            seconds, megabytes, failed = run_sheet(rows, Path(name))
        with Pool(CORES) as pool:
            bare = (
                sum(pool.map(library_seconds, [sample[k::CORES] for k in range(CORES)], 1))
                * count
                / len(sample)
                / CORES
            )
        print(
            f"| {count} | {seconds:.0f} | {bare:.0f} | {seconds / bare:.2f} | {megabytes:.0f} | {failed} |", flush=True
        )
