"""Makes a study's tables and figures."""

import inspect
import json
import shutil
import traceback
from collections.abc import Iterable, Iterator
from contextlib import chdir, contextmanager
from importlib import import_module
from itertools import chain, count
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import xarray as xr

from mesomer.io import store
from mesomer.io.atomic import atomic
from mesomer.io.csv_files import write_csv
from mesomer.reproduce.scoring.exhibits import Results, Section
from mesomer.runner.report import generic
from mesomer.runner.report.summary import Summary
from mesomer.studies.job import SCRATCH
from mesomer.studies.labels import file_name

_EXHIBITS = ("tables", "figures")


def present(name: str, title: str, paper: str | None, overrides: list[str], calculations: dict[str, str]) -> None:
    folder = Path(name)
    results = {key: store.read(Path(path)) for key, path in calculations.items()}
    summary = Summary(name, title, paper, overrides=overrides)
    for key, data in results.items():
        summary.failures += _messages(key, data["error"])
        summary.warnings += _messages(key, data["warnings"])
        summary.remarks += _messages(key, data["remarks"]) if "remarks" in data.data_vars else ()
        summary.usage |= json.loads(data.attrs["usage"])
        for name_in_data, (place, suffix) in generic.FILES.items():
            if name_in_data in data:
                _write_files(data[name_in_data], folder / place / Path(calculations[key]).stem, suffix)
    write_csv(folder / "cases.csv", ["calculation", "case", "job", "log", "error"], _cases(results))
    with _replacing_exhibits(folder):
        _add_exhibits(summary, results, calculations, folder)
    with atomic(folder / "summary.json", Path(SCRATCH)) as temporary:
        temporary.write_text(summary.dumps(), encoding="utf-8")


@contextmanager
def _replacing_exhibits(folder: Path) -> Iterator[None]:
    """Work in a scratch folder, whose tables and figures replace the study's only once they are all written."""
    Path(SCRATCH).mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=Path(SCRATCH).resolve()) as draft:
        for part in _EXHIBITS:
            (draft / folder / part).mkdir(parents=True)
        with chdir(draft):
            yield
        folder.mkdir(exist_ok=True)
        for part in _EXHIBITS:
            if (folder / part).exists():
                shutil.move(folder / part, Path(draft, f"_earlier_{part}"))
            shutil.move(draft / folder / part, folder / part)


def _add_exhibits(summary: Summary, results: Results, calculations: dict[str, str], folder: Path) -> None:
    paper = summary.paper
    shown: set[str] = set()
    if paper:
        module = import_module(f"mesomer.reproduce.papers.{paper}.paper")
        summary.citation, summary.abstract = module.CITATION, module.ABSTRACT
        summary.caveats = list(module.CAVEATS)
        for section in module.SECTIONS:
            shown |= _add_section(summary, section, results, folder)
    summary.failures += [
        f"{value.id}: the results give no number." for value in summary.values if np.isnan(value.computed)
    ]
    summary.warnings += [f"This run does not bear out: {found.title}" for found in summary.findings if not found.holds]
    changed = {override.partition(".")[0] for override in summary.overrides}
    for key, data in results.items():
        if not paper or key in changed or (summary.failures and key not in shown):
            summary.add(generic.exhibits(Path(calculations[key]).stem, key, data), folder)


def _add_section(summary: Summary, section: Section, results: Results, folder: Path) -> set[str]:
    """Add a section of a paper if its calculations all ran and succeeded, and return their names."""
    needed = list(inspect.signature(section).parameters)
    if any(key not in results or (results[key]["error"] != "").any() for key in needed):
        return set()
    try:
        summary.add(section(*(results[key] for key in needed)), folder)
    except Exception:
        if not summary.overrides:
            raise
        traceback.print_exc()
        summary.warnings.append(f"The paper's {section.__name__} cannot be laid out with these settings.")
    return set(needed)


def _write_files(texts: xr.DataArray, folder: Path, suffix: str) -> None:
    """Cases such as C=C and C#C have one safe name, so the later gets a number."""
    taken: set[str] = set()
    for index in np.ndindex(texts.shape):
        case = "_".join(str(texts[dim].values[i]) for dim, i in zip(texts.dims, index, strict=True))
        stem = file_name(case or folder.name)
        names = chain([stem], (f"{stem}_{number}" for number in count(2)))
        taken.add((name := next(name for name in names if name.lower() not in taken)).lower())
        if text := str(texts.values[index]):
            with atomic(folder / f"{name}{suffix}", Path(SCRATCH)) as temporary:
                temporary.write_text(text, encoding="utf-8")


def _cases(results: Results) -> Iterator[list[str]]:
    """Yield each case with its job's settings and log, which are relative to the results folder."""
    for calculation, data in results.items():
        errors = data["error"]
        for index, job in zip(np.ndindex(errors.shape), json.loads(data.attrs["jobs"]), strict=True):
            yield [calculation, _case_name(errors, index), f"{job}.json", f"{job}.log", str(errors.values[index])]


def _case_name(values: xr.DataArray, index: Iterable[int]) -> str:
    return ", ".join(f"{dim} = {values.indexes[dim][i]}" for dim, i in zip(values.dims, index, strict=True))


def _messages(calculation: str, messages: xr.DataArray) -> Iterator[str]:
    for index in np.argwhere(messages.values != ""):
        case = _case_name(messages, index)
        for line in str(messages.values[tuple(index)]).splitlines():
            yield f"{calculation} ({case}): {line}" if case else f"{calculation}: {line}"
