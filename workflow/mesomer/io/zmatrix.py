"""The atoms of a Gaussian or ORCA input, in Cartesian coordinates or as a Z-matrix.

PySCF's from_zmatrix takes no Cartesian line among the others and no second angle, and it evaluates its text as Python.
"""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from mesomer.core.arrays import Vector
from mesomer.core.errors import InputError, located, quote
from mesomer.core.molecule import ATOMIC_NUMBERS
from mesomer.io.atoms import MAX_ATOMS, Atom, read_atom
from mesomer.io.text import is_integer, real

Row = tuple[int, list[str]]
# A length or a sine below this is zero.
_ZERO = 1e-6
# Three rounded angles round a flat atom may pass 360 degrees by this much in a cosine.
_ROUNDING = 1e-3


def is_dummy(label: str) -> bool:
    return bool(re.fullmatch(r"(x|xx|da|bq)[0-9]*", label, re.IGNORECASE))


def read_rows(rows: Sequence[Row], name: str, variables: Mapping[str, float]) -> list[Atom]:
    """Read each line's label with x, y and z, or with its distance, angle and dihedral. Dummy atoms are dropped.

    A last 1 or -1 says that a second angle stands in the dihedral's place.
    """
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
            side = int(words.pop()) if words[6:] in (["1"], ["+1"], ["-1"]) else 0
            if len(words) == 3:
                positions.append(np.array([value(word) for word in words]))
            elif len(words) == 2 * min(len(positions), 3):
                anchors, values = [earlier(word) for word in words[::2]], [value(word) for word in words[1::2]]
                positions.append(_placed(anchors, values, side))
            else:
                raise InputError(f"expected x, y and z, or a line of a Z-matrix, found {quote(' '.join(words))}.")
            if not is_dummy(label):
                atoms.append(
                    read_atom([_without_suffix(label), "0", "0", "0"])._replace(position=positions[-1].tolist())
                )
    return atoms


def _without_suffix(label: str) -> str:
    """A letter may follow a symbol, as in Ha and Hb, unless the two spell another element."""
    has_suffix = re.fullmatch("[A-Za-z]{2}[0-9]*", label) and label[:2].capitalize() not in ATOMIC_NUMBERS
    return label[0] if has_suffix and label[0].upper() in ATOMIC_NUMBERS else label


def _placed(anchors: list[Vector], values: list[float], side: int) -> Vector:
    """Return the point at a distance from the first anchor, an angle with the second and a dihedral with the third."""
    if len(anchors) < 2:
        return anchors[0] + [0, 0, values[0]] if anchors else np.zeros(3)
    angle, dihedral = np.radians([*values, 0][1:3])
    axis = anchors[1] - anchors[0]
    beyond = anchors[2] - anchors[1] if len(anchors) > 2 else np.eye(3)[np.abs(axis).argmin()]
    normal = np.cross(beyond, axis)
    if np.linalg.norm(axis) < _ZERO or values[0] <= 0:
        raise InputError("a line of a Z-matrix needs a positive distance, and different atoms to count from.")
    axis = axis / np.linalg.norm(axis)
    if abs(np.sin(angle)) < _ZERO:
        return anchors[0] + values[0] * np.cos(angle) * axis
    if np.linalg.norm(normal) < _ZERO:
        raise InputError("the three atoms that its dihedral counts from lie on one line.")
    if side:
        dihedral = side * _dihedral_for(axis, anchors[2] - anchors[0], angle, dihedral)
    normal = normal / np.linalg.norm(normal)
    across = np.cos(dihedral) * np.cross(axis, normal) + np.sin(dihedral) * normal
    return anchors[0] + values[0] * (np.cos(angle) * axis + np.sin(angle) * across)


def _dihedral_for(axis: Vector, arm: Vector, angle: float, second_angle: float) -> float:
    """Return the dihedral φ of a bond at the angles α to ``axis`` and β to ``arm``, which are γ apart.

    cos β = cos α cos γ + sin α sin γ cos φ. A positive φ makes the triple product of the bond, ``arm`` and ``axis``
    positive, which is what the code 1 asks for.
    """
    between = np.arccos(axis @ arm / np.linalg.norm(arm))
    cosine = (np.cos(second_angle) - np.cos(angle) * np.cos(between)) / (np.sin(angle) * np.sin(between))
    if abs(cosine) > 1 + _ROUNDING:
        raise InputError("no position has both of its angles.")
    return float(np.arccos(np.clip(cosine, -1, 1)))
