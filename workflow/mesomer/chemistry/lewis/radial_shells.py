"""A free atom's shells of one angular momentum, as rows of an exponent and its coefficient in each shell."""

import numpy as np
from pyscf import gto
from scipy import optimize

from mesomer.core.arrays import Matrix, Vector

# In bohr, evenly spaced in the logarithm.
_RADII = np.geomspace(1e-6, 40, 3000)
# Over the squared radius of the maximum: tighter Gaussians serve only the nodes.
_TIGHTEST = 60
_POWERS = 0.5, 100

Rows = list[list[float]]


def by_energy(number: int, momentum: int, rows: Rows) -> Rows:
    """Unmix the shells, and put the innermost first. Natural orbitals that are equally full mix, as Br 3s and 4s do.

    The potential is Thomas and Fermi's in Tietz's form, -Z / r(1 + 0.6057 Z^⅓ r)², and at least one charge's.
    """
    exponents, coefficients = np.array(rows)[:, 0], np.array(rows)[:, 1:]
    shells = _radial_gaussians(momentum, exponents) @ coefficients
    slopes = np.gradient(shells, _RADII, axis=0)
    charge = np.maximum(number / (1 + 0.6057 * number ** (1 / 3) * _RADII) ** 2, 1)
    potential = momentum * (momentum + 1) / (2 * _RADII**2) - charge / _RADII
    hamiltonian = (slopes.T * _RADII) @ slopes / 2 + (shells.T * _RADII * potential) @ shells
    mixing = np.linalg.eigh(hamiltonian)[1]
    return np.column_stack([exponents, coefficients @ (mixing * np.copysign(1, mixing.diagonal()))]).tolist()


def without_core_nodes(momentum: int, rows: Rows) -> Rows:
    """Return stand-ins for the orbitals of a core potential, which a wave-function file does not hold.

    Those are the whole atom's beyond their outer maximum, and fall smoothly to zero inside it with the same norm
    (Christiansen, Lee and Pitzer, J. Chem. Phys. 1979, 71, 4445).

    Inside its maximum at r₀, the first shell's rR(r) becomes proportional to [(r/r₀) exp(1 - r/r₀)]ⁿ, where n keeps
    its norm. The other shells take the same shape there, and so keep only their nodes further out.
    """
    exponents, coefficients = np.array(rows)[:, 0], np.array(rows)[:, 1:]
    gaussians = _radial_gaussians(momentum, exponents)
    shells = gaussians @ coefficients
    peak = int(np.argmax(np.abs(shells[:, 0])))
    ratios = _RADII[:peak] / _RADII[peak]
    shape = ratios * np.exp(1 - ratios)

    def excess_norm(power: float) -> float:
        return float(_RADII[:peak] @ ((shells[peak, 0] * shape**power) ** 2 - shells[:peak, 0] ** 2))

    shells[:peak] = np.outer(shape ** optimize.brentq(excess_norm, *_POWERS), shells[peak])
    kept, measure = exponents < _TIGHTEST / _RADII[peak] ** 2, np.sqrt(_RADII)[:, None]
    fitted = np.linalg.lstsq(measure * gaussians[:, kept], measure * shells, rcond=None)[0]
    return np.column_stack([exponents[kept], fitted]).tolist()


def _radial_gaussians(momentum: int, exponents: Vector) -> Matrix:
    """Return rR(r) of each normalised primitive."""
    radii = _RADII[:, None]
    return gto.gto_norm(momentum, exponents) * radii ** (momentum + 1) * np.exp(-exponents * radii**2)
