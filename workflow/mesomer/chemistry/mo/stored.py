"""How a state's properties, gradient and geometry are stored."""

from collections.abc import Sequence

import xarray as xr
from pyscf import gto

from mesomer.chemistry.mo.properties import Properties
from mesomer.chemistry.mo.relaxation import Relaxed
from mesomer.core.arrays import Matrix
from mesomer.core.basis.mole import atom_labels
from mesomer.io.store import labels, variable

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


def atom_coordinates(mol: gto.Mole) -> dict[str, xr.Variable]:
    """Return the labels of the dimensions that properties and gradients have."""
    atoms = atom_labels(mol)
    return {dim: labels(dim, own) for dim, own in {"atom": atoms, "other_atom": atoms, "axis": list("xyz")}.items()}


def geometry_variables(gradient: Matrix | None, relaxed: Relaxed | None, prefix: str = "") -> dict[str, xr.Variable]:
    variables = {}
    if gradient is not None:
        variables["gradient"] = variable("atom axis", gradient, "hartree/bohr", "nuclear gradient")
    if relaxed:
        variables["xyz"] = variable("", relaxed.xyz, "angstrom", "the relaxed geometry, as an xyz file")
    return {prefix + name: own for name, own in variables.items()}
