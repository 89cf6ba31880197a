"""The main table of a sheet, with a drawing of each molecule, and its numbers plotted against the sheet's columns."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from mesomer.chemistry.drawing import plots
from mesomer.io.sheets import number_in
from mesomer.io.store import NOTICES
from mesomer.reproduce.scoring.exhibits import Plot, Table
from mesomer.studies.labels import ROW_AXIS, file_name

_MOST_FIGURES, _MOST_PANELS, _PANELS_ACROSS, _MOST_NAMES = 3, 12, 3, 25
_MOST_DRAWINGS, _MOST_COMMON_BONDS = 2000, 4
# In pixels.
_DRAWING_SIZE, _BOND_LENGTH = (170, 100), 22


def with_common_bonds(data: xr.Dataset) -> xr.Dataset:
    """Without a pattern, add the order of each bond that has the same name in every molecule, such as N1-C2."""
    if "bond_label" not in data or "highlights" not in data or data.bond_label.dims != (*data.error.dims, "bond"):
        return data
    cases = [set(names) for names in data.bond_label.values[data.error.values == ""]]
    if any(heading.startswith("bond order") for heading in data.column.values) or len(cases) < 2:
        return data
    common = sorted(set.intersection(*cases) - {""}, key=lambda bond: [*map(int, re.findall("[0-9]+", bond))])
    orders = [
        data.lewis_bond_orders.where(data.bond_label == bond).max("bond").expand_dims(column=[f"bond order {bond}"])
        for bond in common[:_MOST_COMMON_BONDS]
    ]
    highlights = xr.concat([*orders, data.highlights], "column").transpose(..., "column")
    highlights.column.attrs = highlights.attrs = data.highlights.attrs
    return data.drop_dims("column").assign(highlights=highlights)


def main_table(name: str, title: str, data: xr.Dataset, axes: Sequence[str], keys: Sequence[str]) -> Table:
    """``keys`` are the variables that have one value for each case. No row is left out, whatever became of it."""
    by_case = data[list(keys)]
    by_case = by_case.expand_dims({axis: data[axis].values for axis in axes if axis not in by_case.dims})
    frame = by_case.to_dataframe(list(axes)).reset_index()
    results = frame.columns.drop([*axes, "error", *NOTICES], errors="ignore")
    sheet = _sheet(data).loc[frame[ROW_AXIS]].reset_index(drop=True)
    highlights = _highlights(data, axes).reset_index(drop=True)
    taken = {*frame.columns, *highlights.columns, "units"}
    for column in sheet.columns.intersection(list(taken)):
        heading = column
        while heading in taken or heading in sheet.columns:
            heading += " (sheet)"
        sheet = sheet.rename(columns={column: heading})
    parts = [frame[[ROW_AXIS]], sheet, frame[list(axes[1:])], highlights, frame[[*results, "error", *NOTICES[:2]]]]
    table = pd.concat(parts, axis=1)
    units = [f"{key} in {data[key].attrs['units']}" for key in (*axes, *results) if data[key].attrs["units"] != "1"]
    smiles = _depictions(data)
    drawings = [_drawing(smiles.get(label, "")) for label in frame[ROW_AXIS][:_MOST_DRAWINGS]]
    return Table(name, title, list(table.columns), table.values.tolist(), units="; ".join(units), drawings=drawings)


def _sheet(data: xr.Dataset) -> pd.DataFrame:
    sheet = json.loads(data.attrs["sheet"])
    return pd.DataFrame(sheet["cells"], data[ROW_AXIS].values, sheet["columns"])


def _highlights(data: xr.Dataset, axes: Sequence[str]) -> pd.DataFrame:
    if "highlights" not in data:
        return pd.DataFrame()
    values = data.highlights.broadcast_like(data.coords.to_dataset()[list(axes)]).transpose(*axes, "column").values
    return pd.DataFrame(values.reshape(-1, data.sizes["column"]), columns=data.column.values)


def _depictions(data: xr.Dataset) -> Mapping[str, str]:
    if "depiction" not in data:
        return {}
    return {label: max(data.depiction.values[row : row + 1].flat) for row, label in enumerate(data[ROW_AXIS].values)}


def _drawing(smiles: str) -> str:
    """Return an SVG picture. RDKit's takes a fiftieth of the time of one of our own structures."""
    from rdkit import Chem, rdBase
    from rdkit.Chem.Draw import rdMolDraw2D

    with rdBase.BlockLogs():
        if not smiles or (table := Chem.MolFromSmiles(smiles) or Chem.MolFromSmiles(smiles, sanitize=False)) is None:
            return ""
        table.UpdatePropertyCache(strict=False)
        canvas = rdMolDraw2D.MolDraw2DSVG(*_DRAWING_SIZE, -1, -1, True)
        options: Any = canvas.drawOptions()
        options.fixedBondLength = _BOND_LENGTH
        canvas.DrawMolecule(table)
        canvas.FinishDrawing()
    return canvas.GetDrawingText()


def correlations(name: str, title: str, data: xr.Dataset) -> Iterator[Plot]:
    """Yield a figure for each of the sheet's first columns of numbers, with a panel for each of ours."""
    sheet, figures = _sheet(data), 0
    for column in sheet.columns:
        numbers = np.array([number_in(cell) for cell in sheet[column]], float)
        is_numeric = np.isfinite(numbers).sum() > np.count_nonzero(sheet[column]) / 2
        if column.lower() in ("name", "charge", "multiplicity") or not is_numeric or figures == _MOST_FIGURES:
            continue
        figures += 1
        figure = _against(data.highlights, column, numbers)
        caption = f"{title}: against {column}. r is Pearson's correlation"
        if left_out := int(np.isnan(numbers).sum()):
            caption += f". Rows with no clear number there are left out: {left_out}"
        yield Plot(f"{name}_{file_name(column)}", caption, figure)


def _against(highlights: xr.DataArray, column: str, x: Any) -> plots.Figure:
    shown = highlights.column.values[:_MOST_PANELS]
    across = min(len(shown), _PANELS_ACROSS)
    figure, panels = plots.panels(across, -(-len(shown) // across))
    others = [dim for dim in highlights.dims if dim not in (ROW_AXIS, "column")]
    for panel, heading in zip(panels, shown, strict=False):
        for number, index in enumerate(np.ndindex(*(highlights.sizes[dim] for dim in others))):
            line = highlights.sel(column=heading).isel(dict(zip(others, index, strict=True)))
            known, colour = np.isfinite(x) & np.isfinite(line.values), plots.PALETTE[number % len(plots.PALETTE)]
            xs, ys, words = x[known], line.values[known], [str(line[dim].item()) for dim in others]
            if len(xs) > 2 and np.ptp(xs) and np.ptp(ys):
                ends = np.array([xs.min(), xs.max()])
                panel.plot(ends, np.polyval(np.polyfit(xs, ys, 1), ends), color=colour, linewidth=0.8)
                words.append(f"r = {np.corrcoef(xs, ys)[0, 1]:.2f}")
            panel.plot(
                xs, ys, "o", color=colour, markersize=5 if len(x) <= _MOST_NAMES else 2, label=" " + ", ".join(words)
            )
            if not number and len(x) <= _MOST_NAMES:
                for label, *point in zip(line[ROW_AXIS].values[known], xs, ys, strict=True):
                    panel.annotate(label[:16], tuple(point), (4, -8), textcoords="offset points", fontsize=7)
        panel.set(xlabel=column, ylabel=heading)
        panel.legend(fontsize=8)
    for panel in panels[len(shown) :]:
        panel.remove()
    return figure
