"""Scores our values against the published ones, and a whole scorecard against the committed one."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, fields
from pathlib import Path

from mesomer.io.csv_files import read_csv, write_csv
from mesomer.reproduce.scoring.exhibits import Value
from mesomer.reproduce.scoring.published import Published, published

SCORED = ("agrees", "differs")
STATUSES = (*SCORED, "shown", "quoted", "missing")
# What a differing row says if its paper gives it no reason, not even what was tried.
NO_REASON = "Unexplained, and not looked into."
# Two machines agree on a value if they are this much closer than the paper's tolerance asks.
_REPRODUCTION_SHARE = 0.1


@dataclass(frozen=True)
class Score:
    """A line of ``scorecard.csv``. Only a scored line has ``evidence``, and only a differing one a ``cause``.

    A file from before those columns has neither.
    """

    id: str
    kind: str
    published: str
    computed: str
    unit: str
    tolerance: str
    status: str
    reason: str
    source: str
    evidence: str = ""
    cause: str = ""

    @property
    def paper(self) -> str:
        return self.id.partition("/")[0]


def score(row: Published, value: Value | None) -> Score:
    computed, reasons = "", [value.note] if value else []
    if row.kind == "quoted":
        status = "quoted"
    elif value is None or not math.isfinite(value.computed):
        status = "missing"
    else:
        computed = f"{value.computed + 0.0:.10g}"
        close = row.kind == "shown" or row.accepts(value.computed)
        status = "shown" if row.kind == "shown" else "agrees" if close else "differs"
        if not close:
            reasons.insert(0, value.reason or NO_REASON)
    source = value.source if value and computed else ""
    return Score(
        row.id,
        row.kind,
        row.value,
        computed,
        row.unit,
        row.tolerance,
        status,
        " ".join(filter(None, reasons)),
        source,
        value.evidence if value and status in SCORED else "",
        str(value.cause) if value and status == "differs" else "",
    )


def score_all(values: Mapping[str, Value]) -> list[Score]:
    if unknown := values.keys() - published().keys():
        raise KeyError(f"these values have no published row: {sorted(unknown)}")
    return [score(row, values.get(id)) for id, row in published().items()]


def totals(scores: Iterable[Score]) -> dict[str, Counter[str]]:
    """Count the statuses of each paper, its agreements by their evidence, and its differences by their cause."""
    counts: dict[str, Counter[str]] = {}
    for line in scores:
        counts.setdefault(line.paper, Counter())[line.status] += 1
        if line.status == "agrees" and line.evidence:
            counts[line.paper][line.evidence] += 1
        if line.cause:
            counts[line.paper][line.cause] += 1
    return counts


def write_scorecard(scores: Iterable[Score], path: Path) -> None:
    write_csv(path, [field.name for field in fields(Score)], [list(asdict(line).values()) for line in scores])


def read_scorecard(path: Path) -> list[Score]:
    return [Score(**row) for row in read_csv(path)]


def compare(scores: Iterable[Score], reference: Iterable[Score]) -> tuple[int, list[str]]:
    """Return how many scored rows both hold, and the ids of those that did not come out the same."""
    known = {line.id: line for line in reference if line.status in SCORED}
    shared = [(line, known[line.id]) for line in scores if line.status in SCORED and line.id in known]
    changed = [
        ours.id
        for ours, theirs in shared
        if abs(float(ours.computed) - float(theirs.computed)) > _REPRODUCTION_SHARE * float(ours.tolerance) + 1e-9
    ]
    return len(shared), changed


def verdict(scores: Iterable[Score], reference: Path) -> str:
    """Say whether this machine reproduced the committed scorecard."""
    count, changed = compare(scores, read_scorecard(reference) if reference.is_file() else [])
    if not count:
        return "This run shares no scored row with the reference scorecard."
    if not changed:
        return f"This machine reproduced the reference scorecard on all {count} scored rows that it ran."
    examples = ", ".join(changed[:5]) + (", ..." if len(changed) > 5 else "")
    return f"This machine did NOT reproduce the reference scorecard on {len(changed)} of {count} rows: {examples}"
