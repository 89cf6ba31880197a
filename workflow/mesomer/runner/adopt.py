"""Makes a full run the committed reference: ``python -m mesomer.runner.adopt RESULTS``."""

import json
import shutil
import sys
from pathlib import Path

from mesomer.core.locations import REFERENCE
from mesomer.runner.folder import OUTCOME
from mesomer.runner.requests import papers

README_FIGURES = ("morales2009/figures/fig1.png",)


def adopt(folder: Path) -> None:
    outcome = json.loads((folder / OUTCOME).read_text(encoding="utf-8"))
    incomplete = any(outcome["totals"].get(paper, {"missing": 1}).get("missing") for paper in papers())
    if outcome["overridden"] or outcome["failures"] or incomplete:
        sys.exit("Only a full run with the papers' own settings and no failure can be the reference.")
    shutil.copy(folder / "scorecard.csv", REFERENCE)
    for figure in README_FIGURES:
        shutil.copy(folder / figure, REFERENCE / figure.replace("/figures/", "_"))


if __name__ == "__main__":
    adopt(Path(sys.argv[1]))
