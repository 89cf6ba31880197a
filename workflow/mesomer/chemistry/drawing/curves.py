"""Plots of a stored scan."""

import xarray as xr

from mesomer.chemistry.drawing import plots
from mesomer.core.units import KCAL_PER_MOL

SCAN_DIMS = ("distance", "angle", "step")


def correlation_diagram(case: xr.Dataset) -> plots.Figure:
    """Plot a scan's diabatic curves and the adiabatic one that they mix into."""
    along = case[next(dim for dim in SCAN_DIMS if dim in case.dims)]
    figure, (panel,) = plots.panels()
    averaged = "state_energy" in case and bool(case.state_energy.notnull().any())
    adiabatic = case.state_energy.transpose(along.name, "state") if averaged else case.energy.expand_dims("state", -1)
    lowest = adiabatic.min()
    for label in case.diabat.values:
        panel.plot(
            along, (case.diabatic_energy.sel(diabat=label) - lowest) / KCAL_PER_MOL, "o--", label=f" {label} alone"
        )
    panel.plot(along, (adiabatic - lowest) / KCAL_PER_MOL, "o-", color=plots.BLACK)[0].set_label(" all structures")
    panel.set(xlabel=axis_label(along), ylabel="energy (kcal/mol)")
    panel.legend()
    return figure


def axis_label(values: xr.DataArray) -> str:
    units = values.attrs.get("units", "1").replace("angstrom", "Å")
    return values.attrs.get("long_name", str(values.name)) + ("" if units == "1" else f" ({units})")
