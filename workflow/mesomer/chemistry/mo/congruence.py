"""Molecules that are the same but for a rotation or a reflection."""

import numpy as np
from scipy.linalg import orthogonal_procrustes
from scipy.spatial.distance import pdist

from mesomer.core.arrays import Matrix
from mesomer.core.molecule import Molecule

# In bohr. An energy then differs by under 1e-5 hartree, and by far less at a minimum.
_SAME_DISTANCE = 1e-4


def congruent(first: Molecule, second: Molecule) -> bool:
    """Say if both have the same charge and spin, and the same atoms in the same order at the same distances."""
    if (first.symbols, first.charge, first.unpaired) != (second.symbols, second.charge, second.unpaired):
        return False
    return np.allclose(pdist(first.coordinates), pdist(second.coordinates), 0, _SAME_DISTANCE)


def turn_between(first: Molecule, second: Molecule) -> Matrix:
    """Return the rotation or reflection that takes the first's rows of coordinates to the second's, but for a shift."""
    return orthogonal_procrustes(*(part.coordinates - part.coordinates[0] for part in (first, second)))[0]
