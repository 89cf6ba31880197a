"""The atoms of a Gaussian or ORCA input, in Cartesian coordinates or as a Z-matrix."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from mesomer.arrays import Vector
from mesomer.errors import InputError, located, quote
from mesomer.formats.atoms import MAX_ATOMS, Atom, read_atom
from mesomer.formats.text import is_integer, real

Row = tuple[int, list[str]]
_DUMMY = re.compile(r"(x|xx|da)[0-9]*", re.IGNORECASE)


def read_rows(rows: Sequence[Row], name: str, variables: Mapping[str, float]) -> list[Atom]:
    """Read each line's label with x, y and z, or with its distance, angle and dihedral. Dummy atoms are dropped."""
    if len(rows) > MAX_ATOMS:
        raise InputError(f"{name}: has more than the limit of {MAX_ATOMS} atoms.")
    atoms, labels = [], [words[0].lower() for _, words in rows]
    positions: list[Vector] = []

    def value(word: str) -> float:
        key = word.lower().lstrip("+-")
        return variables[key] * (-1 if word[0] == "-" else 1) if key in variables else real(word)

    def earlier(word: str) -> Vector:
        index = int(word) - 1 if is_integer(word) else labels.index(word.lower()) if word.lower() in labels else -1
        if not 0 <= index < len(positions):
            raise InputError(f"{quote(word)} is not an earlier atom.")
        return positions[index]

    for number, (label, *words) in rows:
        with located(f"{name}, line {number}"):
            if len(words) == 3:
                positions.append(np.array([value(word) for word in words]))
            elif len(words) == 2 * min(len(positions), 3):
                positions.append(_placed([earlier(word) for word in words[::2]], [value(word) for word in words[1::2]]))
            else:
                raise InputError(f"expected x, y and z, or a line of a Z-matrix, found {quote(' '.join(words))}.")
            if not _DUMMY.fullmatch(label):
                atoms.append(read_atom([label, "0", "0", "0"])._replace(position=positions[-1].tolist()))
    return atoms


def _placed(anchors: list[Vector], values: list[float]) -> Vector:
    """Return the point at a distance from the first anchor, an angle with the second and a dihedral with the third."""
    if len(anchors) < 2:
        return anchors[0] + [0, 0, values[0]] if anchors else np.zeros(3)
    angle, dihedral = np.radians([*values, 0][1:3])
    axis = anchors[1] - anchors[0]
    beyond = anchors[2] - anchors[1] if len(anchors) > 2 else np.eye(3)[np.abs(axis).argmin()]
    normal = np.cross(beyond, axis)
    if np.linalg.norm(axis) < 1e-6 or values[0] <= 0:
        raise InputError("a line of a Z-matrix needs a positive distance, and different atoms to count from.")
    axis = axis / np.linalg.norm(axis)
    if abs(np.sin(angle)) < 1e-8:
        return anchors[0] + values[0] * np.cos(angle) * axis
    if np.linalg.norm(normal) < 1e-6:
        raise InputError("the three atoms that its dihedral counts from lie on one line.")
    normal = normal / np.linalg.norm(normal)
    across = np.cos(dihedral) * np.cross(axis, normal) + np.sin(dihedral) * normal
    return anchors[0] + values[0] * (np.cos(angle) * axis + np.sin(angle) * across)
