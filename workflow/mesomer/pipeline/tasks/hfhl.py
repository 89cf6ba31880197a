"""Spherical atoms, the calibration of the Coulomb hole, and the HF-HL methods."""

from dataclasses import replace

import numpy as np
import xarray as xr
from pyscf import gto

from mesomer.hfhl.curve import smooth_curve
from mesomer.hfhl.hfhl import HartreeFockHeitlerLondon, energy_of, heitler_london, spherical_atom
from mesomer.hfhl.hole import HYDROGEN_SCALE, CoulombHole, calibrate
from mesomer.hfhl.terms import read_configuration, read_state, read_term
from mesomer.integrals.axial import axial_hamiltonian
from mesomer.integrals.basis import to_pyscf
from mesomer.molecule import Molecule
from mesomer.pipeline.store import labels, variable
from mesomer.pipeline.tasks.path import Settings, along, geometries, starting_point
from mesomer.units import KCAL_PER_MOL
from mesomer.vb.engine.optimise import Optimum
from mesomer.vb.engine.weights import chirgwin_coulson


def along_z(molecule: Molecule, basis: str, polarisation: str | None) -> gto.Mole:
    """Put the atoms on the z axis. With ``polarisation``, take only the s and p shells from ``basis``."""
    heights = [0.0, *(molecule.distance(0, atom) for atom in range(1, len(molecule.symbols)))]
    molecule = replace(molecule, coordinates=np.outer(heights, [0, 0, 1]))
    mol = to_pyscf(molecule, basis)
    if polarisation:
        other = to_pyscf(molecule, polarisation).basis
        mol.basis = {
            symbol: [s for s in shells if s[0] <= (symbol not in ("H", "He"))]
            + [s for s in other[symbol] if s[0] > (symbol not in ("H", "He"))]
            for symbol, shells in mol.basis.items()
        }
    return mol.build(parse_arg=False)


def atom(states: list[str], basis: str, exact_energy: float | None) -> xr.Dataset:
    """Return a spherical atom and, given its exact energy, the α of its Coulomb hole."""
    read = [read_state(text) for text in states]
    mol = to_pyscf(Molecule((read[0].symbol,), np.zeros((1, 3)), read[0].charge, read[0].unpaired + 1), basis)
    mol.basis = {symbol: [shell for shell in shells if shell[0] <= 1] for symbol, shells in mol.basis.items()}
    optimum = spherical_atom(mol.build(parse_arg=False), read)
    dataset = xr.Dataset({"energy": variable("", optimum.evaluation.energy, "hartree", "energy", headline=True)})
    if exact_energy is not None:
        alpha = calibrate(optimum, exact_energy)
        dataset["alpha"] = variable("", alpha, "1/bohr^2", "exponent of the Coulomb hole")
        dataset["hole"] = variable(
            "", CoulombHole(axial_hamiltonian(mol), alpha).energy(optimum), "hartree", "energy of the Coulomb hole"
        )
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
) -> xr.Dataset:
    points = geometries(molecule, scan)
    symbols, homonuclear = points[0].symbols, len(set(points[0].symbols)) == 1
    wanted = read_term(term, homonuclear)
    mols = [along_z(replace(point, multiplicity=wanted.unpaired + 1), basis, polarisation) for point in points]
    coupled = heitler_london(symbols, points[0].charge, [read_state(text) for text in states], wanted)
    solver = HartreeFockHeitlerLondon(
        mols[0], coupled, wanted, read_configuration(configuration or "", homonuclear), jointly
    )
    solutions = smooth_curve(
        [point.distance(0, 1) for point in points],
        starting_point(points, scan),
        lambda index, start: solver.solve(axial_hamiltonian(mols[index]), [method], start),
        lambda found: {level: energy_of(optimum) for level, optimum in found.items()},
    )
    alpha = None if calibration is None else float(calibration.alpha) * (HYDROGEN_SCALE if set(symbols) == {"H"} else 1)
    separate = sum(float(data.energy) for data in atoms)
    holes = sum(float(data.get("hole", 0.0)) for data in atoms)
    return along([_dataset(found, method, coupled.labels, separate, alpha, holes) for found in solutions], scan)


def _dataset(
    found: dict[str, Optimum],
    method: str,
    pairs: tuple[str, ...],
    separate: float,
    alpha: float | None,
    atomic_holes: float,
) -> xr.Dataset:
    final = found[method]
    names = list(pairs) if method != "hf" else []
    names += ["molecular orbitals"] * (len(final.model.structures) - len(names))
    weights = chirgwin_coulson(final.evaluation.states[:, 0], final.evaluation.overlap)
    variables = {
        "energy": variable("", energy_of(final), "hartree", "energy", headline=True),
        "binding_energy": variable("", (separate - energy_of(final)) / KCAL_PER_MOL, "kcal/mol", "binding energy"),
        "atoms_energy": variable("", separate, "hartree", "energy of the spherical atoms"),
        "level_energy": variable("level", [energy_of(optimum) for optimum in found.values()], "hartree", "energy"),
        "structure_label": variable("structure", names, "1", "structure"),
        "weights": variable("structure", weights, "1", "Chirgwin-Coulson weight"),
    }
    if alpha is not None:
        hole = CoulombHole(axial_hamiltonian(final.model.mol), alpha)
        variables["hole"] = variable(
            "level", [hole.energy(optimum) for optimum in found.values()], "hartree", "Coulomb hole"
        )
        variables["atoms_hole"] = variable("", atomic_holes, "hartree", "Coulomb hole of the atoms")
        variables["alpha"] = variable("", alpha, "1/bohr^2", "exponent of the Coulomb hole")
    return xr.Dataset(
        variables, {"level": labels("level", list(found)), "structure": labels("structure", range(1, len(names) + 1))}
    )
