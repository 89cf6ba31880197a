"""Reads one level of one molecule from the results."""

import numpy as np
import xarray as xr
from scipy.interpolate import CubicSpline

from mesomer.chemistry.drawing.plots import BLUE, GREEN, GREY, ORANGE, PURPLE, VERMILION
from mesomer.core.units import ANGSTROM, KCAL_PER_MOL

TABLE_3 = ("Li2", "Be2", "B2", "C2", "N2", "O2", "F2")
BOUND = ("H2", *TABLE_3)
ALL = ("H2", "He2", *TABLE_3, "Ne2")
TRIPLETS = ("3Pi_u", "3Sigma_g")
CARBON_STATES = {"C2": "¹Σg⁺", "3Pi_u": "³Πu", "3Sigma_g": "³Σg⁻"}
LEVELS = {"hf": "HF", "hl": "HL", "hf-hl": "HF-HL", "hf*-hl": "HF*-HL"}
COLOURS = {"HF": GREY, "HL": ORANGE, "HF-HL": BLUE, "HF-HL-i": GREEN, "HF*-HL-i": VERMILION, "HF-HL-Ch": PURPLE}
# In kcal/mol. The orbitals are not converged well enough to place a shallower minimum.
SHALLOWEST_WELL = 0.05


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


def first_curve(name: str, curves: xr.Dataset, mixed_curves: xr.Dataset) -> xr.Dataset:
    """Return the results that hold a molecule's first step. Some have no other diagrams to add."""
    return curves if name in curves["name"] else mixed_curves


def interpolate(curve: xr.DataArray, bohr: np.ndarray | float) -> np.ndarray:
    return CubicSpline(np.log(curve.distance.values * ANGSTROM), curve.values)(np.log(bohr))


def minimum(binding: xr.DataArray) -> float | None:
    """Return the distance in bohr where a curve binds most, or None if it has no well."""
    fine = np.geomspace(binding.distance.values[0], binding.distance.values[-1], 20_000) * ANGSTROM
    values = interpolate(binding, fine)
    return float(fine[values.argmax()]) if values.max() - values[-1] > SHALLOWEST_WELL else None
