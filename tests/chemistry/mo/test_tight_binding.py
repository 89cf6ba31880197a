"""GFN2-xTB's density in PySCF's form, against tblite's own numbers and against DFT."""

import numpy as np
import pytest
from mesomer import InputError, blw, read_molecule, resonance, to_pyscf
from mesomer.chemistry.mo import tight_binding
from mesomer.chemistry.mo.properties import density_properties
from molecules import ALLYL, FORMAMIDE, WATER, build, diatomic, scrambled, xyz
from pyscf.data.nist import AU2DEBYE

pytest.importorskip("tblite")


@pytest.mark.parametrize(
    "molecule",
    [build(FORMAMIDE), build(ALLYL), diatomic("I", "Cl", 2.32), diatomic("Cu", "H", 1.46), diatomic("Mg", "S", 2.14)],
    ids=lambda molecule: molecule.formula,
)
def test_the_charges_and_the_dipole_are_tblite_s(molecule):
    molecule = scrambled(molecule, 1)[0]
    density, own = tight_binding.xtb_density(molecule, None), tight_binding._single_point(molecule, None, False)
    properties = density_properties("", density.mol, density.spins)
    assert properties.mulliken_charges == pytest.approx(own.get("charges"), abs=5e-3)
    assert properties.dipole == pytest.approx(AU2DEBYE * own.get("dipole"), abs=0.05)
    assert properties.spin_populations.sum() == pytest.approx(molecule.unpaired)


def test_the_weights_are_near_those_of_dft_and_feel_a_solvent():
    mol = to_pyscf(read_molecule("smiles:NC=O"), "sto-3g")
    gas, water = (resonance(mol, functional="xtb", solvent=solvent).systems[0].weights for solvent in (None, "water"))
    assert 100 * gas == pytest.approx([56.6, 27.8, 15.6], abs=4) and water[1] > gas[1] + 0.02


def test_it_needs_no_basis_and_takes_none(command, write):
    file = write("a.xyz", xyz("I 0 0 0; C 0 0 2; N 0 0 3.16"))
    assert command("resonance", file, "--functional", "xtb")[0] == 0
    status, _, error = command("resonance", file, "--functional", "xtb", "--basis", "def2-svp")
    assert status == 2 and "--basis" in error
    with pytest.raises(InputError, match="only for resonance"):
        blw(to_pyscf(build(WATER)), functional="xtb")


def test_the_weight_of_a_double_bond_is_the_sum_over_its_structures():
    result = resonance(to_pyscf(read_molecule("smiles:C=C=O"), "sto-3g"), functional="xtb")
    (system,), stored = result.systems, result.to_xarray().double_bond_weights
    for bond, ends in (("C1-C2", (0, 1)), ("C2-O3", (1, 2))):
        is_double = np.array([lewis.bonds.count(ends) == 1 for lewis in system.lewis])
        assert stored.sel(bond=bond) == pytest.approx(system.weights[is_double].sum(), abs=2e-3)
