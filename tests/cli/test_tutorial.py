"""The tutorial shows what its commands print and draw today, and its text holds for those numbers."""

import re
import runpy

import pytest
from mesomer.core.locations import ROOT

SCRIPT = runpy.run_path(str(ROOT / "scripts/run_tutorial.py"))
PAGE = SCRIPT["PAGE"].read_text(encoding="utf-8")
DECIMAL = re.compile(r"-?\d+\.\d+")


def words(text):
    """Leave out what differs between machines: the last digits, and the steps that led to them."""
    return re.sub(r"\d+ evaluations", "", DECIMAL.sub("", text)).split()


def test_the_tutorial_is_fresh(tmp_path):
    today = SCRIPT["with_outputs"](PAGE, tmp_path)
    assert words(today) == words(PAGE), "run `make docs`"
    for now, shown in zip(DECIMAL.findall(today), DECIMAL.findall(PAGE), strict=True):
        assert float(now) == pytest.approx(float(shown), abs=2e-3 if len(shown.partition(".")[2]) > 2 else 0.15)
    for shown, made in SCRIPT["pictures"](PAGE, tmp_path).items():
        old, new = (re.findall(r"([\d.]+)%<", path.read_text("utf-8")) for path in (shown, made))
        assert [*map(float, new)] == pytest.approx([*map(float, old)], abs=0.15)
    assert all((tmp_path / name).is_file() for name in ("ozone.html", "results/report.html"))


def test_the_tutorial_s_text_holds_for_its_numbers():
    assert float(re.search(r"resonance energy ([\d.]+)", PAGE)[1]) > 38
    rhf, vbscf, bovb = (float(re.search(rf"^{level},(\S+)", PAGE, re.M)[1]) for level in ("rhf", "vbscf", "l-bovb"))
    assert rhf < 0 < vbscf < 25 < bovb < 40
    assert re.search(r"d-bovb of O3.*?Hiberty\n +\d+  O1-O3", PAGE, re.DOTALL)
    assert "4 electrons in 3 orbitals: F1 sigma, Xe2 sigma, F3 sigma" in PAGE
