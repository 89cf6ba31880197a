"""Complete active spaces: their integrals, their lowest states by PySCF's FCI product, and the orbital gradient."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import comb

import numpy as np
from pyscf.fci import cistring, direct_spin0, direct_spin1

from mesomer.chemistry.ci.expansion import Expansion, Transform, complete_expansion
from mesomer.chemistry.ci.pair_density import symmetrised_densities
from mesomer.core.arrays import Array, Matrix, Vector
from mesomer.core.integrals.hamiltonian import Hamiltonian
from mesomer.core.memory import require_memory
from mesomer.core.numerics.davidson import SUBSPACE, lowest_roots

# The residual of a converged state, and of one that is only followed lest it should be the lower.
TIGHT, _WATCHED = 4e-6, 1e-2
# In hartree. A state of another symmetry may be the lowest if it starts this near.
_RIVAL = 0.05
_FIRST_DETERMINANTS = 200


def ci_memory(size: int, electrons: tuple[int, int], roots: int = 1) -> float:
    """Return about the bytes that the states of an active space take. Weyl's formula counts their functions."""
    (alpha, beta), strings = electrons, [comb(size, count) for count in electrons]
    functions = (alpha - beta + 1) * comb(size + 1, beta) * comb(size + 1, alpha + 1) / (size + 1)
    matrices = (12 + roots) * strings[0] * strings[1] + 5 * max(strings) ** 2
    return 8.0 * (matrices + 3 * (SUBSPACE + 5 * roots) * functions)


def require_room(size: int, electrons: tuple[int, int], roots: int = 1) -> None:
    subject = f"{sum(electrons)} electrons in {size} active orbitals"
    require_memory(ci_memory(size, electrons, roots), subject, "Make fewer atoms active, or list some structures.")


class OccupiedIntegrals:
    """The integrals over orthonormal ``orbitals``, of which the first ``core`` are doubly occupied."""

    def __init__(self, integrals: Hamiltonian, orbitals: Matrix, core: int) -> None:
        c, a = slice(core), slice(core, None)
        self.core, self.half, self.bare = core, integrals.half_transform(orbitals), integrals.core @ orbitals
        self.factors = np.tensordot(orbitals.T, self.half, 1)
        self.core_field = self._field(c, 2 * self.factors[:, :, c])
        bare, self.active_factors = orbitals.T @ self.bare, self.factors[a, :, a]
        self.constant = float(
            integrals.constant + 2 * np.trace(bare[c, c]) + np.vdot(self.factors[c], self.core_field[c])
        )
        self.one = bare[a, a] + _contracted(self.factors[a], self.core_field[a])
        self.two = np.tensordot(self.active_factors, self.active_factors, (1, 1))

    def _field(self, part: slice, weighted: Array) -> Array:
        """Return G with <p|J - K/2|q> = Σ L_pQr G_qQr, given the factors times a density within ``part``."""
        field = np.zeros_like(self.factors)
        field[:, :, part] = -weighted / 2
        np.einsum("pqp->pq", field)[:] += np.einsum("pqp->q", weighted[part])
        return field

    def fock_columns(self, density: Matrix, pairs: Array) -> Matrix:
        """Return Y, with dE = 2 tr(Y' dU) for fixed amplitudes, from the active one- and two-particle densities."""
        c, a = slice(self.core), slice(self.core, None)
        field = self._field(a, self.factors[:, :, a] @ density)
        field[c] = 2 * (field[c] + self.core_field[c])
        field[a] = np.tensordot(density, self.core_field[a], 1)
        field[a, :, a] += np.tensordot(pairs, self.active_factors, ([2, 3], [0, 2])).transpose(0, 2, 1)
        return np.hstack([2 * self.bare[:, c], self.bare[:, a] @ density]) + _contracted(self.half, field)


def _contracted(left: Array, right: Array) -> Matrix:
    width = left.shape[1] * left.shape[2]
    return left.reshape(-1, width) @ right.reshape(-1, width).T


@dataclass(frozen=True, eq=False)
class ActiveHamiltonian:
    """The electronic Hamiltonian of ``electrons``, α and β, in orthonormal active orbitals."""

    one: Matrix
    two: Array
    electrons: tuple[int, int]

    @cached_property
    def _absorbed(self) -> Matrix:
        return direct_spin1.absorb_h1e(self.one, self.two, len(self.one), self.electrons, 0.5)

    @cached_property
    def _links(self) -> list[Array]:
        return [cistring.gen_linkstr_index_trilidx(range(len(self.one)), count) for count in self.electrons]

    def __call__(self, amplitudes: Matrix) -> Matrix:
        size, amplitudes = len(self.one), np.ascontiguousarray(amplitudes)
        if self.electrons[0] == self.electrons[1]:
            # A singlet's matrix is symmetric, which halves the work.
            return np.asarray(
                direct_spin0.contract_2e(self._absorbed, amplitudes, size, self.electrons, self._links[0])
            )
        return np.asarray(direct_spin1.contract_2e(self._absorbed, amplitudes, size, self.electrons, self._links))

    @cached_property
    def diagonal(self) -> Vector:
        return direct_spin1.make_hdiag(self.one, self.two, len(self.one), self.electrons)

    def densities(self, states: Sequence[Matrix], weights: Sequence[float]) -> tuple[Matrix, Array]:
        """Return the weighted one- and two-particle densities, the second with the symmetry of the integrals."""
        size = len(self.one)
        density, pairs = np.zeros((size,) * 2), np.zeros((size,) * 4)
        for state, weight in zip(states, weights, strict=False):
            if weight:
                one, two = symmetrised_densities(np.ascontiguousarray(state), size, self.electrons)
                density, pairs = density + weight * one, pairs + weight * two
        return density, pairs

    def transition(self, bra: Matrix, ket: Matrix) -> Matrix:
        """Return <bra|E_pq|ket>."""
        return direct_spin1.trans_rdm1(bra, ket, len(self.one), self.electrons).T

    def first_states(self, expansion: Expansion, roots: int) -> Matrix:
        """Return rough states from the lowest determinants: the ``roots``, and any that may yet fall below them."""
        count = _FIRST_DETERMINANTS + 8 * roots
        places, matrix = direct_spin1.pspace(self.one, self.two, len(self.one), self.electrons, self.diagonal, count)
        found: list[Vector] = []
        highest = np.inf
        energies, vectors = np.linalg.eigh(matrix)
        for energy, vector in zip(energies, vectors.T, strict=True):
            if len(found) >= roots and (energy > highest + _RIVAL or len(found) > roots + 2):
                break
            amplitudes = np.zeros(expansion.shape)
            amplitudes.ravel()[places] = vector
            state = expansion.adjoint(amplitudes)
            state -= sum((other @ state * other for other in found), np.zeros_like(state))
            if state @ state > 0.1:
                found.append(state / np.linalg.norm(state))
                highest = energy if len(found) == roots else highest
        return with_noise(found, roots, len(expansion))


def with_noise(states: list[Vector], count: int, length: int) -> Matrix:
    """Fill up to ``count`` states with seeded random ones."""
    return np.array([*states, *np.random.default_rng(0).normal(size=(max(0, count - len(states)), length))])


def tolerances(found: int, roots: int, tolerance: float) -> Vector:
    return np.where(np.arange(found) < roots, tolerance, _WATCHED)


class CompleteSolver:
    """Finds the lowest ``roots`` of one spin, starting from those of its last call."""

    def __init__(self, size: int, electrons: tuple[int, int], roots: int) -> None:
        require_room(size, electrons, roots)
        self.expansion, self.roots = complete_expansion(size, electrons), roots
        self.states: list[Matrix] = []

    def __call__(
        self, hamiltonian: ActiveHamiltonian, turn: Matrix | None, tolerance: float
    ) -> tuple[Vector, list[Matrix]]:
        """``turn`` holds the overlaps of these orbitals, as rows, with the last call's."""
        expansion = self.expansion
        if turn is None:
            start = hamiltonian.first_states(expansion, self.roots)
        else:
            carry = Transform.of(turn, expansion.electrons)
            start = np.array([expansion.adjoint(carry(state)) for state in self.states])
        diagonal = expansion.averages(hamiltonian.diagonal)
        energies, vectors, _ = lowest_roots(
            lambda vector: (expansion.adjoint(hamiltonian(expansion.forward(vector))), vector),
            lambda residual, energy: residual / np.maximum(diagonal - energy, 0.05),
            start,
            tolerances(len(start), self.roots, tolerance),
        )
        self.states = [expansion.forward(vector) for vector in vectors]
        return energies, self.states
