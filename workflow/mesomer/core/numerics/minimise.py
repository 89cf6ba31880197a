"""L-BFGS for coordinates that are already scaled to unit curvature.

SciPy's starts with a step of length one whatever the gradient, and insists on the strong Wolfe conditions.
Both waste evaluations here, where the plain gradient step is nearly the Newton step.
"""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from mesomer.core.arrays import Vector

T = TypeVar("T")
_ROUNDING = 1e-11


def minimise(
    function: Callable[[Vector], tuple[float, Vector, T] | None],
    start: tuple[float, Vector, T],
    tolerance: float,
    budget: int,
    stride: Callable[[Vector], float],
    reach: float,
    inverse_hessian: Callable[[Vector, Vector, T], Callable[[Vector], Vector]] | None = None,
) -> tuple[Vector, T, bool]:
    """Return the best point, what ``function`` gave there, and whether it is a minimum.

    ``function`` returns the value, the gradient and anything else, or None where it is undefined. ``start``
    is its result at zero. The search ends after ``budget`` calls, or ``reach`` strides from zero.
    ``stride`` measures a step in units of the longest that is safe. ``inverse_hessian`` gives a model of that at
    a point, which the history then corrects.
    """
    value, gradient, payload = start
    point = np.zeros_like(gradient)
    history: list[tuple[Vector, Vector]] = []
    while True:
        step = _direction(gradient, history, inverse_hessian(point, gradient, payload) if inverse_hessian else np.copy)
        # The second test keeps a flat valley, with its small gradient, from passing as a minimum.
        if np.linalg.norm(gradient) <= tolerance and -step @ gradient <= 4 * tolerance**2:
            return point, payload, True
        if stride(point) > reach:
            return point, payload, False
        step /= max(1, stride(step))
        while True:
            if budget <= 0 or np.linalg.norm(step) < 1e-9:
                return point, payload, False
            budget -= 1
            trial, slope = function(point + step), step @ gradient
            if trial is not None and trial[0] <= value + 1e-4 * slope + _ROUNDING:
                break
            step *= 0.1 if trial is None else np.clip(-slope / (2 * (trial[0] - value - slope)), 0.1, 0.5)
        change = trial[1] - gradient
        predicted = -slope if not history else max(-slope * 1e-2, 1e-3 * step @ step)
        if step @ change < 0.2 * predicted:
            # Powell's damping: along a direction of negative curvature, take ever longer steps.
            change = change + (0.2 * predicted - step @ change) / (step @ step) * step
        history.append((step, change))
        point, (value, gradient, payload) = point + step, trial


def _direction(gradient: Vector, history: list[tuple[Vector, Vector]], divide: Callable[[Vector], Vector]) -> Vector:
    direction, shares = -gradient, []
    for step, change in reversed(history):
        shares.append(step @ direction / (step @ change))
        direction = direction - shares[-1] * change
    direction = divide(direction)
    for (step, change), share in zip(history, reversed(shares), strict=True):
        direction = direction + (share - change @ direction / (step @ change)) * step
    return direction


def find_stationary(
    function: Callable[[Vector], tuple[float, Vector, T]],
    start: tuple[float, Vector, T],
    tolerance: float,
    budget: int,
    stride: Callable[[Vector], float],
    reach: float,
) -> tuple[Vector, T, bool]:
    """As ``minimise``, but by Newton's steps, to the nearest stationary point of any kind.

    The Hessian comes from differences of the gradient, and is then kept up by symmetric rank-one updates.
    """
    _, gradient, payload = start
    point = np.zeros_like(gradient)
    hessian = np.array([function(1e-5 * direction)[1] - gradient for direction in np.eye(len(point))]) / 1e-5
    hessian = (hessian + hessian.T) / 2
    for _ in range(budget):
        if np.linalg.norm(gradient) <= tolerance or stride(point) > reach:
            break
        curvatures, modes = np.linalg.eigh(hessian)
        step = -modes @ (modes.T @ gradient * curvatures / (curvatures**2 + min(1e-2, gradient @ gradient)))
        step /= max(1, stride(step))
        _, new, payload = function(point + step)
        miss = new - gradient - hessian @ step
        if abs(miss @ step) > 1e-2 * np.linalg.norm(miss) * np.linalg.norm(step):
            hessian += np.outer(miss, miss) / (miss @ step)
        point, gradient = point + step, new
    return point, payload, bool(np.linalg.norm(gradient) <= tolerance)
