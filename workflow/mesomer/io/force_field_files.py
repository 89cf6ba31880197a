"""What PDB and mol2 files share: labels that need not be elements, and a charge that need not be stated."""

from collections.abc import Collection, Sequence

import numpy as np
from pyscf.data.radii import COVALENT
from scipy.spatial import KDTree

from mesomer.core.arrays import Matrix
from mesomer.core.errors import InputError, quote
from mesomer.core.molecule import ATOMIC_NUMBERS, Molecule
from mesomer.core.notices import warn
from mesomer.core.units import ANGSTROM
from mesomer.io.atoms import MAX_ATOMS, ChargeAndSpin
from mesomer.io.plausibility import lacks_hydrogens

# In units of the sum of the covalent radii. Nearer to a neighbour than this, "CA" is a carbon and not calcium.
_ROOM_FOR_HEAVIER = 0.82
# The same where the file marks the label as a two-letter element. The shortest bonds of metals lie above it.
_ROOM_IF_MARKED = 0.65
# No carbon or hydrogen is further than this from its nearest neighbour, so "CR" there is chromium.
_REACH_OF_LIGHTER = 1.12
# A nitrogen and a hydrogen of an amino acid, unless they are bonded to nothing.
_SELDOM_MEANT = ("Ne", "He")


def assemble(
    name: str,
    symbols: Sequence[str | None],
    labels: Sequence[str],
    positions: Matrix,
    stated: ChargeAndSpin,
    given: ChargeAndSpin,
    marked: Collection[int] = (),
) -> Molecule:
    """Return the molecule. Where an atom has no symbol, its element is read from its label. Lengths are in angstrom.

    The file has ``marked`` some atoms as being of two-letter elements.
    """
    if not 0 < len(labels) <= MAX_ATOMS:
        raise InputError(f"has {len(labels)} atoms, and the limit is {MAX_ATOMS}." if labels else "has no atoms.")
    positions = np.clip(positions, -1e9, 1e9) * ANGSTROM
    choices = [[symbol] if symbol else _readings(label) for symbol, label in zip(symbols, labels, strict=True)]
    radii = [_radius(readings[-1]) for readings in choices] + [0.0]
    distances, neighbours = (found[:, 1] for found in KDTree(positions).query(positions, k=2))
    elements = tuple(
        _chosen(readings, distances[atom], radii[neighbours[atom]], atom in marked)
        for atom, readings in enumerate(choices)
    )
    if lacks_hydrogens(Molecule(elements, positions)):
        raise InputError("its carbons have no hydrogens, as in an X-ray structure. Add them in a molecular editor.")
    if stated.charge is None and given.charge is None:
        warn(
            "assumed-charge",
            f"{name}: It states no charge, so the molecule is taken as neutral. Give the charge if it is an ion.",
        )
    return Molecule(elements, positions, *given.over(stated))


def _readings(label: str) -> list[str]:
    """Return the elements that a label may stand for: that of its first two letters, then that of its first."""
    letters = label.lstrip("0123456789").capitalize()
    found = [part for part in dict.fromkeys((letters[:2], letters[:1])) if part in ATOMIC_NUMBERS]
    if not found:
        raise InputError(f"{quote(label)} names no element.")
    return found


def _chosen(readings: list[str], distance: float, neighbour_radius: float, is_marked: bool) -> str:
    """Choose between the readings of a label by the distance to the nearest atom."""
    two_letters, one_letter = readings[0], readings[-1]
    room = _ROOM_IF_MARKED if is_marked else _ROOM_FOR_HEAVIER
    fits = distance > room * (_radius(two_letters) + neighbour_radius)
    is_out_of_reach = distance > _REACH_OF_LIGHTER * (_radius(one_letter) + neighbour_radius)
    return two_letters if is_out_of_reach or (fits and two_letters not in _SELDOM_MEANT) else one_letter


def _radius(symbol: str) -> float:
    return float(COVALENT[min(ATOMIC_NUMBERS[symbol], len(COVALENT) - 1)])
