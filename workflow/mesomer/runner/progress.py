"""Boils Snakemake's account of a run down to its progress and its problems."""

import re
import sys
import time
from collections.abc import Iterable

_STEPS = re.compile(r"(\d+) of (\d+) steps")
_ROUTINE_BLOCK = re.compile(r"\s*(local)?rule \w+:|Job stats:|Some jobs were triggered|Rules with provenance")
_ROUTINE_LINE = re.compile(
    r"\s*$|\s*\[\w{3} \w{3} .*\]$|Job \S+ has been submitted"
    r"|Select jobs|Execute \d+ jobs|Finished job|Building DAG|Using (shell|profile)|host: "
    r"|Provided (cores|remote)|Rules claiming|Assuming unrestricted|Complete log|Elapsed time|Command: |Snakefile: "
    r"|SNAKEMAKE|=====|  +(Date|Workflow ID|Platform|Host|User|\w+ version|Command|Snakefile|\w+ directory|Config)"
)
_TROUBLE = re.compile(r"Error in|\w*Error:|Trying to restart")
_OUTPUT = re.compile(r"\s*output: (\S+)")
_SECONDS_BETWEEN_LINES = 15


def relay(lines: Iterable[str], verbose: bool = False) -> set[str]:
    """Copy what is not routine to standard error, and return the outputs of the jobs that failed.

    The whole of it stays in ``.snakemake/log``.
    """
    start = last_shown = time.monotonic()
    in_block = in_error = False
    failed = set()
    for line in lines:
        in_error = line.startswith("Error in rule") or (in_error and not _ROUTINE_BLOCK.match(line))
        if in_error and (output := _OUTPUT.match(line)):
            failed.add(output[1])
        in_block = bool(_ROUTINE_BLOCK.match(line)) or (in_block and bool(line.strip()) and not _TROUBLE.match(line))
        now = time.monotonic()
        if verbose:
            print(line, end="", file=sys.stderr, flush=True)
        elif steps := _STEPS.match(line):
            finished = steps[1] == steps[2]
            if sys.stderr.isatty() or finished or now - last_shown > _SECONDS_BETWEEN_LINES:
                minutes, seconds = divmod(round(now - start), 60)
                end = "\r" if sys.stderr.isatty() and not finished else "\n"
                print(
                    f"{steps[1]} of {steps[2]} jobs done after {minutes}:{seconds:02}",
                    end=end,
                    file=sys.stderr,
                    flush=True,
                )
                last_shown = now
        elif not in_block and not _ROUTINE_LINE.match(line):
            print(line, end="", file=sys.stderr, flush=True)
    return failed
