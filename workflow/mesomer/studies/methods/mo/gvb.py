"""GVB(1/2) energies and charges."""

import xarray as xr

from mesomer.analyses.charges.esp import esp_charges
from mesomer.chemistry.mo.gvb import gvb_curve
from mesomer.chemistry.mo.populations import mulliken_charges
from mesomer.core.basis.mole import to_pyscf
from mesomer.io.store import variable
from mesomer.studies.scans import Settings, along, charge_dataset, geometries


def gvb(molecule: Settings, scan: Settings | None, basis: str, cartesian: bool, bond: list[int]) -> xr.Dataset:
    points = geometries(molecule, scan)
    mols = [to_pyscf(point, basis, cartesian) for point in points]
    results = [
        charge_dataset(
            point,
            esp_charges(mol, state.density),
            mulliken_charges=variable("atom", mulliken_charges(mol, state.density), "e", "Mulliken charge"),
            energy=variable("", state.energy, "hartree", "energy", headline=True),
        )
        for point, mol, state in zip(points, mols, gvb_curve(mols, (bond[0] - 1, bond[1] - 1)), strict=True)
    ]
    return along(results, scan)
