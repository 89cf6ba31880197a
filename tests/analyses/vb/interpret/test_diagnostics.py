"""The three warnings of a BOVB solution whose weights have collapsed."""

import re
from dataclasses import dataclass

import numpy as np
import pytest
from mesomer import to_pyscf, valence_bond
from mesomer.analyses.vb.interpret.solution_warnings import diagnose
from mesomer.analyses.vb.setup.record import SetupRecord
from mesomer.chemistry.nonorthogonal.optimise import Optimum
from molecules import diatomic


@dataclass(frozen=True)
class Reweighted(Optimum):
    stated: tuple = ()

    @property
    def weights(self):
        return np.array(self.stated)


@pytest.mark.parametrize(
    ("before", "after", "warning"),
    [
        ((0.6, 0.3, 0.1), (0.55, 0.35, 0.1), []),
        ((0.6, 0.3, 0.1), (0.9, 0.08, 0.02), [("collapsed-weights", "1")]),
        ((0.6, 0.38, 0.02), (0.63, 0.38, -0.01), [("collapsed-weights", "3")]),
        ((0.55, 0.456, -0.006), (0.6, 0.44, -0.04), [("collapsed-weights", "3")]),
        ((0.7, 0.4, -0.1), (0.75, 0.4, -0.15), [("negative-weight", "3")]),
    ],
)
def test_a_collapse_is_told_from_the_weights_of_the_two_levels(before, after, warning):
    sound = valence_bond(to_pyscf(diatomic("F", "H", 0.92), "6-31g"), "l-bovb", bond=(1, 2)).wave_function.optimum
    parent, final = (Reweighted(**vars(sound), stated=weights) for weights in (before, after))
    found = diagnose(final, parent, SetupRecord())
    assert [(each.code, re.search("[0-9]", each)[0]) for each in found] == warning
