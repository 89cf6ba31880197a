"""Tells a mean field's closed, open and empty orbitals apart, by their electrons."""

import numpy as np
from numpy.typing import NDArray

from mesomer.core.arrays import Vector

# Rounding aside, an orbital holds whole electrons or an equal share of a degenerate level's.
_ROUNDING = 1e-3


def is_closed(occupations: Vector) -> NDArray[np.bool_]:
    return occupations >= 2 - _ROUNDING


def is_empty(occupations: Vector) -> NDArray[np.bool_]:
    return occupations <= _ROUNDING


def is_open(occupations: Vector) -> NDArray[np.bool_]:
    return ~is_closed(occupations) & ~is_empty(occupations)
