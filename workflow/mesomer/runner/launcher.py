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
from mesomer.runner.progress import relay
from mesomer.runner.rehearsal import mirror
from mesomer.runner.standalone import PLANNED_VARIABLE
from mesomer.studies.attempts import Attempts

# The status that a shell gives a command which Ctrl-C has ended.
_INTERRUPTED = 128 + signal.SIGINT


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
            given_up: set[str] = set()
            status, failed = _run(command(folder), intent.verbose)
            while status == 1 and _give_up(folder, plan, failed, given_up):
                status, failed = _run(command(folder), intent.verbose)
    if status:
        return 2 if status == 2 else 1
    return 0 if intent.dry_run or not (folder / "report.html").is_file() else announce(folder)


def _environment() -> dict[str, str]:
    return os.environ | {PLANNED_VARIABLE: "1"}


def _run(command: list[str], verbose: bool) -> tuple[int, set[str]]:
    """Return Snakemake's status, and the outputs of the jobs that it saw fail. An interruption is raised."""
    interruptions: list[int] = []
    with subprocess.Popen(command, env=_environment(), stderr=subprocess.PIPE, text=True, errors="replace") as process:

        def interrupt(number: int, _: object) -> None:
            # Ctrl-C reaches Snakemake too, which needs time to cancel its jobs. A plain kill is passed on.
            interruptions.append(number)
            if number == signal.SIGTERM:
                process.terminate()

        previous = {number: signal.signal(number, interrupt) for number in (signal.SIGINT, signal.SIGTERM)}
        try:
            # After an interruption Snakemake reports each job that it ends as an error.
            failed = relay((line for line in process.stderr or () if verbose or not interruptions), verbose)
        finally:
            for number, handler in previous.items():
                signal.signal(number, handler)
    if interruptions:
        raise KeyboardInterrupt
    return process.returncode, failed


def _give_up(folder: Path, plan: Plan, failed: set[str], given_up: set[str]) -> bool:
    """Store the cases that their jobs could not, as after a time-out, so that a further pass can make the report."""
    from mesomer.studies.case import give_up

    before = len(given_up)
    with contextlib.chdir(folder):
        for job in failed:
            lost = {output: Path(file) for output, file in plan.cases_of(job).items() if not Path(output).is_file()}
            tries = {output: len(Attempts(file).endings) for output, file in lost.items()}
            # The rest of a batch only waited behind these, and runs in the next pass.
            for output in {output for output in lost if tries[output] == max(tries.values())} - given_up:
                give_up(lost[output], Path(output))
                given_up.add(output)
    return len(given_up) > before
