"""Warnings for solutions that converge, lie lower, and mean nothing."""

from collections.abc import Iterator, Sequence

import numpy as np

from mesomer.analyses.vb.setup.record import SetupRecord
from mesomer.chemistry.lewis.sites import Sites
from mesomer.chemistry.nonorthogonal.energy import REDUNDANCY_THRESHOLD
from mesomer.chemistry.nonorthogonal.optimise import Optimum
from mesomer.chemistry.nonorthogonal.preconditioner import shared_cores
from mesomer.chemistry.nonorthogonal.space import StructureSpace
from mesomer.chemistry.nonorthogonal.structures import Structure
from mesomer.core.arrays import Vector
from mesomer.core.errors import counted, listed
from mesomer.core.notices import Notice
from mesomer.core.numerics.linear import norms, project_out

NEARLY_DEPENDENT = 1e-5
_LARGEST_WEIGHT_SHIFT = 0.25
_LARGEST_ASYMMETRY = 0.01
_ABSORBING_WEIGHT = 0.85
_MOST_COMPARED = 40
_DEGENERATE = 1e-4
# Normalised structures need a larger coefficient only if they nearly cancel.
_LARGEST_COEFFICIENT = 3
# The length that an active orbital keeps outside the inactive ones: one that has slid, and one that mixes.
_SLID = 0.5
_MIXED = 0.995
# Weights that are negative beyond rounding, and beyond what overlap explains.
_NEGATIVE = -0.005
_FAR_NEGATIVE = -0.1
# A weight that was slightly negative already has collapsed if it falls by this much more.
_FALLEN = 0.02
# The weight of a major structure, and the least element that links two structures in a redundancy.
_MAJOR, _LINKED = 0.05, 1e-3


def diagnose(final: Optimum, parent: Optimum | None, record: SetupRecord) -> list[Notice]:
    """Return what looks wrong with ``final``. ``parent`` is the solution that it grew from."""
    slid = [*sliding_warnings(final, directed=record.plan is not None), *_degenerate_average(final)]
    if isinstance(final.model.structures, StructureSpace):
        return slid
    return [*_dependence(final, record.overcomplete), *slid, *_collapse(final, parent)]


def _dependence(optimum: Optimum, overcomplete: bool) -> Iterator[Notice]:
    values = optimum.evaluation.overlap_spectrum
    redundant = int(np.sum(values <= REDUNDANCY_THRESHOLD))
    if redundant and not overcomplete:
        yield (
            Notice(
                "dependent-structures",
                f"The structures are redundant: {len(values)} of them span {len(values) - redundant} states. The "
                "energy is unaffected, but the weights are not unique; these have the smallest coefficients.",
            )
        )
    elif redundant and (sharing := _sharing_their_weight(optimum)):
        yield (
            Notice(
                "shared-weight",
                f"To keep the symmetry the set has {counted(redundant, 'redundant structure')}. So structures "
                f"{listed(str(index + 1) for index in sharing)} can stand in for each other, and only the sum of their "
                "weights is unique.",
            )
        )
    elif (
        values[redundant] < NEARLY_DEPENDENT
        or np.abs(optimum.evaluation.states[:, len(optimum.model.roots) - 1]).max() > _LARGEST_COEFFICIENT
    ):
        yield Notice(
            "dependent-structures",
            "The structures are nearly dependent, so the weights are unreliable. Use fewer or a smaller basis.",
        )


def _sharing_their_weight(optimum: Optimum) -> list[int]:
    """Return the heaviest structure that is a sum of others, with those others, if its weight matters."""
    values, vectors = np.linalg.eigh(optimum.evaluation.overlap)
    null = vectors[:, values <= REDUNDANCY_THRESHOLD]
    linked = np.abs(null @ null.T) > _LINKED
    weights = optimum.mean_weights * linked.diagonal()
    return np.flatnonzero(linked[weights.argmax()]).tolist() if weights.max() > _MAJOR else []


def _degenerate_average(optimum: Optimum) -> Iterator[Notice]:
    count = len(optimum.model.roots)
    close = np.flatnonzero(np.diff(optimum.evaluation.roots[: count + 1]) < _DEGENERATE)
    for lower in close.tolist() if optimum.model.is_average else ():
        if lower + 1 < count:
            yield Notice(
                "degenerate-state",
                f"States {lower} and {lower + 1} are degenerate, so only the sums of their weights mean anything.",
            )
        else:
            yield Notice(
                "incomplete-average",
                f"State {count} is degenerate with state {lower}, and is not in the average. Average one more.",
            )


def sliding_warnings(optimum: Optimum, directed: bool) -> Iterator[Notice]:
    model, orbitals = optimum.model, optimum.orbitals
    lost, absorbed = [], []
    active = {orbital.support for orbital in model.orbitals if orbital.active}
    reaches_across = {
        outer for outer in model.bases if len({inner.atoms for inner in active if model.contains(outer, inner)}) > 1
    }
    for index, core in enumerate(shared_cores(model)):
        inactive = [other for other in core if not model.orbitals[other].active]
        # A pair that is always doubly occupied mixes with the inactive ones to no effect.
        if model.orbitals[index].active and inactive and index not in core:
            left = norms(project_out(orbitals[:, [index]], orbitals[:, inactive], model.overlap), model.overlap)[0]
            supports = {model.orbitals[other].support for other in inactive}
            if left < _SLID:
                lost.append(sum(other.active for other in model.orbitals[: model.origin(index) + 1]))
            elif left < _MIXED and not model.orbitals[index].frozen and supports & reaches_across:
                absorbed.append(index)
    if lost:
        yield Notice(
            "sliding-orbital",
            f"Active orbital {lost[0]} has slid into the inactive ones, so its structures have lost their meaning.",
        )
    elif absorbed and not directed and len(model.structures) > 1 and optimum.weights.max() > _ABSORBING_WEIGHT:
        yield (
            Notice(
                "absorbed-structures",
                "Delocalised inactive orbitals mix with the active ones, and may have absorbed the ionic structures. "
                "Compare the weights with those from local inactive orbitals.",
            )
        )


def _collapse(final: Optimum, parent: Optimum | None) -> Iterator[Notice]:
    weights = final.weights
    if parent is not None and (shift := np.abs(weights - parent.weights)).max() > _LARGEST_WEIGHT_SHIFT:
        index = shift.argmax()
        yield (
            Notice(
                "collapsed-weights",
                f"The weight of structure {index + 1} went from {parent.weights[index]:.2f} at a lower level to "
                f"{weights[index]:.2f}. The solution may have collapsed; try a basis without diffuse functions.",
            )
        )
    elif weights.min() < _FAR_NEGATIVE and (parent is None or parent.weights[weights.argmin()] <= 0):
        yield Notice(
            "negative-weight",
            f"Structure {weights.argmin() + 1} has a weight of {weights.min():.2f}. Trust the inverse weights more.",
        )
    elif (
        parent is not None
        and (flipped := (weights < _NEGATIVE) & (parent.weights > np.minimum(0, weights + _FALLEN))).any()
    ):
        yield (
            Notice(
                "collapsed-weights",
                f"The weight of structure {flipped.argmax() + 1} has turned negative. A minor structure can collapse "
                "into a correction to the others: leave it out, and compare.",
            )
        )


def symmetry_warnings(
    optimum: Optimum, structures: Sequence[Structure], weights: Vector, sites: Sites
) -> Iterator[Notice]:
    """Compare the heaviest ``structures``, which are over the sites, with those that a symmetry makes of them."""
    energies, root = optimum.evaluation.roots, optimum.model.main_root
    places = {structure.key: index for index, structure in enumerate(structures)}
    if np.sum(np.abs(energies - energies[root]) < _DEGENERATE) > 1 or len(places) < len(structures):
        return
    heaviest = np.argsort(-np.abs(weights))[:_MOST_COMPARED].tolist()
    # A degenerate state need not keep a symmetry that only turns one π plane into the other.
    least: dict[tuple[int, ...], tuple[float, int, int]] = {}
    for image in sites.symmetries[:49]:
        partners = [places.get(structures[index].renumbered(image.__getitem__).key, -1) for index in heaviest]
        if -1 not in partners:
            gaps, atoms = np.abs(weights[heaviest] - weights[partners]), tuple(sites.homes[index] for index in image)
            first, second = sorted((heaviest[gaps.argmax()], partners[gaps.argmax()]))
            least[atoms] = min((float(gaps.max()), first, second), least.get(atoms, (np.inf, 0, 0)))
    gap, first, second = max(least.values(), default=(0, 0, 0))
    if gap > _LARGEST_ASYMMETRY:
        yield (
            Notice(
                "broken-symmetry",
                f"The solution has broken the symmetry: the equivalent structures {first + 1} and {second + 1} have "
                f"the weights {weights[first]:.3f} and {weights[second]:.3f}.",
            )
        )
