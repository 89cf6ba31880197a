"""Morales's three-state model: its Slater integrals, then its states."""

from dataclasses import asdict, fields

import numpy as np
import xarray as xr

from mesomer.analyses.charges import model3 as model
from mesomer.analyses.charges.parameters import Overrides, atom_parameters
from mesomer.io.store import labels, variable
from mesomer.studies.scans import Settings, along, atoms_of, geometries, scan_coordinate


def slater_integrals(molecule: Settings, scan: Settings | None, parameters: Overrides) -> xr.Dataset:
    first, second = (atom.orbital for atom in atom_parameters(molecule["symbols"], parameters))
    points = []
    for point in geometries(molecule, scan):
        integrals = asdict(model.pair_integrals(first, second, point.distance(0, 1)))
        variables = {
            name: variable("", value, "1" if name == "s" else "hartree", name) for name, value in integrals.items()
        }
        points.append(xr.Dataset(variables, atoms_of(point)))
    return along(points, scan)


def stored_integrals(point: xr.Dataset) -> model.PairIntegrals:
    return model.PairIntegrals(**{field.name: float(point[field.name]) for field in fields(model.PairIntegrals)})


def model3(scan: Settings | None, integrals: xr.Dataset) -> xr.Dataset:
    stored = (
        [integrals]
        if scan is None
        else [integrals.sel({dim: place}, drop=True) for dim in scan_coordinate(scan).dims for place in integrals[dim]]
    )
    return along([_states(point) for point in stored], scan)


def _states(point: xr.Dataset) -> xr.Dataset:
    integrals = stored_integrals(point)
    energies, vectors = model.states(integrals)
    on_first = np.array([1 - model.mulliken_population(vector, integrals.s) for vector in vectors.T])
    return point.assign(
        state_energy=variable("state", energies, "hartree", "energy", headline=True),
        state_coefficients=variable("state structure", vectors.T, "1", "coefficient"),
        state_charges=variable("state atom", np.outer(on_first, [1, -1]), "e", "Mulliken charge"),
        structure_label=variable("structure", ["A-B", "A+ B-", "A- B+"], "1", "structure"),
    ).assign_coords(state=labels("state", range(3)), structure=labels("structure", range(1, 4)))
