"""Reads one level of one molecule from the results."""

import xarray as xr

from mesomer.units import KCAL_PER_MOL

TABLE_3 = ("Li2", "Be2", "B2", "C2", "N2", "O2", "F2")
ALL = ("H2", "He2", *TABLE_3, "Ne2")
CARBON_STATES = {"C2": "¹Σg⁺", "3Pi_u": "³Πu", "3Sigma_g": "³Σg⁻"}


def total(data: xr.Dataset, name: str, level: str = "hf-hl", hole: bool = False) -> xr.DataArray:
    case = data.sel(name=name, level=level)
    energy = case.level_energy + case.hole if hole else case.level_energy
    return energy.dropna("distance") if "distance" in energy.dims else energy


def apart(data: xr.Dataset, name: str, hole: bool = False) -> xr.DataArray:
    case = data.sel(name=name)
    energy = case.atoms_energy + case.atoms_hole if hole else case.atoms_energy
    return energy.mean("distance") if "distance" in energy.dims else energy


def bound(data: xr.Dataset, name: str, level: str = "hf-hl", hole: bool = False) -> xr.DataArray:
    """Return the binding energy in kcal/mol, measured from spherical atoms."""
    return (apart(data, name, hole) - total(data, name, level, hole)) / KCAL_PER_MOL
