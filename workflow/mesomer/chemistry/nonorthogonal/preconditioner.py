"""Coordinates for the orbitals in which the energy's curvature is close to one in every direction.

An orbital moves along the eigenvectors of the Fock matrix on its support, less the directions that leave its
structures unchanged. Each is scaled by 1/sqrt(2n(|ε_a - ε_i| + shift)), with n the orbital's occupation.
A doubly occupied orbital moves far more easily into an active one that is nearly full, as in CASSCF: with m that
one's natural occupation, the scale is 1/sqrt(n(2 - m)(|ε_a - ε_i| + 1)).
"""

from collections import defaultdict
from typing import NamedTuple, Protocol

import numpy as np

from mesomer.chemistry.nonorthogonal.model import Model, Support
from mesomer.chemistry.nonorthogonal.restraint import stiffness
from mesomer.core.arrays import Indices, Matrix, Vector
from mesomer.core.numerics.linear import eigenvectors_within, lowdin, normalise, norms, project_out, span

_SHIFT = 0.25
_FEWEST_HOLES = 0.015
_SAFE_STEP = 0.2
_SMALLEST_NEW_PART = 1e-6
# A direction with more electrons than this is an active orbital that a pair can move into.
_NEARLY_FULL = 1.2
# An orbital with fewer electrons stays as it is, since nothing determines it. With the second it moves again.
_IDLE, _WOKEN = 1e-7, 1e-5


class Evaluated(Protocol):
    """What the optimiser needs of an evaluation. ``slack`` is the residual that its own solver has left."""

    @property
    def energy(self) -> float: ...
    @property
    def gradient(self) -> Matrix: ...
    @property
    def density(self) -> Matrix: ...
    @property
    def slack(self) -> float: ...
    def electrons(self, model: Model) -> Vector: ...


def shared_cores(model: Model) -> list[list[int]]:
    """Return for each orbital those that are doubly occupied in every structure that holds it."""
    doubles = model.occupations > 2 - 1e-12
    return [np.flatnonzero(doubles[held].all(axis=0) & held.any()).tolist() for held in (model.occupations > 0).T]


def canonicalise(model: Model, orbitals: Matrix, fock: Matrix) -> Matrix:
    """Return the same wave function, with the core canonical on each support and the rest orthogonal to it there."""
    cores, orbitals = shared_cores(model), orbitals.copy()
    groups = defaultdict(list)
    for index, orbital in enumerate(model.orbitals):
        if not orbital.frozen and model.occupations[:, index].any():
            interchangeable = index in cores[index] and not orbital.active
            groups[orbital.support, model.occupations[:, index].tobytes() if interchangeable else index].append(index)
    inside = {(outer, inner): model.contains(outer, inner) for outer in model.bases for inner in model.bases}
    for (support, _), members in groups.items():
        removable = [
            other
            for other in cores[members[0]]
            if other not in members
            and not model.orbitals[other].active
            and inside[support, model.orbitals[other].support]
        ]
        vectors = lowdin(project_out(orbitals[:, members], orbitals[:, removable], model.overlap), model.overlap)
        orbitals[:, members] = eigenvectors_within(vectors, -fock)[1] if len(members) > 1 else vectors
    return normalise(orbitals, model.overlap)


class DirectionGroup(NamedTuple):
    """The orbitals ``members`` move along the same ``vectors``, to whose parts along ``fixed`` they are blind.

    ``places`` in a step, ``scales`` and ``added`` are each directions by members. The last is the part of the curvature
    that restraints and caution add to the energy's own.
    """

    members: list[int]
    vectors: Matrix
    fixed: list[int]
    places: Indices
    scales: Matrix
    added: Matrix


class PreconditionedCoordinates:
    """Orbitals as a linear function of a flat vector, which is zero at ``origin``."""

    def __init__(self, model: Model, origin: Matrix, evaluation: Evaluated, fock: Matrix) -> None:
        self.origin, self.overlap, self.size = origin, model.overlap, 0
        self.groups: list[DirectionGroup] = []
        overlap, electrons, cores = model.overlap, evaluation.electrons(model), shared_cores(model)
        # An orbital that holds next to nothing would otherwise leap, and turn into a correlating one.
        caution = 0.03 * np.sqrt(np.abs(electrons)) + 1e-4
        filling, restrained = overlap @ evaluation.density @ overlap, stiffness(model)
        alike: dict[tuple[Support, bool, tuple[int, ...]], list[int]] = defaultdict(list)
        for index, (orbital, core) in enumerate(zip(model.orbitals, cores, strict=True)):
            if not orbital.frozen and model.occupations[:, index].any() and abs(electrons[index]) > _IDLE:
                alike[orbital.support, index in core, tuple(sorted({*core, index}))].append(index)
        for (support, is_pair, unchanged), members in alike.items():
            basis, fixed = model.bases[support], list(unchanged)
            new = project_out(basis, origin[:, fixed], overlap)
            mixing = span(np.eye(basis.shape[1]), new.T @ overlap @ new, _SMALLEST_NEW_PART)
            numbers, mixing = eigenvectors_within(mixing, new.T @ filling @ new)
            full = numbers > (_NEARLY_FULL if is_pair else np.inf)
            mixing = np.hstack([mixing[:, full], eigenvectors_within(mixing[:, ~full], new.T @ fock @ new)[1]])
            new, holes = new @ mixing, np.abs(2 - numbers[full, None]) + _FEWEST_HOLES
            # What each orbital has beyond the others that are fixed is its dual vector, over that one's squared length.
            metric = origin[:, fixed].T @ overlap @ origin[:, fixed]
            duals = origin[:, fixed] @ np.linalg.pinv(metric, hermitian=True)[:, [fixed.index(i) for i in members]]
            lengths = 1 / norms(duals, overlap) ** 2
            gaps = np.abs(
                np.sum(new * (fock @ new), axis=0)[:, None] - lengths * np.sum(duals * (fock @ duals), axis=0)
            )
            scale = np.vstack([holes * (gaps[: len(holes)] + 1), 2 * (gaps[len(holes) :] + _SHIFT)])
            added = caution[members] * scale + restrained[members]
            curvature = electrons[members] * scale + added
            places = self.size + np.arange(gaps.size).reshape(gaps.shape)
            scales, share = np.sqrt(lengths / curvature), added / curvature
            self.groups.append(DirectionGroup(members, basis @ mixing, fixed, places, scales, share))
            self.size += gaps.size

    def leaves_out(self, model: Model, evaluation: Evaluated) -> bool:
        """Tell whether an orbital that was idle at the origin has since got electrons."""
        moving = {index for group in self.groups for index in group.members}
        woken = np.flatnonzero(evaluation.electrons(model) > _WOKEN).tolist()
        return any(index not in moving and not model.orbitals[index].frozen for index in woken)

    def orbitals(self, step: Vector) -> Matrix:
        orbitals = self.origin.copy()
        for group in self.groups:
            orbitals[:, group.members] += group.vectors @ (group.scales * step[group.places])
        return orbitals

    def stride(self, step: Vector) -> float:
        """Return the largest change of any orbital, in safe steps.

        A minor structure's orbitals are soft. If they jump, it stops being the structure that it was, and the
        calculation falls into a collapsed minimum.
        """
        return float(norms(self.orbitals(step) - self.origin, self.overlap).max() / _SAFE_STEP)

    def gradient(self, by_orbitals: Matrix) -> Vector:
        parts = [(group.scales * (group.vectors.T @ by_orbitals[:, group.members])).ravel() for group in self.groups]
        return np.concatenate([np.zeros(0), *parts])
