"""What the charge models share: the constrained minimum, and the hydrogen iteration."""

import warnings
from collections.abc import Callable, Sequence

import numpy as np
from scipy import linalg

from mesomer.analyses.charges.parameters import AtomParameters
from mesomer.core.arrays import Indices, Matrix, Vector
from mesomer.core.errors import CalculationError
from mesomer.core.molecule import ATOMIC_NUMBERS, NOBLE_GASES, period
from mesomer.core.notices import warn

_TOLERANCE = 1e-9
_MAX_ITERATIONS = 200
_HISTORY = 6
_LARGEST_STEP = 0.25
_RUNAWAY_CHARGE = -0.6


def equalise(electronegativity: Vector, hardness: Matrix, groups: Indices, totals: Vector) -> Vector:
    """Return the stationary Q of χ·Q + Q·JQ/2, where the atoms of group g carry ``totals[g]`` together."""
    membership = np.equal.outer(groups, np.arange(len(totals))).astype(float)
    bordered = np.block([[hardness, membership], [membership.T, np.zeros((len(totals),) * 2)]])
    with warnings.catch_warnings():
        warnings.simplefilter("error", linalg.LinAlgWarning)
        try:
            solution = linalg.solve(
                bordered.T, np.concatenate([-electronegativity, totals]), assume_a="general", overwrite_a=True
            )
        except (linalg.LinAlgError, linalg.LinAlgWarning):
            raise CalculationError(
                "the hardness matrix is singular, so the charges are undetermined. "
                "Check the parameters, and look for atoms that are too close."
            ) from None
    return solution[: len(groups)]


def iterate_hydrogens(charges_for: Callable[[list[AtomParameters]], Vector], atoms: Sequence[AtomParameters]) -> Vector:
    """Return the charges that reproduce themselves when each hydrogen's ζ and η follow its charge.

    Plain substitution oscillates for hydrides, so the steps are bounded and mixed as in Anderson's method.
    """
    hydrogens = np.array([atom.symbol == "H" for atom in atoms])
    assumed = np.zeros(len(atoms))
    points: list[Vector] = []
    residuals: list[Vector] = []
    for _ in range(_MAX_ITERATIONS):
        charges = charges_for([atom.at_charge(charge) for atom, charge in zip(atoms, assumed, strict=True)])
        residual = hydrogens * (charges - assumed)
        if np.abs(residual).max() < _TOLERANCE:
            return charges
        points, residuals = [*points, assumed][-_HISTORY:], [*residuals, residual][-_HISTORY:]
        moves, changes = np.diff(points, axis=0).T, np.diff(residuals, axis=0).T
        step = residual / 2
        if len(points) > 1:
            mixed = step - (moves + changes / 2) @ np.linalg.lstsq(changes, residual, rcond=1e-8)[0]
            # A step against the residual would head for a solution that plain iteration runs away from.
            if mixed @ residual > 0:
                step = mixed
        assumed = assumed + step * min(1, _LARGEST_STEP / np.abs(step).max())
    raise CalculationError(f"the hydrogen charges did not converge in {_MAX_ITERATIONS} iterations.")


def warn_of_runaway(charges: Vector, symbols: Sequence[str]) -> None:
    """Warn if the hydrogen iteration has run away, as it does in LiH."""
    for atom in np.flatnonzero((np.array(symbols) == "H") & (charges < _RUNAWAY_CHARGE))[:1]:
        warn(
            "hydrogen-runaway",
            f"The hydrogen iteration has probably run away: a negative H{atom + 1} grows softer, and so more negative. "
            "Compare the charges without it.",
        )


def require_physical(charges: Vector, symbols: Sequence[str]) -> Vector:
    """Refuse charges that overfill or overdraw a valence shell, as a nearly singular matrix gives."""
    for index, (charge, symbol) in enumerate(zip(charges, symbols, strict=True), 1):
        lowest, highest = (ATOMIC_NUMBERS[symbol] - NOBLE_GASES[period(symbol) - k] for k in (0, 1))
        if not lowest - 0.5 <= charge <= highest + 0.5:
            raise CalculationError(
                f"{symbol}{index} gets a charge of {charge:+.2f}, outside its valence shell. The hardness matrix "
                "is nearly singular or the total charge too large: check the geometry and the parameters."
            )
    return charges
