"""``mesomer project``."""

import json
import math
from pathlib import Path
from typing import Annotated

import typer

from mesomer.cli import options, terminal
from mesomer.errors import InputError, located


def project(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(metavar="MOL.xyz")],
    pi: options.Pi = False,
    states: Annotated[int, typer.Option(min=1, max=1000, help="How many of the lowest states of this spin.")] = 1,
    basis: options.Basis = None,
    cartesian: options.Cartesian = False,
    charge: options.Charge = None,
    multiplicity: options.Multiplicity = None,
    structures: options.Structures = None,
    draw: options.Draw = None,
    as_json: options.Json = False,
) -> None:
    """Read the CASSCF states of a π system as Lewis structures."""
    from mesomer.formats.xyz import read_xyz
    from mesomer.integrals.basis import DEFAULT_BASIS, to_pyscf
    from mesomer.projection.api import project_pi_states
    from mesomer.units import EV

    atoms = options.pi_atoms(pi, context.args)
    if atoms is None:
        raise InputError("say what is active: add --pi, with atom numbers if it should not find its own.")
    terminal.check_output(draw, options.PICTURES)
    molecule = read_xyz(file, charge, multiplicity)
    with located(file):
        results = project_pi_states(
            to_pyscf(molecule, (basis or DEFAULT_BASIS).lower(), cartesian), states, atoms, structures
        )
    terminal.note_second_plane(molecule, atoms)
    titles = [
        f"State {number}: {(result.reference_energy - results[0].reference_energy) / EV:.2f} eV, trust factor "
        f"{result.tau:.1%}"
        for number, result in enumerate(results)
    ]
    if as_json:
        listed = [
            {
                "energy": result.energy if math.isfinite(result.energy) else None,
                "reference_energy": result.reference_energy,
                "tau": result.tau,
                "coefficients": result.coefficients.tolist(),
                "weights": {kind: values.tolist() for kind, values in result.weights.items()},
                "warnings": result.warnings,
            }
            for result in results
        ]
        print(json.dumps({"structures": results[0].structures, "states": listed}))
    else:
        averaged = f", with orbitals averaged over {states} states, so that none is at its best" * (states > 1)
        print(f"π CASSCF/{basis or DEFAULT_BASIS} of {terminal.species(molecule)}{averaged}\n")
        for title, result in zip(titles, results, strict=True):
            print(f"{title}\nCASSCF {result.reference_energy:.8f} hartree, projected {result.energy:.8f}\n")
            terminal.print_structures(result.structures, result.coefficients, result.weights, most=12)
            print()
        print(terminal.LEGEND)
    terminal.warn([f"state {number}: {text}" for number, result in enumerate(results) for text in result.warnings])
    if draw:
        terminal.draw(
            draw, molecule, results[0].lewis, [result.weights["chirgwin_coulson"] for result in results], titles
        )
