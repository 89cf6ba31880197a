"""What the two ways of confining a determinant have in common: a Lewis structure's, and that to fragments."""

from collections.abc import Sequence
from typing import Protocol, Self

from pyscf import gto

from mesomer.chemistry.nonorthogonal.model import Model, Orbital, Support
from mesomer.chemistry.nonorthogonal.structures import Structure
from mesomer.core.arrays import Matrix


class Confinement(Protocol):
    """The supports of a determinant at one geometry."""

    @property
    def model(self) -> Model: ...

    def at(self, mol: gto.Mole) -> Self:
        """Return the same supports at a nearby geometry."""

    def response(self, orbitals: Matrix, by_orbitals: Matrix) -> Matrix:
        """Return what the nuclear gradient gains because the supports follow the atoms."""


def determinant_model(mol: gto.Mole, spins: Sequence[Sequence[Support]]) -> Model:
    """``spins`` has the support of each pair, or else of each α and then of each β orbital."""
    orbitals = tuple(Orbital(support, active=False) for supports in spins for support in supports)
    places = (range(len(spins[0])), range(len(spins[0]), len(orbitals)))
    return Model(mol, orbitals, [Structure(tuple(indices)) for indices in places[: len(spins)]])
