from itertools import combinations

import numpy as np
import pytest
from mesomer.chemistry.nonorthogonal.minors import MinorPairs
from mesomer.chemistry.nonorthogonal.strings import StringPairs, antisymmetrise


@pytest.mark.parametrize(("shape", "electrons"), [((6, 6), 3), ((7, 6), 4), ((6, 8), 5)])
def test_minors_and_samples_give_the_same_elements_and_derivatives(shape, electrons):
    random = np.random.default_rng(0)
    bra, ket = (np.array(list(combinations(range(size), electrons)))[1:] for size in shape)
    # Orbitals of two symmetries, so that many pairs are singular.
    overlap = random.normal(size=shape) * (np.add.outer(*map(np.arange, shape)) % 2 == 0)
    factors = random.normal(size=(overlap.size, 5))
    arguments = bra, ket, overlap, random.normal(size=overlap.size), antisymmetrise(factors @ factors.T, shape)
    minors, samples = MinorPairs(*arguments), StringPairs(*arguments)
    slopes = [random.normal(size=part.shape) for part in (samples.overlap, samples.energy, samples.density)]
    ours, theirs = ([p.overlap, p.energy, p.density, *p.derivatives(*slopes)] for p in (minors, samples))
    for one, other in zip(ours, theirs, strict=True):
        assert one == pytest.approx(other, abs=1e-6)
