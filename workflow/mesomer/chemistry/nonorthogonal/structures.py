"""Valence-bond structures, and the complete sets that Rumer's rule generates."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, product
from math import comb
from typing import NamedTuple, Self

from mesomer.core.errors import InputError


class Determinant(NamedTuple):
    """A term of a structure: all α orbitals in this order, then all β orbitals."""

    coefficient: float
    alpha: tuple[int, ...]
    beta: tuple[int, ...]


@dataclass(frozen=True)
class Structure:
    """Doubly occupied orbitals, singlet ``bonds`` and ``unpaired`` α electrons, all by orbital index.

    A function that no Lewis drawing describes, such as two coupled atomic terms, gives what follows the
    ``doubles`` as ``terms`` instead.
    """

    doubles: tuple[int, ...] = ()
    bonds: tuple[tuple[int, int], ...] = ()
    unpaired: tuple[int, ...] = ()
    terms: tuple[Determinant, ...] = ()

    @classmethod
    def from_electrons(cls, orbitals: Sequence[int], unpaired: int) -> Self:
        """Read one orbital an electron: pairs first, and then the unpaired ones."""
        paired = len(orbitals) - unpaired
        pairs = list(zip(orbitals[:paired:2], orbitals[1:paired:2], strict=True))
        structure = cls(
            tuple(i for i, j in pairs if i == j), tuple((i, j) for i, j in pairs if i != j), tuple(orbitals[paired:])
        )
        if len(structure.orbitals) < len(structure.doubles) + 2 * len(structure.bonds) + unpaired:
            raise InputError("an orbital stands in two places. Only a doubly occupied one repeats, as a pair.")
        return structure

    @property
    def orbitals(self) -> tuple[int, ...]:
        in_terms = [orbital for term in self.terms for orbital in term.alpha + term.beta]
        return tuple(dict.fromkeys([*self.doubles, *sum(self.bonds, ()), *self.unpaired, *in_terms]))

    def occupation(self, orbital: int) -> float:
        if orbital in self.doubles:
            return 2
        if not self.terms:
            return orbital in self.orbitals
        held = sum(term.coefficient**2 * (term.alpha + term.beta).count(orbital) for term in self.terms)
        return held / sum(term.coefficient**2 for term in self.terms)

    def determinants(self, without: Collection[int] = ()) -> Iterator[Determinant]:
        """Yield the determinants, leaving out the doubles in ``without``. Each bond gives |i j̄| + |j ī|."""
        doubles = tuple(orbital for orbital in self.doubles if orbital not in without)
        for coefficient, alpha, beta in self.terms:
            yield Determinant(coefficient, doubles + alpha, doubles + beta)
        for flipped in () if self.terms else product(*((bond, bond[::-1]) for bond in self.bonds)):
            alpha, beta = (doubles + tuple(bond[spin] for bond in flipped) for spin in (0, 1))
            yield Determinant(1.0, alpha + self.unpaired, beta)

    def renumbered(self, new: Callable[[int], int]) -> Self:
        return type(self)(
            tuple(map(new, self.doubles)),
            tuple((new(i), new(j)) for i, j in self.bonds),
            tuple(map(new, self.unpaired)),
            tuple(Determinant(c, tuple(map(new, alpha)), tuple(map(new, beta))) for c, alpha, beta in self.terms),
        )

    def with_inactive_pairs(self, inactive: int) -> Self:
        """Return this structure of active orbitals, after ``inactive`` doubly occupied ones."""
        shifted = self.renumbered(inactive.__add__)
        return replace(shifted, doubles=(*range(inactive), *shifted.doubles))

    def within(self, orbitals: Sequence[int]) -> Self:
        """Return this structure with each orbital numbered by its place in ``orbitals``, and without other doubles."""
        return replace(self, doubles=tuple(i for i in self.doubles if i in orbitals)).renumbered(orbitals.index)

    def ordered(self) -> Self:
        """Return the same structure, but for its sign, with everything in rising order."""
        bonds = tuple(sorted((min(bond), max(bond)) for bond in self.bonds))
        return type(self)(tuple(sorted(self.doubles)), bonds, tuple(sorted(self.unpaired)), self.terms)

    @property
    def singles(self) -> tuple[int, ...]:
        return tuple(sorted([*sum(self.bonds, ()), *self.unpaired]))

    @property
    def key(self) -> tuple:
        """Return what is equal for two ways of writing one structure."""
        return frozenset(self.doubles), frozenset(map(frozenset, self.bonds)), frozenset(self.unpaired), self.terms


def sort_with_sign(orbitals: Sequence[int]) -> tuple[tuple[int, ...], int]:
    inversions = sum(first > second for first, second in combinations(orbitals, 2))
    return tuple(sorted(orbitals)), (-1) ** inversions


def spin_functions(electrons: int, unpaired: int) -> int:
    """Return the number of independent couplings of singly occupied orbitals (Weyl's f)."""
    pairs = (electrons - unpaired) // 2
    return 0 if pairs < 0 else comb(electrons, pairs) - (comb(electrons, pairs - 1) if pairs else 0)


def ionic_levels(orbitals: int, electrons: int, unpaired: int, orders: Collection[int] | None) -> list[tuple[int, int]]:
    """Return the numbers of doubly and singly occupied orbitals. The ionic order counts avoidable doubles."""
    fewest = max(0, electrons - orbitals)
    doubles = range(fewest, (electrons - unpaired) // 2 + 1)
    return [(count, electrons - 2 * count) for count in doubles if orders is None or count - fewest in orders]


def count_structures(orbitals: int, electrons: int, unpaired: int = 0, orders: Collection[int] | None = None) -> int:
    return sum(
        comb(orbitals, doubles) * comb(orbitals - doubles, singles) * spin_functions(singles, unpaired)
        for doubles, singles in ionic_levels(orbitals, electrons, unpaired, orders)
    )


def matchings(
    orbitals: tuple[int, ...], count: int, allowed: set[tuple[int, int]] | None = None
) -> Iterator[tuple[tuple[int, int], ...]]:
    """Yield every way to make ``count`` bonds among sorted ``orbitals``, crossing or not."""
    if not count:
        yield ()
    elif len(orbitals) >= 2 * count:
        first, rest = orbitals[0], orbitals[1:]
        for place, second in enumerate(rest):
            if allowed is None or (first, second) in allowed:
                for bonds in matchings(rest[:place] + rest[place + 1 :], count - 1, allowed):
                    yield ((first, second), *bonds)
        yield from matchings(rest, count, allowed)


def rumer_structures(
    orbitals: int, electrons: int, unpaired: int = 0, orders: Collection[int] | None = None
) -> Iterator[Structure]:
    """Yield the structures of the chosen ionic orders, or of all, in the order that XMVB lists them."""
    for double_count, single_count in ionic_levels(orbitals, electrons, unpaired, orders):
        for doubles in combinations(range(orbitals), double_count):
            structures = [
                Structure(doubles, bonds, free)
                for singles in combinations([i for i in range(orbitals) if i not in doubles], single_count)
                for bonds, free in _rumer_pairings(singles, (single_count - unpaired) // 2)
            ]
            yield from sorted(structures, key=lambda s: sorted([*(first for first, _ in s.bonds), *s.unpaired]))


def _rumer_pairings(
    orbitals: tuple[int, ...], pairs: int, waiting: tuple[int, ...] = ()
) -> Iterator[tuple[tuple[tuple[int, int], ...], tuple[int, ...]]]:
    """Yield the couplings without crossing bonds: each orbital waits, or pairs with the last one waiting."""
    if not orbitals:
        yield (), waiting
        return
    if len(orbitals) > pairs:
        yield from _rumer_pairings(orbitals[1:], pairs, (*waiting, orbitals[0]))
    if waiting and pairs:
        for bonds, free in _rumer_pairings(orbitals[1:], pairs - 1, waiting[:-1]):
            yield ((waiting[-1], orbitals[0]), *bonds), free
