"""A study: a YAML file of calculations, checked in full before any job starts."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pydantic import Field

from mesomer.core.errors import InputError, quote, suggest
from mesomer.core.notices import before_optimising, collected_notices, spelling, warn
from mesomer.io.store import as_attributes
from mesomer.io.yaml import Document
from mesomer.studies.job import COLLECT, Cost, Job
from mesomer.studies.keys import Section, Text, lower_keys
from mesomer.studies.labels import file_name
from mesomer.studies.messages import explained
from mesomer.studies.registry import METHODS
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
    """``job`` collects the cases into the file ``path``, which is relative to the results folder."""

    title: str
    path: str
    job: Job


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
        with explained(document, (*keys, "sweep")):
            axes = _selected(read_axes(settings.pop("sweep", None) or {}), (selection or {}).get(title) or {})
            expanded = cases(settings, axes)
            if (total := total + len(expanded)) > 2 * MAX_CASES:
                raise InputError(f"the study passes the limit of {2 * MAX_CASES} cases. Split it.")
        calculations[path.lower()] = Calculation(title, path, _collection(document, keys, folder, axes, expanded))
    return Study(study, file.title or name, list(calculations.values()))


def _selected(axes: list[Axis], kept: Mapping[str, list[Label]]) -> list[Axis]:
    return [
        Axis(axis.name, {label: axis.changes[label] for label in kept.get(axis.name, axis.changes)}) for axis in axes
    ]


def _collection(
    document: Document,
    keys: tuple[str, ...],
    folder: Path,
    axes: list[Axis],
    expanded: list[tuple[tuple[Label, ...], Settings]],
) -> Job:
    with explained(document, (*keys, "method")):
        methods = [_method(settings) for _, settings in expanded]
    # In a sweep over methods, each takes the keys that it knows.
    known = {key for method in set(methods) for key in METHODS[method].model_fields}
    # But a case in the gas phase must not pass for one in a solvent.
    known.discard("solvent")
    jobs, checked, planned = [], [], []
    for (point, settings), method in zip(expanded, methods, strict=True):
        family = METHODS[method]
        taken = {key: value for key, value in settings.items() if key in family.model_fields or key not in known}
        case = f" (case {', '.join(map(quote, point))})" if point else ""
        with explained(document, keys, family, case), collected_notices() as notices, spelling(as_keys):
            model = family.model_validate(taken | {"method": method}, context={"folder": folder})
            jobs.append(model.job())
            if any(settings.get(key) not in (None, plain) and key not in taken for key, plain in _GROUND_STATE.items()):
                warn("unused-option", f"{method} has no excited states here, so this case is its ground state.")
        optimises = method == "optimise" or getattr(model, "optimise", False)
        planned.append(as_attributes(before_optimising(notices) if optimises else notices))
        checked.append(model.model_dump(mode="json", exclude_none=True))
    if len({tuple(case.get("scan", ())) for case in checked}) > 1:
        with explained(document, (*keys, "sweep")):
            raise InputError("its cases need the same kind of scan, or none. Split it into two calculations.")
    layout = {"axes": [(axis.name, list(axis.changes)) for axis in axes], "settings": checked} | (
        {"notices": planned} if any(text for case in planned for text in case.values()) else {}
    )
    return Job("collect", COLLECT, layout, {"cases": jobs}, Cost(1000, 5 + 0.05 * len(jobs)))


def _method(settings: Settings) -> str:
    if "method" not in settings:
        raise InputError(f"this is required. {suggest('', METHODS)}")
    method = str(settings["method"]).strip().lower()
    if method not in METHODS:
        raise InputError(f"{quote(settings['method'])} is not a method. {suggest(method, METHODS)}")
    return method
