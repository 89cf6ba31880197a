"""Drawings of Lewis structures."""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import chain

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mesomer.arrays import Matrix, Vector
from mesomer.molecule import SKELETON_STRETCH, Molecule
from mesomer.pipeline.tasks.structures import stored_structures
from mesomer.report import plots
from mesomer.vb.analysis.lewis import Lewis

MOST_DRAWN = 12
_CLEARANCE = 0.27
_SIDES = (0, 1, -1, 2)


def draw_stored(case: xr.Dataset) -> Figure:
    molecule, structures = stored_structures(case)
    states = np.atleast_2d(case.weights.values)[:, : len(structures)]
    states = states[np.isfinite(states).all(axis=1)][:MOST_DRAWN]
    titles = [f"State {k}, τ = {float(case.tau[k]):.1%}" for k in range(len(states))] if "tau" in case else []
    return draw_weighted(molecule, structures, list(states), titles)


def draw_weighted(
    molecule: Molecule, structures: Sequence[Lewis], states: Sequence[Vector], titles: Sequence[str] = ()
) -> Figure:
    """Draw the heaviest structures of one state over several rows, or of several states a row each."""
    count = min(len(structures), MOST_DRAWN if len(states) == 1 else 6)
    chosen = [(weights, index) for weights in states for index in np.argsort(-weights.round(4), kind="stable")[:count]]
    captions = [f"{index + 1}:  {100 * weights[index]:.1f}%".replace("-0.0%", "0.0%") for weights, index in chosen]
    figure = draw(molecule, [structures[index] for _, index in chosen], captions, min(count, 6), numbered=True)
    figure.get_layout_engine().set(h_pad=0.2 if titles else 0.04)  # type: ignore[union-attr, call-arg]
    for row, title in enumerate(titles):
        figure.axes[row * count].set_title(title, loc="left", in_layout=False, fontsize=9)
    return figure


def draw(
    molecule: Molecule, structures: Sequence[Lewis], captions: Sequence[str], columns: int = 6, numbered: bool = False
) -> Figure:
    columns = min(columns, len(structures))
    figure, panels = plots.panels(columns, math.ceil(len(structures) / columns), size=(1.65, 1.5))
    active = {
        atom for lewis in structures for atom in chain(*lewis.bonds, *lewis.sigma, lewis.lone_pairs, lewis.radicals)
    }
    graph = molecule.bond_graph(SKELETON_STRETCH)
    hidden = {
        atom for atom in graph if molecule.symbols[atom] == "H" and atom not in active and graph.degree[atom] == 1
    }
    hydrogens = Counter(next(iter(graph[atom])) for atom in hidden)
    graph.remove_nodes_from(hidden)
    places = _flatten(molecule.coordinates, list(graph))
    for panel in panels:
        panel.set_axis_off()
    for panel, lewis, caption in zip(panels, structures, captions, strict=False):
        _draw_bonds(panel, places, {frozenset(edge) for edge in graph.edges}, lewis)
        for atom in graph:
            name = molecule.symbols[atom]
            if hydrogens[atom] and (name != "C" or len(graph) < 3):
                name += "H" + "  ₂₃₄₅₆"[min(hydrogens[atom], 6)].strip()
            panel.text(
                places[atom, 0],
                places[atom, 1],
                name,
                ha="center",
                va="center_baseline",
                fontsize=9 if len(graph) < 9 else 6.5,
            )
            _draw_electrons(panel, places, atom, list(graph[atom]), lewis, numbered and atom in active)
        low, high = places[list(graph)].min(axis=0) - 0.6, places[list(graph)].max(axis=0) + 0.6
        panel.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal")
        panel.text(0.5, 0, caption, transform=panel.transAxes, ha="center", va="top", fontsize=9)
    return figure


def _flatten(coordinates: Matrix, atoms: list[int]) -> Matrix:
    """Project on the best plane, with the long axis across, the first atom on the left and bonds near length one."""
    centred = coordinates - coordinates[atoms].mean(axis=0)
    axes = np.linalg.svd(centred[atoms] * (1 + 1e-4 * np.arange(len(atoms))[::-1, None]))[2]
    if len(atoms) > 4 and np.abs(centred[atoms] @ axes[2]).max() > 1.5:
        axes = np.array([axes[0] + 0.2 * axes[1], 0.5 * axes[1] + 0.9 * axes[2]])  # Look at a stack from the side.
    places = centred @ axes[:2].T
    places *= [-1 if places[atoms[0], 0] > 0 else 1, -1 if np.sum(places[atoms, 1] ** 3) < 0 else 1]
    gaps = np.linalg.norm(centred[atoms, None] - centred[atoms], axis=2) + 1e9 * np.eye(len(atoms))
    return places / min(np.median(gaps.min(axis=1)), 1e3)


def _draw_bonds(panel: Axes, places: Matrix, edges: set[frozenset[int]], lewis: Lewis) -> None:
    sigma = {frozenset(pair) for pair in lewis.sigma}
    shown = set().union(*edges, *sigma)
    drawn = Counter[frozenset[int]]()
    for first, second in lewis.inactive_bonds if lewis.charges and lewis.inactive_pairs else edges - sigma:
        if {first, second} <= shown:
            edge = frozenset((first, second))
            _line(panel, places[first], places[second], 0.11 * _SIDES[min(drawn[edge], 3)], plots.GREY, "-")
            drawn[edge] += 1
    for first, second in lewis.bonds:
        edge = frozenset((first, second))
        if len(edge) == 2:
            side = _SIDES[min(drawn[edge], 3)]
            _line(panel, places[first], places[second], 0.11 * side, plots.BLUE, "-" if edge in edges | sigma else ":")
            drawn[edge] += 1


def _direction(vector: Vector) -> Vector:
    return vector / (np.linalg.norm(vector) + 1e-9)


def _line(panel: Axes, start: Vector, end: Vector, offset: float, colour: str, style: str) -> None:
    along = _direction(end - start)
    across = np.array([-along[1], along[0]])
    shift = offset * across * (-1 if across @ (start + end) > 0 else 1)
    panel.plot(
        *np.array([start + _CLEARANCE * along + shift, end - _CLEARANCE * along + shift]).T,
        style,
        color=colour,
        linewidth=1.5,
    )


def _draw_electrons(
    panel: Axes, places: Matrix, atom: int, neighbours: list[int], lewis: Lewis, numbered: bool
) -> None:
    """Put lone pairs, radicals, the charge and the number in the widest gaps round an atom."""
    angles = np.pi / 2 + np.pi / 4 * np.array([0, 4, -1, 1, -3, 3, -2, 2])
    free = np.column_stack([np.cos(angles), np.sin(angles)])
    taken = [_direction(places[other] - places[atom]) for other in neighbours]

    def spot() -> Vector:
        crowding = np.max(free @ np.array(taken).T, axis=1).clip(min=0.01) if taken else np.zeros(len(free))
        taken.append(free[np.argmin(crowding.round(2))])
        return taken[-1]

    pairs = list(lewis.lone_pairs).count(atom) + sum(first == second == atom for first, second in lewis.bonds)
    for dots in [(-0.08, 0.08)] * pairs + [(0.0,)] * list(lewis.radicals).count(atom):
        outward = spot()
        points = places[atom] + 0.33 * outward + np.outer(dots, [-outward[1], outward[0]])
        panel.plot(*points.T, "o", color=plots.BLUE, markersize=2.6)
    if lewis.charges and (charge := lewis.charges[atom]):
        text = f"{abs(charge) if abs(charge) > 1 else ''}{'+' if charge > 0 else '−'}"
        x, y = places[atom] + 0.42 * spot()
        panel.text(x, y, text, ha="center", va="center", color=plots.VERMILION, fontweight="bold")
    if numbered:
        x, y = places[atom] + 0.4 * spot()
        panel.text(x, y, str(atom + 1), ha="center", va="center", color=plots.GREY, fontsize=6)
