"""Spherical atoms, the calibration of the Coulomb hole, and the HF-HL methods."""

from dataclasses import replace

import numpy as np
import xarray as xr
from pyscf import gto

from mesomer.analyses.hfhl.curve import smooth_curve
from mesomer.analyses.hfhl.functions import Coupling, heitler_london
from mesomer.analyses.hfhl.hfhl import HartreeFockHeitlerLondon, energy_of, spherical_atom
from mesomer.analyses.hfhl.hole import HYDROGEN_SCALE, HoleRange, calibrate, hole_of
from mesomer.analyses.hfhl.terms import read_configuration, read_state, read_term
from mesomer.chemistry.nonorthogonal.optimise import Optimum
from mesomer.chemistry.nonorthogonal.weights import chirgwin_coulson
from mesomer.core.basis.mole import to_pyscf
from mesomer.core.integrals.axial import axial_hamiltonian
from mesomer.core.molecule import Molecule
from mesomer.core.units import KCAL_PER_MOL
from mesomer.io.store import labels, variable
from mesomer.studies.scans import Settings, along, geometries, starting_point

# The name, unit and meaning of each hole's parameter.
_PARAMETERS: dict[HoleRange, tuple[str, str, str]] = {
    "atom": ("alpha", "1/bohr^2", "exponent of the Coulomb hole"),
    "shell": ("kappa", "bohr", "exponent of the Coulomb hole over the density"),
}

Levels = dict[str, Optimum]


def along_z(molecule: Molecule, basis: str, polarisation: str | None, highest_l: int | None = None) -> gto.Mole:
    """Put the atoms on the z axis. With ``polarisation``, take only the occupied kinds of shell from ``basis``."""
    heights = [0.0, *(molecule.distance(0, atom) for atom in range(1, len(molecule.symbols)))]
    molecule = replace(molecule, coordinates=np.outer(heights, [0, 0, 1]))
    mol = to_pyscf(molecule, basis)
    other = to_pyscf(molecule, polarisation).basis if polarisation else mol.basis
    chosen = {}
    for symbol, shells in mol.basis.items():
        occupied = int(symbol not in ("H", "He"))
        both = [s for s in shells if s[0] <= occupied] + [s for s in other[symbol] if s[0] > occupied]
        chosen[symbol] = [shell for shell in both if highest_l is None or shell[0] <= highest_l]
    return mol.build(basis=chosen, parse_arg=False)


def atom(states: list[str], basis: str, exact_energy: float | None, hole_range: HoleRange = "atom") -> xr.Dataset:
    """Return a spherical atom and, given its exact energy, the parameter of its Coulomb hole."""
    read = [read_state(text) for text in states]
    alone = Molecule((read[0].symbol,), np.zeros((1, 3)), read[0].charge, read[0].unpaired + 1)
    optimum = spherical_atom(along_z(alone, basis, None, highest_l=1), read)
    dataset = xr.Dataset({"energy": variable("", optimum.evaluation.energy, "hartree", "energy", headline=True)})
    if exact_energy is not None:
        parameter, (name, unit, meaning) = calibrate(optimum, exact_energy, hole_range), _PARAMETERS[hole_range]
        hole = hole_of(axial_hamiltonian(optimum.model.mol), hole_range, parameter).energy(optimum)
        dataset[name] = variable("", parameter, unit, meaning)
        dataset["hole"] = variable("", hole, "hartree", "energy of the Coulomb hole")
    return dataset


def hfhl(
    molecule: Settings,
    scan: Settings | None,
    basis: str,
    polarisation: str | None,
    method: str,
    term: str,
    states: list[str],
    configuration: str | None,
    jointly: bool,
    atoms: list[xr.Dataset],
    calibration: xr.Dataset | None = None,
    coupling: Coupling = "terms",
    shared_orbitals: bool = False,
    highest_l: int | None = None,
    starts: int = 1,
) -> xr.Dataset:
    points = geometries(molecule, scan)
    symbols, homonuclear = points[0].symbols, len(set(points[0].symbols)) == 1
    wanted = read_term(term, homonuclear)
    mols = [
        along_z(replace(point, multiplicity=wanted.unpaired + 1), basis, polarisation, highest_l) for point in points
    ]
    read = [read_state(text) for text in states]
    coupled = heitler_london(symbols, points[0].charge, read, wanted, coupling, shared_orbitals)
    solver = HartreeFockHeitlerLondon(
        mols[0], coupled, wanted, read_configuration(configuration or "", homonuclear), jointly, starts
    )
    hole = None if calibration is None else _calibrated(calibration, symbols)

    def solve(index: int, start: tuple[Levels, xr.Dataset] | None) -> tuple[Levels, xr.Dataset]:
        integrals = axial_hamiltonian(mols[index])
        found = solver.solve(integrals, [method], start[0] if start else None)
        dataset = _dataset(found, method, coupled.labels, sum(float(data.energy) for data in atoms))
        if hole:
            energies = list(map(hole_of(integrals, *hole).energy, found.values()))
            dataset = dataset.assign(_hole_variables(*hole, energies, atoms))
        return found, dataset

    solutions = smooth_curve(
        [point.distance(0, 1) for point in points],
        starting_point(points, scan),
        solve,
        lambda solution: {level: energy_of(optimum) for level, optimum in solution[0].items()},
    )
    dataset = along([dataset for _, dataset in solutions], scan)
    if starts == 1 or not solver.minima:
        return dataset
    minima = variable("start", solver.minima, "hartree", "energy of the HL function from each start")
    return dataset.assign(start_energy=minima).assign_coords(start=labels("start", range(1, starts + 1)))


def _calibrated(calibration: xr.Dataset, symbols: tuple[str, ...]) -> tuple[HoleRange, float]:
    if "kappa" in calibration:
        return "shell", float(calibration.kappa)
    return "atom", float(calibration.alpha) * (HYDROGEN_SCALE if set(symbols) == {"H"} else 1)


def _hole_variables(
    hole_range: HoleRange, parameter: float, energies: list[float], atoms: list[xr.Dataset]
) -> dict[str, xr.Variable]:
    name, unit, meaning = _PARAMETERS[hole_range]
    separate = sum(float(data.get("hole", 0.0)) for data in atoms)
    return {
        "hole": variable("level", energies, "hartree", "Coulomb hole"),
        "atoms_hole": variable("", separate, "hartree", "Coulomb hole of the atoms"),
        name: variable("", parameter, unit, meaning),
    }


def _dataset(found: Levels, method: str, pairs: tuple[str, ...], separate: float) -> xr.Dataset:
    final = found[method]
    names = list(pairs) if method != "hf" else []
    names += ["molecular orbitals"] * (len(final.model.structures) - len(names))
    weights = chirgwin_coulson(final.evaluation.states[:, 0], final.evaluation.overlap)
    upper = [[*optimum.evaluation.energies, np.nan][1] for optimum in found.values()]
    variables = {
        "energy": variable("", energy_of(final), "hartree", "energy", headline=True),
        "binding_energy": variable("", (separate - energy_of(final)) / KCAL_PER_MOL, "kcal/mol", "binding energy"),
        "bond_length": variable("", final.model.mol.atom_coord(1)[2], "bohr", "bond length"),
        "atoms_energy": variable("", separate, "hartree", "energy of the spherical atoms"),
        "level_energy": variable("level", [energy_of(optimum) for optimum in found.values()], "hartree", "energy"),
        "upper_energy": variable("level", upper, "hartree", "second root, in the orbitals of the first"),
        "structure_label": variable("structure", names, "1", "structure"),
        "weights": variable("structure", weights, "1", "Chirgwin-Coulson weight"),
    }
    return xr.Dataset(
        variables, {"level": labels("level", list(found)), "structure": labels("structure", range(1, len(names) + 1))}
    )
