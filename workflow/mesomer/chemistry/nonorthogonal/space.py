"""Sets of structures that are too large to write out, and any set as spin functions over determinants."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import accumulate, product
from typing import overload

import numpy as np

from mesomer.chemistry.ci.expansion import Expansion, Group, masks, occupations, subsets
from mesomer.chemistry.nonorthogonal.structures import Structure, ionic_levels, rumer_structures, sort_with_sign
from mesomer.core.arrays import Indices, Matrix, Vector


@dataclass(frozen=True, eq=False)
class StructureSpace(Sequence[Structure]):
    """Rumer's structures of some ionic ``orders``, or of all, each made when it is asked for.

    They follow ``inactive`` doubly occupied orbitals, and are followed by ``spectators`` that hold an α electron each.
    """

    orbitals: int
    electrons: int
    unpaired: int
    orders: frozenset[int] | None = None
    inactive: int = 0
    spectators: int = 0

    @cached_property
    def levels(self) -> list[tuple[Indices, Indices, list[Structure]]]:
        """Return for each ionic order the doubles and singles of its occupations, and the pairings of the singles."""
        levels = []
        for doubles, singles in ionic_levels(self.orbitals, self.electrons, self.unpaired, self.orders):
            paired, single = occupations(self.orbitals, doubles, singles)
            extra = np.arange(self.spectators)
            pairings = [
                replace(pairing, unpaired=(*pairing.unpaired, *(singles + extra).tolist()))
                for pairing in rumer_structures(singles, singles, self.unpaired, [0])
            ]
            levels.append((paired, np.hstack([single, np.tile(self.orbitals + extra, (len(single), 1))]), pairings))
        return levels

    @cached_property
    def starts(self) -> list[int]:
        return [0, *accumulate(len(paired) * len(pairings) for paired, _, pairings in self.levels)]

    def __len__(self) -> int:
        return self.starts[-1]

    @overload
    def __getitem__(self, index: int) -> Structure: ...
    @overload
    def __getitem__(self, index: slice) -> list[Structure]: ...
    def __getitem__(self, index: int | slice) -> Structure | list[Structure]:
        if isinstance(index, slice):
            return [self[place] for place in range(len(self))[index]]
        return self.bare(range(len(self))[index]).with_inactive_pairs(self.inactive)

    def bare(self, index: int) -> Structure:
        """Return a structure over the active orbitals alone."""
        level = bisect_right(self.starts, index) - 1
        paired, single, pairings = self.levels[level]
        row, column = divmod(index - self.starts[level], len(pairings))
        structure = pairings[column].renumbered(single[row].tolist().__getitem__)
        return replace(structure, doubles=tuple(paired[row].tolist()))

    def occupation_of(self, bare: Structure) -> slice:
        """Return where the structures with the same occupation stand."""
        level = [paired.shape[1] for paired, _, _ in self.levels].index(len(bare.doubles))
        key = sum(1 << i for i in bare.doubles) << (self.orbitals + self.spectators) | sum(1 << i for i in bare.singles)
        count = len(self.levels[level][2])
        start = self.starts[level] + count * bisect_left(self._keys[level], key)
        return slice(start, start + count)

    @cached_property
    def _keys(self) -> list[list[int]]:
        return [
            [pairs << (self.orbitals + self.spectators) | rest for pairs, rest in zip(*masks_of, strict=True)]
            for masks_of in ((masks(paired).tolist(), masks(single).tolist()) for paired, single, _ in self.levels)
        ]

    def position(self, bare: Structure) -> int | None:
        """Return a structure's index, if it is one of Rumer's."""
        key, (pairings,) = (
            replace(bare, doubles=()).renumbered(bare.singles.index).key,
            [pairings for paired, _, pairings in self.levels if paired.shape[1] == len(bare.doubles)],
        )
        column = next((column for column, pairing in enumerate(pairings) if pairing.key == key), None)
        return None if column is None else self.occupation_of(bare).start + column

    @cached_property
    def sample(self) -> list[Structure]:
        """Return a few structures, among which each orbital has every occupation that it has in any."""
        indices = {0, 1, len(self) - 1}
        for start, (paired, single, pairings) in zip(self.starts, self.levels, strict=False):
            held = (masks(paired)[:, None] >> np.arange(self.orbitals) & 1) * 2
            held += masks(single)[:, None] >> np.arange(self.orbitals) & 1
            indices.update(start + len(pairings) * row for count in range(3) for row in (held == count).argmax(axis=0))
        return [self[index] for index in sorted(indices)]


def with_inactive_pairs(structures: Sequence[Structure], inactive: int) -> Sequence[Structure]:
    """Return structures of active orbitals after ``inactive`` doubly occupied ones."""
    if isinstance(structures, StructureSpace):
        return replace(structures, inactive=inactive)
    return tuple(structure.with_inactive_pairs(inactive) for structure in structures)


@cache
def _spin_function(bonds: tuple[tuple[int, int], ...], unpaired: tuple[int, ...]) -> Vector:
    """Return ± Π (αβ - βα) Π α over singly occupied orbitals in their order, with the sign of ``determinants``."""
    count, places = 2 * len(bonds) + len(unpaired), np.array(bonds, dtype=np.int64).reshape(-1, 2)
    flips = np.array(list(product((0, 1), repeat=len(bonds))), dtype=int).reshape(2 ** len(bonds), -1)
    alpha = masks(places[np.arange(len(bonds)), flips]) + sum(1 << orbital for orbital in unpaired)
    vector = np.zeros(len(table := masks(subsets(count, count - len(bonds)))))
    vector[np.searchsorted(table, alpha)] = (-1.0) ** flips.sum(axis=1)
    return sort_with_sign([*places.ravel().tolist(), *unpaired])[1] * vector


def spin_matrix(pairings: Sequence[Structure]) -> Matrix:
    return np.column_stack([_spin_function(pairing.bonds, pairing.unpaired) for pairing in pairings])


def expand(structures: Sequence[Structure], active: Sequence[int], electrons: tuple[int, int]) -> Expansion:
    """Return the structures over the determinants of the orbitals ``active``. Their other orbitals are a core."""
    if isinstance(structures, StructureSpace):
        groups = [
            Group.of(len(active), electrons, paired, single, spin_matrix(pairings), members.reshape(len(paired), -1))
            for (paired, single, pairings), start in zip(structures.levels, structures.starts, strict=False)
            for members in [start + np.arange(len(paired) * len(pairings))]
        ]
        return Expansion(len(active), electrons, groups)
    place = {orbital: index for index, orbital in enumerate(active)}
    by_occupation = defaultdict(list)
    for member, structure in enumerate(structures):
        singles = structure.singles
        doubles = tuple(sorted(place[orbital] for orbital in structure.doubles if orbital in place))
        pairing = Structure((), structure.bonds, structure.unpaired).renumbered(singles.index)
        by_occupation[doubles, tuple(place[orbital] for orbital in singles)].append((member, pairing))
    by_pairings = defaultdict(list)
    for (doubles, single), entries in by_occupation.items():
        members, pairings = zip(*entries, strict=True)
        by_pairings[pairings].append((doubles, single, members))
    groups = []
    for pairings, rows in by_pairings.items():
        paired, alone, numbers = (np.array(column, dtype=np.int64) for column in zip(*rows, strict=True))
        groups.append(Group.of(len(active), electrons, paired, alone, spin_matrix(pairings), numbers))
    return Expansion(len(active), electrons, groups)
