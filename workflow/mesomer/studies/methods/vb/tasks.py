"""Valence-bond calculations, at one geometry or along a scan."""

import hashlib
import json
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from mesomer.analyses.vb.decks.deck import parse_xmi
from mesomer.analyses.vb.optimisation import solve_problem
from mesomer.analyses.vb.path import plan_path
from mesomer.analyses.vb.quasi_classical import determinant_energy
from mesomer.analyses.vb.result import NotConvergedError
from mesomer.core.basis.mole import to_pyscf
from mesomer.core.errors import CalculationError
from mesomer.core.molecule import Molecule
from mesomer.core.notices import Notice, collected_notices
from mesomer.io.restart import save_orbitals
from mesomer.io.store import labels, variable, with_notices
from mesomer.studies.methods.vb.requests import request_for
from mesomer.studies.scans import Settings, along, geometries, keeping_the_last_geometry, starting_point


def vb(
    molecule: Settings,
    scan: Settings | None,
    basis: str,
    cartesian: bool,
    diabatic: dict[str, list[int]],
    quasi_classical: bool,
    restart: list[list[float]] | None,
    start: xr.Dataset | None = None,
    **options: Any,
) -> xr.Dataset:
    points = geometries(molecule, scan)
    mols = [to_pyscf(point, basis, cartesian) for point in points]
    orbitals = None if restart is None else np.array(restart)
    request = request_for(**options, restart=orbitals, density=start["density"].values if start else None)
    path = plan_path(mols, request, starting_point(points, scan))
    diabatic = path.diabatic | diabatic
    with keeping_the_last_geometry():
        results = dict(path.solve(list(diabatic.values())))
    if not results:
        error = path.failures[path.anchor]
        if scan:
            raise CalculationError(f"{error} This is point {path.anchor + 1} of the scan, and the others failed too.")
        raise _with_restart(error, "the key restart") if isinstance(error, NotConvergedError) else error
    datasets = {index: _with_named_diabats(result.to_xarray(), diabatic) for index, result in results.items()}
    for index, result in results.items() if quasi_classical else ():
        energy = determinant_energy(result, path.request.density_fitting)
        datasets[index]["quasi_classical_energy"] = variable("", energy, "hartree", "energy of one determinant")
    example = next(iter(datasets.values()))
    datasets |= {index: _left_empty(example, points[index], error) for index, error in path.failures.items()}
    return along([datasets[index] for index in range(len(points))], scan)


def _with_named_diabats(dataset: xr.Dataset, diabatic: dict[str, list[int]]) -> xr.Dataset:
    if not diabatic:
        return dataset
    chosen = dataset.sel(diabat=["+".join(map(str, sorted(set(numbers)))) for numbers in diabatic.values()])
    return chosen.assign_coords(diabat=labels("diabat", list(diabatic)))


def _left_empty(example: xr.Dataset, point: Molecule, error: CalculationError) -> xr.Dataset:
    """Return a point that failed: its geometry and the labels, with NaN for every result."""
    results = [name for name, values in example.data_vars.items() if values.dtype.kind == "f"]
    empty = example.assign({name: xr.full_like(example[name], np.nan) for name in results})
    drawing = json.loads(example["drawing"].item()) | {"molecule": point.to_dict()}
    empty["drawing"] = example["drawing"].copy(data=np.array(json.dumps(drawing)))
    warning = Notice("empty-point", f"{error} The point is left empty. Raise max_iterations, or put the points closer.")
    return with_notices(empty, [warning])


def deck(text: str, guess: str | None) -> xr.Dataset:
    # What its reader has to say was said under the file's name, when the study was planned.
    with collected_notices():
        problem = parse_xmi(text, "the deck", guess)
    try:
        return solve_problem(problem).to_xarray()
    except NotConvergedError as error:
        raise _with_restart(error, "mesomer vb DECK --restart") from None


def _with_restart(error: NotConvergedError, option: str) -> CalculationError:
    path = Path("restarts") / f"{hashlib.sha256(error.result.orbitals.tobytes()).hexdigest()[:12]}.nc"
    save_orbitals(error.result.orbitals, path)
    return CalculationError(f"{error} To go on, give {path} in the results folder to {option}.")
