import numpy as np
import pytest
from mesomer.analyses.charges.esp import esp_charges
from mesomer.chemistry.mo.gvb import gvb_curve
from mesomer.chemistry.mo.populations import dipole_moment, mulliken_charges
from mesomer.chemistry.mo.scf import hartree_fock
from mesomer.core.basis.mole import to_pyscf
from molecules import WATER, build, diatomic
from pyscf import mcscf, scf


def test_hf_is_the_sigma_singlet_from_short_range_to_the_atoms():
    mols = [to_pyscf(diatomic("F", "H", r), "6-31g") for r in (0.6, 1.5, 6)]
    states = gvb_curve(mols, (0, 1))
    symmetric = mols[0].copy().build(symmetry="C2v")
    casscf = mcscf.CASSCF(scf.RHF(symmetric).run(), 2, 2)
    assert states[0].energy == pytest.approx(
        casscf.kernel(casscf.sort_mo_by_irrep({"A1": 2}, {"A1": 2, "B1": 1, "B2": 1}))[0], abs=1e-6
    )
    atoms = sum(hartree_fock(to_pyscf(build(f"{symbol} 0 0 0"), "6-31g")).e_tot for symbol in "FH")
    assert states[-1].energy == pytest.approx(atoms, abs=1e-6)
    dipole = dipole_moment(mols[1], states[1].density)[2]
    assert esp_charges(mols[1], states[1].density)[1] == pytest.approx(dipole / mols[1].atom_coord(1)[2])


def test_charges_of_water():
    field = hartree_fock(to_pyscf(build(WATER), "6-31g"))
    assert mulliken_charges(field.mol, field.make_rdm1()) == pytest.approx(field.mulliken_pop(verbose=0)[1])
    charges = esp_charges(field.mol, field.make_rdm1())
    assert charges @ field.mol.atom_coords() == pytest.approx(field.dip_moment(unit="AU", verbose=0), abs=1e-8)
    assert np.sum(charges) == pytest.approx(0, abs=1e-10)
