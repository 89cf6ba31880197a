"""Molecular-orbital energies."""

import xarray as xr
from pyscf import gto

from mesomer.chemistry.mo.correlated import frontier_energies, orbital_field, total_energy
from mesomer.core.basis.mole import to_pyscf
from mesomer.io.store import variable
from mesomer.studies.scans import Settings, along, geometries


def energy(molecule: Settings, scan: Settings | None, basis: str, cartesian: bool, level: str) -> xr.Dataset:
    return along([_at(to_pyscf(point, basis, cartesian), level) for point in geometries(molecule, scan)], scan)


def _at(mol: gto.Mole, level: str) -> xr.Dataset:
    field = orbital_field(mol, level)
    variables = {"energy": variable("", total_energy(mol, level, field), "hartree", "energy", headline=True)}
    if not mol.spin:
        for name, value in zip(("homo", "lumo"), frontier_energies(field), strict=True):
            variables[name] = variable("", value, "hartree", f"energy of the {name.upper()}")
    return xr.Dataset(variables)
