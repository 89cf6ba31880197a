"""Plans a run and hands it to Snakemake."""

import contextlib
import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from mesomer.core.locations import SNAKEFILE
from mesomer.runner.arguments import Intent, intent_of, with_profile
from mesomer.runner.folder import announce, claim, make_ready
from mesomer.runner.plan import Plan, StudyRequest
from mesomer.runner.progress import progress_bar
from mesomer.runner.rehearsal import mirror
from mesomer.runner.standalone import PLANNED_VARIABLE
from mesomer.studies.attempts import Attempts
from mesomer.studies.job import STARTED, WORK

# The status that a shell gives a command which Ctrl-C has ended.
_INTERRUPTED = 128 + signal.SIGINT
_LOG, _LINES_SHOWN = f"{WORK}/snakemake.log", 60


def launch(requests: Sequence[StudyRequest], folder: Path, cores: str, snakemake_arguments: Sequence[str] = ()) -> int:
    """Run the requests into ``folder``, and return the exit status."""
    try:
        return _launch(requests, folder, cores, snakemake_arguments)
    except KeyboardInterrupt:
        start = "\n" if sys.stderr.isatty() else ""
        print(f"{start}Stopped. Finished cases are kept in {folder}: run the same command to resume.", file=sys.stderr)
        return _INTERRUPTED


def _launch(requests: Sequence[StudyRequest], folder: Path, cores: str, snakemake_arguments: Sequence[str]) -> int:
    plan, intent = Plan(requests), intent_of(snakemake_arguments) or Intent(dry_run=True)

    def command(directory: Path) -> list[str]:
        place = ["--snakefile", str(SNAKEFILE), "--directory", str(directory.resolve())]
        return [sys.executable, "-m", "snakemake", *place, "--cores", cores, *with_profile(snakemake_arguments)]

    if intent.dry_run:
        with tempfile.TemporaryDirectory() as name:
            mirror(folder, stand_in := Path(name), plan)
            make_ready(stand_in, plan, intent)
            status = subprocess.run(command(stand_in), env=_environment(), check=False).returncode
    else:
        with claim(folder):
            make_ready(folder, plan, intent)
            log = None if intent.verbose else folder / _LOG
            with progress_bar([folder / output for output in plan.cases]):
                given_up: set[str] = set()
                status = _run(command(folder), log)
                while status == 1 and _give_up(folder, plan, given_up, is_whole_run=not intent.targets):
                    status = _run(command(folder), log)
            if status and log:
                last_lines = log.read_text(encoding="utf-8", errors="replace").splitlines()[-_LINES_SHOWN:]
                print(*last_lines, f"Snakemake failed. All that it said is in {log}.", sep="\n", file=sys.stderr)
    if status:
        return 2 if status == 2 else 1
    return 0 if intent.dry_run or not (folder / "report.html").is_file() else announce(folder)


def _environment() -> dict[str, str]:
    return os.environ | {PLANNED_VARIABLE: "1"}


def _run(command: list[str], log: Path | None) -> int:
    """Return Snakemake's status. What it says goes to the ``log``, or else to the user. An interruption is raised."""
    interruptions: list[int] = []
    with log.open("w") if log else contextlib.nullcontext() as said:
        process = subprocess.Popen(command, env=_environment(), stderr=said)

    def interrupt(number: int, _: object) -> None:
        # Ctrl-C reaches Snakemake too, which needs time to cancel its jobs. A plain kill is passed on.
        interruptions.append(number)
        if number == signal.SIGTERM:
            process.terminate()

    previous = {number: signal.signal(number, interrupt) for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        status = process.wait()
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)
    if interruptions:
        raise KeyboardInterrupt
    return status


def _give_up(folder: Path, plan: Plan, given_up: set[str], is_whole_run: bool) -> bool:
    """Store the cases that their jobs could not, as after a time-out, so that a further pass can make the report.

    Snakemake keeps going after a failure. So once it has started, a step that has its inputs and no output has failed.
    """
    from mesomer.studies.case import give_up

    before = len(given_up)
    with contextlib.chdir(folder):
        missing = {output for output in plan.steps if not Path(output).is_file()} if Path(STARTED).is_file() else set()
        for job in (output for output in missing if missing.isdisjoint(plan.steps[output]["inputs"])):
            lost = {output: Path(file) for output, file in plan.cases_of(job).items() if not Path(output).is_file()}
            tries = {output: len(Attempts(file).endings) for output, file in lost.items()}
            if not (is_whole_run or any(tries.values())):
                continue
            # The rest of a batch only waited behind these, and runs in the next pass.
            for output in {output for output in lost if tries[output] == max(tries.values())} - given_up:
                give_up(lost[output], Path(output))
                given_up.add(output)
    return len(given_up) > before
