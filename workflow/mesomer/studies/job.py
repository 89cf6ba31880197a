"""A job: one task with its settings and inputs, named by a hash of them all."""

import hashlib
import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

WORK = "_jobs"
PLAN = f"{WORK}/plan.json"
OUTCOME = f"{WORK}/outcome.json"
SCRATCH = f"{WORK}/scratch"
FAILURES = f"{WORK}/failed"
STARTED = f"{SCRATCH}/started"
STARTUP_SECONDS = 5
COLLECT = "collect:collect"

Stage = Literal["reference", "integrals", "solve", "project", "collect"]


@dataclass(frozen=True)
class Cost:
    """What a job asks for. ``seconds`` includes starting its process, and ``threads`` is capped by a run's cores."""

    memory_mb: float = 500
    seconds: float = STARTUP_SECONDS
    threads: int = 1


@dataclass(frozen=True, eq=False)
class Job:
    """``task`` is ``module:function`` in the package of the studies. It gets the settings and inputs by keyword.

    Equal jobs have equal names, so calculations share them, and a changed setting makes a new job. One that
    ``is_deferred`` learns its molecule only when it runs, and may then start any task.
    """

    stage: Stage
    task: str
    settings: Mapping[str, Any]
    inputs: Mapping[str, "Job | Sequence[Job]"] = field(default_factory=dict)
    cost: Cost = Cost()
    is_deferred: bool = False

    @cached_property
    def specification(self) -> str:
        inputs = {
            name: source.output if isinstance(source, Job) else [job.output for job in source]
            for name, source in self.inputs.items()
        }
        return json.dumps({"task": self.task, "settings": self.settings, "inputs": inputs})

    @cached_property
    def name(self) -> str:
        title = self.settings.get("package", self.task).replace(":", ".").rpartition(".")[2]
        return f"{title}-{hashlib.sha256(self.specification.encode()).hexdigest()[:16]}"

    @property
    def modules(self) -> tuple[str, ...]:
        """Return those that its task starts from. A declared analysis is named by the setting ``package``."""
        task = f"mesomer.studies.{self.task.partition(':')[0]}"
        return (task, f"{self.settings['package']}.solve") if "package" in self.settings else (task,)

    @property
    def output(self) -> str:
        return f"{WORK}/{self.stage}/{self.name}.nc"

    @property
    def specification_file(self) -> str:
        return f"{WORK}/{self.stage}/{self.name}.json"

    def sources(self) -> Iterator["Job"]:
        for source in self.inputs.values():
            yield from [source] if isinstance(source, Job) else source
