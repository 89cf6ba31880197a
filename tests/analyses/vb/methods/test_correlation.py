"""VBPT2 and VB-PDFT, against PySCF's own on CASSCF."""

import json

import numpy as np
import pytest
from decks import HAO, deck
from mesomer import InputError, run_xmi, to_pyscf, valence_bond
from mesomer.analyses.vb.methods import ci
from mesomer.analyses.vb.methods.ontop import OnTop
from mesomer.analyses.vb.methods.orthonormal import orthonormal_state
from mesomer.chemistry.lewis.atomic_orbitals import core_orbitals
from mesomer.chemistry.lewis.inner_shells import inner_shells_first
from mesomer.chemistry.mo.correlated import total_energy
from mesomer.core.integrals.hamiltonian import build_hamiltonian
from mesomer.studies.methods.dissociation.dissociation import dissociation
from molecules import WATER, build, diatomic, scrambled, xyz
from pyscf import cc, fci, mcpdft, mcscf, scf
from pyscf.mrpt import caspt2, nevpt2

F2_PARTS = {
    "frag": "1*6; spzdxxdyydzz 1; spzdxxdyydzz 2; pxdxz 1; pxdxz 2; pydyz 1; pydyz 2",
    "orb": "1*10; 1; 2; 1; 2; 3; 4; 5; 6; 1; 2",
}


def f2(keywords, **sections):
    return deck("F 0 0 0; F 0 0 1.4", f"str=full nao=2 nae=2 basis=cc-pvdz {keywords}", **sections)


@pytest.fixture(scope="module")
def casscf():
    mol = to_pyscf(diatomic("F", "F", 1.4), "cc-pvdz", cartesian=True).set(symmetry="D2h").build()
    solver = mcscf.CASSCF(scf.RHF(mol).run(), 2, 2)
    core = {"Ag": 2, "B1u": 2, "B2u": 1, "B3u": 1, "B2g": 1, "B3g": 1}
    return solver.run(mcscf.sort_mo_by_irrep(solver, solver.mo_coeff, {"Ag": 1, "B1u": 1}, core), conv_tol=1e-10)


def unconfined(casscf, method, write, command, *flags):
    path = write("f2.xmi", f2("orbtyp=oeo"))
    return json.loads(command("vb", path, "--method", method, "--json", *flags)[1])


def test_with_unconfined_orbitals_vbpt2_is_caspt2(casscf, write, command):
    result = unconfined(casscf, "vbpt2", write, command)
    assert result["reference_energy"] == pytest.approx(casscf.e_tot, abs=1e-6)
    assert result["energy"] == pytest.approx(casscf.e_tot + caspt2.CASPT2(casscf, frozen=2).run().e_corr, abs=2e-5)
    assert result["correlation"] == "CASPT2 with 2 frozen orbitals"


def test_with_unconfined_orbitals_vb_pdft_is_mc_pdft(casscf, write, command):
    theirs = mcpdft.CASCI(casscf._scf, "tblyp", 2, 2).energy_tot(mo_coeff=casscf.mo_coeff, ci=casscf.ci)[0]
    assert unconfined(casscf, "vb-pdft", write, command, "--functional", "tBLYP")["energy"] == pytest.approx(
        theirs, abs=2e-5
    )


def test_the_other_variant_is_nevpt2(write, command):
    solver = mcscf.CASSCF(scf.RHF(to_pyscf(diatomic("H", "H", 1.0), "cc-pvdz")).run(), 2, 2).run()
    path = write("h2.xmi", deck("H 0 0 0; H 0 0 1", "vbpt2 str=full nao=2 nae=2 basis=cc-pvdz orbtyp=oeo"))
    result = json.loads(command("vb", path, "--variant", "nevpt2", "--json")[1])
    assert result["energy"] == pytest.approx(solver.e_tot + nevpt2.NEVPT(solver).kernel(), abs=1e-5)


def test_a_deck_s_perturbation_has_the_shells_that_its_orbitals_leave_out(write):
    result = run_xmi(write("f2.xmi", f2(HAO + "vbpt2 ncor=2", **F2_PARTS)))
    mol = to_pyscf(diatomic("F", "F", 1.4), "cc-pvdz", cartesian=True)
    automatic = valence_bond(mol, "vbpt2", bond=(1, 2), frozen_core=2)
    assert result.mol.nao == mol.nao
    assert (result.reference_energy, result.energy) == pytest.approx(
        (automatic.reference_energy, automatic.energy), abs=2e-6
    )


@pytest.mark.parametrize("method", ["vbpt2", "vb-pdft"])
def test_a_radical_s_energy_does_not_depend_on_its_frame_or_order(method):
    cation = build(WATER, 1)
    moved, order = scrambled(cation, 3)
    first, second = (
        valence_bond(to_pyscf(molecule, "6-31g"), method, active=f"{atoms.index(0) + 1}-{atoms.index(1) + 1}")
        for molecule, atoms in ((cation, [0, 1, 2]), (moved, list(order)))
    )
    assert first.energy == pytest.approx(second.energy, abs=5e-5)
    assert first.energy < first.reference_energy - 0.05


def test_one_electron_has_no_correlation():
    result = valence_bond(to_pyscf(diatomic("H", "H", 1.06, 1), "6-31g"), "vbpt2", bond=(1, 2))
    assert result.energy == result.reference_energy


def test_a_diabatic_state_far_above_the_others_meets_an_intruder():
    result = valence_bond(to_pyscf(diatomic("F", "F", 1.4), "6-31g*"), "vbpt2", bond=(1, 2), diabatic=[[1], [2]])
    assert result.warning_codes == ["intruder-state"] and "[2]" in result.warnings[0]


def test_the_bond_energy_of_h2_lies_between_vbscf_s_and_the_exact_one():
    molecule = diatomic("H", "H", 0.74)
    plain, better = (dissociation(molecule.to_dict(), [1, 2], level, "cc-pvdz", False) for level in ("vbscf", "vbpt2"))
    exact = fci.FCI(scf.RHF(to_pyscf(molecule, "cc-pvdz")).run()).kernel()[0]
    assert better.fragment_energy == pytest.approx(plain.fragment_energy.item(), abs=1e-6)
    assert exact < better.molecule_energy < plain.molecule_energy - 0.005


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--method vb-pdft --functional pbe", '"pbe" is not an on-top functional'),
        ("--functional tpbe", '"functional" is a setting of vb-pdft, and not of vbscf'),
        ("--method vbpt2 --seed 1", '"seed" is a setting of vb-qmc'),
        ("--method vb-pdft --frozen-core 1", "vbcis, vbcisd and vbpt2, and not of vb-pdft"),
        ("--method vbpt2 --variant nevpt2 --structures covalent", "NEVPT2 needs all the structures"),
        ("--method vbpt2 --frozen-core 9", "9 orbitals cannot be frozen"),
        ("--method vb-qmc --reference vbcis", '"reference" cannot be "vbcis"'),
        ("--method vb-qmc --diabatic 1", "vb-qmc has no diabatic states"),
        ("--method vb-qmc --root 1", "only root 0"),
        ("--method vb-qmc --samples 3", "from 1000 to"),
    ],
)
def test_a_setting_is_used_or_refused(command, write, flags, message):
    status, _, error = command(
        "vb", write("water.xyz", xyz(WATER)), "--bond", 1, 2, "--basis", "sto-3g", *flags.split()
    )
    assert (status, message in error, error.count("\n")) == (2, True, 1)


def test_what_cannot_fit_is_refused_before_the_integrals(monkeypatch):
    monkeypatch.setattr("mesomer.analyses.vb.prepare.build_hamiltonian", None)
    chain = build("; ".join(f"H 0 0 {0.8 * k + 0.5 * (k // 2)}" for k in range(20)))
    words = " ".join(f"{k}-{k + 1}" for k in range(1, 20, 2))
    with pytest.raises(InputError, match="VBPT2 with 20 active orbitals"):
        valence_bond(to_pyscf(chain, "6-31g"), "vbpt2", active=words, structures=[words])


@pytest.mark.parametrize(("metal", "length"), [("K", 2.17), ("Ga", 1.77)])
def test_the_frozen_core_is_the_inner_shells_and_not_the_lowest_orbitals(metal, length, monkeypatch):
    """Fluorine's 2s lies below the metal's last inner shell. The reference freezes by PySCF's Mulliken populations."""
    mol = to_pyscf(diatomic(metal, "F", length), "3-21g")
    field = scf.RHF(mol).run(conv_tol=1e-11)
    occupied, on_fluorine = field.mo_coeff[:, : mol.nelec[0]], slice(*mol.aoslice_by_atom()[1, 2:])
    shares = (occupied * (field.get_ovlp() @ occupied))[on_fluorine].sum(axis=0)
    count = core_orbitals(mol)
    valence_s = np.flatnonzero(shares > 0.5)[1]
    frozen = [index for index in range(count + 1) if index != valence_s]
    assert valence_s < count
    assert inner_shells_first(mol, occupied)[:count].tolist() == frozen
    with monkeypatch.context() as patch:
        # The reference freezes canonical orbitals, and K 3p would be parted from the little F 2s that it holds.
        patch.setattr("mesomer.chemistry.lewis.inner_shells._MIXED", 0.5)
        energy = total_energy(mol, "ccsd", field)
    assert energy == pytest.approx(cc.CCSD(field, frozen=frozen).run().e_tot, abs=1e-6)

    result = valence_bond(mol, bond=(1, 2))
    integrals = build_hamiltonian(mol)
    for core in (
        orthonormal_state(result.wave_function.optimum, integrals).core[:, :count],
        ci.build(result.wave_function.optimum, integrals, 1, None)[2],
    ):
        assert (core * (integrals.overlap @ core))[on_fluorine].sum() < 1.5


def test_an_inner_shell_that_mixes_with_a_valence_one_is_parted_from_it():
    """The inner shells are frozen, so the metal should hardly change the correlation of hydroxide."""
    energies = []
    for metal, length in (("Na", 1.95), ("K", 2.2)):
        mol = to_pyscf(build(f"O 0 0 0; H 0 0 .96; {metal} 0 0 -{length}"), "def2-svp")
        field = scf.RHF(mol).run()
        second_order = valence_bond(mol, bond=(1, 2), method="vbpt2").energy
        energies.append(np.array([second_order, total_energy(mol, "ccsd", field)]) - field.e_tot)
    assert energies[1] == pytest.approx(energies[0], abs=0.004)


@pytest.mark.parametrize("functional", ["tpbe-d3bj", "tblyp-d4", "tscanl", "tvv10"])
def test_a_functional_that_would_lose_a_part_is_refused_at_once(functional):
    with pytest.raises(InputError, match=functional):
        OnTop(functional)
