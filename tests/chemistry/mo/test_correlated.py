import pytest
from mesomer import to_pyscf
from mesomer.chemistry.mo.correlated import radicals_energy, total_energy
from mesomer.chemistry.mo.stationary_points import optimise
from mesomer.studies.methods.dissociation.radicals import relax
from molecules import WATER, build, diatomic
from pyscf import dft


def test_a_stretched_bond_gets_the_solution_that_continues_from_equilibrium():
    # From PySCF's second-order RHF, carried out from 0.8 Å. Its plain DIIS stops 0.4 hartree higher.
    assert total_energy(to_pyscf(diatomic("H", "F", 5), "6-31g*"), "rhf") == pytest.approx(-99.5607, abs=1e-4)


@pytest.mark.parametrize(
    ("element", "level", "functional"), [("H", "rhf", "hf"), ("He", "rhf", "hf"), ("H", "lda", "svwn")]
)
def test_a_stable_solution_is_left_alone(element, level, functional):
    mol = to_pyscf(diatomic(element, element, 3), "sto-3g")
    assert total_energy(mol, level) == pytest.approx(dft.RKS(mol, xc=functional).kernel(), abs=1e-6)


def test_b3lyp_on_the_stored_grid_equals_pyscf():
    mol = to_pyscf(build(WATER, 0), "6-31g*", True)
    assert total_energy(mol, "b3lyp") == pytest.approx(dft.RKS(mol, xc="b3lypg").kernel(), abs=2e-7)


def test_the_second_of_two_equal_radicals_is_the_first_turned():
    whole = build("O 0 0 0; O 0 0 1.45; H 1.1 0 -0.2; H 0 1.1 1.65")
    relaxed = relax(whole.to_dict(), [1, 2], "sto-3g", False, "rhf").coordinates.values
    alone = optimise(to_pyscf(whole.part([1, 3]), "sto-3g"), "rhf").molecule.coordinates
    assert relaxed[3] - relaxed[1] == pytest.approx(alone[1] - alone[0], abs=1e-4)
    hydroxyl, stretched = (to_pyscf(diatomic("O", "H", length, 0, 2), "sto-3g") for length in (1.0, 1.1))
    for other in (hydroxyl, stretched):
        expected = dft.RKS(hydroxyl, xc="hf").kernel() + dft.RKS(other, xc="hf").kernel()
        assert radicals_energy(hydroxyl, other, "rhf") == pytest.approx(expected, abs=1e-6)
