"""Turns the sites that share an atom, such as an alkyne's two p orbitals, so that each faces one partner."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np
from scipy import optimize

from mesomer.core.arrays import Array, Matrix, Vector

_TRIAL_ANGLES = np.linspace(0, np.pi / 2, 30, endpoint=False)


def aligning_rotation(spins: Array, homes: Sequence[int], can_turn: Sequence[bool]) -> Matrix:
    """Return the mixing of each atom's sites that maximises Σ P_ij⁴, and so gathers the density in few elements."""
    planes = [(i, j) for i, j in combinations(np.flatnonzero(can_turn).tolist(), 2) if homes[i] == homes[j]]
    size, angles = len(homes), np.zeros(len(planes))

    def rotation(angles: Vector) -> Matrix:
        turned = np.eye(size)
        for plane, cosine, sine in zip(planes, np.cos(angles), np.sin(angles), strict=True):
            turned[:, plane] = turned[:, plane] @ [[cosine, -sine], [sine, cosine]]
        return turned

    def spread(angles: Vector, counted: slice | list[int] = slice(None)) -> float:
        turned = rotation(angles)[:, counted]
        return -float(np.sum(np.square((turned.T @ spins @ turned) ** 2)))

    if not planes:
        return np.eye(size)
    # One atom after another lines up with those before it, since a whole chain is too stiff to find its way at once.
    settled, waiting = (
        [site for site in range(size) if not any(site in plane for plane in planes)],
        list(range(len(planes))),
    )
    while waiting:
        index = max(waiting, key=lambda candidate: np.sum(spins[:, planes[candidate]][:, :, settled] ** 2))
        waiting.remove(index)
        settled = sorted({*settled, *planes[index]})
        trials = [angles + angle * np.eye(len(planes))[index] for angle in _TRIAL_ANGLES]
        angles = min(trials, key=lambda trial: spread(trial, settled))
    return rotation(optimize.minimize(spread, angles, jac="3-point", method="BFGS", options={"gtol": 1e-8}).x)
