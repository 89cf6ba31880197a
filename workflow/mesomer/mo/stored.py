"""How a state's properties are stored."""

from collections.abc import Sequence

import xarray as xr

from mesomer.mo.properties import Properties
from mesomer.pipeline.store import variable

_PROPERTIES = {
    "mulliken_charges": ("atom", "e", "Mulliken charge"),
    "lowdin_charges": ("atom", "e", "Löwdin charge"),
    "spin_populations": ("atom", "1", "spin population"),
    "bond_orders": ("atom other_atom", "1", "Mayer bond order"),
    "dipole": ("axis", "debye", "dipole moment"),
}


def property_variables(properties: Properties, prefix: str = "") -> dict[str, xr.Variable]:
    return {name: own[0] for name, own in stacked_properties([properties], prefix, "only").items()}


def stacked_properties(each: Sequence[Properties], prefix: str, dim: str) -> dict[str, xr.Variable]:
    return {
        prefix + name: variable(f"{dim} {dims}", [getattr(own, name) for own in each], units, label)
        for name, (dims, units, label) in _PROPERTIES.items()
    }
