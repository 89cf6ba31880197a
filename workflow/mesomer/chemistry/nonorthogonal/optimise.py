"""Optimises a model's orbitals."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Protocol, TypeVar

import numpy as np

from mesomer.chemistry.nonorthogonal.curvature import CurvatureModel, frames_of
from mesomer.chemistry.nonorthogonal.energy import Evaluation
from mesomer.chemistry.nonorthogonal.evaluators import AnyEvaluation, energy_function
from mesomer.chemistry.nonorthogonal.gauge import most_localised
from mesomer.chemistry.nonorthogonal.model import Model
from mesomer.chemistry.nonorthogonal.preconditioner import Evaluated, PreconditionedCoordinates, canonicalise
from mesomer.chemistry.nonorthogonal.restraint import penalty
from mesomer.core.arrays import Matrix, Vector
from mesomer.core.errors import CalculationError
from mesomer.core.integrals.hamiltonian import Hamiltonian
from mesomer.core.numerics.linear import normalise
from mesomer.core.numerics.minimise import minimise
from mesomer.core.options import MAX_ITERATIONS

# In preconditioned coordinates, the energy is then about 1e-9 hartree above its minimum.
TOLERANCE = 4e-5
_ITERATIONS_BETWEEN_RESETS = 60
_STRIDES_BETWEEN_RESETS = 4
_FIRST_SLACK, _SLACK_BY_GRADIENT = 5e-3, 0.03

E = TypeVar("E", bound=Evaluated)


@dataclass
class Monitor:
    """Counts the evaluations of all stages, and shows each to ``progress(stage, count, energy)``.

    Every tolerance is multiplied by ``tightness``.
    """

    progress: Callable[[str, int, float], None] | None = None
    max_iterations: int = MAX_ITERATIONS
    tightness: float = 1.0
    evaluations: int = field(default=0, init=False)

    def report(self, stage: str, count: int, energy: float) -> None:
        if self.progress:
            self.progress(stage, count, energy)


@dataclass(frozen=True, eq=False)
class Optimum:
    model: Model
    orbitals: Matrix
    evaluation: AnyEvaluation
    converged: bool

    @property
    def weights(self) -> Vector:
        """Return the Chirgwin-Coulson weights of the optimised state."""
        return self.evaluation.chirgwin_coulson(self.model.main_root)

    @property
    def mean_weights(self) -> Vector:
        """Return those weights averaged as the energy is."""
        roots = np.flatnonzero(self.model.roots).tolist()
        return np.average([self.evaluation.chirgwin_coulson(k) for k in roots], 0, np.take(self.model.roots, roots))


class Landscape(Protocol[E]):
    """An energy of the orbitals, and of a solvent's polarisation where that has coordinates of its own."""

    core: Matrix

    def __call__(self, orbitals: Matrix, polarisation: Vector, earlier: E | None, slack: float) -> E: ...
    def fock(self, evaluation: E) -> Matrix: ...
    def polarisation(self, density: Matrix) -> Vector: ...


class _Structures:
    """The energy of a model's structures in a Hamiltonian."""

    def __init__(self, model: Model, integrals: Hamiltonian) -> None:
        self.energy, self.integrals, self.core = energy_function(model, integrals), integrals, integrals.core

    def __call__(
        self, orbitals: Matrix, polarisation: Vector, earlier: AnyEvaluation | None, slack: float
    ) -> AnyEvaluation:
        self.energy.integrals = self.integrals.polarised(polarisation)
        return self.energy(orbitals, None if self.integrals.surface else earlier, slack)

    def fock(self, evaluation: AnyEvaluation) -> Matrix:
        return self.energy.integrals.fock(evaluation.density)

    def polarisation(self, density: Matrix) -> Vector:
        return self.integrals.polarisation(density)


def optimise(
    model: Model,
    integrals: Hamiltonian,
    orbitals: Matrix,
    monitor: Monitor,
    stage: str,
    tolerance: float = TOLERANCE,
    polarised_by: Matrix | None = None,
) -> Optimum:
    """A solvent first responds to the density ``polarised_by``, or else to these orbitals in the gas phase."""
    landscape = _Structures(model, integrals)
    polarisation: Vector = np.zeros(0)
    if integrals.surface:
        polarisation = integrals.polarisation(
            landscape.energy(orbitals).density if polarised_by is None else polarised_by
        )
    return Optimum(model, *descend(model, landscape, orbitals, polarisation, monitor, stage, tolerance))


def descend(
    model: Model,
    landscape: Landscape[E],
    orbitals: Matrix,
    polarisation: Vector,
    monitor: Monitor,
    stage: str,
    tolerance: float = TOLERANCE,
) -> tuple[Matrix, E, bool]:
    """Run L-BFGS, in new preconditioned coordinates whenever the orbitals have moved far from the last origin.

    The polarisation has further coordinates, after the orbitals'. Return the orbitals, their evaluation, and whether
    they have converged.
    """
    limit, tolerance = monitor.evaluations + monitor.max_iterations, tolerance * monitor.tightness
    # An iterative solver need only be as tight as the gradient is small.
    slack = _FIRST_SLACK

    def at(orbitals: Matrix, polarisation: Vector, earlier: E | None = None) -> E:
        evaluation = landscape(orbitals, polarisation, earlier, slack)
        monitor.evaluations += 1
        monitor.report(stage, monitor.evaluations, evaluation.energy)
        return evaluation

    def polarisation_after(step: Vector) -> Vector:
        return polarisation + step[len(step) - len(polarisation) :]

    # The core Hamiltonian is enough to tell the inner shells from the outer ones.
    fock = landscape.core
    while True:
        orbitals = canonicalise(model, orbitals, fock)
        origin = at(orbitals, polarisation)
        fock = landscape.fock(origin)
        coordinates = PreconditionedCoordinates(model, orbitals, origin, fock)

        def measure(
            step: Vector, trial: E, coordinates: PreconditionedCoordinates = coordinates
        ) -> tuple[float, Vector, E]:
            nonlocal slack
            extra, slope = penalty(model, coordinates.orbitals(step))
            lag = polarisation_after(step) - landscape.polarisation(trial.density)
            gradient = np.append(coordinates.gradient(trial.gradient + slope), lag)
            slack = min(slack, _SLACK_BY_GRADIENT * float(np.linalg.norm(gradient)))
            return trial.energy + extra, gradient, trial

        def function(
            step: Vector, coordinates: PreconditionedCoordinates = coordinates, origin: E = origin
        ) -> tuple[float, Vector, E] | None:
            try:
                return measure(step, at(coordinates.orbitals(step), polarisation_after(step), origin), coordinates)
            except CalculationError:
                return None

        start = measure(np.zeros(len(coordinates.gradient(origin.gradient)) + len(polarisation)), origin)
        budget = min(_ITERATIONS_BETWEEN_RESETS, limit - monitor.evaluations)
        step, evaluation, converged = minimise(
            function,
            start,
            tolerance,
            budget,
            coordinates.stride,
            _STRIDES_BETWEEN_RESETS,
            _inverse_hessian(model, coordinates, origin, fock),
        )
        orbitals, polarisation = normalise(coordinates.orbitals(step), model.overlap), polarisation_after(step)
        if converged and (evaluation.slack > tolerance or coordinates.leaves_out(model, evaluation)):
            continue
        if converged or monitor.evaluations >= limit or not step.any():
            break
    if converged and (settled := most_localised(model, orbitals)) is not None:
        orbitals, evaluation = settled, at(settled, polarisation)
    return orbitals, evaluation, converged


def _inverse_hessian(
    model: Model, coordinates: PreconditionedCoordinates, origin: Evaluated, fock: Matrix
) -> Callable[[Vector, Vector, Any], Callable[[Vector], Vector]] | None:
    """The model gains nothing for a determinant, for a CI in orthonormal orbitals, or for coupled atomic terms."""
    if (
        isinstance(origin, Evaluation)
        and not any(structure.terms for structure in model.structures)
        and (frames := frames_of(model))
    ):
        return CurvatureModel(model, coordinates, fock, frames).inverse
    return None
