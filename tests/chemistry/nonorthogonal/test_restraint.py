"""The gradients of the penalties, against finite differences."""

import numpy as np
import pytest
from mesomer import to_pyscf
from mesomer.analyses.vb.methods.stages import Breathe
from mesomer.analyses.vb.prepare import set_up
from mesomer.analyses.vb.request import Request
from mesomer.chemistry.nonorthogonal.restraint import penalty
from molecules import WATER, build


def check_gradient(model, start):
    step = np.random.default_rng(0).normal(size=start.shape)
    up, down = (penalty(model, start + 0.1 * step + sign * 1e-6 * step)[0] for sign in (1, -1))
    slope = np.sum(penalty(model, start + 0.1 * step)[1] * step)
    assert abs(slope) > 1e-4
    assert slope == pytest.approx((up - down) / 2e-6, rel=1e-5)


def test_the_restraint_of_a_lone_pair():
    problem = set_up(to_pyscf(build(WATER), "6-31g"), Request(active="1-2 1:"))[0]
    assert [restraint.attracts for restraint in problem.model.restraints] == [False]
    check_gradient(problem.model, problem.start)


def test_the_tether_of_a_minor_structure():
    problem = set_up(to_pyscf(build(WATER), "6-31g"), Request(active="1-2"))[0]
    model, start = Breathe(tethered=True)(problem.model, problem.start, np.array([0.6, 0.38, 0.02]))
    tethered = {index for restraint in model.restraints if restraint.attracts for index in restraint.members}
    assert tethered == set(model.structures[2].orbitals)
    check_gradient(model, start)
    assert penalty(model, start)[1] == pytest.approx(0, abs=1e-10)
