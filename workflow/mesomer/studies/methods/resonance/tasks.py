"""Resonance structures, at one geometry or along a scan."""

from typing import Any

import xarray as xr

from mesomer.basis.mole import to_pyscf
from mesomer.formats.molecules import parse_density
from mesomer.mesomerism.dataset import resonance_dataset
from mesomer.mesomerism.request import ResonanceRequest
from mesomer.molecule import Molecule
from mesomer.studies.scans import Settings, at_each_point


def of_molecule(molecule: Settings, scan: Settings | None, basis: str, cartesian: bool, **request: Any) -> xr.Dataset:
    def solve(point: Molecule) -> xr.Dataset:
        return resonance_dataset(ResonanceRequest(**request).of_molecule(to_pyscf(point, basis, cartesian)))

    return at_each_point(solve, molecule, scan)


def of_file(file: Settings, **request: Any) -> xr.Dataset:
    return resonance_dataset(ResonanceRequest(**request).of_density(parse_density(**file)))
