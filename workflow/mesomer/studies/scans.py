"""The geometries of a job: one, or those of a scan."""

import hashlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from mesomer.chemistry.mo.relaxation import NotRelaxedError
from mesomer.core.arrays import Matrix, Vector
from mesomer.core.errors import CalculationError, MesomerError
from mesomer.core.molecule import NORMAL_BOND, Molecule
from mesomer.core.notices import Notice
from mesomer.core.units import ANGSTROM
from mesomer.io.atomic import atomic
from mesomer.io.store import labels, notices_in, variable, with_notices

Settings = dict[str, Any]


def geometries(molecule: Settings, scan: Settings | None) -> list[Molecule]:
    start = Molecule.from_dict(molecule)
    if scan is None:
        return [start]
    if "relaxed" in scan:
        return [replace(start, coordinates=np.array(coordinates)) for coordinates in scan["relaxed"]]
    if "bond" in scan:
        first, second = start.atom_indices(scan["bond"])
        return [start.with_bond_length(first, second, distance * ANGSTROM) for distance in scan["distances"]]
    if "torsion" in scan:
        return [start.with_torsion(start.atom_indices(scan["torsion"]), angle) for angle in scan["angles"]]
    points = [start.coordinates]
    for stop in scan["through"]:
        points += list(
            np.linspace(points[-1], _aligned(np.array(stop["coordinates"]), points[-1]), scan["steps"] + 1)[1:]
        )
    return [replace(start, coordinates=coordinates) for coordinates in points]


def _aligned(moving: Matrix, fixed: Matrix) -> Matrix:
    """Turn and shift one geometry onto another (Kabsch)."""
    moving, centre = moving - moving.mean(axis=0), fixed.mean(axis=0)
    left, _, right = np.linalg.svd(moving.T @ (fixed - centre) + 1e-9 * np.eye(3))
    left[:, -1] *= np.linalg.det(left @ right)
    return moving @ left @ right + centre


def starting_point(points: Sequence[Molecule], scan: Settings | None) -> int:
    """Return the point of a scan where the bond is closest to a normal length."""
    if scan is None or "bond" not in scan:
        return 0
    ends = points[0].atom_indices(scan["bond"])
    normal = NORMAL_BOND * points[0].covalent_radii[list(ends)].sum()
    return min(range(len(points)), key=lambda index: abs(points[index].distance(*ends) - normal))


def scan_coordinate(scan: Settings) -> xr.Variable:
    if "bond" in scan:
        return variable("distance", scan["distances"], "angstrom", "distance")
    if "torsion" in scan:
        return variable("angle", scan["angles"], "degree", "dihedral angle")
    legs = len(scan["through"])
    return variable("step", np.linspace(0, legs, 1 + legs * scan["steps"]).round(9), "1", "position along the path")


def along(points: Sequence[xr.Dataset], scan: Settings | None) -> xr.Dataset:
    """Stack the results at a job's geometries over ``distance``, ``angle`` or ``step``, if it is a scan."""
    if scan is None:
        return points[0]
    coordinate = scan_coordinate(scan)
    dim = str(coordinate.dims[0])
    places: dict[Notice, list[str]] = {}
    for point, place in zip(points, coordinate.values, strict=True):
        for notice in notices_in(point.attrs):
            places.setdefault(notice, []).append(f"{place:g}")
    notices = [notice.at(f"At {dim} {', '.join(where)}") for notice, where in places.items()]
    texts = {name: "" for point in points for name, values in point.data_vars.items() if values.dtype.kind == "U"}
    stacked = xr.concat(
        points, dim, data_vars="all", coords="minimal", join="outer", compat="override", fill_value=texts
    )
    # Joining sorts the labels. Their first order is kept, in which the heaviest structure leads.
    for name in (name for name, index in stacked.indexes.items() if index.dtype.kind in "OU"):
        stacked = stacked.sel({name: list(dict.fromkeys(label for point in points for label in point[name].values))})
    return with_notices(stacked.assign_coords({dim: coordinate}), notices)


def at_each_point(solve: Callable[[Molecule], xr.Dataset], molecule: Settings, scan: Settings | None) -> xr.Dataset:
    """Solve each geometry by itself. One that fails is left empty, with a warning, unless all do."""
    points, failures = geometries(molecule, scan), {}
    datasets: dict[int, xr.Dataset] = {}
    for index, point in enumerate(points):
        try:
            datasets[index] = solve(point)
        except MesomerError as error:
            failures[index] = error
    if not datasets:
        raise failures[0]
    example = next(iter(datasets.values()))
    empty = example.map(lambda old: xr.full_like(old, "") if old.dtype.kind == "U" else old * np.nan, keep_attrs=True)
    for index, failure in failures.items():
        datasets[index] = with_notices(empty, [Notice("empty-point", f"The point is left empty: {failure}")])
    return along([datasets[index] for index in range(len(points))], scan)


@contextmanager
def keeping_the_last_geometry() -> Iterator[None]:
    """Write that of an optimisation which stops short to the results folder."""
    try:
        yield
    except NotRelaxedError as error:
        text = error.last.xyz
        path = Path("restarts") / f"{hashlib.sha256(text.encode()).hexdigest()[:12]}.xyz"
        with atomic(path) as temporary:
            temporary.write_text(text, encoding="utf-8")
        raise CalculationError(f"{error} To go on, take {path} in the results folder as the molecule.") from None


def atoms_of(molecule: Molecule) -> dict[str, xr.Variable]:
    return {"atom": labels("atom", molecule.labels)}


def charge_dataset(molecule: Molecule, charges: Vector, **others: xr.Variable) -> xr.Dataset:
    return xr.Dataset(
        {"charges": variable("atom", charges, "e", "charge", headline=True), **others}, atoms_of(molecule)
    )
