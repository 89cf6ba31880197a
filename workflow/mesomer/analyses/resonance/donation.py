"""Finds the electrons that cross between the fixed σ frame and the orbitals that the structures fill or leave empty.

The fit purifies those away, which is right only while they are few. In the t-butyl cation they are 0.4.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from mesomer.analyses.resonance.counting import Part
from mesomer.analyses.resonance.sites import SiteLayout
from mesomer.analyses.resonance.skeleton import ions
from mesomer.chemistry.lewis.intrinsic import IntrinsicDensity
from mesomer.core.arrays import Matrix, Vector
from mesomer.core.numerics.linear import eigenvectors_within

# In electrons: what an empty orbital may gain, and a full one lose. Trimethylborane gains 0.19, a sulfoxide loses 0.22.
_MOST_GAINED, _MOST_LOST = 0.25, 0.3
# A partner is named if it shares this fraction of what the first shares.
_WORTH_NAMING = 0.15


@dataclass(frozen=True)
class Donation:
    """An orbital, mostly on ``atom``, holds ``excess`` electrons more than in any structure. ``words`` take them in."""

    atom: int
    excess: float
    words: tuple[str, ...]


def donations(
    density: IntrinsicDensity, layout: SiteLayout, systems: Sequence[Part], fixed: Sequence[Part]
) -> Iterator[Donation]:
    metals = ions(density.bonding.molecule)
    for part in (*systems, *fixed):
        orbitals, homes = layout.orbitals[:, part.orbitals], np.take(layout.homes, part.orbitals)
        numbers, natural = eigenvectors_within(orbitals, density.bonding.density)
        whole = np.sum(np.arange(len(numbers)) < np.reshape(part.electrons, (2, 1)), axis=0)
        for excess, count, orbital in zip(numbers - whole, whole, natural.T, strict=True):
            atom = int(homes[np.argmax((orbital @ orbitals) ** 2)])
            if atom in metals or -_MOST_LOST < excess < _MOST_GAINED:
                continue
            if words := _words(density, layout, fixed, orbital, atom, int(count), is_fixed=part in fixed):
                yield Donation(atom, float(excess), words)


def _words(
    density: IntrinsicDensity,
    layout: SiteLayout,
    fixed: Sequence[Part],
    orbital: Vector,
    atom: int,
    count: int,
    is_fixed: bool,
) -> tuple[str, ...]:
    """Name the bonds and lone orbitals that share density with the ``orbital``, and it too unless it is a site."""
    spaces: list[tuple[str, Matrix]] = [
        (f"{a + 1}-{b + 1}", layout.frame_hybrids[:, 2 * k : 2 * k + 2]) for k, (a, b) in enumerate(layout.frame)
    ]
    metals = ions(density.bonding.molecule)
    for part in fixed:
        for k in part.orbitals:
            home = layout.homes[k]
            if home != atom:
                to_a_metal = f"{atom + 1}-{home + 1}"
                word = to_a_metal if home in metals else _lone_word(home, sum(part.electrons) // len(part.orbitals))
                spaces.append((word, layout.orbitals[:, [k]]))
    image = density.bonding.density @ orbital
    shared = np.array([np.sum((image @ space) ** 2) for _, space in spaces])
    named = [word for (word, _), part in zip(spaces, shared, strict=True) if part > _WORTH_NAMING * shared.max()]
    is_bond_to_a_metal = any(f"{atom + 1}-{metal + 1}" in named for metal in metals)
    itself = [_lone_word(atom, count)] if named and is_fixed and not is_bond_to_a_metal else []
    return (*itself, *dict.fromkeys(named))


def _lone_word(atom: int, electrons: int) -> str:
    return ("empty:{}", "{}.", "{}:")[electrons].format(atom + 1)
