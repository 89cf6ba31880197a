"""PySCF's objects are read as what they are, or refused by name."""

import numpy as np
import pytest
from mesomer import InputError, project, valence_bond
from pyscf import cc, ci, dft, fci, gto, mcscf, mp, qmmm, scf

MOL = gto.M(atom="H 0 0 0; H 0 0 1.2", basis="6-31g", verbose=0)


@pytest.fixture(scope="module")
def field():
    return scf.RHF(MOL).run()


def with_solver(field, solver, **settings):
    calculation = mcscf.CASCI(field, 2, 2)
    calculation.fcisolver = solver.set(**settings)
    return calculation.run()


def in_a_field(_):
    shifted = scf.RHF(MOL)
    shifted.get_hcore = lambda *_: scf.hf.get_hcore(MOL) + 0.01 * MOL.intor("int1e_r")[2]
    return shifted.run()


def with_swapped_orbitals(field):
    calculation = mcscf.CASCI(field, 2, 2).run()
    calculation.mo_coeff = calculation.mo_coeff[:, [1, 0, 2, 3]]
    return calculation


REFUSED = {
    "CCSD": lambda field: cc.CCSD(field).run(),
    "CISD": lambda field: ci.CISD(field).run(),
    "MP2": lambda field: mp.MP2(field).run(),
    "GHF": lambda _: scf.GHF(MOL).run(),
    "UHF": lambda _: scf.UHF(MOL).run(),
    "X2C": lambda _: mcscf.CASCI(scf.RHF(MOL).x2c().run(), 2, 2).run(),
    "point charges": lambda _: qmmm.mm_charge(scf.RHF(MOL), [(0, 0, 4)], [0.5]).run(),
    "solvent": lambda _: scf.RHF(MOL).PCM().run(),
    "a field": in_a_field,
    "fractional": lambda _: scf.addons.smearing(scf.RHF(MOL), sigma=0.2).run(),
    "not been run": lambda field: mcscf.CASSCF(field, 2, 2),
    "do not give its energies": with_swapped_orbitals,
}


@pytest.mark.parametrize("name", REFUSED)
def test_an_object_that_cannot_be_read_is_named(name, field):
    with pytest.raises(InputError, match=name):
        project(REFUSED[name](field), "active")


def test_an_average_over_two_spins(field):
    singlets, triplet = fci.direct_spin0.FCI(MOL).set(nroots=2), fci.direct_spin1.FCI(MOL).set(spin=2)
    calculation = mcscf.state_average_mix_(mcscf.CASSCF(field, 2, 2), [singlets, triplet], np.ones(3) / 3).run()
    projections = project(calculation, "active")
    assert [len(projection.structures) for projection in projections] == [3, 3, 1]
    assert [projection.energy for projection in projections] == pytest.approx(calculation.e_states, abs=1e-6)


@pytest.mark.parametrize(("solver", "settings"), [(fci.direct_spin1.FCI, {"spin": 2}), (fci.SCI, {})])
def test_a_solver_with_its_own_spin_or_determinants(solver, settings, field):
    calculation = with_solver(field, solver(MOL), **settings)
    (projection,) = project(calculation, "active")
    assert projection.energy == pytest.approx(calculation.e_tot, abs=1e-6)


def test_a_kohn_sham_determinant_has_its_expectation_value():
    functional = dft.RKS(MOL).run()
    (projection,) = project(functional, valence_bond(MOL, bond=(1, 2)))
    assert projection.reference_energy == pytest.approx(scf.RHF(MOL).energy_tot(functional.make_rdm1()))
