"""Harmonic enthalpies."""

import pytest
from mesomer import CalculationError
from mesomer.chemistry.mo.stationary_points import harmonic_enthalpy
from pyscf import gto, scf
from pyscf.hessian import thermo

# Both are minima of RHF/STO-3G.
WATER, HYDROGEN = "O 0 0 0.1272; H 0 0.7581 -0.5087; H 0 -0.7581 -0.5087", "H 0 0 0; H 0 0 0.7122"


@pytest.mark.parametrize(("atoms", "temperature"), [(WATER, 298.15), (HYDROGEN, 2000)])
def test_a_bent_and_a_linear_molecule_have_pyscf_s_enthalpy(atoms, temperature):
    mol = gto.M(atom=atoms, basis="sto-3g", verbose=0)
    field = scf.RHF(mol).run()
    modes = thermo.harmonic_analysis(mol, field.Hessian().kernel())["freq_au"]
    expected = thermo.thermo(field, modes, temperature)["H_tot"][0] - field.e_tot
    assert harmonic_enthalpy(mol, "rhf", temperature)[0] == pytest.approx(expected, abs=1e-5)


def test_a_geometry_that_is_not_stationary_is_refused():
    with pytest.raises(CalculationError, match="not stationary"):
        harmonic_enthalpy(gto.M(atom="H 0 0 0; H 0 0 0.76", basis="sto-3g", verbose=0), "rhf", 298.15)
