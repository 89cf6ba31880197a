"""The results folder: claiming it for a run, and saying what came of the run."""

import fcntl
import json
import shutil
import sys
from collections.abc import Collection
from pathlib import Path
from typing import IO

from mesomer.core.errors import InputError
from mesomer.core.locations import REFERENCE
from mesomer.runner.arguments import Intent
from mesomer.runner.batches import drop_outdated
from mesomer.runner.damage import damaged_results, drop_damaged, holds_json
from mesomer.runner.plan import Plan
from mesomer.studies.attempts import ATTEMPTS
from mesomer.studies.job import FAILURES, OUTCOME, SCRATCH, WORK

_FAILURES_SHOWN = 200


def claim(folder: Path) -> IO[str]:
    """Lock the folder while the returned file is open. Unlike Snakemake's lock, it ends with a killed run."""
    if folder.resolve() == REFERENCE:
        raise InputError(f"{folder}: holds the committed scorecard. Choose another folder.")
    try:
        (folder / WORK).mkdir(parents=True, exist_ok=True)
        lock = (folder / WORK / "lock").open("w")
    except OSError as error:
        raise InputError(f"{folder}: cannot hold the results ({error.strerror}).") from None
    try:
        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        lock.close()
        raise InputError(f"{folder}: another run is writing here. Wait for it, or choose another folder.") from None
    except OSError:
        pass  # Some cluster file systems have no locks.
    return lock


def make_ready(folder: Path, plan: Plan, intent: Intent) -> None:
    """Prepare a claimed folder for a run, and write its plan there."""
    plan.write(folder)
    if not intent.dry_run:
        drop_damaged(folder, damaged_results(folder, plan))
    _clear_leftovers(folder)
    if not intent.keeps_old:
        drop_outdated(folder, plan.cheap_codes)
    _reopen_batches(folder, plan, intent.forced)
    _keep_other_report(folder, plan.studies, announced=not intent.dry_run)


def _reopen_batches(folder: Path, plan: Plan, forced: Collection[str]) -> None:
    """Have each batch run again that lacks a case, or whose stage is forced."""
    for marker, cases in plan.batches.items():
        if {"*", "batch", cases[0].stage} & set(forced):
            for case in cases:
                (folder / case.output).unlink(missing_ok=True)
        if not all((folder / case.output).is_file() for case in cases):
            (folder / marker).unlink(missing_ok=True)


def _clear_leftovers(folder: Path) -> None:
    """Remove what a killed job left half-written, and whatever would keep a failed or lost result from being remade."""
    for summary in folder.glob("*/summary.json"):
        if not all((folder / name).is_file() for name in _shown_files(summary)):
            summary.unlink()
    for name in (SCRATCH, ATTEMPTS):
        shutil.rmtree(folder / name, ignore_errors=True)
    for partial in folder.glob(".*.partial"):
        partial.unlink()
    for marker in (folder / FAILURES).glob("*"):
        output = (folder / marker.read_text(encoding="utf-8", errors="replace").replace("\0", "")).resolve()
        if output.is_relative_to(folder.resolve()) and output.is_file():
            output.unlink()
        marker.unlink()


def _shown_files(summary: Path) -> list[str]:
    try:
        blocks = json.loads(summary.read_text(encoding="utf-8"))["blocks"]
    except (ValueError, LookupError, TypeError):
        return []  # It is not one of ours.
    figures = [block["figure"] for block in blocks if "figure" in block]
    return [
        *figures,
        *(f"{name[:-3]}png" for name in figures),
        *(block["table"] for block in blocks if "table" in block),
    ]


def _keep_other_report(folder: Path, studies: Collection[str], announced: bool) -> None:
    """Rename a report that shows a study which this run would drop from it, or whose list of studies is lost."""
    if not (folder / "report.html").is_file():
        return
    is_known = holds_json(folder / OUTCOME)
    earlier = json.loads((folder / OUTCOME).read_bytes()).get("studies", []) if is_known else ["earlier"]
    if not is_known or set(earlier) - set(studies):
        kept = (folder / "report.html").replace(folder / f"report_{'+'.join(earlier)}.html")
        if announced:
            print(f"The earlier report is now {kept}", file=sys.stderr)


def announce(folder: Path) -> int:
    """Print the outcome of a finished run, and return its exit status."""
    outcome = json.loads((folder / OUTCOME).read_text(encoding="utf-8"))
    for paper, counts in outcome["totals"].items():
        agree = f"agree ({counts['independent']} independently)" if "independent" in counts else "agree"
        words = {"agrees": agree, "differs": "differ", "missing": "missing" if outcome["failures"] else "not run"}
        statuses = [f"{counts[status]} {word}" for status, word in words.items() if status in counts]
        print(f"{paper:<14}{', '.join(statuses)}")
    if outcome["verdict"]:
        print(outcome["verdict"])
    for failure in outcome["failures"][:_FAILURES_SHOWN]:
        print(f"Failed: {failure}")
    if outcome["failures"]:
        print(
            f"Cases that failed: {len(outcome['failures'])}. They are NaN in the results, and each study's cases.csv "
            "names their logs."
        )
    if outcome["warnings"]:
        print(f"The calculations gave {outcome['warnings']} warnings, which the report lists.")
    print(f"Report: {(folder / 'report.html').resolve()}")
    return int(bool(outcome["failures"]))
