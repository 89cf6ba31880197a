"""The lowest roots of Hc = ESc, from products alone (Davidson, J. Comput. Phys. 1975, 17, 87).

Each step solves the problem within a small basis, and adds a correction to each residual (H - ES)c. S may be singular,
as VBCI's is, which PySCF's solvers do not allow.
"""

from collections.abc import Callable

import numpy as np

from mesomer.core.arrays import Matrix, Vector
from mesomer.core.errors import CalculationError
from mesomer.core.numerics.linear import span

SUBSPACE = 14
_MAX_ITERATIONS = 400
# A new direction adds nothing if its squared length in the metric S falls below this, as a fraction of a unit vector's.
_NULL = 1e-13


def _with_last_step(rotation: Matrix, earlier: Matrix) -> Matrix:
    """Keep the roots and those of the step before, which holds most of what the basis has learnt."""
    roots = rotation[:, : earlier.shape[1]]
    return np.linalg.qr(span(np.hstack([roots, earlier]), np.eye(len(rotation)), 1e-14))[0]


def lowest_roots(
    apply: Callable[[Vector], tuple[Vector, Vector]],
    correct: Callable[[Vector, float], Vector],
    start: Matrix,
    tolerances: Vector,
    *,
    largest_basis: int | None = None,
    keep: Callable[[Matrix, Matrix], Matrix] = _with_last_step,
    has_settled: Callable[[Vector], bool] = lambda _: False,
) -> tuple[Vector, Matrix, Matrix]:
    """Return one root for each of the ``tolerances`` on a residual, with its vector and residual as rows.

    ``apply`` gives Hc and Sc, and ``correct`` turns a residual at an energy into a new direction. When the basis is
    full, ``keep`` gets all its eigenvectors and the last step's roots, and returns orthonormal columns to go on with.
    ``has_settled`` sees the energies of each step, and may end the search before the residuals do.
    """
    count = len(tolerances)
    basis, images, overlaps = np.empty((3, largest_basis or max(SUBSPACE + 3 * count, len(start)), start.shape[1]))
    size, new, previous = 0, list(start), np.zeros((0, 0))
    for _ in range(_MAX_ITERATIONS):
        for vector in new:
            for _ in range(2):
                vector = vector / np.linalg.norm(vector)
                vector = vector - (overlaps[:size] @ vector) @ basis[:size]
            if np.linalg.norm(vector) > 0.5:
                image, overlap = apply(vector)
                if vector @ overlap < _NULL:
                    continue
                length = np.sqrt(vector @ overlap)
                basis[size], images[size], overlaps[size] = vector / length, image / length, overlap / length
                size += 1
        energies, rotation = np.linalg.eigh(basis[:size] @ images[:size].T)
        energies, mixing = energies[:count], rotation[:, :count]
        residuals = mixing.T @ images[:size] - (mixing * energies).T @ overlaps[:size]
        open_roots = np.flatnonzero(np.linalg.norm(residuals, axis=1) > tolerances[: len(energies)])
        if has_settled(energies) or not open_roots.size or size == len(previous):
            return energies, mixing.T @ basis[:size], residuals
        new = [correct(residuals[root], energies[root]) for root in open_roots]
        if size + len(new) > len(basis):
            kept = keep(rotation, np.pad(previous, ((0, size - len(previous)), (0, count - previous.shape[1]))))
            for stack in (basis, images, overlaps):
                stack[: kept.shape[1]] = kept.T @ stack[:size]
            size, mixing = kept.shape[1], kept.T @ mixing
        previous = mixing
    raise CalculationError(f"the configuration interaction did not converge in {_MAX_ITERATIONS} iterations.")
