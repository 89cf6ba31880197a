import pytest
from mesomer import CalculationError, to_pyscf, valence_bond
from mesomer.core.units import KCAL_PER_MOL
from mesomer.studies.methods.dissociation.dissociation import dissociation
from molecules import build, diatomic
from pyscf import fci, scf


def bond_energy(molecule, level):
    return dissociation(molecule.to_dict(), [1, 2], level, "6-31g", False).bond_energy.item() * KCAL_PER_MOL


def test_two_electrons_at_the_ccsd_level_are_exact():
    molecule = diatomic("H", "H", 0.74)
    exact = fci.FCI(scf.RHF(to_pyscf(molecule, "6-31g")).run()).kernel()[0]
    atom = scf.ROHF(to_pyscf(build("H 0 0 0"), "6-31g")).kernel()
    assert bond_energy(molecule, "ccsd") == pytest.approx(2 * atom - exact, abs=1e-6)


@pytest.mark.parametrize("atoms", ["N 0 0 0; N 0 0 1.1", "C 0 0 0; C 0 0 1.19; F 0 0 -1.28; F 0 0 2.47"])
def test_a_triple_bond_is_refused(atoms):
    with pytest.raises(CalculationError, match=r"not a single bond: its Mayer bond order is (3.0|2.[7-9])"):
        bond_energy(build(atoms), "rhf")


def test_a_single_bond_to_an_unsaturated_atom_is_not():
    parts = ("C 0 0 0; F 0 1.03 .8; F 0 -1.03 .8", "C 0 0 0; F 0 -1.03 .8", "F 0 0 0")
    whole, radical, atom = (scf.RHF(to_pyscf(build(atoms), "6-31g")).kernel() for atoms in parts)
    assert bond_energy(build(parts[0]), "rhf") == pytest.approx(radical + atom - whole, abs=1e-6)


@pytest.mark.parametrize("level", ["vbscf", "l-bovb"])
def test_the_fragments_are_the_end_of_the_curve(level):
    near, far = (valence_bond(to_pyscf(diatomic("F", "H", r), "6-31g"), level, bond=(1, 2)).energy for r in (0.92, 12))
    assert bond_energy(diatomic("F", "H", 0.92), level) == pytest.approx(far - near, abs=2e-5)
