"""QEq charges."""

import xarray as xr

from mesomer.analyses.charges.parameters import Overrides
from mesomer.analyses.charges.qeq import qeq as qeq_charges
from mesomer.core.notices import collected_notes
from mesomer.studies.scans import Settings, along, charge_dataset, geometries


def qeq(molecule: Settings, scan: Settings | None, parameters: Overrides, hydrogen_iteration: bool) -> xr.Dataset:
    points = []
    for point in geometries(molecule, scan):
        with collected_notes() as warnings:
            charges = qeq_charges(point, parameters, hydrogen_iteration=hydrogen_iteration)
        points.append(charge_dataset(point, charges).assign_attrs(warnings="\n".join(warnings)))
    return along(points, scan)
