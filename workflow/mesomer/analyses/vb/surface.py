"""A valence-bond calculation with its gradients, or at its relaxed geometry."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from pyscf import gto

from mesomer.analyses.vb.gradients import (
    ANALYTIC,
    BY_DIFFERENCES,
    Displacements,
    analytic_gradient,
    central_differences,
)
from mesomer.analyses.vb.optimisation import Subsets, check_subsets, solve_problem
from mesomer.analyses.vb.prepare import set_up
from mesomer.analyses.vb.problem import Problem
from mesomer.analyses.vb.request import Request
from mesomer.analyses.vb.result import NotConvergedError, VBResult
from mesomer.chemistry.mo.relaxation import GRADIENT_TIGHTNESS, Relaxed, check_movable, relax, relaxation_warnings
from mesomer.chemistry.nonorthogonal.optimise import Monitor
from mesomer.core.arrays import Matrix, Vector
from mesomer.core.basis.mole import from_pyscf, moved
from mesomer.core.errors import CalculationError, InputError
from mesomer.core.integrals.hamiltonian import Hamiltonian, build_hamiltonian
from mesomer.core.integrals.solvent import build_surface
from mesomer.core.molecule import Molecule

Subset = tuple[int, ...]
# The key of the whole wave function, beside those of its diabatic states.
WHOLE: Subset = ()


def check_gradient(mol: gto.Mole, request: Request) -> None:
    check_movable(from_pyscf(mol))
    if request.region_bonds:
        raise InputError("a gradient needs every orbital relaxed, so leave out the region.")
    if request.chosen.is_sampled:
        raise InputError(f"{request.method} has a statistical error, and so no gradient. Take that of its reference.")


def state_name(subset: Subset) -> str:
    return f"structure {' + '.join(map(str, subset))}" if subset else "the whole wave function"


@dataclass(frozen=True, eq=False)
class EnergySurface:
    """The calculation of one ``problem`` at any nearby geometry, with the same structures in the same order."""

    request: Request
    problem: Problem
    monitor: Monitor

    def solve(
        self, problem: Problem, integrals: Hamiltonian | None, diabatic: Subsets, restart: Matrix | None = None
    ) -> VBResult:
        monitor = replace(self.monitor, tightness=GRADIENT_TIGHTNESS)
        return solve_problem(problem, integrals, monitor, diabatic, restart)

    def at(self, molecule: Molecule) -> tuple[Problem, Hamiltonian]:
        mol = moved(self.problem.model.mol, molecule)
        return set_up(mol, self.request, self.problem.record.settled_words, self.problem)

    def energies(self, subsets: Sequence[Subset], molecule: Molecule, coordinates: Matrix) -> Vector:
        problem, integrals = self.at(replace(molecule, coordinates=coordinates))
        try:
            result = self.solve(
                replace(problem, is_compared=False), integrals, [subset for subset in subsets if subset]
            )
        except NotConvergedError as error:
            raise CalculationError(f"{error} That was at a displaced geometry, so there is no gradient.") from None
        return np.array([result.diabatic_energies[subset] if subset else result.energy for subset in subsets])

    def gradients(
        self, problem: Problem, integrals: Hamiltonian | None, result: VBResult, subsets: Sequence[Subset]
    ) -> tuple[dict[Subset, Matrix], str]:
        """Return the gradient of each of the ``subsets``, and words that say how they were found."""
        mol, function = problem.model.mol, result.wave_function
        integrals = integrals or build_hamiltonian(mol, problem.density_fitting)
        integrals = replace(integrals, surface=build_surface(mol, problem.solvent)) if problem.solvent else integrals
        found = {}
        for subset in subsets:
            gradient = analytic_gradient(problem, function.diabats[subset] if subset else function.optimum, integrals)
            if gradient is None:
                break
            found[subset] = gradient
        else:
            return found, ANALYTIC
        # A degenerate state, a cavity and spelled-out functions need not have the symmetry of the atoms.
        can_turn = bool(result.degenerate or problem.solvent or self.request.layout)
        displacements = Displacements(mol.atom_coords(), can_turn)
        slopes = central_differences(partial(self.energies, subsets, from_pyscf(mol)), displacements)
        return dict(zip(subsets, slopes, strict=True)), BY_DIFFERENCES

    def relaxed(self, subset: Subset, start: Molecule) -> Relaxed:
        def energy_and_gradient(molecule: Molecule) -> tuple[float, Matrix]:
            problem, integrals = self.at(molecule)
            result = self.solve(replace(problem, is_compared=False), integrals, [subset] if subset else ())
            energy = result.diabatic_energies[subset] if subset else result.energy
            return energy, self.gradients(problem, integrals, result, [subset])[0][subset]

        suffix = f"structure{'+'.join(map(str, subset))}" if subset else ""
        return relax(start, energy_and_gradient, self.request, state_name(subset), suffix)


def solve_with_geometry(request: Request, problem: Problem, integrals: Hamiltonian | None) -> VBResult:
    """After an optimisation, the result is that of the relaxed geometry of the whole wave function."""
    monitor, diabatic, restart = Monitor(request.progress, request.max_iterations), request.diabatic, request.restart
    if not request.needs_gradients:
        return solve_problem(problem, integrals, monitor, diabatic, restart)
    check_gradient(problem.model.mol, request)
    problem = replace(problem, record=replace(problem.record, region=None))
    if request.optimise and restart is not None:
        raise InputError("a geometry optimisation takes no restart. Start it from its last geometry.")
    surface, subsets = EnergySurface(request, problem, monitor), check_subsets(diabatic, len(problem.model.structures))
    relaxed: dict[Subset, Relaxed] = {}
    if request.optimise:
        relaxed[WHOLE] = surface.relaxed(WHOLE, from_pyscf(problem.model.mol))
        relaxed |= {subset: surface.relaxed(subset, relaxed[WHOLE].molecule) for subset in subsets}
        problem, integrals = surface.at(relaxed[WHOLE].molecule)
    result = surface.solve(problem, integrals, subsets, restart)
    if whole := relaxed.pop(WHOLE, None):
        warnings = relaxation_warnings(from_pyscf(surface.problem.model.mol), whole, list(relaxed.values()))
        result = replace(result, relaxed=whole, diabatic_relaxed=relaxed, warnings=[*result.warnings, *warnings])
    if not request.gradient:
        return result
    gradients, kind = surface.gradients(problem, integrals, result, [WHOLE, *subsets])
    return replace(result, gradient=gradients.pop(WHOLE), diabatic_gradients=gradients, gradient_kind=kind)
