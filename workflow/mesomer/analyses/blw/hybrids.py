"""Hybrids that depend on the geometry alone, so that an energy built on them has a cheap nuclear gradient.

They are the orthonormal hybrids of greatest overlap: they maximise Σ w <a|b>² over the pairs that can bond. The
density's own hybrids only start the search.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from pyscf import gto

from mesomer.analyses.resonance.picture import LewisPicture
from mesomer.core.arrays import Indices, Matrix, Vector
from mesomer.core.errors import CalculationError

# The weight w of a σ bond is 1. This is that of any other pair of sites, and then that of a hybrid's p character.
_CONJUGATION, _P_CHARACTER = 0.1, 0.01
# Each step keeps this much of the last hybrids, so that two sides of a molecule cannot swap directions for ever.
_INERTIA = 0.002
_CONVERGED, _MOST_SWEEPS = 1e-11, 5000


@dataclass(frozen=True, eq=False)
class Hybrids:
    """``vectors`` are over the minimal orbitals: a layout's orbitals, and then both ends of each of its fixed bonds.

    ``weights`` holds w, and ``is_site`` marks the sites.
    """

    vectors: Matrix
    homes: Indices
    weights: Matrix
    is_site: np.ndarray
    first_fixed: int

    def settled(self, minimal: gto.Mole) -> Self:
        """Turn each atom's hybrids towards those of its neighbours, until they rest. That is a Procrustes problem."""
        overlap = minimal.intor_symmetric("int1e_ovlp")
        is_p = np.repeat(
            [minimal.bas_angular(shell) == 1 for shell in range(minimal.nbas)], np.diff(minimal.ao_loc_nr())
        )
        bias = _INERTIA + _P_CHARACTER * np.outer(is_p, self.is_site)
        vectors, blocks = self.vectors.copy(), self._blocks()
        earlier = self._signature(vectors)
        for _ in range(_MOST_SWEEPS):
            images = overlap @ vectors
            wanted = images @ (self.weights * (vectors.T @ images)) + bias * vectors
            for block in blocks:
                left, _, right = np.linalg.svd(wanted[block])
                vectors[block] = left @ right
            signature = self._signature(vectors)
            if np.abs(signature - earlier).max() < _CONVERGED:
                return replace(self, vectors=vectors)
            earlier = signature
        raise CalculationError("the hybrids of the structure found no direction to rest in. Check the geometry.")

    @property
    def antibonds(self) -> Matrix:
        """Return the difference of the two hybrids of each fixed bond, which are in phase."""
        return self.vectors[:, self.first_fixed :: 2] - self.vectors[:, self.first_fixed + 1 :: 2]

    def _signature(self, vectors: Matrix) -> Vector:
        """Return what the supports depend on. The two π planes of a linear group may go on turning together."""
        sites = vectors[:, self.is_site]
        return np.append(sites @ sites.T, vectors[:, self.first_fixed :])

    def _blocks(self) -> list[tuple[Indices, Indices]]:
        """Return where each atom's hybrids stand, with the atoms of equally many in one stack."""
        stacks: dict[int, list[tuple[Indices, Indices]]] = {}
        for atom in np.unique(self.homes):
            columns = np.flatnonzero(self.homes == atom)
            stacks.setdefault(len(columns), []).append((np.flatnonzero(self.vectors[:, columns].any(axis=1)), columns))
        return [(np.array(stack)[:, 0, :, None], np.array(stack)[:, 1, None, :]) for stack in stacks.values()]


def hybrids_of_greatest_overlap(picture: LewisPicture) -> Hybrids:
    layout, atomic = picture.layout, picture.density.atomic
    homes = np.array([*layout.homes, *(atom for ends in layout.frame for atom in ends)])
    vectors = np.hstack([layout.orbitals, layout.frame_hybrids])
    vectors *= np.equal.outer(atomic.owners, homes) & atomic.outer[:, None]
    first_fixed, weights = len(layout.homes), np.zeros((len(homes),) * 2)
    overlaps = vectors.T @ atomic.minimal.intor_symmetric("int1e_ovlp") @ vectors
    for first in range(first_fixed, len(homes), 2):
        weights[first, first + 1] = 1
        vectors[:, first] *= np.copysign(1, overlaps[first, first + 1])
    for ends in layout.sigma:
        joining = [edge for edge in layout.edges if set(homes[list(edge)]) == set(ends)]
        weights[max(joining, key=lambda edge: abs(overlaps[edge]))] = 1
    for edge in layout.edges:
        weights[edge] = weights[edge] or _CONJUGATION
    return Hybrids(vectors, homes, weights + weights.T, np.arange(len(homes)) < layout.count, first_fixed).settled(
        atomic.minimal
    )
