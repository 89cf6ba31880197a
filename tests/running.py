"""Runs one case of a study in this process, without Snakemake."""

import json
from importlib import import_module

from mesomer.studies.collect import collect
from mesomer.studies.registry import METHODS


def run_study(settings, folder):
    job = METHODS[settings["method"]].model_validate(settings, context={"folder": folder}).job()
    module, function = job.task.split(":")
    case = getattr(import_module(f"mesomer.studies.{module}"), function)(**json.loads(json.dumps(job.settings)))
    return collect([], [settings], [case])
