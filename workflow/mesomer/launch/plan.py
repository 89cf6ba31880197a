"""Turns studies into ``_jobs/plan.json``, which is all that the Snakefile reads."""

import hashlib
import json
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from mesomer.locations import CONFIG, REFERENCE
from mesomer.pipeline.digest import code_digest
from mesomer.pipeline.job import WORK, Cost, Job
from mesomer.pipeline.study import Study

PLAN = f"{WORK}/plan.json"
_TEMPLATES = Path(__file__).parents[1] / "report" / "templates"
_SAFETY_FACTOR = 4
# A job that is this short spends longer in a cluster's queue than on its work.
_SMALL_SECONDS = 30


@dataclass(frozen=True)
class StudyRequest:
    """A study to run. ``paper`` names its exhibits, and ``overrides`` the settings that a user has changed."""

    study: Study
    paper: str | None = None
    overrides: tuple[str, ...] = ()


class Plan:
    """``steps`` says how each output is made. ``files`` holds the specifications that the steps read."""

    def __init__(self, requests: Sequence[StudyRequest]) -> None:
        self.steps: dict[str, dict[str, Any]] = {}
        self.files: dict[str, str] = {}
        summaries = [self._add_study(request) for request in requests]
        scored = any(request.paper for request in requests)
        specification = {"summaries": summaries, "scored": scored}
        lists = sorted((CONFIG / "published").glob("*.csv"))
        if scored:
            self._add_step("scorecard.csv", "score", specification, summaries, ["mesomer.launch.publish"], lists)
        data = [*sorted(_TEMPLATES.iterdir()), *REFERENCE.glob("scorecard.csv")]
        inputs = summaries + ["scorecard.csv"] * scored
        self._add_step("report.html", "report", specification, inputs, ["mesomer.launch.publish"], data)

    def _add_study(self, request: StudyRequest) -> str:
        study = request.study
        for calculation in study.calculations:
            self._add_job(calculation.job, calculation.path)
        paths = {calculation.title: calculation.path for calculation in study.calculations}
        specification = {
            "name": study.name,
            "title": study.title,
            "paper": request.paper,
            "overrides": request.overrides,
            "calculations": paths,
        }
        modules = ["mesomer.launch.present"] + [f"mesomer.papers.{request.paper}.paper"] * bool(request.paper)
        lists = [CONFIG / "published" / f"{request.paper}.csv"] * bool(request.paper)
        output = f"{study.name}/summary.json"
        self._add_step(output, "present", specification, list(paths.values()), modules, lists)
        return output

    def _add_job(self, job: Job, output: str) -> None:
        if output in self.steps:
            return
        for source in job.sources():
            self._add_job(source, source.output)
        self.files[job.specification_file] = job.specification
        inputs = list(dict.fromkeys(source.output for source in job.sources()))
        step = _step(job.specification_file, inputs, _job_code(job.module), job.cost)
        # Jobs of one depth never need each other, so any of them can share a cluster job.
        depth = max((self.steps[name]["depth"] + 1 for name in inputs), default=0)
        group = f"small{depth}" if job.cost.seconds <= _SMALL_SECONDS else None
        self.steps[output] = step | {"depth": depth, "group": group}

    def _add_step(
        self,
        output: str,
        stage: str,
        specification: dict[str, Any],
        inputs: list[str],
        modules: list[str],
        data: list[Path],
    ) -> None:
        text = json.dumps(specification)
        path = f"{WORK}/{stage}/{_hash(text.encode())}.json"
        self.files[path] = text
        code = code_digest(*modules) + _hash(b"".join(file.read_bytes() for file in data))
        self.steps[output] = _step(path, inputs, code, Cost(1500, 60))

    def write(self, folder: Path) -> None:
        for name, text in (self.files | {PLAN: json.dumps(self.steps)}).items():
            path = folder / name
            if not path.is_file() or path.read_text(encoding="utf-8") != text:
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_text(text, encoding="utf-8")


@cache
def _job_code(module: str) -> str:
    """Return a digest of all that a job's result depends on, but for its settings and inputs."""
    libraries = [version(name) for name in ("pyscf", "numpy", "scipy")]
    return _hash(json.dumps([code_digest(module, "mesomer.pipeline.worker"), libraries]).encode())


def _step(specification: str, inputs: list[str], code: str, cost: Cost) -> dict[str, Any]:
    return {
        "specification": specification,
        "inputs": inputs,
        "code": code,
        "mem_mb": 100 * math.ceil(cost.memory_mb / 100),
        "minutes": math.ceil(1 + _SAFETY_FACTOR * cost.seconds / 60),
    }


def _hash(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:16]
