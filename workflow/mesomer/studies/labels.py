"""Reads the labels and settings of a calculation's cases."""

import json
import re
import unicodedata
from typing import Any

import numpy as np
import xarray as xr

# The axis of a sheet's rows.
ROW_AXIS = "molecule"


def labels_of(data: xr.Dataset | xr.DataArray, axis: str = "name") -> list[Any]:
    return data[axis].values.tolist()


def settings_of(data: xr.Dataset, **labels: object) -> dict[str, Any]:
    """Return the settings of the case with these labels. An axis that is not named takes its first."""
    axes = json.loads(data.attrs["axes"])
    cases = np.reshape(json.loads(data.attrs["settings"]), [data.sizes[axis] for axis in axes])
    return cases[tuple(labels_of(data, axis).index(labels[axis]) if axis in labels else 0 for axis in axes)]


def file_name(text: str) -> str:
    """Return a name that is safe in a path and in a Snakemake rule, and as near to ``text`` as that allows."""
    name = re.sub(r"[^\w.+-]+", "_", unicodedata.normalize("NFC", text)).strip("_.-")
    return name.encode()[:100].decode(errors="ignore") or "unnamed"
