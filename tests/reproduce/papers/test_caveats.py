import re
from collections import Counter
from dataclasses import replace

import pytest
from mesomer.core.locations import REFERENCE, ROOT
from mesomer.io.csv_files import read_csv
from mesomer.reproduce.papers.caveats import caveats_of, scored_rows, with_caveats
from mesomer.reproduce.scoring.causes import Cause
from mesomer.reproduce.scoring.evidence import EVIDENCE
from mesomer.runner.requests import papers

PAGE = (ROOT / "docs/discrepancies.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("paper", papers())
def test_every_pattern_names_a_scored_row(paper):
    patterns = [replace(caveat, rows=(pattern,)) for caveat in caveats_of(paper) for pattern in caveat.rows]
    assert [pattern.rows for pattern in patterns if not any(map(pattern.touches, scored_rows()[paper]))] == []


def test_the_manual_has_today_s_caveats():
    assert caveats_of("york1995")[0].text in PAGE
    assert with_caveats(PAGE) == PAGE, "run: python -m mesomer.reproduce.papers.caveats docs/discrepancies.md"


def test_the_readme_gives_the_reference_s_totals():
    rows, readme = read_csv(REFERENCE / "scorecard.csv"), (ROOT / "README.md").read_text(encoding="utf-8")
    kinds = Counter(
        (row["id"].split("/")[0], row["evidence"] if row["status"] == "agrees" else row["status"]) for row in rows
    )
    for paper in {paper for paper, _ in kinds}:
        assert " | ".join(str(kinds[paper, kind]) for kind in (*EVIDENCE, "differs")) + " |\n" in readme
    assert f"reproduce {sum(n for (_, kind), n in kinds.items() if kind == 'independent')} of" in readme
    causes = Counter(row["cause"] for row in rows if row["status"] == "differs")
    stated = re.search(r"Of the (\d+) rows that differ, (\d+)\D+(\d+)\D+(\d+)\D+(\d+) are unexplained", readme)
    order = (Cause.SOURCE_ERROR, Cause.OTHER_READING, Cause.NOT_STATED, Cause.UNEXPLAINED)
    assert list(map(int, stated.groups())) == [causes.total(), *(causes[cause] for cause in order)]
