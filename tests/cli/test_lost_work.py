"""No command loses a file or a finished geometry, or leaves its user in the dark."""

import json
from pathlib import Path

import numpy as np
import pytest
from mesomer import ConjugatedSystem
from mesomer.analyses.resonance.view import _structure_lines
from mesomer.cli.geometry_files import GeometryFiles
from molecules import FORMAMIDE, xyz

QUICK = ("--functional", "hf", "--basis", "sto-3g")
FORMALDEHYDE = xyz("C 0 0 0; O 0 0 1.25; H .93 0 -.57; H -.93 0 -.57")
BLW = (*QUICK, "--structure", "2:", "--json")


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("name", "flags"),
    [
        ("a.xyz", ("--optimise", "./a.xyz")),
        ("b.delocalised.xyz", ("--optimise", "b.xyz")),
        ("c.svg", ("--draw", "c.svg")),
    ],
)
def test_an_input_is_never_overwritten(command, write, name, flags):
    file = write(name, FORMALDEHYDE)
    status, _, error = command("blw", file, *QUICK, *flags)
    assert status == 2 and "is the input" in error and file.read_text() == FORMALDEHYDE


def test_a_stopped_optimisation_spares_a_finished_geometry_and_goes_on(command, write, monkeypatch):
    file, out = write("a.xyz", FORMALDEHYDE), Path("out.xyz")
    first = json.loads(command("blw", file, *BLW, "--optimise", out)[1])
    finished = {path: path.read_text() for path in Path().glob("out*")}
    status, _, error = command("blw", file, *BLW, "--optimise", out, "--max-steps", 1)
    assert status == 1 and "out.delocalised.unfinished.xyz" in error
    assert {path: path.read_text() for path in finished} == finished

    keep = GeometryFiles.keep

    def keep_and_stop(files, step):
        keep(files, step)
        if (step.state, step.steps) == ("the localised state", 6):
            raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(GeometryFiles, "keep", keep_and_stop)
        assert command("blw", file, *BLW, "--optimise", "new.xyz")[0]
    again = json.loads(command("blw", "new.xyz", *BLW, "--optimise", "new.xyz")[1])
    assert again["delocalised_relaxed"]["steps"] == 1 and again["relaxed"]["steps"] < first["relaxed"]["steps"]
    assert again["relaxed"]["energy"] == pytest.approx(first["relaxed"]["energy"], abs=1e-6)
    assert sorted(map(str, Path().glob("new*"))) == ["new.delocalised.xyz", "new.xyz"]


def test_the_files_are_written_though_the_reader_has_gone(command, write, monkeypatch):
    def closed_pipe(*_, **__):
        raise BrokenPipeError

    monkeypatch.setattr("mesomer.cli.analysis.print", closed_pipe, raising=False)
    with pytest.raises(BrokenPipeError):
        command("resonance", write("a.xyz", xyz(FORMAMIDE)), *QUICK, "--draw", "a.svg", "--report", "a.html")
    assert "<svg" in Path("a.svg").read_text() and "</html>" in Path("a.html").read_text()


def test_a_large_molecule_says_its_size_and_its_progress(command, write, monkeypatch):
    for name in ("cli.analysis.LARGE_BASIS", "chemistry.mo.scf.LARGE_BASIS", "analyses.resonance.fit._MANY_SITES"):
        monkeypatch.setattr(f"mesomer.{name}", 3)
    monkeypatch.setattr("mesomer.cli.terminal._QUIET_SECONDS", -1)
    lines = command("resonance", write("a.xyz", xyz(FORMAMIDE)), *QUICK)[2].splitlines()
    assert "18 basis functions" in lines[0] and lines[1].startswith("SCF: cycle 1") and "stage" in lines[-1]


def test_weights_that_all_read_zero_are_not_listed():
    system = ConjugatedSystem([1], 96, 96, 10**50, np.array([2.5e-6]), ["C"], 0.1, lewis=[])
    assert "0.00025%" in (text := " ".join(_structure_lines(system))) and "bond orders" in text
