"""The model of the second derivatives changes the way to the minimum, and not the minimum."""

import numpy as np
import pytest
from mesomer import valence_bond
from mesomer.chemistry.nonorthogonal import optimise
from mesomer.chemistry.nonorthogonal.curvature import CurvatureModel
from pyscf import gto

WATER = gto.M(atom="O 0 0 0.117; H 0 0.757 -0.469; H 0 -0.757 -0.469", basis="6-31g", verbose=0)


@pytest.mark.parametrize("method", ["vbscf", "l-bovb"])
def test_it_is_symmetric_and_finds_the_same_minimum_sooner(method, monkeypatch):
    random, product, asymmetries = np.random.default_rng(0), CurvatureModel.product, []

    def checked(self, *arguments):
        multiply, (one, other) = product(self, *arguments), random.normal(size=(2, self.coordinates.size))
        asymmetries.append(abs(one @ multiply(other) - other @ multiply(one)) / (one @ multiply(one)))
        return multiply

    monkeypatch.setattr(CurvatureModel, "product", checked)
    modelled = valence_bond(WATER, method, active="1-2")
    monkeypatch.setattr(optimise, "_inverse_hessian", lambda *_: None)
    plain = valence_bond(WATER, method, active="1-2")
    assert 0 <= min(asymmetries) <= max(asymmetries) < 1e-8
    assert modelled.energy == pytest.approx(plain.energy, abs=1e-6)
    assert modelled.evaluations < plain.evaluations
