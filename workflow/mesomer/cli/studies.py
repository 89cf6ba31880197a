"""The commands that write, describe and run studies."""

import json
import shlex
from pathlib import Path
from typing import Annotated

import typer

from mesomer.cli.flags import check_cores
from mesomer.cli.terminal import print_notices
from mesomer.core.errors import InputError
from mesomer.core.locations import CONFIG

Output = Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="Folder for the results.")]
Cores = Annotated[
    str, typer.Option("--cores", "-c", metavar="CORES", callback=check_cores, help="Jobs to run at once.")
]


def init(study: Annotated[Path, typer.Argument(metavar="[STUDY.yaml]")] = Path("study.yaml")) -> None:
    """Write a starter study to edit."""
    try:
        with study.open("x", encoding="utf-8") as file:
            file.write((CONFIG / "studies" / "starter.yaml").read_text(encoding="utf-8"))
    except OSError as error:
        raise InputError(f"{study}: cannot be written ({error.strerror}). Choose another name.") from None
    print(f"Wrote {study}. Run it with: mesomer run {shlex.quote(str(study))}")


def schema() -> None:
    """Print the JSON schema of a study, for your editor."""
    from mesomer.studies.schema import study_schema

    print(json.dumps(study_schema(), indent=2))


def run(
    context: typer.Context,
    study: Annotated[Path, typer.Argument(metavar="STUDY.yaml")],
    output: Output = Path("results"),
    cores: Cores = "all",
) -> None:
    """Run your own study. Arguments after -- go to Snakemake."""
    from mesomer.core.notices import collected_notices
    from mesomer.runner.launcher import launch
    from mesomer.runner.requests import study_request

    with collected_notices() as notices:
        request = study_request(study)
    print_notices(notices)
    raise typer.Exit(launch([request], output, cores, context.obj))


def reproduce(
    context: typer.Context,
    papers: Annotated[list[str] | None, typer.Argument(metavar="[quick | PAPER ...]")] = None,
    output: Output = Path("results"),
    cores: Cores = "all",
) -> None:
    """Recalculate the papers and score them. Arguments after -- go to Snakemake."""
    from mesomer.runner.launcher import launch
    from mesomer.runner.requests import paper_requests

    raise typer.Exit(launch(paper_requests(papers or []), output, cores, context.obj))
