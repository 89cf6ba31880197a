"""A Lewis structure, by atom."""

from collections.abc import Sequence
from dataclasses import dataclass

from mesomer.core.arrays import Vector

# Smaller bond orders and overlaps are not listed for a reader.
WEAKEST_BOND = 0.05
# Two weights are the same if they differ by less than the first, and by less than the second as a fraction.
_SAME_WEIGHT, _SAME_FRACTION = 2e-3, 0.05


@dataclass(frozen=True)
class Lewis:
    """A structure by atom index. ``sigma`` lists the σ bonds that are active, and so are not part of the skeleton.

    ``inactive_bonds``, and each atom's number of ``inactive_pairs``, complete it. These and ``charges`` are empty
    where the inactive electrons fit no one Lewis structure.
    """

    text: str
    bonds: tuple[tuple[int, int], ...]
    lone_pairs: tuple[int, ...]
    radicals: tuple[int, ...]
    charges: tuple[int, ...]
    sigma: tuple[tuple[int, int], ...] = ()
    inactive_bonds: tuple[tuple[int, int], ...] = ()
    inactive_pairs: tuple[int, ...] = ()


WeightedStructures = tuple[Sequence[Lewis], Vector]


def without_charges(text: str) -> str:
    """A structure's formal charges follow from the rest of its text, so a short label does without them."""
    return text.partition(" [")[0]


def formal_charges(structures: Sequence[Lewis]) -> list[list[int]] | None:
    return [list(lewis.charges) for lewis in structures] if structures[0].charges else None


def same_weight(weight: float, other: float) -> bool:
    return bool(abs(other - weight) < min(_SAME_WEIGHT, _SAME_FRACTION * abs(weight) + 1e-6))
