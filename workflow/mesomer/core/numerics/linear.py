"""Linear algebra in a nonorthogonal basis."""

import numpy as np

from mesomer.core.arrays import Matrix, Vector


def matrix_power(matrix: Matrix, power: float) -> Matrix:
    """Return a power of a positive semidefinite matrix, leaving out its null directions."""
    values, vectors = np.linalg.eigh(matrix)
    kept = values > 1e-13 * values.max(initial=0)
    return (vectors[:, kept] * values[kept] ** power) @ vectors[:, kept].T


def norms(vectors: Matrix, overlap: Matrix) -> Vector:
    return np.sqrt(np.sum(vectors * (overlap @ vectors), axis=0))


def normalise(vectors: Matrix, overlap: Matrix) -> Matrix:
    return vectors / norms(vectors, overlap)


def lowdin(vectors: Matrix, overlap: Matrix) -> Matrix:
    """Return the orthonormal vectors that are closest to ``vectors``.

    PySCF's vec_lowdin cuts null directions at an absolute 1e-15, and so magnifies the noise of dependent vectors.
    """
    return vectors @ matrix_power(vectors.T @ overlap @ vectors, -0.5)


def span(vectors: Matrix, overlap: Matrix, threshold: float = 1e-9) -> Matrix:
    """Return an orthonormal basis of the span, without directions whose squared norm is under ``threshold``."""
    values, rotation = np.linalg.eigh(vectors.T @ overlap @ vectors)
    kept = values > threshold
    return vectors @ (rotation[:, kept] / np.sqrt(values[kept]))


def independent_functions(functions: Matrix, overlap: Matrix) -> Matrix:
    """Return orthonormal combinations of basis functions, normalised or not, without their near dependences."""
    return span(normalise(functions, overlap), overlap, 1e-8)


def project_out(vectors: Matrix, unwanted: Matrix, overlap: Matrix) -> Matrix:
    """Make ``vectors`` orthogonal to the span of ``unwanted``."""
    basis = span(unwanted, overlap)
    return vectors - basis @ (basis.T @ overlap @ vectors)


def complement(basis: Matrix, unwanted: Matrix, overlap: Matrix) -> Matrix:
    """Return what is left of an orthonormal ``basis`` without the directions nearest to ``unwanted``."""
    left = np.linalg.svd(basis.T @ overlap @ unwanted)[0] if unwanted.size else np.eye(basis.shape[1])
    return basis @ left[:, unwanted.shape[1] :]


def eigenvectors_within(basis: Matrix, operator: Matrix) -> tuple[Vector, Matrix]:
    """Diagonalise ``operator`` within an orthonormal ``basis``, largest eigenvalue first."""
    values, rotation = np.linalg.eigh(basis.T @ operator @ basis)
    return values[::-1], basis @ rotation[:, ::-1]


def projector(vectors: Matrix, overlap: Matrix) -> Matrix:
    """Return P such that v·Pv is the squared norm of the part of v within the span of ``vectors``."""
    images = overlap @ span(vectors, overlap)
    return images @ images.T
