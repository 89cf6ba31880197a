"""The jobs that read a file's orbitals. They stand apart, so that a change to a reader reruns no other job."""

from importlib import import_module

import xarray as xr

from mesomer.core.basis.mole import to_pyscf
from mesomer.core.molecule import Molecule
from mesomer.io.orbital_files import parse_density, starting_density
from mesomer.io.store import variable
from mesomer.outlets.subject import Subject
from mesomer.studies.scans import Settings


def start(
    molecule: Settings, basis: str, cartesian: bool, text: str, name: str, pattern: str | None = None
) -> xr.Dataset:
    """Return the density for an SCF to start from, or an empty dataset if the file has none that fits."""
    density = starting_density(text, name, to_pyscf(Molecule.from_dict(molecule), basis, cartesian), pattern)
    if density is None:
        return xr.Dataset()
    return xr.Dataset({"density": variable("spin function other_function", density, "1", "density matrix")})


def of_file(package: str, options: Settings, file: Settings) -> xr.Dataset:
    analysis = import_module(package).ANALYSIS
    return analysis.run(Subject.of_density(parse_density(**file)), analysis.options(**options)).to_xarray()
