"""Optimises a model's orbitals."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from mesomer.arrays import Matrix, Vector
from mesomer.errors import CalculationError
from mesomer.integrals.hamiltonian import Hamiltonian
from mesomer.integrals.linear import normalise
from mesomer.reference.minimise import minimise
from mesomer.vb.engine.chart import Chart, tidy
from mesomer.vb.engine.gauge import most_localised
from mesomer.vb.engine.model import Model
from mesomer.vb.engine.paths import AnyEvaluation, energy_function
from mesomer.vb.engine.restraint import penalty

MAX_ITERATIONS = 600
# In the chart's coordinates, the energy is then about 1e-9 hartree above its minimum.
TOLERANCE = 4e-5
_ITERATIONS_IN_A_CHART = 60
_STRIDES_IN_A_CHART = 4
_FIRST_SLACK, _SLACK_BY_GRADIENT = 5e-3, 0.03


@dataclass
class Monitor:
    """Counts the evaluations of all stages, and shows each to ``progress(stage, count, energy)``."""

    progress: Callable[[str, int, float], None] | None = None
    max_iterations: int = MAX_ITERATIONS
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
        return self.evaluation.chirgwin_coulson(int(np.argmax(self.model.roots)))


def optimise(
    model: Model, integrals: Hamiltonian, orbitals: Matrix, monitor: Monitor, stage: str, tolerance: float = TOLERANCE
) -> Optimum:
    """Run L-BFGS, in a new chart whenever the orbitals have moved far from where the last was drawn."""
    energy, limit = energy_function(model, integrals), monitor.evaluations + monitor.max_iterations
    # An iterative solver need only be as tight as the gradient is small.
    slack = _FIRST_SLACK

    def at(orbitals: Matrix, earlier: AnyEvaluation | None = None) -> AnyEvaluation:
        evaluation = energy(orbitals, earlier, slack)
        monitor.evaluations += 1
        monitor.report(stage, monitor.evaluations, evaluation.energy)
        return evaluation

    # The core Hamiltonian is enough to tell the inner shells from the outer ones.
    fock = integrals.core
    while True:
        orbitals = tidy(model, orbitals, fock)
        origin = at(orbitals)
        fock = integrals.fock(origin.density)
        chart = Chart(model, orbitals, origin, fock)

        def measure(step: Vector, trial: AnyEvaluation, chart: Chart = chart) -> tuple[float, Vector, AnyEvaluation]:
            nonlocal slack
            extra, slope = penalty(model, chart.orbitals(step))
            gradient = chart.gradient(trial.gradient + slope)
            slack = min(slack, _SLACK_BY_GRADIENT * float(np.linalg.norm(gradient)))
            return trial.energy + extra, gradient, trial

        def function(
            step: Vector, chart: Chart = chart, origin: AnyEvaluation = origin
        ) -> tuple[float, Vector, AnyEvaluation] | None:
            try:
                return measure(step, at(chart.orbitals(step), origin), chart)
            except CalculationError:
                return None

        start = measure(np.zeros_like(chart.gradient(origin.gradient)), origin)
        budget = min(_ITERATIONS_IN_A_CHART, limit - monitor.evaluations)
        step, evaluation, converged = minimise(function, start, tolerance, budget, chart.stride, _STRIDES_IN_A_CHART)
        orbitals = normalise(chart.orbitals(step), model.overlap)
        if converged and evaluation.slack > tolerance:
            continue
        if converged or monitor.evaluations >= limit or not step.any():
            break
    if converged and (settled := most_localised(model, orbitals)) is not None:
        orbitals, evaluation = settled, at(settled)
    return Optimum(model, orbitals, evaluation, converged)
