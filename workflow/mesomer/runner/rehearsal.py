"""A stand-in for the results folder, in which a dry run can plan and tidy without touching the real one."""

import os
import shutil
from pathlib import Path

from mesomer.runner.damage import damaged_results, drop_damaged
from mesomer.runner.plan import Plan
from mesomer.studies.job import WORK

# Snakemake reads no larger file for a checksum, so only the date of one counts.
_LARGEST_COPY = 2**20


def mirror(folder: Path, stand_in: Path, plan: Plan) -> None:
    for name in (WORK, ".snakemake", *plan.studies):
        if (folder / name).is_dir():
            ignored = shutil.ignore_patterns("log", "slurm_logs", "locks", "scratch")
            shutil.copytree(folder / name, stand_in / name, ignore=ignored, copy_function=_copy, dirs_exist_ok=True)
    for name in ("report.html", "scorecard.csv", "benchmarks.csv"):
        if (folder / name).is_file():
            _copy(str(folder / name), str(stand_in / name))
    # The large files' stand-ins are empty, so the real ones are checked.
    drop_damaged(stand_in, damaged_results(folder, plan))


def _copy(source: str, target: str) -> None:
    try:
        status = Path(source).stat()
        if status.st_size > _LARGEST_COPY and source.endswith((".nc", ".html", ".log")):
            Path(target).touch()
        else:
            shutil.copyfile(source, target)
        os.utime(target, ns=(status.st_atime_ns, status.st_mtime_ns))
    except FileNotFoundError:
        pass  # A real run is at work there.
