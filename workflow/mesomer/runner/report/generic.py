"""Tidy tables and plots for any calculation, whatever its method and axes."""

import json
from collections.abc import Iterator
from typing import Any

import numpy as np
import xarray as xr

from mesomer.chemistry.drawing import plots
from mesomer.chemistry.drawing.curves import SCAN_DIMS, axis_label, correlation_diagram
from mesomer.chemistry.lewis.structure import without_charges
from mesomer.io.store import NOTICES
from mesomer.reproduce.scoring.exhibits import Exhibit, Plot, Table
from mesomer.runner.report import series
from mesomer.studies.labels import file_name

# Results that are files of their own, with their folder and suffix.
FILES = {
    "xyz": ("geometries", ".xyz"),
    "delocalised_xyz": ("geometries", ".delocalised.xyz"),
    "diabatic_xyz": ("geometries", ".diabatic.xyz"),
    "parameter_file": ("parameters", ".yaml"),
}
_MAX_LINES = 24
_MAX_BARS = 60
_MAX_DRAWINGS = 4
_MAX_COLUMNS = 6
_BULKY_DIMS = {"function", "other_structure", "site", "other_atom", "alpha_string", "beta_string", "natural", "column"}

Line = tuple[list[str], xr.DataArray]


def exhibits(name: str, title: str, data: xr.Dataset) -> Iterator[Exhibit]:
    data = series.with_common_bonds(data)
    yield from tidy_tables(name, title, data)
    if "sheet" in data.attrs:
        yield from _sheet_plots(name, title, data) if "highlights" in data else ()
        return
    for key, values in data.data_vars.items():
        if values.attrs.get("headline") and (plot := _plot(_with_structure_names(values, data).squeeze(), _axes(data))):
            yield Plot(f"{name}_{key}", f"{title}: {values.attrs['long_name']}", plot)

    if "diabatic_energy" in data and any(dim in data.dims for dim in SCAN_DIMS):
        for number, (case, where) in enumerate(_first_cases(data, data.diabatic_energy.notnull()), 1):
            caption = ", ".join([f"{title}: state-correlation diagram", *where])
            yield Plot(f"{name}_diagram{number}", caption, correlation_diagram(case))
    if "drawing" in data:
        yield from _drawings(name, title, data)


def _sheet_plots(name: str, title: str, data: xr.Dataset) -> Iterator[Plot]:
    """Along a scan, or with no column of numbers to plot against, each of our numbers gets a plot of its own."""
    is_scan = any(dim in data.dims for dim in SCAN_DIMS)
    if not is_scan and (figures := list(series.correlations(name, title, data))):
        yield from figures
        return
    columns = {label: data.highlights.sel(column=label, drop=True) for label in data.column.values[:_MAX_COLUMNS]}
    columns |= {"energy": data.energy} if is_scan and "energy" in data else {}
    for label, values in columns.items():
        shown = values if label == "energy" else values.assign_attrs(long_name=label)
        if plot := _plot(shown.transpose(*_axes(data)[1:], ...).squeeze(), _axes(data)):
            yield Plot(f"{name}_{file_name(label)}", f"{title}: {label}", plot)


def _with_structure_names(values: xr.DataArray, data: xr.Dataset) -> xr.DataArray:
    """Label the structures as a chemist does, if every case numbers them alike."""
    if "structure" not in values.dims or "structure_label" not in data:
        return values
    names = [set(texts.values.flat) - {""} for texts in data.structure_label.transpose("structure", ...)]
    if any(len(spellings) != 1 for spellings in names):
        return values
    labels = [f"{number}: {without_charges(spellings.pop())}" for number, spellings in enumerate(names, 1)]
    return values.assign_coords(structure=values.structure.copy(data=labels).variable)


def _first_cases(data: xr.Dataset, present: xr.DataArray) -> Iterator[tuple[xr.Dataset, list[str]]]:
    """Yield the first cases that have some result. In a sweep over methods, not all do."""
    present = present.any([dim for dim in present.dims if dim not in data["error"].dims])
    for index in np.argwhere(present.values)[:_MAX_DRAWINGS]:
        case = data.isel(dict(zip(data["error"].dims, index, strict=True)))
        yield case, [_part(dim, case[dim].item()) for dim in data["error"].dims]


def _drawings(name: str, title: str, data: xr.Dataset) -> Iterator[Plot]:
    """Draw the structures of the first few cases. Of a scan, take the lowest point."""
    from mesomer.chemistry.drawing.structures import draw_stored

    for number, (case, where) in enumerate(_first_cases(data, data["drawing"] != ""), 1):
        for dim in set(SCAN_DIMS).intersection(case["drawing"].dims):
            case = case.isel({dim: int(case.energy.argmin(dim))})
            where.append(_part(dim, case[dim].item()))
        kind = "Chirgwin-Coulson weights" if "structure" in data.dims else "weights"
        what = f" and {kind}" if "weights" in data else ""
        caption = ", ".join([f"{title}: structures{what}", *where])
        yield Plot(f"{name}_structures{number}", caption, draw_stored(case))


def _axes(data: xr.Dataset) -> list[str]:
    return [*json.loads(data.attrs["axes"]), *(dim for dim in SCAN_DIMS if dim in data.dims)]


def tidy_tables(name: str, title: str, data: xr.Dataset) -> Iterator[Table]:
    """Yield one row a case, and a further table for each dimension of the results, such as ``atom``."""
    axes = _axes(data)
    groups: dict[tuple[str, ...], list[str]] = {(): []}
    for key, values in data.data_vars.items():
        inner = tuple(str(dim) for dim in values.dims if dim not in axes)
        if not _BULKY_DIMS.intersection(inner) and key not in ("drawing", "depiction", "remarks", *FILES):
            groups.setdefault(inner, []).append(str(key))
    # Where all results are by atom, say, that table is the main one.
    if set(groups[()]) <= {"error", *NOTICES} and len(groups) > 1 and "sheet" not in data.attrs:
        messages = groups.pop(())
        groups[next(iter(groups))] += messages
    for position, (inner, keys) in enumerate(groups.items()):
        if not inner and "sheet" in data.attrs:
            yield series.main_table(name, title, data, axes, keys)
            continue
        part = data[keys].expand_dims("case") if not data[keys].dims else data[keys]
        order = [dim for dim in (*axes, *inner, "case") if dim in part.dims]
        frame = (
            part.to_dataframe(order)
            .reset_index()
            .drop(columns="case" if "case" not in data.dims else [], errors="ignore")
        )
        if numbers := [key for key in keys if data[key].dtype.kind == "f"]:
            is_shown = frame[numbers].notna().any(axis=1)
            if "error" in frame:
                # A case with no number here keeps a row for its warnings. A Molden file, for one, gives no energy.
                cases = frame.groupby([np.zeros(len(frame)), *data["error"].dims], dropna=False).ngroup()
                is_shown |= (frame["error"] != "") | ~(cases.isin(cases[is_shown]) | cases.duplicated())
            frame = frame[is_shown]
        suffix = "_".join(inner) if position else ""
        units = [
            f"{key} in {data[key].attrs['units']}" for key in frame if key in data and data[key].attrs["units"] != "1"
        ]
        caption = title + (f", by {' and '.join(inner)}" if inner else "") + (f" ({', '.join(units)})" if units else "")
        yield Table(
            f"{name}_{suffix}" if suffix else name,
            caption,
            list(frame.columns),
            frame.values.tolist(),
            digits=6,
            appendix="sheet" in data.attrs,
            units="; ".join(units),
        )


def _plot(values: xr.DataArray, axes: list[str]) -> plots.Figure | None:
    if not values.dims or not np.isfinite(values).any():
        return None
    numeric = [dim for dim in values.dims if dim in axes and values[dim].dtype.kind in "fi"]
    # A structure's name is too long for a tick, so it goes to the legend wherever an axis can take its place.
    swept = [dim for dim in values.dims if dim in axes] if "resonance_structure" in values.dims else []
    along = (numeric or swept or values.dims)[-1]
    others = [dim for dim in values.dims if dim != along]
    lines = []
    for index in np.ndindex(*(values.sizes[dim] for dim in others)):
        line = values.isel(dict(zip(others, index, strict=True)))
        if np.isfinite(line).any():
            lines.append(([_part(dim, line[dim].item()) for dim in others], line))
        if len(lines) > _MAX_LINES and not swept:
            break
    figure, (panel,) = plots.panels(size=(7.5, 4.2))
    shown = (_most_telling(lines) if swept else lines)[:_MAX_LINES]
    for number, (parts, line) in enumerate(shown):
        colour = plots.METHOD_COLOURS.get(parts[0]) if others == ["method"] else None
        style: dict[str, Any] = {
            "color": colour or plots.PALETTE[number % 8],
            "marker": "os^"[number // 8],
            "label": " " + ", ".join(parts),
        }
        if numeric:
            line = line.dropna(along).sortby(along)
            panel.plot(line[along], line, **style)
        else:
            panel.plot(line.values[:_MAX_BARS], linestyle="", markersize=7, **style)
    if not numeric:
        names = [_shortened(along, str(label), 24) for label in values[along].values[:_MAX_BARS]]
        panel.set_xticks(range(len(names)), names, rotation=90 if sum(map(len, names)) > 60 else 0)
    panel.set(xlabel=axis_label(values[along]), ylabel=axis_label(values))
    if others:
        figure.legend(
            loc="outside right upper", title=f"only {_MAX_LINES} are shown" if len(lines) > len(shown) else None
        )
    return figure


def _most_telling(lines: list[Line]) -> list[Line]:
    """Put the heaviest structure of every case first, so that no molecule of a series goes without a point."""
    weights = np.nan_to_num([line.values for _, line in lines], nan=-np.inf)
    ranks = np.argsort(np.argsort(-weights, axis=0, kind="stable"), axis=0)
    return [lines[k] for k in np.argsort(np.where(np.isfinite(weights), ranks, len(lines)).min(axis=1), kind="stable")]


def _shortened(dim: object, label: str, length: int) -> str:
    label = without_charges(label) if dim == "resonance_structure" else label
    return label if len(label) <= length else f"{label[: length - 1]}…"


def _part(dim: object, label: object) -> str:
    return _shortened(dim, label, 30) if isinstance(label, str) else f"{dim} {label:g}"
