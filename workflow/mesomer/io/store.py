"""The netCDF files that pass between stages. Each is whole or absent, and says how it was made."""

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from mesomer.core.errors import InputError

FORMAT_VERSION = 1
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


@contextmanager
def atomic(path: Path, scratch: Path | None = None) -> Iterator[Path]:
    """Yield a temporary file, in ``scratch`` or beside ``path``, that becomes ``path`` once it is complete."""
    for folder in (path.parent, scratch or path.parent):
        folder.mkdir(parents=True, exist_ok=True)
    temporary = (scratch or path.parent) / f".{os.getpid()}.{os.urandom(4).hex()}.partial"
    try:
        yield temporary
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)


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
