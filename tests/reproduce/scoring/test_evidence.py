"""What an agreement proves, and reasons that are tested both ways."""

import pytest
from mesomer.reproduce.scoring.causes import Cause
from mesomer.reproduce.scoring.evidence import construction, convention
from mesomer.reproduce.scoring.exhibits import Finding, Reason, Row, Table, Value
from mesomer.reproduce.scoring.published import Printed
from mesomer.reproduce.scoring.scorecard import read_scorecard, score_all, totals, write_scorecard
from mesomer.reproduce.scoring.trials import Trials
from mesomer.runner.report import html
from mesomer.runner.report.summary import Summary

PAPER = Printed("york1995")
WATER, AMMONIA, METHANE, PHOSPHINE = (f"table1/{name}/alpha" for name in ("H2O", "NH3", "CH4", "PH3"))


@pytest.fixture
def summary(tmp_path):
    """Water is independent, ammonia rests on a convention, phosphine on both caveats, and methane differs."""
    caveats = [convention("a late basis", "Why.", "table1/[NP]H3/*"), construction("a fit", "How.", PHOSPHINE)]
    summary = Summary("york1995", "Title", "york1995", caveats=caveats)
    (tmp_path / "tables").mkdir()
    values = [Value(id, PAPER[id] + (id == METHANE), "printed") for id in (WATER, AMMONIA, METHANE, PHOSPHINE)]
    tables = [Table(name, name, ["α"], [[Row(WATER)], [Row(id)]]) for name, id in (("a", METHANE), ("b", AMMONIA))]
    reasons = [Reason(id, "A digit.", Cause.SOURCE_ERROR) for id in (WATER, METHANE)]
    summary.add([*values, *tables, *reasons, Finding("A misprint", "It is 2.", False)], tmp_path)
    (tmp_path / "summary.json").write_text(summary.dumps())
    return Summary.read(tmp_path / "summary.json")


@pytest.fixture
def scores(summary, tmp_path):
    write_scorecard(score_all({value.id: value for value in summary.values}), tmp_path / "scorecard.csv")
    return read_scorecard(tmp_path / "scorecard.csv")


def test_the_weakest_caveat_is_a_row_s_evidence(scores):
    lines = {line.id.removeprefix("york1995/"): line for line in scores if line.evidence}
    assert {id: line.evidence for id, line in lines.items()} == {
        WATER: "independent",
        METHANE: "independent",
        AMMONIA: "convention",
        PHOSPHINE: "construction",
    }
    assert (lines[AMMONIA].reason, lines[PHOSPHINE].reason) == (
        "By convention: a late basis.",
        "By construction: a fit.",
    )
    assert [totals(scores)["york1995"][key] for key in ("agrees", "independent", "differs")] == [3, 1, 1]


def test_the_report_leads_with_the_independent_agreements_and_can_hide_the_rest(summary, scores, tmp_path):
    page = html.render([summary], scores, "", tmp_path)
    assert page.index("1 of 4 scored rows agree independently") < page.index("<table>")
    assert "By convention: a late basis <small>2 of its 2 rows agree" in page
    assert '<figure id="york1995-1">' in page
    assert '<figure id="york1995-2" class="rest">' in page
    first = page.split("<figure")[1]
    assert '<tr class="rest"><td class="agrees"' in first
    assert '<tr><td class="differs"' in first
    for link in page.split('href="#')[1:]:
        assert f'id="{link.partition(chr(34))[0]}"' in page


@pytest.mark.parametrize(
    ("misses", "unstated", "cause", "words"),
    [
        ({METHANE: 0, WATER: 0}, "", Cause.OTHER_READING, "keeps the row that agreed"),
        ({METHANE: 0, WATER: 1}, "", Cause.UNEXPLAINED, "loses at least 1"),
        ({METHANE: 0}, "", Cause.UNEXPLAINED, "2.20 with a basis"),
        ({METHANE: 0, WATER: 1}, "its basis", Cause.NOT_STATED, "does not state its basis"),
        ({METHANE: -1, WATER: 0}, "its basis", Cause.NOT_STATED, "1.20 with a basis"),
        ({METHANE: 0.5, WATER: 0}, "its basis", Cause.UNEXPLAINED, "2.70 with a basis"),
    ],
)
def test_a_cause_needs_a_trial_that_keeps_the_other_rows_or_a_spread_that_reaches(misses, unstated, cause, words):
    ours, trial = {METHANE: PAPER[METHANE] + 1, WATER: PAPER[WATER]}, {id: PAPER[id] + by for id, by in misses.items()}
    reason = Trials(PAPER, ours, {"a basis": trial}, unstated).reason(METHANE, digits=2)
    assert reason.cause is cause
    assert words in reason.text


def test_only_a_row_that_differs_has_a_cause_and_the_report_counts_it(summary, scores, tmp_path):
    assert {line.id: line.cause for line in scores if line.cause} == {f"york1995/{METHANE}": "source error"}
    assert totals(scores)["york1995"]["source error"] == 1
    page = html.render([summary], scores, "", tmp_path)
    assert '<td class="text">york1995</td><td>1</td><td>0</td><td>0</td><td>0</td>' in page
    assert "<dt>NOT borne out by this run: A misprint</dt>" in page
