"""Block-localised calculations, at one geometry or along a scan."""

from typing import Any

import xarray as xr

from mesomer.basis.mole import to_pyscf
from mesomer.block_localised.dataset import blw_dataset
from mesomer.block_localised.request import BLWRequest
from mesomer.block_localised.solve import solve_blw
from mesomer.mo.relaxation import GeometryTask
from mesomer.molecule import Molecule
from mesomer.studies.scans import Settings, at_each_point, keeping_the_last_geometry
from mesomer.vb.engine.optimise import Monitor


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
