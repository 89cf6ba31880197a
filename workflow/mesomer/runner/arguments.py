"""What the arguments for Snakemake mean to us. Its own parser reads them, so every spelling and profile counts."""

import contextlib
import io
import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from mesomer.core.errors import InputError
from mesomer.core.locations import PROFILES

_ONLY_LOOKING = (
    *("dryrun", "dag", "rulegraph", "filegraph", "d3dag", "summary", "detailed_summary", "lint", "print_compilation"),
    *("list_rules", "list_target_rules", "list_changes", "list_input_changes", "list_params_changes"),
    *("list_untracked", "list_conda_envs", "containerize"),
)


@dataclass(frozen=True)
class Intent:
    """``targets`` names the rules and files that are asked for, and ``forced`` those to run again, with "*" for all.

    ``keeps_old`` spares results of earlier code.
    """

    dry_run: bool = False
    verbose: bool = False
    forced: frozenset[str] = frozenset()
    keeps_old: bool = False
    targets: frozenset[str] = frozenset()
    config_files: tuple[Path, ...] = ()


def with_profile(arguments: Sequence[str]) -> list[str]:
    """Put our default profile first, so that the user's outrank it, and let ``slurm`` name the shipped one."""
    words = [part for word in arguments for part in (word.split("=", 1) if word.startswith("--profile=") else [word])]
    for index, word in enumerate(words[:-1]):
        if word == "--profile" and words[index + 1] == "slurm":
            words[index + 1] = str(PROFILES / "slurm")
    return ["--workflow-profile", "none", "--profile", str(PROFILES / "default"), *words]


def intent_of(arguments: Sequence[str]) -> Intent | None:
    """Return None for arguments to which Snakemake would answer only with its help or a complaint."""
    if not arguments:
        return Intent()
    from snakemake.cli import parse_args

    try:
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            options = parse_args(with_profile(arguments))[1]
    except (SystemExit, Exception):
        return None
    dry_run = any(getattr(options, name, None) for name in _ONLY_LOOKING) or options.executor == "dryrun"
    if options.executor == "slurm" and not dry_run:
        _check_slurm(any("slurm_account" in entry for entry in _resources(options.default_resources)))
    forced = ["*"] if options.forceall else [*(options.forcerun or ()), *(options.targets if options.force else ())]
    targets = [*options.targets, *(options.until or ()), *(options.prioritize or ())]
    triggers = {str(trigger).lower() for trigger in options.rerun_triggers}
    keeps_old = options.touch or not any("params" in name for name in triggers)
    return Intent(
        dry_run,
        options.verbose,
        frozenset(forced),
        keeps_old,
        frozenset(targets),
        tuple(map(Path, options.configfile or ())),
    )


def _resources(given: object) -> list[str]:
    return [str(entry) for entry in getattr(given, "args", given) or ()]  # type: ignore[attr-defined]


def _check_slurm(has_account: bool) -> None:
    if not shutil.which("sbatch"):
        raise InputError("there is no sbatch here. Start the run on the login node of a SLURM cluster.")
    # Snakemake's plugin would wait for ever.
    if not has_account and not shutil.which("sacct"):
        raise InputError("there is no sacct here to look your account up. Add --default-resources slurm_account=NAME.")
