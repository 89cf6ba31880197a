"""One Lewis structure on its skeleton. What is active is blue, and the rest of the structure black."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any, Self

import networkx as nx
import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle
from matplotlib.transforms import Affine2D
from scipy.spatial.distance import cdist

from mesomer.chemistry.drawing.lettering import clear_parts, label_box, text_width
from mesomer.chemistry.drawing.plots import BLACK, BLUE, GREY, VERMILION
from mesomer.chemistry.drawing.skeleton import Skeleton
from mesomer.chemistry.drawing.style import Style
from mesomer.chemistry.lewis.structure import Lewis
from mesomer.core.arrays import Matrix, Vector

# In points.
_LETTER_SIZE = 11
_SUBSCRIPTS = str.maketrans("234", "₂₃₄", "1")
# In bonds.
_LINE_GAP, _DOT_RADIUS, _DOT_GAP, _CHARGE_RADIUS = 0.15, 0.038, 0.075, 0.135
_BENDS = [0.0, *(side * bend for bend in (0.35, 0.5, 0.62, 0.8, 1.1) for side in (1, -1))]
_LINE: dict[str, Any] = {"linewidth": 1.15, "solid_capstyle": "round"}


def _toward(angle: float | Vector) -> Vector:
    return np.array([np.cos(angle), np.sin(angle)]).T


def _angle(vector: Vector) -> float:
    return float(np.arctan2(vector[1], vector[0]))


class Sketch:
    """Keeps the points that are ``inked``, so that each later mark can avoid them. ``shift`` moves the whole.

    The ``lines`` are drawn last, and stop short of the ``boxes`` of all the labels.
    """

    def __init__(self, panel: Axes, skeleton: Skeleton, style: Style) -> None:
        self.style = style
        self.panel, self.skeleton, self.places, self.shift = panel, skeleton, skeleton.places, Affine2D()
        self.placed: dict[str, Any] = {"transform": self.shift + panel.transData}
        self.taken: dict[int, list[float]] = defaultdict(list)
        self.inked: list[Matrix] = []
        self.boxes: list[Matrix] = []
        self.lines: list[tuple[Matrix, dict[str, Any]]] = []

    def draw(self, lewis: Lewis, total_charge: int) -> Self:
        graph = self.skeleton.graph
        for atom, label in self.skeleton.labels.items():
            self._write(self.places[atom], label, _LETTER_SIZE)
            angles = np.linspace(0, 2 * np.pi, 8, endpoint=False)
            self.inked.append(np.array([self._beside(atom, angle, -0.08) for angle in angles]))
        for atom, count in self.skeleton.hydrogens.items():
            self._hydrogens(atom, count)
        for (first, second), colours in sorted(self._lines(lewis).items(), key=lambda item: item[0] not in graph.edges):
            if graph.has_edge(first, second):
                self._bond(first, second, colours)
            else:
                for _ in colours:
                    self._long_bond(first, second)
        split = [first for first, second in lewis.bonds if first == second]
        for atom in graph:
            marks = [(2, BLUE)] * [*lewis.lone_pairs, *split].count(atom) + [(1, BLUE)] * list(lewis.radicals).count(
                atom
            )
            self._electrons(atom, marks + [(2, BLACK)] * (lewis.inactive_pairs[atom] if lewis.inactive_pairs else 0))
        for atom in graph:
            if lewis.charges and lewis.charges[atom]:
                self._charge(atom, lewis.charges[atom])
        for atom in self._numbered():
            place = self._free_spot(atom, 0.06 + 0.04 * len(str(atom + 1)), -np.pi / 3)
            self._write(place, str(atom + 1), 6, color=GREY)
        if total_charge and not lewis.inactive_pairs:
            self._bracket(total_charge)
        for line, look in self.lines:
            for part in clear_parts(line, self.boxes):
                self.panel.plot(*part.T, **look, **_LINE, **self.placed)
        return self

    def _numbered(self) -> list[int]:
        if self.style.atom_numbers is None:
            return sorted(self.skeleton.active | self.skeleton.hydrogens.keys())
        return sorted(self.skeleton.graph) if self.style.atom_numbers else []

    def _ink(self, colour: str) -> str:
        return colour if self.style.colour or colour == GREY else BLACK

    def _hydrogens(self, atom: int, count: int) -> None:
        """Write them on the side that faces away from the carbon's one bond."""
        if count:
            (neighbour,), text = self.skeleton.graph[atom], f"H{count}".translate(_SUBSCRIPTS)
            angle = np.pi if self.places[neighbour, 0] > self.places[atom, 0] + 0.1 else 0.0
            offset = (text_width("C", _LETTER_SIZE) + text_width(text, _LETTER_SIZE)) / 2
            self._write(self.places[atom] + offset * _toward(angle), text, _LETTER_SIZE)
            low, high = self.boxes[-1]
            self.inked.append(np.array(list(product(*np.linspace(low, high, 5).T))))
            self.taken[atom].append(angle)

    def _bracket(self, charge: int) -> None:
        """Without formal charges, an ion's charge stands at the corner of a bracket."""
        corner = np.vstack(self.inked).max(axis=0) + 0.15
        self.panel.plot(
            *(corner + np.array([[-0.25, 0], [0, 0], [0, -0.4]])).T, color=BLACK, linewidth=0.7, **self.placed
        )
        self.inked.append(corner + np.array([[0.12 + 0.1 * len(_sign(charge)), 0], [0.5, 0.1]]))
        self._write(self.inked[-1][0], _sign(charge), 9)

    def _write(self, place: Vector, text: str, size: float, **look: Any) -> None:
        self.panel.text(place[0], place[1], text, ha="center", va="center_baseline", size=size, **self.placed, **look)
        if text:
            self.boxes.append(label_box(place, text, size))

    def _lines(self, lewis: Lewis) -> dict[tuple[int, int], list[str]]:
        """Return the colours of the lines between each two atoms. Grey only says that they are neighbours."""
        graph, sigma = self.skeleton.graph, {frozenset(pair) for pair in lewis.sigma}
        frame = [(edge, BLACK) for edge in lewis.inactive_bonds]
        if not lewis.inactive_pairs:
            frame = [(edge, GREY) for edge in graph.edges if frozenset(edge) not in sigma]
        lines = defaultdict(list)
        for (first, second), colour in (*frame, *((edge, BLUE) for edge in lewis.bonds)):
            if first != second and first in graph and second in graph:
                lines[min(first, second), max(first, second)].append(colour)
        return lines

    def _beside(self, atom: int, angle: float, gap: float = 0) -> Vector:
        """Return the point that lies ``gap`` outside an atom's label."""
        letters = len(self.skeleton.labels[atom])
        radii = np.array([0.13 + 0.085 * letters, 0.225]) if letters else np.array([0.08, 0.08])
        return self.places[atom] + _toward(angle) * (gap + 1 / np.linalg.norm(_toward(angle) / radii))

    def _bond(self, first: int, second: int, colours: Sequence[str]) -> None:
        angle, labels = _angle(self.places[second] - self.places[first]), self.skeleton.labels
        along, across, side = _toward(angle), _toward(angle + np.pi / 2), self._inner_side(first, second)
        ends = [
            self._beside(atom, outward) if labels[atom] else self.places[atom]
            for atom, outward in ((first, angle), (second, angle + np.pi))
        ]
        offsets = sorted(np.arange(len(colours)) - (len(colours) - 1) / 2, key=abs)
        for offset, colour in zip([0, side] if side and len(colours) == 2 else offsets, colours, strict=True):
            inset = np.array([[not labels[first]], [-(not labels[second])]]) * along * 0.13 * (abs(offset) == 1)
            line = np.array(ends) + inset + _LINE_GAP * offset * across
            self.lines.append((line, {"color": self._ink(colour)}))
            self.inked.append(np.linspace(line[0], line[1], 17))
        self.taken[first].append(angle)
        self.taken[second].append(angle + np.pi)

    def _inner_side(self, first: int, second: int) -> int:
        """Return the side for the second line of a double bond, or 0 if the two should straddle the axis."""
        graph, labels = self.skeleton.graph, self.skeleton.labels
        others = [*graph[first], *graph[second]]
        if nx.has_path(without := nx.restricted_view(graph, [], [(first, second)]), first, second):
            others = nx.shortest_path(without, first, second)
        elif (labels[first] and labels[second]) or any(labels[a] and graph.degree[a] == 1 for a in (first, second)):
            return 0
        across = _toward(_angle(self.places[second] - self.places[first]) + np.pi / 2)
        return 1 if np.sum((self.places[others] - self.places[first]) @ across) > -1e-3 else -1

    def _long_bond(self, first: int, second: int) -> None:
        """Pair two atoms that are no neighbours by the flattest arc that stays clear of the other atoms."""
        start, end = self.places[first], self.places[second]
        across, share = _toward(_angle(end - start) + np.pi / 2), np.linspace(0, 1, 80)[:, None]
        others = self.places[[atom for atom in self.skeleton.graph if atom not in (first, second)]]
        arcs = [start + share * (end - start) + 4 * bend * share * (1 - share) * across for bend in _BENDS]

        def cost(index: int) -> float:
            to_atoms, bend = cdist(arcs[index], others).min(initial=1), abs(_BENDS[index])
            crossed = np.mean(cdist(arcs[index][15:65], np.vstack(self.inked)).min(axis=1) < 0.12)
            return 0.2 * bend + 2 * max(0, (0.55 if bend else 0.45) - to_atoms) + crossed

        arc = arcs[min(range(len(arcs)), key=cost)]
        for atom in (first, second):
            arc = arc[np.linalg.norm(arc - self.places[atom], axis=1) > (0.3 if self.skeleton.labels[atom] else 0.12)]
        self.lines.append((arc, {"color": self._ink(BLUE), "linestyle": (0, (2.4, 1.6))}))
        self.inked.append(arc)
        self.taken[first].append(_angle(arc[0] - start))
        self.taken[second].append(_angle(arc[-1] - end))

    def _electrons(self, atom: int, marks: Sequence[tuple[int, str]]) -> None:
        """The active ones face a neighbour that the atom has no bond to, or else stand on top."""
        unbonded = [
            angle
            for angle in (_angle(self.places[other] - self.places[atom]) for other in self.skeleton.graph[atom])
            if all(np.cos(angle - taken) < 0.999 for taken in self.taken[atom])
        ]
        facing = unbonded[: sum(colour == BLUE for _, colour in marks)]
        rest = sorted(
            _spread(self.taken[atom] + unbonded, len(marks) - len(facing)), key=lambda a: -round(np.sin(a), 2)
        )
        for angle, (count, colour) in zip(facing + rest, marks, strict=True):
            shifts = np.outer([-_DOT_GAP, _DOT_GAP] if count == 2 else [0], _toward(angle + np.pi / 2))
            self.inked.append(self._beside(atom, angle, 0.05 if self.skeleton.labels[atom] else 0.11) + shifts)
            radius = _DOT_RADIUS * (1.2 if colour == BLUE else 0.9)
            for dot in self.inked[-1]:
                self.panel.add_patch(Circle(dot, radius, color=self._ink(colour), linewidth=0, **self.placed))

    def _charge(self, atom: int, charge: int) -> None:
        radius = _CHARGE_RADIUS * (1.3 if abs(charge) > 1 else 1)
        place, colour = self._free_spot(atom, radius, np.pi / 3), self._ink(VERMILION)
        self.panel.add_patch(
            Circle((place[0], place[1]), radius, fill=False, color=colour, linewidth=0.7, **self.placed)
        )
        self._write(place, _sign(charge), 6.5 if abs(charge) > 1 else 8, color=colour, fontweight="bold")

    def _free_spot(self, atom: int, radius: float, preferred: float) -> Vector:
        """Return the nearest place for a round mark that touches nothing and is closer to this atom than to others."""
        angles, gaps = (grid.ravel() for grid in np.meshgrid(np.linspace(0, 2 * np.pi, 36), np.linspace(0, 0.25, 6)))
        spots = np.array([self._beside(atom, angle, radius + gap) for angle, gap in zip(angles, gaps, strict=True)])
        room = cdist(spots, np.vstack(self.inked)).min(axis=1) - radius
        others = cdist(spots, self.places[[other for other in self.skeleton.graph if other != atom]]).min(
            axis=1, initial=9
        )
        spot = spots[
            np.argmax(6 * np.minimum(room, 0.08) + np.minimum(others, 0.9) - gaps + 0.03 * np.cos(angles - preferred))
        ]
        self.inked.append(spot + radius * _toward(np.linspace(0, 2 * np.pi, 9)))
        return spot


def _sign(charge: int) -> str:
    return f"{abs(charge) if abs(charge) > 1 else ''}{'+' if charge > 0 else '−'}"


def _spread(taken: Sequence[float], count: int) -> Iterator[float]:
    """Yield ``count`` angles that divide the gaps between those that are ``taken`` as evenly as they can."""
    if not taken:
        yield from np.pi / 2 + np.linspace(0, 2 * np.pi, count, endpoint=False)
        return
    starts = np.sort(np.mod(taken, 2 * np.pi))
    widths, shares = np.diff(starts, append=starts[0] + 2 * np.pi).round(3), Counter[int]()
    for _ in range(count):
        shares[max(range(len(widths)), key=lambda gap: widths[gap] / (shares[gap] + 2))] += 1
    for gap, share in shares.items():
        yield from starts[gap] + widths[gap] * np.arange(1, share + 1) / (share + 1)
