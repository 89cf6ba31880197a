"""Differences of energies with hybrids, against PySCF's Hartree-Fock and CASSCF."""

import numpy as np
import pytest
from mesomer import to_pyscf, valence_bond
from mesomer.core.units import KCAL_PER_MOL
from molecules import ETHENE, WATER, benzyne, build
from pyscf import mcscf, scf, solvent


def fluoromethanol(dihedral):
    y, z = 0.918 * np.sin(np.radians(dihedral)), 0.918 * np.cos(np.radians(dihedral))
    atoms = f"C 0 0 0; O 1.39 0 0; F -.49 0 1.29; H 1.69 {y} {z}; H -.36 .9 -.5; H -.36 -.9 -.5"
    return to_pyscf(build(atoms), "6-31g*")


def test_the_anomeric_effect_is_near_that_of_hartree_fock():
    gauche, anti = fluoromethanol(65), fluoromethanol(180)
    gap = valence_bond(anti, active="2: 1-3").energy - valence_bond(gauche, active="2: 1-3").energy
    assert gap == pytest.approx(scf.RHF(anti).kernel() - scf.RHF(gauche).kernel(), abs=2 * KCAL_PER_MOL)


def test_para_benzyne_is_a_singlet_as_in_casscf():
    singlet, triplet = (valence_bond(to_pyscf(benzyne(4, spin), "3-21g"), active="1. 4.") for spin in (1, 3))
    field = scf.ROHF(triplet.mol).run()
    casscf = mcscf.CASSCF(field, 2, (1, 1)).fix_spin_(ss=0).kernel()[0]
    assert (singlet.unconfined_energy, triplet.unconfined_energy) == pytest.approx((casscf, field.e_tot), abs=5e-5)
    assert singlet.energy < triplet.energy
    assert triplet.energy - singlet.energy == pytest.approx(field.e_tot - casscf, abs=KCAL_PER_MOL)


@pytest.mark.parametrize(
    ("molecule", "active", "warned"),
    [
        (build(ETHENE), "1=2", False),
        (build(ETHENE, 0, 3), "1=2", True),
        (
            build("P 0 0 0; C 1.68 0 0; H -.85 0 1.15; H -.5 1.1 -.7; H -.5 -1.1 -.7; H 2.2 .93 .2; H 2.2 -.93 .2"),
            "2: 1-3 1-2",
            True,
        ),
    ],
    ids=["ethene", "its triplet", "an ylide"],
)
def test_a_costly_confinement_is_warned_of(molecule, active, warned):
    result = valence_bond(to_pyscf(molecule, "6-31g*"), active=active)
    assert ("costly-confinement" in result.warning_codes) == warned


def test_orbitals_without_antibonds_restart_to_the_same_result():
    """Those are what a restart file of an earlier release holds."""
    mol = to_pyscf(build(WATER), "6-31g")
    result = valence_bond(mol, active="1-2")
    local = result.orbitals.copy()
    for column, (*_, start, stop) in zip((-2, -1), mol.aoslice_by_atom(), strict=False):
        local[:start, column] = local[stop:, column] = 0
    assert np.abs(local - result.orbitals).max() > 1e-3
    assert valence_bond(mol, active="1-2", restart=local).energy == pytest.approx(result.energy, abs=1e-7)


def test_vbpt2_of_one_determinant_in_a_solvent_is_mp2_in_its_frozen_field():
    mol = to_pyscf(build("F 0 0 0", -1), "6-31+g")
    field = solvent.PCM(scf.RHF(mol))
    field.with_solvent.method, field.with_solvent.eps = "IEF-PCM", 78.3553
    field.run()
    frozen = scf.RHF(mol)
    frozen.get_hcore = lambda *_: field.get_hcore() + field.with_solvent.v
    expected = field.e_tot + frozen.run().MP2().kernel()[0]
    result = valence_bond(mol, "vbpt2", active="1:", frozen_core=0, solvent=78.3553)
    assert result.energy == pytest.approx(expected, abs=1e-5)
    assert result.energy - result.reference_energy != pytest.approx(scf.RHF(mol).run().MP2().kernel()[0], abs=2e-5)


def test_a_radical_that_is_not_named_is_active_in_the_casscf():
    mol = to_pyscf(build("Be 0 0 0; H 0 0 1.34"), "6-31g")
    casscf = mcscf.CASSCF(scf.ROHF(mol).run(), 3, 3)
    expected = casscf.kernel(casscf.sort_mo([2, 3, 6]))[0]
    assert valence_bond(mol, active="1-2").unconfined_energy == pytest.approx(expected, abs=5e-5)
