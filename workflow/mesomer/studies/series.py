"""Plans the cases whose molecules are the rows of a sheet, or the geometries that another calculation gives."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from pydantic import Field, ValidationError

from mesomer.core.basis.choice import as_text, pinned_basis
from mesomer.core.errors import InputError, MesomerError, quote
from mesomer.core.notices import collected_notices
from mesomer.core.options import DEFAULT_BASIS, MoleculeOptions, check_no_basis, is_xtb
from mesomer.io.molecules import parse_molecule, rough_symbols, source_text
from mesomer.io.orbital_files import holds_density
from mesomer.io.patterns import read_pattern
from mesomer.io.recognition import SMILES, format_of, is_smiles
from mesomer.io.sheets import Row, read_sheet
from mesomer.studies.job import Cost, Job
from mesomer.studies.keys import Text, keys_of
from mesomer.studies.labels import ROW_AXIS
from mesomer.studies.sections import (
    NO_PATH_WITH_A_PATTERN,
    InBasis,
    Method,
    count_functions,
    integral_cost,
    moves_atoms,
    xtb_cost,
)
from mesomer.studies.sweep import Axis, Label, Settings

_RECORD = "its record"
# Passes over the repulsion integrals where an analysis does not say, and the energies of a relaxation or of a scan.
_PASSES, _MANY_ENERGIES = 300, 15
_StateKeys: Any = keys_of(MoleculeOptions)


class SheetSettings(_StateKeys):
    """The key ``molecules``: a sheet. Plain text, or a list, stands for ``file``. The other keys hold for every row."""

    file: Text | list[Text] = Field(
        min_length=1,
        description="a CSV, TSV, SMILES or SDF file, a pattern such as calcs/*.fchk, or a list of molecules",
    )


class Chained(_StateKeys):
    """A ``molecule`` that is the geometries of an earlier calculation, case by case."""

    source: Text = Field(alias="from", description="the name of a calculation that optimises a geometry")


@dataclass(frozen=True)
class Origin:
    """Where one case's molecule comes from: a ``row``, or the result of a job whose ``geometry`` it takes.

    ``symbols`` serve to estimate the cost. ``scan`` is that of a job which relaxed several points.
    """

    symbols: Sequence[str]
    row: Row | None = None
    geometry: Job | None = None
    scan: Settings | None = None


@dataclass(frozen=True)
class Series:
    """The ``origins`` are by their labels on the ``axes``. ``sheet`` has the columns and cells that are carried along.

    ``named`` is the number of atoms that a pattern has put first.
    """

    name: str
    axes: list[Axis]
    origins: Mapping[tuple[Label, ...], Origin]
    state: Settings = field(default_factory=dict)
    sheet: dict[str, Any] | None = None
    named: int = 0
    folder: Path = Path()

    def with_state(self, state: Settings) -> "Series":
        named = len(read_pattern(state["pattern"])[1]) if "pattern" in state else self.named
        return replace(self, state=self.state | state, named=named)


def sheet_series(value: Any, folder: Path) -> Series:
    settings = SheetSettings.model_validate(value if isinstance(value, dict) else {"file": value})
    sheet = read_sheet(settings.file if isinstance(settings.file, list) else [settings.file], folder)
    rows, columns = dict(zip(sheet.labels, sheet.rows, strict=True)), sheet.columns
    series = Series(
        "",
        [Axis(ROW_AXIS, {label: {} for label in rows})],
        {(label,): Origin(rough_symbols(row.source, row.text, sheet.folder), row) for label, row in rows.items()},
        sheet={"columns": columns, "cells": [[row.cells.get(column, "") for column in columns] for row in sheet.rows]},
        folder=sheet.folder,
    )
    return series.with_state(state_in(settings))


def state_in(section: Any) -> Settings:
    return section.model_dump(include=set(MoleculeOptions.declared()), exclude_none=True)


def shared_state(section: Any) -> Settings:
    """Read what a ``molecule`` section, as a sweep over its charge makes one, says of every molecule of a series."""
    if not isinstance(section, dict) or {"file", "atoms"} & set(section):
        raise InputError('give "molecule" or "molecules", and not both.')
    return state_in(_StateKeys.model_validate({key: value for key, value in section.items() if key.lower() != "from"}))


def check_without_molecule(family: type[Method], settings: Settings, folder: Path) -> None:
    """Refuse at once what would be wrong for every molecule."""
    if "molecule" not in family.model_fields:
        raise InputError(f"the method {quote(settings['method'])} takes no molecule.")
    try:
        with collected_notices():
            family.model_validate(settings, context={"folder": folder})
    except ValidationError as failure:
        if errors := [error for error in failure.errors() if error["loc"] != ("molecule",)]:
            raise ValidationError.from_exception_data(failure.title, errors) from None  # type: ignore[arg-type]
    if family.takes_xtb and is_xtb(settings.get("functional")):
        check_no_basis(settings)


def check_scan(family: type[Method], scan: Any, series: Series) -> None:
    if series.named and isinstance(scan, dict) and "through" in map(str.lower, scan):
        raise InputError(NO_PATH_WITH_A_PATTERN)
    if any(origin.scan for origin in series.origins.values()):
        if scan or "pattern" in series.state:
            raise InputError(f"{quote(series.name)} is a scan, so this takes no scan and no pattern of its own.")
        if "scan" not in family.model_fields:
            raise InputError(f"{quote(series.name)} is a scan, and this method takes only one geometry.")


def deferred_job(family: type[Method], settings: Settings, series: Series, origin: Origin, folder: Path) -> Job:
    """``folder`` is the study's. A row that is wrong already gets a job too, so that it fails as any case does."""
    try:
        place, geometry, has_density = _place(series, origin)
    except MesomerError as error:
        return Job("solve", "deferred:refuse", {"message": str(error)}, is_deferred=True)
    if "basis" in settings:
        settings = settings | {"basis": pinned_basis(str(as_text(settings["basis"])), folder)}
    if digests := dict(_file_digests([settings, place["molecule"]["file"]], folder)):
        place |= {"folder": str(folder.resolve()), "files": digests}
    inputs = {"geometry": geometry} if geometry else {}
    cost = _cost(family, settings | {"scan": settings.get("scan") or origin.scan}, origin.symbols)
    if not (has_density or origin.scan) and (level := family.shared_level(settings)):
        inputs["field"] = Job(
            "reference", "deferred:field", {"level": level, "origin": place}, dict(inputs), cost, True
        )
    place = place | ({"scan": origin.scan} if origin.scan else {}) | ({"named": series.named} if series.sheet else {})
    return Job("solve", "deferred:case", {"settings": settings, "origin": place}, inputs, cost, is_deferred=True)


def _place(series: Series, origin: Origin) -> tuple[Settings, Job | None, bool]:
    """Return what a task knows of the molecule, the job that gives its geometry, and whether its file has a density."""
    if not (row := origin.row):
        return {"molecule": series.state | {"file": series.name}}, origin.geometry, False
    if row.error:
        raise InputError(row.error)
    for key, value in row.state.items():
        if series.state.get(key, value) != value:
            raise InputError(f"its {key} is {value} in the sheet, and {series.state[key]} for every row.")
    section = series.state | row.state
    if row.text or is_smiles(row.source):
        name, text = (_RECORD, row.text) if row.text else (row.source, row.source[len(SMILES) :])
        state = {key: section[key] for key in ("charge", "multiplicity") if key in section}
        cost = xtb_cost(len(origin.symbols), energies=60)
        geometry = Job("reference", "deferred:build", {"text": text, "name": name, "state": state}, {}, cost, True)
        return {"molecule": section | {"file": name}}, geometry, False
    path, text = (series.folder / row.source).resolve(), source_text(row.source, series.folder)
    place: Settings = {"molecule": section | {"file": str(path)}}
    # ORCA's input may take its atoms from another file, and they belong to the job's name too.
    if format_of(text, row.source) == "orca":
        with collected_notices():
            molecule = parse_molecule(text, row.source, path.parent, section.get("charge"), section.get("multiplicity"))
        place["atoms"] = molecule.to_dict()
    return place, None, holds_density(text, row.source)


def _file_digests(value: Any, folder: Path) -> Iterator[tuple[str, str]]:
    """Any text of the settings may name a file, whose content then belongs to the job's name."""
    if isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _file_digests(item, folder)
    elif isinstance(value, str) and not is_smiles(value):
        with suppress(OSError, ValueError), (folder / value).open("rb") as file:
            yield value, hashlib.file_digest(file, "sha256").hexdigest()[:16]


def _cost(family: type[Method], settings: Settings, symbols: Sequence[str]) -> Cost:
    """This is rougher than the estimate of a case that is known. A cluster doubles what proves too little."""
    is_long = [moves_atoms(settings), settings["scan"]]
    energies = _MANY_ENERGIES ** sum(map(bool, is_long))
    if not issubclass(family, InBasis) or is_xtb(settings.get("functional")):
        return xtb_cost(len(symbols), energies)
    try:
        functions = count_functions(symbols, settings.get("basis", DEFAULT_BASIS), bool(settings.get("cartesian")))
    except InputError:
        return Cost()
    passes = getattr(getattr(family, "analysis", None), "passes", _PASSES)
    return replace(integral_cost(functions, passes * energies, arrays=3), threads=int(settings.get("threads", 1)))
