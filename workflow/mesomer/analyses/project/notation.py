"""Structures with the further kinds of orbital that Racine et al. use.

Besides ``1-2``, ``1:`` and ``1.``, a structure may hold ``1=2``, a Lewis pair in one two-centre orbital, and the
names ``1'`` and ``1"`` for the tight and the loose orbital of a split pair on atom 1.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from mesomer.analyses.vb.setup.selection import Choice, choose
from mesomer.chemistry.nonorthogonal.structures import Structure
from mesomer.core.errors import InputError


@dataclass(frozen=True)
class Notation:
    """``centres`` gives the atomic orbitals under each orbital, and ``shapes`` is -1 if tight and +1 if loose."""

    structures: Sequence[Structure]
    centres: list[tuple[int, ...]]
    shapes: list[int]
    texts: list[str] | None

    def on_sites(self) -> list[Structure]:
        """Return the structures as they are drawn, over the atomic orbitals."""
        drawn = []
        for structure in self.structures:
            pairs = [(self.centres[i][0], self.centres[i][-1]) for i in structure.doubles]
            pairs += [(self.centres[i][0], self.centres[j][0]) for i, j in structure.bonds]
            unpaired = tuple(self.centres[i][0] for i in structure.unpaired)
            drawn.append(
                Structure(tuple(i for i, j in pairs if i == j), tuple(p for p in pairs if p[0] != p[1]), unpaired)
            )
        return drawn


def read_structures(
    choice: Choice, names: Sequence[str], electrons: int, unpaired: int, spectators: int = 0
) -> Notation:
    """Read structures over the atoms ``names``."""
    entries = [entry.strip() for entry in (choice.split(";") if isinstance(choice, str) else choice)]
    extended = any(mark in entry for entry in entries for mark in "='\"")
    table: dict[str, tuple[tuple[int, ...], int]] = {name: ((index,), 0) for index, name in enumerate(names)}

    def rename(match: re.Match[str]) -> str:
        atoms = [atom for atom in (match[1], match[2]) if atom]
        if not set(atoms) <= set(names) or len(set(atoms)) < len(atoms):
            return match[0]
        centres = tuple(sorted(names.index(atom) for atom in atoms))
        name = "_".join([*(names[centre] for centre in centres), {"'": "tight", '"': "loose"}.get(match[3], "pair")])
        table[name] = (centres, {"'": -1, '"': 1}.get(match[3], 0))
        return f"{name}:" if match[2] else name

    plain = [
        re.sub(r"[A-Za-z]{0,2}([0-9]{1,5})(?:=[A-Za-z]{0,2}([0-9]{1,5})|(['\"]))", rename, entry) for entry in entries
    ]
    if extended and spectators:
        raise InputError("two-centre and split pairs need every unpaired electron to be active. Name those too.")
    structures = choose(plain, list(table) if extended else names, electrons, unpaired, spectators)
    centres, shapes = zip(*(table.values() if extended else (((i,), 0) for i in range(len(names)))), strict=True)
    return Notation(structures, list(centres), list(shapes), entries if extended else None)
