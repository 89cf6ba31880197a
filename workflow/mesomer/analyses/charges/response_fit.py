"""York's two-step fit to induced dipoles: the exponents with f = 0, and then f."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

import numpy as np
from scipy.optimize import OptimizeResult, least_squares

from mesomer.analyses.charges.response import ResponseModel
from mesomer.analyses.charges.response_basis import ResponseBasis, by_site
from mesomer.core.arrays import Array, Indices, Matrix, Vector
from mesomer.core.errors import CalculationError
from mesomer.core.integrals.form_factors import EXPONENTS

LARGEST_F = 4.0
STARTS = 6
_STEP = 1e-7


@dataclass(frozen=True, eq=False)
class Trial:
    """A model in the probes' potentials, and how its parts change with a parameter of each function i.

    Row i of ``by_hardness`` is the change of η_ij through its first index alone.
    """

    model: ResponseModel
    potentials: Matrix
    by_hardness: Matrix
    by_potentials: Matrix | float = 0.0
    by_populations: Vector | float = 0.0
    by_moments: Matrix | float = 0.0

    def dipole_slopes(self) -> Array:
        """Return the derivatives of the induced dipoles, by probe, axis and function.

        With c = Pδv and u = PR, minus the dipole is δv·u + R·c + c·ηu - λ d·u - ν d·c, which is stationary in c, u
        and their multipliers λ and ν. So only its coefficients need a derivative.
        """
        model = self.model
        c, u = self.potentials @ model.response_matrix, model.moments.T @ model.response_matrix
        with_u = self.by_potentials + c @ self.by_hardness.T
        with_u -= (self.potentials @ model.fukui)[:, None] * self.by_populations
        with_c = np.transpose(self.by_moments) + u @ self.by_hardness.T
        with_c -= (model.fukui @ model.moments)[:, None] * self.by_populations
        return -(with_u[:, None] * u + c[:, None] * with_c)


@dataclass(frozen=True, eq=False)
class DipoleFit:
    """Fits one set of parameters for each class of equivalent atoms to the ``dipoles`` that the probes induce."""

    basis: ResponseBasis
    classes: Indices
    dipoles: Matrix

    def predict(self, parameters: Matrix) -> Matrix:
        return self.basis.model(parameters).induced_dipole(self.basis.potentials(parameters))

    def fit(self, p_functions: bool, probes: Indices | slice = slice(None), starts: int = STARTS) -> Matrix:
        """Return the parameters by atom. The exponents have several minima, so the best of some starts wins."""
        kinds, atom_kind = np.unique(self.classes, return_inverse=True)
        rows = 2 if p_functions else 1
        places = np.arange(rows * len(kinds)).reshape(rows, -1)[:, atom_kind]
        random, first = np.random.default_rng(0), np.repeat([2.0, 3.0][:rows], len(kinds))
        found = []
        for start in [first, *(first * np.exp(random.uniform(-0.5, 0.7, len(first))) for _ in range(starts - 1))]:
            one = self._least_squares(partial(self.by_exponents, places), places, probes, start, bounds=EXPONENTS)
            two = self._least_squares(
                self.by_f(places, one.x),
                places,
                probes,
                np.zeros_like(first),
                bounds=(-LARGEST_F, LARGEST_F),
                method="dogbox",
                x_scale="jac",
            )
            if one.success and two.success:
                parameters = np.stack([one.x[places], two.x[places]], axis=1).reshape(2 * rows, -1)
                found.append((round(two.cost, 7), parameters))
        if not found:
            raise CalculationError("the fit of the response parameters did not converge from any start.")
        return min(found, key=lambda candidate: candidate[0])[1]

    def by_exponents(self, places: Indices, values: Vector) -> Trial:
        """Return the model with f = 0. ``places`` says which of the ``values`` each atom's functions take."""
        functions, moved = (self.basis.functions(values[places] + step) for step in (0, _STEP))
        coulomb, potentials = self.basis.coulomb(functions, functions), self.basis.potentials_on(functions)
        return Trial(
            ResponseModel(coulomb, functions.populations, functions.moments),
            potentials,
            (self.basis.coulomb(moved, functions) - coulomb) / _STEP,
            (self.basis.potentials_on(moved) - potentials) / _STEP,
            (moved.populations - functions.populations) / _STEP,
            (moved.moments - functions.moments) / _STEP,
        )

    def by_f(self, places: Indices, exponents: Vector) -> Callable[[Vector], Trial]:
        functions = self.basis.functions(exponents[places])
        coulomb, overlap, potentials = (
            self.basis.coulomb(functions, functions),
            self.basis.overlap(functions),
            self.basis.potentials_on(functions),
        )
        return lambda f: Trial(functions.model(coulomb, overlap, f[by_site(places)]), potentials, overlap / 2)

    def _least_squares(
        self, trial: Callable[[Vector], Trial], places: Indices, probes: Indices | slice, start: Vector, **options: Any
    ) -> OptimizeResult:
        wanted, sites = self.dipoles[probes].ravel(), np.eye(len(start))[by_site(places)]

        @lru_cache(maxsize=1)
        def errors_and_slopes(*values: float) -> tuple[Vector, Matrix]:
            tried = trial(np.array(values))
            try:
                errors = tried.model.induced_dipole(tried.potentials[probes]).ravel() - wanted
            except CalculationError:
                return np.full(len(wanted), 1e3), np.zeros((len(wanted), len(start)))
            return errors, tried.dipole_slopes()[probes].reshape(len(wanted), -1) @ sites

        return least_squares(
            lambda x: errors_and_slopes(*x)[0], start, lambda x: errors_and_slopes(*x)[1], ftol=1e-5, **options
        )

    def held_out(self, p_functions: bool, folds: int) -> Matrix:
        """Return each probe's dipole as predicted by a fit that left out that probe's fold."""
        fold_of, predicted = np.arange(len(self.dipoles)) % folds, np.empty_like(self.dipoles)
        for fold in range(folds):
            parameters = self.fit(p_functions, np.flatnonzero(fold_of != fold), starts=2)
            predicted[fold_of == fold] = self.predict(parameters)[fold_of == fold]
        return predicted
