"""Plain ``snakemake``, which no mesomer command has planned for.

Every job on a cluster reads the Snakefile too, so what only the planning needs is imported late.
"""

import sys
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from mesomer.core.errors import InputError
from mesomer.core.locations import ROOT
from mesomer.studies.job import FAILURES, PLAN

PLANNED_VARIABLE = "MESOMER_PLANNED"
_STUDY_KEYS = {"study", "calculations", "paper"}


def job_folder(config: Mapping[str, Any]) -> Path:
    """Return the folder of a run that is planned already. SLURM starts a job where Snakemake was launched."""
    return Path.cwd() if Path(PLAN).is_file() else _results_folder(config)


def _results_folder(config: Mapping[str, Any]) -> Path:
    """A user's study goes where mesomer run would put it."""
    return (Path.cwd() if _STUDY_KEYS & config.keys() else ROOT) / "results"


class PlainRun:
    """Plans the study that Snakemake's ``config`` names, or else every paper, and holds the results folder's lock.

    A dry run gets a stand-in as its ``working_folder``. ``aliases`` has the planned outputs behind each target that
    no rule knows by that spelling, such as ``results/scorecard.csv``, a paper's name or one of its figures.
    """

    def __init__(self, config: Mapping[str, Any], arguments: Sequence[str], has_directory: bool, dry_run: bool) -> None:
        from mesomer.runner.arguments import Intent, intent_of
        from mesomer.runner.folder import claim, make_ready
        from mesomer.runner.plan import Plan
        from mesomer.runner.rehearsal import mirror
        from mesomer.runner.requests import paper_requests, study_request

        results = Path.cwd() if has_directory else _results_folder(config)
        intent = intent_of(arguments) or Intent(dry_run)
        study = _study_file(config, intent.config_files)
        plan = Plan([study_request(study)] if study else paper_requests([]))
        self._names = {target: _name_within(results, target) for target in intent.targets | intent.forced}
        self.aliases = {
            target: outputs
            for target, name in self._names.items()
            if target not in plan.steps and (outputs := plan.outputs_behind(name))
        }
        if intent.dry_run:
            self._stand_in = tempfile.TemporaryDirectory()
            self.working_folder = Path(self._stand_in.name)
            mirror(results, self.working_folder, plan)
        else:
            self._lock, self.working_folder = claim(results), results
        make_ready(self.working_folder, plan, intent)
        # Forcing an alias would run only the rule of that name, which makes nothing.
        for output in (output for target in intent.forced for output in self.aliases.get(target, ())):
            (self.working_folder / output).unlink(missing_ok=True)
        self._report_before = self._report_time()

    def conclude(self) -> str | None:
        """Print the outcome if the report was made, and return what went wrong in a run that Snakemake finished."""
        from mesomer.runner.folder import announce

        folder = self.working_folder
        if self._report_time() != self._report_before:
            announce(folder)
        if failures := len(list((folder / FAILURES).glob("*"))):
            return f"Cases that failed: {failures}. They are NaN, and each study's cases.csv names their logs."
        absent = [target for target in self.aliases if not (folder / self._names[target]).exists()]
        return f"The run makes no file {absent[0]}. Look in its folder for those that it does." if absent else None

    def _report_time(self) -> int | None:
        report = self.working_folder / "report.html"
        return report.stat().st_mtime_ns if report.is_file() else None


def _study_file(config: Mapping[str, Any], config_files: Sequence[Path]) -> Path | None:
    """A file of --configfile may name the study, or be it. With --directory, a relative name starts from there."""
    is_the_study = "study" not in config and bool(_STUDY_KEYS & config.keys())
    if unread := config.keys() - ({"title", "define", "calculations", "paper"} if is_the_study else {"study"}):
        print(f"mesomer reads only study=FILE from --config, and not: {', '.join(sorted(unread))}", file=sys.stderr)
    if is_the_study and len(config_files) != 1:
        raise InputError("a study is one whole file. Give it as --config study=FILE, or as the only --configfile.")
    return config_files[0] if is_the_study else Path(str(config["study"])) if "study" in config else None


def _name_within(results: Path, target: str) -> str:
    """Return a target's path from the results folder, whether it is spelled from there or from the current one."""
    path = Path(target).resolve()
    return (path.relative_to(results.resolve()) if path.is_relative_to(results.resolve()) else Path(target)).as_posix()
