"""Runs one job, which is a case or a batch of them: ``python -m mesomer.studies.worker SPECIFICATION OUTPUT``.

The cases run in a child process. One that kills it is noted, and a new child goes on with the rest. The job fails,
for Snakemake to try it again, while any case has no result and an attempt left.
"""

import json
import multiprocessing
import os
import signal
import sys
import time
from ctypes import c_int
from pathlib import Path
from typing import NamedTuple

from mesomer.core.garbage import collect_garbage_seldom
from mesomer.studies.attempts import Attempts

_CAUSES = {"SIGKILL": ", as happens when it runs out of memory", "SIGTERM": ", as happens when it runs out of time"}


class Case(NamedTuple):
    specification: Path
    output: Path
    inputs: list[str]

    @property
    def attempts(self) -> Attempts:
        return Attempts(self.specification)

    def is_current(self) -> bool:
        if not self.output.is_file():
            return False
        return all(Path(name).stat().st_mtime_ns <= self.output.stat().st_mtime_ns for name in self.inputs)


def run_job(specification: Path, output: Path, grant: str = "") -> bool:
    """Return whether every case now has a result. ``grant`` says what a cluster has given the job."""
    listed = json.loads(specification.read_text(encoding="utf-8")).get("cases")
    cases = [Case(Path(a), Path(b), c) for a, b, c in listed] if listed else [Case(specification, output, [])]
    waiting = [case for case in cases if not case.is_current()]
    for case in waiting:
        case.output.unlink(missing_ok=True)
    # A case that used up an earlier attempt's time goes last, so that it does not hold the others up again.
    waiting.sort(key=lambda case: len(case.attempts.endings))
    while waiting:
        waiting = _supervise(waiting, bool(listed), grant)
    unfinished = [case for case in cases if not case.output.is_file()]
    for case in unfinished:
        print(f"{case.specification.stem}: {case.attempts.verdict}", file=sys.stderr)
    if listed and not unfinished:
        output.touch()
    return not unfinished


def _supervise(cases: list[Case], separate_logs: bool, grant: str) -> list[Case]:
    """Run the cases until they end or one kills its process, and return those that are left for another."""
    # Forking is safe here, on macOS too, since this process has loaded no library and has no thread.
    context = multiprocessing.get_context("fork")
    place, start = context.RawValue(c_int, 0), time.monotonic()
    only_to_store = {case.output for case in cases if case.attempts.spent}
    child = context.Process(target=_run_cases, args=(cases, place, separate_logs))

    def record(status: int) -> None:
        name = signal.Signals(-status).name if status < 0 else ""
        ending = f"was killed by {name}" if name else f"ended with status {status}"
        cases[place.value].attempts.end(
            f"{ending} after {time.monotonic() - start:.0f} s{grant}{_CAUSES.get(name, '')}."
        )

    def stop(number: int, _: object) -> None:
        record(-number)
        child.kill()
        sys.exit(1)

    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    child.start()
    signal.signal(signal.SIGTERM, stop)
    child.join()
    if not child.exitcode:
        return []
    record(child.exitcode)
    case = cases[place.value]
    return cases[place.value + (case.output in only_to_store or not case.attempts.spent) :]


def _run_cases(cases: list[Case], place: c_int, separate_logs: bool) -> None:
    for place.value, case in enumerate(cases):
        started, spent = time.process_time(), case.attempts.spent
        if separate_logs:
            _log_to(case.specification.with_suffix(".log"), keep=spent)
        if not spent:
            case.attempts.begin()
        from mesomer.studies.case import give_up, run_case

        if spent:
            give_up(case.specification, case.output)
        else:
            run_case(case.specification, case.output, started)


def _log_to(path: Path, keep: bool) -> None:
    if not keep:
        path.unlink(missing_ok=True)
    with path.open("ab") as log:
        for stream in (sys.stdout, sys.stderr):
            stream.flush()
            os.dup2(log.fileno(), stream.fileno())


if __name__ == "__main__":
    # Ctrl-C ends the job and its child without a traceback. The next run clears what they leave half-written.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    collect_garbage_seldom()
    on_cluster = "SLURM_JOB_ID" in os.environ and len(sys.argv) > 4
    granted = f" with {sys.argv[3]} MB and {sys.argv[4]} min" if on_cluster else ""
    sys.exit(not run_job(Path(sys.argv[1]), Path(sys.argv[2]), granted))
