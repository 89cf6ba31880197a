"""A result as a dataset, and as a data frame."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from mesomer.core.notices import Notice
from mesomer.core.quantities import Quantity, is_part, quantities_of
from mesomer.io.store import labels, variable, with_notices

Named = Iterator[tuple[str, xr.Variable]]


def dataset_of(result: Any, atoms: Sequence[str], notices: Sequence[Notice]) -> xr.Dataset:
    dataset = xr.Dataset(dict(_variables(result)))
    common = {"atom": atoms, "other_atom": atoms, "axis": list("xyz")}
    dataset = dataset.assign_coords({dim: labels(dim, names) for dim, names in common.items() if dim in dataset.dims})
    return with_notices(dataset, notices)


def frame_of(dataset: xr.Dataset, rows: str) -> pd.DataFrame:
    """Return the variables over the dimension ``rows`` or, if there is none, one row of the single numbers."""
    if rows in dataset.dims:
        frame = dataset[[name for name in dataset if dataset[name].dims == (rows,)]].to_dataframe()
    else:
        numbers = {name: each for name, each in dataset.items() if not each.dims and each.dtype.kind != "U"}
        frame = pd.DataFrame({name: [number.item()] for name, number in numbers.items()})
    frame.attrs["units"] = {name: dataset[name].attrs["units"] for name in frame}
    return frame


def _variables(part: Any, shared: bool | None = None) -> Named:
    """Yield all its variables, or only those that are ``shared``, or only the others."""
    for member, about in quantities_of(part).items():
        if not about.stored or shared not in (None, about.shared):
            continue
        value = getattr(part, member)
        if not about.always and (value is None or (isinstance(value, list | dict) and not value)):
            continue
        if is_part(value) or (isinstance(value, list) and is_part(value[0])):
            pattern = about.stored if isinstance(about.stored, str) else "{}"
            inner = _stacked(value, about.dims) if about.dims else _variables(value)
            yield from ((pattern.format(name), values) for name, values in inner)
            size = len(value) if about.dims else 0
        else:
            arrays = dict(_arrays(member.lstrip("_"), about, value))
            yield from arrays.items()
            size = next(iter(arrays.values())).shape[-1] if about.dims else 0
        if about.first is not None:
            dim = about.dims.split()[-1]
            yield dim, labels(dim, range(about.first, about.first + size))


def _arrays(name: str, about: Quantity, value: Any) -> Named:
    if isinstance(about.stored, Mapping):
        for place, key in enumerate(key for key in about.stored if key in value):
            label = about.stored[key].replace("_", " ") if place else about.label
            headline = about.headline and not place
            yield about.stored[key], variable(about.dims, value[key], about.units, label, headline=headline)
        return
    if isinstance(value, Mapping):
        yield about.dims, labels(about.dims, np.array(list(value), str))
        value = list(value.values())
    values = variable(about.dims, np.nan if value is None else value, about.units, about.label, headline=about.headline)
    yield name if about.stored is True else str(about.stored), values


def _stacked(parts: Sequence[Any], dim: str) -> Named:
    yield from _variables(parts[0], shared=True)
    each = [dict(_variables(part, shared=False)) for part in parts]
    for name, first in each[0].items():
        is_coordinate = first.dims == (name,)
        yield name, first if is_coordinate else xr.Variable.concat([found[name] for found in each], dim)
