"""The manual says what the code does: its generated pages, its examples and its links."""

import re
import runpy

import pytest
from mesomer.core.locations import ROOT

# What each example's printed decimals must show.
ANSWERS = {
    "weights": lambda weights: weights[0] > 0.5 and sum(weights) == pytest.approx(1, abs=5e-3),
    "resonance_structures": lambda weights: weights == pytest.approx([47.3, 47.3, 5.4], abs=0.2),
    "resonance_energy": lambda energy: energy[0] > 38,
    "spin_populations": lambda spins: spins[0] == spins[2] > 0.5 > 0 > spins[1],
    "solvent": lambda ionic: ionic[1] > ionic[0] + 1,
    "avoided_crossing": lambda rows: rows[0] > 0.9 > 0.1 > rows[6] and min(rows[1::2]) == rows[5],
    "project_casscf": lambda found: found[0] > 0.99 and found[1] > 80,
    "charges": lambda found: found[1] == found[2] and found[3] > 0.1 > found[4],
    "read_sweep": lambda found: 0.1 < found[0] < found[1] < 0.174 and found[-1] == 1,
}


@pytest.mark.parametrize("path", sorted(ROOT.glob("examples/*.py")), ids=lambda path: path.stem)
def test_an_example_answers_its_question(path, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    runpy.run_path(str(path))
    printed = capsys.readouterr().out
    assert ANSWERS[path.stem]([float(word) for word in re.findall(r"-?\d+\.\d+", printed)]), printed
    assert f"({path.name})" in (path.parent / "README.md").read_text(encoding="utf-8")


def test_the_generated_pages_are_fresh():
    for name, text in runpy.run_path(str(ROOT / "scripts/write_reference.py"))["pages"]().items():
        assert (ROOT / name).read_text(encoding="utf-8") == text, "run `make docs`"


def test_every_link_leads_to_a_file_and_a_heading():
    for page in (*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), *ROOT.glob("examples/*.md")):
        for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
            target = page.parent / file if file else page
            assert target.exists(), (page.name, file)
            headings = re.findall("^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE) if anchor else [""]
            assert anchor in [re.sub(r"[^\w -]", "", line.lower()).replace(" ", "-") for line in headings], page.name
