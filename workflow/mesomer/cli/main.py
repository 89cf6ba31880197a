"""The ``mesomer`` command."""

import os
import sys

import typer

from mesomer.analyses.registry import ANALYSES
from mesomer.cli import studies
from mesomer.cli.analysis import command_of
from mesomer.cli.flags import joined_pairs
from mesomer.core.errors import InputError, MesomerError
from mesomer.core.garbage import collect_garbage_seldom
from mesomer.core.threads import use_one_thread
from mesomer.core.version import __version__

app = typer.Typer(
    help="Valence-bond and charge-equilibration calculations on PySCF.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for name, analysis in ANALYSES.items():
    app.command(name, context_settings={"allow_extra_args": True})(command_of(analysis))
app.command()(studies.init)
app.command()(studies.run)
app.command()(studies.reproduce)
app.command()(studies.schema)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"mesomer {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: bool = typer.Option(False, "--version", callback=_print_version, help="Print the version."),
) -> None:
    pass


def _has_molecule(arguments: list[str]) -> bool:
    return arguments[0] in ANALYSES and not arguments[1].startswith("-")


def main(arguments: list[str] | None = None) -> None:
    use_one_thread()
    collect_garbage_seldom()
    os.environ.setdefault("HDF5_USE_FILE_LOCKING", "FALSE")
    arguments = sys.argv[1:] if arguments is None else arguments
    if arguments and arguments[0] in ANALYSES:
        arguments = joined_pairs(ANALYSES[arguments[0]], arguments)
    # After a command's molecule, "--" begins the arguments for Snakemake. Before it, "--" ends the flags.
    is_for_snakemake = "--" in arguments and (arguments[0] in ("run", "reproduce") or _has_molecule(arguments))
    split = arguments.index("--") if is_for_snakemake else len(arguments)
    try:
        app(arguments[:split], prog_name="mesomer", obj=arguments[split + 1 :])
    except MesomerError as error:
        print(error, file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
