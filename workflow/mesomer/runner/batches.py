"""Which cases share a process, and which of their results are out of date.

Snakemake sees one marker file for a batch, so that a sweep of a thousand cases is a handful of jobs to it.
"""

import json
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from mesomer.studies.job import STARTUP_SECONDS, WORK, Cost, Job

_CODES = f"{WORK}/codes.json"
# A deferred job loads every method, which takes a few seconds for each process.
_BATCH_SECONDS, _DEFERRED_BATCH_SECONDS = 8, 120
_LEAST_SECONDS = 0.03


def is_batched(job: Job) -> bool:
    """A deferred job always is, since only a batch can tell which of its inputs' rows have changed."""
    return job.is_deferred or (job.stage != "collect" and job.cost.threads == 1 and _work(job) <= _BATCH_SECONDS / 2)


def batches(jobs: Sequence[Job]) -> Iterator[list[Job]]:
    """Deal jobs into an even number of equal batches, or one. No batch depends on the cores of a run."""
    for stage in dict.fromkeys(job.stage for job in jobs):
        chosen = [job for job in jobs if job.stage == stage]
        total = sum(map(_work, chosen))
        seconds = _DEFERRED_BATCH_SECONDS if chosen[0].is_deferred else _BATCH_SECONDS
        count = 1 if total < _BATCH_SECONDS / 2 else 2 * (1 + int(total / seconds / 2))
        yield from filter(None, (chosen[start::count] for start in range(count)))


def batch_cost(jobs: Sequence[Job]) -> Cost:
    return Cost(
        max(job.cost.memory_mb for job in jobs),
        STARTUP_SECONDS + sum(map(_work, jobs)),
        max(job.cost.threads for job in jobs),
    )


def drop_outdated(folder: Path, codes: Mapping[str, str]) -> None:
    """Remove the cheap results that other code made. ``codes`` holds the digest that each should have."""
    try:
        known = json.loads((folder / _CODES).read_text(encoding="utf-8"))
    except (OSError, ValueError):
        known = {}
    if outdated := [output for output, code in codes.items() if known.get(output) != code]:
        for output in outdated:
            (folder / output).unlink(missing_ok=True)
        (folder / _CODES).write_text(json.dumps(known | dict(codes)), encoding="utf-8")


def _work(job: Job) -> float:
    return max(job.cost.seconds - STARTUP_SECONDS, _LEAST_SECONDS)
