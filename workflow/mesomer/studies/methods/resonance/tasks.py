"""Resonance structures, at one geometry or along a scan."""

from typing import Any

import xarray as xr

from mesomer.analyses.resonance.dataset import resonance_dataset
from mesomer.analyses.resonance.request import ResonanceRequest
from mesomer.core.basis.mole import to_pyscf
from mesomer.core.molecule import Molecule
from mesomer.io.molecules import parse_density
from mesomer.studies.scans import Settings, at_each_point


def of_molecule(molecule: Settings, scan: Settings | None, basis: str, cartesian: bool, **request: Any) -> xr.Dataset:
    def solve(point: Molecule) -> xr.Dataset:
        return resonance_dataset(ResonanceRequest(**request).of_molecule(to_pyscf(point, basis, cartesian)))

    return at_each_point(solve, molecule, scan)


def of_file(file: Settings, **request: Any) -> xr.Dataset:
    return resonance_dataset(ResonanceRequest(**request).of_density(parse_density(**file)))
