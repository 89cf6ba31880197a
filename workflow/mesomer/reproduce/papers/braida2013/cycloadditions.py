"""Lecture 2: what the barriers of the 1,3-dipolar cycloadditions follow, and what they do not."""

from collections.abc import Iterator, Sequence

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.optimize import curve_fit

from mesomer.chemistry.drawing import plots
from mesomer.core.arrays import Vector
from mesomer.core.errors import listed
from mesomer.core.locations import THERMAL_CORRECTIONS
from mesomer.core.units import EV, KCAL_PER_MOL
from mesomer.io.csv_files import read_csv
from mesomer.reproduce.papers.braida2013 import PAPER
from mesomer.reproduce.papers.braida2013.dipoles import DIRADICAL, diradical_gap
from mesomer.reproduce.scoring.causes import Cause, if_shown
from mesomer.reproduce.scoring.exhibits import Exhibit, Plot, Reason, Table, Value, provided
from mesomer.studies.labels import labels_of

FAMILIES = ("azomethine", "nitrilium", "diazonium")
PARTNERS = ("ethylene", "acetylene")
_MANY_TIMES, _CLOSE_CORRELATION = 4, 0.9
_ENTHALPY = "activation enthalpy"


def _scatter(axes: Axes, x: xr.DataArray, y: xr.DataArray, marker: str = "o", labelled: bool = True) -> None:
    for family, colour in zip(FAMILIES, plots.PALETTE, strict=False):
        names = [name for name in labels_of(x) if name.startswith(family)]
        axes.plot(
            x.sel(name=names), y.sel(name=names), marker, color=colour, markersize=6, label=family if labelled else None
        )
        for name in names if labelled else ():
            axes.annotate(
                name.split("/")[1],
                (x.sel(name=name).item(), y.sel(name=name).item()),
                (5, -10) if name.endswith("CH2") else (5, 3),
                textcoords="offset points",
                fontsize=8,
            )


def _by_family(x: xr.DataArray, barrier: xr.DataArray) -> list[float]:
    """Return the correlation within each family."""
    return [xr.corr(x.sel(name=[n for n in labels_of(x) if n.startswith(stem)]), barrier).item() for stem in FAMILIES]


def _barrier_plot(x: xr.DataArray, barrier: xr.DataArray, label: str, kind: str = "barrier") -> tuple[Figure, Axes]:
    figure, (axes,) = plots.panels()
    _scatter(axes, x, barrier)
    axes.set(xlabel=label, ylabel=f"{kind} (kcal/mol)")
    return figure, axes


def _crosses(axes: Axes, x: xr.DataArray, barrier: xr.DataArray, meaning: str) -> None:
    _scatter(axes, x, barrier, "x", False)
    axes.plot([], [], "x", color=plots.BLACK, label=meaning)


def _heights(dipoles: xr.Dataset, partners: xr.Dataset, *joined: xr.Dataset) -> list[xr.DataArray]:
    """Return the energies above the reactants, with ethylene and with acetylene."""
    return [
        (both.energy - dipoles.energy - partners.energy.sel(partner=partner, drop=True)) / KCAL_PER_MOL
        for partner, both in zip(PARTNERS, joined, strict=True)
    ]


def _thermal_corrections(names: list[str]) -> xr.DataArray:
    """Return what 298 K adds to each barrier with ethylene, as it is stored with the geometries."""
    stored = {row["name"]: float(row["thermal_correction"]) for row in read_csv(THERMAL_CORRECTIONS)}
    added = [stored[f"{name} + ethylene"] - stored[name] - stored["ethylene"] for name in names]
    return xr.DataArray(added, {"name": names}) / KCAL_PER_MOL


def _marcus(reaction_energy: Vector, intrinsic: float) -> Vector:
    return intrinsic * np.maximum(1 + reaction_energy / (4 * intrinsic), 0) ** 2


def failed_rules(
    dipole_energies: xr.Dataset,
    partner_energies: xr.Dataset,
    ethylene_barriers: xr.Dataset,
    acetylene_barriers: xr.Dataset,
    ethylene_adducts: xr.Dataset,
    acetylene_adducts: xr.Dataset,
) -> Iterator[Exhibit]:
    barrier = _heights(dipole_energies, partner_energies, ethylene_barriers, acetylene_barriers)
    reaction = _heights(dipole_energies, partner_energies, ethylene_adducts, acetylene_adducts)
    (intrinsic,), _ = curve_fit(_marcus, np.ravel(reaction), np.ravel(barrier), [20.0])
    figure, axes = _against(reaction, barrier, "reaction energy (kcal/mol)")
    line = np.linspace(np.min(reaction), np.max(reaction))
    axes.plot(line, _marcus(line, intrinsic), ":", color=plots.BLACK, label="Marcus")
    axes.legend()
    gain, change = ((pair[0] - pair[1]).mean().item() for pair in (reaction, barrier))
    caption = (
        "Barrier against reaction energy, by B3LYP/6-31G*, with the adducts at RHF/3-21G geometries. Marcus's curve "
        f"has the one intrinsic barrier that fits these points best, {intrinsic:.0f} kcal/mol."
    ) + provided(
        gain > _MANY_TIMES * abs(change),
        f"With acetylene the reactions give off {gain:.0f} kcal/mol more on average, but their barriers differ by only "
        f"{abs(change):.1f}.",
    )
    yield Plot("marcus", caption, figure)
    others = [partner_energies.sel(partner=partner, drop=True) for partner in PARTNERS]
    gaps = [np.minimum(o.lumo - dipole_energies.homo, dipole_energies.lumo - o.homo) / EV for o in others]
    figure, axes = _against(gaps, barrier, "smaller gap between one's HOMO and the other's LUMO (eV)")
    axes.legend()
    wider = (gaps[1] - gaps[0]).mean().item()
    caption = "Barrier against the frontier-orbital gap, by B3LYP/6-31G*." + provided(
        wider > 0, f"Acetylene's gaps are wider by {wider:.1f} eV on average, which would predict higher barriers."
    )
    yield Plot("frontier_gaps", caption, figure)


def _against(x: Sequence[xr.DataArray], barrier: Sequence[xr.DataArray], label: str) -> tuple[Figure, Axes]:
    """Join each dipole's points with ethylene and with acetylene."""
    figure, axes = _barrier_plot(x[0], barrier[0], label)
    axes.plot(np.array(x), np.array(barrier), color=plots.GREY, linewidth=0.5, zorder=0)
    _crosses(axes, x[1], barrier[1], "with acetylene")
    return figure, axes


def barriers(
    dipoles: xr.Dataset,
    bent_dipoles: xr.Dataset,
    dipole_energies: xr.Dataset,
    distorted_energies: xr.Dataset,
    partner_energies: xr.Dataset,
    ethylene_barriers: xr.Dataset,
    acetylene_barriers: xr.Dataset,
) -> Iterator[Exhibit]:
    ethylene, acetylene = _heights(dipole_energies, partner_energies, ethylene_barriers, acetylene_barriers)
    distortion = (distorted_energies.energy - dipole_energies.energy) / KCAL_PER_MOL
    diradical, names = 100 * dipoles.weights.sel(structure=DIRADICAL, drop=True), labels_of(dipoles)
    enthalpy = ethylene + _thermal_corrections(names)
    rows = [
        [*name.split("/"), *(values.sel(name=name).item() for values in (ethylene, enthalpy, acetylene, distortion))]
        for name in names
    ]
    caption = "Electronic barriers, and the dipole's distortion energy with ethylene, by B3LYP/6-31G* (kcal/mol)."
    yield Table(
        "dipole_barriers",
        caption,
        ["Family", "Z", "With ethylene", "Its enthalpy at 298 K", "With acetylene", "Distortion"],
        rows,
        digits=1,
        units="kcal/mol",
    )
    figure, axes = _barrier_plot(diradical, enthalpy, "diradical weight of the reactant (%)", _ENTHALPY)
    theirs = [PAPER[f"dipoles/{name}/reactant/diradical"] for name in names]
    plots.published_points(axes, theirs, enthalpy.sel(name=names), "printed weight", "|")
    axes.legend()
    yield Plot("dipole_weights", "The barrier with ethylene against the diradical weight.", figure)
    figure, axes = _barrier_plot(diradical_gap(dipoles), enthalpy, "G (kcal/mol)", _ENTHALPY)
    _crosses(axes, diradical_gap(bent_dipoles), enthalpy, "G in the transition state")
    axes.legend()
    yield Plot("dipole_gaps", "The barrier against G. Crosses give G at the transition state's geometry.", figure)
    figure, axes = _barrier_plot(distortion, ethylene, "distortion energy (kcal/mol)")
    _crosses(axes, distortion, acetylene, "with acetylene")
    axes.legend()
    yield Plot("dipole_distortion", "The barrier against the dipole's distortion. Crosses are for acetylene.", figure)
    by_family = _by_family(diradical, enthalpy)
    note = f"The correlations are {listed(f'{value:.2f}' for value in by_family)}."
    yield Value("dipoles/barrier_falls_with_weight", max(by_family) < 0, "ethylene_barriers", note)
    by_family = _by_family(diradical_gap(dipoles), enthalpy)
    text = f"Within each family the correlations are {listed(f'{value:.2f}' for value in by_family)}."
    yield Reason(
        "dipoles/barrier_rises_with_gap", text, if_shown(Cause.OTHER_READING, min(by_family) > _CLOSE_CORRELATION)
    )
    for id, x, barrier in (
        ("rises_with_gap", diradical_gap(dipoles), enthalpy),
        ("follows_distortion", distortion, ethylene),
    ):
        correlation = xr.corr(x, barrier).item()
        note = f"The correlation over all nine is {correlation:.3f}."
        yield Value(f"dipoles/barrier_{id}", correlation > _CLOSE_CORRELATION, "ethylene_barriers", note)
    difference = abs(ethylene - acetylene).mean().item()
    yield Value(
        "dipoles/ethylene_like_acetylene", difference < 2, "acetylene_barriers", f"It is {difference:.1f} kcal/mol."
    )
