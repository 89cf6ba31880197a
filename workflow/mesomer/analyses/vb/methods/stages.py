"""A method is VBSCF and then a list of stages, each of which turns one model into the next."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from mesomer.analyses.vb.methods.breathing import breathe, split_pairs
from mesomer.chemistry.nonorthogonal.model import Model, Restraint, Support
from mesomer.chemistry.nonorthogonal.preconditioner import canonicalise
from mesomer.core.arrays import Matrix, Vector
from mesomer.core.numerics.linear import lowdin, normalise, project_out, span

# The force constant in hartree on a structure of no weight, which fades to nothing at this weight.
_TETHER, _MINOR_WEIGHT = 0.05, 0.1


class Stage(Protocol):
    """Gives the next model and its starting orbitals, from a solved one and the weights of its structures."""

    def __call__(self, model: Model, orbitals: Matrix, weights: Vector) -> tuple[Model, Matrix]: ...


@dataclass(frozen=True, eq=False)
class Widen:
    """Gives each orbital a wider support, as the GVB methods do (Coulson and Fischer, Philos. Mag. 1949, 40, 386).

    The covalent function of φ_a + λφ_b and φ_b + λφ_a holds the ionic structures too.
    """

    supports: Sequence[Support]

    def __call__(self, model: Model, orbitals: Matrix, weights: Vector) -> tuple[Model, Matrix]:
        table = (replace(orbital, support=wide) for orbital, wide in zip(model.orbitals, self.supports, strict=True))
        return replace(model, orbitals=tuple(table), restraints=()), orbitals


@dataclass(frozen=True)
class Breathe:
    """Gives each structure active orbitals of its own, and ``inactive`` ones too. Unconfined ones are ``tethered``."""

    inactive: bool = True
    tethered: bool = False

    def __call__(self, model: Model, orbitals: Matrix, weights: Vector) -> tuple[Model, Matrix]:
        model, orbitals = breathe(model, orbitals, lambda orbital: orbital.active or self.inactive)
        return _tether(model, orbitals, weights) if self.tethered else model, orbitals


@dataclass(frozen=True)
class Split:
    """Splits the ionic pairs, but for those in the orbitals ``unsplit``."""

    unsplit: frozenset[int] = frozenset()

    def __call__(self, model: Model, orbitals: Matrix, weights: Vector) -> tuple[Model, Matrix]:
        return split_pairs(model, orbitals, self.unsplit)


def split_alone(model: Model, orbitals: Matrix, weights: Vector) -> tuple[Model, Matrix]:
    """Split the ionic pairs and move only them. If all are free, an ionic pair trades places with an inactive one."""
    split, orbitals = split_pairs(model, _settled(model, orbitals))
    table = tuple(replace(orbital, frozen=index < len(model.orbitals)) for index, orbital in enumerate(split.orbitals))
    return replace(split, orbitals=table, restraints=()), orbitals


@dataclass(frozen=True, eq=False)
class Delocalise:
    """Gives the inactive orbitals wider ``supports`` and moves only them, lest they absorb the ionic structures."""

    supports: Sequence[Support]

    def __call__(self, model: Model, orbitals: Matrix, weights: Vector) -> tuple[Model, Matrix]:
        orbitals = _settled(model, orbitals)
        table = tuple(
            replace(
                orbital,
                frozen=orbital.active or index in model.outside.orbitals,
                support=self.supports[model.origin(index)],
            )
            for index, orbital in enumerate(model.orbitals)
        )
        wide = replace(model, orbitals=table)
        return _tether(wide, orbitals, weights) if any(o.copy_of is not None for o in table) else wide, orbitals


def _tether(model: Model, orbitals: Matrix, weights: Vector) -> Model:
    """Add the penalty -k Σ <r|P|r>, which holds the orbitals of a structure of weight w near their present ones, r.

    k = k₀ (1 - w/w₀)² below the weight w₀, and zero above. Left free, a minor structure loses its charges and turns
    into a correlation correction to the others.
    """
    restraints = []
    for structure, weight in zip(model.structures, weights, strict=True):
        if constant := _TETHER * max(0.0, 1 - max(weight, 0) / _MINOR_WEIGHT) ** 2:
            for members in {structure.doubles, structure.orbitals} - {()}:
                columns = np.sqrt(constant) * lowdin(orbitals[:, members], model.overlap)
                restraints.append(Restraint(members, columns, attracts=True))
    return replace(model, restraints=tuple(restraints))


def _settled(model: Model, orbitals: Matrix) -> Matrix:
    """Return the same wave function, with the mixings that do not change it fixed by a rule.

    They would matter once some orbitals are frozen. Each active orbital is made orthogonal to the inactive ones on
    its support, and an ionic pair is the pair that is most like that orbital where it is singly occupied.
    """
    orbitals = canonicalise(model.unfrozen(), orbitals, model.overlap)
    single = {model.origin(i): i for s in reversed(model.structures) for i in s.orbitals if i not in s.doubles}
    for structure in model.structures:
        for pair in (index for index in structure.doubles if model.orbitals[index].active):
            support = model.orbitals[pair].support
            inactive = [i for i in structure.doubles if not (model.orbitals[i].active or i in model.outside.orbitals)]
            if np.count_nonzero(model.occupations[:, [pair, *inactive]].any(axis=1)) > 1:
                continue
            inner = [i for i in inactive if model.contains(support, model.orbitals[i].support)]
            if inner and model.origin(pair) in single:
                space = span(orbitals[:, [pair, *inner]], model.overlap)
                orbitals[:, pair] = space @ (space.T @ model.overlap @ orbitals[:, single[model.origin(pair)]])
            outer = [i for i in inactive if model.contains(model.orbitals[i].support, support)]
            orbitals[:, outer] = project_out(orbitals[:, outer], orbitals[:, [pair]], model.overlap)
    return normalise(orbitals, model.overlap)
