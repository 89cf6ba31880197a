"""Lecture 1: hybrids, in the four bonds of methane and in three kinds of C-H bond."""

from collections.abc import Iterator

import numpy as np
import xarray as xr
from numpy.polynomial import Polynomial
from scipy import constants

from mesomer.chemistry.lewis.stored import stored_structures
from mesomer.core.basis.mole import to_pyscf
from mesomer.core.units import KCAL_PER_MOL
from mesomer.reproduce.scoring.exhibits import Exhibit, Table, provided
from mesomer.studies.labels import labels_of, settings_of

_REDUCED_MASS = 12 * 1.007825 / 13.007825 * constants.atomic_mass


def methane_bonds(methane: xr.Dataset) -> Iterator[Exhibit]:
    rows = []
    for name in labels_of(methane, "set"):
        case = methane.sel(set=name)
        gain = (case.energy - case.mean_field_energy).item() / KCAL_PER_MOL
        rows.append([name, int(case.structure_count), gain, 100 * case.weights.max().item()])
    gains = (methane.energy - methane.mean_field_energy).sel(set=["covalent", "all"]).values
    caption = (
        "Methane by VBSCF/6-31G*, with four hybrids on carbon. The numbers include the redundant structures that keep "
        "the four bonds equivalent."
    ) + provided(gains[0] > 0 > gains[1], "Local orbitals need the ionic structures to fall below Hartree-Fock.")
    columns = ["Structures", "Number", "Energy above RHF (kcal/mol)", "Largest weight (%)"]
    yield Table("methane", caption, columns, rows, digits=1)


def carbon_hydrogen(hybrids: xr.Dataset, ch_stretch: xr.Dataset, ch_energies: xr.Dataset) -> Iterator[Exhibit]:
    rows = []
    for name in labels_of(hybrids):
        length, wavenumber = _well(ch_stretch.energy.sel(name=name))
        energy = ch_energies.bond_energy.sel(name=name).item()
        rows.append([name, round(100 * _s_share(hybrids, name)), f"{length:.3f}", round(energy), round(wavenumber)])
    caption = (
        "Three kinds of C-H bond in 6-31G*. The s share is Mulliken's, of carbon's VBSCF orbital. The rest is B3LYP: "
        "the wavenumber is harmonic, for that bond alone. The slide's values are measured ones."
    )
    columns = ["Molecule", "s share (%)", "Length (Å)", "Bond energy (kcal/mol)", "Wavenumber (1/cm)"]
    yield Table("hybrids", caption, columns, rows)


def _s_share(hybrids: xr.Dataset, name: str) -> float:
    case, settings = hybrids.sel(name=name), settings_of(hybrids, name=name)
    mol = to_pyscf(stored_structures(case)[0], settings["basis"], settings["cartesian"])
    orbital = case.orbitals.dropna("orbital", how="all").values[: mol.nao, -2]
    populations = orbital * (mol.intor("int1e_ovlp") @ orbital)
    return float(1 - populations[["p" in label[2] for label in mol.ao_labels(fmt=False)]].sum())


def _well(energy: xr.DataArray) -> tuple[float, float]:
    """Return the minimum of a cubic through the points, and ω = √(k/μ) there."""
    curve = Polynomial.fit(energy.distance.values, energy.values, 3)
    length = max(curve.deriv().roots().real, key=curve.deriv(2))
    force = curve.deriv(2)(length) * constants.value("Hartree energy") / constants.angstrom**2
    return float(length), float(np.sqrt(force / _REDUCED_MASS) / (200 * np.pi * constants.c))
