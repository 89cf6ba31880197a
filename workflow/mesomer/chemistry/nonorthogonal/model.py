"""One model for every method: structures over orbitals, each confined to a support.

VBSCF, the BOVB levels, GVB and Heitler-London differ only in the supports, in which structures share
orbitals, and in what is frozen.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from pyscf import gto

from mesomer.chemistry.nonorthogonal.space import StructureSpace
from mesomer.chemistry.nonorthogonal.structures import Structure
from mesomer.core.arrays import Matrix
from mesomer.core.errors import InputError
from mesomer.core.numerics.linear import independent_functions, normalise


@dataclass(frozen=True, eq=False)
class Support:
    """The combinations of basis functions (columns) that an orbital may use. Its home is ``atoms[0]``."""

    functions: Matrix
    atoms: tuple[int, ...]


@dataclass(frozen=True)
class Orbital:
    """``copy_of`` points from a breathing or split orbital to the one that it stands for."""

    support: Support
    active: bool
    frozen: bool = False
    copy_of: int | None = None


@dataclass(frozen=True, eq=False)
class Restraint:
    """The penalty ±Σ <r|P|r>, where P projects onto the orbitals ``members`` and r runs over the ``columns``.

    The sign is minus if it ``attracts``. A column's squared norm is its force constant, in hartree.
    """

    members: tuple[int, ...]
    columns: Matrix
    attracts: bool = False


@dataclass(frozen=True)
class FrozenPairs:
    """The inactive ``orbitals`` that are only a potential, of which some are ``inner_shells``.

    ``functions`` counts them together with all that the other orbitals can reach.
    """

    orbitals: tuple[int, ...] = ()
    inner_shells: int = 0
    functions: int = 0


@dataclass(frozen=True, eq=False)
class Model:
    """``roots`` holds the weight of each state in the energy, from the ground state up."""

    mol: gto.Mole
    orbitals: tuple[Orbital, ...]
    structures: Sequence[Structure]
    roots: tuple[float, ...] = (1.0,)
    restraints: tuple[Restraint, ...] = ()
    outside: FrozenPairs = FrozenPairs()

    def __post_init__(self) -> None:
        if not self.structures:
            raise InputError("there is no structure of that kind for these electrons, orbitals and spin.")
        if self.is_average and len(self.roots) > len(self.structures):
            raise InputError(f"{len(self.roots)} states need more structures than the {len(self.structures)} given.")
        if len(self.roots) > len(self.structures):
            raise InputError(f"root {len(self.roots) - 1} needs more structures than the {len(self.structures)} given.")

    @property
    def is_average(self) -> bool:
        return sum(weight > 0 for weight in self.roots) > 1

    @property
    def main_root(self) -> int:
        """Return the state that a result describes: the first of those with the greatest weight."""
        return int(np.argmax(self.roots))

    @property
    def functions(self) -> int:
        """Return the size of the space in which the electrons can be correlated."""
        return self.outside.functions or int(self.mol.nao)

    @cached_property
    def overlap(self) -> Matrix:
        return self.mol.intor_symmetric("int1e_ovlp")

    @cached_property
    def bases(self) -> dict[Support, Matrix]:
        """Return an orthonormal basis of each support."""
        supports = dict.fromkeys(orbital.support for orbital in self.orbitals)
        return {support: independent_functions(support.functions, self.overlap) for support in supports}

    @property
    def sample(self) -> Sequence[Structure]:
        """Return the structures or, if they are too many to write out, a few that stand for them."""
        return self.structures.sample if isinstance(self.structures, StructureSpace) else self.structures

    @cached_property
    def occupations(self) -> Matrix:
        """Return the electrons of each structure of the sample (rows) in each orbital."""
        table = np.zeros((len(self.sample), len(self.orbitals)))
        for row, structure in zip(table, self.sample, strict=True):
            if structure.terms:
                row[list(structure.orbitals)] = [structure.occupation(orbital) for orbital in structure.orbitals]
            row[list(structure.doubles)], row[list(structure.singles)] = 2, 1
        return table

    @property
    def shared_active(self) -> list[int]:
        """Return the orbitals that are used, and not doubly occupied in every structure."""
        return np.flatnonzero(self.occupations.any(axis=0) & (self.occupations.min(axis=0) < 2)).tolist()

    @property
    def active_electrons(self) -> int:
        return self.mol.nelectron - 2 * sum(not self.orbitals[index].active for index in self.structures[0].doubles)

    def origin(self, orbital: int) -> int:
        source = self.orbitals[orbital].copy_of
        return orbital if source is None else source

    def contains(self, outer: Support, inner: Support) -> bool:
        shared = self.bases[outer].T @ self.overlap @ self.bases[inner]
        return bool(np.sum(shared**2) > shared.shape[1] - 1e-7)

    def confine(self, coefficients: Matrix) -> Matrix:
        """Return the normalised projection of each orbital on its support."""
        images = self.overlap @ coefficients
        bases = [self.bases[orbital.support] for orbital in self.orbitals]
        return normalise(np.column_stack([b @ (b.T @ v) for b, v in zip(bases, images.T, strict=True)]), self.overlap)

    def unfrozen(self) -> Self:
        return replace(self, orbitals=tuple(replace(orbital, frozen=False) for orbital in self.orbitals))

    def subset(self, structures: Sequence[int]) -> Self:
        kept = tuple(self.structures[index] for index in structures)
        used = {orbital for structure in kept for orbital in structure.orbitals}
        restraints = tuple(restraint for restraint in self.restraints if used.issuperset(restraint.members))
        return replace(self, structures=kept, roots=(1.0,), restraints=restraints)


def averaged_roots(states: int, root: int = 0) -> tuple[float, ...]:
    """Return equal weights for the lowest ``states``, or the one state ``root``."""
    if not 1 <= states <= 100:
        raise InputError(f"from 1 to 100 states can be averaged, not {states}.")
    if states > 1 and root:
        raise InputError('"root" optimises one state, and "states" averages the lowest. Give one of the two.')
    return (1 / states,) * states if states > 1 else single_root(root)


def single_root(root: int) -> tuple[float, ...]:
    if not 0 <= root < 10_000:
        raise InputError(f"there is no root {root}: the ground state is 0.")
    return (0.0,) * root + (1.0,)
