import pytest
from mesomer import to_pyscf
from mesomer.reference.correlated import total_energy
from molecules import diatomic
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
