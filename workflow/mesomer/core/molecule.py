"""A molecule: atoms, charge and spin, checked at construction."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

import networkx as nx
import numpy as np
from pyscf.data.elements import ELEMENTS
from pyscf.data.radii import COVALENT
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation

from mesomer.core.arrays import Matrix, Vector
from mesomer.core.errors import InputError, quote
from mesomer.core.units import ANGSTROM

ATOMIC_NUMBERS = {symbol: number for number, symbol in enumerate(ELEMENTS) if number}
NOBLE_GASES = (0, 2, 10, 18, 36, 54, 86, 118)
# In units of the sum of the covalent radii: where a scan starts, and the longest bond.
NORMAL_BOND, BOND_STRETCH = 1.15, 1.25
# For the skeleton under a π system, and for its drawing.
SKELETON_STRETCH = 1.3
GHOSTS_LAST = "ghost atoms must come after all the real ones, so that those keep their numbers. Move them to the end."
_CLOSEST_ATOMS = 0.1 * ANGSTROM
_LARGEST_COORDINATE = 1e6 * ANGSTROM
_AFTER_HYDROGEN = ("Te", "Se", "S", "I", "Br", "Cl", "O", "F")
_LOOKALIKES = {"0": "O", "D": "H", "T": "H"}
# As Gaussian, PySCF, Psi4, Q-Chem and ORCA mark an atom that has only its basis functions.
_GHOST = re.compile(
    r"(?:(?:ghost|gh|bq|x)[-_:]|ghost|@)([a-z]{1,2})[0-9]*|gh\(([a-z]{1,2})[0-9]*\)"
    r"|([a-z]{1,2})[0-9]*(?::|[-_(](?:bq|gh|ghost)\b.*)",
    re.IGNORECASE,
)

Ghost = tuple[str, tuple[float, ...]]


def period(symbol: str) -> int:
    return bisect_left(NOBLE_GASES, ATOMIC_NUMBERS[symbol])


def is_transition_metal(symbol: str) -> bool:
    """Groups 3 to 12, with the f block."""
    row = period(symbol)
    return row > 3 and NOBLE_GASES[row - 1] + 2 < ATOMIC_NUMBERS[symbol] <= NOBLE_GASES[row] - 6


def ghost_element(label: str) -> str | None:
    """Return the element whose functions a label such as ``H-Bq`` or ``ghost-H`` asks for, or None for an atom."""
    match = _GHOST.fullmatch(label)
    return element(match[match.lastindex or 0]) if match else None


def element(label: str) -> str:
    """Return the symbol that ``label`` stands for: ``c``, ``C1``, ``C_a`` and ``6`` are all carbon."""
    if re.fullmatch(r"[0-9]{1,3}(\.0*)?", label) and 0 < float(label) < len(ELEMENTS):
        return str(ELEMENTS[int(float(label))])
    match = re.fullmatch(r"([A-Za-z]{1,2})([0-9_(-].*|'+)?", label)
    if _GHOST.fullmatch(label):
        raise InputError(f"{quote(label)} is a ghost atom, which has no place here.")
    if label.lower() in ("x", "xx", "bq", "gh", "ghost"):
        raise InputError(f"{quote(label)} is a dummy atom. Remove it, or name the element of a ghost, as in H-Bq.")
    if match and match[1].capitalize() in ATOMIC_NUMBERS:
        return match[1].capitalize()
    hint = f' Did you mean "{_LOOKALIKES[label]}"?' if label in _LOOKALIKES else ""
    raise InputError(f"{quote(label)} is not an element.{hint}")


@dataclass(frozen=True, eq=False)
class Molecule:
    """Atoms in space, with their charge and spin. The methods take atoms as indices, which count from 0.

    Args:
        symbols: the elements, such as ("O", "H", "H")
        coordinates: atoms by 3, in bohr
        charge: the total charge
        multiplicity: 2S + 1, or None for the lowest that the electrons allow
        ghosts: pairs of an element and a position, which carry basis functions and count as no atoms
        first: the index of one atom
        second: the index of another
        numbers: atom numbers, from 1
        stretch: how many times the sum of their covalent radii two bonded atoms may be apart
        atoms: indices of atoms
        length: the new bond length, in bohr
        degrees: the new dihedral angle
    """

    symbols: tuple[str, ...]
    coordinates: Matrix
    charge: int = 0
    multiplicity: int | None = None
    ghosts: tuple[Ghost, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "symbols", tuple(element(symbol) for symbol in self.symbols))
        object.__setattr__(self, "coordinates", np.array(self.coordinates, dtype=float))
        if not self.symbols:
            raise InputError("the molecule has no atoms.")
        if self.coordinates.shape != (len(self.symbols), 3):
            raise InputError(f"{len(self.symbols)} atoms need 3 coordinates each, not {self.coordinates.shape}.")
        ghosts = tuple((element(symbol), (float(x), float(y), float(z))) for symbol, (x, y, z) in self.ghosts)
        object.__setattr__(self, "ghosts", ghosts)
        self._check_positions(np.vstack([self.coordinates, *(position for _, position in ghosts)]))
        self._check_electrons()

    @staticmethod
    def _check_positions(positions: Matrix) -> None:
        if not np.all(np.abs(positions) < _LARGEST_COORDINATE):
            raise InputError("every coordinate must be a finite number under a million angstrom.")
        distances, neighbours = KDTree(positions).query(positions, k=2)
        atom = int(np.argmin(distances[:, 1]))
        if distances[atom, 1] < _CLOSEST_ATOMS:
            first, second = sorted((atom, next(other for other in neighbours[atom] if other != atom)))
            raise InputError(
                f"atoms {first + 1} and {second + 1} coincide "
                f"({distances[atom, 1] / ANGSTROM:.3f} angstrom apart). Remove or move one."
            )

    def _check_electrons(self) -> None:
        if not 0 <= self.electrons <= 2 * sum(self.numbers) + 8:
            raise InputError(f"a charge of {self.charge:+d} leaves {self.electrons} electrons.")
        if not 0 <= self.unpaired <= self.electrons or (self.electrons - self.unpaired) % 2:
            allowed = "an even" if self.electrons % 2 else "an odd"
            raise InputError(
                f"multiplicity {self.multiplicity} is impossible with {self.electrons} electrons, "
                f"which need {allowed} one from 1 to {self.electrons + 1}. Check the charge too."
            )

    @property
    def numbers(self) -> list[int]:
        return [ATOMIC_NUMBERS[symbol] for symbol in self.symbols]

    @property
    def electrons(self) -> int:
        return sum(self.numbers) - self.charge

    @property
    def unpaired(self) -> int:
        return self.electrons % 2 if self.multiplicity is None else self.multiplicity - 1

    @property
    def labels(self) -> list[str]:
        """Return names such as ``O1``, which count from 1."""
        return [f"{symbol}{index}" for index, symbol in enumerate(self.symbols, 1)]

    @property
    def formula(self) -> str:
        """Return Hill's formula for a carbon compound, and for others the usual one: LiH, NH3, H2O."""
        counts = Counter(self.symbols)
        late = [symbol for symbol in _AFTER_HYDROGEN if symbol in counts]
        order = ["C", "H", *sorted(counts)] if "C" in counts else [*sorted(counts.keys() - {"H", *late}), "H", *late]
        return "".join(f"{s}{counts[s] if counts[s] > 1 else ''}" for s in dict.fromkeys(order) if s in counts)

    @property
    def species(self) -> str:
        """Return the formula with its charge, such as C3H5(+) or SO4(2-)."""
        size, sign = abs(self.charge), "+" if self.charge > 0 else "-"
        return self.formula + (f"({size if size > 1 else ''}{sign})" if size else "")

    @property
    def covalent_radii(self) -> Vector:
        return COVALENT[np.minimum(self.numbers, len(COVALENT) - 1)]

    def distance(self, first: int, second: int) -> float:
        return float(np.linalg.norm(self.coordinates[second] - self.coordinates[first]))

    def atom_indices(self, numbers: tuple[int, ...] | list[int]) -> tuple[int, ...]:
        """Turn a user's atom numbers, which count from 1, into indices."""
        for number in numbers:
            if not 1 <= number <= len(self.symbols):
                raise InputError(f"there is no atom {number}: atoms count from 1 to {len(self.symbols)}.")
            if numbers.count(number) > 1:
                raise InputError(f"atom {number} is named twice.")
        return tuple(number - 1 for number in numbers)

    def bond_graph(self, stretch: float = BOND_STRETCH) -> nx.Graph:
        """Join the atoms that are closer than ``stretch`` times the sum of their covalent radii."""
        radii = stretch * self.covalent_radii
        graph = nx.Graph()
        graph.add_nodes_from((atom, {"symbol": symbol}) for atom, symbol in enumerate(self.symbols))
        near = sorted(KDTree(self.coordinates).query_pairs(2 * radii.max()))
        graph.add_edges_from((a, b) for a, b in near if self.distance(a, b) < radii[a] + radii[b])
        return graph

    def sides(self, first: int, second: int) -> tuple[list[int], list[int]]:
        """Split the atoms at a bond. A ring is cut half-way round, and loose atoms join the nearer side."""
        graph = self.bond_graph()
        graph.remove_edges_from([(first, second)])
        for a, b in graph.edges:
            graph.edges[a, b]["weight"] = self.distance(a, b)
        cells = nx.voronoi_cells(graph, {first, second})
        one, other = cells[first], cells[second]
        for piece in nx.connected_components(graph.subgraph(cells.get("unreachable", ()))):
            to_first, to_second = (min(self.distance(end, atom) for atom in piece) for end in (first, second))
            (one if to_first <= to_second else other).update(piece)
        return sorted(one), sorted(other)

    def part(self, atoms: list[int]) -> "Molecule":
        """Return some of the atoms as a neutral molecule of the lowest spin."""
        return Molecule(tuple(self.symbols[atom] for atom in atoms), self.coordinates[atoms])

    def reordered(self, atoms: list[int]) -> Self:
        return replace(self, symbols=tuple(self.symbols[atom] for atom in atoms), coordinates=self.coordinates[atoms])

    def with_bond_length(self, first: int, second: int, length: float) -> Self:
        """Move the second atom's side rigidly along the bond."""
        bond = self.coordinates[second] - self.coordinates[first]
        coordinates = self.coordinates.copy()
        coordinates[self.sides(first, second)[1]] += bond * (length / np.linalg.norm(bond) - 1)
        return replace(self, coordinates=coordinates)

    def torsion(self, atoms: tuple[int, ...]) -> float:
        """Return the dihedral angle of four atoms, in degrees."""
        first, _, third, fourth = self.coordinates[list(atoms)] - self.coordinates[atoms[1]]
        axis = third / np.linalg.norm(third)
        near, far = np.cross(axis, [first, fourth])
        if min(np.linalg.norm(near), np.linalg.norm(far)) < _CLOSEST_ATOMS:
            raise InputError("three atoms of the torsion lie on a line, so it has no angle.")
        return float(np.degrees(np.arctan2(np.cross(near, far) @ axis, near @ far)))

    def with_torsion(self, atoms: tuple[int, ...], degrees: float) -> Self:
        """Turn the third atom's side rigidly about the middle bond, until the four atoms have this dihedral angle."""
        (first, second, third, fourth), labels = atoms, self.labels
        side = self.sides(second, third)[1]
        if first in side or fourth not in side or nx.cut_size(self.bond_graph(), side) > 1:
            raise InputError(
                f"the bond of {labels[second]} and {labels[third]} cannot be turned: it needs {labels[first]} on one "
                f"side and {labels[fourth]} on the other, and may not lie in a ring."
            )
        offsets = self.coordinates - self.coordinates[second]
        turn = np.radians(degrees - self.torsion(atoms)) * offsets[third] / self.distance(second, third)
        offsets[side] = Rotation.from_rotvec(turn).apply(offsets[side])
        return replace(self, coordinates=offsets + self.coordinates[second])

    def to_dict(self) -> dict[str, Any]:
        """Return plain data, rounded so that the same geometry always gives the same text."""
        ghosts = [[symbol, [round(value, 10) + 0.0 for value in position]] for symbol, position in self.ghosts]
        return {
            "symbols": list(self.symbols),
            "coordinates": (self.coordinates.round(10) + 0.0).tolist(),
            "charge": self.charge,
            "multiplicity": self.unpaired + 1,
        } | ({"ghosts": ghosts} if ghosts else {})

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        return cls(**data)
