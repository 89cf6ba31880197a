"""RASSCF, which PySCF lacks. With only a RAS2 space it is CASSCF."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import comb

import numpy as np
from pyscf import gto
from scipy import linalg

from mesomer.chemistry.ci.casci import TIGHT, ActiveHamiltonian, CompleteSolver, OccupiedIntegrals, require_room
from mesomer.chemistry.ci.determinants import MAX_ORBITALS, DeterminantSpace, count_determinants, ras_determinants
from mesomer.chemistry.ci.expansion import subsets
from mesomer.chemistry.mo.state import MOState
from mesomer.core.arrays import Array, Indices, Matrix, Vector
from mesomer.core.errors import CalculationError, InputError
from mesomer.core.integrals.hamiltonian import Hamiltonian
from mesomer.core.numerics.minimise import find_stationary, minimise

MAX_DETERMINANTS = 12_000
_MOST_DENSE = 500
_TOLERANCE = 2e-5
_MAX_EVALUATIONS = 1500


@dataclass(frozen=True, eq=False)
class Partition:
    """Orthonormal orbitals in the order core, RAS1, RAS2, RAS3, virtual, with the ``sizes`` of the first four.

    ``irreps`` are PySCF's numbers, whose product is the exclusive or. Without symmetry they are all zero.
    """

    orbitals: Matrix
    sizes: tuple[int, ...]
    irreps: Indices


@dataclass(frozen=True, eq=False)
class RasResult:
    """``natural`` holds the natural orbitals within each space, the most occupied first."""

    states: list[MOState]
    determinants: int
    density: Matrix
    natural: Partition


def check_size(
    sizes: Sequence[int], alpha: int, beta: int, holes: int, particles: int, symmetric: bool = False
) -> None:
    """Refuse a space of these core, RAS1, RAS2 and RAS3 sizes if it is empty or too large.

    A complete space without symmetry is limited only by the memory.
    """
    if sum(sizes[1:]) > MAX_ORBITALS:
        raise InputError(f"{sum(sizes[1:])} active orbitals pass the limit of {MAX_ORBITALS}.")
    count = count_determinants(sizes[1:], alpha - sizes[0], beta - sizes[0], holes, particles)
    if count and not (sizes[1] or sizes[3] or symmetric):
        require_room(sizes[2], (alpha - sizes[0], beta - sizes[0]))
    elif not 0 < count <= MAX_DETERMINANTS:
        raise InputError(f"the active space holds {count} determinants, and must hold from 1 to {MAX_DETERMINANTS}.")


class _Dense:
    """Solves a small or restricted space by diagonalising its Hamiltonian."""

    def __init__(
        self, mol: gto.Mole, start: Partition, roots: Sequence[float], irrep: int, limits: tuple[int, int]
    ) -> None:
        self.roots, self.core, self.size = roots, start.sizes[0], sum(start.sizes[1:])
        alpha, beta = mol.nelec
        every = DeterminantSpace(
            self.size, ras_determinants(start.sizes[1:], alpha - self.core, beta - self.core, *limits)
        )
        open_shells = every.occupied.sum(axis=1) % 2 * start.irreps[self.core : self.core + self.size]
        self.space = DeterminantSpace(
            self.size, every.determinants[np.bitwise_xor.reduce(open_shells, axis=1) == irrep]
        )
        self.adapted = self.space.spin_adapted(alpha - beta) if len(self.space) else np.zeros((0, 0))
        if self.adapted.shape[1] < len(roots):
            raise InputError(
                f"the active space has {self.adapted.shape[1]} states of that spin and symmetry, not {len(roots)}."
            )
        self.determinants, self.by_strings = len(self.space), self.space.by_strings

    def __call__(self, occupied: OccupiedIntegrals, turn: Matrix | None) -> tuple[Vector, list[Array], Matrix, Array]:
        """Return the energies and vectors, and the weighted one- and two-particle densities."""
        hamiltonian = self.space.hamiltonian(occupied.one, occupied.two)
        wanted = (0, len(self.roots) - 1)
        energies, vectors = linalg.eigh((self.adapted.T @ hamiltonian @ self.adapted).toarray(), subset_by_index=wanted)
        vectors = self.adapted @ vectors
        weighted = [(weight, vector) for weight, vector in zip(self.roots, vectors.T, strict=True) if weight]
        density = sum(weight * self.space.one_body.density(vector, (self.size,) * 2) for weight, vector in weighted)
        pairs = np.sum(
            [weight * self.space.two_body.density(vector, (self.size,) * 4) for weight, vector in weighted], axis=0
        )
        return energies, list(vectors.T), np.asarray(density), pairs + pairs.transpose(2, 3, 0, 1)


class _Direct:
    """Solves a large complete space by products with its Hamiltonian."""

    def __init__(self, size: int, electrons: tuple[int, int], roots: Sequence[float]) -> None:
        self.solver, self.roots = CompleteSolver(size, electrons, len(roots)), roots
        self.strings = [subsets(size, count) for count in electrons]
        self.determinants = len(self.strings[0]) * len(self.strings[1])

    def __call__(self, occupied: OccupiedIntegrals, turn: Matrix | None) -> tuple[Vector, list[Array], Matrix, Array]:
        hamiltonian = ActiveHamiltonian(occupied.one, occupied.two, self.solver.expansion.electrons)
        energies, states = self.solver(hamiltonian, turn, TIGHT)
        return energies[: len(self.roots)], states, *hamiltonian.densities(states, self.roots)

    def by_strings(self, amplitudes: Matrix) -> tuple[Indices, Indices, Matrix]:
        return self.strings[0], self.strings[1], amplitudes


class _Energy:
    """The weighted energy of some roots, as a function of the orbitals."""

    def __init__(
        self, integrals: Hamiltonian, start: Partition, roots: Sequence[float], irrep: int, limits: tuple[int, int]
    ) -> None:
        self.integrals, self.roots, self.core, self.size = integrals, roots, start.sizes[0], sum(start.sizes[1:])
        alpha, beta = integrals.mol.nelec
        check_size(start.sizes, alpha, beta, *limits, symmetric=bool(start.irreps.any()))
        electrons, complete = (
            (alpha - self.core, beta - self.core),
            start.sizes[2] == self.size and not start.irreps.any(),
        )
        large = complete and comb(self.size, electrons[0]) * comb(self.size, electrons[1]) > _MOST_DENSE * len(roots)
        self.solver = (
            _Direct(self.size, electrons, roots) if large else _Dense(integrals.mol, start, roots, irrep, limits)
        )
        self.last: Matrix | None = None

    def __call__(self, orbitals: Matrix) -> "_Point":
        stop = self.core + self.size
        occupied, active = (
            OccupiedIntegrals(self.integrals, orbitals[:, :stop], self.core),
            orbitals[:, self.core : stop],
        )
        turn = None if self.last is None else active.T @ self.integrals.overlap @ self.last
        (energies, vectors, density, pairs), self.last = self.solver(occupied, turn), active
        generalised = np.zeros((orbitals.shape[1],) * 2)
        generalised[:, :stop] = orbitals.T @ occupied.fock_columns(density, pairs)
        total = linalg.block_diag(2 * np.eye(self.core), density).reshape(stop, stop)
        return _Point(orbitals, occupied.constant + energies, vectors, total, generalised)


@dataclass(frozen=True, eq=False)
class _Point:
    orbitals: Matrix
    energies: Vector
    vectors: list[Array]
    density: Matrix
    generalised_fock: Matrix

    def atomic_density(self) -> Matrix:
        occupied = self.orbitals[:, : len(self.density)]
        return occupied @ self.density @ occupied.T


def rasscf(
    integrals: Hamiltonian,
    start: Partition,
    roots: Sequence[float] = (1.0,),
    irrep: int = 0,
    holes: int = 1,
    particles: int = 1,
    saddle: bool = False,
    tolerance: float = _TOLERANCE,
) -> RasResult:
    """Optimise Σ roots[k] E_k over all rotations between spaces. ``saddle`` takes the nearest stationary point."""
    energy = _Energy(integrals, start, roots, irrep, (holes, particles))
    spaces = np.repeat(range(5), [*start.sizes, start.orbitals.shape[1] - sum(start.sizes)])
    free = (spaces[:, None] > spaces) & (start.irreps[:, None] == start.irreps)
    point, converged = energy(start.orbitals), False
    for _ in range(_MAX_EVALUATIONS // 50):
        fock = integrals.fock(point.atomic_density())
        origin = energy(_natural(point, fock, spaces, start.irreps))
        point, converged = _search(energy, origin, fock, free, saddle, tolerance)
        if converged:
            break
    if not converged:
        raise CalculationError(f"RASSCF did not converge in {_MAX_EVALUATIONS} evaluations.")
    core, active = np.split(point.orbitals[:, : len(point.density)], [energy.core], axis=1)
    states = [
        MOState(
            integrals.mol, float(point.energies[root]), core, active, *energy.solver.by_strings(point.vectors[root])
        )
        for root in np.flatnonzero(roots)
    ]
    natural = Partition(_natural(point, fock, spaces, start.irreps), start.sizes, start.irreps)
    return RasResult(states, energy.solver.determinants, point.atomic_density(), natural)


def _natural(point: _Point, fock: Matrix, spaces: Indices, irreps: Indices) -> Matrix:
    """Within each space and irrep, return natural orbitals if it is RAS2 or RAS3, and else canonical ones."""
    orbitals = point.orbitals.copy()
    for space, irrep in set(zip(spaces, irreps, strict=True)):
        members = np.flatnonzero((spaces == space) & (irreps == irrep))
        block = orbitals[:, members]
        operator = -point.density[np.ix_(members, members)] if space in (2, 3) else block.T @ fock @ block
        orbitals[:, members] = block @ np.linalg.eigh(operator)[1]
    return orbitals


def _search(
    energy: _Energy, origin: _Point, fock: Matrix, free: Indices, saddle: bool, tolerance: float
) -> tuple[_Point, bool]:
    """Search in rotations that are scaled by the usual estimate of the Hessian's diagonal."""
    levels = np.einsum("mi,mi->i", origin.orbitals, fock @ origin.orbitals)
    occupations = np.pad(origin.density.diagonal(), (0, len(levels) - len(origin.density)))
    one_way = 2 * (np.outer(levels, occupations) - origin.generalised_fock.diagonal())
    floor = 0.1 * np.minimum(np.add.outer(occupations, occupations), 0.2) + 1e-6
    scale = 1 / np.sqrt(np.abs(one_way + one_way.T) + floor)[free]

    def generator(step: Vector) -> Matrix:
        lower = np.zeros(free.shape)
        lower[free] = scale * step
        return lower - lower.T

    def measure(point: _Point, rotation: Matrix) -> tuple[float, Vector, _Point]:
        # This is the chain rule through the exponential, to second order in the rotation.
        local = 2 * (point.generalised_fock - point.generalised_fock.T)
        turned = rotation @ local - local @ rotation
        gradient = local + turned / 2 + (rotation @ turned - turned @ rotation) / 6
        return float(point.energies @ np.array(energy.roots)), scale * gradient[free], point

    def function(step: Vector) -> tuple[float, Vector, _Point]:
        return measure(energy(origin.orbitals @ linalg.expm(generator(step))), generator(step))

    def stride(step: Vector) -> float:
        return float(np.linalg.norm(generator(step), 2) / 0.15)

    start = measure(origin, np.zeros(free.shape))
    _, point, converged = (find_stationary if saddle else minimise)(function, start, tolerance, 50, stride, 2)
    return point, converged
