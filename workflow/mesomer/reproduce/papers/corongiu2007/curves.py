"""Figures 1, 2, 3 and 6: potential curves, with the printed values at the experimental distances."""

from collections.abc import Iterator

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mesomer.chemistry.drawing.plots import BLACK, BLUE, GREEN, VERMILION, panels, printed_rings, zero_line
from mesomer.core.units import ANGSTROM, KCAL_PER_MOL
from mesomer.reproduce.papers.corongiu2007 import PAPER
from mesomer.reproduce.papers.corongiu2007.levels import (
    BOUND,
    CARBON_STATES,
    COLOURS,
    LEVELS,
    TABLE_3,
    apart,
    bound,
    first_curve,
    interpolate,
    total,
)
from mesomer.reproduce.scoring.exhibits import Cell, Exhibit, Plot, Table, Value
from mesomer.studies.labels import labels_of

_PLAIN = {"hf": "hf", "hl": "hl", "hf-hl": "hfhl_11"}
_FROM_ATOMS = "E − atoms (kcal/mol)"


def _draw(axes: Axes, energy: xr.DataArray, label: str, colour: str, style: str = "-") -> None:
    bohr = energy.distance.values * ANGSTROM
    fine = np.geomspace(bohr[0], bohr[-1], 400)
    # HF-HL often lies on HL, which a wider line keeps in sight.
    width = 3 if (colour, style) == (COLOURS["HL"], "-") else 1.4
    axes.plot(fine, interpolate(energy, fine), style, color=colour, linewidth=width, label=label)
    axes.plot(bohr, energy.values, ".", color=colour, markersize=2.5)


def _frame(axes: Axes, title: str, quantity: str, lowest: float, highest: float) -> None:
    axes.set(title=title, xscale="log", xlabel="R (bohr)", ylabel=quantity, ylim=(lowest, highest))
    ticks = [tick for tick in (1, 2, 3, 5, 10, 20, 40) if tick >= axes.dataLim.xmin]
    axes.set_xticks(ticks, map(str, ticks))
    axes.minorticks_off()


def _legend(figure: Figure) -> None:
    figure.axes[-1].plot([], [], ".", color=BLACK, markersize=2.5, label="calculated point")
    printed_rings(figure.axes[-1], [], [], BLACK, "printed")
    entries = {
        label: line for axes in figure.axes for line, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    figure.legend(entries.values(), entries, loc="outside lower center", ncols=len(entries))


def _re(tables: xr.Dataset, name: str) -> float:
    return float(tables.bond_length.sel(name=name))


def _upper_root(data: xr.Dataset, name: str, level: str) -> xr.DataArray:
    return (data.upper_energy.sel(name=name, level=level).dropna("distance") - apart(data, name)) / KCAL_PER_MOL


def first_curves(first: xr.Dataset, curves: xr.Dataset, mixed_curves: xr.Dataset) -> Iterator[Exhibit]:
    sources = {name: first_curve(name, curves, mixed_curves) for name in BOUND}
    figure, grid = panels(4, 2, (3.1, 3.0))
    for axes, (name, data) in zip(grid, sources.items(), strict=True):
        depth, height = max(float(bound(data, name).max()), 10), 0.0
        for level, key in _PLAIN.items():
            _draw(axes, -bound(data, name, level), LEVELS[level], COLOURS[LEVELS[level]])
            if name in TABLE_3 or level == "hf":
                table = "table3" if name in TABLE_3 else "text"
                printed_rings(axes, _re(first, name), -PAPER[f"{table}/{name}/binding/{key}"], COLOURS[LEVELS[level]])
        if count := {"N2": 2, "O2": 3}.get(name):
            for level, key, label in (("hl", f"hl_{count}", "HL(T)"), ("hf-hl", "hfhl_st", "HF-HL(1,T)")):
                colour = COLOURS[LEVELS[level]]
                _draw(axes, -bound(mixed_curves, name, level), f"{label} a", colour, "--")
                _draw(axes, _upper_root(mixed_curves, name, level), f"{label} b", colour, ":")
                printed_rings(axes, _re(first, name), -PAPER[f"table3/{name}/binding/{key}"], colour)
            depth, height = float(bound(mixed_curves, name).max()), float(_upper_root(mixed_curves, name, "hl")[-1])
        zero_line(axes)
        _frame(axes, name, _FROM_ATOMS, -1.15 * depth, max(0.8 * depth, 36, 1.5 * height))
    _legend(figure)
    caption = "Figure 1. The first step. N2 and O2 also have the two lowest roots, a and b, of all their diagrams."
    yield Plot("fig1", caption, figure)
    lowest = all(
        (total(data, name) <= total(data, name, level) + 1e-8).all()
        for name, data in sources.items()
        for level in ("hf", "hl")
    )
    yield Value("fig1/hfhl_below_both", lowest, "curves")
    miss = max(abs(float(bound(data, name)[-1])) for name, data in sources.items())
    yield Value("fig1/hfhl_dissociates", miss < 4, "curves", f"It ends within {miss:.1f} kcal/mol of spherical atoms.")
    hf, hl, both = (float(bound(sources["F2"], "F2", level).max() - bound(sources["F2"], "F2")[-1]) for level in _PLAIN)
    wells = f"Below the end of the HF-HL curve, HF reaches {hf:z.1f}, HL {hl:z.1f} and HF-HL {both:.1f} kcal/mol."
    yield Value("fig1/f2_bound_only_by_hfhl", max(hf, hl) < 0.5 < both, "mixed_curves", wells)


def near_degeneracy(first: xr.Dataset, mixed: xr.Dataset, mixed_curves: xr.Dataset) -> Iterator[Exhibit]:
    figure, grid = panels(3, 1, (3.5, 3.4))
    for axes, name in zip(grid, ("Be2", "B2", "C2"), strict=True):
        exact = PAPER[f"table1/{name}/exact_re"]
        printed = {level: exact + PAPER[f"table3/{name}/correlation/{level}"] for level in ("hf", "hl")}
        for level, energy in (printed | {"hf-hl": PAPER[f"table3/{name}/total/hfhl_re"]}).items():
            label = LEVELS[level]
            _draw(axes, total(mixed_curves, name, level), label, COLOURS[label], "--" if level == "hf-hl" else "-")
            printed_rings(axes, _re(mixed, name), energy, COLOURS[label])
        highest = max(float(apart(mixed, name)), printed["hf"])
        _frame(axes, name, "E (hartree)", float(total(mixed_curves, name).min()) - 0.02, highest + 0.06)
    _legend(figure)
    yield Plot("fig2", "Figure 2. HF, and HL and HF-HL with the nearly degenerate 2s and 2p configurations.", figure)
    gains = [float(bound(mixed, name) - bound(first, name)) for name in ("B2", "C2")]
    note = f"They add {gains[0]:.0f} and {gains[1]:.0f} kcal/mol."
    yield Value("fig2/near_degeneracy_matters", min(gains) > 20, "mixed", note)


def carbon_curves(
    first: xr.Dataset, mixed: xr.Dataset, curves: xr.Dataset, mixed_curves: xr.Dataset
) -> Iterator[Exhibit]:
    figure, (left, right) = panels(2, 1, (4.6, 4.4))
    atoms = PAPER["table1/C2/exact_dissociated"]
    for (name, label), colour in zip(CARBON_STATES.items(), (BLUE, VERMILION, GREEN), strict=True):
        stem, place = f"c2_states/{'1Sigma_g' if name == 'C2' else name}", _re(mixed, name)
        further, corrected = (
            ("table3/C2/total/hfhl_re", "table4/C2/total_re")
            if name == "C2"
            else (f"{stem}/total/hfhl_st", f"{stem}/total/coulomb_hole")
        )
        for axes, curve, style, printed in (
            (left, total(curves, name), "--", f"{stem}/total/hfhl_11"),
            (left, total(mixed_curves, name), "-", further),
            (right, total(mixed_curves, name), "--", further),
            (right, total(mixed_curves, name, hole=True), "-", corrected),
        ):
            _draw(axes, curve, label if style == "-" else "", colour, style)
            printed_rings(axes, place, PAPER[printed], colour)
        exact = atoms - PAPER[f"{stem}/binding/experiment"] * KCAL_PER_MOL
        right.plot([place, 40], [exact, atoms], "o", color=BLACK, markersize=3.5, label="exact", zorder=6)
    for axes, title, hole in ((left, "near degeneracy", False), (right, "the hole", True)):
        lowest = float(total(mixed_curves, "C2", hole=hole).min())
        _frame(axes, f"With and without {title}", "E (hartree)", lowest - 0.02, float(apart(first, "C2")) + 0.03)
    left.plot([], [], "--", color=BLACK, label="without")
    _legend(figure)
    yield Plot("fig3", "Figure 3. HF-HL for the three lowest states of C2, and the exact energies.", figure)
    without, with_them = (sorted(CARBON_STATES, key=lambda name: float(total(data, name))) for data in (first, mixed))
    note = f"With them our order is {', '.join(CARBON_STATES[name] for name in with_them)}."
    yield Value("fig3/c2_state_order", without != with_them == list(CARBON_STATES), "mixed", note)


def hole_curves(mixed: xr.Dataset, mixed_curves: xr.Dataset) -> Iterator[Exhibit]:
    figure, grid = panels(4, 2, (3.1, 3.0))
    for axes, name in zip(grid, BOUND, strict=True):
        for level, colour in (("hf", "HF"), ("hl", "HL"), ("hf-hl", "HF-HL-Ch")):
            _draw(axes, -bound(mixed_curves, name, level, True), f"{LEVELS[level]}-Ch", COLOURS[colour])
        near = np.linspace(0.85, 1.3, 50) * _re(mixed, name)
        axes.plot(near, interpolate(-bound(mixed_curves, name), near), "--", color=COLOURS["HF-HL"], label="HF-HL")
        printed = PAPER[f"table4/{name}/binding"]
        printed_rings(axes, PAPER[f"table4/{name}/re"], -printed, COLOURS["HF-HL-Ch"])
        if name in TABLE_3:
            printed_rings(axes, _re(mixed, name), -PAPER[f"table3/{name}/binding/hfhl_st"], COLOURS["HF-HL"])
        depth = max(*(float(bound(mixed_curves, name, level, True).max()) for level in _PLAIN), printed, 10)
        zero_line(axes)
        _frame(axes, name, _FROM_ATOMS, -1.15 * depth, max(0.6 * depth, 45))
    _legend(figure)
    miss = max(abs(float(bound(mixed_curves, name, hole=True)[-1])) for name in BOUND)
    caption = (
        "Figure 6. The (S,T) level with the Coulomb hole, measured from the exact atoms, and a piece of it without the "
        "hole, measured from its own. All three functions have the hole that is calibrated for HF-HL. It depends on "
        f"the shape of the density, so HF-HL-Ch ends up to {miss:.0f} kcal/mol from the spherical atoms."
    )
    yield Plot("fig6", caption, figure)


def against_tables(
    first: xr.Dataset, mixed: xr.Dataset, curves: xr.Dataset, mixed_curves: xr.Dataset
) -> Iterator[Exhibit]:
    """A curve reaches Re from its neighbours, and a table starts there, so they could find different minima."""
    rows: list[list[Cell]] = []
    largest = 0.0
    for step, table, scan, holes in (("(1,1)", first, curves, [False]), ("(S,T)", mixed, mixed_curves, [False, True])):
        for name in labels_of(scan):
            for hole in holes:
                gaps = [
                    float(
                        interpolate(bound(scan, name, level, hole), _re(table, name)) - bound(table, name, level, hole)
                    )
                    for level in _PLAIN
                ]
                rows.append([name, f"{step} with the hole" if hole else step, *gaps])
                largest = max(largest, *map(abs, gaps))
    caption = f"Each curve at the experimental distance, less the table's value. The largest is {largest:.2f} kcal/mol."
    yield Table(
        "curve_check",
        caption,
        ["Molecule", "Level", "HF", "HL", "HF-HL"],
        rows,
        digits=2,
        appendix=True,
        units="kcal/mol",
    )
