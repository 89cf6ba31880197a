"""Figures 1 to 7."""

from collections.abc import Iterator, Sequence

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from scipy.interpolate import CubicSpline

from mesomer.papers.corongiu2007 import PAPER
from mesomer.papers.corongiu2007.levels import CARBON_STATES, TABLE_3, bound, total
from mesomer.report.exhibits import Exhibit, Plot, Value
from mesomer.report.plots import BLUE, GREEN, GREY, ORANGE, PURPLE, VERMILION, panels, published_points, zero_line
from mesomer.units import ANGSTROM

BOUND = ("H2", *TABLE_3)
_LEVELS = {"hf": "HF", "hl": "HL", "hf-hl": "HF-HL"}
_COLOURS = {"HF": GREY, "HL": ORANGE, "HF-HL": BLUE, "HF-HL-i": GREEN, "HF*-HL-i": VERMILION, "HF-HL-Ch": PURPLE}
# Approximate experimental D_e in kcal/mol, after Huber and Herzberg (1979). The paper plots them, but prints none.
HYDRIDES = {"LiH": 58.0, "BeH": 49.8, "BH": 84.8, "CH": 83.9, "NH": 80.5, "OH": 106.6, "FH": 141.5}

Series = dict[str, list[float]]


def _draw(axes: Axes, binding: xr.DataArray, label: str, colour: str, style: str = "-") -> None:
    bohr = binding.distance.values * ANGSTROM
    fine = np.geomspace(bohr[0], bohr[-1], 300)
    axes.plot(fine, CubicSpline(np.log(bohr), -binding.values)(np.log(fine)), style, color=colour, label=label)
    axes.plot(bohr, -binding.values, ".", color=colour, markersize=2.5)


def _frame(axes: Axes, title: str, depth: float) -> None:
    zero_line(axes)
    axes.set(title=title, xscale="log", xlabel="R (bohr)", ylabel="E − atoms (kcal/mol)", xlim=(None, 40))
    axes.set_ylim(-1.15 * max(depth, 10), 0.8 * max(depth, 45))
    axes.set_xticks([2, 3, 5, 10, 20, 40], ["2", "3", "5", "10", "20", "40"])
    axes.minorticks_off()


def _levels(name: str, caption: str, sources: dict[str, xr.Dataset], hole: bool = False) -> Plot:
    columns = 3 if len(sources) % 3 == 0 else 4
    figure, grid = panels(columns, -(-len(sources) // columns), (3.0, 2.7))
    for axes, (molecule, data) in zip(grid, sources.items(), strict=True):
        for level, label in _LEVELS.items():
            _draw(axes, bound(data, molecule, level, hole), label + "-Ch" * hole, _COLOURS[label])
        _frame(axes, molecule, float(bound(data, molecule, hole=hole).max()))
    grid[0].legend()
    return Plot(name, caption, figure)


def first_curves(curves: xr.Dataset, mixed_curves: xr.Dataset) -> Iterator[Exhibit]:
    caption = "Figure 1. The first step, in cc-pVDZ. For N2 and O2, green adds the other terms of the atoms."
    plot = _levels("fig1", caption, dict.fromkeys(BOUND, curves))
    for name in ("N2", "O2"):
        axes = plot.figure.axes[BOUND.index(name)]
        _draw(axes, bound(mixed_curves, name), "", GREEN)
        _frame(axes, name, float(bound(mixed_curves, name).max()))
    yield plot
    lowest = all(
        (total(curves, name) <= total(curves, name, level) + 1e-8).all() for name in BOUND for level in ("hf", "hl")
    )
    yield Value("fig1/hfhl_below_both", lowest, "curves")
    miss = max(abs(float(bound(curves, name)[-1])) for name in BOUND)
    yield Value("fig1/hfhl_dissociates", miss < 4, "curves", f"It ends within {miss:.1f} kcal/mol of spherical atoms.")
    hf, hl, both = (float(bound(curves, "F2", level).max() - bound(curves, "F2")[-1]) for level in _LEVELS)
    wells = f"From the end of the HF-HL curve, HF binds by {hf:z.1f}, HL by {hl:z.1f} and HF-HL by {both:.1f} kcal/mol."
    yield Value("fig1/f2_bound_only_by_hfhl", max(hf, hl) < 0.5 < both, "curves", wells)


def near_degeneracy(first: xr.Dataset, mixed: xr.Dataset, mixed_curves: xr.Dataset) -> Iterator[Exhibit]:
    caption = "Figure 2. With the nearly degenerate 2s and 2p configurations, in cc-pVDZ."
    yield _levels("fig2", caption, dict.fromkeys(("Be2", "B2", "C2"), mixed_curves))
    gains = [float(bound(mixed, name) - bound(first, name)) for name in ("B2", "C2")]
    yield Value("fig2/near_degeneracy_matters", min(gains) > 20, "mixed", "They add {:.0f} and {:.0f}.".format(*gains))


def carbon_curves(
    first: xr.Dataset, mixed: xr.Dataset, curves: xr.Dataset, mixed_curves: xr.Dataset
) -> Iterator[Exhibit]:
    figure, (left, right) = panels(2)
    for (name, label), colour in zip(CARBON_STATES.items(), (BLUE, VERMILION, GREEN), strict=True):
        _draw(left, bound(curves, name), "", colour, "--")
        _draw(left, bound(mixed_curves, name), label, colour)
        _draw(right, bound(mixed_curves, name), "", colour, "--")
        _draw(right, bound(mixed_curves, name, hole=True), label, colour)
    for axes, title in (
        (left, "With and without (dashed) near degeneracy"),
        (right, "With and without (dashed) the hole"),
    ):
        _frame(axes, title, 135)
        axes.legend()
    yield Plot("fig3", "Figure 3. The three lowest states of C2, in cc-pVDZ.", figure)
    without, with_them = (sorted(CARBON_STATES, key=lambda name: float(total(data, name))) for data in (first, mixed))
    note = f"With them our order is {', '.join(CARBON_STATES[name] for name in with_them)}."
    yield Value("fig3/c2_state_order", without != with_them == list(CARBON_STATES), "mixed", note)


def _hole_curves(curves: xr.Dataset, mixed_curves: xr.Dataset) -> Plot:
    sources = {name: mixed_curves if name in mixed_curves["name"] else curves for name in BOUND}
    caption = "Figure 6. The (S,T) level, or (1,1) for H2, Li2 and F2, with the Coulomb hole, in cc-pVDZ."
    return _levels("fig6", caption, sources, hole=True)


def _against_experiment(name: str, caption: str, last: str, groups: Sequence[tuple[dict[str, float], Series]]) -> Plot:
    figure, grid = panels(len(groups))
    for axes, (measured, series) in zip(grid, groups, strict=True):
        for label in ("HF", "HF-HL", last):
            axes.plot(list(measured), series[label], "o-", color=_COLOURS[label], label=label)
        published_points(axes, list(measured), list(measured.values()), "experiment")
        zero_line(axes)
        axes.set_ylabel("binding energy (kcal/mol)")
        axes.legend()
    return Plot(name, f"{caption} The hydrides are in cc-pVTZ.", figure)


def binding_energies(
    first: xr.Dataset,
    mixed: xr.Dataset,
    ionic: xr.Dataset,
    hydrides: xr.Dataset,
    ionic_hydrides: xr.Dataset,
    curves: xr.Dataset,
    mixed_curves: xr.Dataset,
) -> Iterator[Exhibit]:
    measured = {name: PAPER[f"table1/{name}/binding_experiment"] for name in BOUND}
    homopolar = {
        "HF": [float(bound(first, name, "hf")) for name in BOUND],
        "HF-HL": [float(bound(mixed if name in mixed["name"] else first, name)) for name in BOUND],
        "HF-HL-i": [float(bound(ionic, name)) for name in BOUND],
        "HF*-HL-i": [float(bound(ionic, name, "hf*-hl")) for name in BOUND],
        "HF-HL-Ch": [float(bound(ionic, name, "hf*-hl", True)) for name in BOUND],
    }
    polar = {
        "HF": [float(bound(hydrides, name, "hf")) for name in HYDRIDES],
        "HF-HL": [float(bound(hydrides, name)) for name in HYDRIDES],
        "HF-HL-i": [float(bound(ionic_hydrides, name)) for name in HYDRIDES],
        "HF-HL-Ch": [float(bound(ionic_hydrides, name, hole=True)) for name in HYDRIDES],
    }
    groups = ((measured, homopolar), (HYDRIDES, polar))
    yield _against_experiment("fig4", "Figure 4. Binding energies with the ionic structures.", "HF-HL-i", groups)
    exact = np.array(list(measured.values()))
    figure, (axes,) = panels()
    for label in ("HF", "HF-HL", "HF-HL-i", "HF*-HL-i"):
        axes.plot(BOUND, exact - homopolar[label], "o-", color=_COLOURS[label], label=label)
    zero_line(axes)
    axes.set_ylabel("experiment − calculated (kcal/mol)")
    axes.legend()
    yield Plot("fig5", "Figure 5. The binding energy that each model misses.", figure)
    yield _hole_curves(curves, mixed_curves)
    yield _against_experiment("fig7", "Figure 7. Binding energies with the Coulomb hole.", "HF-HL-Ch", groups)
    share = np.delete(homopolar["HF*-HL-i"] / exact, BOUND.index("Be2")).mean()
    yield Value("fig4/ionic_recovers_binding", share > 0.9, "ionic", f"We recover {share:.0%}.")
    errors = [np.abs(np.subtract(polar[key], list(HYDRIDES.values()))).mean() for key in ("HF", "HF-HL", "HF-HL-i")]
    note = "The mean errors are {:.1f}, {:.1f} and {:.1f} kcal/mol.".format(*errors)
    yield Value("fig4/hydrides_improve", errors[0] > errors[1] > errors[2], "hydrides", note)
    worst = BOUND[int(np.argmax(exact - homopolar["HF*-HL-i"]))]
    yield Value("fig5/residual_peaks_at_n2", worst == "N2", "ionic", f"Ours is largest for {worst}.")
    error = np.abs(exact - homopolar["HF-HL-Ch"]).mean()
    yield Value("fig7/coulomb_hole_binding", error < 3, "ionic", f"Our mean error is {error:.1f} kcal/mol.")
