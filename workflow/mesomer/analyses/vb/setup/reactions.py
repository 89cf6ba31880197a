"""The bonds that change between the two ends of a path, and the structures that belong to each end."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

import networkx as nx

from mesomer.analyses.vb.setup.directed import HybridPlan
from mesomer.chemistry.lewis.bonding import Bonding
from mesomer.chemistry.lewis.notation import ActiveSpace, Bond
from mesomer.chemistry.nonorthogonal.structures import Structure
from mesomer.core.arrays import Vector
from mesomer.core.errors import InputError
from mesomer.core.molecule import SKELETON_STRETCH

FORMS, BREAKS = 1, -1
# A σ bond changes if it grows or shrinks by this factor, and a π bond if its order moves by this much.
_LENGTH_FACTOR, _PI_CHANGE = 1.25, 0.33
# A π bond order within this much of the next whole number counts as that.
_ROUND_UP = 0.4


def with_changing_bonds(words: ActiveSpace, first: Bonding, last: Bonding) -> ActiveSpace:
    """Add the bonds that differ between the reactants and the products. One that is named keeps its own order."""
    found = []
    for ends in combinations(range(len(first.molecule.symbols)), 2):
        radii = first.molecule.covalent_radii[list(ends)].sum()
        before, after = (end.molecule.distance(*ends) / radii for end in (first, last))
        if min(before, after) > SKELETON_STRETCH:
            continue
        if max(before, after) > max(SKELETON_STRETCH, _LENGTH_FACTOR * min(before, after)):
            bonded, direction = (first, BREAKS) if before < after else (last, FORMS)
            found.append(Bond(*ends, 1, min(int(_pi_order(bonded, *ends) + _ROUND_UP), 2), direction))
        elif abs(change := _pi_order(last, *ends) - _pi_order(first, *ends)) > _PI_CHANGE:
            found.append(Bond(*ends, 0, min(max(1, round(abs(change))), 2), FORMS if change > 0 else BREAKS))
    if not found:
        raise InputError(
            "no bond forms or breaks between the first and the last geometry. Go from the reactants to the products, "
            "or name the bonds."
        )
    named = {frozenset(bond.ends) for bond in words.bonds}
    return replace(words, bonds=(*(bond for bond in found if frozenset(bond.ends) not in named), *words.bonds))


def _pi_order(bonding: Bonding, first: int, second: int) -> float:
    axis = bonding.axis(first, second)
    return float(bonding.orders(bonding.axial(first, axis, 1), bonding.axial(second, axis, 1)).sum())


def structures_of_end(plan: HybridPlan, structures: Sequence[Structure], weights: Vector, absent: int) -> list[int]:
    """Return the numbers of the structures that make up the end of the path where the ``absent`` bonds are not.

    Its bonds join the orbitals into groups. Each group keeps the electrons that it has in most of the wave function
    there, by ``weights``, and pairs them among its own orbitals, covalently or as ions.
    """
    graph = nx.Graph([(first, second) for first, second, bond in plan.bonds if bond.changing != absent])
    graph.add_edges_from(plan.conjugated)
    graph.add_nodes_from(range(len(plan.groups)))
    group = {orbital: number for number, part in enumerate(nx.connected_components(graph)) for orbital in part}

    def electrons(structure: Structure) -> tuple[int, ...]:
        held = Counter[int]()
        for orbital in group:
            held[group[orbital]] += round(structure.occupation(orbital))
        return tuple(held[number] for number in range(max(group.values()) + 1))

    totals: Counter = Counter()
    for structure, weight in zip(structures, weights, strict=True):
        totals[electrons(structure)] += weight
    ((counts, _),) = totals.most_common(1)

    def belongs(structure: Structure) -> bool:
        leaving = [group[i] for pair in structure.bonds if group[pair[0]] != group[pair[1]] for i in pair]
        return electrons(structure) == counts and all(counts[end] % 2 and leaving.count(end) == 1 for end in leaving)

    return [number for number, structure in enumerate(structures, 1) if belongs(structure)]
