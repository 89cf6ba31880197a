import pytest
from mesomer import CalculationError, to_pyscf, valence_bond
from mesomer.pipeline.tasks.dissociation import dissociation
from mesomer.units import KCAL_PER_MOL
from molecules import build, diatomic
from pyscf import fci, scf


def bond_energy(molecule, level):
    return dissociation(molecule.to_dict(), [1, 2], level, "6-31g", False).bond_energy.item() * KCAL_PER_MOL


def test_two_electrons_at_the_ccsd_level_are_exact():
    molecule = diatomic("H", "H", 0.74)
    exact = fci.FCI(scf.RHF(to_pyscf(molecule, "6-31g")).run()).kernel()[0]
    atom = scf.ROHF(to_pyscf(build("H 0 0 0"), "6-31g")).kernel()
    assert bond_energy(molecule, "ccsd") == pytest.approx(2 * atom - exact, abs=1e-6)


def test_a_triple_bond_is_refused():
    with pytest.raises(CalculationError, match="not a single bond: N is lower as a quartet"):
        bond_energy(diatomic("N", "N", 1.1), "rhf")


@pytest.mark.parametrize("level", ["vbscf", "l-bovb"])
def test_the_fragments_are_the_end_of_the_curve(level):
    near, far = (valence_bond(to_pyscf(diatomic("F", "H", r), "6-31g"), level, bond=(1, 2)).energy for r in (0.92, 12))
    assert bond_energy(diatomic("F", "H", 0.92), level) == pytest.approx(far - near, abs=2e-5)
