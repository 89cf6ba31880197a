import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from mesomer import CalculationError, InputError, response_model, to_pyscf
from mesomer.analyses.charges.probes import PerturbedLda, probe_matrix
from mesomer.analyses.charges.response_basis import (
    GaussianProbes,
    ResponseBasis,
    by_site,
    equivalence_classes,
    parameters_by_atom,
)
from mesomer.analyses.charges.response_fit import DipoleFit
from mesomer.analyses.charges.surface import accessible_surface, bondi_radii
from mesomer.core.integrals import slater
from mesomer.io.yaml import parse_yaml
from mesomer.reproduce.papers.york1995.theory import distance_from_eem, distance_from_qeq, finite_field_polarizability
from mesomer.studies.methods.response.response import response
from molecules import ETHYLAMMONIUM, METHANOL, WATER, build, scrambled
from pyscf import dft, gto
from scipy.spatial.distance import cdist
from scipy.special import erf

SP = {
    "O": {"zeta": 2.2, "f": 0.1, "p_zeta": 2.5, "p_f": 0.2},
    "H": {"zeta": 2.0, "p_zeta": 3.0},
    "C": {"zeta": 1.8, "p_zeta": 2.4},
}
WATER_SP = {key: SP[key] for key in "OH"}


def test_the_s_hardness_matrix_equals_the_real_space_integrals():
    water = build(WATER)
    model, r = response_model(water, {"O": {"zeta": 8, "f": 0.3}, "H": {"zeta": 0.6, "f": -0.1}}), water.distance(0, 1)
    coulomb = (
        slater.cloud_repulsion(slater.Cloud(1, 8), slater.Cloud(0, 0.6), r)
        * model.populations[0]
        * model.populations[1]
    )
    assert model.hardness_matrix[0, 1] == pytest.approx(
        coulomb + 0.1 * slater.overlap(slater.Slater(2, 8), slater.Slater(1, 0.6), r)
    )


def test_overlaps_moments_and_probe_potentials_equal_quadrature():
    water, probes = build(WATER), GaussianProbes(np.array([[2.0, 3, -4]]), np.array([0.5]), 1.0)
    grid = dft.Grids(to_pyscf(water, "sto-3g")).set(level=5).build()
    basis, parameters = ResponseBasis(water, probes), parameters_by_atom(water, WATER_SP)
    r = cdist(water.coordinates, grid.coords)
    s = [
        slater.Slater(n, z).norm * d ** (n - 1) * np.exp(-z * d)
        for n, z, d in zip((2, 1, 1), parameters[0], r, strict=True)
    ]
    p = [
        np.sqrt(z**5 / np.pi) * (grid.coords - centre).T * np.exp(-z * d)
        for z, centre, d in zip(parameters[2], water.coordinates, r, strict=True)
    ]
    values, to_probe = np.vstack([s, *p]), cdist(probes.positions, grid.coords)[0]
    assert basis.potentials(parameters)[0] == pytest.approx(
        values @ (grid.weights * -0.5 * erf(to_probe) / to_probe), abs=1e-6
    )
    assert basis.model(parameters).moments == pytest.approx(values * grid.weights @ grid.coords, abs=1e-5)
    raised = (
        basis.model(parameters + np.array([[0], [1], [0], [1]])).hardness_matrix
        - basis.model(parameters).hardness_matrix
    )
    assert raised == pytest.approx(values * grid.weights @ values.T, abs=1e-5)


@given(st.integers(0, 999))
def test_properties_do_not_depend_on_orientation_or_order(seed):
    one, other = (response_model(molecule, SP) for molecule in (build(METHANOL), scrambled(build(METHANOL), seed)[0]))
    assert np.linalg.eigvalsh(one.polarizability) == pytest.approx(np.linalg.eigvalsh(other.polarizability), rel=1e-6)
    assert one.hardness == pytest.approx(other.hardness)


def test_charge_transfer_solves_equation_12():
    model, potential = response_model(build(WATER), WATER_SP), np.random.default_rng(0).normal(size=12)
    density, shift = model.induced_density(potential, 0.3), model.chemical_potential_shift(potential, 0.3)
    assert model.hardness_matrix @ density + potential == pytest.approx(shift * model.populations, abs=1e-10)
    assert density @ model.populations == pytest.approx(0.3)
    assert 1 / model.hardness == pytest.approx(
        model.populations @ np.linalg.solve(model.hardness_matrix, model.populations)
    )
    assert finite_field_polarizability(model) == pytest.approx(model.polarizability.diagonal(), rel=1e-5)


def test_the_older_models_are_special_cases():
    assert distance_from_qeq(build(WATER, 1)) < 1e-7
    assert distance_from_eem(build(ETHYLAMMONIUM, 1)) < 1e-7


def test_an_indefinite_hardness_and_missing_parameters_are_errors():
    with pytest.raises(CalculationError, match="indefinite on the charge-conserving space"):
        _ = response_model(build(WATER), {"O": {"zeta": 2}, "H": {"zeta": 3, "f": -4}}).polarizability
    with pytest.raises(InputError, match="H2 has no zeta"):
        response_model(build(WATER), {"O": {"zeta": 2}})


def test_equivalent_atoms_are_found_from_the_bonds():
    assert equivalence_classes(build(METHANOL)).tolist() == [0, 1, 2, 2, 2, 5]


def test_the_fit_recovers_a_model_and_its_file_reloads():
    water = build(WATER)
    mol = to_pyscf(water, "sto-3g")
    points = accessible_surface(mol, 2.65, 0.05)
    assert (cdist(points, mol.atom_coords()) - bondi_radii(mol)).min(axis=1) == pytest.approx(2.65)
    basis, true = (
        ResponseBasis(water, GaussianProbes(points, np.full(len(points), 0.5), 1.0)),
        np.array([[1.8, 2.4, 2.4], [0, 0, 0]]),
    )
    fit = DipoleFit(basis, equivalence_classes(water), basis.model(true).induced_dipole(basis.potentials(true)))
    assert fit.held_out(False, 2) == pytest.approx(fit.dipoles, abs=1e-4)
    saved = response(water.to_dict(), WATER_SP, "s", 0, 0.0)
    again = response(water.to_dict(), parse_yaml(saved.parameter_file.item(), "saved").data, "s", 0, 0.0)
    assert float(again.alpha) == float(saved.alpha)


def test_the_cached_lda_equals_pyscf_and_a_failure_names_its_probe():
    mol = to_pyscf(build(WATER), "6-31g")
    potential = 0.5 * probe_matrix(mol, np.array([0, 0, 6.0]), 1.0)
    with mol.with_rinv_origin([0, 0, 6.0]), mol.with_rinv_zeta(1.0):
        assert potential == pytest.approx(0.5 * mol.intor("int1e_rinv"), abs=1e-9)
    field = dft.RKS(gto.Mole.copy(mol), xc="slater,vwn5")
    core = field.get_hcore() + potential
    field.get_hcore = lambda *_: core
    assert PerturbedLda(mol).solve(potential).dipole == pytest.approx(
        field.run().dip_moment(unit="AU", verbose=0), abs=1e-4
    )
    with pytest.raises(CalculationError, match="H2O with probe 7"):
        PerturbedLda(mol, max_cycles=1).solve(potential, name="with probe 7")


def test_potentials_solved_together_equal_those_solved_one_by_one():
    mol = to_pyscf(build(WATER), "6-31+g*")
    # The last is strong enough to pull an empty level under the occupied ones.
    charges = {"weak": 0.5, "opposite": -0.5, "strong": -2.0}
    potentials = {name: charge * probe_matrix(mol, np.array([0, 1, 4.0]), 1.0) for name, charge in charges.items()}
    lda = PerturbedLda(mol)
    for together, potential in zip(lda.solve_many(potentials), potentials.values(), strict=True):
        alone = lda.solve(potential, lda.ground.density)
        assert [*together.dipole, together.highest_level] == pytest.approx(
            [*alone.dipole, alone.highest_level], abs=1e-4
        )


def test_the_slopes_of_the_fit_equal_finite_differences():
    water, probes = build(WATER), GaussianProbes(np.array([[2.0, 3, -4], [5, 0, 1]]), np.array([0.5, -0.5]), 1.0)
    fit = DipoleFit(ResponseBasis(water, probes), np.arange(3), np.zeros((2, 3)))
    places, exponents = np.arange(6).reshape(2, 3), np.array([2.2, 2.0, 2.4, 2.5, 3.0, 2.8])
    f, direction = np.random.default_rng(0).uniform(0, 0.3, (2, 6))
    for trial, base, row in ((fit.by_exponents(places, exponents), 0 * f, 0), (fit.by_f(places, exponents)(f), f, 1)):
        parameters, step = np.stack([exponents[places], base[places]], axis=1).reshape(4, 3), np.zeros((4, 3))
        step[row::2] = 1e-5 * direction[places]
        expected = (fit.predict(parameters + step) - fit.predict(parameters - step)) / 2e-5
        assert trial.dipole_slopes() @ direction[by_site(places)] == pytest.approx(expected, abs=1e-6)


def test_probes_that_cannot_fit_are_refused_before_any_work(monkeypatch):
    monkeypatch.setattr("mesomer.core.memory.available_memory", lambda: 1e7)
    with pytest.raises(InputError, match=r"LDA probes in 41 basis functions would need about \d+ MiB"):
        PerturbedLda(to_pyscf(build(WATER), "aug-cc-pvdz"))


def test_a_p_function_with_f_needs_its_exponent():
    with pytest.raises(InputError, match="O1 has no p_zeta"):
        response_model(build(WATER), {"O": {"zeta": 2.2, "p_f": 0.2}, "H": {"zeta": 2.0}})
