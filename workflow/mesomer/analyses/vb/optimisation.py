"""Solves a problem: a guess, VBSCF, and then the steps up to its method."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from mesomer.analyses.vb.degeneracy import whole_level, with_degeneracy
from mesomer.analyses.vb.freezing import within_region
from mesomer.analyses.vb.interpret.leading import weights_by_pairs
from mesomer.analyses.vb.interpret.setup_warnings import Comparison
from mesomer.analyses.vb.interpret.solution_warnings import sliding_warnings
from mesomer.analyses.vb.methods.breathing import breathe, split_pairs
from mesomer.analyses.vb.methods.ci import CIState, solve_ci
from mesomer.analyses.vb.methods.correlation import Correlation, Sampled
from mesomer.analyses.vb.methods.solvation import cavity_warnings, optimise_in_medium
from mesomer.analyses.vb.methods.stages import Breathe, Delocalise, split_alone
from mesomer.analyses.vb.methods.unconfined import unconfined_energy
from mesomer.analyses.vb.problem import Problem
from mesomer.analyses.vb.result import NotConvergedError, VBResult
from mesomer.analyses.vb.setup.guess import starting_orbitals
from mesomer.analyses.vb.setup.selection import MAX_STRUCTURES
from mesomer.analyses.vb.summary import summarise
from mesomer.analyses.vb.table import VBSCF
from mesomer.chemistry.mo.meanfield import mean_field
from mesomer.chemistry.nonorthogonal.energy import fix_phases
from mesomer.chemistry.nonorthogonal.model import Model
from mesomer.chemistry.nonorthogonal.optimise import MAX_ITERATIONS, TOLERANCE, Monitor, Optimum, optimise
from mesomer.chemistry.nonorthogonal.weights import all_weights
from mesomer.core.arrays import Array, Matrix, Vector
from mesomer.core.basis.angular import linear_axis
from mesomer.core.errors import InputError
from mesomer.core.integrals.hamiltonian import Hamiltonian, build_hamiltonian, relaxation_memory
from mesomer.core.integrals.screened import ScreenedFactors
from mesomer.core.integrals.solvent import build_surface
from mesomer.core.memory import require_memory
from mesomer.core.notices import Notice, spelled
from mesomer.core.numerics.linear import eigenvectors_within, norms, project_out, projector, span

# A stage that only starts the next need not be converged as tightly.
ROUGH = 3e-3


Subsets = Sequence[Sequence[int]]
# A state whose covalent coefficient is smaller may be a trapped ion pair.
_HARDLY_COVALENT = 0.15
# In hartree: a covalent structure that lies higher by itself cannot lead to a lower state.
_FAR_ABOVE = 0.01
# A restart's orbital keeps at least this overlap with its projection on its support.
_KEPT_LENGTH = 0.5
# A direction with less of its squared length outside the pairs already chosen counts as one of them.
_SMALLEST_NEW_PART = 1e-4


def solve_problem(
    problem: Problem,
    integrals: Hamiltonian | None = None,
    monitor: Monitor | None = None,
    diabatic: Subsets = (),
    restart: Matrix | None = None,
) -> VBResult:
    check_subsets(diabatic, len(problem.model.structures))
    if diabatic and problem.correlator:
        problem.correlator.check_diabatic()
    integrals = integrals or build_hamiltonian(problem.model.mol, problem.density_fitting)
    monitor = monitor or Monitor(max_iterations=problem.max_iterations or MAX_ITERATIONS)
    if problem.solvent:
        integrals = replace(integrals, surface=build_surface(problem.model.mol, problem.solvent))
    if problem.field is None or problem.field.energy is None or problem.solvent:
        problem = replace(problem, field=mean_field(integrals, converged=True, start=problem.field))
    if restart is not None and problem.record.region and _has_every_breathing_pair(problem, restart):
        warning = Notice(
            "unused-option",
            "Every orbital breathes in the restart, so every orbital relaxes here too, and there is no region.",
        )
        problem = replace(problem, record=replace(problem.record.adding(warning), region=None))
    if isinstance(integrals.factors, ScreenedFactors) and not problem.record.region:
        subject = f"relaxing every orbital in {problem.model.mol.nao} basis functions"
        require_memory(
            relaxation_memory(problem.model.mol), subject, f"Give {spelled(region=2)}, or choose a smaller basis."
        )
    problem, integrals = within_region(problem, integrals)
    if restart is not None:
        return finish(problem, integrals, resume(problem, integrals, restart, monitor), None, monitor, diabatic)
    free, parent = optimise_stages(problem, integrals, guess(problem, integrals), monitor)
    return finish(problem, integrals, free, parent, monitor, diabatic)


def guess(problem: Problem, integrals: Hamiltonian) -> Matrix:
    model = problem.model
    if problem.start is not None:
        return model.confine(problem.start)
    field = problem.field or mean_field(integrals)
    named = [
        abs(number) - 1
        for index, numbers in problem.molecular_orbitals.items()
        for number in numbers
        if model.orbitals[index].active and 0 < abs(number) <= field.orbitals.shape[1]
    ]
    # Degenerate molecular orbitals come in any mixture, so we take their span and not each by itself.
    hints = field.orbitals[:, sorted(set(named))] if named else None
    return starting_orbitals(model, integrals, field, hints=hints)


def optimise_stages(
    problem: Problem, integrals: Hamiltonian, orbitals: Matrix, monitor: Monitor
) -> tuple[Optimum, Optimum]:
    """Return the last optimum in which all the orbitals are free, and the VBSCF one on the way to it."""
    stages = problem.stages
    tolerance = ROUGH if stages and not problem.record.plan else TOLERANCE
    parent = optimise_in_medium(problem.model, integrals, orbitals, monitor, VBSCF.name, problem.field, tolerance)
    parent = final = _retried_if_ionic(parent, integrals, monitor)
    for stage in stages:
        model, orbitals = stage(final.model, final.orbitals, final.mean_weights)
        tolerance = TOLERANCE if stage is stages[-1] else ROUGH
        final = optimise(model, integrals, orbitals, monitor, problem.level.name, tolerance, final.evaluation.density)
    return final, parent


def resume(problem: Problem, integrals: Hamiltonian, orbitals: Matrix, monitor: Monitor) -> Optimum:
    """Go straight to the last model in which all the orbitals are free, from those of an earlier run."""
    model = problem.model
    weights: Vector = np.ones(len(model.structures))
    placeholder = model.confine(np.random.default_rng(0).normal(size=(model.mol.nao, len(model.orbitals))))
    if problem.stages and problem.record.plan:
        # Minor structures are tethered to VBSCF's orbitals.
        parent = optimise_in_medium(model, integrals, guess(problem, integrals), monitor, VBSCF.name, problem.field)
        placeholder, weights = parent.orbitals, parent.mean_weights
    for stage in problem.stages:
        model, placeholder = stage(model, placeholder, weights)
    # A run that stopped early has not split its pairs yet.
    if split_alone in problem.refinements and orbitals.shape != placeholder.shape:
        placeholder = split_pairs(model, placeholder)[1]
    if orbitals.shape != placeholder.shape:
        raise InputError(
            f"the restart holds {orbitals.shape[-1]} orbitals in {len(orbitals)} functions, and this calculation "
            f"needs {placeholder.shape[1]} in {model.mol.nao}. Use the same molecule, basis, method and region."
        )
    orbitals = orbitals[:, : len(model.orbitals)]
    if problem.record.region or any(isinstance(refinement, Delocalise) for refinement in problem.refinements):
        orbitals = _relocalised(model, orbitals)
    confined = model.confine(orbitals)
    if not np.all(
        np.einsum("mi,mi->i", confined, model.overlap @ orbitals) > _KEPT_LENGTH * norms(orbitals, model.overlap)
    ):
        raise InputError(
            "the restart's orbitals lie outside this calculation's supports. Use the same atoms and order."
        )
    resumed = optimise_in_medium(model, integrals, confined, monitor, problem.level.name, problem.field)
    return _retried_if_ionic(resumed, integrals, monitor)


def _has_every_breathing_pair(problem: Problem, orbitals: Matrix) -> bool:
    """Tell whether a restart has each structure's own copy of all the inactive orbitals, which a region has not."""
    model, stage = problem.model, next(iter(problem.stages), None)
    if not (isinstance(stage, Breathe) and stage.inactive and len(model.structures) > 1):
        return False
    copies = len(breathe(model, np.zeros((0, len(model.orbitals))))[0].orbitals)
    ionic_pairs = sum(model.orbitals[index].active for structure in model.structures for index in structure.doubles)
    return orbitals.shape[1] in (copies, copies + 2 * ionic_pairs)


def _relocalised(model: Model, orbitals: Matrix) -> Matrix:
    """Delocalised pairs mix freely, so take the mixtures of them that lie most within their local supports.

    Two supports may hold the same pair. So those with the least to spare choose first, and each later one counts only
    what it adds to their choices.
    """
    local, overlap = orbitals.copy(), model.overlap
    for structure in model.structures:
        pairs = [index for index in structure.doubles if not model.orbitals[index].active]
        onto_pairs, members = projector(orbitals[:, pairs], overlap), defaultdict(list)
        for index in pairs:
            members[model.orbitals[index].support].append(index)
        chosen: list[int] = []
        for support in sorted(members, key=lambda each: model.bases[each].shape[1] - len(members[each])):
            basis, held = model.bases[support], members[support]
            new = project_out(basis, local[:, chosen], overlap)
            mixing = span(np.eye(basis.shape[1]), new.T @ overlap @ new, _SMALLEST_NEW_PART)
            local[:, held] = basis @ eigenvectors_within(mixing, new.T @ onto_pairs @ new)[1][:, : len(held)]
            chosen += held
    return local


def _retried_if_ionic(optimum: Optimum, integrals: Hamiltonian, monitor: Monitor) -> Optimum:
    """Optimise again from the covalent structure's orbitals if the state is almost purely ionic, and keep the lower.

    At a stretched bond the ion pair is a local minimum, even where the neutral atoms lie lower.
    """
    model, evaluation = optimum.model, optimum.evaluation
    covalent = [k for k, s in enumerate(model.sample) if any(model.origin(i) != model.origin(j) for i, j in s.bonds)]
    if len(covalent) != 1 or len(model.roots) > 1 or abs(evaluation.states[covalent[0], 0]) > _HARDLY_COVALENT:
        return optimum
    alone = optimise(model.subset(covalent), integrals, optimum.orbitals, monitor, "covalent", ROUGH)
    if alone.evaluation.energy > evaluation.energy + _FAR_ABOVE:
        return optimum
    other = optimise(
        model, integrals, alone.orbitals, monitor, "from the covalent structure", TOLERANCE, alone.evaluation.density
    )
    return other if other.evaluation.energy < evaluation.energy - 1e-8 else optimum


def _refine(problem: Problem, optimum: Optimum, integrals: Hamiltonian, monitor: Monitor) -> Optimum:
    for refinement in problem.refinements:
        if optimum.converged:
            model, orbitals = refinement(optimum.model, optimum.orbitals, optimum.mean_weights)
            optimum = optimise(
                model, integrals, orbitals, monitor, problem.level.name, TOLERANCE, optimum.evaluation.density
            )
    return optimum


def _with_ci(result: VBResult, state: CIState, rank: int) -> VBResult:
    coefficients = fix_phases(state.coefficients[:, None])[:, 0]
    function, weights = result.wave_function, all_weights(coefficients, state.overlap)
    return replace(
        result,
        energy=state.energy,
        coefficients=coefficients,
        weights=weights,
        weights_by_pairs=weights_by_pairs(
            function.parents, weights["chirgwin_coulson"], len(result.weights_by_pairs) - 1
        ),
        wave_function=replace(function, matrices=state),
        davidson_correction=state.davidson_correction if rank > 1 else None,
        ci_structures=state.structures,
    )


def _with_correlation(result: VBResult, name: str, found: Correlation) -> VBResult:
    result = replace(result, method=name, energy=found.energy, reference_energy=result.energy, correlation=found.kind)
    result = replace(result, wave_function=replace(result.wave_function, correlation_details=found.details))
    if not isinstance(found, Sampled):
        return result
    return replace(
        result,
        energy_error=found.energy_error,
        coefficients=found.coefficients,
        weights={"chirgwin_coulson": found.weights},
        weight_errors=found.weight_errors,
        weights_by_pairs=weights_by_pairs(
            result.wave_function.parents, found.weights, len(result.weights_by_pairs) - 1
        ),
    )


def _in_its_field(integrals: Hamiltonian, optimum: Optimum) -> Hamiltonian:
    """Freeze a solvent's charges as the optimum has polarised them."""
    return integrals.polarised(integrals.polarisation(optimum.evaluation.density))


def _unconfined(problem: Problem, vbscf: Optimum | None, integrals: Hamiltonian) -> Comparison | None:
    is_wanted = problem.is_compared and problem.record.has_fixed_directions and not problem.record.region
    if not (is_wanted and vbscf and vbscf.converged and len(vbscf.model.roots) == 1):
        return None
    spectators = problem.record.layout.spectators if problem.record.layout else 0
    energy = unconfined_energy(vbscf, _in_its_field(integrals, vbscf), spectators)
    return None if energy is None else Comparison(energy, vbscf.evaluation.energy - energy)


def check_subsets(subsets: Sequence[Sequence[int]], count: int) -> list[tuple[int, ...]]:
    if subsets and count > MAX_STRUCTURES:
        raise InputError(
            f"a diabatic state needs numbered structures, and {count} pass the limit of {MAX_STRUCTURES}. Run its "
            "structures as a list of their own."
        )
    for subset in subsets:
        if not subset or not all(1 <= number <= count for number in subset):
            raise InputError(f"a diabatic state takes structure numbers from 1 to {count}, not {list(subset)}.")
    return [tuple(sorted(set(subset))) for subset in subsets]


def finish(
    problem: Problem,
    integrals: Hamiltonian,
    free: Optimum,
    parent: Optimum | None,
    monitor: Monitor,
    diabatic: Sequence[Sequence[int]] = (),
) -> VBResult:
    """Return the result, with the energy of each ``diabatic`` subset of structures in orbitals of its own."""

    def complete(optimum: Optimum) -> tuple[Optimum, CIState | None]:
        final = _refine(problem, optimum, integrals, monitor)
        if not problem.level.ci_rank or not final.converged:
            return final, None
        return final, solve_ci(final, integrals, problem.level.ci_rank, problem.frozen_core, monitor)

    def summary(final: Optimum, parent: Optimum | None = None, unconfined: Comparison | None = None) -> VBResult:
        return summarise(problem.level, final, monitor.evaluations, problem.record, problem.field, parent, unconfined)

    def correlated(optimum: Optimum) -> Correlation | None:
        return problem.correlator(optimum, _in_its_field(integrals, optimum)) if problem.correlator else None

    final, state = complete(free)
    result = summary(final, parent or free, _unconfined(problem, parent, integrals))
    diabatic_energies = {}
    diabats = {}
    densities: dict[tuple[int, ...], Array] = {(): state.densities} if state else {}
    if not final.converged:
        raise NotConvergedError(result)
    if problem.record.state.degenerate and len(final.model.roots) == 1:
        is_plain = not (problem.stages or problem.refinements or problem.level.ci_rank or problem.method.is_sampled)
        is_aligned = final.model.mol.spin and linear_axis(final.model.mol) is not None
        level = whole_level(final, integrals, monitor) if is_plain and not is_aligned else None
        result = with_degeneracy(result, summary(level) if level else None, bool(is_aligned), is_plain)
    warnings = [*result.warnings, *(cavity_warnings(final.model.mol) if problem.solvent else ())]
    if diabatic and final.model.is_average:
        warnings.append(
            Notice(
                "diabatic-beside-average",
                "The diabatic states have orbitals of their own, and the averaged states a compromise. So the "
                "resonance energies, which count from the lowest of those, are too small. Take them from a run of "
                "one state.",
            )
        )
    for subset in check_subsets(diabatic, len(free.model.structures)):
        model = free.model.subset([number - 1 for number in subset])
        stage = f"diabatic {','.join(map(str, subset))}"
        alone, its_ci = complete(optimise_in_medium(model, integrals, free.orbitals, monitor, stage, problem.field))
        if not alone.converged:
            raise NotConvergedError(replace(summary(alone), method=f"the diabatic state {list(subset)}"))
        found = correlated(alone)
        its_warnings = [*sliding_warnings(alone, directed=True), *(found.warnings if found else ())]
        warnings += [warning.at(f"In the diabatic state {list(subset)}") for warning in its_warnings]
        diabatic_energies[subset] = (found or its_ci or alone.evaluation).energy
        diabats[subset] = alone
        densities |= {subset: its_ci.densities} if its_ci else {}
    result = _with_ci(result, state, problem.level.ci_rank) if state else result
    if problem.correlator and (found := correlated(final)):
        result = _with_correlation(result, problem.method.name, found)
        warnings += [*found.warnings, *(problem.correlator.check_diabatic() if diabatic else ())]
    return replace(
        result,
        diabatic_energies=diabatic_energies,
        solvent=str(problem.solvent) if problem.solvent else None,
        warnings=warnings,
        evaluations=monitor.evaluations,
        wave_function=replace(result.wave_function, diabats=diabats, ci_densities=densities, problem=problem),
    )
