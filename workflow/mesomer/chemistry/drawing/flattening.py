"""Places in the plane for a molecule's atoms. RDKit lays them out, and a bond has the length one."""

from collections.abc import Sequence
from itertools import combinations

import networkx as nx
import numpy as np
from rdkit import Chem
from rdkit.Chem import rdDepictor
from scipy.spatial.distance import pdist

from mesomer.chemistry.drawing.untangling import Points, untangled
from mesomer.core.arrays import Matrix
from mesomer.core.molecule import Molecule

_STRAIGHT = np.cos(np.radians(150))
_RDKIT_BOND = 1.5
# In bonds: what an active σ bond gains, to hold its electrons when it breaks, and the least room round an atom.
_STRETCH, _CROWDED = 0.3, 0.4
# How many views of a cage are untangled, unless it has more atoms than the second.
_VIEWS, _MOST_UNTANGLED = 24, 40
_BESIDE_AN_AXIS = {1: [90], 2: [90, 270], 3: [90, 245, 295], 4: [65, 115, 245, 295]}


def flatten(molecule: Molecule, graph: nx.Graph, stretched: Sequence[tuple[int, int]]) -> Matrix:
    """Return x and y for each atom of a connected graph. A cage that RDKit would crowd is seen from its best side."""
    points = _depicted(molecule, graph)
    _straighten(points, molecule, graph)
    if _room(points, graph) > _CROWDED:
        turned = _with_conformation(points, molecule, graph)
        points = turned if _room(turned, graph) > _CROWDED else points
    else:
        views = sorted([points, *_views(molecule, graph)], key=lambda view: -round(_room(view, graph), 2))
        points = views[0]
        if _room(points, graph) <= _CROWDED and len(graph) <= _MOST_UNTANGLED:
            points = untangled(views[:: len(views) // _VIEWS], graph)
    for first, second in {tuple(sorted(edge)) for edge in stretched}:
        if graph.has_edge(first, second) and (side := _branch(graph, first, second)):
            points[side] += _STRETCH * np.sign(points[second] - points[first])
    return np.column_stack([points.real, points.imag])


def straight_through(molecule: Molecule, graph: nx.Graph, atom: int) -> tuple[int, int] | None:
    """Return two neighbours that lie on a line with the atom, the farthest ones if there is a choice."""
    arms = {other: molecule.coordinates[other] - molecule.coordinates[atom] for other in graph[atom]}
    lengths = {other: round(float(np.linalg.norm(arm)), 2) for other, arm in arms.items()}
    pairs = [
        (a, b) for a, b in combinations(sorted(arms), 2) if arms[a] @ arms[b] < _STRAIGHT * lengths[a] * lengths[b]
    ]
    return max(pairs, key=lambda pair: lengths[pair[0]] + lengths[pair[1]], default=None)


def _depicted(molecule: Molecule, graph: nx.Graph) -> Points:
    atoms, table = list(graph), Chem.RWMol()
    for atom in atoms:
        table.GetAtomWithIdx(table.AddAtom(Chem.Atom(molecule.symbols[atom]))).SetNoImplicit(True)
    for first, second in graph.edges:
        table.AddBond(atoms.index(first), atoms.index(second), Chem.BondType.SINGLE)
    table.UpdatePropertyCache(strict=False)
    Chem.GetSymmSSSR(table)
    rdDepictor.Compute2DCoords(table, useRingTemplates=True)
    points = np.zeros(len(molecule.symbols), complex)
    points[atoms] = table.GetConformer().GetPositions() @ [1, 1j, 0] / _RDKIT_BOND
    return points


def _branch(graph: nx.Graph, root: int, first: int) -> list[int]:
    """Return the atoms that hang on ``root`` through its neighbour ``first``, or none if they close a ring."""
    side = nx.node_connected_component(nx.restricted_view(graph, [], [(root, first)]), first)
    return [] if root in side else list(side)


def _straighten(points: Points, molecule: Molecule, graph: nx.Graph) -> None:
    """Turn an atom's branches so that a straight angle stays straight, and four bonds make a cross."""
    for atom in graph:
        by_size = sorted(graph[atom], key=lambda other: -len(_branch(graph, atom, other)))
        axis = straight_through(molecule, graph, atom) or (by_size[:2] if len(by_size) == 4 else None)
        if not axis or len(by_size) > 6:
            continue
        others = [*axis, *(other for other in graph[atom] if other not in axis)]
        branches = [_branch(graph, atom, other) for other in others]
        angles = np.radians([180, 0, *_BESIDE_AN_AXIS.get(len(others) - 2, [])])
        for other, side, angle in zip(others, branches, angles, strict=True) if all(branches) else ():
            turn = np.exp(1j * angle) / np.sign(points[other] - points[atom])
            points[side] = points[atom] + (points[side] - points[atom]) * turn


def _with_conformation(points: Points, molecule: Molecule, graph: nx.Graph) -> Points:
    """Flip each bond whose neighbours are cis in the molecule and trans in the plane, or the other way round."""
    points, space = points.copy(), molecule.coordinates
    for first, second in nx.bridges(graph):
        ends = [[other for other in graph[atom] if other not in (first, second)] for atom in (first, second)]
        if not all(0 < len(end) < 3 for end in ends):
            continue
        before, after = (max(end, key=lambda atom: (graph.degree[atom], molecule.numbers[atom])) for end in ends)
        one, other = (np.cross(space[second] - space[first], space[atom] - space[first]) for atom in (before, after))
        along = np.sign(points[second] - points[first])
        relative = (points - points[first]) / along
        if one @ other * relative[before].imag * relative[after].imag < -0.1:
            side = _branch(graph, first, second)
            points[side] = points[first] + along * relative[side].conj()
    return points


def _views(molecule: Molecule, graph: nx.Graph) -> list[Points]:
    atoms = molecule.coordinates[list(graph)]
    axes = np.linalg.svd(atoms - atoms.mean(axis=0))[2]
    bond = np.median([molecule.distance(*edge) for edge in graph.edges])
    views = []
    for tilt in np.radians(range(0, 91, 15)):
        for turn in np.radians(range(0, 360, 15)):
            across = np.array([np.cos(turn), np.sin(turn), 0])
            up = np.cos(tilt) * np.array([-np.sin(turn), np.cos(turn), 0]) + [0, 0, np.sin(tilt)]
            views.append(1.2 * molecule.coordinates @ axes.T @ (across + 1j * up) / bond)
    return views


def _room(points: Points, graph: nx.Graph) -> float:
    """Return how near an atom comes to a bond that is not its own, or, with a margin, to another atom."""
    if len(graph) < 3:
        return 1.0
    atoms, edges = np.array(graph), np.array(graph.edges)
    starts, bonds = points[edges[:, 0]], points[edges[:, 1]] - points[edges[:, 0]] + 1e-9
    offsets = points[atoms, None] - starts
    gaps = np.abs(offsets - bonds * np.clip((offsets / bonds).real, 0, 1))
    foreign = (atoms[:, None, None] != edges).all(axis=2)
    return float(min(gaps[foreign].min(), pdist(np.column_stack([points[atoms].real, points[atoms].imag])).min() * 0.7))
