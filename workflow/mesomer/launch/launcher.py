"""Plans a run and hands it to Snakemake."""

import os
import signal
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from mesomer.launch.folder import announce, claim, make_ready
from mesomer.launch.plan import Plan, StudyRequest
from mesomer.launch.progress import relay
from mesomer.locations import PROFILES, ROOT

_DRY_RUN_FLAGS = {
    "-n",
    "--dry-run",
    "--dryrun",
    "--dag",
    "--rulegraph",
    "--summary",
    "-S",
    "--list",
    "-l",
    "-h",
    "--help",
}


def launch(requests: Sequence[StudyRequest], folder: Path, cores: str, snakemake_arguments: Sequence[str] = ()) -> int:
    """Run the requests into ``folder``, and return the exit status."""
    plan = Plan(requests)
    dry_run = bool(_DRY_RUN_FLAGS.intersection(snakemake_arguments))
    with claim(folder):
        if not dry_run:
            make_ready(folder, [request.study.name for request in requests])
        plan.write(folder)
        command = [sys.executable, "-m", "snakemake", "--snakefile", str(ROOT / "Snakefile")]
        command += [
            "--directory",
            str(folder.resolve()),
            "--cores",
            cores,
            *_with_profile(snakemake_arguments),
        ]
        status = _run(command, unfiltered=dry_run or "--verbose" in snakemake_arguments)
    if status:
        return 2 if status == 2 else 1
    return 0 if dry_run or not (folder / "report.html").is_file() else announce(folder)


def _run(command: list[str], unfiltered: bool) -> int:
    environment = os.environ | {"MESOMER_PLANNED": "1"}
    if unfiltered:
        return subprocess.run(command, env=environment, check=False).returncode
    with subprocess.Popen(command, env=environment, stderr=subprocess.PIPE, text=True, errors="replace") as process:
        # Ctrl-C reaches Snakemake too, which needs time to cancel its jobs. A plain kill is passed on.
        handlers = {signal.SIGINT: lambda *_: None, signal.SIGTERM: lambda *_: process.terminate()}
        previous = {number: signal.signal(number, handler) for number, handler in handlers.items()}
        try:
            relay(process.stderr or ())
        finally:
            for number, handler in previous.items():
                signal.signal(number, handler)
    return process.returncode


def _with_profile(arguments: Sequence[str]) -> list[str]:
    """Put our default profile first, so that the user's outrank it, and let ``slurm`` name the shipped one."""
    words = [part for word in arguments for part in (word.split("=", 1) if word.startswith("--profile=") else [word])]
    for index, word in enumerate(words[:-1]):
        if word == "--profile" and words[index + 1] == "slurm":
            words[index + 1] = str(PROFILES / "slurm")
    return ["--workflow-profile", "none", "--profile", str(PROFILES / "default"), *words]
