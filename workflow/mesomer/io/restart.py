"""The last orbitals of a calculation that did not converge."""

from pathlib import Path

import xarray as xr

from mesomer.core.arrays import Matrix
from mesomer.core.errors import InputError
from mesomer.io import store


def save_orbitals(orbitals: Matrix, path: Path) -> None:
    store.write(xr.Dataset({"orbitals": store.variable("function orbital", orbitals, "1", "orbitals")}), path)


def load_orbitals(path: Path) -> Matrix:
    try:
        return store.read(path)["orbitals"].values
    except (OSError, KeyError):
        raise InputError(f"{path}: is not a restart file of mesomer.") from None
