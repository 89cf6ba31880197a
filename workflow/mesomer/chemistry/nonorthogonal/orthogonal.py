"""The energy of many structures over shared orbitals, as a CI in orthonormal ones.

All structures together span the CASCI space of the active orbitals, so none is needed until the end. With U = CM the
orthonormal core and active orbitals, Y the generalised Fock columns and F = U'Y, whose active-core block is replaced
by the transpose of its core-active one,

    dE/dC = 2 (Y - S U F) M'.

An incomplete set uses the same product with H, inside a solver over its structures. Its state is not stationary
within the active space, which adds <Ψ|(H - E) E_pq|Ψ> to the active block.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from pyscf import gto

from mesomer.chemistry.ci.casci import (
    TIGHT,
    ActiveHamiltonian,
    CompleteSolver,
    OccupiedIntegrals,
    require_room,
    tolerances,
    with_noise,
)
from mesomer.chemistry.ci.expansion import Expansion, Transform
from mesomer.chemistry.nonorthogonal.blocks import MAX_STRINGS, core_frame, group_structures
from mesomer.chemistry.nonorthogonal.energy import Evaluation, evaluate, fix_phases, solve_structures
from mesomer.chemistry.nonorthogonal.metric import Metric
from mesomer.chemistry.nonorthogonal.model import Model
from mesomer.chemistry.nonorthogonal.space import expand
from mesomer.chemistry.nonorthogonal.structures import count_structures
from mesomer.chemistry.nonorthogonal.weights import all_weights
from mesomer.core.arrays import Array, Matrix, Vector
from mesomer.core.errors import CalculationError
from mesomer.core.integrals.hamiltonian import Hamiltonian
from mesomer.core.numerics.davidson import lowest_roots
from mesomer.core.numerics.linear import matrix_power


@dataclass(frozen=True, eq=False)
class OrthogonalEvaluation:
    """Offers what an Evaluation does. The matrices over structures are built only if they are asked for.

    ``amplitudes`` holds the states that were found, and ``roots`` their energies. They are over the active
    orbitals of the orthonormal ``basis``, and have residuals under ``slack``. ``fock`` is F.
    """

    energy: float
    gradient: Matrix
    density: Matrix
    roots: Vector
    amplitudes: list[Matrix]
    populations: Vector
    metric: Metric
    active: ActiveHamiltonian
    constant: float
    model: Model
    complete: bool
    basis: Matrix
    slack: float
    pair_density: Array
    fock: Matrix

    @cached_property
    def _parts(self) -> list[tuple[Vector, Vector]]:
        return [self.metric.parts(amplitudes) for amplitudes in self.amplitudes[: len(self.model.roots)]]

    @property
    def norms(self) -> Vector:
        return self.metric.norms

    @cached_property
    def states(self) -> Matrix:
        return fix_phases(np.column_stack([coefficients * self.norms for coefficients, _ in self._parts]))

    def chirgwin_coulson(self, root: int) -> Vector:
        return np.multiply(*self._parts[root])

    def all_weights(self, root: int) -> dict[str, Vector]:
        state = self.states[:, root]
        return self.metric.complete_weights(state) if self.complete else all_weights(state, self.overlap)

    @property
    def overlap_spectrum(self) -> Vector:
        """Return only the structures' redundancy. The size of the coefficients tells of near dependence."""
        return (np.arange(len(self.norms)) >= len(self.norms) - len(self.metric.expansion.orthonormal())) * 1.0

    def electrons(self, model: Model) -> Vector:
        return self.populations

    @cached_property
    def overlap(self) -> Matrix:
        return np.array([self.metric(unit) for unit in np.eye(len(self.norms))])

    @cached_property
    def hamiltonian(self) -> Matrix:
        expansion, transform = self.metric.expansion, self.metric.to_orthonormal
        if max(expansion.shape) <= MAX_STRINGS:
            return self._by_strings().hamiltonian
        columns = (self.active(transform(expansion.forward(unit / self.norms))) for unit in np.eye(len(self.norms)))
        matrix = np.array([expansion.adjoint(transform.adjoint(column)) / self.norms for column in columns])
        return matrix + self.constant * self.overlap

    @cached_property
    def energies(self) -> Vector:
        return solve_structures(self.hamiltonian, self.overlap)[0]

    def _by_strings(self) -> Evaluation:
        size, active = len(self.active.one), self.model.shared_active
        values, vectors = np.linalg.eigh(self.active.two.reshape(size**2, -1))
        factors = (vectors * np.sqrt(np.abs(values))).reshape(size, size, -1).transpose(0, 2, 1).copy()
        integrals = Hamiltonian(gto.Mole(), np.eye(size), self.active.one, factors, self.constant)
        structures = [structure.within(active) for structure in self.model.structures]
        return evaluate(integrals, group_structures(structures), self.metric.orbitals, [0.0])


class OrthogonalEnergy:
    """Evaluates a model. Each call starts from the states of the last, and leaves residuals under ``slack``."""

    def __init__(self, model: Model, integrals: Hamiltonian) -> None:
        self.model, self.integrals, self.active = model, integrals, model.shared_active
        self.core = [index for index in model.sample[0].doubles if index not in self.active]
        self.electrons = (model.mol.nelec[0] - len(self.core), model.mol.nelec[1] - len(self.core))
        size, roots = len(self.active), len(model.roots)
        require_room(size, self.electrons, roots)
        self.structures = expand(model.structures, self.active, self.electrons)
        independent = self.structures.orthonormal()
        if len(independent) < roots:
            raise CalculationError(
                f"the structures span only {len(independent)} states, so there is no root {roots - 1}."
            )
        complete = len(independent) == count_structures(size, sum(self.electrons), model.mol.spin)
        self.solver = CompleteSolver(size, self.electrons, roots) if complete else _IncompleteSolver(independent, roots)
        self.last: tuple[Matrix, Matrix] | None = None

    def __call__(self, orbitals: Matrix, earlier: object = None, slack: float = 0) -> OrthogonalEvaluation:
        slack = max(slack, TIGHT)
        overlap, c, a = self.integrals.overlap, slice(len(self.core)), slice(len(self.core), None)
        ordered = orbitals[:, self.core + self.active]
        mixing = core_frame(ordered, len(self.core), overlap)
        projected = ordered @ mixing[:, a]
        gram = projected.T @ overlap @ projected
        if np.linalg.eigvalsh(gram)[0] < 1e-9:
            raise CalculationError("the active orbitals are linearly dependent. Check their supports.")
        turn = matrix_power(gram, -0.5)
        if isinstance(self.solver, CompleteSolver):
            turn = turn @ self._natural(projected @ turn, ordered @ mixing[:, c])
        mixing[:, a] = mixing[:, a] @ turn
        basis = ordered @ mixing
        occupied = OccupiedIntegrals(self.integrals, basis, len(self.core))
        hamiltonian, metric = (
            ActiveHamiltonian(occupied.one, occupied.two, self.electrons),
            Metric(self.structures, np.linalg.inv(turn)),
        )
        if isinstance(self.solver, CompleteSolver):
            energies, states = self.solver(hamiltonian, self.last and basis[:, a].T @ overlap @ self.last[0], slack)
            residuals: list[Matrix] = []
        else:
            energies, states, residuals = self.solver(hamiltonian, metric, slack)

        density, pairs = hamiltonian.densities(states, self.model.roots)
        columns = occupied.fock_columns(density, pairs)
        fock = basis.T @ columns
        fock[a, c] = fock[c, a].T
        for weight, residual, state in zip(self.model.roots, residuals, states, strict=False):
            fock[a, a] -= weight * hamiltonian.transition(residual, state)
        gradient, populations = np.zeros_like(orbitals), np.zeros(orbitals.shape[1])
        gradient[:, self.core + self.active] = 2 * (columns - overlap @ basis @ fock) @ mixing.T
        local = metric.orbitals @ matrix_power(gram, -0.5)
        populations[self.core], populations[self.active] = 2, np.sum(local * (density @ local), axis=0)
        self.last = basis[:, a], basis[:, a] @ density @ basis[:, a].T
        return OrthogonalEvaluation(
            occupied.constant + float(energies[: len(self.model.roots)] @ np.array(self.model.roots)),
            gradient,
            2 * basis[:, c] @ basis[:, c].T + self.last[1],
            occupied.constant + energies,
            states,
            populations,
            metric,
            hamiltonian,
            occupied.constant,
            self.model,
            isinstance(self.solver, CompleteSolver),
            basis,
            slack,
            pairs,
            fock,
        )

    def _natural(self, active: Matrix, core: Matrix) -> Matrix:
        """Return the turn to orbitals in which a few determinants dominate, so that the solver converges fast."""
        if self.last is None:
            spread = 2 * core @ core.T + sum(self.electrons) / len(self.active) * active @ active.T
            return np.linalg.eigh(active.T @ self.integrals.fock(spread) @ active)[1]
        images = self.integrals.overlap @ active
        return np.linalg.eigh(-images.T @ self.last[1] @ images)[1]


class _IncompleteSolver:
    """Solves HC = ESC over the ``expansion``, whose spin functions are orthonormal if the orbitals are."""

    def __init__(self, expansion: Expansion, roots: int) -> None:
        self.expansion, self.roots = expansion, roots
        self.vectors: Matrix | None = None

    def __call__(
        self, hamiltonian: ActiveHamiltonian, metric: Metric, tolerance: float
    ) -> tuple[Vector, list[Matrix], list[Matrix]]:
        """Return the energies, the states over the orthonormal orbitals, and (H - E) times each."""
        expansion, transform = self.expansion, metric.to_orthonormal
        inverse = Transform.of(np.linalg.inv(metric.orbitals.T @ metric.orbitals), expansion.electrons)
        diagonal = expansion.averages(hamiltonian.diagonal)
        gaps = np.sqrt(diagonal - diagonal.min() + 0.15)

        def apply(vector: Vector) -> tuple[Vector, Vector]:
            state = transform(expansion.forward(vector))
            return expansion.adjoint(transform.adjoint(hamiltonian(state))), expansion.adjoint(transform.adjoint(state))

        def correct(residual: Vector, _: float) -> Vector:
            return expansion.adjoint(inverse(expansion.forward(residual / gaps))) / gaps

        if self.vectors is None:
            self.vectors = self._first(hamiltonian, metric)
        energies, self.vectors, _ = lowest_roots(
            apply, correct, self.vectors, tolerances(len(self.vectors), self.roots, tolerance)
        )
        states = [transform(expansion.forward(vector)) for vector in self.vectors]
        return (
            energies,
            states,
            [hamiltonian(state) - e * state for e, state in zip(energies[: self.roots], states, strict=False)],
        )

    def _first(self, hamiltonian: ActiveHamiltonian, metric: Metric) -> Matrix:
        """Start from seeded noise on the lowest occupations, which has a part in every symmetry."""
        diagonal = self.expansion.averages(hamiltonian.diagonal)
        count = min(self.roots + 1, len(diagonal))
        return with_noise([], count, len(diagonal)) * np.exp(-np.minimum(10 * (diagonal - diagonal.min()), 7))
