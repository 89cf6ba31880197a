"""The ``mesomer`` command."""

import atexit
import gc
import os
import sys

import typer

from mesomer.cli import blw, charges, project, resonance, studies, vb
from mesomer.cli.options import joined_bonds
from mesomer.core.errors import InputError, MesomerError
from mesomer.core.threads import use_one_thread
from mesomer.core.version import __version__

# Python's default of 700 has it search the libraries again and again while they load.
_OBJECTS_BETWEEN_COLLECTIONS = 50_000

app = typer.Typer(
    help="Valence-bond and charge-equilibration calculations on PySCF.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command()(resonance.resonance)
app.command()(blw.blw)
app.command(context_settings={"allow_extra_args": True})(vb.vb)
app.command(context_settings={"allow_extra_args": True})(project.project)
app.command()(charges.charges)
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


def main(arguments: list[str] | None = None) -> None:
    use_one_thread()
    # Python's last search for garbage, through all that the libraries have loaded, would take 0.4 s.
    atexit.register(gc.freeze)
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    os.environ.setdefault("HDF5_USE_FILE_LOCKING", "FALSE")
    arguments = sys.argv[1:] if arguments is None else arguments
    split = arguments.index("--") if "--" in arguments and arguments[0] in ("run", "reproduce") else len(arguments)
    try:
        app(joined_bonds(arguments[:split]), prog_name="mesomer", obj=arguments[split + 1 :])
    except MesomerError as error:
        print(error, file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
