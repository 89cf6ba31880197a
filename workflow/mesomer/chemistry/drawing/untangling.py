"""Makes room in a crowded drawing, by letting atoms repel each other and the bonds that pass them."""

from collections.abc import Iterable

import networkx as nx
import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

from mesomer.core.arrays import Indices, Vector

Points = NDArray[np.complex128]

# In bonds: how near an atom may come to a bond, and to an atom that is not its neighbour, before they repel.
_FROM_A_BOND, _FROM_AN_ATOM = 0.6, 1.5
# The springs of those two repulsions, and what two bonds that cross cost. A bond's spring is one.
_BOND_REPULSION, _ATOM_REPULSION, _CROSSING = 8.0, 0.4, 0.25
_MAX_STEPS = 80


def untangled(starts: Iterable[Points], graph: nx.Graph) -> Points:
    """Relax each start, and return the one with the least strain and the fewest crossings."""
    atoms, edges = np.array(graph), np.array(nx.convert_node_labels_to_integers(graph).edges)
    scored = []
    for start in starts:
        found = minimize(
            _strain, start[atoms].view(float), (edges,), "L-BFGS-B", jac=True, options={"maxiter": _MAX_STEPS}
        )
        points = start.copy()
        points[atoms] = found.x.view(complex)
        scored.append((round(found.fun + _CROSSING * _crossings(points[atoms], edges), 2), points))
    return min(scored, key=lambda entry: entry[0])[1]


def _strain(flat: Vector, edges: Indices) -> tuple[float, Vector]:
    points, (first, second) = flat.view(complex), edges.T
    bonded = np.zeros((len(points), len(points)), bool)
    bonded[first, second] = bonded[second, first] = True
    offsets = points[:, None] - points
    stretch = np.where(bonded, np.abs(offsets) - 1, np.minimum(np.abs(offsets) - _FROM_AN_ATOM, 0))
    springs = np.where(bonded, 1, _ATOM_REPULSION) * (1 - np.eye(len(points)))
    gradient = np.sum(springs * stretch * np.exp(1j * np.angle(offsets)), axis=1)

    bonds = points[second] - points[first] + 1e-9
    shares = np.clip((offsets[:, first] / bonds).real, 0, 1)
    gaps = offsets[:, first] - shares * bonds
    foreign = (np.arange(len(points))[:, None, None] != edges).all(axis=2)
    intrusion = np.minimum(np.abs(gaps) - _FROM_A_BOND, 0) * foreign
    pushes = _BOND_REPULSION * intrusion * np.exp(1j * np.angle(gaps))
    gradient += pushes.sum(axis=1)
    np.subtract.at(gradient, first, np.sum(pushes * (1 - shares), axis=0))
    np.subtract.at(gradient, second, np.sum(pushes * shares, axis=0))
    energy = np.sum(springs * stretch**2) / 4 + _BOND_REPULSION * np.sum(intrusion**2) / 2
    return float(energy), gradient.view(float)


def _crossings(points: Points, edges: Indices) -> int:
    starts, ends = points[edges.T]
    sides = [((tips[:, None] - starts) * (ends - starts).conj()).imag for tips in (starts, ends)]
    straddles = sides[0] * sides[1] < -1e-9
    return int(np.sum(straddles & straddles.T)) // 2
