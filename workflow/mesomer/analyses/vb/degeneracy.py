"""Finds the other components of a degenerate state.

Any mixture of the components is as good a state, and which one an optimisation finds hangs on the axes. The mean over
all of them does not.
"""

from dataclasses import replace

import numpy as np

from mesomer.analyses.vb.interpret.leading import weights_by_pairs
from mesomer.analyses.vb.result import VBResult
from mesomer.chemistry.nonorthogonal.model import averaged_roots
from mesomer.chemistry.nonorthogonal.optimise import Monitor, Optimum, optimise
from mesomer.core.integrals.hamiltonian import Hamiltonian
from mesomer.core.notices import Notice

# In hartree: the spread of one level's roots, and how far above one component the orbitals of them all may put it.
_ONE_LEVEL, _RELAXATION = 1e-3, 0.03
_MOST_COMPONENTS = 3


def whole_level(optimum: Optimum, integrals: Hamiltonian, monitor: Monitor) -> Optimum | None:
    """Return the average over the lowest level, or None if these structures hold only one of its components."""
    found = None
    for count in range(2, min(_MOST_COMPONENTS, len(optimum.model.structures)) + 1):
        known = (found or optimum).evaluation.roots
        if len(known) >= count and known[count - 1] - known[0] > 3 * _RELAXATION:
            break
        model = replace(optimum.model, roots=averaged_roots(count))
        mean = optimise(model, integrals, optimum.orbitals, monitor, "degenerate states")
        roots = mean.evaluation.roots[:count]
        if mean.converged and np.ptp(roots) < _ONE_LEVEL and roots[0] < optimum.evaluation.energy + _RELAXATION:
            found = mean
    return found


def with_degeneracy(result: VBResult, level: VBResult | None, is_aligned: bool, was_sought: bool) -> VBResult:
    """Take the mean weights and properties of a whole ``level``. The energy and the orbitals stay one component's.

    A linear radical ``is_aligned`` with its hybrids, so that its components have equal weights, and needs no level.
    """
    function = result.wave_function
    if level is None:
        # A singlet with a half-filled level need not be degenerate: square cyclobutadiene is not.
        if was_sought and not result.mol.spin:
            return result
        text = "The state is degenerate, and this is one of its components."
        if not is_aligned:
            text += (
                " Its weights may change when the molecule is turned, unless vbscf has the degenerate orbitals active."
            )
        return replace(result, degenerate=True, warnings=[*result.warnings, Notice("degenerate-state", text)])
    averaged = Notice(
        "degenerate-state",
        f"The state is degenerate. The weights and properties are the means over its {len(level.states)} components, "
        "and the energy and coefficients are those of one.",
    )
    weights = {kind: np.mean([state.weights[kind] for state in level.states], axis=0) for kind in level.weights}
    warnings = [warning for warning in result.warnings if warning.code not in ("broken-symmetry", "shared-weight")]
    warnings += [warning for warning in level.warnings if warning.code == "shared-weight"]
    if function.matrices is None:
        result = replace(result, structures=level.structures, coefficients=level.coefficients)
        function = replace(function, parents=level.wave_function.parents, lewis=level.wave_function.lewis)
        by_pairs = level.weights_by_pairs
    else:
        by_pairs = weights_by_pairs(function.parents, weights["chirgwin_coulson"], len(result.weights_by_pairs) - 1)
    return replace(
        result,
        weights=weights,
        weights_by_pairs=by_pairs,
        degenerate=True,
        warnings=[*warnings, averaged],
        wave_function=replace(function, components=tuple(level.states)),
    )
