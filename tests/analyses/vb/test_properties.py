"""Charges, spins, bond orders and dipoles, against XMVB's printed values, PySCF's CASSCF and a finite field."""

from dataclasses import replace

import numpy as np
import pytest
from decks import HAO, deck
from mesomer import run_xmi, to_pyscf, valence_bond
from mesomer.analyses.vb.decks.deck import parse_xmi
from mesomer.analyses.vb.interpret.properties import properties_of
from mesomer.analyses.vb.optimisation import solve_problem
from mesomer.chemistry.nonorthogonal.blocks import group_structures
from mesomer.chemistry.nonorthogonal.energy import evaluate
from mesomer.chemistry.nonorthogonal.orthogonal import OrthogonalEnergy
from mesomer.core.integrals.hamiltonian import build_hamiltonian
from mesomer.core.locations import ROOT
from molecules import ALLYL, WATER, build, diatomic
from pyscf import ci, fci, mcscf, scf
from pyscf.data.nist import AU2DEBYE

DECKS = ROOT / "benchmarks/decks"


def test_the_bond_order_of_f2_is_xmvbs():
    """The test case of XMVB 4.0."""
    fragments = "1*6; spzdxxdyydzz 1; spzdxxdyydzz 2; pxdxz 1; pxdxz 2; pydyz 1; pydyz 2"
    text = deck(
        "F 0 0 0; F 0 0 1.4",
        HAO + "str=full nao=2 nae=2 basis=cc-pvdz",
        frag=fragments,
        orb="1*10; 1 2 1 2 3 4 5 6 1 2",
    )
    result = solve_problem(parse_xmi(text, "F2"))
    automatic = valence_bond(to_pyscf(diatomic("F", "F", 1.4), "cc-pvdz", cartesian=True), bond=(1, 2))
    assert result.energy == pytest.approx(automatic.energy, abs=1e-6)
    assert result.properties.bond_orders == pytest.approx(np.array([[0, 0.773], [0.773, 0]]), abs=1e-3)


@pytest.mark.parametrize(("name", "order", "spin"), [("f2_ccpvtz_vbscf", 0.777, 0), ("o2_triplet", 1.662, 1)])
def test_bond_orders_of_xmvb_3(name, order, spin):
    found = run_xmi(DECKS / f"{name}.xmi").properties
    assert found.bond_orders[0, 1] == pytest.approx(order, abs=1e-3)
    assert found.spin_populations == pytest.approx([spin, spin], abs=1e-3)


def test_the_populations_of_nitrate_are_those_of_xmvb_3():
    found = run_xmi(DECKS / "no3m_full.xmi").properties
    assert found.bond_orders[[0, 1], [1, 2]] == pytest.approx([1.295, 0.086], abs=2e-3)
    assert 7 - found.mulliken_charges[0] == pytest.approx(6.0594, abs=0.015)
    assert 7 - found.lowdin_charges[0] == pytest.approx(6.5338, abs=2e-3)


def test_lowdin_charges_count_the_shells_that_no_fragment_uses():
    text = deck(
        "Li 0 0 0; H 0 0 1.6", HAO + "str=full nao=2 nae=2 basis=6-31g*", frag="1 1; spz 1; s 2", orb="1*3; 1 1 2"
    )
    dropped = solve_problem(parse_xmi(text, "LiH"))
    # An orbital that no structure holds keeps the d shell in the basis.
    text = deck(
        "Li 0 0 0; H 0 0 1.6",
        HAO + "basis=6-31g*",
        frag="1 1 1; spz 1; s 2; d 1",
        orb="1*4; 1 1 2 3",
        str="1 1 2 3; 1 1 2 2; 1 1 3 3",
    )
    whole = solve_problem(parse_xmi(text, "LiH"))
    assert dropped.mol.nao < whole.mol.nao
    assert dropped.properties.lowdin_charges == pytest.approx(whole.properties.lowdin_charges, abs=2e-4)


def test_a_radical_with_unconfined_orbitals_has_the_populations_of_casscf():
    mol = to_pyscf(build("H 0 0 0; H 0 0 0.9; H 0 0.4 2"), "6-31g")
    found = valence_bond(mol, "gvb", active="1-2 2-3", structures="all").properties
    casscf = mcscf.CASSCF(scf.ROHF(mol).run(), 3, 3).run(conv_tol=1e-10)
    alpha, beta = casscf.make_rdm1s()
    spins, charges = (
        scf.uhf.mulliken_spin_pop(mol, (alpha, beta), verbose=0)[1],
        scf.hf.mulliken_pop(mol, alpha + beta, verbose=0)[1],
    )
    assert found.spin_populations == pytest.approx(spins, abs=2e-4)
    assert found.mulliken_charges == pytest.approx(charges, abs=2e-4)
    assert found.dipole == pytest.approx(scf.hf.dip_moment(mol, alpha + beta, verbose=0), abs=1e-3)


def test_the_dipole_of_split_breathing_orbitals_is_the_slope_in_a_field():
    mol = to_pyscf(diatomic("F", "H", 0.95), "6-31g")
    result = valence_bond(mol, "sl-bovb", bond=(1, 2), diabatic=[[1]])
    integrals, height = build_hamiltonian(mol), mol.intor("int1e_r")[2]
    function = result.wave_function
    for optimum, found in (
        (function.optimum, result.properties),
        (function.diabats[1,], result.diabatic_properties[1,]),
    ):
        blocks = group_structures(optimum.model.structures)
        low, high = (
            evaluate(replace(integrals, core=integrals.core + field * height), blocks, optimum.orbitals, [1.0]).energy
            for field in (-1e-4, 1e-4)
        )
        dipole = mol.atom_charges() @ mol.atom_coords()[:, 2] - (high - low) / 2e-4
        assert found.dipole == pytest.approx([0, 0, AU2DEBYE * dipole], abs=1e-4)
    assert abs(result.diabatic_properties[1,].dipole[2]) < abs(result.properties.dipole[2])


def test_both_ways_of_solving_give_one_density():
    mol = to_pyscf(build(ALLYL), "sto-3g")
    result = valence_bond(mol, pi=True)
    optimum = result.wave_function.optimum
    by_ci = replace(optimum, evaluation=OrthogonalEnergy(optimum.model, build_hamiltonian(mol))(optimum.orbitals))
    for name in ("spin_populations", "bond_orders", "dipole"):
        assert getattr(properties_of("vbscf", by_ci, 0), name) == pytest.approx(
            getattr(result.properties, name), abs=1e-5
        )
    assert result.properties.spin_populations[1] < 0 < result.properties.spin_populations[0]


def test_an_ion_with_a_core_potential_has_one_dipole_wherever_it_stands():
    molecule = diatomic("I", "H", 1.6, charge=1)
    moved = replace(molecule, coordinates=molecule.coordinates + 5)
    here, there = (valence_bond(to_pyscf(copy, "lanl2dz"), bond=(1, 2)).properties for copy in (molecule, moved))
    assert here.dipole == pytest.approx(there.dipole, abs=2e-3)
    assert (here.mulliken_charges.sum(), here.lowdin_charges.sum(), here.spin_populations.sum()) == pytest.approx(
        (1, 1, 1)
    )


def test_vbcisd_of_a_closed_shell_has_the_density_of_cisd():
    result = solve_problem(parse_xmi(deck(WATER, "basis=6-31g orbtyp=oeo vbcisd ncor=1", str="1:5"), "water"))
    density = ci.CISD(scf.RHF(result.mol).run(conv_tol=1e-11), frozen=1).run().make_rdm1(ao_repr=True)
    assert result.properties.method == "vbcisd"
    assert result.properties.mulliken_charges == pytest.approx(
        scf.hf.mulliken_pop(result.mol, density, verbose=0)[1], abs=5e-4
    )


def test_vbcisd_of_three_electrons_nearly_has_the_spin_density_of_fci():
    text = deck("H 0 0 0; H 0 0 .9; H 0 .4 2", "basis=6-31g orbtyp=oeo vbcisd nmul=2 str=full nao=3 nae=3")
    result = solve_problem(parse_xmi(text, "H3"))
    field = scf.ROHF(result.mol).run()
    exact = fci.FCI(field).run()
    parts = field.mo_coeff @ np.array(exact.make_rdm1s(exact.ci, 6, (2, 1))) @ field.mo_coeff.T
    assert result.properties.spin_populations == pytest.approx(
        scf.uhf.mulliken_spin_pop(result.mol, parts, verbose=0)[1], abs=2e-4
    )


def test_vbcisd_without_virtual_orbitals_is_vbscf():
    plain, with_ci = (
        valence_bond(to_pyscf(diatomic("H", "H", 0.7), "sto-3g"), m, bond=(1, 2)) for m in ("vbscf", "vbcisd")
    )
    assert with_ci.energy == pytest.approx(plain.energy)
    assert with_ci.properties.bond_orders == pytest.approx(plain.properties.bond_orders)


def test_a_perturbed_result_says_whose_properties_it_has():
    result = valence_bond(to_pyscf(diatomic("Li", "H", 1.6), "6-31g"), "vbpt2", bond=(1, 2))
    assert result.properties.method == result.to_xarray().properties_method.item() == "vbscf"
