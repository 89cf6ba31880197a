"""A study: a YAML file of calculations, checked in full before any job starts."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import Field

from mesomer.core.errors import InputError, quote, suggest
from mesomer.core.notices import Notice, before_optimising, collected_notices, spelling, warn
from mesomer.io.store import as_attributes
from mesomer.io.yaml import Document
from mesomer.studies.job import COLLECT, Cost, Job
from mesomer.studies.keys import Section, Text, lower_keys
from mesomer.studies.labels import file_name
from mesomer.studies.messages import explained
from mesomer.studies.registry import METHODS
from mesomer.studies.sections import Method, OnMolecule, Scan, moves_atoms
from mesomer.studies.series import (
    Chained,
    Origin,
    Series,
    SheetSettings,
    check_scan,
    check_without_molecule,
    deferred_job,
    shared_state,
    sheet_series,
)
from mesomer.studies.spelling import as_keys
from mesomer.studies.sweep import MAX_CASES, Axis, Label, Settings, cases, read_axes

Selection = Mapping[str, Mapping[str, list[Label]] | None]
_GROUND_STATE = {"root": 0, "states": 1}


class StudyFile(Section):
    title: Text | None = None
    define: Any = Field(default=None, description="a place for YAML anchors; it is not read")
    calculations: dict[str, dict[str, Any]] = Field(min_length=1)


@dataclass(frozen=True)
class Calculation:
    """``job`` collects the cases into the file ``path``, which is relative to the results folder.

    ``geometries`` are those that a later calculation can take, if every case optimises one.
    """

    title: str
    path: str
    job: Job
    geometries: Series | None = None


class _Case(NamedTuple):
    job: Job
    settings: Settings
    notices: Sequence[Notice]
    geometry: Origin | None


@dataclass(frozen=True)
class Study:
    name: str
    title: str
    calculations: list[Calculation]


def build_study(document: Document, name: str, folder: Path, selection: Selection | None = None) -> Study:
    """Check a study and name its jobs. ``selection`` keeps some calculations, and some labels of their axes."""
    with explained(document, (), StudyFile):
        file = StudyFile.model_validate(document.data)
    # results/reference holds the committed scorecard.
    study = "reference_study" if name.lower() == "reference" else file_name(name)
    calculations: dict[str, Calculation] = {}
    total = 0
    for title, settings in file.calculations.items():
        if selection is not None and title not in selection:
            continue
        keys = ("calculations", title.lower())
        path = f"{study}/data/{file_name(title)}.nc"
        with explained(document, keys):
            settings = lower_keys(settings)
            if path.lower() in calculations:
                raise InputError(f"it would share the file {path} with another calculation. Rename one.")
        series = _series(document, keys, settings, folder, calculations.values())
        with explained(document, (*keys, "sweep")):
            swept = _selected(read_axes(settings.pop("sweep", None) or {}), (selection or {}).get(title) or {})
            axes = _joined_axes(series.axes, swept) if series else swept
            if (total := total + math.prod(len(axis.changes) for axis in axes)) > 2 * MAX_CASES:
                raise InputError(f"the study passes the limit of {2 * MAX_CASES} cases. Split it.")
            expanded = cases(settings, axes)
        planned = list(_cases(document, keys, folder, expanded, series))
        if len({tuple(case.settings.get("scan") or ()) for case in planned}) > 1:
            with explained(document, (*keys, "sweep")):
                raise InputError("its cases need the same kind of scan, or none. Split it into two calculations.")
        origins = {point: case.geometry for (point, _), case in zip(expanded, planned, strict=True) if case.geometry}
        geometries = Series(
            title, axes, origins, sheet=series.sheet if series else None, named=series.named if series else 0
        )
        calculations[path.lower()] = Calculation(
            title, path, _collection(axes, planned, series), geometries if len(origins) == len(planned) else None
        )
    return Study(study, file.title or name, list(calculations.values()))


def _selected(axes: list[Axis], kept: Mapping[str, list[Label]]) -> list[Axis]:
    return [
        Axis(axis.name, {label: axis.changes[label] for label in kept.get(axis.name, axis.changes)}) for axis in axes
    ]


def _series(
    document: Document, keys: tuple[str, ...], settings: Settings, folder: Path, earlier: Iterable[Calculation]
) -> Series | None:
    """Return the molecules of a calculation that has a sheet or takes another's, and remove the sheet's key."""
    if "molecules" in settings:
        with explained(document, (*keys, "molecules"), SheetSettings):
            return sheet_series(settings.pop("molecules"), folder)
    section = settings.get("molecule")
    if not isinstance(section, dict) or "from" not in map(str.lower, section):
        return None
    with explained(document, (*keys, "molecule"), Chained):
        name, known = Chained.model_validate(section).source, {each.title: each.geometries for each in earlier}
        if name not in known:
            raise InputError(
                f"no calculation above this one is called {quote(name)}. {suggest(name, known) if known else ''}"
            )
        if known[name] is None:
            raise InputError(f'{quote(name)} optimises no geometry. That takes the method "optimise", or its key.')
        return known[name]


def _joined_axes(inherited: list[Axis], swept: list[Axis]) -> list[Axis]:
    """The axes of the molecules come first. One that is swept here too pairs each case with the one of its label."""
    by_name = {axis.name: axis for axis in swept}
    for axis in inherited:
        if axis.name in by_name and not by_name[axis.name].changes.keys() <= axis.changes.keys():
            raise InputError(f"the molecules have an axis {quote(axis.name)} with other labels. Name this one anew.")
    axes = [by_name.pop(axis.name, Axis(axis.name, {label: {} for label in axis.changes})) for axis in inherited]
    return [*axes, *by_name.values()]


def _cases(
    document: Document,
    keys: tuple[str, ...],
    folder: Path,
    expanded: list[tuple[tuple[Label, ...], Settings]],
    series: Series | None,
) -> Iterator[_Case]:
    with explained(document, (*keys, "method")):
        methods = [_method(settings) for _, settings in expanded]
    # In a sweep over methods, each takes the keys that it knows.
    known = {key for method in set(methods) for key in METHODS[method].model_fields}
    # But a case in the gas phase must not pass for one in a solvent.
    known.discard("solvent")
    checked: dict[str, Series] = {}
    for (point, settings), method in zip(expanded, methods, strict=True):
        family = METHODS[method]
        taken = {key: value for key, value in settings.items() if key in family.model_fields or key not in known}
        taken["method"] = method
        own_labels = point[len(series.axes) :] if series else point
        label = f" (case {', '.join(map(quote, own_labels))})" if own_labels else ""
        with explained(document, keys, family, label), collected_notices() as notices, spelling(as_keys):
            if any(settings.get(key) not in (None, plain) and key not in taken for key, plain in _GROUND_STATE.items()):
                warn("unused-option", f"{method} has no excited states here, so this case is its ground state.")
            if series:
                spelled_out, section = repr(taken), taken.pop("molecule", {})
                if spelled_out not in checked:
                    check_without_molecule(family, taken, folder)
                    checked[spelled_out] = series.with_state(shared_state(section))
                    check_scan(family, taken.get("scan"), checked[spelled_out])
                origin = series.origins[point[: len(series.axes)]]
                case = _deferred_case(family, taken, checked[spelled_out], origin, folder, notices)
            else:
                case = _known_case(family, taken, folder, notices)
        yield case


def _known_case(family: type[Method], settings: Settings, folder: Path, notices: list[Notice]) -> _Case:
    model = family.model_validate(settings, context={"folder": folder, "functional": settings.get("functional")})
    job, checked = model.job(), model.model_dump(mode="json", exclude_none=True)
    if not (moves_atoms(checked) and isinstance(model, OnMolecule)):
        return _Case(job, checked, notices, None)
    return _Case(
        job, checked, before_optimising(notices), Origin(model.geometry.symbols, None, job, checked.get("scan"))
    )


def _deferred_case(
    family: type[Method], settings: Settings, series: Series, origin: Origin, folder: Path, notices: list[Notice]
) -> _Case:
    job, geometry = deferred_job(family, settings, series, origin, folder), None
    if moves_atoms(settings):
        scan = Scan.model_validate(settings["scan"]).model_dump(mode="json") if settings.get("scan") else origin.scan
        geometry = Origin(origin.symbols, None, job, scan)
    return _Case(job, settings, notices, geometry)


def _collection(axes: list[Axis], planned: list[_Case], series: Series | None) -> Job:
    layout: Settings = {
        "axes": [(axis.name, list(axis.changes)) for axis in axes],
        "settings": [case.settings for case in planned],
        "jobs": [case.job.output.removesuffix(".nc") for case in planned],
    }
    if any(case.notices for case in planned):
        layout["notices"] = [as_attributes(case.notices) for case in planned]
    if series and series.sheet:
        layout["sheet"] = series.sheet
    cost = Cost(1000 + 0.2 * len(planned), 5 + 0.1 * len(planned))
    return Job("collect", COLLECT, layout, {"cases": [case.job for case in planned]}, cost)


def _method(settings: Settings) -> str:
    if "method" not in settings:
        raise InputError(f"this is required. {suggest('', METHODS)}")
    method = str(settings["method"]).strip().lower()
    if method not in METHODS:
        raise InputError(f"{quote(settings['method'])} is not a method. {suggest(method, METHODS)}")
    return method
