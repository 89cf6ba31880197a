"""Which of a molecule's atoms are drawn, with what labels, and which way up."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, product

import networkx as nx
import numpy as np

from mesomer.chemistry.drawing.flattening import flatten, straight_through
from mesomer.chemistry.lewis.structure import Lewis
from mesomer.core.arrays import Matrix
from mesomer.core.molecule import SKELETON_STRETCH, Molecule

# A larger molecule is drawn as a skeletal formula, in which a corner is a carbon with its hydrogens.
_MOST_SPELLED_OUT = 9
# In units of the sum of the covalent radii.
_LONGEST_BOND = 1.6


@dataclass(frozen=True, eq=False)
class Skeleton:
    """``graph`` has the atoms that are drawn and joins neighbours. ``labels`` is empty for a corner.

    ``hydrogens`` counts those that are written beside a carbon's letter, as in CH2.
    """

    graph: nx.Graph
    places: Matrix
    labels: dict[int, str]
    active: frozenset[int]
    hydrogens: dict[int, int]


def lay_out(molecule: Molecule, structures: Sequence[Lewis]) -> Skeleton:
    atoms = (chain(*lewis.bonds, *lewis.sigma, lewis.lone_pairs, lewis.radicals) for lewis in structures)
    active = frozenset(chain(*atoms))
    graph, first = molecule.bond_graph(SKELETON_STRETCH), structures[0]
    if first.inactive_pairs:
        graph.remove_edges_from([edge for edge in graph.edges if not active.issuperset(edge)])
    graph.add_edges_from(edge for edge in first.inactive_bonds if edge[0] != edge[1])
    sigma = [edge for edge in first.sigma if edge[0] != edge[1] and not _reaches_across(molecule, graph, edge)]
    graph.add_edges_from(sigma)
    corners = _corners(molecule, graph, sigma)
    hydrogens = {atom for atom in graph if molecule.symbols[atom] == "H" and graph.degree[atom] == 1} - active
    hidden = {atom: len(hydrogens.intersection(graph[atom])) for atom in corners}
    graph.remove_nodes_from([atom for atom in hydrogens if corners.issuperset(graph[atom])])
    ends = _lettered_ends(graph, corners, first, active)
    labels = {atom: "" if atom in corners - ends else molecule.symbols[atom] for atom in graph}
    joined = _connected(molecule, graph, active)
    places = flatten(molecule, joined, [*sigma, *(joined.edges - graph.edges)])
    return Skeleton(graph, _upright(places, joined, active), labels, active, {atom: hidden[atom] for atom in ends})


def _reaches_across(molecule: Molecule, graph: nx.Graph, pair: tuple[int, int]) -> bool:
    """Two far atoms of one molecule, such as p-benzyne's radicals, are paired but are no neighbours."""
    is_far = molecule.distance(*pair) > _LONGEST_BOND * molecule.covalent_radii[list(pair)].sum()
    return is_far and nx.has_path(graph, *pair)


def _corners(molecule: Molecule, graph: nx.Graph, sigma: Sequence[tuple[int, int]]) -> set[int]:
    """A carbon keeps its letter where it would not make a corner, or where nothing may be left to show its place."""
    if len(graph) <= _MOST_SPELLED_OUT:
        return set()
    lasting, in_sigma_bonds = nx.restricted_view(graph, [], sigma), set(chain(*sigma))
    heavy = {atom for atom in graph if molecule.symbols[atom] != "H"}
    return {
        atom
        for atom in graph
        if molecule.symbols[atom] == "C"
        and heavy.intersection(lasting[atom])
        and (atom not in in_sigma_bonds or len(heavy.intersection(graph[atom])) > 1)
        and not straight_through(molecule, graph, atom)
    }


def _lettered_ends(graph: nx.Graph, corners: set[int], first: Lewis, active: frozenset[int]) -> set[int]:
    """The bare end of a line reads as a methyl group, so one with a charge or an unpaired electron is spelled out."""
    ends = {atom for atom in corners if graph.degree[atom] == 1}
    marked = {atom for atom in ends if atom in first.radicals or (first.charges and first.charges[atom])}
    return marked | (ends & active if marked & active else set())


def _connected(molecule: Molecule, graph: nx.Graph, active: frozenset[int]) -> nx.Graph:
    """Join loose parts where they are closest, at active atoms if they have any. A stack touches in two places."""
    joined = graph.copy()
    while len(part := nx.node_connected_component(joined, next(iter(joined)))) < len(joined):
        pairs = list(product(sorted(part), sorted(joined.nodes - part)))
        pairs = [pair for pair in pairs if active.issuperset(pair)] or pairs
        first, *others = sorted(pairs, key=lambda pair: molecule.distance(*pair))
        as_near = [pair for pair in others if molecule.distance(*pair) < 1.01 * molecule.distance(*first)]
        joined.add_edges_from([first, *[pair for pair in as_near if set(pair).isdisjoint(first)][:1]])
    return joined


def _upright(places: Matrix, graph: nx.Graph, active: frozenset[int]) -> Matrix:
    """Lay the long axis of the active atoms across, with the first on the left, and the bonds on a grid."""
    chosen = sorted(active if len(active) > 1 else graph)
    points = places @ [1, 1j] - (places[chosen] @ [1, 1j]).mean()
    moment = np.sum(points[chosen] ** 2) + 0.05 * np.sum(points[list(graph)] ** 2)
    farthest = points[max(chosen, key=lambda atom: round(abs(points[atom]), 2))]
    is_round = abs(moment) < 0.02 * np.sum(np.abs(points[chosen]) ** 2)
    points *= np.exp(1j * (np.pi / 2 - np.angle(farthest) if is_round else -np.angle(moment) / 2))
    for directions in (4, 12):
        grid = sum(np.exp(1j * directions * np.angle(points[first] - points[second])) for first, second in graph.edges)
        if abs(grid) > 0.9 * len(graph.edges):
            points *= np.exp(-1j * np.angle(grid) / directions)
    mirror = [-1 if points[chosen[0]].real > 1e-3 else 1, -1 if np.sum(points[chosen].imag ** 3) < -1e-3 else 1]
    return np.column_stack([points.real, points.imag]) * mirror
