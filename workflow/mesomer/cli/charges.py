"""``mesomer charges``."""

import json
from pathlib import Path
from typing import Annotated

import typer

from mesomer.cli import terminal
from mesomer.cli.options import Charge, Json, Multiplicity, Source
from mesomer.core.errors import InputError, located, quote, suggest

MODELS = ("qeq", "gce", "qtpie")


def charges(
    file: Source,
    model: Annotated[str, typer.Option(metavar="|".join(MODELS), help="gce is for neutral diatomics.")] = "qeq",
    charge: Charge = None,
    multiplicity: Multiplicity = None,
    parameters: Annotated[
        Path | None,
        typer.Option(metavar="FILE.yaml", help="Your own chi (eV), eta (eV) and zeta, by element."),
    ] = None,
    equilibrium: Annotated[
        float | None,
        typer.Option(metavar="R0", help="For gce: the bond length, in angstrom, where it equals qeq."),
    ] = None,
    fixed_hydrogen: Annotated[
        bool, typer.Option("--fixed-hydrogen", help="For qeq and gce: hydrogen's size does not follow its charge.")
    ] = False,
    as_json: Json = False,
) -> None:
    """Print atomic charges by charge equilibration."""
    from mesomer.analyses.charges.gce import gce
    from mesomer.analyses.charges.parameter_file import read_parameters
    from mesomer.analyses.charges.qeq import qeq
    from mesomer.analyses.charges.qtpie import qtpie
    from mesomer.core.notices import collected_notes
    from mesomer.core.units import ANGSTROM
    from mesomer.io.molecules import read_molecule

    model = model.lower()
    if model not in MODELS:
        raise InputError(f"{quote(model)} is not a charge model. {suggest(model, MODELS)}")
    if equilibrium is not None and (model != "gce" or not 0.1 < equilibrium < 20):
        raise InputError("--equilibrium goes with --model gce, and takes a bond length from 0.1 to 20 angstrom.")
    with collected_notes() as warnings:
        molecule = read_molecule(file, charge, multiplicity)
        table = read_parameters(parameters) if parameters else None
        with located(file):
            if model == "gce":
                distance = equilibrium and equilibrium * ANGSTROM
                values = gce(molecule, table, equilibrium=distance, hydrogen_iteration=not fixed_hydrogen)
            elif model == "qeq":
                values = qeq(molecule, table, hydrogen_iteration=not fixed_hydrogen)
            else:
                values = qtpie(molecule, table)
    terminal.warn(warnings)
    if as_json:
        print(json.dumps({"model": model, "atoms": molecule.symbols, "charges": values.tolist(), "warnings": warnings}))
        return
    print(f"{model} charges of {molecule.species} (e)")
    for label, value in zip([*molecule.labels, "total"], [*values, values.sum()], strict=True):
        print(f"  {label:<8}{round(value, 4) + 0.0:+9.4f}")
