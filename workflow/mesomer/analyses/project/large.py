"""Projection on structures that are too many for an overlap matrix, through their active space's determinants."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.sparse.linalg import LinearOperator, cg

from mesomer.analyses.project.projector import StructureSet, low_trust, string_overlaps
from mesomer.analyses.project.result import Projection
from mesomer.analyses.vb.interpret.leading import leading_structures, listing_remarks, weights_by_pairs
from mesomer.chemistry.ci.expansion import subsets
from mesomer.chemistry.mo.state import MOState
from mesomer.chemistry.nonorthogonal.energy import fix_phases
from mesomer.chemistry.nonorthogonal.metric import Metric
from mesomer.chemistry.nonorthogonal.orthogonal import OrthogonalEnergy, OrthogonalEvaluation
from mesomer.chemistry.nonorthogonal.space import StructureSpace
from mesomer.chemistry.nonorthogonal.weights import all_weights
from mesomer.core.arrays import Matrix, Vector
from mesomer.core.errors import CalculationError
from mesomer.core.integrals.hamiltonian import Hamiltonian


def project_in_determinants(states: Sequence[MOState], onto: StructureSet, integrals: Hamiltonian) -> list[Projection]:
    """Each state is compared with as many of the structures' lowest roots as there are states."""
    model = replace(onto.model, roots=(0.0,) * (len(states) - 1) + (1.0,))
    solved = OrthogonalEnergy(model, integrals)(onto.orbitals)
    metric, size = solved.metric, solved.metric.expansion.size
    strings = tuple(subsets(size, count) for count in metric.expansion.electrons)
    images = [
        string_overlaps(solved.basis, solved.basis.shape[1] - size, strings, state, integrals.overlap)
        for state in states
    ]
    inside = images if solved.complete else [_within(metric, image) for image in images]
    taus = [float(np.linalg.norm(amplitudes)) for amplitudes in inside]
    units = [amplitudes / max(tau, 1e-8) for amplitudes, tau in zip(inside, taus, strict=True)]
    likeness = np.array([[np.vdot(unit, root) for root in solved.amplitudes[: len(states)]] for unit in units])
    nearest = np.abs(likeness).argmax(axis=1)
    eigenstates = [np.copysign(1, likeness[k, root]) * solved.amplitudes[root] for k, root in enumerate(nearest)]
    lewis, coefficients, weights = _listed(onto, solved, units + eigenstates)
    most_pairs = (model.active_electrons - model.mol.spin) // 2
    listed = model.structures if isinstance(model.structures, StructureSpace) else onto.bare
    return [
        Projection(
            structures=[structure.text for structure in lewis],
            coefficients=coefficients[k],
            weights=weights[k],
            tau=taus[k],
            energy=solved.constant + float(np.vdot(units[k], solved.active(units[k]))) if taus[k] > 1e-8 else np.nan,
            reference_energy=state.energy,
            eigenvector=coefficients[len(states) + k],
            eigenvalue=float(solved.roots[nearest[k]]),
            overlap=None if isinstance(model.structures, StructureSpace) else solved.overlap,
            warnings=low_trust(taus[k]),
            remarks=listing_remarks(len(lewis), len(model.structures)),
            lewis=lewis,
            mol=onto.mol,
            active=onto.active,
            structure_count=len(model.structures),
            weights_by_pairs=weights_by_pairs(listed, np.multiply(*metric.parts(units[k])), most_pairs),
        )
        for k, state in enumerate(states)
    ]


def _within(metric: Metric, amplitudes: Matrix) -> Matrix:
    """Return the part of a state that the structures span, by solving S c = b with conjugate gradients."""
    expansion = metric.expansion.orthonormal()

    def overlap(vector: Vector) -> Vector:
        return expansion.adjoint(metric.determinant_overlap(expansion.forward(vector)))

    images = expansion.adjoint(metric.to_orthonormal.adjoint(amplitudes))
    coefficients, unfinished = cg(LinearOperator((len(images),) * 2, overlap), images, rtol=1e-9, maxiter=5000)
    if unfinished:
        raise CalculationError("the projection on these structures did not converge.")
    return metric.to_orthonormal(expansion.forward(coefficients))


def _listed(onto: StructureSet, solved: OrthogonalEvaluation, states: list[Matrix]) -> tuple[list, Matrix, list[dict]]:
    structures = onto.model.structures
    if isinstance(structures, StructureSpace):
        leading, coefficients, weights = leading_structures(structures, solved.metric, states, onto.symmetries)
        return onto.labeller.describe(leading), coefficients, [{"chirgwin_coulson": shares} for shares in weights]
    coefficients = fix_phases(np.column_stack([solved.metric.parts(state)[0] * solved.norms for state in states])).T
    return onto.lewis, coefficients, [all_weights(vector, solved.overlap) for vector in coefficients]
