"""Extended xyz, whose comment names the columns in ``Properties`` and may give a periodic ``Lattice``."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.spatial import KDTree

from mesomer.core.arrays import Matrix
from mesomer.core.errors import InputError, quote
from mesomer.core.molecule import BOND_STRETCH, Molecule
from mesomer.io.text import real

_ENTRY = r"""\b({})\s*=\s*("[^"]*"|'[^']*'|\{{[^}}]*\}}|\[\s*\[.*?\]\s*\]|\[[^\]]*\]|\S+)"""
_TOTALS = {"initial_charges": "charge", "initial_magmoms": "unpaired"}


@dataclass(frozen=True)
class Extension:
    """``columns`` says where each property stands in a line, ``cell`` holds the periodic vectors as rows."""

    columns: dict[str, slice]
    cell: Matrix
    rest: str

    def label_and_position(self, words: list[str]) -> list[str]:
        if len(words) != (width := max(place.stop for place in self.columns.values())):
            raise InputError(f"Properties announces {width} columns, but the line has {len(words)}.")
        return words[self.columns.get("species") or self.columns["z"]] + words[self.columns["pos"]]

    def totals(self, rows: Sequence[list[str]]) -> Iterator[str]:
        """Yield, as a comment would state them, the charge and spin that ASE spreads over the atoms."""
        for column, key in _TOTALS.items():
            if total := round(self.total(column, rows), 2):
                yield f"{key}={abs(total) if key == 'unpaired' else total}"

    def total(self, column: str, rows: Sequence[list[str]]) -> float:
        return sum(real(word) for row in rows for word in row[self.columns.get(column, slice(0))])


def read_extension(comment: str) -> Extension:
    form = re.compile(_ENTRY.format("properties|lattice|pbc"), re.IGNORECASE)
    entries = {key.lower(): re.sub(r"""["'{}\[\],]""", " ", value).split() for key, value in form.findall(comment)}
    columns = _columns("".join(entries["properties"])) if ":" in "".join(entries.get("properties", ())) else {}
    return Extension(columns, _cell(entries.get("lattice"), entries.get("pbc", ["t"])), form.sub("", comment))


def _columns(properties: str) -> dict[str, slice]:
    columns, start = {}, 0
    if re.fullmatch(r"(?:[^:]+:[a-z]:[0-9]{1,4}:)+", properties.lower() + ":"):
        parts = properties.lower().split(":")
        for name, count in zip(parts[::3], parts[2::3], strict=True):
            columns["pos" if name == "positions" else name] = slice(start, start := start + int(count))
    widths = {name: place.stop - place.start for name, place in columns.items()}
    if widths.get("pos") != 3 or widths.get("species", widths.get("z")) != 1:
        raise InputError(f"Properties={quote(properties)} must hold species:S:1 and pos:R:3.")
    return columns


def _cell(lattice: list[str] | None, flags: list[str]) -> Matrix:
    if lattice is None:
        return np.empty((0, 3))
    if len(lattice) != 9 or len(flags) not in (1, 3):
        raise InputError("Lattice takes nine numbers, and pbc three of T or F.")
    vectors = np.array([real(word) for word in lattice]).clip(-1e9, 1e9).reshape(3, 3)
    return vectors[np.array([flag[0] not in "fF0" for flag in flags]) & vectors.any(axis=1)]


def check_isolated(molecule: Molecule, cell: Matrix) -> None:
    """Refuse a periodic system in which an atom is bonded to an image. ``cell`` is in bohr."""
    home = np.floor(molecule.coordinates @ np.linalg.pinv(cell))
    wrapped, radii = molecule.coordinates - home @ cell, BOND_STRETCH * molecule.covalent_radii
    tree = KDTree(wrapped)
    for shift in product((-1, 0, 1), repeat=len(cell)):
        near = tree.sparse_distance_matrix(KDTree(wrapped + shift @ cell), 2 * radii.max(), output_type="ndarray")
        first, second = near["i"], near["j"]
        crossing = (near["v"] < radii[first] + radii[second]) & (home[second] - home[first] != shift).any(axis=1)
        if crossing.any():
            one, other = (molecule.labels[ends[crossing][0]] for ends in (first, second))
            raise InputError(
                f"{one} and {other} are bonded across the cell of its Lattice, and periodic systems are not "
                "supported. If this is a molecule, unwrap it so that it lies in one piece."
            )
