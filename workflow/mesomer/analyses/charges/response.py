"""York's linear density response (Int. J. Quantum Chem. Symp. 1995, 29, 385), eqs 8 to 28."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import linalg

from mesomer.core.arrays import Array, Matrix, Vector
from mesomer.core.errors import CalculationError

_SINGULAR = 1e-11


@dataclass(frozen=True, eq=False)
class ResponseModel:
    """The density changes by δρ = Σ c_i φ_i, at the cost of c·δv + c·ηc/2 (York, eq 10a). Atomic units throughout.

    ``hardness_matrix`` is η, ``populations`` is d_i = ∫φ_i and ``moments`` is R_i = ∫rφ_i.

    Args:
        potential: δv_i = <φ_i|δv>, the energy of an electron. It may have a row for each of several perturbations
        added_electrons: how many electrons the molecule gains
        coefficients: the c_i
    """

    hardness_matrix: Matrix
    populations: Vector
    moments: Matrix

    @cached_property
    def response_matrix(self) -> Matrix:
        """Return P of eq 23. We invert η only where charge is conserved, since it may be singular elsewhere."""
        conserving = linalg.null_space(self.populations[None, :])
        values, vectors = np.linalg.eigh(conserving.T @ self.hardness_matrix @ conserving)
        scale = np.abs(self.hardness_matrix).max()
        if values.size and values[0] < _SINGULAR * scale:
            kind = "singular" if values[0] > -_SINGULAR * scale else "indefinite"
            raise CalculationError(
                f"the hardness matrix is {kind} on the charge-conserving space (lowest eigenvalue {values[0]:.2g}), "
                "so the energy has no single minimum. Raise f, or change the exponents."
            )
        modes = conserving @ vectors
        return -(modes / values) @ modes.T

    @cached_property
    def fukui(self) -> Vector:
        """Return the coefficients of the Fukui function (eq 20): the cheapest way to add one electron."""
        any_way = self.populations / (self.populations @ self.populations)
        return any_way + self.response_matrix @ self.hardness_matrix @ any_way

    @property
    def hardness(self) -> float:
        """Return ∂²E/∂N² (eq 18)."""
        return float(self.fukui @ self.hardness_matrix @ self.fukui)

    @property
    def polarizability(self) -> Matrix:
        """Return α = -R'PR (eq 28)."""
        return -self.moments.T @ self.response_matrix @ self.moments

    def induced_density(self, potential: Array, added_electrons: float = 0.0) -> Array:
        """Return the coefficients c (eq 13)."""
        return potential @ self.response_matrix + added_electrons * self.fukui

    def induced_dipole(self, potential: Array, added_electrons: float = 0.0) -> Array:
        """Return -R'c (eq 26)."""
        return -self.induced_density(potential, added_electrons) @ self.moments

    def chemical_potential_shift(self, potential: Array, added_electrons: float = 0.0) -> Array:
        """Return Δμ (eq 14)."""
        return potential @ self.fukui + added_electrons * self.hardness

    def energy(self, coefficients: Vector, potential: Vector) -> float:
        """Return c·δv + c·ηc/2, which is eq 10a at a fixed number of electrons."""
        return float(coefficients @ (potential + self.hardness_matrix @ coefficients / 2))
