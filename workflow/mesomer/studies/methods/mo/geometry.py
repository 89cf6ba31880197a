"""Geometry optimisations."""

import xarray as xr

from mesomer.basis.mole import to_pyscf
from mesomer.formats.xyz import format_xyz
from mesomer.mo import geometry
from mesomer.molecule import Molecule
from mesomer.pipeline.store import labels, variable
from mesomer.studies.scans import Settings


def optimise(molecule: Settings, basis: str, cartesian: bool, level: str, transition_state: bool) -> xr.Dataset:
    found = geometry.optimise(to_pyscf(Molecule.from_dict(molecule), basis, cartesian), level, transition_state)
    kind = f"transition state ({-found.frequencies[0]:.0f}i 1/cm)" if transition_state else "geometry"
    origin = f"{level}/{basis}{' Cartesian' * cartesian} {kind} by mesomer, {found.energy:.7f} hartree, in angstrom"
    dataset = xr.Dataset(
        {
            "energy": variable("", found.energy, "hartree", "energy"),
            "xyz": variable("", format_xyz(found.molecule, origin), "angstrom", "the geometry, as an xyz file"),
        }
    )
    return (
        dataset.assign(frequencies=variable("mode", found.frequencies, "1/cm", "frequency"))
        if transition_state
        else dataset
    )


def enthalpy(molecule: Settings, basis: str, cartesian: bool, level: str, temperature: float) -> xr.Dataset:
    correction, frequencies = geometry.harmonic_enthalpy(
        to_pyscf(Molecule.from_dict(molecule), basis, cartesian), level, temperature
    )
    imaginary = geometry.count_imaginary(frequencies)
    warning = f"The geometry has {imaginary} imaginary frequencies, so it is no minimum and no transition state."
    variables = {
        "thermal_correction": variable("", correction, "hartree", "enthalpy less the electronic energy", headline=True),
        "imaginary_frequencies": variable("", imaginary, "1", "imaginary frequencies"),
        "frequencies": variable("mode", frequencies, "1/cm", "frequency"),
    }
    modes = {"mode": labels("mode", range(1, len(frequencies) + 1))}
    return xr.Dataset(variables, modes, {"warnings": warning * (imaginary > 1)})
