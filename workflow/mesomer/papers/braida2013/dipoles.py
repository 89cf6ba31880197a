"""Lecture 4: the diradical character of the 1,3-dipoles, and their barriers."""

from collections.abc import Iterator

import xarray as xr
from matplotlib.axes import Axes

from mesomer.papers.braida2013 import PAPER
from mesomer.report import plots
from mesomer.report.cases import labels_of
from mesomer.report.exhibits import Exhibit, Plot, Row, Table, Value
from mesomer.units import KCAL_PER_MOL

FAMILIES = ("azomethine", "nitrilium", "diazonium")
DIRADICAL = 3


def ozone_family(allylic: xr.Dataset) -> Iterator[Exhibit]:
    weights = 100 * allylic.weights.sel(structure=DIRADICAL)
    three, six = (dict(zip(labels_of(weights), weights.sel(set=key).values, strict=True)) for key in ("three", "six"))
    reason = (
        "Unexplained. With all six structures, among them the doubly ionic one that the three leave out, it is still "
        f"{six['SO2']:.0f}%. "
        "The slide credits these two rows to another paper, which may define the diradical character otherwise."
    )
    yield Value("dipoles/O3/diradical", three["O3"], "allylic")
    yield Value("dipoles/SO2/diradical", three["SO2"], "allylic", reason=reason)
    note = (
        f"They are {three['O3']:.1f}% and {three['S3']:.1f}%, or {six['O3']:.1f}% and {six['S3']:.1f}% with six "
        "structures."
    )
    yield Value("dipoles/ozone_more_diradical_than_s3", three["O3"] > three["S3"], "allylic", note)
    rows = [
        [
            name,
            three[name] if name == "S3" else Row(f"dipoles/{name}/diradical"),
            six[name],
            None if name == "S3" else Row(f"dipoles/{name}/barrier"),
        ]
        for name in three
    ]
    columns = ["Molecule", "Three structures (%)", "Six structures (%)", "Barrier (kcal/mol)"]
    yield Table("ozone", "Diradical weights, by D-BOVB/6-31G*.", columns, rows, digits=1)


def _gap(data: xr.Dataset) -> xr.DataArray:
    return data.resonance_energy.sel(diabat="diradical", drop=True) / KCAL_PER_MOL


def weights(dipoles: xr.Dataset, bent_dipoles: xr.Dataset, bent_with_acetylene: xr.Dataset) -> Iterator[Exhibit]:
    rows = []
    for name in labels_of(dipoles):
        for place, source, data in (("reactant", "dipoles", dipoles), ("ts", "bent_dipoles", bent_dipoles)):
            case = data.sel(name=name)
            first, second, diradical = 100 * case.weights.values
            values = {"diradical": diradical}
            reason = _weight_reason(bent_with_acetylene.sel(name=name) if place == "ts" else None)
            if name == "azomethine/O":
                values |= {"major_zwitterion": max(first, second), "minor_zwitterion": min(first, second)}
            yield from (
                Value(f"dipoles/{name}/{place}/{key}", value, source, reason=reason) for key, value in values.items()
            )
        gaps = (_gap(data).sel(name=name).item() for data in (dipoles, bent_dipoles))
        rows.append(
            [*name.split("/"), *(Row(f"dipoles/{name}/{place}/diradical") for place in ("reactant", "ts")), *gaps]
        )
    caption = (
        "The 1,3-dipoles by three-structure D-BOVB/6-31G*, at B3LYP/6-31G* geometries: alone, and as they are in the "
        "transition state with ethylene. G is the diradical structure's energy above the ground state (kcal/mol)."
    )
    yield Table(
        "dipoles", caption, ["Family", "Z", "Diradical (%)", "in the TS (%)", "G", "G in the TS"], rows, digits=1
    )
    kinds = ("major_zwitterion", "minor_zwitterion", "diradical")
    rows = [
        [label, *(Row(f"dipoles/azomethine/O/{place}/{kind}") for kind in kinds)]
        for place, label in (("reactant", "reactant"), ("ts", "TS"))
    ]
    yield Table(
        "nitrone", "The weights of nitrone (%).", ["Geometry", *(kind.replace("_", " ") for kind in kinds)], rows
    )
    before, after = (_gap(data).std().item() for data in (dipoles, bent_dipoles))
    yield Value(
        "dipoles/gaps_converge_at_ts",
        after < before,
        "bent_dipoles",
        f"Its standard deviation goes from {before:.0f} to {after:.0f} kcal/mol.",
    )


def _weight_reason(other: xr.Dataset | None) -> str:
    reason = "Unexplained. The slides give neither the geometry nor the orbitals of a dipole that has no σ-π symmetry."
    if other is None:
        return reason
    shares = ", ".join(f"{100 * weight:.1f}" for weight in other.weights.values)
    return f"{reason} At the transition state with acetylene the three weights are {shares}."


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


def barriers(
    dipoles: xr.Dataset,
    bent_dipoles: xr.Dataset,
    dipole_energies: xr.Dataset,
    distorted_energies: xr.Dataset,
    partner_energies: xr.Dataset,
    ethylene_barriers: xr.Dataset,
    acetylene_barriers: xr.Dataset,
) -> Iterator[Exhibit]:
    ethylene, acetylene = (
        (states.energy - dipole_energies.energy - partner_energies.energy.sel(partner=partner, drop=True))
        / KCAL_PER_MOL
        for partner, states in (("ethylene", ethylene_barriers), ("acetylene", acetylene_barriers))
    )
    distortion = (distorted_energies.energy - dipole_energies.energy) / KCAL_PER_MOL
    diradical, names = 100 * dipoles.weights.sel(structure=DIRADICAL, drop=True), labels_of(dipoles)
    rows = [
        [*name.split("/"), *(values.sel(name=name).item() for values in (ethylene, acetylene, distortion))]
        for name in names
    ]
    caption = "Electronic barriers, and the dipole's distortion energy with ethylene, by B3LYP/6-31G* (kcal/mol)."
    yield Table(
        "dipole_barriers", caption, ["Family", "Z", "With ethylene", "With acetylene", "Distortion"], rows, digits=1
    )
    for figure_name, x, label, caption in (
        (
            "dipole_weights",
            diradical,
            "diradical weight of the reactant (%)",
            "The more diradical the dipole, the lower its barrier.",
        ),
        (
            "dipole_gaps",
            _gap(dipoles),
            "G (kcal/mol)",
            "The barrier against G. Crosses give G at the transition state's geometry.",
        ),
        (
            "dipole_distortion",
            distortion,
            "distortion energy (kcal/mol)",
            "The barrier against the dipole's distortion. Crosses are for acetylene.",
        ),
    ):
        figure, (axes,) = plots.panels()
        _scatter(axes, x, ethylene)
        if figure_name == "dipole_weights":
            theirs = [PAPER[f"dipoles/{name}/reactant/diradical"] for name in names]
            plots.published_points(axes, theirs, ethylene.sel(name=names), "printed weight", "|")
        else:
            _scatter(
                axes, *((_gap(bent_dipoles), ethylene) if figure_name == "dipole_gaps" else (x, acetylene)), "x", False
            )
        axes.set(xlabel=label, ylabel="barrier (kcal/mol)")
        axes.legend()
        yield Plot(figure_name, caption, figure)
    by_family = [
        xr.corr(diradical.sel(name=[n for n in names if n.startswith(family)]), ethylene).item() for family in FAMILIES
    ]
    note = f"The correlations are {', '.join(f'{value:.2f}' for value in by_family)}."
    yield Value("dipoles/barrier_falls_with_weight", max(by_family) < 0, "ethylene_barriers", note)
    for id, x in (("barrier_rises_with_gap", _gap(dipoles)), ("barrier_follows_distortion", distortion)):
        correlation = xr.corr(x, ethylene).item()
        reason = "The trend holds, but misses the threshold." if correlation > 0.5 else ""
        note = f"The correlation is {correlation:.3f}."
        if id == "barrier_rises_with_gap":
            note += f" With G at the transition states it is {xr.corr(_gap(bent_dipoles), ethylene).item():.3f}."
        yield Value(f"dipoles/{id}", correlation > 0.9, "ethylene_barriers", note, reason)
    difference = abs(ethylene - acetylene).mean().item()
    yield Value(
        "dipoles/ethylene_like_acetylene", difference < 2, "acetylene_barriers", f"It is {difference:.1f} kcal/mol."
    )
