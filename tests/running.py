"""Runs a study in this process, without Snakemake."""

import json
from contextlib import chdir
from pathlib import Path

import yaml
from mesomer.runner.requests import study_request
from mesomer.runner.step import run_step
from mesomer.studies.case import run_case
from mesomer.studies.deferred import run_in_turn
from mesomer.studies.job import PLAN
from mesomer.studies.worker import Case

_MADE_FROM = {}


def make_in_this_process(command, log):
    """Stand in for Snakemake, where a test is about what a run gives: make each step that is missing or out of date."""
    with chdir(command[command.index("--directory") + 1]):
        for output, step in json.loads(Path(PLAN).read_text(encoding="utf-8")).items():
            specification, made = Path(step["specification"]), Case(Path(), Path(output), step["inputs"])
            if made.is_current() and _MADE_FROM.get(Path(output).resolve()) == specification:
                continue
            _MADE_FROM[Path(output).resolve()] = specification
            if specification.parent.name in ("present", "score", "report"):
                run_step(specification.parent.name, specification)
            elif listed := json.loads(specification.read_text(encoding="utf-8")).get("cases"):
                for file, result, inputs in listed:
                    Case(Path(), Path(result), inputs).is_current() or run_case(Path(file), Path(result), 0)
                Path(output).touch()
            else:
                run_case(specification, Path(output), 0)
    return 0


def run_study(settings, folder):
    """Return the dataset of one calculation, whose files are in ``folder``."""
    path = Path(folder) / "one calculation.yaml"
    path.write_text(yaml.safe_dump({"calculations": {"c": settings}}, sort_keys=False), encoding="utf-8")
    (calculation,) = study_request(path).study.calculations
    return run_in_turn(calculation.job, {})
