"""Block-localised calculations, at one geometry or along a scan."""

from typing import Any

import xarray as xr

from mesomer.analyses.blw.dataset import blw_dataset
from mesomer.analyses.blw.request import BLWRequest
from mesomer.analyses.blw.solve import solve_blw
from mesomer.chemistry.mo.relaxation import GeometryTask
from mesomer.chemistry.nonorthogonal.optimise import Monitor
from mesomer.core.basis.mole import to_pyscf
from mesomer.core.molecule import Molecule
from mesomer.studies.scans import Settings, at_each_point, keeping_the_last_geometry


def blw(
    molecule: Settings,
    scan: Settings | None,
    basis: str,
    cartesian: bool,
    max_iterations: int,
    task: Settings,
    **options: Any,
) -> xr.Dataset:
    request, first = BLWRequest(**options), None

    def solve(point: Molecule) -> xr.Dataset:
        nonlocal first
        with keeping_the_last_geometry():
            result = solve_blw(
                to_pyscf(point, basis, cartesian), request, GeometryTask(**task), Monitor(None, max_iterations)
            )
        first = first or result
        if (result.structure, result.fragments) != (first.structure, first.fragments):
            result.warnings.append(
                "The structure, or the fragments' charges and spins, are not those of the first point, so the curve "
                "may have a step. State them to keep them."
            )
        return blw_dataset(result)

    return at_each_point(solve, molecule, scan)
