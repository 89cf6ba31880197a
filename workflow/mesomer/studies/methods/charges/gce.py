"""VB/GCE charges, with the four maps and their two-state eigenproblems."""

import numpy as np
import xarray as xr

from mesomer.analyses.charges.equalise import require_physical
from mesomer.analyses.charges.gce import MAPS, gce_energy
from mesomer.analyses.charges.parameters import Overrides
from mesomer.core.notices import collected_notes
from mesomer.core.units import ANGSTROM
from mesomer.io.store import labels, variable
from mesomer.studies.scans import Settings, along, charge_dataset, geometries


def gce(
    molecule: Settings,
    scan: Settings | None,
    parameters: Overrides,
    equilibrium: float | None,
    hydrogen_iteration: bool,
    perturbed: bool,
) -> xr.Dataset:
    points = []
    for point in geometries(molecule, scan):
        with collected_notes() as warnings:
            energy = gce_energy(
                point,
                parameters,
                equilibrium=equilibrium and equilibrium * ANGSTROM,
                hydrogen_iteration=hydrogen_iteration,
                perturbed=perturbed,
            )
        # The perturbed form is there to show where it breaks down, so its charges are kept as they come.
        charges = energy.charges if perturbed else require_physical(energy.charges, point.symbols)
        stationary = np.array([energy.stationary(name) for name in MAPS])
        exact = np.array([energy.two_state(name) for name in MAPS])
        dataset = charge_dataset(
            point,
            charges,
            mulliken_charges=variable("atom", energy.mulliken_charges, "e", "Mulliken charge"),
            scaled_overlap=variable("", energy.scaled_overlap, "1", "S(R)/S(R0)"),
            a=variable("", energy.a, "hartree", "constant A of eq 32"),
            b=variable("", energy.b, "hartree", "linear coefficient B of eq 32"),
            b_tilde=variable("", energy.b_tilde, "hartree", "linear coefficient of eq 39"),
            c=variable("", energy.c, "hartree", "quadratic coefficient C of eq 32"),
            map_charge=variable("map", stationary[:, 0], "e", "stationary charge of the first atom"),
            map_energy=variable("map", stationary[:, 1], "hartree", "stationary energy"),
            two_state_charge=variable("map", exact[:, 0], "e", "two-state charge of the first atom"),
            two_state_energy=variable("map", exact[:, 1], "hartree", "two-state energy"),
        )
        points.append(dataset.assign_coords(map=labels("map", MAPS)).assign_attrs(warnings="\n".join(warnings)))
    return along(points, scan)
