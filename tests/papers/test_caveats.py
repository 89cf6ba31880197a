from dataclasses import replace
from pathlib import Path

import pytest
from mesomer.launch.requests import papers
from mesomer.papers.caveats import caveats_of, scored_rows, with_caveats

PAGE = (Path(__file__).parents[2] / "docs/discrepancies.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("paper", papers())
def test_every_pattern_names_a_scored_row(paper):
    patterns = [replace(caveat, rows=(pattern,)) for caveat in caveats_of(paper) for pattern in caveat.rows]
    assert [pattern.rows for pattern in patterns if not any(map(pattern.touches, scored_rows()[paper]))] == []


def test_the_manual_has_today_s_caveats():
    assert caveats_of("york1995")[0].text in PAGE
    assert with_caveats(PAGE) == PAGE, "run: python -m mesomer.papers.caveats docs/discrepancies.md"
