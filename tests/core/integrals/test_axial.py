import numpy as np
import pytest
from mesomer import to_pyscf
from mesomer.core.integrals.axial import axial_hamiltonian
from molecules import build
from pyscf import ao2mo, scf


@pytest.mark.parametrize(
    ("atoms", "basis"), [("N 0 0 0; N 0 0 1.1", "cc-pvtz"), ("Cl 0 0 0; H 0 0 1.3", "6-31g*"), ("Be 0 0 0", "cc-pvdz")]
)
def test_the_fitted_repulsion_equals_the_exact_one_for_sigma_and_pi_orbitals(atoms, basis):
    mol = to_pyscf(build(atoms), basis)
    field, fitted = scf.RHF(mol).run(), axial_hamiltonian(mol)
    density, occupied = field.make_rdm1(), field.mo_coeff[:, field.mo_occ > 0]
    assert np.vdot(fitted.fock(density) - field.get_fock(), density) / 2 == pytest.approx(0, abs=5e-5)
    factors = np.einsum("mi,mqj->ijq", occupied, fitted.half_transform(occupied))
    exact = ao2mo.restore(1, ao2mo.full(field._eri, occupied), len(factors))
    assert np.tensordot(factors, factors, (2, 2)) == pytest.approx(exact, abs=2e-5)
