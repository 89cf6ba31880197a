"""Figures of Lewis structures, with their weights."""

import math
import re
import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.spatial.distance import cdist

from mesomer.chemistry.drawing.lettering import BOND_POINTS
from mesomer.chemistry.drawing.skeleton import lay_out
from mesomer.chemistry.drawing.strokes import Sketch
from mesomer.chemistry.drawing.style import DEFAULT_STYLE, Style
from mesomer.chemistry.lewis.structure import Lewis, WeightedStructures, same_weight, without_charges
from mesomer.core.arrays import Vector
from mesomer.core.molecule import Molecule
from mesomer.core.units import KCAL_PER_MOL

if TYPE_CHECKING:
    import xarray as xr

MOST_DRAWN = 12
# Of each state or system, once the user has chosen the smallest weight.
_MOST_ON_REQUEST = 100
# In bonds: the room round a structure, a letter, a line of text, and the width of a page.
_MARGIN, _LETTER, _TEXT_LINE, _PAGE = 0.22, 0.155, 0.36, 17.0
# In bonds: an arrow, and the width of a page whose structures it joins.
_ARROW, _WIDE_PAGE = 0.8, 30.0
_SAME_DISTANCE = 0.02


def save(figure: Figure, path: Path) -> None:
    """Write a figure at a journal's resolution, with its letters as real type in a PDF."""
    with matplotlib.rc_context({"pdf.fonttype": 42}):
        figure.savefig(path, dpi=300, metadata={"Date": None} if path.suffix.lower() == ".svg" else None)


def draw_stored(case: "xr.Dataset") -> Figure:
    from mesomer.chemistry.lewis.stored import stored_structures, systems_in

    if (stored := systems_in(case)) and "lewis_structure" in case:
        molecule, ((structures, _),) = stored
        return draw_localised(molecule, structures[0], float(case.resonance_energy))
    if stored:
        return draw_resonance(*stored)
    molecule, structures = stored_structures(case)
    averaged = "state_weights" in case and bool(case.state_weights.notnull().any())
    states = np.atleast_2d((case.state_weights if averaged else case.weights).values)[:, : len(structures)]
    states = states[np.isfinite(states).all(axis=1)][:MOST_DRAWN]
    titles = [f"State {k}" + (f", τ = {float(case.tau[k]):.1%}" if "tau" in case else "") for k in range(len(states))]
    return draw_weighted(molecule, structures, list(states), titles if averaged or "tau" in case else ())


def draw_weighted(
    molecule: Molecule,
    structures: Sequence[Lewis],
    states: Sequence[Vector],
    titles: Sequence[str] = (),
    style: Style = DEFAULT_STYLE,
) -> Figure:
    """Draw the heaviest structures of each state. Equivalent ones are drawn once, with their weights added."""
    blocks = []
    for weights in states:
        groups = equivalent_drawings(molecule, structures, weights)
        lightest = min(style.lightest, abs(weights[groups[0]].sum()))
        groups = [group for group in groups if abs(weights[group].sum()) >= lightest][: _most(len(states), style)]
        leaders = [structures[group[0]] for group in groups]
        blocks.append(
            [
                (lewis, _caption(group, weights) + _told_apart(molecule, lewis, leaders))
                for lewis, group in zip(leaders, groups, strict=True)
            ]
        )
    return _figure(molecule, structures, blocks, titles, 6, style)


def draw_resonance(molecule: Molecule, systems: Sequence[WeightedStructures], style: Style = DEFAULT_STYLE) -> Figure:
    """Join each system's heaviest structures by arrows. Only where they are many are equivalent ones drawn once."""
    blocks = []
    for structures, weights in systems:
        groups = [
            [k] for k, weight in enumerate(weights) if weight >= style.lightest or same_weight(weights[0], weight)
        ]
        if len(groups) > _most(len(systems), DEFAULT_STYLE):
            groups = sorted(equivalent_drawings(molecule, structures, weights[: len(groups)]))
        groups = groups[: _most(len(systems), style)]
        blocks.append([(structures[group[0]], _caption(group, weights)) for group in groups])
    titles = [f"System {number}" for number in range(1, len(systems) + 1)] if len(systems) > 1 else ()
    return _figure(molecule, [lewis[0] for lewis, _ in systems], blocks, titles, 6, style, arrows=True)


def _most(blocks: int, style: Style) -> int:
    if style.min_weight is not None:
        return _MOST_ON_REQUEST
    return MOST_DRAWN if blocks == 1 else MOST_DRAWN // 2


def draw_localised(
    molecule: Molecule, structure: Lewis, resonance_energy: float, style: Style = DEFAULT_STYLE
) -> Figure:
    """One structure that was calculated alone has an energy, and no weight."""
    caption = f"{resonance_energy / KCAL_PER_MOL:.1f} kcal/mol\nresonance energy"
    return _figure(molecule, [structure], [[(structure, caption)]], (), 1, style)


def draw(molecule: Molecule, structures: Sequence[Lewis], captions: Sequence[str], columns: int = 6) -> Figure:
    return _figure(
        molecule, structures, [list(zip(structures, captions, strict=False))], (), columns, Style(atom_numbers=False)
    )


def equivalent_drawings(molecule: Molecule, structures: Sequence[Lewis], weights: Vector) -> list[list[int]]:
    """Group the structures of equal weight whose bonds and electrons lie alike. The heaviest group comes first."""
    groups: list[tuple[Vector, list[int]]] = []
    for index in np.argsort(-weights.round(5), kind="stable")[:400].tolist():
        shape = _shape(molecule, structures[index])
        for other, members in groups:
            as_heavy = same_weight(weights[index], weights[members[0]])
            if as_heavy and _alike(other, shape) and _kinds(structures[members[0]]) == _kinds(structures[index]):
                members.append(index)
                break
        else:
            groups.append((shape, [index]))
    return sorted((sorted(members) for _, members in groups), key=lambda group: -weights[group].sum().round(5))


def _shape(molecule: Molecule, lewis: Lewis) -> Vector:
    """Return the distances among a structure's bonds, pairs and radicals, and from them to the atoms, by kind."""
    parts = [lewis.bonds, [(atom, atom) for atom in lewis.lone_pairs], [(atom, atom) for atom in lewis.radicals]]
    kinds = np.repeat([0, 1, 3], [len(part) for part in parts])[:, None]
    ends = molecule.coordinates[np.array([pair for part in parts for pair in part], dtype=int).reshape(-1, 2)]
    middles = ends.mean(axis=1)
    to_atoms = cdist(middles, molecule.coordinates) + 1e3 * np.array(molecule.numbers) + 1e6 * kinds
    to_others = cdist(middles, middles) + 1e3 * (kinds + kinds.T)
    return np.concatenate([np.sort(to_atoms, axis=None), np.sort(to_others, axis=None)])


def _kinds(lewis: Lewis) -> list[list[str]]:
    """Return which bonds, pairs and radicals are σ and which π, where an atom has both."""
    return sorted(sorted(re.findall("[σπ:.]", word)) for word in without_charges(lewis.text).split())


def _alike(one: Vector, other: Vector) -> bool:
    return one.shape == other.shape and bool(np.abs(one - other).max(initial=0) < _SAME_DISTANCE)


def _told_apart(molecule: Molecule, lewis: Lewis, drawn: Sequence[Lewis]) -> str:
    """A drawing does not show which of an atom's orbitals is meant, so two that look alike get their words."""
    twins = sum(_alike(_shape(molecule, lewis), _shape(molecule, other)) for other in drawn)
    return "\n" + textwrap.fill(without_charges(lewis.text), 22, break_on_hyphens=False) if twins > 1 else ""


def _caption(group: Sequence[int], weights: Vector) -> str:
    numbers = ", ".join(str(index + 1) for index in group[:3]) + (", …" if len(group) > 3 else "")
    digits = 1 if weights.max() > 0.01 else 3
    each, total = (
        f"{round(100 * share, digits) + 0.0:.{digits}f}%".replace("-", "−")
        for share in (weights[group].mean(), weights[group].sum())
    )
    return (total if len(group) == 1 else f"{len(group)} × {each} = {total}") + f"\nno. {numbers}"


def _figure(
    molecule: Molecule,
    structures: Sequence[Lewis],
    blocks: Sequence[Sequence[tuple[Lewis, str]]],
    titles: Sequence[str],
    columns: int,
    style: Style,
    arrows: bool = False,
) -> Figure:
    """Each block starts a row, under its title. A caption's further lines are in small print."""
    skeleton, figure = lay_out(molecule, structures), Figure()
    panel = figure.add_axes((0, 0, 1, 1))
    sketches = [[Sketch(panel, skeleton, style).draw(lewis, molecule.charge) for lewis, _ in block] for block in blocks]
    ink = np.vstack([points for row in sketches for sketch in row for points in sketch.inked])
    low, high = ink.min(axis=0) - _MARGIN, ink.max(axis=0) + _MARGIN
    captions = [caption.split("\n") for block in blocks for _, caption in block]
    longest = max(_LETTER * len(line) * (0.7 if k else 1) for lines in captions for k, line in enumerate(lines))
    width = max(high[0] - low[0], longest) + 2 * _MARGIN + _ARROW * arrows
    height = high[1] - low[1] + _TEXT_LINE * (0.8 * max(map(len, captions)) + 0.8)
    most, top = max(map(len, blocks)), 0.0
    columns = math.ceil(most / math.ceil(most / max(1, min(columns, int((_WIDE_PAGE if arrows else _PAGE) // width)))))
    for number, block in enumerate(blocks):
        if titles:
            panel.text(0.2, top - 0.15, titles[number], va="top", fontsize=9, fontweight="bold")
            top -= 1.3 * _TEXT_LINE
        for index, (sketch, (_, caption)) in enumerate(zip(sketches[number], block, strict=True)):
            middle, upper = (index % columns + 0.5) * width - _ARROW * arrows / 2, top - index // columns * height
            if arrows and index + 1 < len(block):
                _arrow(panel, middle + width / 2, upper - (high[1] - low[1]) / 2)
            sketch.shift.translate(middle - (low[0] + high[0]) / 2, upper - high[1])
            (main, _, small), below = caption.partition("\n"), upper - high[1] + low[1]
            panel.text(middle, below, main, ha="center", va="top", fontsize=9)
            panel.text(middle, below - _TEXT_LINE, small, ha="center", va="top", fontsize=6.5, color="#666666")
        top -= math.ceil(len(block) / columns) * height
    across = max(columns * width + _MARGIN * arrows, 1.15 * _LETTER * max(map(len, titles), default=0) + 0.4)
    panel.set(xlim=(0, across), ylim=(top, 0))
    panel.set_axis_off()
    figure.set_size_inches(across * BOND_POINTS / 72, -top * BOND_POINTS / 72)
    return figure


def _arrow(panel: Axes, middle: float, height: float) -> None:
    style = {"arrowstyle": "<|-|>", "color": "black", "linewidth": 0.8, "mutation_scale": 8, "shrinkA": 0, "shrinkB": 0}
    panel.annotate("", (middle - _ARROW / 2, height), (middle + _ARROW / 2, height), arrowprops=style)
