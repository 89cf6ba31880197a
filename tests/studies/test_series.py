"""Sheets of molecules, calculations that take another's geometry, and the SCF that analyses share."""

import base64
import hashlib
from pathlib import Path

import numpy as np
import pytest
import yaml
from mesomer import InputError, blw, charges, read_molecule, resonance, to_pyscf
from mesomer.core.units import KCAL_PER_MOL
from mesomer.io import store
from mesomer.io.csv_files import read_csv
from mesomer.io.xyz import parse_xyz
from mesomer.runner.plan import Plan
from mesomer.runner.requests import study_request
from molecules import FORMAMIDE, WATER, build, xyz

pytestmark = pytest.mark.usefixtures("without_snakemake")
QUICK = {"functional": "hf", "basis": "sto-3g"}
AMIDES = """name,smiles,file,charge,sigma,energy
=1+1,NC=O,,,0.0,high
unread,N(C,,,0.1,
<b>,O=C(C)N,,,-0.2,
no amide,C=O,,,0.3,
from a file,,formamide.xyz,,0.4,
lost,,absent.xyz,,0.5,
half,NC=O,,0.5,0.6,
"""


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch, write):
    monkeypatch.chdir(tmp_path)
    write("formamide.xyz", xyz(FORMAMIDE))


def study(**calculations):
    Path("s.yaml").write_text(yaml.safe_dump({"calculations": calculations}, sort_keys=False))
    return Path("s.yaml")


def table(name, folder="results/s"):
    return read_csv(Path(folder, "tables", f"{name}.csv"))


def test_a_bad_row_costs_only_itself_and_a_new_row_runs_alone(command, write):
    arguments = ("resonance", write("amides.csv", AMIDES), "--functional", "hf", "--basis", "sto-3g", "-o", "out")
    status, output, _ = command(*arguments, "--pattern", "[N:1][C:2]=O")
    rows = table("resonance", "out/amides")
    assert status == 1 and [row["name"] for row in rows] == [
        "'=1+1",
        *(r["name"] for r in read_csv(Path("amides.csv"))[1:]),
    ]
    causes = ["", "not a SMILES", "", "not in it", "", "cannot be read", "whole number"]
    for row, cause in zip(rows, causes, strict=True):
        assert cause in row["error"] and bool(cause) == bool(row["error"]) and row["error"] in output
    for row, source in ((rows[2], "smiles:NC(C)=O"), (rows[4], "formamide.xyz")):
        alone = resonance(to_pyscf(read_molecule(source), "sto-3g"), functional="hf")
        assert float(row["bond order 1-2"]) == pytest.approx(alone.lewis_bond_orders[0, 1], abs=1e-4)
        assert float(row["weight with 1=2 (%)"]) == pytest.approx(100 * alone.systems[0].weights[1], abs=0.01)
        assert float(row["charge of 1 (e)"]) == pytest.approx(alone.properties.iao_charges[0], abs=1e-4)
        assert float(row["energy"]) == pytest.approx(alone.energy, abs=1e-6)
    assert rows[0]["energy (sheet)"] == "high" and Path("out/amides/figures/resonance_sigma.svg").is_file()
    page = Path("out/report.html").read_text()
    assert "&lt;b&gt;" in page and page.count('alt=""') == 3 and 'class="series"' in page
    script = page.partition("<script>")[2].partition("</script>")[0]
    assert f"'sha256-{base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()}'" in page
    for case, cause in zip(read_csv(Path("out/amides/cases.csv")), causes, strict=True):
        assert Path("out", case["job"]).is_file() and (not cause or cause in Path("out", case["log"]).read_text())

    good = {
        path: path.stat().st_mtime_ns
        for path in Path("out/_jobs").glob("*/*.nc")
        if "error" not in store.read(path).attrs
    }
    write("amides.csv", AMIDES.replace("<b>", "renamed").replace("unread,N(C", "urea,NC(N)=O"))
    command(*arguments, "--pattern", "[N:1][C:2]=O")
    assert {path: path.stat().st_mtime_ns for path in good} == good and not table("resonance", "out/amides")[1]["error"]


@pytest.mark.parametrize(
    ("flags", "column"),
    [
        ("blw --functional hf --basis sto-3g --structure 2:", "resonance energy (kcal/mol)"),
        ("vb --basis sto-3g --active pi:1-2 --diabatic 1", "resonance energy, 1 (kcal/mol)"),
        ("vb --basis sto-3g --bond 1 2 --method l-bovb", "weight of structure 1 (%)"),
        ("project --basis sto-3g --pi", "heaviest weight (%)"),
        ("charges --model qtpie", "charge of 2 (e)"),
    ],
)
def test_every_command_takes_a_sheet(command, write, flags, column):
    name, *rest = flags.split()
    assert command(name, write("a.smi", "O=C a\nC=N b\n"), *rest, "--pattern", "C=[O,N]")[0] == 0
    first, second = (float(row[column]) for row in table(name, "results/a"))
    assert np.isfinite([first, second]).all() and first != second


def test_the_files_that_a_shell_lists_are_a_sheet(command, write):
    assert command("charges", "formamide.xyz", write("water.xyz", xyz(WATER)))[0] == 0
    by_atom = [row for row in table("charges_atom", "results/molecules") if row["molecule"] == "water"]
    assert [row["atom_label"] for row in by_atom] == ["O1", "H2", "H3"]
    assert [float(row["charges"]) for row in by_atom] == pytest.approx(charges(build(WATER)).charges)


def test_without_a_pattern_the_common_bonds_are_columns(command, write):
    command("resonance", write("a.smi", "NC=O\nNC=S\nN(C\n"), "--functional", "hf", "--basis", "sto-3g")
    orders = [float(row["bond order N1-C2"]) for row in table("resonance", "results/a")]
    assert 1 < min(orders[:2]) < 1.5 and np.isnan(orders[2])


def test_a_sheet_whose_rows_all_fail_still_has_its_table(command, write):
    assert command("resonance", write("a.smi", "N(C\n"))[0] == 1
    assert "not a SMILES" in table("resonance", "results/a")[0]["error"]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [("--json", "one molecule"), ("--functional b3lyq", "not a functional"), ("--pattern [N", "SMARTS")],
)
def test_what_is_wrong_for_every_row_is_refused_at_once(command, write, flags, cause):
    status, _, error = command("resonance", write("a.smi", "O\n"), *flags.split())
    assert status == 2 and cause in error and not Path("results").exists()


@pytest.mark.parametrize(
    "source", [{"molecule": "formamide.xyz"}, {"molecules": ["smiles:NC=O"]}], ids=["one", "sheet"]
)
def test_the_analyses_of_one_level_share_one_scf(command, source):
    file = study(a=source | QUICK | {"method": "resonance"}, b=source | QUICK | {"method": "blw", "functional": "HF"})
    assert command("run", file)[0] == 0
    (scf,) = Path("results/_jobs/reference").glob("field-*.nc")
    expected = blw(to_pyscf(read_molecule(source.get("molecule", "smiles:NC=O")), "sto-3g"), functional="hf")
    assert store.read(scf).energy == pytest.approx(expected.delocalised_energy, abs=1e-7)
    assert float(table("b")[0]["resonance_energy"]) == pytest.approx(expected.resonance_energy, abs=1e-6)


def test_a_calculation_takes_each_geometry_of_another(command):
    relax = {
        "method": "optimise",
        "molecules": ["smiles:O", "smiles:N(C"],
        "sweep": {"solvent": ["gas", "water"]},
    } | QUICK
    ion = {"method": "rhf", "basis": "sto-3g", "molecule": {"from": "relax"}, "sweep": {"molecule.charge": [0, 1]}}
    same = {"method": "resonance", "molecule": {"from": "relax"}, "sweep": {"solvent": ["water"]}} | QUICK
    assert command("run", study(relax=relax, ion=ion, same=same))[0] == 1
    relaxed, ions, paired = (store.read(Path(f"results/s/data/{name}.nc")) for name in ("relax", "ion", "same"))
    # Water's minimum in STO-3G, by Hehre, Radom, Schleyer and Pople.
    assert relaxed.energy[0, 0] == pytest.approx(-74.96590, abs=1e-5) and ions.energy.shape == (2, 2, 2)
    assert ions.energy[0, 0, 0] == pytest.approx(float(relaxed.energy[0, 0]), abs=1e-6) and ions.energy[0, 0, 1] > -74.8
    assert paired.energy[0, 0] == pytest.approx(float(relaxed.energy[0, 1]), abs=1e-6)
    assert "not a SMILES" in paired.error[1, 0].item() and "xTB" not in relaxed.remarks[0, 0].item()


def test_a_relaxed_scan_holds_its_torsion_and_can_be_analysed(command):
    scan = {"torsion": [4, 1, 2, 3], "angles": [0, 90]}
    rigid = {"method": "resonance", "functional": "xtb", "molecule": "smiles:NC=O", "scan": scan}
    file = study(
        turn=rigid | {"method": "optimise"},
        relaxed={"method": "resonance", "functional": "xtb", "molecule": {"from": "turn"}},
        rigid=rigid,
    )
    assert command("run", file)[0] == 0
    turn, relaxed, rigid = (store.read(Path(f"results/s/data/{name}.nc")) for name in ("turn", "relaxed", "rigid"))
    points = [parse_xyz(text, "") for text in turn.xyz.values]
    assert [point.torsion((3, 0, 1, 2)) for point in points] == pytest.approx([0, 90], abs=0.1)
    assert relaxed.energy.values == pytest.approx(turn.energy.values, abs=1e-6)
    assert (rigid.energy - relaxed.energy).sel(angle=90) > 2 * KCAL_PER_MOL


@pytest.mark.parametrize(
    ("second", "cause"),
    [
        ({"molecule": {"from": "b"}}, "no calculation above"),
        ({"molecule": {"from": "a"}}, "optimises no geometry"),
        ({"molecule": {"from": "a", "frame": 2}}, "unknown key"),
        ({"molecule": "formamide.xyz", "molecules": "*.xyz"}, "not both"),
        ({"molecules": {"file": "*.xyz", "pattern": "O"}, "scan": {"through": ["formamide.xyz"]}}, "only the first"),
        (
            {"molecule": {"file": "formamide.xyz", "pattern": "O"}, "scan": {"through": ["formamide.xyz"]}},
            "only the first",
        ),
        ({"molecules": "*.xyz", "bassis": "sto-3g"}, "unknown key"),
    ],
)
def test_a_series_that_cannot_be_made_is_refused(second, cause):
    with pytest.raises(InputError, match=cause):
        study_request(study(a={"method": "qeq", "molecule": "formamide.xyz"}, b={"method": "rhf"} | second))


def test_a_scan_has_a_row_for_each_point_and_each_geometry_its_own_file(command):
    sheet, scan = {"molecules": ["smiles:C=C", "smiles:C#C"]}, {"bond": [1, 2], "distances": [1.2, 1.3]}
    ion = {"method": "qeq", "molecule": {"from": "b", "charge": 1}}
    file = study(
        a=sheet | {"method": "qeq", "scan": scan}, b=sheet | {"method": "optimise", "functional": "xtb"}, c=ion
    )
    assert command("run", file)[0] == 0
    assert [row["distance"] for row in table("a")] == ["1.2", "1.3"] * 2 and table("c")[0]["used_charge"] == "1"
    assert [path.read_text()[0] for path in sorted(Path("results/s/geometries/b").iterdir())] == ["6", "4"]


def test_a_row_follows_the_file_that_its_input_includes(write):
    write("a.inp", "! HF\n* xyzfile 0 1 g.xyz\n")
    names = set()
    for atoms in (WATER, FORMAMIDE):
        write("g.xyz", xyz(atoms))
        names |= {*Plan([study_request(study(a={"method": "qeq", "molecules": "*.inp"}))]).cases}
    assert len(names) == 2


def test_a_thousand_rows_are_few_jobs_for_snakemake(write):
    write("many.smi", "".join(f"{'C' * (k // 30 + 1)}N{'C' * (k % 30)}O\n" for k in range(1000)))
    plan = Plan([study_request(study(a={"method": "resonance", "functional": "xtb", "molecules": "many.smi"}))])
    assert len(plan.cases) == 2000 and len(plan.steps) < 400
