"""The one check, for every format, that a geometry can be a molecule's."""

import re

import numpy as np
from scipy.spatial import KDTree

from mesomer.core.arrays import Indices, Vector
from mesomer.core.errors import InputError
from mesomer.core.molecule import BOND_STRETCH, Molecule
from mesomer.core.notices import warn
from mesomer.core.units import ANGSTROM

_OFTEN_UNBONDED = {"H", "He", "Ne", "Ar", "Kr", "Xe"}
_SINGLY_BONDED = {"H", "F", "Cl", "Br", "I"}
_NON_METALS = {*_SINGLY_BONDED, "B", "C", "N", "O", "Si", "P", "S"}
_OTHERS_BUT_METALS = {*_OFTEN_UNBONDED, "Ge", "As", "Se", "Sb", "Te", "At", "Rn"}
# The shortest known bonds, as fractions of the sum of the covalent radii: to a metal, to an atom that makes one
# bond, and any other.
_SHORTEST_TO_METAL, _SHORTEST_SINGLE, _SHORTEST_MULTIPLE = 0.58, 0.85, 0.72
# As fractions of the shortest known bond: a bond that is pointed out, the typical bond of a drawing, and one that is
# impossible.
_COMPRESSED, _SHRUNKEN, _OVERLAPPING = 0.88, 0.8, 0.65
# A carbon with no other neighbour lacks hydrogens if its bond is this long, in units of the sum of the radii.
_SINGLE_BOND = 0.93
# A carbon with two neighbours lacks hydrogens below this angle, in degrees.
_BENT = 135
# In bohr: how far from one plane the atoms of a drawing may lie, through rounding.
_FLAT = 1e-3
_AS_MEANT = 'If it is meant so, give it as xyz with "unit=angstrom" in the comment line (or as "unit" in a study).'


def check_geometry(molecule: Molecule, name: object, vouched_for: bool = False) -> None:
    """Refuse a geometry that is in the wrong unit or has overlapping atoms, and warn of one that is only doubtful.

    Two atoms may be a point on a curve, and a geometry that is ``vouched_for`` states its unit. Neither is refused.
    """
    if len(molecule.symbols) < 2:
        return
    may_refuse = len(molecule.symbols) > 2 and not vouched_for
    if may_refuse and looks_like_bohr(molecule):
        raise InputError(
            f"{name}: no two atoms are bonded, but all would be if the coordinates were in bohr. Convert them, or "
            f'give them as xyz with "unit=bohr". {_AS_MEANT}'
        )
    fractions, neighbours = _closest_contacts(molecule)
    first, second = sorted((atom := int(fractions.argmin()), int(neighbours[atom])))
    contact = (
        f"{molecule.labels[first]} and {molecule.labels[second]} are only "
        f"{molecule.distance(first, second) / ANGSTROM:.2f} angstrom apart"
    )
    if may_refuse and is_shrunken(molecule):
        raise InputError(
            f"{name}: {contact}, and most bonds are as short. It may be a drawing, or in another unit. {_AS_MEANT}"
        )
    if may_refuse and fractions[atom] < _OVERLAPPING:
        raise InputError(f"{name}: {contact}, so they overlap. Remove or move one. {_AS_MEANT}")
    if fractions[atom] < _COMPRESSED:
        warn(
            "short-contact",
            f"{name}: {contact}, which is shorter than any bond between them. Check the geometry and its unit.",
        )
    if is_flattened(molecule):
        warn(
            "flat-geometry",
            f"{name}: It is flat although a carbon has four neighbours, so it may be a drawing and not a geometry.",
        )
    if lacks_hydrogens(molecule):
        warn(
            "missing-hydrogens",
            f"{name}: Its carbons seem to lack their hydrogens, as in a drawing or an X-ray structure. None is added.",
        )


def is_metal(symbol: str) -> bool:
    return symbol not in _NON_METALS and symbol not in _OTHERS_BUT_METALS


def has_short_contact(molecule: Molecule) -> bool:
    """Say if two atoms are closer than in any bond between them."""
    return len(molecule.symbols) > 1 and bool(_closest_contacts(molecule)[0].min() < _COMPRESSED)


def check_unit_comment(molecule: Molecule, comments: str) -> None:
    """Refuse an input that asks for bohr only in a comment, unless its bonds would be too short in bohr."""
    if re.search(r"\bbohrs\b|\bunits?\W+(bohr|au)\b", comments, re.IGNORECASE) and not is_crowded_in_bohr(molecule):
        raise InputError("its keyword for bohr stands in a comment. Move it out of the comment, or remove it.")


def looks_like_bohr(molecule: Molecule) -> bool:
    """Two atoms may be a stretched bond, and hydrogen chains and rare gases are often far apart."""
    if len(molecule.symbols) < 3 or set(molecule.symbols) <= _OFTEN_UNBONDED or molecule.bond_graph().edges:
        return False
    bonded = all(degree for _, degree in molecule.bond_graph(BOND_STRETCH * ANGSTROM).degree)
    return bonded and not is_crowded_in_bohr(molecule)


def is_crowded_in_bohr(molecule: Molecule) -> bool:
    """Say if some bond would be shorter than any that its two elements make, were the coordinates in bohr."""
    return len(molecule.symbols) > 1 and bool(_closest_contacts(molecule)[0].min() < ANGSTROM)


def is_shrunken(molecule: Molecule) -> bool:
    """Say if most atoms have a bond that is too short, as when the whole is drawn to another scale."""
    return len(molecule.symbols) > 1 and bool(np.median(_closest_contacts(molecule)[0]) < _SHRUNKEN)


def is_flat(molecule: Molecule) -> bool:
    """Say if the atoms all have one z, as those of a drawing have."""
    return bool(np.ptp(molecule.coordinates[:, 2]) < _FLAT)


def is_flattened(molecule: Molecule) -> bool:
    """A metal is no neighbour here, since that of a flat salt may lie close to a carbon."""
    return is_flat(molecule) and any(
        sum(not is_metal(molecule.symbols[other]) for other in bonded) > 3
        for bonded in _neighbours_of_carbons(molecule).values()
    )


def lacks_hydrogens(molecule: Molecule) -> bool:
    """Say if no carbon has a hydrogen, although two or more have room. One such carbon may be a carbene."""
    carbons, radii = _neighbours_of_carbons(molecule), molecule.covalent_radii
    if looks_like_bohr(molecule) or any(
        molecule.symbols[other] == "H" for bonded in carbons.values() for other in bonded
    ):
        return False

    def has_room(atom: int, bonded: list[int]) -> bool:
        if len(bonded) == 1:
            return bool(molecule.distance(atom, bonded[0]) > _SINGLE_BOND * radii[[atom, *bonded]].sum())
        arms = [
            (molecule.coordinates[other] - molecule.coordinates[atom]) / molecule.distance(atom, other)
            for other in bonded
        ]
        return not bonded or (len(bonded) == 2 and bool(arms[0] @ arms[1] > np.cos(np.radians(_BENT))))

    return len(molecule.symbols) > 2 and sum(has_room(*carbon) for carbon in carbons.items()) > 1


def _neighbours_of_carbons(molecule: Molecule) -> dict[int, list[int]]:
    graph = molecule.bond_graph()
    return {atom: list(graph[atom]) for atom, symbol in enumerate(molecule.symbols) if symbol == "C"}


def _closest_contacts(molecule: Molecule) -> tuple[Vector, Indices]:
    """Return how far each atom's nearest neighbour is, as a fraction of their shortest known bond, and which it is."""
    distances, neighbours = (found[:, 1] for found in KDTree(molecule.coordinates).query(molecule.coordinates, k=2))
    radii, symbols = molecule.covalent_radii, np.array(molecule.symbols)
    shortest = [
        _SHORTEST_TO_METAL if pair - _NON_METALS else _SHORTEST_SINGLE if pair & _SINGLY_BONDED else _SHORTEST_MULTIPLE
        for pair in map(set, zip(symbols, symbols[neighbours], strict=True))
    ]
    return distances / (shortest * (radii + radii[neighbours])), neighbours
