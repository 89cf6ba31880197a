"""The command, its page, and the method of a study."""

import json
import re
import shlex

import numpy as np
import pytest
from mesomer import InputError, resonance, to_pyscf
from mesomer.core.locations import ROOT
from mesomer.io import store
from mesomer.runner.report.generic import exhibits
from molecules import FORMAMIDE, OZONE, build, xyz
from pyscf import scf
from pyscf.tools import molden
from running import run_study

QUICK = ("--functional", "hf", "--basis", "sto-3g")


def test_the_command_prints_draws_and_reports(command, write, tmp_path):
    file = write("<b>.xyz", xyz(FORMAMIDE))
    status, output, _ = command(
        "resonance", file, *QUICK, "--draw", tmp_path / "a.svg", "--report", tmp_path / "a.html"
    )
    assert status == 0 and "N1=C2 O3: [N1+ O3-]" in output and "[NH2+]=C[O-]" in output
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert "&lt;b&gt;.xyz" in page and "[NH2+]=C[O-]" in page and "Knizia" in page
    assert "<svg" in (tmp_path / "a.svg").read_text(encoding="utf-8")


def test_json_has_the_python_result(command, write):
    data = json.loads(command("resonance", write("a.xyz", xyz(OZONE)), *QUICK, "--long-bond", 2, 3, "--json")[1])
    result = resonance(to_pyscf(build(OZONE), "sto-3g"), functional="hf", long_bonds=[(2, 3)])
    assert data["systems"][0]["weights"] == pytest.approx(result.to_pandas().weights.tolist(), abs=1e-5)
    assert data["systems"][0]["atoms"] == [1, 2, 3] and "O2-O3 O1:" in data["systems"][0]["structures"]
    assert data["properties"]["iao_charges"] == pytest.approx(result.properties.iao_charges, abs=1e-5)
    assert "data:image/svg" in result._repr_html_()


@pytest.fixture
def saved(tmp_path):
    field = scf.RHF(to_pyscf(build(FORMAMIDE), "3-21g")).run()
    molden.from_scf(field, str(tmp_path / "a.molden"))
    return tmp_path / "a.molden", resonance(field).systems[0].weights


def test_a_file_needs_no_scf_unless_a_flag_asks_for_one(command, saved):
    data = json.loads(command("resonance", saved[0], "--json")[1])
    assert data["systems"][0]["weights"] == pytest.approx(saved[1], abs=1e-6) and data["energy"] is None
    assert "[unused-orbitals]" in command("resonance", saved[0], *QUICK)[2]
    assert command("resonance", saved[0], "--charge", 1)[0] == 2


def test_a_study_follows_a_torsion_and_reads_a_file(saved, tmp_path):
    scan = {"torsion": [4, 1, 2, 3], "angles": {"start": 0, "stop": 80, "points": 3}}
    twist = {
        "method": "resonance",
        "molecule": {"atoms": FORMAMIDE},
        "basis": "sto-3g",
        "functional": "hf",
        "scan": scan,
    }
    data = run_study(twist, tmp_path)
    store.write(data, tmp_path / "a.nc")
    data = store.read(tmp_path / "a.nc")
    assert np.all(np.diff(data.lewis_bond_orders.sel(bond="N1-C2")) < 0)
    assert data.resonance_structure[0] == "C2=O3 N1:"
    assert {"a_weights", "a_structures1"} <= {exhibit.name for exhibit in exhibits("a", "A", data)}
    from_file = run_study({"method": "resonance", "molecule": "a.molden"}, tmp_path)
    assert from_file.weights.values == pytest.approx(saved[1], abs=1e-6)


def test_a_torsion_has_the_angle_that_was_asked_for():
    turned = build(FORMAMIDE).with_torsion((3, 0, 1, 2), 60)
    first, middle, last = np.diff(turned.coordinates[[3, 0, 1, 2]], axis=0)
    sine = np.linalg.norm(middle) * first @ np.cross(middle, last)
    assert np.degrees(np.arctan2(sine, np.cross(first, middle) @ np.cross(middle, last))) == pytest.approx(60)
    with pytest.raises(InputError, match="cannot be turned"):
        turned.with_torsion((3, 0, 1, 4), 60)


def test_pi_orbitals_follow_a_torsion_in_valence_bond(tmp_path):
    case = {"method": "vbscf", "molecule": {"atoms": FORMAMIDE}, "basis": "sto-3g", "active": {"pi": True}}
    data = run_study(case | {"scan": {"torsion": [4, 1, 2, 3], "angles": [0, 60]}}, tmp_path)
    assert data.setup.values.tolist() == ["hybrids"] * 2 and np.all(data.energy < data.mean_field_energy)


def test_the_manual_shows_what_its_command_prints(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    line, shown = re.findall("```(?:sh|text)\n(.*?)```", (ROOT / "docs/resonance.md").read_text("utf-8"), re.DOTALL)
    output = command(*shlex.split(line)[1:])[1]
    assert re.sub(r"\d+\.\d", "", shown) in re.sub(r"\d+\.\d", "", output)
    printed, expected = (re.findall(r"(?m)^ +\d +(\S+)", text) for text in (output, shown))
    assert [*map(float, printed)] == pytest.approx([*map(float, expected)], abs=1)
