"""Makes one molecule's result a row of a sheet, with the numbers that a chemist would plot."""

from collections.abc import Iterator

import numpy as np
import xarray as xr
from rdkit import Chem, rdBase

from mesomer.core.molecule import Molecule
from mesomer.core.units import KCAL_PER_MOL
from mesomer.io.patterns import bond_table
from mesomer.io.store import labels, variable

Column = tuple[str, xr.DataArray]

_SCAN_DIMS = {"distance", "angle", "step"}
# Each molecule has labels of its own for these, so they are stacked by number.
_LABELLED_DIMS = ("atom", "other_atom", "bond", "site", "resonance_structure")
_DIFFERENCES = ("resonance_energy", "adiabatic_resonance_energy", "decomposition", "thermal_correction")
# The first of these that a result has gives the charges.
_CHARGES = ("iao_charges", "charges", "mulliken_charges")
_MOST_STRUCTURES_KEPT, _MOST_STRUCTURE_COLUMNS = 20, 6
# Mayer's order of two atoms that the structures take as bonded.
_BONDED = 0.5


def as_row(result: xr.Dataset, molecule: Molecule, named: int, source: str) -> xr.Dataset:
    """The first ``named`` atoms are those of a pattern. What is too bulky for a thousand molecules is left out."""
    columns = dict([*_energies(result), *_of_named_atoms(result, molecule, named), *_weights(result), *_dipole(result)])
    row = result.drop_vars("drawing", errors="ignore").drop_dims("function", errors="ignore")
    if columns:
        values = xr.concat([each.reset_coords(drop=True) for each in columns.values()], "column").transpose(
            ..., "column"
        )
        row["highlights"] = variable(" ".join(map(str, values.dims)), values, "1", "a number, in its column's unit")
        row.coords["column"] = labels("column", list(columns))
    if heaviest := _heaviest(result):
        row["heaviest_structure"] = variable("", heaviest, "1", "heaviest structure")
    row["used_charge"] = variable("", molecule.charge, "e", "total charge")
    row["used_multiplicity"] = variable("", molecule.unpaired + 1, "1", "multiplicity")
    row["depiction"] = variable("", _smiles(molecule, source), "1", "the molecule, as a SMILES string to draw")
    if "resonance_structure" in row.dims:
        largest = row.weights.max(_SCAN_DIMS.intersection(row.dims)).values
        row = row.isel(resonance_structure=np.sort(np.argsort(-largest, kind="stable")[:_MOST_STRUCTURES_KEPT]))
    for dim in (dim for dim in _LABELLED_DIMS if dim in row.coords and row[dim].dtype.kind in "OU"):
        row[f"{dim}_label"] = variable(dim, row[dim].values.astype(str), "1", dim.replace("_", " "))
        row.coords[dim] = labels(dim, np.arange(1, row.sizes[dim] + 1))
    return row


def _inner_dims(values: xr.DataArray) -> list[str]:
    return [str(dim) for dim in values.dims if dim not in _SCAN_DIMS]


def _energies(result: xr.Dataset) -> Iterator[Column]:
    for name, values in result.data_vars.items():
        if name not in _DIFFERENCES and values.attrs["units"] != "kcal/mol":
            continue
        words, kcal = str(name).replace("_", " "), values / KCAL_PER_MOL if name in _DIFFERENCES else values
        if not (inner := _inner_dims(values)):
            yield f"{words} (kcal/mol)", kcal
        elif len(inner) == 1:
            for label in values[inner[0]].values.tolist():
                title = str(label).replace("_", " ") if name == "decomposition" else f"{words}, {label}"
                yield f"{title} (kcal/mol)", kcal.sel({inner[0]: label})


def _of_named_atoms(result: xr.Dataset, molecule: Molecule, named: int) -> Iterator[Column]:
    mayer = _over(result, "bond_orders", ["atom", "other_atom"])
    for first, second in sorted(map(sorted, molecule.bond_graph().subgraph(range(named)).edges)):
        one, other, bond = first + 1, second + 1, f"{molecule.labels[first]}-{molecule.labels[second]}"
        order = None if mayer is None else mayer.isel(atom=first, other_atom=second)
        if "lewis_bond_orders" in result and order is not None:
            # A bond that no structure changes is a single one.
            single = xr.where(order > _BONDED, 1.0, np.nan)
            varying = result.reindex(bond=[bond]).isel(bond=0)
            yield f"bond order {one}-{other}", varying.lewis_bond_orders.fillna(single)
            double = varying.get("double_bond_weights", np.nan * single)
            yield f"weight with {one}={other} (%)", 100 * double.where(varying.lewis_bond_orders.notnull(), 0 * single)
        elif order is not None:
            yield f"Mayer bond order {one}-{other}", order
    charges = next((found for name in _CHARGES if (found := _over(result, name, ["atom"])) is not None), None)
    if charges is not None:
        yield from ((f"charge of {atom + 1} (e)", charges.isel(atom=atom)) for atom in range(named))


def _over(result: xr.Dataset, name: str, dims: list[str]) -> xr.DataArray | None:
    return result[name] if name in result and _inner_dims(result[name]) == dims else None


def _ground_weights(result: xr.Dataset) -> xr.DataArray | None:
    """Return the weights of the first state, and of the first conjugated system."""
    if "weights" not in result or not result.weights.size:
        return None
    weights = result.weights.isel(state=0, missing_dims="ignore")
    weights = weights.where(result.system == 1) if "system" in result else weights
    return weights if _inner_dims(weights) in (["structure"], ["resonance_structure"]) else None


def _weights(result: xr.Dataset) -> Iterator[Column]:
    if (weights := _ground_weights(result)) is None:
        return
    yield "heaviest weight (%)", 100 * weights.max(_inner_dims(weights))
    if weights.sizes.get("structure", np.inf) <= _MOST_STRUCTURE_COLUMNS:
        for number in range(weights.sizes["structure"]):
            yield f"weight of structure {number + 1} (%)", 100 * weights.isel(structure=number)


def _heaviest(result: xr.Dataset) -> str:
    weights = _ground_weights(result)
    if weights is None or weights.ndim > 1:
        return ""
    names = result.get("resonance_structure", result.get("structure_label"))
    return "" if names is None else str(names.values[np.nanargmax(weights.values)])


def _dipole(result: xr.Dataset) -> Iterator[Column]:
    if (dipole := _over(result, "dipole", ["axis"])) is not None and dipole.attrs["units"] == "debye":
        yield "dipole (debye)", (dipole**2).sum("axis", skipna=False) ** 0.5


def _smiles(molecule: Molecule, source: str) -> str:
    with rdBase.BlockLogs():
        return Chem.MolToSmiles(Chem.RemoveHs(bond_table(molecule, source)[0], sanitize=False))
