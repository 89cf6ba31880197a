from math import comb

import numpy as np
import pytest
from mesomer.chemistry.ci.pair_density import symmetrised_densities
from pyscf.fci import direct_spin1


@pytest.mark.parametrize(("size", "electrons"), [(1, (1, 1)), (4, (4, 0)), (5, (3, 2)), (6, (3, 3)), (9, (5, 4))])
def test_the_densities_are_pyscf_s_with_the_symmetry_of_the_integrals(size, electrons):
    amplitudes = np.random.default_rng(size).normal(size=[comb(size, count) for count in electrons])
    amplitudes /= np.linalg.norm(amplitudes)
    one, two = direct_spin1.make_rdm12(amplitudes, size, electrons)
    ours = symmetrised_densities(amplitudes, size, electrons)
    np.testing.assert_allclose(ours[0], one, atol=1e-12)
    np.testing.assert_allclose(ours[1], (two + two.transpose(0, 1, 3, 2)) / 2, atol=1e-12)
