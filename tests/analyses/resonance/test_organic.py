"""What a physical-organic chemist expects of the weights, and the warnings where they cannot tell."""

from functools import cache

import numpy as np
import pytest
from mesomer import Molecule, blw, read_molecule, resonance, to_pyscf
from mesomer.chemistry.mo.kohn_sham import self_consistent
from mesomer.core.units import ANGSTROM, KCAL_PER_MOL
from molecules import ETHENE, WATER, build, diatomic
from pyscf import lo, scf
from rdkit import Chem

exhaustive = pytest.mark.exhaustive


@cache
def molecule(smiles):
    return read_molecule(f"smiles:{smiles}")


@cache
def small_field(smiles, basis="sto-3g"):
    return scf.RHF(to_pyscf(molecule(smiles), basis)).run()


def summed(result, smiles):
    wanted = Chem.CanonSmiles(smiles)
    (system,) = result.systems
    return 100 * system.weights[[Chem.CanonSmiles(each) == wanted for each in system.smiles]].sum()


# The values are those of a separate trial of both fits, at B3LYP/6-31G*.
@pytest.mark.parametrize(
    ("smiles", "by_populations", "by_density"),
    [
        ("C=O", [75.3, 24.7], []),
        ("NC=O", [56.6, 27.8, 15.6], [62.9, 37.1]),
        ("PC=O", [70.1, 21.0, 8.9], [77.8, 22.2]),
        ("C=C[CH2+]", [47.7, 47.7], [50, 50]),
        pytest.param("[O-]C=O", [43.6, 43.6, 12.7], [50, 50], marks=exhaustive),
        pytest.param("C=CC=O", [69.7, 20.7, 8.3], [], marks=exhaustive),
        pytest.param("n1ccccc1", [42.1, 42.1, 3.9, 3.9, 3.3], [50, 50], marks=exhaustive),
        pytest.param("c1ccccc1", [50, 50], [50, 50], marks=exhaustive),
        pytest.param("Nc1ccccc1", [37.8, 37.8, 7.0, 7.0, 4.9], [], marks=exhaustive),
        pytest.param("[nH]1cccc1", [50.7, 13.7, 13.7, 8.5, 8.5], [], marks=exhaustive),
    ],
)
def test_both_fits_give_the_weights_of_their_trial(smiles, by_populations, by_density):
    field = self_consistent(to_pyscf(molecule(smiles)), "b3lyp", None)
    for fit, weights in (("populations", by_populations), ("density", by_density)):
        result = resonance(field, fit=fit)
        assert 100 * result.systems[0].weights[: len(weights)] == pytest.approx(weights, abs=0.5)
        assert not result.warnings


def test_a_twist_of_60_degrees_halves_the_conjugation_of_an_amide():
    flat, twisted = (molecule("NC=O").with_torsion((3, 0, 1, 2), angle) for angle in (0, 60))
    weights = [summed(resonance(to_pyscf(each, "3-21g")), "[NH2+]=C[O-]") for each in (flat, twisted)]
    assert 0.4 < weights[1] / weights[0] < 0.6


@pytest.mark.parametrize("smiles", ["n1ccccc1", "n1cnccc1", "n1cncnc1"])
def test_an_azine_has_forms_with_a_negative_nitrogen(smiles):
    (system,) = resonance(small_field(smiles)).systems
    assert system.weights @ np.array(system.formal_charges)[:, 0] < -0.03


def test_the_nitro_group_leaves_cations_at_ortho_and_para():
    (system,) = resonance(small_field("[O-][N+](=O)c1ccccc1")).systems
    _, ortho, meta, para, *_ = (system.weights @ np.array(system.formal_charges))[3:]
    assert min(ortho, para) > 0.03 and meta < 0.01


def test_a_push_pull_alkene_has_its_nitronate():
    result = resonance(to_pyscf(molecule("N/C=C/[N+](=O)[O-]"), "3-21g"))
    assert summed(result, "[NH2+]=CC=[N+]([O-])[O-]") > 4 and result.lewis_bond_orders[2, 3] > 1.05


@pytest.mark.parametrize(("smiles", "double_bond"), [("[CH2+]C1CC1", (0, 1)), ("C[C+](C)C", (0, 1))])
def test_a_carbocation_is_told_which_bonds_fill_its_orbital(smiles, double_bond):
    (warning,) = resonance(small_field(smiles)).warnings
    after = resonance(small_field(smiles), **warning.advice)
    assert warning.code == "left-out-donation" and not after.warnings
    assert after.lewis_bond_orders[double_bond] > 1.08


@pytest.mark.parametrize("smiles", ["CB(C)C", "CC(=O)Cl", "CS(C)=O", "[N-]=[N+]=[N-]", "CC=[OH+]"])
def test_ordinary_hyperconjugation_gets_no_warning(smiles):
    assert not resonance(small_field(smiles, "3-21g")).warnings


def test_a_bridged_annulene_gets_the_hint_of_a_long_bond():
    field = small_field("C1=CC=C2C=CC=CC(=C1)C2")
    (warning,) = resonance(field).warnings
    assert (warning.code, warning.advice) == ("through-space-bond", {"long_bonds": [(4, 9)]})
    assert resonance(field, **warning.advice).lewis_bond_orders[3, 8] > 0.1


def test_the_four_bonds_of_nickel_carbonyl_are_alike():
    corners = np.array([[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]]) / np.sqrt(3) * ANGSTROM
    carbonyl = Molecule(("Ni", *"CCCCOOOO"), np.vstack([[0, 0, 0], 1.83 * corners, 2.97 * corners]))
    result = resonance(to_pyscf(carbonyl, "3-21g"), functional="hf", active="1-2 1-3 1-4 1-5")
    assert np.ptp(result.lewis_bond_orders[0, 1:5]) < 2e-3


def excited(field, occupations):
    """Put the ``occupations`` into the highest occupied orbital and the lowest empty one."""
    changed, highest = field.mo_occ.copy(), field.mol.nelec[0] - 1
    changed[highest : highest + 2] = occupations
    return field.copy().set(mo_occ=changed)


@pytest.mark.parametrize(
    ("atoms", "occupations", "code"), [(WATER, (1, 1), "diradical"), (ETHENE, (0, 2), "excited-state")]
)
def test_an_excited_state_does_not_pass_as_a_lewis_structure(atoms, occupations, code):
    field = scf.RHF(to_pyscf(build(atoms), "6-31g" if code == "diradical" else "sto-3g")).run()
    result = resonance(excited(field, occupations))
    assert code in result.warning_codes and "there is one Lewis structure" not in result._repr_html_()


def test_a_metal_s_charge_is_knizia_s():
    field = scf.RHF(to_pyscf(build("Zn 0 0 0; F 0 0 1.73; F 0 0 -1.73"), "3-21g")).run()
    orbitals = lo.vec_lowdin(lo.iao.iao(field.mol, field.mo_coeff[:, field.mo_occ > 0]), field.get_ovlp())
    duals, on_zinc = field.get_ovlp() @ orbitals, slice(*lo.iao.reference_mol(field.mol).aoslice_by_atom()[0, 2:])
    expected = 30 - (duals.T @ field.make_rdm1() @ duals).diagonal()[on_zinc].sum()
    assert resonance(field).properties.iao_charges[0] == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(("halogen", "length"), [("Cl", 1.27), ("Br", 1.41), ("I", 1.61)])
def test_a_core_potential_gives_the_polarity_that_all_electrons_give(halogen, length):
    def charge(basis):
        mol = to_pyscf(diatomic("H", halogen, length), basis)
        return resonance(mol, functional="hf").properties.iao_charges[1]

    expected = charge("3-21g")
    assert [charge(basis) for basis in ("lanl2dz", "sbkjc", "ccecp-cc-pvdz")] == pytest.approx([expected] * 3, abs=0.06)


def test_a_lone_double_bond_is_told_which_structure_has_an_energy():
    mol = to_pyscf(molecule("N[CH2+]"))
    (warning,) = blw(mol, functional="hf").warnings
    assert (warning.code, warning.advice) == ("nothing-to-localise", {"structure": "1:"})
    for structure in ("1:", "1: empty:2"):
        energy = blw(mol, functional="hf", structure=structure).resonance_energy
        assert energy / KCAL_PER_MOL == pytest.approx(72.7, abs=0.1)
