"""From an optimum to a result: its structures in a chemist's terms, their weights, and its warnings."""

import numpy as np

from mesomer.analyses.vb.interpret.leading import (
    leading_structures,
    listing_remarks,
    weights_by_pairs,
)
from mesomer.analyses.vb.interpret.lewis import (
    active_summary,
    bare_structures,
    labeller_of,
    sites_of,
)
from mesomer.analyses.vb.interpret.properties import properties_of
from mesomer.analyses.vb.interpret.setup_warnings import (
    Comparison,
    lopsided_radical_warnings,
    setup_warnings,
    state_warnings,
)
from mesomer.analyses.vb.interpret.solution_warnings import diagnose, sliding_warnings, symmetry_warnings
from mesomer.analyses.vb.result import State, VBResult, WaveFunction
from mesomer.analyses.vb.setup.record import SetupRecord
from mesomer.analyses.vb.table import VBSCF, Method
from mesomer.chemistry.mo.meanfield import MeanField
from mesomer.chemistry.nonorthogonal.optimise import Optimum
from mesomer.chemistry.nonorthogonal.orthogonal import OrthogonalEvaluation
from mesomer.chemistry.nonorthogonal.space import StructureSpace
from mesomer.chemistry.nonorthogonal.weights import hiberty


def summarise(
    method: Method,
    final: Optimum,
    evaluations: int,
    record: SetupRecord,
    field: MeanField | None,
    parent: Optimum | None = None,
    unconfined: Comparison | None = None,
) -> VBResult:
    """Return the result of an optimisation. ``parent`` is the solution that it grew from."""
    model, evaluation, root = final.model, final.evaluation, final.model.main_root
    roots, level = np.flatnonzero(model.roots).tolist(), VBSCF if method.ci_rank else method
    sites = sites_of(model, final.orbitals, record.layout)
    labeller, most_pairs = (
        labeller_of(model, final.orbitals, sites, record.layout),
        (model.active_electrons - model.mol.spin) // 2,
    )
    if isinstance(model.structures, StructureSpace):
        assert isinstance(evaluation, OrthogonalEvaluation)
        parents, vectors, shares = leading_structures(
            model.structures, evaluation.metric, [evaluation.amplitudes[k] for k in roots], sites.symmetries
        )
        each, matrices = [{"chirgwin_coulson": share} for share in shares], None
        by_pairs = weights_by_pairs(model.structures, final.weights, most_pairs)
    else:
        parents, vectors, matrices = bare_structures(model), evaluation.states[:, roots].T, evaluation
        squares = np.array(
            [sum(term.coefficient**2 for term in s.terms) or 2 ** len(s.bonds) for s in model.structures]
        )
        each = [
            evaluation.all_weights(k) | {"hiberty": hiberty(vector, squares / evaluation.norms**2)}
            for k, vector in zip(roots, vectors, strict=True)
        ]
        by_pairs = weights_by_pairs(parents, each[roots.index(root)]["chirgwin_coulson"], most_pairs)
    coefficients, weights = vectors[roots.index(root)], each[roots.index(root)]
    states = [
        State(k, float(evaluation.roots[k]), vector, shares, properties_of(level.name, final, k, record.full_molecule))
        for k, vector, shares in zip(roots, vectors, each, strict=True)
        if model.is_average
    ]
    lewis, reference = labeller.describe(parents), field.energy if field else None
    warnings = [
        *diagnose(final, parent, record),
        *symmetry_warnings(final, parents, weights["chirgwin_coulson"], sites),
    ]
    # More active orbitals do not stop one from sliding.
    record = record.without_advice() if any(sliding_warnings(final, directed=True)) else record
    warnings += setup_warnings(
        model, sites, record, None if reference is None else evaluation.energy - reference, unconfined
    )
    warnings += [*state_warnings(final, record.state, field), *lopsided_radical_warnings(final, record)]
    return VBResult(
        method=method.name,
        energy=evaluation.energy,
        converged=final.converged,
        evaluations=evaluations,
        structures=[structure.text for structure in lewis],
        coefficients=coefficients,
        weights=weights,
        weights_by_pairs=by_pairs,
        orbitals=final.orbitals,
        warnings=warnings,
        remarks=listing_remarks(len(parents), len(model.structures)),
        mean_field_energy=reference,
        active=active_summary(labeller, sites, model.active_electrons),
        wave_function=WaveFunction(
            level, final, parents, lewis, labeller, sites, field, matrices, record.full_molecule
        ),
        states=states,
        setup=str(record.set_up),
        electronic_state=record.state.name,
        unconfined_energy=unconfined.energy if unconfined else None,
        region=record.region,
    )
