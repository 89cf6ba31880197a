"""Runs one case and stores it. A failure is a dataset with an ``error`` attribute, so that its sweep goes on."""

import json
import resource
import sys
import traceback
from importlib import import_module
from pathlib import Path
from typing import Any

import xarray as xr

from mesomer.core.errors import MesomerError
from mesomer.core.memory import TooLargeError
from mesomer.core.notices import collected_notices, spelling
from mesomer.io import store
from mesomer.io.atomic import atomic
from mesomer.studies.attempts import Attempts
from mesomer.studies.checksums import forget_checksum, record_checksum
from mesomer.studies.job import COLLECT, FAILURES, SCRATCH
from mesomer.studies.spelling import as_keys


def run_case(specification_file: Path, output: Path, started: float) -> None:
    """Store the case, unless it lacks memory and will be tried again. ``started`` is in this process's CPU time."""
    specification, attempts = _read(specification_file), Attempts(specification_file)
    inputs = {
        name: store.read(Path(paths)) if isinstance(paths, str) else [store.read(Path(path)) for path in paths]
        for name, paths in specification["inputs"].items()
    }
    datasets = _datasets(inputs)
    errors = [dataset.attrs["error"] for dataset in datasets if "error" in dataset.attrs]
    if errors and specification["task"] != COLLECT:
        result = xr.Dataset(attrs={"error": errors[0]})
    else:
        try:
            result = run_task(specification["task"], specification["settings"], inputs)
        except Exception as error:
            traceback.print_exc()
            message = str(error) if isinstance(error, MesomerError) else f"{type(error).__name__}: {error}"
            if isinstance(error, MemoryError | TooLargeError) and not attempts.spent:
                attempts.end(f"lacked memory: {message}")
                return
            result = xr.Dataset(attrs={"error": message})
    usage = {job: cost for dataset in datasets for job, cost in json.loads(dataset.attrs["usage"]).items()}
    used = resource.getrusage(resource.RUSAGE_SELF)
    peak_mb = used.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    job = f"{specification_file.parent.name}/{specification_file.stem}"
    usage[job] = [round(used.ru_utime + used.ru_stime - started, 2), round(peak_mb)]
    _store(result.assign_attrs(usage=json.dumps(usage)), specification, specification_file, output)


def run_task(name: str, settings: dict[str, Any], inputs: dict[str, Any]) -> xr.Dataset:
    """The result of a case gets every notice that arose in it, after those of its inputs."""
    module, function = name.split(":")
    with collected_notices() as notices, spelling(as_keys):
        result = getattr(import_module(f"mesomer.studies.{module}"), function)(**settings, **inputs)
    if name == COLLECT:
        return result
    earlier = [notice for dataset in _datasets(inputs) for notice in store.notices_in(dataset.attrs)]
    return store.with_notices(result, [*earlier, *notices, *store.notices_in(result.attrs)])


def _datasets(inputs: dict[str, Any]) -> list[xr.Dataset]:
    return [dataset for value in inputs.values() for dataset in (value if isinstance(value, list) else [value])]


def give_up(specification_file: Path, output: Path) -> None:
    """Store a case whose attempts all came to nothing as a failure that says why."""
    result = xr.Dataset(attrs={"error": Attempts(specification_file).verdict, "usage": "{}"})
    _store(result, _read(specification_file), specification_file, output)


def _read(specification_file: Path) -> dict[str, Any]:
    return json.loads(specification_file.read_text(encoding="utf-8"))


def _store(result: xr.Dataset, specification: dict[str, Any], specification_file: Path, output: Path) -> None:
    result.attrs["task"] = specification["task"]
    result.attrs.setdefault("settings", json.dumps(specification["settings"]))
    if "error" in result.attrs:
        with specification_file.with_suffix(".log").open("a", encoding="utf-8") as log:
            print(result.attrs["error"], file=log)
        with atomic(Path(FAILURES) / specification_file.stem, Path(SCRATCH)) as marker:
            marker.write_text(str(output), encoding="utf-8")
    forget_checksum(output)
    store.write(result, output, Path(SCRATCH))
    record_checksum(output)
    Attempts(specification_file).forget()
