"""Writes the scorecard or the report."""

import json
from dataclasses import replace
from pathlib import Path

from mesomer.core.locations import REFERENCE
from mesomer.io.atomic import atomic
from mesomer.io.csv_files import write_csv
from mesomer.reproduce.scoring import scorecard
from mesomer.reproduce.scoring.exhibits import Value
from mesomer.runner.report import html
from mesomer.runner.report.summary import Summary
from mesomer.studies.job import OUTCOME, SCRATCH


def score(summaries: list[Summary]) -> None:
    values: dict[str, Value] = {}
    for summary in summaries:
        notice = f"Settings overridden ({', '.join(summary.overrides)})." if summary.overrides else ""
        values |= {value.id: replace(value, note=f"{notice} {value.note}".strip()) for value in summary.values}
    scorecard.write_scorecard(scorecard.score_all(values), Path("scorecard.csv"))


def report(summaries: list[Summary], scored: bool) -> None:
    scores = scorecard.read_scorecard(Path("scorecard.csv")) if scored else []
    overridden = any(summary.overrides for summary in summaries)
    verdict = scorecard.verdict(scores, REFERENCE / "scorecard.csv") if scored else ""
    if overridden:
        verdict = "A paper's settings were overridden, so this run is not compared with the reference scorecard."
    elif scored and any(summary.failures for summary in summaries):
        verdict = f"Some calculations FAILED, and their rows are missing. {verdict}"
    usage = {job: cost for summary in summaries for job, cost in summary.usage.items()}
    write_csv(
        Path("benchmarks.csv"),
        ["job", "cpu_seconds", "peak_mb"],
        [[job, *cost] for job, cost in usage.items()],
    )
    outcome = {
        "studies": [summary.name for summary in summaries],
        "totals": scorecard.totals(scores),
        "verdict": verdict,
        "overridden": overridden,
        "failures": [f"{summary.name}/{failure}" for summary in summaries for failure in summary.failures],
        "warnings": sum(len(summary.warnings) for summary in summaries if not summary.paper),
    }
    for path, text in (
        (OUTCOME, json.dumps(outcome)),
        ("report.html", html.render(summaries, scores, verdict, Path())),
    ):
        with atomic(Path(path), Path(SCRATCH)) as temporary:
            temporary.write_text(text, encoding="utf-8")
