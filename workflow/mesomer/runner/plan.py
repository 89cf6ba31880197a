"""Turns studies into ``_jobs/plan.json``, which is all that the Snakefile reads."""

import hashlib
import json
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import groupby
from pathlib import Path
from typing import Any

from mesomer.core.locations import CONFIG, REFERENCE, THERMAL_CORRECTIONS
from mesomer.runner.batches import batch_cost, batches, is_batched
from mesomer.runner.digest import code_digest
from mesomer.studies.job import PLAN, WORK, Cost, Job
from mesomer.studies.study import Study

_TEMPLATES = [Path(__file__).parents[1] / room / "templates" for room in ("runner/report", "outlets")]
_SAFETY_FACTOR = 4


@dataclass(frozen=True)
class StudyRequest:
    """A study to run. ``paper`` names its exhibits, and ``overrides`` the settings that a user has changed."""

    study: Study
    paper: str | None = None
    overrides: tuple[str, ...] = ()


class Plan:
    """``steps`` says how each output is made. ``files`` holds the specifications that the steps read.

    ``batches`` lists the cases behind each marker file, and ``cheap_codes`` the digest of each job that could be one.
    """

    def __init__(self, requests: Sequence[StudyRequest]) -> None:
        self.steps: dict[str, dict[str, Any]] = {}
        self.files: dict[str, str] = {}
        self.batches: dict[str, list[Job]] = {}
        self.cheap_codes: dict[str, str] = {}
        self.studies = [request.study.name for request in requests]
        self._made_by: dict[str, str] = {}
        cases = [job for request in requests for each in request.study.calculations for job in each.job.sources()]
        # A batch's marker changes with its members, which would run again any job outside a batch that read one.
        alone = (job for case in cases for job in (case, *_ancestors(case)) if not is_batched(job))
        self._read_by_jobs = {source.output for job in alone for source in _ancestors(job)}
        summaries = [self._add_study(request) for request in requests]
        scored = any(request.paper for request in requests)
        specification = {"summaries": summaries, "scored": scored}
        lists = sorted((CONFIG / "published").glob("*.csv"))
        if scored:
            self._add_step("scorecard.csv", "score", specification, summaries, ["mesomer.runner.publish"], lists)
        data = [*sorted(file for folder in _TEMPLATES for file in folder.iterdir()), *REFERENCE.glob("scorecard.csv")]
        inputs = summaries + (["scorecard.csv"] if scored else [])
        self._add_step("report.html", "report", specification, inputs, ["mesomer.runner.publish"], data)
        self._rank_steps()

    def _rank_steps(self) -> None:
        """Give each step the seconds of the longest chain that starts with it, so that long ones start first."""
        waiting: dict[str, float] = {}
        # A step is added after its inputs.
        for output, step in reversed(self.steps.items()):
            step["priority"] = step.pop("seconds") + waiting.get(output, 0)
            waiting |= {name: max(step["priority"], waiting.get(name, 0)) for name in step["inputs"]}

    def _add_study(self, request: StudyRequest) -> str:
        study = request.study
        for calculation in study.calculations:
            for _, jobs in groupby(sorted(_ancestors(calculation.job), key=_depth), key=_depth):
                self._add_batches(list(jobs))
            self._add_job(calculation.job, calculation.path)
        paths = {calculation.title: calculation.path for calculation in study.calculations}
        specification = {
            "name": study.name,
            "title": study.title,
            "paper": request.paper,
            "overrides": request.overrides,
            "calculations": paths,
        }
        modules, lists = ["mesomer.runner.present"], []
        if request.paper:
            modules.append(f"mesomer.reproduce.papers.{request.paper}.paper")
            lists = [CONFIG / "published" / f"{request.paper}.csv", THERMAL_CORRECTIONS]
        output = f"{study.name}/summary.json"
        self._add_step(output, "present", specification, list(paths.values()), modules, lists)
        return output

    def _add_job(self, job: Job, output: str) -> None:
        if output not in self._made_by:
            self._made_by[output] = output
            self.steps[output] = _step(job.specification_file, self._specify(job), _job_code(job), job.cost)

    def _add_batches(self, cases: list[Job]) -> None:
        new = {job.output: job for job in cases if job.output not in self._made_by and is_batched(job)}
        for batch in batches([job for output, job in new.items() if output not in self._read_by_jobs]):
            if len(batch) > 1 or batch[0].is_deferred:
                members = [(job.specification_file, job.output, [s.output for s in job.sources()]) for job in batch]
                text = json.dumps({"cases": members})
                stem = f"{WORK}/{batch[0].stage}/batch-{_hash(text.encode())}"
                inputs = list(dict.fromkeys(name for job in batch for name in self._specify(job)))
                code = "".join(sorted({_job_code(job) for job in batch}))
                self.files[f"{stem}.json"], self.batches[f"{stem}.done"] = text, batch
                self.steps[f"{stem}.done"] = _step(f"{stem}.json", inputs, code, batch_cost(batch))
                self._made_by |= dict.fromkeys((job.output for job in batch), f"{stem}.done")

    def _specify(self, job: Job) -> list[str]:
        """Add a job's specification and all that it needs, and return the files that it waits for."""
        for source in job.sources():
            self._add_job(source, source.output)
        self.files[job.specification_file] = job.specification
        if is_batched(job):
            self.cheap_codes[job.output] = _job_code(job)
        return list(dict.fromkeys(self._made_by[source.output] for source in job.sources()))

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
        code = code_digest(*modules, with_wording=True) + _hash(b"".join(file.read_bytes() for file in data))
        self.steps[output] = _step(path, inputs, code, Cost(1500, 60))

    def outputs_behind(self, name: str) -> list[str]:
        """Return the planned outputs that give a file or a folder of the results, or none if it is not one."""
        if name == "." or name in self.steps:
            return list(self.steps) if name == "." else [name]
        if name == "benchmarks.csv":
            return ["report.html"]
        study, _, inner = name.partition("/")
        is_presented = study in self.studies and not inner.startswith("data/")
        return [f"{study}/summary.json"] if is_presented else []

    def cases_of(self, output: str) -> dict[str, str]:
        """Return the results that a step stores for its cases, each with its specification's file."""
        if output in self.batches:
            return {job.output: job.specification_file for job in self.batches[output]}
        is_case = output in self._made_by and output.startswith(WORK)
        return {output: self.steps[output]["specification"]} if is_case else {}

    @property
    def cases(self) -> list[str]:
        """Return the result of every job that calculates."""
        return [output for output in self._made_by if output.startswith(WORK)]

    def write(self, folder: Path) -> None:
        for name, text in (self.files | {PLAN: json.dumps(self.steps)}).items():
            path = folder / name
            if not path.is_file() or path.read_bytes() != text.encode():
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_text(text, encoding="utf-8")


def _ancestors(job: Job) -> Iterator[Job]:
    for source in job.sources():
        yield source
        yield from _ancestors(source)


def _depth(job: Job) -> int:
    return max((1 + _depth(source) for source in job.sources()), default=0)


def _job_code(job: Job) -> str:
    """Return a digest of all that a job's numbers depend on, but for its settings and inputs."""
    return code_digest(*job.modules, *(_every_task() if job.is_deferred else ()), "mesomer.studies.worker")


@cache
def _every_task() -> list[str]:
    package = Path(__file__).parents[1]
    files = [*(package / "studies/methods").rglob("[!_]*.py"), *package.glob("analyses/*/solve.py")]
    return sorted(".".join(file.relative_to(package.parent).with_suffix("").parts) for file in files)


def _step(specification: str, inputs: list[str], code: str, cost: Cost) -> dict[str, Any]:
    return {
        "specification": specification,
        "inputs": inputs,
        "code": code,
        "threads": cost.threads,
        "seconds": math.ceil(cost.seconds),
        "mem_mb": 100 * math.ceil(cost.memory_mb / 100),
        "minutes": math.ceil(1 + _SAFETY_FACTOR * cost.seconds / 60),
    }


def _hash(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:16]
