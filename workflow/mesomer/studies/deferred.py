"""The tasks of a case whose molecule is not known until it runs: a row of a sheet, or another calculation's geometry.

Such a case is checked and planned here, as any other is before a run, and its jobs are run at once.
"""

import json
from dataclasses import replace
from pathlib import Path
from typing import Any

import xarray as xr
from pydantic import BaseModel

from mesomer.core.errors import CalculationError, InputError
from mesomer.core.molecule import Molecule
from mesomer.core.notices import Notice, Remark, announce, before_optimising, collected_notices
from mesomer.io.molecules import by_pattern, parse_molecule
from mesomer.io.store import variable
from mesomer.io.yaml import Document
from mesomer.studies.case import run_task
from mesomer.studies.highlights import as_row
from mesomer.studies.job import Job
from mesomer.studies.messages import explained
from mesomer.studies.methods.mo.field import field as run_field
from mesomer.studies.registry import METHODS
from mesomer.studies.scans import Settings, scan_coordinate
from mesomer.studies.sections import InBasis, moves_atoms


def build(text: str, name: str, state: Settings) -> xr.Dataset:
    """Make the geometry of a SMILES string or of a record. Its notices keep their codes, for a case to sort them."""
    with collected_notices() as notices:
        molecule = parse_molecule(text, name, Path(), **state)
    stored = {
        "molecule": molecule.to_dict(),
        "text": text,
        "notices": [[n.code, n, isinstance(n, Remark)] for n in notices],
    }
    return xr.Dataset({"built": variable("", json.dumps(stored), "1", "the molecule and its notices, as JSON")})


def refuse(message: str) -> xr.Dataset:
    raise InputError(message)


def field(level: Settings, origin: Settings, geometry: xr.Dataset | None = None) -> xr.Dataset:
    """The analysis that reads this SCF reads the molecule again, and says what there is to say of it."""
    with collected_notices():
        basis = {key: level[key] for key in ("basis", "cartesian")}
        model = _model(InBasis, basis | {"method": "scf"}, origin, geometry)
    return run_field(model.geometry.to_dict(), **level)


def case(
    settings: Settings, origin: Settings, geometry: xr.Dataset | None = None, field: xr.Dataset | None = None
) -> xr.Dataset:
    """``origin`` has the ``molecule`` section, and may have a ``scan`` to take over and a sheet's ``named`` atoms."""
    with collected_notices() as notices:
        model = _model(METHODS[settings["method"]], settings, origin, geometry)
        job = model.job()
    announce(before_optimising(notices) if moves_atoms(dict(model)) else notices)
    result = run_in_turn(job, {"field": field} if field else {})
    if "named" not in origin:
        return result
    return as_row(result, model.geometry, origin["named"], model.molecule.file)


def _model(family: type[BaseModel], settings: Settings, origin: Settings, geometry: xr.Dataset | None) -> Any:
    section = origin["molecule"]
    context = {"folder": Path(origin.get("folder", "")), "functional": settings.get("functional")}
    if geometry and "built" in geometry:
        stored = json.loads(geometry.built.item())
        notices = [(Remark if is_remark else Notice)(code, text) for code, text, is_remark in stored["notices"]]
        context["built"] = (
            section["file"],
            _numbered(Molecule.from_dict(stored["molecule"]), section, stored["text"], notices),
        )
    elif geometry:
        points, scan = _optimised(geometry, section, origin.get("scan"))
        context["built"] = section["file"], _numbered(points[0], section, "", [])
        if scan:
            settings = settings | {"scan": scan}
            context["relaxed"] = [point.to_dict()["coordinates"] for point in points]
    with explained(Document("", None, {}), (), family):
        return family.model_validate(settings | {"molecule": section}, context=context)


def _numbered(molecule: Molecule, section: Settings, text: str, notices: list[Notice]) -> Molecule:
    if section.get("pattern") is not None:
        return by_pattern(molecule, section["pattern"], section["file"], text, notices)
    announce(notices)
    return molecule


def _optimised(result: xr.Dataset, section: Settings, scan: Settings | None) -> tuple[list[Molecule], Settings | None]:
    """Return a result's geometries in the state that the ``section`` asks for, and the scan of those that it has."""
    if "xyz" not in result:
        raise CalculationError(f"{section['file']} gave no geometry.")
    texts, points = result.xyz.values.ravel().tolist(), []
    for text in filter(None, texts):
        with collected_notices():
            molecule = parse_molecule(text, section["file"], Path())
        charge = section.get("charge", molecule.charge)
        multiplicity = section.get("multiplicity", molecule.multiplicity if charge == molecule.charge else None)
        points.append(replace(molecule, charge=charge, multiplicity=multiplicity))
    if scan is None:
        return points, None
    values = [value for value, text in zip(scan_coordinate(scan).values.tolist(), texts, strict=True) if text]
    return points, scan | {"distances" if "bond" in scan else "angles": values}


def run_in_turn(job: Job, known: dict[str, xr.Dataset]) -> xr.Dataset:
    """``known`` are those of its inputs that other jobs have made."""
    inputs = {
        name: run_in_turn(source, {}) if isinstance(source, Job) else [run_in_turn(each, {}) for each in source]
        for name, source in job.inputs.items()
        if name not in known
    }
    return run_task(job.task, json.loads(json.dumps(job.settings)), inputs | known)
