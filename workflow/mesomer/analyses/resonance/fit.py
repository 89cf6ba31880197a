"""The weights of all Lewis structures, from a fit of what a density says of each site and each bond.

A structure K is a vector x_K of its electrons on each site, its bonds on each edge and its unpaired electrons. The
density gives the target x, and both carry the factors by which an error counts. The weights minimise

    ½ |x - Σ w_K x_K|² + T Σ w_K ln w_K.

That is convex, so the weights are unique, positive and as symmetric as x. At the minimum w_K ∝ exp(r·x_K / T), with r
what the fit leaves over. So the unknowns are only the elements of r, which minimise the dual function

    ½ |r|² - r·x + T ln Σ exp(r·x_K / T).
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mesomer.analyses.resonance.lattice import Distribution, Edge, Lattice, Moves, build_lattice
from mesomer.analyses.resonance.targets import Targets
from mesomer.core.arrays import Matrix, Vector
from mesomer.core.errors import CalculationError
from mesomer.core.progress import tell

# The first temperature, for an error that counts once, and the ratio of each to the next.
_HOTTEST, _COOLS_BY = 0.1, 4
# Newton's decrement over T, which is about the squared relative error of a weight.
_ROUGH, _CONVERGED = 0.3, 1e-12
# The total weight of a step that is set aside until the last check.
_RAREST = 1e-13
_MOST_STEPS = 200
_MANY_SITES = 40


@dataclass(frozen=True, eq=False)
class Fit:
    """``count`` is how many structures there are. The rest are their means: by site, by edge and by site."""

    distribution: Distribution
    count: int
    electrons: Vector
    bonds: Vector
    radicals: Vector

    @property
    def moves(self) -> Moves:
        return self.distribution.lattice.moves


def fit_structures(targets: Targets, edges: Sequence[Edge], electrons: tuple[int, int]) -> Fit:
    """``electrons`` are the α and the β ones. Only sites that an edge joins can bond."""
    moves = Moves(len(targets.electrons), edges)
    whole = build_lattice(moves, min(electrons), max(electrons) - min(electrons))
    elements = _elements(moves)
    dual = _Dual(targets.weights[:, None] * elements, targets.weights * targets.values)
    residual, lattice = np.zeros_like(dual.target), whole
    for number, temperature in enumerate(cooling := _cooling(targets), 1):
        if moves.sites >= _MANY_SITES:
            tell(f"Weights of {moves.sites} orbitals: stage {number} of {len(cooling)}")
        residual, distribution = dual.minimise(lattice, residual, temperature, _ROUGH)
        lattice = distribution.without_rare_steps(_RAREST)
    for paths in (lattice, whole):
        residual, distribution = dual.minimise(paths, residual, targets.temperature, _CONVERGED)
    return Fit(distribution, whole.count(), *np.split(elements @ distribution.means, [moves.sites, -moves.sites]))


def _cooling(targets: Targets) -> Vector:
    """A stiffer fit needs a hotter start, from which Newton's steps are still short."""
    hottest = _HOTTEST * targets.site_weight**2
    return np.geomspace(
        hottest, targets.temperature, 1 + round(np.log(hottest / targets.temperature) / np.log(_COOLS_BY))
    )


def _elements(moves: Moves) -> Matrix:
    """Return what each move adds to the sites' electrons, to the edges' bonds, and to the sites' unpaired electrons."""
    sites, edges = np.eye(moves.sites), np.eye(len(moves.edges))
    ends = np.reshape([sites[first] + sites[second] for first, second in moves.edges], (-1, moves.sites)).T
    elements = np.block([[ends, 2 * sites, sites], [edges, 0 * ends.T, 0 * ends.T], [0 * ends, 0 * sites, sites]])
    return np.pad(elements, ((0, 0), (1, 0)))


@dataclass(frozen=True, eq=False)
class _Dual:
    elements: Matrix
    target: Vector

    def at(self, lattice: Lattice, residual: Vector, temperature: float) -> tuple[float, Distribution]:
        distribution = lattice.weighted(residual @ self.elements / temperature)
        return float(residual @ (residual / 2 - self.target) + temperature * distribution.log_sum), distribution

    def minimise(
        self, lattice: Lattice, residual: Vector, temperature: float, tolerance: float
    ) -> tuple[Vector, Distribution]:
        """Take Newton's steps. The Hessian is 1 + the covariance of the structures' vectors / T."""
        value, distribution = self.at(lattice, residual, temperature)
        for _ in range(_MOST_STEPS):
            gradient = residual - self.target + self.elements @ distribution.means
            # The Hessian is at least 1, so this bounds the decrement and spares the covariance.
            if gradient @ gradient < tolerance * temperature:
                return residual, distribution
            curvature = self.elements @ distribution.covariance() @ self.elements.T / temperature
            step = -np.linalg.solve(np.eye(len(residual)) + curvature, gradient)
            decrement = -step @ gradient / temperature
            # Close to the minimum a whole step is safe, and the gain is lost in rounding.
            while (trial := self.at(lattice, residual + step, temperature))[0] > value + 0.1 * step @ gradient:
                if -step @ gradient < 1e-4 * temperature:
                    break
                step /= 2
            residual, (value, distribution) = residual + step, trial
            if decrement < tolerance:
                return residual, distribution
        raise CalculationError(f"the weights of a system of {lattice.moves.sites} orbitals did not converge.")
