from dataclasses import replace

import pytest
from mesomer.locations import REFERENCE
from mesomer.report.exhibits import Value
from mesomer.report.published import Published, published
from mesomer.report.scorecard import compare, read_scorecard, score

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
    assert score(ROW, Value("p/x", 2, "f.nc")).reason == "Unexplained."
    assert score(ROW, Value("p/x", 2, "f.nc", note="It is 2.")).reason == "Unexplained. It is 2."
    assert score(ROW, None).status == "missing"


def test_reproduction_is_stricter_than_agreement():
    ours, near, far = ([score(ROW, Value("p/x", value, "f.nc"))] for value in (1.0, 1.001, 1.05))
    assert compare(ours, near) == (1, [])
    assert compare(ours, far) == (1, ["p/x"])


def test_the_reference_scorecard_covers_the_lists_and_explains_itself():
    lines = read_scorecard(REFERENCE / "scorecard.csv")
    assert [(line.id, line.published, line.tolerance) for line in lines] == [
        (row.id, row.value, row.tolerance) for row in published().values()
    ]
    assert all(line.reason for line in lines if line.status == "differs")
