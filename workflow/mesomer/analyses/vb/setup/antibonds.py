"""The antibonds of the inactive frame, which let a hybrid of fixed direction turn in effect.

A turn towards another hybrid of its atom is that hybrid's bond plus its antibond, and the bond is full already. So
with the antibonds an active orbital can turn and hyperconjugate, and still cannot slide into an inactive pair.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from mesomer.chemistry.lewis.bonding import Bonding
from mesomer.core.arrays import Matrix
from mesomer.core.numerics.linear import complement, eigenvectors_within

# An antibond holds fewer electrons than this.
_NEARLY_EMPTY = 0.5
# An empty orbital with this share on other active atoms, such as a metal's p, could imitate an ionic structure.
_ON_ANOTHER_ATOM = 0.9


@dataclass(frozen=True)
class AntibondCounts:
    """How many antibonds there are, and how many of them each active atom leaves out. A path keeps these numbers."""

    total: int
    left_out: Mapping[int, int]


def count_antibonds(bonding: Bonding, hybrids: Matrix, homes: Sequence[int]) -> AntibondCounts:
    numbers, natural = _inactive_natural_orbitals(bonding, hybrids)
    empty = natural[:, numbers < _NEARLY_EMPTY]
    left_out = {
        atom: sum(int(np.sum(_shares_on(bonding, empty, other)[0] > _ON_ANOTHER_ATOM)) for other in set(homes) - {atom})
        for atom in set(homes)
    }
    return AntibondCounts(empty.shape[1], left_out)


def antibonds_for(bonding: Bonding, hybrids: Matrix, atom: int, counts: AntibondCounts) -> Matrix:
    """Return the antibonds that the orbitals of one active atom may use, over the minimal orbitals."""
    natural = _inactive_natural_orbitals(bonding, hybrids)[1]
    empty = natural[:, natural.shape[1] - counts.total :]
    if not counts.left_out[atom]:
        return empty
    shares, vectors = zip(
        *(_shares_on(bonding, empty, other) for other in counts.left_out if other != atom), strict=True
    )
    foreign = np.hstack(vectors)[:, np.argsort(-np.concatenate(shares))[: counts.left_out[atom]]]
    return complement(empty, foreign, bonding.identity)


def _inactive_natural_orbitals(bonding: Bonding, hybrids: Matrix) -> tuple[np.ndarray, Matrix]:
    return eigenvectors_within(complement(bonding.identity, hybrids, bonding.identity), bonding.density)


def _shares_on(bonding: Bonding, orbitals: Matrix, atom: int) -> tuple[np.ndarray, Matrix]:
    return eigenvectors_within(orbitals, np.diag(1.0 * (bonding.atomic.owners == atom)))
