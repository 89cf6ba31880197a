"""The netCDF files that pass between stages. Each is whole or absent, and says how it was made."""

import json
from collections.abc import Iterable, Mapping
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from mesomer.core.errors import InputError
from mesomer.core.notices import Notice, Remark, warnings_and_remarks
from mesomer.io.atomic import atomic

FORMAT_VERSION = 1
NOTICES = ("warnings", "warning_codes", "remarks")
_PACKAGES = ("mesomer", "pyscf", "numpy", "scipy", "xarray")


def variable(dims: str, values: ArrayLike, units: str, label: str, *, headline: bool = False) -> xr.Variable:
    """Return a variable over blank-separated ``dims``. A study's report plots the ``headline`` ones."""
    attributes: dict[str, Any] = {"units": units, "long_name": label}
    if headline:
        attributes["headline"] = 1
    return xr.Variable(dims.split(), np.asarray(values), attributes)


def labels(dim: str, values: ArrayLike, label: str | None = None) -> xr.Variable:
    """Return the coordinate of a dimension that has no unit."""
    return variable(dim, values, "1", label or dim)


def as_attributes(notices: Iterable[Notice]) -> dict[str, str]:
    """Return the texts that are stored under the names in NOTICES, with one notice on each line."""
    warnings, remarks = warnings_and_remarks(notices)
    lines: tuple[Iterable[str], ...] = (warnings, [warning.code for warning in warnings], remarks)
    return {name: "\n".join(texts) for name, texts in zip(NOTICES, lines, strict=True)}


def notices_in(attributes: Mapping[Any, str]) -> list[Notice]:
    """The advice of a stored warning is in its text alone, and a stored remark has no code."""
    warnings, codes, remarks = (attributes.get(name, "").splitlines() for name in NOTICES)
    return [*map(Notice, codes, warnings), *(Remark("", text) for text in remarks)]


def with_notices(dataset: xr.Dataset, notices: Iterable[Notice]) -> xr.Dataset:
    return dataset.assign_attrs(as_attributes(notices))


@cache
def _versions() -> str:
    return json.dumps({name: version(name) for name in _PACKAGES})


def write(dataset: xr.Dataset, path: Path, scratch: Path | None = None) -> None:
    if bare := [name for name, values in dataset.variables.items() if "units" not in values.attrs]:
        raise ValueError(f"every stored variable needs units: {bare}")
    with atomic(path, scratch) as temporary:
        stamped = dataset.assign_attrs(format_version=FORMAT_VERSION, versions=_versions())
        stamped.to_netcdf(temporary, engine="h5netcdf")


def read(path: Path) -> xr.Dataset:
    dataset = xr.load_dataset(path, engine="h5netcdf", decode_times=False, decode_timedelta=False)
    found = dataset.attrs.get("format_version")
    if found != FORMAT_VERSION:
        raise InputError(f"{path}: has format version {found}, and this mesomer reads {FORMAT_VERSION}. Upgrade it.")
    return dataset
