"""Runs one of the last steps of a run: ``python -m mesomer.runner.step present|score|report SPECIFICATION``."""

import json
import sys
from pathlib import Path

from mesomer.core.garbage import collect_garbage_seldom


def run_step(stage: str, specification_file: Path) -> None:
    specification = json.loads(specification_file.read_text(encoding="utf-8"))
    if stage == "present":
        from mesomer.runner.present import present

        present(**specification)
        return
    from mesomer.runner.publish import report, score
    from mesomer.runner.report.summary import Summary

    summaries = [Summary.read(Path(path)) for path in specification["summaries"]]
    if stage == "score":
        score(summaries)
    else:
        report(summaries, specification["scored"])


if __name__ == "__main__":
    collect_garbage_seldom()
    run_step(sys.argv[1], Path(sys.argv[2]))
