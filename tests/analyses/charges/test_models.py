from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from mesomer import to_pyscf
from mesomer.analyses.charges.equalise import equalise
from mesomer.analyses.charges.gce import gce
from mesomer.analyses.charges.pairs import coulomb_matrix
from mesomer.analyses.charges.parameters import atom_parameters
from mesomer.analyses.charges.qeq import qeq
from mesomer.analyses.charges.qtpie import qtpie
from mesomer.core.errors import CalculationError, InputError
from mesomer.core.integrals import slater
from mesomer.core.molecule import ATOMIC_NUMBERS, Molecule
from mesomer.core.units import ANGSTROM, EV
from molecules import ETHYLAMMONIUM, METHANOL, WATER, build, diatomic, scrambled
from pyscf.data.radii import COVALENT
from scipy.spatial.distance import cdist

FAR_APART = WATER + "; F 30 0 0; H 30 0 0.92"


@pytest.mark.parametrize("model", [qeq, qtpie])
def test_fluorine_and_oxygen_are_negative(model):
    assert model(diatomic("F", "H", 0.917))[0] < -0.1
    assert model(build(WATER))[0] < -0.3


@pytest.mark.parametrize("model", [qeq, qtpie])
@given(seed=st.integers(0, 999), charge=st.integers(-1, 1))
def test_charges_sum_up_and_follow_their_atoms(model, seed, charge):
    molecule = build(METHANOL, charge)
    moved, order = scrambled(molecule, seed)
    assert model(moved).sum() == pytest.approx(charge)
    assert model(moved) == pytest.approx(model(molecule)[order], abs=1e-7)


def test_ethylammonium_is_a_cation():
    assert qeq(build(ETHYLAMMONIUM, 1)).sum() == pytest.approx(1)


def test_an_element_without_parameters_is_named_and_can_be_given_some():
    with pytest.raises(InputError, match="no charge parameters for Rf"):
        qeq(diatomic("Rf", "O", 1.9))
    assert qeq(diatomic("Rf", "O", 1.9), {"rf": {"chi": 3.8, "eta": 4.1, "zeta": 0.9}})[0] > 0


def _hydride(symbol, count, length, angle):
    """Return AH2, AH3 or AH4, with the angle H-A-H in degrees."""
    around = min(count, 3)
    sine = np.sin(np.radians(angle) / 2) / np.sin(np.pi / around)
    ring = [(sine * np.cos(a), sine * np.sin(a), np.sqrt(1 - sine**2)) for a in 2 * np.pi * np.arange(around) / around]
    return Molecule((symbol, *"H" * count), np.array([(0, 0, 0), *ring, (0, 0, -1)][: count + 1]) * length * ANGSTROM)


@pytest.mark.parametrize(
    ("molecule", "published"),
    [
        (diatomic("F", "H", 0.9168), 0.462),
        (_hydride("O", 2, 0.9572, 104.52), 0.353),
        (_hydride("N", 3, 1.012, 106.7), 0.243),
        (_hydride("C", 4, 1.087, 109.4712), 0.149),
    ],
)
def test_hydrogen_has_the_charge_that_rappe_and_goddard_give(molecule, published):
    assert qeq(molecule)[1:] == pytest.approx(published, abs=2e-3)


def test_every_element_up_to_lawrencium_gives_charge_to_fluorine():
    for symbol in list(ATOMIC_NUMBERS)[:103]:
        length = (COVALENT[min(ATOMIC_NUMBERS[symbol], 96)] + COVALENT[9]) / ANGSTROM
        charge = qeq(diatomic(symbol, "F", max(length, 1.3)))[0]
        assert abs(charge) < 0.1 if symbol in ("He", "F", "Ne") else 0 < charge < 1.3, symbol


def test_a_singular_system_is_an_error():
    with pytest.raises(CalculationError, match="singular"):
        equalise(np.array([0.1, 0.2]), np.ones((2, 2)), np.zeros(2, int), np.zeros(1))
    carbon, oxygen = atom_parameters(["C", "O"])
    eta = float(slater.coulomb(carbon.orbital, oxygen.orbital, 1.2 * ANGSTROM)) / 2 / EV
    for model in (qeq, qtpie, gce):
        with pytest.raises(CalculationError, match="singular"):
            model(diatomic("C", "O", 1.2), {"C": {"eta": eta}, "O": {"eta": eta}})


def test_distant_molecules_stay_neutral_in_qtpie_only():
    assert qtpie(build(FAR_APART))[:3] == pytest.approx(qtpie(build(WATER)), abs=1e-4)
    assert qtpie(build(FAR_APART))[:3].sum() == pytest.approx(0, abs=1e-12)
    assert abs(qeq(build(FAR_APART))[:3].sum()) > 0.01
    with pytest.raises(InputError, match="which of 2 separate molecules"):
        qtpie(replace(build(FAR_APART), charge=2))


def test_qeq_of_a_diatomic_is_equation_7_at_its_own_hydrogen_charge():
    charges = qeq(diatomic("Cl", "H", 1.27))
    chlorine, hydrogen = atom_parameters(["Cl", "H"])
    hydrogen = hydrogen.at_charge(charges[1])
    repulsion = slater.coulomb(chlorine.orbital, hydrogen.orbital, 1.27 * ANGSTROM)
    assert charges[0] == pytest.approx((hydrogen.chi - chlorine.chi) / 2 / (chlorine.eta + hydrogen.eta - repulsion))


def test_gce_equals_qeq_at_equilibrium_and_vanishes_far_from_it():
    assert gce(diatomic("H", "F", 0.9171)) == pytest.approx(qeq(diatomic("H", "F", 0.9171)))
    assert gce(diatomic("H", "F", 12)) == pytest.approx([0, 0], abs=1e-6)
    with pytest.raises(InputError, match="neutral diatomics"):
        gce(build(WATER))


def test_the_cutoff_of_the_coulomb_matrix_loses_nothing():
    atoms = atom_parameters(["H", "Cs", "O", "I", "Li", "H", "F", "Na"] * 3)
    coordinates = np.random.default_rng(1).uniform(0, 45, (len(atoms), 3))
    distances = cdist(coordinates, coordinates)
    full = np.array(
        [
            [slater.coulomb(a.orbital, b.orbital, r) for b, r in zip(atoms, row, strict=True)]
            for a, row in zip(atoms, distances, strict=True)
        ]
    )
    off_diagonal = distances > 0
    assert coulomb_matrix(atoms, distances)[off_diagonal] == pytest.approx(full[off_diagonal], abs=1e-9)


@pytest.mark.parametrize("model", [qeq, gce, qtpie])
def test_a_pyscf_molecule_serves_as_well(model):
    molecule = diatomic("H", "F", 0.92)
    assert model(to_pyscf(molecule)) == pytest.approx(model(molecule), abs=1e-12)
