"""The soft Coulomb hole, which replaces 1/r12 by (1 - exp(-α r12²))/r12 to stand for dynamic correlation.

PySCF has integrals over erf(ωr)/r, so we write exp(-αr²) as a short sum of functions erfc(ωr).
"""

from functools import cache

import numpy as np
from pyscf import gto
from scipy.special import erfc

from mesomer.core.arrays import Matrix, Vector

_WIDTHS = np.array([0.72, 0.84, 1.0, 1.25, 1.7, 2.8])


@cache
def expansion() -> Vector:
    """Return the c_k in exp(-x²) = Σ c_k erfc(w_k x), fitted with the weight that the integrals give each x."""
    x = np.linspace(0, 6, 600)[:, None]
    return np.linalg.lstsq(x * erfc(_WIDTHS * x), (x * np.exp(-(x**2)))[:, 0], rcond=None)[0]


def hole_integrals(functions: gto.Mole, alpha: float) -> Matrix:
    """Return the integrals over exp(-αr²)/r between two charge distributions, each one of ``functions``."""
    # erfc = 1 - erf. PySCF's own short-range quadrature breaks down for f functions beside tight s functions.
    integrals = expansion().sum() * functions.intor("int2c2e", hermi=1)
    for coefficient, width in zip(expansion(), _WIDTHS, strict=True):
        with functions.with_long_range_coulomb(width * np.sqrt(alpha)):
            integrals -= coefficient * functions.intor("int2c2e", hermi=1)
    return integrals
