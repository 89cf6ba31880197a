"""Freezes the electron pairs outside a region into a potential, so that an evaluation costs as if they were not there.

The other orbitals relax within the region's basis functions and their own starting span, which holds their tails.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from mesomer.analyses.vb.methods.stages import Delocalise, Stage, Widen
from mesomer.analyses.vb.problem import Problem
from mesomer.analyses.vb.setup.region import functions_on, lowdin_share, turned_by_share
from mesomer.chemistry.lewis.atomic_orbitals import core_orbitals
from mesomer.chemistry.nonorthogonal.model import FrozenPairs, Model, Support
from mesomer.core.arrays import Matrix
from mesomer.core.integrals.embedding import embed
from mesomer.core.integrals.hamiltonian import Hamiltonian
from mesomer.core.numerics.linear import eigenvectors_within, independent_functions, norms, project_out

# An antibond belongs to the region if this share of it lies there. One that crosses its border has about a half.
_INSIDE = 0.75
# What an orbital that lies within a support may stick out of it.
_ROUNDING = 1e-3


def within_region(problem: Problem, integrals: Hamiltonian) -> tuple[Problem, Hamiltonian]:
    """Return the problem with narrower supports, and the integrals that go with it."""
    model, region = problem.model, problem.record.region
    if region is None:
        return problem, integrals
    assert problem.start is not None and problem.field
    share, start = lowdin_share(model, region.atoms), model.confine(problem.start)
    order, _, start = turned_by_share(model, start, share)
    outside = sorted(order[: region.frozen].tolist())
    if problem.solvent:
        # The start is that of the gas phase, and the frozen pairs have no other chance to feel the solvent.
        inactive = np.sort(order)
        start[:, inactive] = problem.field.density @ model.overlap @ start[:, inactive]
        start = model.confine(start)
    frozen = {
        support: Support(start[:, [i for i in outside if model.orbitals[i].support is support]], support.atoms)
        for support in {model.orbitals[index].support for index in outside}
    }
    narrowed = _narrowing(model, functions_on(model.mol, region.atoms), share, np.delete(start, outside, axis=1))

    def supports(wide: Sequence[Support]) -> list[Support]:
        return [frozen[model.orbitals[i].support] if i in outside else narrowed(s) for i, s in enumerate(wide)]

    def restricted(stage: Stage) -> Stage:
        return replace(stage, supports=supports(stage.supports)) if isinstance(stage, Widen | Delocalise) else stage

    table = zip(model.orbitals, supports([orbital.support for orbital in model.orbitals]), strict=True)
    orbitals = tuple(replace(o, support=support, frozen=i in outside) for i, (o, support) in enumerate(table))
    stages, refinements = (tuple(map(restricted, steps)) for steps in (problem.stages, problem.refinements))
    reached = [orbital.support for orbital in orbitals]
    reached += [s for stage in (*stages, *refinements) if isinstance(stage, Widen | Delocalise) for s in stage.supports]
    functions = [
        independent_functions(s.functions, model.overlap) for s in dict.fromkeys(reached) if s not in frozen.values()
    ]
    embedded = embed(integrals, start[:, outside], np.hstack(functions))
    inner_shells = core_orbitals(model.mol, set(range(model.mol.natm)) - set(region.atoms))
    model = replace(
        model, orbitals=orbitals, outside=FrozenPairs(tuple(outside), inner_shells, embedded.space.shape[1])
    )
    record = problem.record
    if record.layout:
        record = replace(record, layout=replace(record.layout, active=[o.support for o in orbitals if o.active]))
    return replace(problem, model=model, stages=stages, refinements=refinements, start=start, record=record), embedded


def _narrowing(model: Model, is_inside: np.ndarray, share: Matrix, relaxing: Matrix) -> Callable[[Support], Support]:
    """Return the function that leaves a support its columns on the region, and those of ``relaxing`` that it holds."""
    overlap, carried = model.overlap, [relaxing]
    for support in model.bases:
        columns = support.functions
        if (spread := columns[:, columns[is_inside].any(axis=0) & columns[~is_inside].any(axis=0)]).size:
            shares, antibonds = eigenvectors_within(independent_functions(spread, overlap), share)
            carried.append(antibonds[:, shares > _INSIDE])
    further = np.hstack(carried)

    @cache
    def narrowed(support: Support) -> Support:
        columns = support.functions
        held = norms(project_out(further, independent_functions(columns, overlap), overlap), overlap) < _ROUNDING
        return Support(np.hstack([columns[:, ~columns[~is_inside].any(axis=0)], further[:, held]]), support.atoms)

    return narrowed
