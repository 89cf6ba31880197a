"""Every analysis gives the same numbers and warnings as a command, in Python and in a study."""

import ast
import inspect
import json
import re
from html import unescape
from pathlib import Path
from typing import Any, NamedTuple

import mesomer
import numpy as np
import pytest
from decks import deck
from mesomer import MesomerWarning, read_molecule, to_pyscf
from mesomer.analyses.registry import ANALYSES
from mesomer.cli.flags import as_flags, flag_of
from mesomer.core.locations import ROOT
from mesomer.core.notices import collected_notices
from mesomer.core.numerics.linear import complement, lowdin, project_out
from mesomer.runner.report.generic import tidy_tables
from mesomer.studies.spelling import as_keys
from molecules import FORMAMIDE, OZONE, build, xyz
from promises import surface
from pyscf import mcscf, scf
from pyscf.tools import molden
from running import run_study

NITROGEN = "N 0 0 0; N 0 0 1.1"


class Case(NamedTuple):
    """One input, as each front end takes it. ``number`` finds the same array in the JSON that ``variable`` stores."""

    atoms: str
    flags: str
    keys: dict[str, Any]
    call: Any
    variable: str
    number: Any
    codes: list[str]
    advice: tuple[str, str, str] = ("", "", "")


def minimal(path):
    return to_pyscf(read_molecule(path), "sto-3g")


def one_pi_plane(path):
    """The CASSCF of the π bond that valence bond takes of the two."""
    mol = minimal(path)
    with collected_notices():
        chosen = mesomer.valence_bond(mol, pi=True)
    core = lowdin(chosen.orbitals[:, :-2], overlap := mol.intor("int1e_ovlp"))
    taken = np.hstack([core, lowdin(project_out(chosen.orbitals[:, -2:], core, overlap), overlap)])
    return mcscf.CASSCF(scf.RHF(mol).run(), 2, 2).run(
        np.hstack([taken, complement(lowdin(np.eye(mol.nao), overlap), taken, overlap)])
    )


BOTH_PLANES = ('--active "pi2"', "active='pi2'", 'active: "pi2"')
CASES = {
    "resonance": Case(
        OZONE,
        "--basis sto-3g --functional hf",
        {"method": "resonance", "basis": "sto-3g", "functional": "hf"},
        lambda path: mesomer.resonance(minimal(path), functional="hf"),
        "weights",
        lambda data: data["systems"][0]["weights"],
        ["diradical"],
        ("--long-bond 2 3", "long_bonds=[(2, 3)]", "long_bonds: [[2, 3]]"),
    ),
    "blw": Case(
        "Li 0 0 0; H 0 0 1.6; H 0 0 4; H 0 0 4.74",
        "--basis sto-3g --functional hf --fragment 1-3 --fragment-charges 0",
        {"method": "blw", "basis": "sto-3g", "functional": "hf", "fragments": ["1-3"], "fragment_charges": [0]},
        lambda path: mesomer.blw(minimal(path), functional="hf", fragments=[[1, 2, 3]], fragment_charges=[0]),
        "decomposition",
        lambda data: list(data["decomposition"].values()),
        ["fragments-cut-bond"],
    ),
    "vb": Case(
        NITROGEN,
        "--basis sto-3g --pi",
        {"method": "vbscf", "basis": "sto-3g", "active": {"pi": True}},
        lambda path: mesomer.valence_bond(minimal(path), pi=True),
        "weights",
        lambda data: data["weights"]["chirgwin_coulson"],
        ["incomplete-active-space"],
        BOTH_PLANES,
    ),
    "project": Case(
        NITROGEN,
        "--basis sto-3g --pi",
        {"method": "project", "basis": "sto-3g"},
        lambda path: mesomer.project(one_pi_plane(path))[0],
        "weights",
        lambda data: data["states"][0]["weights"]["chirgwin_coulson"],
        ["incomplete-active-space"],
        BOTH_PLANES,
    ),
    "charges": Case(
        "Li 0 0 0; H 0 0 1.6",
        "--model gce",
        {"method": "gce"},
        lambda path: mesomer.charges(read_molecule(path), "gce"),
        "charges",
        lambda data: data["charges"],
        ["hydrogen-runaway"],
    ),
}


def raised_by(call, *arguments):
    with pytest.warns(MesomerWarning) as caught:
        result = call(*arguments)
    ours = [warning for warning in caught if warning.category is MesomerWarning]
    assert {warning.filename for warning in ours} == {__file__}
    return result, [warning.message for warning in ours]


@pytest.mark.parametrize("name", ANALYSES)
def test_every_outlet_has_the_same_numbers_and_warnings(name, command, write, tmp_path):
    case = CASES[name]
    # Its reader warns too, since the comment hints at a charge that is not stated.
    path, codes = write("m.xyz", xyz(case.atoms).replace("a test", "anion")), ["assumed-charge", *case.codes]
    status, output, error = command(name, path, *case.flags.split(), "--json", "--report", tmp_path / "m.html")
    printed, page = json.loads(output), unescape((tmp_path / "m.html").read_text(encoding="utf-8"))
    result, raised = raised_by(case.call, path)
    stored = run_study(case.keys | {"molecule": "m.xyz"}, tmp_path)

    numbers = pytest.approx(case.number(printed), abs=2e-5)
    assert result.to_xarray()[case.variable].values == numbers
    assert result.to_pandas()[case.variable].values == numbers
    assert stored[case.variable].values.ravel() == numbers
    (table,) = [table for table in tidy_tables("c", "c", stored) if case.variable in table.columns]
    assert [row[table.columns.index(case.variable)] for row in table.rows] == numbers
    unit = result.to_pandas().attrs["units"][case.variable]
    assert unit == stored[case.variable].units and (unit == "1" or f"{case.variable} in {unit}" in table.units)
    scale = {"1": 100, "e": 1, "hartree": 627.5095}[unit]
    for text in (command(name, path, *case.flags.split())[1], page.replace("−", "-")):
        shown = np.array(re.findall(r"-?\d+\.\d+", re.sub('src=".*?"', "", text)), float)
        assert np.abs(shown - scale * case.number(printed)[0]).min() < (0.051 if scale > 1 else 1e-4)

    assert status == 0
    assert printed["warning_codes"] == re.findall(r"\[([a-z-]+)\]$", error, re.MULTILINE) == codes
    assert [warning.code for warning in raised] == stored.warning_codes.item().splitlines() == codes
    assert result.warning_codes == result.to_xarray().attrs["warning_codes"].splitlines() == case.codes
    assert all(warning in page for warning in printed["warnings"])
    assert all(warning in unescape(result._repr_html_()) for warning in result.warnings)
    said = (printed["warnings"][-1], result.warnings[-1], stored.warnings.item().splitlines()[-1])
    assert len({text.replace(advice, "") for text, advice in zip(said, case.advice, strict=True)}) == 1


@pytest.mark.parametrize("analysis", ANALYSES.values(), ids=list(ANALYSES))
def test_every_option_is_a_flag_a_key_and_an_argument(analysis):
    flags, keys = surface.flags(), surface.study_keys()
    arguments = inspect.signature(getattr(mesomer, next(iter(analysis.public)))).parameters
    for name, option in analysis.options.declared().items():
        assert f"{analysis.name} {flag_of(name, option).partition('/')[0]}" in flags
        key = f"{option.section}.{name}" if option.section else {"model": "method"}.get(name, name)
        assert f"calculations.{key}" in keys
        # project takes a finished calculation, which has its states already. pi=False stands for no π system.
        if analysis.name != "project":
            assert arguments[name].default == (False if name == "pi" else getattr(analysis.options, name))


def test_advice_is_spelled_for_each_front_end():
    assert as_flags(ANALYSES["charges"], {"hydrogen_iteration": False}) == "--fixed-hydrogen"
    assert (
        as_flags(ANALYSES["vb"], {"hybrids": False, "bond": [(1, 2), (2, 3)]}) == "--no-hybrids --bond 1 2 --bond 2 3"
    )
    assert as_flags(ANALYSES["project"], {"hybrids": True}) == "mesomer vb --hybrids"
    assert as_keys({"active": "pi", "hybrids": True}) == 'active.words: "pi" and active.hybrids: true'
    assert as_keys({"multiplicity": 3}) == "molecule.multiplicity: 3"


def test_python_takes_arrays_and_bohr():
    mol, hydride = to_pyscf(build(OZONE), "sto-3g"), build("F 0 0 0; H 0 0 1.2")
    assert not mesomer.resonance(mol, functional="hf", long_bonds=np.array([[2, 3]])).warnings
    assert mesomer.charges(hydride, "gce", equilibrium=2).charges == pytest.approx(mesomer.gce(hydride, equilibrium=2))


def test_a_remark_is_no_warning(command, caplog, recwarn, tmp_path):
    _, output, error = command("charges", "smiles:O", "--json")
    printed, stored = json.loads(output), run_study({"method": "qeq", "molecule": "smiles:O"}, tmp_path)
    with caplog.at_level("INFO", "mesomer"):
        read_molecule("smiles:O")
    assert printed["remarks"] == stored.remarks.item().splitlines() == caplog.messages
    assert "O1 (H2 H3)" in error and "Warning" not in error
    assert (printed["warnings"], stored.warnings.item(), recwarn.list) == ([], "", [])


@pytest.mark.parametrize(
    ("name", "flags", "keys", "codes"),
    [
        ("resonance", "", {"method": "resonance"}, ["assumed-spin"]),
        ("blw", "--functional hf --multiplicity 3 --fragment 1", {}, ["unused-orbitals"]),
    ],
)
def test_a_study_reads_a_file_s_orbitals_as_the_command_does(name, flags, keys, codes, command, tmp_path):
    field = scf.RHF(to_pyscf(build(FORMAMIDE if name == "resonance" else "Be 0 0 0; He 0 0 3"), "sto-3g")).run()
    # Orbitals of one electron each, as some programs write those of a closed shell.
    occupations = field.mo_occ / 2 if name == "resonance" else field.mo_occ
    molden.from_mo(field.mol, str(tmp_path / "m.molden"), field.mo_coeff, occ=occupations)
    molecule = {"file": "m.molden"} if keys else {"file": "m.molden", "multiplicity": 3}
    stored = run_study(
        (keys or {"method": "blw", "functional": "hf", "fragments": [1]}) | {"molecule": molecule}, tmp_path
    )
    printed = json.loads(command(name, tmp_path / "m.molden", *flags.split(), "--json")[1])
    assert printed["warning_codes"] == stored.warning_codes.item().splitlines() and codes[0] in printed["warning_codes"]
    assert stored.mulliken_charges.values == pytest.approx(printed["properties"]["mulliken_charges"], abs=1e-6)


def test_a_deck_and_the_bare_charge_models_warn_alike(command, write, tmp_path):
    text = deck("H 0 0 0; H 0 0 .75", "str=full nao=2 nae=2 orbtyp=hao basis=sto-3g molden", orb="1 1; 1; 2")
    printed = json.loads(command("vb", write("a.xmi", text), "--json")[1])
    assert list(map(str, raised_by(mesomer.run_xmi, tmp_path / "a.xmi")[1])) == printed["warnings"]
    assert [run_study({"method": "xmi", "deck": "a.xmi"}, tmp_path).warning_codes.item()] == printed["warning_codes"]
    for model in (mesomer.qeq, mesomer.gce):
        assert [warning.code for warning in raised_by(model, build(CASES["charges"].atoms))[1]] == ["hydrogen-runaway"]


def test_the_manual_explains_every_code_and_no_other():
    trees = (ast.parse(path.read_text(encoding="utf-8")) for path in Path(mesomer.__file__).parent.rglob("*.py"))
    calls = (node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Call) and node.args)
    codes = {
        getattr(call.args[0], "value", "")
        for call in calls
        if getattr(call.func, "id", "") in ("Notice", "Remark", "warn")
    }
    explained = re.findall(r"^\| `([a-z-]+)` \|", (ROOT / "docs/warnings.md").read_text(encoding="utf-8"), re.MULTILINE)
    assert sorted(codes - {""}) == sorted(explained)
