"""Geometry optimisations."""

import xarray as xr

from mesomer.chemistry.mo import stationary_points
from mesomer.core.basis.mole import to_pyscf
from mesomer.core.molecule import Molecule
from mesomer.core.notices import warn
from mesomer.io.store import labels, variable
from mesomer.io.xyz import format_xyz
from mesomer.studies.scans import Settings


def optimise(
    molecule: Settings, basis: str, cartesian: bool, level: str, transition_state: bool, held_flat: bool = False
) -> xr.Dataset:
    """``held_flat`` says that the start was made with flat nitrogens, whose symmetry nobody asked for."""
    mol = to_pyscf(Molecule.from_dict(molecule), basis, cartesian)
    found = (
        stationary_points.flat_or_pyramidal(mol, level)
        if held_flat
        else stationary_points.optimise(mol, level, transition_state)
    )
    kind = f"transition state ({-found.frequencies[0]:.0f}i 1/cm)" if transition_state else "geometry"
    origin = (
        f"{level}/{basis}{' Cartesian' if cartesian else ''} {kind} by mesomer, {found.energy:.7f} hartree, in angstrom"
    )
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
    correction, frequencies = stationary_points.harmonic_enthalpy(
        to_pyscf(Molecule.from_dict(molecule), basis, cartesian), level, temperature
    )
    imaginary = stationary_points.count_imaginary(frequencies)
    if imaginary:
        warn(
            "saddle-point",
            f"The geometry is a saddle point. Its imaginary frequencies, {imaginary} in all, add nothing.",
        )
    variables = {
        "thermal_correction": variable("", correction, "hartree", "enthalpy less the electronic energy", headline=True),
        "imaginary_frequencies": variable("", imaginary, "1", "imaginary frequencies"),
        "frequencies": variable("mode", frequencies, "1/cm", "frequency"),
    }
    modes = {"mode": labels("mode", range(1, len(frequencies) + 1))}
    return xr.Dataset(variables, modes)
