"""A method is VBSCF and then a list of stages, each of which turns one model into the next."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from mesomer.arrays import Matrix
from mesomer.vb.engine.model import Model, Support
from mesomer.vb.engine.optimise import Optimum
from mesomer.vb.methods.breathing import breathe, split_pairs

# A lighter structure keeps local orbitals. With delocalised ones it sheds its charges, and correlates the others.
_MINOR_WEIGHT = 0.05


class Stage(Protocol):
    """Gives the next model and its starting orbitals. All of them are then optimised."""

    def __call__(self, model: Model, orbitals: Matrix) -> tuple[Model, Matrix]: ...


class Refinement(Protocol):
    """A last stage that moves only some orbitals. Each diabatic state goes through it too."""

    def __call__(self, optimum: Optimum) -> tuple[Model, Matrix]: ...


@dataclass(frozen=True, eq=False)
class Widen:
    """Gives each orbital a wider support, as the GVB methods do."""

    supports: Sequence[Support]

    def __call__(self, model: Model, orbitals: Matrix) -> tuple[Model, Matrix]:
        table = (replace(orbital, support=wide) for orbital, wide in zip(model.orbitals, self.supports, strict=True))
        return replace(model, orbitals=tuple(table)), orbitals


@dataclass(frozen=True)
class Breathe:
    """Gives each structure active orbitals of its own, and ``inactive`` ones too."""

    inactive: bool = True

    def __call__(self, model: Model, orbitals: Matrix) -> tuple[Model, Matrix]:
        return breathe(model, orbitals, lambda orbital: orbital.active or self.inactive)


@dataclass(frozen=True)
class Split:
    """Splits the ionic pairs, but for those in the orbitals ``unsplit``."""

    unsplit: frozenset[int] = frozenset()

    def __call__(self, model: Model, orbitals: Matrix) -> tuple[Model, Matrix]:
        return split_pairs(model, orbitals, self.unsplit)


def split_alone(optimum: Optimum) -> tuple[Model, Matrix]:
    """Split the ionic pairs and move only them. If all are free, an ionic pair trades places with an inactive one."""
    model, orbitals = split_pairs(optimum.model, optimum.orbitals)
    old = len(optimum.model.orbitals)
    table = tuple(replace(orbital, frozen=index < old) for index, orbital in enumerate(model.orbitals))
    return replace(model, orbitals=table), orbitals


@dataclass(frozen=True, eq=False)
class Delocalise:
    """Gives the inactive orbitals wider ``supports`` and moves only them, lest they absorb the ionic structures."""

    supports: Sequence[Support]

    def __call__(self, optimum: Optimum) -> tuple[Model, Matrix]:
        model, weights = optimum.model, np.abs(optimum.weights)
        in_major = model.occupations[weights >= min(_MINOR_WEIGHT, weights.max())].sum(axis=0)
        table = tuple(
            replace(orbital, frozen=orbital.active or not in_major[index], support=self.supports[model.origin(index)])
            for index, orbital in enumerate(model.orbitals)
        )
        return replace(model, orbitals=table), optimum.orbitals
