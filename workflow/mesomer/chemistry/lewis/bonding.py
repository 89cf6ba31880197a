"""A density in orthonormal minimal orbitals, where a bond is a singular value of the block between two atoms.

With D that density and a, b two orbitals, (a·Db)² is their bond order: 1 for a nonpolar pair.
"""

from functools import cached_property
from typing import Self

import numpy as np

from mesomer.chemistry.lewis.atomic_orbitals import AtomicOrbitals
from mesomer.chemistry.lewis.occupations import is_empty
from mesomer.core.arrays import Matrix, Vector
from mesomer.core.basis.angular import axial_functions
from mesomer.core.basis.mole import from_pyscf
from mesomer.core.numerics.linear import eigenvectors_within, lowdin

# Where two atoms share less than this, geometry alone points their hybrids.
NO_BOND = 1e-5
# Below about this bond order, an atom's radical orbital is what will bond, and counts this much.
_BARELY_BONDED, _RADICAL_FIRST = 0.02, 0.2
# An orbital is taken by the hybrids that hold more than this share of it.
_TAKEN = 0.35
# An atom keeps this much of its straight hybrid, which fades at this rate with its squared part in the bond.
_STRAIGHT_PART = 0.03
_FADING = 30
# In electrons: a bond orbital with fewer is shared with a third atom.
_PARTLY_FULL = 1.9


class Bonding:
    """Every vector is over the minimal orbitals of ``atomic``. ``orbitals`` holds the occupied ones."""

    def __init__(self, atomic: AtomicOrbitals, orbitals: Matrix, occupations: Vector) -> None:
        self.atomic, self.molecule = atomic, from_pyscf(atomic.mol)
        self.identity = np.eye(len(atomic.owners))
        self.occupations = occupations[~is_empty(occupations)]
        self.orbitals = lowdin(self.minimal(orbitals[:, ~is_empty(occupations)]), self.identity)
        self.density = (self.orbitals * self.occupations) @ self.orbitals.T

    @classmethod
    def of_density(cls, atomic: AtomicOrbitals, density: Matrix) -> Self:
        """Take a density that is over minimal orbitals already."""
        occupations, orbitals = np.linalg.eigh(density)
        return cls(atomic, atomic.orthonormal @ orbitals, occupations)

    @cached_property
    def unpaired(self) -> Matrix:
        """Return Σ n(2 - n) φφ, which is the spin density of a radical."""
        return (self.orbitals * self.occupations * (2 - self.occupations)) @ self.orbitals.T

    def minimal(self, orbitals: Matrix) -> Matrix:
        return self.atomic.orthonormal.T @ self.atomic.overlap @ orbitals

    def valence(self, atom: int) -> Matrix:
        return self.identity[:, self.atomic.outer & (self.atomic.owners == atom)]

    def axial(self, atom: int, axis: Vector, m: int, momentum: int | None = None) -> Matrix:
        """Return the atom's valence orbitals with ``m`` about ``axis``, of one angular ``momentum`` or of all."""
        functions, all_l, all_m = axial_functions(self.atomic.minimal, atom, axis)
        outer = np.abs(functions[self.atomic.outer]).sum(axis=0) > 0
        return functions[:, outer & (all_m == m) & (momentum is None or all_l == momentum)]

    def axis(self, first: int, second: int) -> Vector:
        return self.molecule.coordinates[second] - self.molecule.coordinates[first]

    def rest(self, atom: int, taken: list[Vector]) -> Matrix:
        """Return the atom's valence orbitals less its ``taken`` hybrids. Two that nearly coincide take one."""
        if not taken:
            return self.valence(atom)
        shares, vectors = eigenvectors_within(self.valence(atom), np.transpose(taken) @ np.array(taken))
        return vectors[:, shares < _TAKEN]

    def orders(self, first: Matrix, second: Matrix) -> Vector:
        """Return the order of each bond between two sets of orbitals, the strongest first."""
        block = first.T @ self.density @ second
        return np.linalg.svd(block, compute_uv=False) ** 2 if block.size else np.zeros(0)

    def pull(self, partners: Matrix) -> Matrix:
        """Return the operator that measures an orbital's bonding to ``partners``, or its spin if they have spin."""
        images = self.density @ partners
        return images @ images.T + np.sum(partners * (self.unpaired @ partners)) * self.unpaired / 4

    def sigma_hybrids(self, first: int, second: int) -> tuple[Vector, Vector]:
        """Return the two hybrids of a σ bond, in phase."""
        axis = self.axis(first, second)
        spaces = [self.axial(atom, axis, 0) for atom in (first, second)]
        hybrids = []
        to_the_radical = _RADICAL_FIRST * np.exp(-self.orders(*spaces).max(initial=0) / _BARELY_BONDED) * self.unpaired
        for atom, space, other in zip((first, second), spaces, spaces[::-1], strict=True):
            along = self.axial(atom, axis, 0, 1)
            hybrids.append(
                eigenvectors_within(space, self.pull(other) + to_the_radical + NO_BOND * along @ along.T)[1][:, 0]
            )
        return self._bent(first, second, np.column_stack(hybrids))

    def _bent(self, first: int, second: int, straight: Matrix) -> tuple[Vector, Vector]:
        """Bend the ``straight`` hybrids, so that they make up this bond and no other.

        In a small ring the straight hybrids also hold some of the bonds to other atoms, which show as half-filled
        natural orbitals of the two atoms. Those are filtered out of the bond orbital, and each atom takes its part.
        """
        mixing = eigenvectors_within(np.eye(2), straight.T @ self.density @ straight)[1][:, 0]
        numbers, natural = eigenvectors_within(np.hstack([self.valence(first), self.valence(second)]), self.density)
        parts = natural.T @ straight @ mixing
        # A leg of a three-centre bond is not full itself, and must not be filtered out in favour of a lone pair.
        leading = abs(numbers[np.argmax(parts**2)])
        for _ in range(4):
            mean = abs(numbers @ parts**2) / (parts @ parts)
            parts *= (
                np.minimum(1, np.abs(numbers) / (min(mean, leading if leading < _PARTLY_FULL else mean) + 1e-9)) ** 8
            )
        # An atom with next to no part in the bond keeps its straight hybrid.
        one, other = (
            natural @ parts * (self.atomic.owners == atom)
            + np.copysign(_STRAIGHT_PART * np.exp(-_FADING * share**2), share) * hybrid
            for atom, hybrid, share in zip((first, second), straight.T, mixing, strict=True)
        )
        return one / np.linalg.norm(one), other / np.linalg.norm(other)
