"""Finds the results that were cut short or damaged, as by a full disk or a broken copy, so that they are made again."""

import json
import sys
from pathlib import Path

from mesomer.core.errors import counted
from mesomer.runner.plan import Plan
from mesomer.studies.checksums import is_intact


def damaged_results(folder: Path, plan: Plan) -> list[str]:
    cases = [job.output for batch in plan.batches.values() for job in batch]
    stored = [output for output in (*cases, *plan.steps) if (folder / output).is_file()]
    return [output for output in stored if not _is_whole(folder, Path(output))]


def drop_damaged(folder: Path, outputs: list[str]) -> None:
    for output in outputs:
        (folder / output).unlink(missing_ok=True)
    if outputs:
        others = f" and {counted(len(outputs) - 1, 'other file')}" if len(outputs) > 1 else ""
        print(f"Cut short or damaged, and so to be calculated again: {outputs[0]}{others}.", file=sys.stderr)


def holds_json(path: Path) -> bool:
    try:
        json.loads(path.read_bytes())
    except (OSError, ValueError):
        return False
    return True


def _is_whole(folder: Path, output: Path) -> bool:
    if output.suffix == ".json":
        return holds_json(folder / output)
    return output.suffix != ".nc" or is_intact(folder, output)
