"""The SCF that the analyses of one molecule at one level share."""

import xarray as xr

from mesomer.chemistry.mo.densities import density_of
from mesomer.chemistry.mo.kohn_sham import field_warnings, level_name, self_consistent
from mesomer.core.basis.mole import to_pyscf
from mesomer.core.integrals.solvent import read_solvent
from mesomer.core.molecule import Molecule
from mesomer.core.notices import announce
from mesomer.io.store import variable
from mesomer.studies.scans import Settings


def field(
    molecule: Settings,
    basis: str,
    cartesian: bool,
    functional: str,
    solvent: str | float | None,
    start: xr.Dataset | None = None,
) -> xr.Dataset:
    mol, medium = to_pyscf(Molecule.from_dict(molecule), basis, cartesian), read_solvent(solvent)
    converged = self_consistent(mol, functional, medium, spins=start["density"].values if start else None)
    announce(field_warnings(converged))
    return xr.Dataset(
        {
            "density": variable("spin function other_function", density_of(converged).spins, "1", "density matrix"),
            "energy": variable("", converged.e_tot, "hartree", "energy"),
            "level": variable("", level_name(converged, medium), "1", "level"),
        }
    )
