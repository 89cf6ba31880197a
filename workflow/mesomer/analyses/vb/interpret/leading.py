"""Makes a large set readable: its leading structures, those that are equivalent, and the totals by ionic order."""

from collections.abc import Sequence

import numpy as np

from mesomer.chemistry.lewis.structure import same_weight
from mesomer.chemistry.nonorthogonal.energy import fix_phases
from mesomer.chemistry.nonorthogonal.metric import Metric
from mesomer.chemistry.nonorthogonal.space import StructureSpace, expand
from mesomer.chemistry.nonorthogonal.structures import Structure
from mesomer.core.arrays import Matrix, Vector
from mesomer.core.notices import Notice, Remark

MOST_LISTED = 300
MOST_GROUPS = 60

Symmetries = Sequence[tuple[int, ...]]


def leading_structures(
    space: StructureSpace, metric: Metric, states: Sequence[Matrix], symmetries: Symmetries
) -> tuple[list[Structure], Matrix, Matrix]:
    """Return the heaviest structures over the active orbitals, with their coefficients and weights in each state.

    Rumer's basis lacks most symmetries. So each state is expanded in every image of that basis, and these are
    averaged: equivalent structures then share their total weight evenly.
    """
    weights = np.array([np.multiply(*metric.parts(state)) for state in states])
    heaviest = np.argsort(-weights.max(axis=0).round(9), kind="stable")[:MOST_LISTED].tolist()
    leaders = [space.bare(index) for index in heaviest]
    kept = [image for image in symmetries if _keeps(image, space, leaders[:20], weights)]
    listed: dict[Structure, Vector] = {}
    for leader in leaders:
        if len(listed) < MOST_LISTED and leader.ordered() not in listed:
            orbit = dict.fromkeys(leader.renumbered(image.__getitem__).ordered() for image in kept)
            places = [place for member in orbit if (place := space.position(member)) is not None]
            listed |= dict.fromkeys(orbit, weights[:, places].sum(axis=1) / len(orbit))
    structures = sorted(listed, key=lambda structure: -listed[structure].max().round(9))
    shares = np.array([listed[structure] for structure in structures]).T
    few = Metric(expand(structures, range(metric.expansion.size), metric.expansion.electrons), metric.orbitals)
    overlaps = np.array([few.expansion.adjoint(metric.to_orthonormal.adjoint(state)) / few.norms for state in states])
    coefficients = np.divide(shares, overlaps, out=np.zeros_like(shares), where=np.abs(overlaps) > 1e-9)
    return structures, fix_phases(coefficients.T).T, shares


def _keeps(image: tuple[int, ...], space: StructureSpace, structures: list[Structure], weights: Matrix) -> bool:
    """Tell whether the states have a symmetry. The total of an occupation does not depend on its pairings."""

    def total(structure: Structure) -> Vector:
        return weights[:, space.occupation_of(structure)].sum(axis=1)

    spectators = range(space.orbitals, len(image))
    return all(image[index] in spectators for index in spectators) and all(
        np.allclose(total(structure), total(structure.renumbered(image.__getitem__)), 0.02, 1e-6)
        for structure in structures
    )


def equivalent_groups(structures: Sequence[Structure], weights: Vector, symmetries: Symmetries) -> list[list[int]]:
    """Return the indices of the heaviest structures, with those that a symmetry exchanges in one group."""
    places = {structure.key: index for index, structure in enumerate(structures)}
    groups: list[list[int]] = []
    seen: set[int] = set()
    for index in np.argsort(-weights.round(6), kind="stable").tolist():
        if len(groups) == MOST_GROUPS:
            break
        if index not in seen:
            images = {index, *(places.get(structures[index].renumbered(g.__getitem__).key, index) for g in symmetries)}
            groups.append(sorted(other for other in images - seen if same_weight(weights[index], weights[other])))
            seen.update(groups[-1])
    return sorted(groups, key=lambda group: -weights[group].sum().round(6))


def weights_by_pairs(structures: Sequence[Structure], weights: Vector, most: int) -> Vector:
    """Return the total weight of the structures with 0, 1, ... ``most`` doubly occupied active orbitals."""
    if isinstance(structures, StructureSpace):
        pairs = np.repeat([paired.shape[1] for paired, _, _ in structures.levels], np.diff(structures.starts))
    else:
        pairs = np.array([len(structure.doubles) for structure in structures])
    return np.bincount(pairs, weights, most + 1).astype(float)


def listing_remarks(listed: int, count: int) -> list[Notice]:
    text = (
        f"The leading {listed} of {count} structures are listed. Löwdin, inverse, renormalised and Hiberty weights are "
        "left out, since they need the norm or the overlaps of every structure."
    )
    return [Remark("leading-structures", text)] if listed < count else []
