"""Integrals over Slater s and p charge distributions, in reciprocal space.

Spherical distributions with form factors F and G, a vector R apart, have the overlap
(1/2π²) ∫ k² F G j0(kR) dk, and the Coulomb energy has 4π/k² more. A p function is the derivative of a
spherical one by its centre. The Bessel functions depend on the geometry alone, so a fit of the exponents
costs only sums.
"""

from math import factorial, pi

import numpy as np
from scipy.special import spherical_jn

from mesomer.core.arrays import Array, Matrix, Vector
from mesomer.core.integrals.slater import Slater

EXPONENTS = (0.5, 8.0)


def wave_numbers(largest_distance: float) -> Vector:
    """Return a midpoint grid, which converges exponentially for these even integrands."""
    step = 2 * pi / (largest_distance + 40 / EXPONENTS[0])
    return np.arange(step / 2, 12 * EXPONENTS[1], step)


def s_form_factor(orbital: Slater, k: Vector) -> Vector:
    """Return the transform of the normalised r^(n-1) exp(-ζr)."""
    return 4 * pi * orbital.norm * factorial(orbital.n) * np.imag((orbital.zeta - 1j * k) ** -(orbital.n + 1)) / k


def s_charge(orbital: Slater) -> float:
    return float(4 * pi * orbital.norm * factorial(orbital.n + 1) / orbital.zeta ** (orbital.n + 2))


def p_form_factor(zeta: Array | float, k: Vector | float) -> Vector:
    """Return the transform of the function whose gradient is the normalised 2p. At k = 0 it is the dipole."""
    squares = np.square(zeta) + np.square(k)
    return 32 * pi * zeta * np.sqrt(zeta**5 / pi) / (squares * squares * squares)


class Pairs:
    """The tables for all vectors from a point of ``first`` to a point of ``second``."""

    def __init__(self, first: Matrix, second: Matrix, k: Vector) -> None:
        vectors = second - first[:, None]
        distances = np.linalg.norm(vectors, axis=2, keepdims=True)
        self.directions = vectors / np.maximum(distances, 1e-30)
        measure = k**2 * (k[1] - k[0]) / (2 * pi**2)
        self.bessel = [measure * k**order * spherical_jn(order, k * distances) for order in range(3)]
        self.isotropic = (k**2 * self.bessel[0] + self.bessel[2]) / 3

    def s_s(self, first: Matrix, second: Matrix) -> Matrix:
        """Integrate form factors, given as one row a point."""
        return _contract(self.bessel[0], first, second)

    def s_p(self, first: Matrix, second: Matrix) -> Matrix:
        values = -_contract(self.bessel[1], first, second)[..., None] * self.directions
        return values.reshape(len(first), -1)

    def p_p(self, first: Matrix, second: Matrix) -> Matrix:
        along = np.einsum(
            "ab,abx,aby->axby", _contract(self.bessel[2], first, second), self.directions, self.directions
        )
        return np.kron(_contract(self.isotropic, first, second), np.eye(3)) - along.reshape(3 * len(first), -1)


def _contract(table: Array, first: Matrix, second: Matrix) -> Matrix:
    return np.einsum("abk,ak,bk->ab", table, first, second)
