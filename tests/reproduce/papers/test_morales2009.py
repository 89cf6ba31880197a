"""Each misprint, shown against the determinants."""

import numpy as np
import pytest
from mesomer.analyses.charges import model3
from mesomer.analyses.charges.gce import ChargeEnergy
from mesomer.analyses.charges.parameters import atom_parameters
from mesomer.core.integrals import slater
from mesomer.core.integrals.slater import Slater
from mesomer.core.units import EV
from mesomer.reproduce.papers.morales2009 import derivation
from mesomer.reproduce.scoring.published import published
from mesomer.runner.requests import paper_requests

X = model3.pair_integrals(Slater(2, 0.9206), Slater(1, 1.0698), 1.733)
H, S = (derivation.evaluate(matrix, X) for matrix in derivation.matrices())
GROUND = model3.states(X)[1][:, 0]


def test_model_3_of_hydrogen_is_weinbaums_function():
    """Weinbaum, J. Chem. Phys. 1933, 1, 593."""
    orbital = Slater(1, 1.193)
    assert model3.states(model3.pair_integrals(orbital, orbital, 1.43))[0][0] == pytest.approx(-1.1479, abs=1e-4)


def test_eq_15_has_s_squared_in_the_nuclear_term():
    electronic = 2 * X.h_ab * X.s + X.k_ab
    assert model3.hamiltonian(X) == pytest.approx(H)
    assert H[1, 2] == pytest.approx(electronic + X.s**2 * X.nuclear)
    assert H[1, 2] != pytest.approx(electronic + (1 + X.s**2) * X.nuclear, abs=0.1)


def test_eq_21_needs_a_factor_of_two():
    exact = derivation.density(GROUND, X.s)
    assert model3.density_matrix(GROUND, X.s) == pytest.approx(exact)
    as_printed = exact - GROUND[1] * GROUND[2] * X.s * (1 - np.eye(2))
    assert np.sum(as_printed * [[1, X.s], [X.s, 1]]) != pytest.approx(2, abs=1e-4)


def test_eq_44_needs_the_factor_c2():
    c1, c2 = 0.8, 0.15
    two_state_overlap = np.array([[1, 2 * X.s / (1 + X.s**2)], [2 * X.s / (1 + X.s**2), 1]])
    corrected, as_printed = (np.array([c1, np.sqrt(2 * (1 + X.s**2)) * factor]) for factor in (c2, 1))
    norm = np.array([c1, c2, c2]) @ S @ [c1, c2, c2]
    assert corrected @ two_state_overlap @ corrected == pytest.approx(norm)
    assert as_printed @ two_state_overlap @ as_printed > 2 * norm


def test_eq_a2_has_h33():
    off_diagonal = GROUND @ (H - np.diag(np.diag(H))) @ GROUND
    energy = model3.states(X)[0][0]
    assert GROUND**2 @ np.diag(H) + off_diagonal == pytest.approx(energy)
    assert GROUND**2 @ np.diag(H)[[0, 1, 1]] + off_diagonal != pytest.approx(energy, abs=1e-4)


def test_eq_a3_has_minus_h23():
    q, vector = 0.3, derivation.evaluate(derivation.mapped_vector("2-").subs(derivation.Q, 0.3), X).ravel()
    h = model3.hamiltonian(X)
    others = (1 - q**2) * h[0, 0] + q**2 * (h[1, 1] + h[2, 2]) / 2 + q * np.sqrt(2 - 2 * q**2) * (h[0, 1] - h[0, 2])
    assert vector @ H @ vector == pytest.approx(others - q**2 * h[1, 2])
    assert vector @ H @ vector != pytest.approx(others + q**2 * h[1, 2], abs=1e-3)


@pytest.mark.parametrize("name", ["2'-", "2'+"])
def test_the_primed_optima_are_maxima(name):
    energy = ChargeEnergy(a=0.1, b=0.2, b_tilde=-0.5, c=0.25, scaled_overlap=1)
    charge, value = energy.stationary(name)
    eq38 = np.polynomial.Polynomial([energy.a + energy.c, energy.linear(name), -energy.c])
    assert eq38(charge) == pytest.approx(value)
    assert max(eq38(charge + step) for step in (-0.01, 0.01)) < value


def test_the_plus_maps_have_no_mulliken_charge():
    vector = np.array([0.7, 0.3, 0.3])
    vector /= np.sqrt(vector @ S @ vector)
    assert derivation.density(vector, X.s)[0] @ [1, X.s] == pytest.approx(1)


def test_the_study_uses_table_1():
    calculation = next(c for c in paper_requests(["morales2009"])[0].study.calculations if c.title == "hf_gce")
    for model, settings in zip(("I", "II"), calculation.job.settings["settings"], strict=False):
        for atom in atom_parameters(["F", "H"], settings["parameters"]):
            for name, unit in (("chi", EV), ("eta", EV), ("zeta", 1)):
                row = published().get(f"morales2009/table1/{model}/{atom.symbol}/{name}")
                expected = float(row.value) * unit if row else slater.coulomb(atom.orbital, atom.orbital, 0) / 2
                assert getattr(atom, name) == pytest.approx(expected, rel=2e-5)
