import re
from dataclasses import replace

import pytest
from mesomer.core.locations import REFERENCE
from mesomer.reproduce.scoring.exhibits import Value
from mesomer.reproduce.scoring.published import Published, published
from mesomer.reproduce.scoring.scorecard import NO_REASON, compare, read_scorecard, score, totals

ROW = Published("p/x", "computed", "1.0", "eV", "0.1", "")


@pytest.mark.parametrize(
    ("kind", "computed", "status"),
    [
        ("computed", 1.1, "agrees"),
        ("computed", 1.11, "differs"),
        ("computed", float("nan"), "missing"),
        ("shown", 9, "shown"),
        ("quoted", 9, "quoted"),
    ],
)
def test_statuses(kind, computed, status):
    line = score(replace(ROW, kind=kind), Value("p/x", computed, "f.nc", reason="the basis"))
    assert (line.status, line.reason) == (status, "the basis" if status == "differs" else "")


def test_a_difference_without_a_reason_says_so():
    assert score(ROW, Value("p/x", 2, "f.nc")).reason == NO_REASON
    assert score(ROW, Value("p/x", 2, "f.nc", note="It is 2.")).reason == f"{NO_REASON} It is 2."
    assert score(ROW, None).status == "missing"


def test_reproduction_is_stricter_than_agreement():
    ours, near, far = ([score(ROW, Value("p/x", value, "f.nc"))] for value in (1.0, 1.001, 1.05))
    assert compare(ours, near) == (1, [])
    assert compare(ours, far) == (1, ["p/x"])


def test_the_reference_scorecard_covers_the_lists():
    lines = read_scorecard(REFERENCE / "scorecard.csv")
    assert [(line.id, line.published, line.tolerance) for line in lines] == [
        (row.id, row.value, row.tolerance) for row in published().values()
    ]


def unreasoned(lines):
    """A reason, even "Unexplained", must come from its paper and hold the number of a calculation."""
    differing = [line for line in lines if line.status == "differs"]
    return [line.id for line in differing if NO_REASON in line.reason or not re.search(r"\d", line.reason)]


def test_every_row_that_differs_in_the_reference_has_a_reason_with_numbers():
    assert unreasoned(read_scorecard(REFERENCE / "scorecard.csv")) == []


@pytest.mark.parametrize("words", [{}, {"note": "It is 2."}, {"reason": "Unexplained."}])
def test_a_row_without_such_a_reason_is_caught(words):
    assert unreasoned([score(ROW, Value("p/x", 2, "f.nc", **words))]) == ["p/x"]


def test_a_scorecard_from_before_the_evidence_column_opens(write):
    header = "id,kind,published,computed,unit,tolerance,status,reason,source"
    (line,) = read_scorecard(write("old.csv", f"{header}\np/x,computed,1.0,1.05,eV,0.1,agrees,,f.nc\n"))
    assert line == replace(score(ROW, Value("p/x", 1.05, "f.nc")), evidence="")
    assert totals([line]) == {"p": {"agrees": 1}}
