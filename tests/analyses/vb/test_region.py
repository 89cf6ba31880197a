"""Freezing the distant pairs must give the energy of a real wave function, close to the one in which all relax."""

import json
from functools import cache

import numpy as np
import pytest
from mesomer import InputError, to_pyscf, valence_bond
from mesomer.analyses.vb.path import solve_path
from mesomer.analyses.vb.request import Request
from mesomer.chemistry.nonorthogonal.blocks import group_structures
from mesomer.chemistry.nonorthogonal.energy import evaluate
from mesomer.core.integrals import hamiltonian
from mesomer.core.integrals.hamiltonian import build_hamiltonian
from mesomer.core.units import KCAL_PER_MOL
from molecules import WATER_DIMER, build, scrambled, xyz
from pyscf import scf
from pyscf.tools import molden

BUTANAL = (
    "O -2.42 .22 0; C -1.37 -.39 0; C 0 .27 0; C 1.16 -.73 0; C 2.53 -.05 0; H -1.35 -1.5 0; H .05 .93 .88; "
    "H .05 .93 -.88; H 1.08 -1.39 .88; H 1.08 -1.39 -.88; H 3.34 -.79 0; H 2.65 .59 .89; H 2.65 .59 -.89"
)
PROPANOL = (
    "O -1.88 -.12 0; C -.63 .56 0; C .5 -.46 0; C 1.88 .2 0; H -2.58 .55 0; H -.55 1.21 .89; H -.55 1.21 -.89; "
    "H .39 -1.11 .88; H .39 -1.11 -.88; H 2.68 -.55 0; H 2.01 .83 .89; H 2.01 .83 -.89"
)
CASES = {
    "pi plane": (BUTANAL, "vbscf", {"pi": True}),
    "hybrids": (PROPANOL, "l-bovb", {"active": "1-5"}),
    "fragments": (PROPANOL, "sd-bovb", {"bond": (1, 5)}),
    "gvb": (PROPANOL, "gvb", {"bond": (1, 5)}),
}


@cache
def solved(case, region):
    atoms, method, active = CASES[case]
    diabatic = [[1]] if method == "vbscf" else []
    return valence_bond(to_pyscf(build(atoms), "sto-3g"), method, region=region, diabatic=diabatic, **active)


@pytest.mark.parametrize("case", CASES)
def test_the_energy_is_that_of_the_orbitals_in_the_whole_hamiltonian(case):
    near, whole = solved(case, 1), solved(case, "all")
    model = near.wave_function.model
    exact = evaluate(build_hamiltonian(near.mol), group_structures(model.structures), near.orbitals, model.roots)
    assert near.region.frozen > 3
    assert whole.region is None
    assert near.energy == pytest.approx(exact.energy, abs=1e-7)
    assert near.energy == pytest.approx(whole.energy, abs=0.5 * KCAL_PER_MOL)
    assert near.weights["chirgwin_coulson"] == pytest.approx(whole.weights["chirgwin_coulson"], abs=0.005)
    assert near.resonance_energies == pytest.approx(whole.resonance_energies, abs=0.2 * KCAL_PER_MOL)
    assert (near.structures, near.warnings) == (whole.structures, whole.warnings)


def test_the_region_does_not_depend_on_the_axes_or_the_order_of_the_atoms():
    molecule, order = scrambled(build(BUTANAL), 3)
    moved, near = valence_bond(to_pyscf(molecule, "sto-3g"), pi=True, region=1), solved("pi plane", 1)
    assert sorted(order[list(moved.region.atoms)]) == list(near.region.atoms)
    assert moved.energy == pytest.approx(near.energy, abs=2e-6)


@pytest.mark.parametrize(
    ("case", "first", "second", "like"),
    [("pi plane", "all", 1, 1), ("pi plane", 1, "all", "all"), ("hybrids", 1, 1, 1), ("hybrids", "all", 1, "all")],
)
def test_a_restart_goes_into_a_region_and_out_of_it(case, first, second, like):
    earlier, (_, method, active) = solved(case, first), CASES[case]
    resumed = valence_bond(earlier.mol, method, region=second, restart=earlier.orbitals, **active)
    assert resumed.energy == pytest.approx(solved(case, like).energy, abs=2e-6)
    assert ("unused-option" in resumed.warning_codes) == (like != second)


@pytest.mark.parametrize("case", ["pi plane", "hybrids"])
def test_a_restart_keeps_the_relaxing_pairs_apart_from_the_frozen_ones(case):
    """In a minimal basis, the functions of the region can hold frozen pairs too."""
    earlier, (_, method, active) = solved(case, 1), CASES[case]
    resumed = valence_bond(earlier.mol, method, region=1, restart=earlier.orbitals, **active)
    pairs = resumed.orbitals[:, resumed.wave_function.model.structures[0].doubles]
    assert np.linalg.eigvalsh(pairs.T @ earlier.mol.intor("int1e_ovlp") @ pairs)[0] > 0.5
    assert resumed.energy == pytest.approx(earlier.energy, abs=1e-9)


def test_an_ionic_pair_in_a_region_is_split_alike_from_any_start():
    mol = to_pyscf(build(PROPANOL), "3-21g")
    earlier = valence_bond(mol, "sd-bovb", bond=(1, 2), region=1)
    resumed = valence_bond(mol, "sd-bovb", bond=(1, 2), region=1, restart=earlier.orbitals)
    assert resumed.energy == pytest.approx(earlier.energy, abs=1e-6)


@pytest.mark.parametrize("method", ["vbpt2", "vbcis"])
def test_correlation_leaves_out_the_frozen_pairs_and_the_inner_shells(method):
    mol = to_pyscf(build(PROPANOL), "sto-3g")
    near = valence_bond(mol, method, bond=(1, 5), region=1)
    inner_shells = sum(mol.elements[atom] != "H" for atom in near.region.atoms)
    every_pair = valence_bond(mol, method, bond=(1, 5), region=1, frozen_core=0)
    reference = near.wave_function.optimum.evaluation.energy
    assert every_pair.energy <= near.energy + 1e-6 < reference
    assert method == "vbcis" or f"with {near.region.frozen + inner_shells} frozen" in near.correlation


def test_the_frozen_pairs_feel_the_solvent():
    mol = to_pyscf(build(WATER_DIMER.replace("1.35", "4.35").replace("1.68", "4.68")), "3-21g")
    near, whole = (valence_bond(mol, active="1-2", solvent="water", region=region) for region in (1, "all"))
    assert near.region.frozen == 5
    assert near.energy == pytest.approx(whole.energy, abs=1e-5)


def test_a_scan_keeps_its_region():
    mols = [to_pyscf(build(PROPANOL).with_bond_length(0, 4, length), "sto-3g") for length in (1.8, 8.0)]
    near, whole = (dict(solve_path(mols, Request(bond=(1, 5), region=region))) for region in (1, "all"))
    assert near[0].region == near[1].region
    assert near[1].energy - near[0].energy == pytest.approx(whole[1].energy - whole[0].energy, abs=0.2 * KCAL_PER_MOL)


def test_a_large_molecule_gets_screened_integrals_and_a_region_by_default(monkeypatch, command, write):
    monkeypatch.setattr(hamiltonian, "LARGEST_EXACT_BASIS", 20)
    monkeypatch.setattr("mesomer.analyses.vb.setup.region.DEFAULT_BONDS", 1)
    file = write("butanal.xyz", xyz(BUTANAL))
    result = json.loads(command("vb", file, "--pi", "--basis", "sto-3g", "--json")[1])
    fitted = scf.RHF(to_pyscf(build(BUTANAL), "sto-3g")).density_fit("def2-universal-jkfit").run()
    assert result["mean_field_energy"] == pytest.approx(fitted.e_tot, abs=2e-7)
    assert result["region"]["atoms"] == [1, 2, 3, 6, 7, 8]
    assert result["energy"] == pytest.approx(solved("pi plane", 1).energy, abs=1e-3)
    assert "Region O1 C2 C3 and their hydrogens" in command("vb", file, "--pi", "--basis", "sto-3g")[1]


@pytest.mark.parametrize("cartesian", [False, True])
def test_screened_factors_are_the_dense_ones(monkeypatch, cartesian):
    mol = to_pyscf(build("O 0 0 0; H 0 0 1; F 0 1 7; H 1 1 7", 0, 2), "6-31g*", cartesian)
    dense, random = build_hamiltonian(mol, True), np.random.default_rng(0)
    monkeypatch.setattr(hamiltonian, "LARGEST_EXACT_BASIS", 20)
    monkeypatch.setattr("mesomer.core.integrals.screened.BLOCK", 50)
    screened, orbitals = build_hamiltonian(mol), random.normal(size=(mol.nao, 3)) / 6
    assert np.any(screened.factors.rows < 0)
    density = orbitals * [1, -1, 2] @ orbitals.T
    assert np.array(screened.coulomb_exchange(density)) == pytest.approx(
        np.array(dense.coulomb_exchange(density)), abs=1e-6
    )
    ours, theirs = (np.vstack([h.triangles(0, 70), h.triangles(70, h.factors.shape[1])]) for h in (screened, dense))
    assert np.abs(ours.T @ ours - theirs.T @ theirs).max() < 1e-6


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"region": 0}, "number of bonds"),
        ({"region": "near"}, "number of bonds"),
        ({"region": 1, "gradient": True}, "leave out the region"),
    ],
)
def test_a_region_that_cannot_be_had_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        valence_bond(to_pyscf(build(PROPANOL), "sto-3g"), bond=(1, 5), **options)


@pytest.mark.parametrize("arguments", [("vb", "--pi"), ("blw", "--functional", "hf")])
def test_the_scf_starts_from_a_file_s_orbitals(arguments, command, write, tmp_path, monkeypatch):
    mol = to_pyscf(build(BUTANAL), "sto-3g")
    molden.from_scf(scf.RHF(mol).run(), str(tmp_path / "a.molden"))
    afresh = command(arguments[0], write("a.xyz", xyz(BUTANAL)), *arguments[1:], "--basis", "sto-3g", "--json")[1]
    monkeypatch.setattr(scf.hf.RHF, "get_init_guess", None)
    started = command(arguments[0], tmp_path / "a.molden", *arguments[1:], "--basis", "sto-3g", "--json")[1]
    assert json.loads(started)["energy"] == pytest.approx(json.loads(afresh)["energy"], abs=1e-6)
