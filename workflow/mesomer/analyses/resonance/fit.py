"""The weights of all Lewis structures, from a fit of the density.

A structure K has the density P_K: 2bb' for each bond, where b is its two sites in equal parts, two electrons for a
lone pair and one for a radical. The weights minimise

    ½ |P - Σ w_K P_K|² + T Σ w_K ln w_K,

where P is the total density followed by the spin density. That is convex, so the weights are unique, positive and as
symmetric as P. At the minimum w_K ∝ exp(R·P_K / T), with R what the fit leaves over. So the unknowns are only the
elements of R, which minimise the dual function

    ½ |R|² - R·P + T ln Σ exp(R·P_K / T).
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mesomer.analyses.resonance.lattice import Distribution, Edge, Lattice, Moves, build_lattice
from mesomer.core.arrays import Array, Matrix, Vector
from mesomer.core.errors import CalculationError

# Small enough that the entropy only chooses among structures that fit equally well.
TEMPERATURE = 1e-4
_COOLING = np.geomspace(0.3, TEMPERATURE, 9)
# Newton's decrement over T, which is about the squared relative error of a weight.
_ROUGH, _CONVERGED = 0.3, 1e-12
# The total weight of a step that is set aside until the last check.
_RAREST = 1e-13
_MOST_STEPS = 200


@dataclass(frozen=True, eq=False)
class Fit:
    """``residual`` is what the structures leave of the α and the β density. ``count`` is how many there are."""

    distribution: Distribution
    residual: Array
    count: int

    @property
    def moves(self) -> Moves:
        return self.distribution.lattice.moves


def fit_structures(spins: Array, edges: Sequence[Edge], electrons: tuple[int, int]) -> Fit:
    """``spins`` are the α and β densities over orthonormal sites, of which those that an edge joins can bond."""
    if electrons[1] > electrons[0]:
        mirrored = fit_structures(spins[::-1], edges, electrons[::-1])
        return Fit(mirrored.distribution, mirrored.residual[::-1], mirrored.count)
    moves = Moves(spins.shape[1], edges)
    whole = build_lattice(moves, electrons[1], electrons[0] - electrons[1])
    first, second = np.reshape(edges, (-1, 2)).astype(int).T
    total, spin = spins[0] + spins[1], spins[0] - spins[1]
    target = np.concatenate([total.diagonal(), np.sqrt(2) * np.abs(total[first, second]), spin.diagonal()])
    dual, residual, lattice = _Dual(_elements(moves), target), np.zeros_like(target), whole
    for temperature in _COOLING:
        residual, distribution = dual.minimise(lattice, residual, temperature, _ROUGH)
        lattice = distribution.without_rare_steps(_RAREST)
    for paths in (lattice, whole):
        residual, distribution = dual.minimise(paths, residual, TEMPERATURE, _CONVERGED)
    electrons_on, orders, radicals = np.split(dual.elements @ distribution.means, [moves.sites, -moves.sites])
    fitted = np.diag(electrons_on)
    fitted[first, second] = fitted[second, first] = np.copysign(orders / np.sqrt(2), total[first, second])
    return Fit(distribution, spins - (fitted + np.multiply.outer([1, -1], np.diag(radicals))) / 2, whole.count())


def _elements(moves: Moves) -> Matrix:
    """Return what each move adds to the sites' electrons, to the elements of the edges, and to the sites' spins.

    An edge has two equal elements, which count as one of √2 times the size.
    """
    sites, edges = np.eye(moves.sites), np.eye(len(moves.edges))
    ends = np.reshape([sites[first] + sites[second] for first, second in moves.edges], (-1, moves.sites)).T
    elements = np.block(
        [[ends, 2 * sites, sites], [np.sqrt(2) * edges, 0 * ends.T, 0 * ends.T], [0 * ends, 0 * sites, sites]]
    )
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
        """Take Newton's steps. The Hessian is 1 + the covariance of the structures' densities / T."""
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
