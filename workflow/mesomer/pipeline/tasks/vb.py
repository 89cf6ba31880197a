"""Valence-bond calculations, at one geometry or along a scan."""

import hashlib
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from mesomer.errors import CalculationError
from mesomer.formats.fragments import request_for
from mesomer.formats.xmi import parse_xmi
from mesomer.integrals.basis import from_pyscf, to_pyscf
from mesomer.pipeline.restart import save_orbitals
from mesomer.pipeline.store import labels, variable
from mesomer.pipeline.tasks.path import Settings, along, geometries, starting_point
from mesomer.pipeline.tasks.structures import structure_dataset
from mesomer.vb.analysis.lewis import active_indices
from mesomer.vb.api import determinant_energy
from mesomer.vb.engine.paths import fits_strings
from mesomer.vb.path import plan_path
from mesomer.vb.result import NotConvergedError, VBResult
from mesomer.vb.solve import solve_problem


def vb(
    molecule: Settings,
    scan: Settings | None,
    basis: str,
    cartesian: bool,
    diabatic: dict[str, list[int]],
    quasi_classical: bool,
    max_iterations: int,
    restart: list[list[float]] | None,
    **request: Any,
) -> xr.Dataset:
    points = geometries(molecule, scan)
    mols = [to_pyscf(point, basis, cartesian) for point in points]
    orbitals = None if restart is None else np.array(restart)
    path = plan_path(mols, request_for(**request), starting_point(points, scan))
    diabatic = path.diabatic | diabatic
    try:
        results = dict(path.solve(list(diabatic.values()), max_iterations, orbitals))
    except NotConvergedError as error:
        if not scan:
            raise _with_restart(error, "the key restart") from None
        where = from_pyscf(error.result.mol).coordinates
        point = int(np.argmin([np.abs(point.coordinates - where).max() for point in points]))
        raise CalculationError(
            f"{error} This is point {point + 1} of the scan. Raise max_iterations, or put the points closer."
        ) from None
    datasets = [vb_dataset(results[index], diabatic) for index in range(len(points))]
    for index, result in results.items() if quasi_classical else ():
        energy = determinant_energy(result)
        datasets[index]["quasi_classical_energy"] = variable("", energy, "hartree", "energy of one determinant")
    return along(datasets, scan)


def deck(text: str, guess: str | None) -> xr.Dataset:
    try:
        return vb_dataset(solve_problem(parse_xmi(text, "the deck", guess)), {})
    except NotConvergedError as error:
        raise _with_restart(error, "mesomer vb DECK --restart") from None


def _with_restart(error: NotConvergedError, option: str) -> CalculationError:
    path = Path("restarts") / f"{hashlib.sha256(error.result.orbitals.tobytes()).hexdigest()[:12]}.nc"
    save_orbitals(error.result.orbitals, path)
    return CalculationError(f"{error} To go on, give {path} in the results folder to {option}.")


def vb_dataset(result: VBResult, diabatic: dict[str, list[int]]) -> xr.Dataset:
    model = result.wave_function.model
    active = result.orbitals[:, active_indices(model)]
    dataset = structure_dataset(
        from_pyscf(result.mol), result.wave_function.lewis, result.coefficients, result.weights
    ).assign(
        energy=variable("", result.energy, "hartree", "energy", headline=True),
        mean_field_energy=variable("", result.mean_field_energy or np.nan, "hartree", "Hartree-Fock energy"),
        active_electrons=variable("", result.active["electrons"], "1", "active electrons"),
        active_orbitals=variable("", ", ".join(result.active["orbitals"]), "1", "active orbitals"),
        evaluations=variable("", result.evaluations, "1", "evaluations of energy and gradient"),
        structure_count=variable("", result.structure_count, "1", "structures, listed or not"),
        weights_by_pairs=variable("pairs", result.weights_by_pairs, "1", "weight by doubly occupied active orbitals"),
        active_overlap=variable(
            "site other_site", active.T @ model.overlap @ active, "1", "overlap of the active orbitals"
        ),
        orbitals=variable("function orbital", result.orbitals, "1", "orbital coefficients"),
    )
    dataset.coords["pairs"] = labels("pairs", range(len(result.weights_by_pairs)))
    if fits_strings(model):
        energies = result.hamiltonian.diagonal()
        dataset["structure_energy"] = variable("structure", energies, "hartree", "energy in these orbitals")
    if result.davidson_correction is not None:
        dataset["davidson_correction"] = variable("", result.davidson_correction, "hartree", "Davidson correction")
    if result.correlation and result.reference_energy is not None:
        dataset["correlation"] = variable("", result.correlation, "1", "kind of correlation")
        dataset["reference_energy"] = variable("", result.reference_energy, "hartree", "energy before the correlation")
    if result.ci_structures:
        dataset["excited_structures"] = variable("", result.ci_structures, "1", "structures in the CI")
    if diabatic:
        energies = np.array([result.diabatic_energies[tuple(sorted(set(subset)))] for subset in diabatic.values()])
        dataset = dataset.assign(
            diabatic_energy=variable("diabat", energies, "hartree", "diabatic energy"),
            resonance_energy=variable("diabat", energies - result.energy, "hartree", "resonance energy"),
        ).assign_coords(diabat=labels("diabat", list(diabatic)))
    return dataset.assign_attrs(warnings="\n".join(result.warnings))
