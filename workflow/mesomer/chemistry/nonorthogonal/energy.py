"""The energy of a set of structures, from HC = ESC, and its gradient by the orbitals.

VBSCF (van Lenthe and Balint-Kurti, J. Chem. Phys. 1983, 78, 5699) minimises E = <Ψ|H|Ψ>/<Ψ|Ψ>, with Ψ = Σ_K C_K Φ_K,
over both the coefficients C and the orbitals of the structures Φ_K.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement

import numpy as np

from mesomer.chemistry.nonorthogonal.blocks import Block
from mesomer.chemistry.nonorthogonal.coupling import Coupling, prepare
from mesomer.chemistry.nonorthogonal.model import Model
from mesomer.chemistry.nonorthogonal.weights import all_weights, chirgwin_coulson
from mesomer.core.arrays import Matrix, Vector
from mesomer.core.errors import CalculationError
from mesomer.core.integrals.hamiltonian import Hamiltonian
from mesomer.core.numerics.linear import span

REDUNDANCY_THRESHOLD = 1e-10


@dataclass(frozen=True, eq=False)
class Evaluation:
    """Everything at one set of orbitals. The matrices and ``states`` are over normalised structures.

    ``norms`` are those of the plain sums of determinants, over normalised orbitals projected off the core.
    ``orbital_density`` and ``lagrangian`` are the energy's derivatives by h and by S between the orbitals.
    """

    energy: float
    gradient: Matrix
    density: Matrix
    hamiltonian: Matrix
    overlap: Matrix
    norms: Vector
    energies: Vector
    states: Matrix
    orbital_density: Matrix
    lagrangian: Matrix
    slack = 0.0

    @property
    def roots(self) -> Vector:
        return self.energies

    @property
    def overlap_spectrum(self) -> Vector:
        return np.linalg.eigvalsh(self.overlap)

    def chirgwin_coulson(self, root: int) -> Vector:
        return chirgwin_coulson(self.states[:, root], self.overlap)

    def all_weights(self, root: int) -> dict[str, Vector]:
        return all_weights(self.states[:, root], self.overlap)

    def electrons(self, model: Model) -> Vector:
        """Return each orbital's electrons, weighted by the share of the wave function that its structures have."""
        result = np.zeros(len(model.orbitals))
        for root in np.flatnonzero(model.roots):
            parts = np.sqrt(model.occupations) * self.states[:, root, None]
            result += model.roots[root] * np.sum(parts * (self.overlap @ parts), axis=0)
        return result


def solve_structures(hamiltonian: Matrix, overlap: Matrix) -> tuple[Vector, Matrix]:
    """Return the roots of HC = ESC. Redundant structures share their coefficient, with the least norm."""
    basis = span(np.eye(len(overlap)), overlap, REDUNDANCY_THRESHOLD)
    # Without this shift, rounding in a nearly singular S would be multiplied by the total energy.
    shift = hamiltonian.diagonal().min()
    energies, vectors = np.linalg.eigh(basis.T @ (hamiltonian - shift * overlap) @ basis)
    return energies + shift, fix_phases(basis @ vectors)


def fix_phases(states: Matrix) -> Matrix:
    """Make the first of each column's largest coefficients positive."""
    leading = np.argmax(np.abs(states) > 0.999 * np.abs(states).max(axis=0), axis=0)
    return states * np.where(states[leading, range(states.shape[1])] < 0, -1, 1)


def evaluate(
    integrals: Hamiltonian,
    blocks: Sequence[Block],
    orbitals: Matrix,
    roots: Sequence[float],
    unchanged: tuple[Evaluation, Collection[Block]] | None = None,
) -> Evaluation:
    """Return Σ_k roots[k] E_k. As each root is stationary in its coefficients, dE = c'(dH - E dS)c.

    ``unchanged`` names blocks whose orbitals are those of an earlier evaluation. The elements among them are
    taken from it, and then the density and their own gradient are incomplete.
    """
    earlier, resting = unchanged or (None, ())
    sides = [prepare(block, orbitals, integrals) for block in blocks]
    pairs = combinations_with_replacement(sides, 2)
    couplings = [
        Coupling(bra, ket, integrals) for bra, ket in pairs if bra.block not in resting or ket.block not in resting
    ]
    hamiltonian: Matrix
    overlap: Matrix
    hamiltonian, overlap = np.zeros((2, *(sum(len(block.members) for block in blocks),) * 2))
    if earlier is not None:
        hamiltonian, overlap = (
            matrix * np.outer(earlier.norms, earlier.norms) for matrix in (earlier.hamiltonian, earlier.overlap)
        )
    for coupling in couplings:
        place = np.ix_(coupling.bra.block.members, coupling.ket.block.members)
        for matrix, part in ((hamiltonian, coupling.hamiltonian), (overlap, coupling.overlap)):
            matrix[place] = matrix.T[place] = part
    if not np.all(overlap.diagonal() > 1e-14):
        raise CalculationError(
            f"structure {overlap.diagonal().argmin() + 1} vanishes: its orbitals are linearly dependent."
        )
    norms = np.sqrt(overlap.diagonal())
    hamiltonian, overlap = ((matrix + matrix.T) / (2 * np.outer(norms, norms)) for matrix in (hamiltonian, overlap))
    energies, states = solve_structures(hamiltonian, overlap)
    if len(energies) < len(roots):
        raise CalculationError(
            f"the structures span only {len(energies)} states, so there is no root {len(roots) - 1}."
        )
    gradient, by_integrals = np.zeros_like(orbitals), np.zeros((2, orbitals.shape[1], orbitals.shape[1]))
    for root in np.flatnonzero(roots).tolist():
        for coupling in couplings:
            by_bra, by_ket, part = coupling.gradient(states[:, root] / norms, energies[root])
            weight = roots[root] * (1 if coupling.bra is coupling.ket else 2)
            gradient[:, coupling.bra.block.orbitals] += weight * by_bra
            gradient[:, coupling.ket.block.orbitals] += weight * by_ket
            rows, columns = np.ix_(coupling.bra.block.orbitals, coupling.ket.block.orbitals)
            by_integrals[:, rows, columns] += weight * part
    energy = float(energies[: len(roots)] @ np.array(roots))
    orbital_density, lagrangian = (by_integrals + by_integrals.transpose(0, 2, 1)) / 2
    density = orbitals @ orbital_density @ orbitals.T
    return Evaluation(
        energy, gradient, density, hamiltonian, overlap, norms, energies, states, orbital_density, lagrangian
    )
