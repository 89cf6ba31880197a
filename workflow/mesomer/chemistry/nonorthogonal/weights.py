"""The weights of normalised structures in a normalised wave function.

The sources are Chirgwin and Coulson, Proc. R. Soc. Lond. A 1950, 201, 196; Löwdin, J. Chem. Phys. 1950, 18, 365; and
Gallup and Norbeck, Chem. Phys. Lett. 1973, 21, 495.
"""

import numpy as np

from mesomer.core.arrays import Matrix, Vector
from mesomer.core.numerics.linear import matrix_power


def chirgwin_coulson(coefficients: Vector, overlap: Matrix) -> Vector:
    """Return w_K = c_K (S c)_K. They sum to one, and can be negative where structures overlap strongly."""
    return coefficients * (overlap @ coefficients)


def lowdin(coefficients: Vector, overlap: Matrix) -> Vector:
    """Return w_K = (S^½ c)_K², the squared coefficients of the nearest orthonormal structures."""
    return (matrix_power(overlap, 0.5) @ coefficients) ** 2


def inverse(coefficients: Vector, overlap: Matrix) -> Vector:
    """Return Gallup and Norbeck's w_K ∝ c_K² / (S⁻¹)_KK, the part that only structure K can supply."""
    return shares(coefficients**2 / np.linalg.pinv(overlap, rcond=1e-10, hermitian=True).diagonal())


def renormalized(coefficients: Vector) -> Vector:
    """Return w_K ∝ c_K²."""
    return shares(coefficients**2)


def hiberty(coefficients: Vector, determinant_squares: Vector) -> Vector:
    """Return w_K ∝ the sum of the squared coefficients of K's determinants, as if no orbitals overlapped."""
    return shares(coefficients**2 * determinant_squares)


def all_weights(coefficients: Vector, overlap: Matrix) -> dict[str, Vector]:
    """Return the weights that need nothing but the structures' overlaps."""
    return {
        "chirgwin_coulson": chirgwin_coulson(coefficients, overlap),
        "lowdin": lowdin(coefficients, overlap),
        "inverse": inverse(coefficients, overlap),
        "renormalized": renormalized(coefficients),
    }


def shares(values: Vector) -> Vector:
    return values / values.sum()
