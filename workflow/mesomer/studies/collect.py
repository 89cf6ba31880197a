"""Stacks the cases of a sweep into one dataset, with a dimension for each axis."""

import json
from typing import Any

import numpy as np
import xarray as xr

from mesomer.io.store import NOTICES, as_attributes, labels, notices_in, variable


def collect(
    axes: list[tuple[str, list[Any]]],
    settings: list[dict[str, Any]],
    cases: list[xr.Dataset],
    jobs: list[str] | None = None,
    notices: list[dict[str, str]] | None = None,
    sheet: dict[str, Any] | None = None,
) -> xr.Dataset:
    """Return every variable over the axes and its own dimensions, with NaN where a case lacks a value.

    ``notices`` are those that arose when each case was planned, as from reading its files. ``jobs`` are the
    cases' files without their suffix, and ``sheet`` has the columns and cells of their rows.
    """
    names, shape = [name for name, _ in axes], tuple(len(values) for _, values in axes)
    good = [xr.Dataset() if "error" in case.attrs else case for case in cases]
    good = [
        case.rename({key: f"{key}_result" for key in names if key in {*case.variables, *case.dims}}) for case in good
    ]
    coordinates = {name: labels(name, values) for name, values in axes} | _joined_coordinates(good)
    sizes: dict[Any, int] = {}
    models: dict[Any, xr.Variable] = {}
    for case in good:
        sizes |= {dim: max(size, sizes.get(dim, 0)) for dim, size in case.sizes.items()}
        for name in case.data_vars:
            if name not in models or case.variables[name].ndim > models[name].ndim:
                models[name] = case.variables[name]
    sizes |= {dim: values.size for dim, values in coordinates.items()}
    places = {dim: {label: index for index, label in enumerate(values.values)} for dim, values in coordinates.items()}

    def slots(case: xr.Dataset, dim: Any) -> list[int]:
        if dim in case.coords:
            return [places[dim][label] for label in case.variables[dim].values]
        return list(range(case.sizes.get(dim, sizes[dim])))

    stacked = {}
    for name, model in models.items():
        text = model.dtype.kind in "OU"
        values = np.full(
            shape + tuple(sizes[dim] for dim in model.dims), "" if text else np.nan, object if text else float
        )
        for index, case in zip(np.ndindex(shape), good, strict=True):
            if name in case:
                where = np.ix_(*(slots(case, dim) for dim in model.dims))
                values[index + where] = case.variables[name].set_dims(model.dims).values[()]
        stacked[name] = xr.Variable([*names, *model.dims], values.astype(str) if text else values, model.attrs)
    said = [
        as_attributes([*notices_in(planned), *notices_in(case.attrs)]) | {"error": case.attrs.get("error", "")}
        for planned, case in zip(notices or [{}] * len(cases), cases, strict=True)
    ]
    for name in ("error", *NOTICES):
        texts = np.reshape([messages[name] for messages in said], shape)
        stacked[f"{name}_result" if name in names else name] = variable(" ".join(names), texts, "1", name)
    about = {"axes": names, "settings": settings, "jobs": jobs, "sheet": sheet}
    return xr.Dataset(
        stacked, coordinates, {key: json.dumps(value) for key, value in about.items() if value is not None}
    )


def _joined_coordinates(cases: list[xr.Dataset]) -> dict[Any, xr.Variable]:
    joined = {}
    for dim in dict.fromkeys(dim for case in cases for dim in case.coords):
        present = [case.variables[dim] for case in cases if dim in case.coords]
        values = list(dict.fromkeys(label for coordinate in present for label in coordinate.values.tolist()))
        joined[dim] = xr.Variable([dim], sorted(values) if present[0].dtype.kind == "f" else values, present[0].attrs)
    return joined
