"""Potential curves that stay on one state."""

from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

import numpy as np

from mesomer.core.arrays import Vector
from mesomer.core.errors import CalculationError

T = TypeVar("T")
_ALLOWED_HARTREE, _ALLOWED_SHARE = 2e-3, 0.12


def kinks(distances: Vector, energies: Vector) -> list[int]:
    """Return the points that a cubic in 1/R through their four neighbours misses, the worst first."""
    misses = {}
    for index in range(2, len(distances) - 2):
        others = [index - 2, index - 1, index + 1, index + 2]
        predicted = np.polyval(np.polyfit(1 / distances[others] - 1 / distances[index], energies[others], 3), 0)
        allowed = _ALLOWED_HARTREE + _ALLOWED_SHARE * abs(energies[index + 1] - energies[index - 1])
        misses[index] = abs(energies[index] - predicted) / allowed
    return sorted((index for index, miss in misses.items() if miss > 1), key=lambda index: -misses[index])


def smooth_curve(
    distances: Sequence[float],
    first: int,
    solve: Callable[[int, T | None], T],
    energies: Callable[[T], Mapping[str, float]],
) -> list[T]:
    """Solve point ``first``, and each other from its neighbour.

    A kink means that the orbitals clung to a higher minimum. The points before it are then solved again from the
    far side, for as long as that lowers them. A kink that remains is an error.
    """
    points: dict[int, T] = {first: solve(first, None)}
    for index in (*range(first + 1, len(distances)), *range(first - 1, -1, -1)):
        points[index] = solve(index, points[index - 1 if index > first else index + 1])

    def worst_kink() -> int | None:
        curves = np.array([list(energies(points[index]).values()) for index in range(len(distances))]).T
        return next((found[0] for curve in curves if (found := kinks(np.array(distances), curve))), None)

    for _ in range(3):
        if (kink := worst_kink()) is None:
            return [points[index] for index in range(len(distances))]
        for direction in (-1, 1):
            for index in range(kink - direction, len(distances) if direction > 0 else -1, direction):
                again = solve(index, points[index - direction])
                if sum(energies(again).values()) < sum(energies(points[index]).values()) - 1e-5:
                    points[index] = again
                elif (index - kink) * direction > 0:
                    break
    if (kink := worst_kink()) is None:
        return [points[index] for index in range(len(distances))]
    raise CalculationError(
        f"the curve has a jump or a kink at point {kink + 1}, and starting from either side does not mend it."
    )
