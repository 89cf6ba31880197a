"""Makes a full run the committed reference: ``python -m mesomer.launch.adopt RESULTS``."""

import json
import shutil
import sys
from pathlib import Path

from mesomer.launch.folder import OUTCOME
from mesomer.launch.requests import papers
from mesomer.locations import REFERENCE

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
