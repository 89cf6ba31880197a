import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from mesomer.locations import ROOT


def test_every_block_of_the_tutorial_runs(tmp_path):
    blocks = re.findall(r"```(sh|python)\n(.*?)```", (ROOT / "docs/tutorial.md").read_text(encoding="utf-8"), re.DOTALL)
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    outputs = []
    for language, code in blocks:
        command = ["bash", "-ec", code] if language == "sh" else [sys.executable, "-c", code]
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stderr
        outputs.append(done.stdout)
    assert min(map(float, re.findall(r"resonance energy (\S+)", outputs[1]))) > 38
    assert all(text in "".join(outputs) for text in ("175 structures", "4 electrons in 3 orbitals", "[F1- Xe2++ F3-]"))
    amide = re.findall(r"N1-C2 O3: \S+ \S+ +\S+ +(\S+)", "".join(outputs))
    assert [round(float(weight)) for weight in amide] == [10, 12]
    assert "O1-O3" in max(outputs[-1].splitlines(), key=lambda line: float(line.partition("%")[0]))
    assert all(
        (tmp_path / name).is_file() for name in ("ozone.svg", "ozone.molden", "formamide.html", "results/report.html")
    )
    # The README's picture is of the same calculation, at nearly the same geometry.
    drawn, shown = (
        re.findall(r"([\d.]+)%<", (folder / "ozone.svg").read_text("utf-8")) for folder in (tmp_path, ROOT / "docs")
    )
    assert len(shown) == 4 and [*map(float, drawn)] == pytest.approx([*map(float, shown)], abs=1.5)
