"""Coefficients and weights of structures whose overlap matrix is never built.

With T the active orbitals in orthonormal ones, a state with the amplitudes X there has T⁻¹X over the nonorthogonal
determinants, and the overlaps T'X with them. Each occupation then goes over to its own few structures.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.linalg import eigh_tridiagonal

from mesomer.chemistry.ci.expansion import Expansion, Group, Transform
from mesomer.chemistry.nonorthogonal import weights
from mesomer.core.arrays import Array, Matrix, Vector

_MOST_LANCZOS_STEPS = 2500


@dataclass(frozen=True, eq=False)
class Metric:
    """``orbitals`` holds the normalised active orbitals, as columns over the orthonormal ones."""

    expansion: Expansion
    orbitals: Matrix

    def _transform(self, matrix: Matrix) -> Transform:
        return Transform.of(matrix, self.expansion.electrons)

    @cached_property
    def to_orthonormal(self) -> Transform:
        return self._transform(self.orbitals)

    @cached_property
    def determinant_overlap(self) -> Transform:
        return self._transform(self.orbitals.T @ self.orbitals)

    @cached_property
    def norms(self) -> Vector:
        return np.sqrt(
            self._diagonal(self.determinant_overlap, [group.functions.T[None] for group in self.expansion.groups])
        )

    def _diagonal(self, operator: Transform, functions: list[Array]) -> Vector:
        result = np.empty(len(self.expansion))
        for group, couplings in zip(self.expansion.groups, functions, strict=True):
            for rows, blocks in self.expansion.blocks(group, operator):
                part = couplings[rows] if len(couplings) > 1 else couplings
                result[group.members[rows]] = np.sum(part @ blocks * part, axis=2)
        return result

    def _duals(self, group: Group) -> Array:
        """Return what takes each occupation's determinants to its structures. Redundant ones get the least norm."""
        functions = group.functions
        if np.linalg.matrix_rank(gram := functions.T @ functions, hermitian=True) == len(gram):
            return np.linalg.solve(gram, functions.T)[None]
        norms = self.norms[group.members]
        return np.linalg.pinv(functions / norms[:, None], 1e-8) / norms[:, :, None]

    @cached_property
    def duals(self) -> list[Array]:
        return [self._duals(group) for group in self.expansion.groups]

    def parts(self, amplitudes: Matrix) -> tuple[Vector, Vector]:
        """Return a state's coefficients on the plain sums of determinants, and its overlaps with them."""
        transformed = self._transform(np.linalg.inv(self.orbitals))(amplitudes)
        coefficients = np.empty(len(self.expansion))
        for group, duals in zip(self.expansion.groups, self.duals, strict=True):
            values = group.signs * transformed.ravel()[group.determinants]
            coefficients[group.members] = (
                values @ duals[0].T if len(duals) == 1 else np.einsum("ofm,om->of", duals, values)
            )
        return coefficients, self.expansion.adjoint(self.to_orthonormal.adjoint(amplitudes))

    def __call__(self, coefficients: Vector) -> Vector:
        """Return Sc over normalised structures."""
        return (
            self.expansion.adjoint(self.determinant_overlap(self.expansion.forward(coefficients / self.norms)))
            / self.norms
        )

    def complete_weights(self, coefficients: Vector) -> dict[str, Vector]:
        """Return what ``all_weights`` does, for a complete set. Its inverse overlap is that of the determinants."""
        inverse = self._transform(np.linalg.inv(self.orbitals.T @ self.orbitals))
        return {
            "chirgwin_coulson": coefficients * self(coefficients),
            "lowdin": self._root_times(coefficients) ** 2,
            "inverse": weights.shares(coefficients**2 / (self._diagonal(inverse, self.duals) * self.norms**2)),
            "renormalized": weights.renormalized(coefficients),
        }

    def _root_times(self, vector: Vector) -> Vector:
        """Return S^½ times a vector, by Lanczos's method."""
        basis = np.empty((min(len(vector), _MOST_LANCZOS_STEPS) + 1, len(vector)))
        basis[0], result = vector / np.linalg.norm(vector), np.zeros_like(vector)
        diagonal: list[float] = []
        beside: list[float] = []
        for step in range(1, len(basis)):
            image = self(basis[step - 1])
            diagonal.append(float(image @ basis[step - 1]))
            for _ in range(2):
                image -= (basis[:step] @ image) @ basis[:step]
            length = float(np.linalg.norm(image))
            if step % 10 == 0 or length < 1e-10 or step == len(basis) - 1:
                values, mixing = eigh_tridiagonal(np.array(diagonal), np.array(beside))
                earlier, result = (
                    result,
                    (mixing * np.sqrt(np.abs(values))) @ mixing[0] @ basis[:step] * np.linalg.norm(vector),
                )
                if length < 1e-10 or np.linalg.norm(result - earlier) < 1e-6:
                    break
            basis[step] = image / length
            beside.append(length)
        return result
