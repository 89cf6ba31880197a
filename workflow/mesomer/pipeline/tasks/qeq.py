"""QEq charges."""

import xarray as xr

from mesomer.charges.equalise import runaway_warnings
from mesomer.charges.parameters import Overrides
from mesomer.charges.qeq import qeq as qeq_charges
from mesomer.pipeline.tasks.path import Settings, along, charge_dataset, geometries


def qeq(molecule: Settings, scan: Settings | None, parameters: Overrides, hydrogen_iteration: bool) -> xr.Dataset:
    points = []
    for point in geometries(molecule, scan):
        charges = qeq_charges(point, parameters, hydrogen_iteration=hydrogen_iteration)
        warnings = runaway_warnings(charges, point.symbols) if hydrogen_iteration else []
        points.append(charge_dataset(point, charges).assign_attrs(warnings="\n".join(warnings)))
    return along(points, scan)
