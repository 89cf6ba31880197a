"""Every kind of gradient against differences of whole calculations, and the geometries that follow."""

import json
from dataclasses import replace

import numpy as np
import pytest
from mesomer import InputError, NotRelaxedError, blw, read_xyz, to_pyscf, valence_bond
from mesomer.core.units import ANGSTROM
from mesomer.runner.report.generic import exhibits
from molecules import ALLYL, FORMAMIDE, OZONE, WATER, WATER_DIMER, build, diatomic, turned, xyz
from pyscf import mcscf, scf
from running import run_study

TWISTED = build(FORMAMIDE).with_torsion((3, 0, 1, 2), 50)
DIBORANE = "B 0 0 .89; B 0 0 -.89; H .98 0 0; H -.98 0 0; H 0 1 1.5; H 0 -1 1.5; H 0 1 -1.5; H 0 -1 -1.5"
HYDROGENS = build("; ".join(f"H {0.3 * (k % 2)} 0 {1.4 * k - 0.3 * (k % 2)}" for k in range(8)))
ANALYTIC, DIFFERENCES = "analytic", "by central differences"


def slopes(energies, molecule, step=3e-3):
    """Return a random direction, and the derivatives along it."""
    way = np.random.default_rng(0).normal(size=molecule.coordinates.shape)
    way /= np.linalg.norm(way)
    ahead, behind = (energies(replace(molecule, coordinates=molecule.coordinates + s * way)) for s in (step, -step))
    return way, np.subtract(ahead, behind) / (2 * step)


@pytest.mark.parametrize(
    ("molecule", "options", "kind"),
    [
        (build(WATER), {"bond": (1, 2), "method": "l-bovb", "diabatic": [[1]]}, ANALYTIC),
        (build(WATER), {"bond": (1, 2), "method": "l-bovb", "density_fitting": True}, ANALYTIC),
        (build(WATER), {"bond": (1, 2), "method": "gvb", "solvent": "water"}, ANALYTIC),
        (build(WATER), {"bond": (1, 2), "states": 2}, ANALYTIC),
        (build(OZONE), {"pi": True, "diabatic": [[1, 2]]}, ANALYTIC),
        (diatomic("F", "H", 1.0), {"bond": (1, 2), "method": "sd-bovb"}, ANALYTIC),
        (diatomic("H", "O", 1.0), {"bond": (1, 2)}, ANALYTIC),
        (build(WATER), {"bond": (1, 2), "method": "d-bovb"}, DIFFERENCES),
        (build(WATER), {"active": "1-2", "diabatic": [[1]]}, DIFFERENCES),
        (diatomic("F", "H", 1.0), {"bond": (1, 2), "method": "vbcisd"}, DIFFERENCES),
    ],
    ids=lambda case: " ".join(map(str, case.values())) if isinstance(case, dict) else "",
)
def test_a_valence_bond_gradient_is_the_derivative_of_its_energy(molecule, options, kind):
    def energies(point):
        result = valence_bond(to_pyscf(point, "3-21g"), **options)
        return [result.energy, *result.diabatic_energies.values()]

    molecule = turned(molecule, 4)
    result, (way, expected) = (
        valence_bond(to_pyscf(molecule, "3-21g"), gradient=True, **options),
        slopes(energies, molecule),
    )
    assert result.gradient_kind == kind
    assert [
        np.vdot(gradient, way) for gradient in (result.gradient, *result.diabatic_gradients.values())
    ] == pytest.approx(expected, abs=3e-5)


@pytest.mark.parametrize("structures", ["covalent", pytest.param("all", marks=pytest.mark.exhaustive)])
def test_the_gradient_of_many_structures(structures, tmp_path):
    """These take the orthogonal CI in place of the strings."""
    spelled = {"fragments": {str(k): [k] for k in range(1, 9)}, "orbitals": list(range(1, 9))}

    def run(point, **more):
        atoms = [["H", *row] for row in (point.coordinates / ANGSTROM).tolist()]
        case = {"method": "vbscf", "molecule": {"atoms": atoms}, "basis": "6-31g", "active": spelled}
        return run_study(case | {"structures": structures} | more, tmp_path)

    way, expected = slopes(lambda point: run(point).energy.item(), HYDROGENS)
    assert np.vdot(run(HYDROGENS, gradient=True).gradient, way) == pytest.approx(expected, abs=3e-5)


def test_unconfined_orbitals_have_the_gradient_of_pyscf_s_casscf():
    mol = to_pyscf(diatomic("Li", "H", 1.9), "6-31g")
    casscf = mcscf.CASSCF(scf.RHF(mol).run(), 2, 2).run(conv_tol=1e-11)
    result = valence_bond(mol, "gvb", bond=(1, 2), gradient=True)
    assert result.energy == pytest.approx(casscf.e_tot, abs=1e-7)
    assert result.gradient == pytest.approx(casscf.Gradients().kernel(), abs=1e-5)


@pytest.mark.parametrize(
    ("molecule", "options"),
    [
        (TWISTED, {}),
        (TWISTED, {"structure": "1=2 3: 2-6"}),
        # Not a linear molecule, whose π plane may lie at any angle to the cavity's grid.
        (build("C 0 0 0; O 0 0 1.22; H .94 0 -.58; H -.94 .1 -.58"), {"structure": "2:", "solvent": "water"}),
        (build(ALLYL).with_torsion((4, 0, 1, 2), 140), {}),
        (build("O 0 0 0; N 1.2 0 0; O 1.75 1.3 0; H 2.6 1.2 .5"), {"functional": "b3lyp"}),
        (build(WATER_DIMER, 1), {"fragments": [[1, 2, 3]]}),
        (build(DIBORANE), {"structure": "1-3 2-4"}),
    ],
    ids=["twisted", "σ", "solvent", "radical", "DFT", "fragments", "three centres"],
)
def test_a_block_localised_gradient_is_the_derivative_of_its_energy(molecule, options):
    options = {"functional": "hf"} | options
    way, expected = slopes(lambda point: blw(to_pyscf(point, "3-21g"), **options).energy, molecule)
    gradient = blw(to_pyscf(molecule, "3-21g"), gradient=True, **options).gradient
    assert np.vdot(gradient, way) == pytest.approx(expected, abs=1e-5)


def test_the_relaxed_bond_is_at_the_minimum_of_its_curve(command, write, tmp_path):
    flags = ("--bond", 1, 2, "--basis", "3-21g", "--diabatic", 1, "--gradient", "--report", tmp_path / "a.html")
    status, output, steps = command(
        "vb", write("a.xyz", xyz("F 0 0 0; H 0 0 1.1")), *flags, "--optimise", tmp_path / "b.xyz", "--json"
    )
    data = json.loads(output)
    assert status == 0 and "step 2" in steps and np.abs(data["gradient"]).max() < 4.5e-4
    assert 0 < data["diabatic"][0]["adiabatic_resonance_energy"] < data["diabatic"][0]["resonance_energy"]
    assert "Adiabatic" in (tmp_path / "a.html").read_text(encoding="utf-8")
    for name, energy in (
        ("b.xyz", lambda solved: solved.energy),
        ("b.structure1.xyz", lambda solved: solved.diabatic_energies[1,]),
    ):
        length = read_xyz(tmp_path / name).distance(0, 1) / ANGSTROM
        curve = [to_pyscf(diatomic("F", "H", length + shift), "3-21g") for shift in (-0.004, 0, 0.004)]
        assert np.argmin([energy(valence_bond(mol, bond=(1, 2), diabatic=[[1]])) for mol in curve]) == 1


def test_an_amide_without_resonance_has_a_longer_bond(command, write, tmp_path):
    flags = ("--functional", "hf", "--basis", "sto-3g", "--report", tmp_path / "a.html", "--draw", tmp_path / "a.svg")
    status, output, _ = command("blw", write("a.xyz", xyz(FORMAMIDE)), *flags, "--optimise", tmp_path / "b.xyz")
    localised, delocalised = (read_xyz(tmp_path / name).distance(0, 1) for name in ("b.xyz", "b.delocalised.xyz"))
    vertical, adiabatic = (
        float(output.partition(f"{kind} resonance energy")[2].split()[0]) for kind in ("Vertical", "Adiabatic")
    )
    assert status == 0 and localised > delocalised + 0.05 and vertical > adiabatic > 0
    assert f"{adiabatic:.2f}" in (tmp_path / "a.html").read_text(encoding="utf-8")


def test_a_run_that_stops_short_keeps_its_geometry_and_fails(command, write, tmp_path):
    flags = ("--bond", 1, 2, "--basis", "sto-3g", "--optimise", tmp_path / "b.xyz", "--max-steps", 2)
    status, output, message = command("vb", write("a.xyz", xyz("F 0 0 0; H 0 0 1.4")), *flags)
    assert (status, output) == (1, "") and "did not converge in 2 steps" in message
    assert (
        "not converged" in (tmp_path / "b.xyz").read_text()
        and read_xyz(tmp_path / "b.xyz").distance(0, 1) < 1.39 * ANGSTROM
    )
    with pytest.raises(NotRelaxedError) as stop:
        blw(to_pyscf(build(FORMAMIDE), "sto-3g"), functional="hf", optimise=True, max_steps=1)
    assert stop.value.last.molecule.formula == "CH3NO"


def test_what_has_no_gradient_is_refused():
    with pytest.raises(InputError, match="statistical"):
        valence_bond(to_pyscf(diatomic("H", "H", 0.7), "sto-3g"), "vb-qmc", bond=(1, 2), gradient=True)
    with pytest.raises(InputError, match="ghost"):
        valence_bond(to_pyscf(build("H 0 0 0; H 0 0 .7; H-Bq 0 0 3"), "sto-3g"), bond=(1, 2), gradient=True)


def test_studies_and_the_command_take_fragments_and_gradients(command, write, tmp_path):
    case = {
        "method": "blw",
        "molecule": {"atoms": WATER_DIMER},
        "basis": "sto-3g",
        "functional": "hf",
        "fragments": ["1-3"],
    }
    data = run_study(case | {"gradient": True, "scan": {"bond": [1, 4], "distances": [2.8, 4]}}, tmp_path)
    assert data.decomposition.sel(term="charge_transfer").diff("distance") > 0 and data.gradient.shape == (2, 6, 3)
    assert "a_decomposition" in {exhibit.name for exhibit in exhibits("a", "A", data)}
    flags = (
        "--functional",
        "hf",
        "--basis",
        "sto-3g",
        "--fragment",
        "1,2,3",
        "--report",
        tmp_path / "a.html",
        "--json",
    )
    printed = json.loads(command("blw", write("a.xyz", xyz(WATER_DIMER)), *flags)[1])
    assert list(printed["decomposition"].values()) == pytest.approx(
        run_study(case, tmp_path).decomposition.values, abs=1e-7
    )
    hydride = {
        "method": "vbscf",
        "molecule": {"atoms": "Li 0 0 0; H 0 0 1.6"},
        "basis": "sto-3g",
        "active": {"bond": [1, 2]},
    }
    relaxed = run_study(hydride | {"optimise": True, "diabatic": [1]}, tmp_path)
    assert "optimised" in relaxed.xyz.item() and relaxed.adiabatic_resonance_energy < relaxed.resonance_energy


def test_a_molecule_that_falls_apart_is_warned_of():
    result = valence_bond(to_pyscf(diatomic("H", "H", 0.74, 0, 3), "sto-3g"), bond=(1, 2), optimise=True)
    assert result.warning_codes[-1] == "bond-changed" and "H1-H2" in result.warnings[-1]


def test_a_relaxed_geometry_keeps_the_delocalised_orbitals_of_its_method():
    relaxed = valence_bond(to_pyscf(diatomic("F", "F", 1.45), "3-21g"), "d-bovb", bond=(1, 2), optimise=True)
    assert relaxed.energy == pytest.approx(valence_bond(relaxed.mol, "d-bovb", bond=(1, 2)).energy, abs=1e-7)
