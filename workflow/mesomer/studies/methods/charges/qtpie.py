"""QTPIE charges."""

import xarray as xr

from mesomer.analyses.charges.parameters import Overrides
from mesomer.analyses.charges.qtpie import qtpie as qtpie_charges
from mesomer.studies.scans import Settings, along, charge_dataset, geometries


def qtpie(molecule: Settings, scan: Settings | None, parameters: Overrides) -> xr.Dataset:
    return along(
        [charge_dataset(point, qtpie_charges(point, parameters)) for point in geometries(molecule, scan)],
        scan,
    )
