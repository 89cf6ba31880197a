"""Resonance structures of molecules: the textbook's, and what they may not depend on."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from mesomer import CalculationError, InputError, Molecule, read_molecule, resonance, to_pyscf
from mesomer.core.units import ANGSTROM
from molecules import ALLYL, ETHENE, OZONE, WATER, WATER_DIMER, benzyne, build, diatomic, scrambled
from pyscf import cc, fci, lo, mcscf, mp, scf
from rdkit import Chem
from rdkit.Chem import AllChem
from rdkit.Chem.rdMolDescriptors import CalcMolFormula


@cache
def force_field(smiles):
    table = Chem.AddHs(Chem.MolFromSmiles(smiles))
    AllChem.EmbedMolecule(table, randomSeed=1)
    AllChem.MMFFOptimizeMolecule(table, maxIters=2000)
    symbols = tuple(atom.GetSymbol() for atom in table.GetAtoms())
    return Molecule(symbols, table.GetConformer().GetPositions() * ANGSTROM, Chem.GetFormalCharge(table))


def quick(molecule, basis="sto-3g", **options):
    return resonance(to_pyscf(molecule, basis), functional="hf", **options)


def canonical(smiles):
    return Chem.MolToSmiles(Chem.MolFromSmiles(smiles))


def aminoborane(degrees):
    flat = build("N 0 0 0; B 0 0 1.39; H .84 0 -.55; H -.84 0 -.55; H 1.04 0 1.96; H -1.04 0 1.96")
    return flat.with_torsion((2, 0, 1, 4), degrees)


# The values are those of a separate trial of the same fit, at B3LYP/6-31G and force-field geometries.
@pytest.mark.parametrize(
    ("smiles", "weights"),
    [
        ("C=O", [87.7, 12.3]),
        ("NC=O", [63.3, 36.7]),
        ("[O-]C=O", [50, 50]),
        ("[nH]1cccc1", [45.5, 17.9, 17.9, 9.3, 9.3]),
        pytest.param("n1ccccc1", [50, 50], marks=pytest.mark.exhaustive),
        pytest.param("Nc1ccccc1", [39.6, 39.6, 8.7, 8.7, 3.3], marks=pytest.mark.exhaustive),
        pytest.param("[O-]c1ccccc1", [29.6, 29.6, 14.6, 14.6, 11.6], marks=pytest.mark.exhaustive),
        pytest.param("[CH2]c1ccccc1", [36.7, 36.7, 10.3, 10.3, 6.0], marks=pytest.mark.exhaustive),
        pytest.param("Nc1ccc(cc1)[N+](=O)[O-]", [18.7] * 4 + [6.3], marks=pytest.mark.exhaustive),
    ],
)
def test_the_fit_of_the_density_gives_the_textbook_s_structures(smiles, weights):
    result = resonance(to_pyscf(force_field(smiles), "6-31g"), fit="density")
    (system,) = result.systems
    assert 100 * system.weights[: len(weights)] == pytest.approx(weights, abs=3)
    assert canonical(result.smiles) == canonical(smiles) and not result.warnings


@pytest.mark.parametrize(("degrees", "double"), [(0, 52), (60, 37), (80, 19), (89, 3)])
def test_a_twist_takes_the_double_bond_of_aminoborane_away(degrees, double):
    result = quick(aminoborane(degrees), "6-31g", fit="density")
    assert 100 * (result.lewis_bond_orders[0, 1] - 1) == pytest.approx(double, abs=3)


SN2 = "Cl 0 0 -2.3; C 0 0 0; Cl 0 0 2.3; H 1.07 0 0; H -.535 .9266 0; H -.535 -.9266 0"


@pytest.mark.parametrize(
    ("molecule", "basis", "expected"),
    [
        (build("O 0 0 -1.16; C 0 0 0; O 0 0 1.16"), "6-31g", {"O=C=O": [49.6], "[O+]#C[O-]": [24.8] * 2}),
        (build("F 0 0 -1.98; Xe 0 0 0; F 0 0 1.98"), "def2-svp", {"F[Xe+].[F-]": [46.3] * 2}),
        (build(SN2, -1), "6-31g", {"CCl.[Cl-]": [41.2] * 2, "[CH3+].[Cl-].[Cl-]": [17.7]}),
        (build(ALLYL, 1), "sto-3g", {"C=C[CH2+]": [50] * 2}),
        (build(ALLYL), "sto-3g", {"C=C[CH2]": [50] * 2}),
    ],
    ids=["CO2", "XeF2", "SN2", "allyl cation", "allyl"],
)
def test_both_planes_and_three_centres_need_no_word(molecule, basis, expected):
    (system,) = quick(molecule, basis, fit="density").systems
    (by_populations,) = quick(molecule, basis).systems
    assert by_populations.structure_electrons == pytest.approx(by_populations.site_electrons, abs=0.08)
    for smiles, weights in expected.items():
        alike = [canonical(other) == canonical(smiles) for other in system.smiles]
        assert 100 * system.weights[alike] == pytest.approx(weights, abs=3)


SF6 = "S 0 0 0; F 1.56 0 0; F -1.56 0 0; F 0 1.56 0; F 0 -1.56 0; F 0 0 1.56; F 0 0 -1.56"
NO2 = "N 0 0 0; O 0 1.1 .46; O 0 -1.1 .46"


@pytest.mark.parametrize(
    "molecule",
    [force_field("C=CC#N"), force_field("N=C=O"), force_field("C=C=C"), aminoborane(50), build(NO2), build(SF6)],
    ids=lambda molecule: molecule.formula,
)
def test_the_axes_and_the_order_of_the_atoms_change_nothing(molecule):
    other, order = scrambled(molecule, 3)
    first, second = quick(molecule), quick(other)
    assert second.lewis_bond_orders == pytest.approx(first.lewis_bond_orders[np.ix_(order, order)], abs=2e-4)
    assert second.properties.iao_charges == pytest.approx(first.properties.iao_charges[order], abs=2e-4)
    assert second.systems[0].weights[:4] == pytest.approx(first.systems[0].weights[:4], abs=2e-4)
    for charges, smiles in zip(first.systems[0].formal_charges, first.systems[0].smiles, strict=True):
        table = Chem.MolFromSmiles(smiles, sanitize=False)
        table.UpdatePropertyCache(strict=False)
        assert sum(charges) == 0 and CalcMolFormula(table) == CalcMolFormula(Chem.MolFromSmiles(first.smiles))


def test_the_six_bonds_of_sf6_are_alike():
    orders = quick(build(SF6)).lewis_bond_orders[0, 1:]
    assert orders == pytest.approx([orders[0]] * 6, abs=1e-4) and 0.5 < orders[0] <= 4 / 6 + 1e-6


def test_two_molecules_far_apart_keep_their_own_structures():
    one, other = force_field("NC=O"), build(ALLYL, 1)
    both = Molecule(one.symbols + other.symbols, np.vstack([one.coordinates, other.coordinates + 400]), 1)
    for system, alone in zip(quick(both).systems, (one, other), strict=True):
        (expected,) = quick(alone).systems
        assert system.structure_count == expected.structure_count
        assert system.weights == pytest.approx(expected.weights, abs=1e-4)


def test_two_molecules_that_share_a_hole_are_one_system():
    (system,) = quick(diatomic("He", "He", 2.0, 1), "6-31g").systems
    assert system.weights == pytest.approx([0.5, 0.5], abs=1e-3)


def test_a_saturated_molecule_has_one_structure():
    result = quick(build(WATER))
    assert (result.systems, result.smiles, result.lewis_bond_orders[0].tolist()) == ([], "O", [0, 1, 1])


def test_words_add_hyperconjugation():
    result = quick(force_field("OCF"), active="1: 2-3")
    assert canonical("C=[OH+].[F-]") in map(canonical, result.systems[0].smiles)
    assert quick(build(WATER), active="1:").warning_codes == ["idle-word"]


@pytest.mark.parametrize(("molecule", "ends"), [(build(OZONE), (2, 3)), (benzyne(3), (1, 3))], ids=["O3", "m-benzyne"])
def test_a_diradical_is_warned_of_and_the_advice_mends_it(molecule, ends):
    field = scf.RHF(to_pyscf(molecule, "sto-3g")).run()
    before = resonance(field)
    (advised,) = next(warning.advice["long_bonds"] for warning in before.warnings if "long_bonds" in warning.advice)
    after = resonance(field, long_bonds=[advised])
    # The pair of m-benzyne also shares its electrons with the two σ bonds between its atoms.
    assert advised == ends and after.warning_codes == ([] if molecule.formula == "O3" else ["left-out-donation"])
    assert after.systems[-1].unexplained < 0.7 * before.systems[-1].unexplained
    assert after.lewis_bond_orders[ends[0] - 1, ends[1] - 1] > 0.25
    assert resonance(field, active="pi:{}-{}".format(*ends)).lewis_bond_orders == pytest.approx(after.lewis_bond_orders)


def test_the_iao_charges_are_pyscf_s():
    field = scf.RHF(to_pyscf(force_field("NC=O"), "6-31g*")).run()
    occupied, overlap = field.mo_coeff[:, field.mo_occ > 0], field.get_ovlp()
    orbitals = lo.vec_lowdin(lo.iao.iao(field.mol, occupied), overlap)
    density = orbitals.T @ overlap @ field.make_rdm1() @ overlap @ orbitals
    expected = scf.hf.mulliken_pop(lo.iao.reference_mol(field.mol), density, np.eye(len(density)), verbose=0)[1]
    assert resonance(field).properties.iao_charges == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(
    "run",
    [scf.ROHF, scf.UHF, lambda m: mp.MP2(scf.UHF(m).run()), lambda m: mcscf.CASSCF(scf.ROHF(m).run(), 3, 3)],
    ids=["ROHF", "UHF", "MP2", "CASSCF"],
)
def test_any_finished_calculation_gives_its_density(run):
    result = resonance(run(to_pyscf(build(ALLYL), "sto-3g")).run())
    assert result.systems[0].weights[:2].sum() > 0.9 and result.properties.spin_populations.sum() == pytest.approx(1)


def test_the_charges_of_a_correlated_density_add_up():
    result = resonance(cc.CCSD(scf.RHF(to_pyscf(build(OZONE), "6-31g")).run()).run())
    assert result.properties.iao_charges.sum() == pytest.approx(0, abs=1e-8)


def test_unpaired_electrons_in_a_singlet_are_warned_of():
    twisted = build("C 0 0 0; C 0 0 1.46; H .93 0 -.57; H -.93 0 -.57; H 0 .93 2.03; H 0 -.93 2.03")
    casscf = mcscf.CASSCF(scf.ROHF(to_pyscf(replace(twisted, multiplicity=3), "sto-3g")).run(), 2, (1, 1))
    assert "diradical" in resonance(casscf.fix_spin_(ss=0).run()).warning_codes


def test_a_solvent_favours_the_charged_structure():
    gas, water = (quick(force_field("NC=O"), solvent=solvent).systems[0].weights[1] for solvent in (None, "water"))
    assert water > gas + 0.005


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        (lambda mol: mol, {"functional": "b3lyq"}, "not a functional"),
        (lambda mol: mol, {"functional": "b3lyp-d3"}, "dispersion"),
        (lambda mol: mol, {"long_bonds": [(1, 2)], "functional": "hf"}, "are neighbours"),
        (lambda mol: mol, {"long_bonds": [(2, 3)], "functional": "hf"}, "no orbital to spare"),
        (lambda mol: mol, {"active": "1-9"}, "no atom 9"),
        (lambda mol: fci.FCI(scf.RHF(mol).run()), {}, "has no density"),
        (scf.RHF, {}, "has not been run"),
        (lambda mol: scf.GHF(mol).run(), {}, "mix the spins"),
        (lambda mol: scf.RHF(mol).run(), {"functional": "pbe"}, "takes no functional"),
        (lambda mol: read_molecule("smiles:O"), {}, "has no density"),
    ],
)
def test_what_cannot_be_used_is_refused(source, options, message):
    with pytest.raises(InputError, match=message):
        resonance(source(to_pyscf(build(WATER), "sto-3g")), **options)


def test_an_unconverged_calculation_is_no_result():
    with pytest.raises(CalculationError, match="not converged"):
        resonance(scf.RHF(to_pyscf(build(WATER), "sto-3g")).run(max_cycle=1))


@pytest.mark.parametrize("functional", ["hf", "b3lyp"])
def test_a_closed_shell_of_twisted_ethene_is_warned_of(functional):
    result = resonance(to_pyscf(build(ETHENE).with_torsion((2, 0, 1, 4), 90), "3-21g"), functional=functional)
    assert {"diradical", "small-gap"} & set(result.warning_codes)


def test_a_lone_pair_can_give_across_a_hydrogen_bond():
    result = quick(build(WATER_DIMER), "3-21g", active="4: 1-3")
    assert 0.02 < result.lewis_bond_orders[2, 3] < 0.2 and not result.warnings
