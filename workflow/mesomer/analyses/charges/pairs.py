"""Matrices of Slater integrals between all the atoms of a large molecule."""

from collections.abc import Callable, Sequence
from itertools import combinations_with_replacement

import numpy as np
from scipy.spatial.distance import cdist

from mesomer.analyses.charges.parameters import AtomParameters
from mesomer.core.arrays import Array, Matrix
from mesomer.core.integrals import slater
from mesomer.core.integrals.slater import Slater
from mesomer.core.memory import require_memory
from mesomer.core.molecule import Molecule

_PAIRS_AT_ONCE = 4096
_MATRICES = 5


def distance_matrix(molecule: Molecule) -> Matrix:
    """Return the distances, once it is clear that the dense matrices of a charge model will fit."""
    atoms = len(molecule.symbols)
    require_memory(_MATRICES * 8 * atoms**2, f"the charges of {atoms} atoms", "Cut the system into smaller parts.")
    return cdist(molecule.coordinates, molecule.coordinates)


def coulomb_matrix(atoms: Sequence[AtomParameters], distances: Matrix) -> Matrix:
    """Return J_AB = (AA|BB), with J_AA = 2η on the diagonal."""
    matrix = 1 / np.maximum(distances, 1e-30)
    _fill_near_pairs(matrix, slater.coulomb, 2.0, atoms, distances)
    np.fill_diagonal(matrix, [2 * atom.eta for atom in atoms])
    return matrix


def overlap_matrix(atoms: Sequence[AtomParameters], distances: Matrix) -> Matrix:
    matrix = np.eye(len(atoms))
    _fill_near_pairs(matrix, slater.overlap, 1.0, atoms, distances)
    return matrix


def _fill_near_pairs(
    matrix: Matrix,
    integral: Callable[[Slater, Slater, Array], Array],
    decay: float,
    atoms: Sequence[AtomParameters],
    distances: Matrix,
) -> None:
    """Evaluate the pairs whose tails, exp(-decay ζR) times a polynomial, still reach about 1e-9."""
    n = np.array([atom.orbital.n for atom in atoms])
    zeta = np.array([atom.zeta for atom in atoms])
    reach = (20 + 7 * n) / (decay * zeta)
    first, second = np.nonzero(np.triu((distances < reach) | (distances < reach[:, None]), 1))
    first, second = np.where(n[first] <= n[second], (first, second), (second, first))
    for n_a, n_b in combinations_with_replacement(np.unique(n).tolist(), 2):
        chosen = np.flatnonzero((n[first] == n_a) & (n[second] == n_b))
        for start in range(0, len(chosen), _PAIRS_AT_ONCE):
            a, b = (ends[chosen[start : start + _PAIRS_AT_ONCE]] for ends in (first, second))
            matrix[a, b] = matrix[b, a] = integral(Slater(n_a, zeta[a]), Slater(n_b, zeta[b]), distances[a, b])
