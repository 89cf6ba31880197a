"""Runs any declared analysis, at one geometry or along a scan."""

from importlib import import_module

import xarray as xr

from mesomer.core.basis.mole import to_pyscf
from mesomer.core.molecule import Molecule
from mesomer.outlets.subject import Subject
from mesomer.studies.scans import Settings, at_each_point, keeping_the_last_geometry


def of_molecule(
    package: str,
    options: Settings,
    molecule: Settings,
    scan: Settings | None,
    basis: str | None = None,
    cartesian: bool = False,
    start: xr.Dataset | None = None,
) -> xr.Dataset:
    analysis, first = import_module(package).ANALYSIS, None
    density = start["density"].values if start else None

    def solve(point: Molecule) -> xr.Dataset:
        nonlocal first
        subject = Subject(to_pyscf(point, basis, cartesian), density) if basis else point
        with keeping_the_last_geometry():
            result = analysis.run(subject, analysis.options(**options))
        first = first or result
        result.warnings.extend(analysis.ask("scan_warnings", first, result) or ())
        return result.to_xarray()

    return at_each_point(solve, molecule, scan)
