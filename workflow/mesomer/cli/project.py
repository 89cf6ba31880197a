"""``mesomer project``."""

import json
import math
from typing import Annotated

import typer

from mesomer.cli import options, terminal
from mesomer.core.errors import located
from mesomer.core.threads import use_threads


def project(
    context: typer.Context,
    file: options.Source,
    active: options.Active = None,
    bond: options.Bonds = None,
    pi: options.Pi = False,
    states: Annotated[int, typer.Option(min=1, max=1000, help="How many of the lowest states of this spin.")] = 1,
    basis: options.Basis = None,
    cartesian: options.Cartesian = False,
    charge: options.Charge = None,
    multiplicity: options.Multiplicity = None,
    structures: options.Structures = None,
    draw: options.Draw = None,
    threads: options.Threads = None,
    as_json: options.Json = False,
) -> None:
    """Read the CASSCF states of some bonds, or of a π system, as Lewis structures."""

    from mesomer.analyses.project.api import project_lowest
    from mesomer.analyses.vb.request import Request
    from mesomer.core.basis.mole import DEFAULT_BASIS, to_pyscf
    from mesomer.core.notices import collected_notes
    from mesomer.core.units import EV
    from mesomer.io.molecules import read_molecule

    atoms = options.pi_atoms(pi, context.args)
    words = " ".join(active) if active else None
    request = Request(active=words, bond=options.bond_atoms(bond), pi=atoms, structures="covalent")
    terminal.check_output(draw, options.PICTURES)
    with collected_notes() as notes:
        molecule = read_molecule(file, charge, multiplicity)
        with located(file):
            mol = to_pyscf(molecule, basis or DEFAULT_BASIS, cartesian)
    with located(file):
        use_threads(threads, mol.nao, request.orbital_count(molecule))
        results = project_lowest(mol, states, request, structures)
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
                "weights_by_pairs": result.weights_by_pairs.tolist(),
                "warnings": notes + result.warnings,
            }
            for result in results
        ]
        print(
            json.dumps(
                {key: getattr(results[0], key) for key in ("structures", "structure_count", "active", "formal_charges")}
                | {"states": listed}
            )
        )
    else:
        averaged = f", with orbitals averaged over {states} states, so that none is at its best" * (states > 1)
        print(f"CASSCF/{basis or DEFAULT_BASIS} of {molecule.species}{averaged}")
        print(terminal.active_line(results[0].active["electrons"], results[0].active["orbitals"]), end="\n\n")
        for title, result in zip(titles, results, strict=True):
            print(f"{title}\nCASSCF {result.reference_energy:.8f} hartree, projected {result.energy:.8f}\n")
            terminal.print_structures(
                result.structures,
                result.coefficients,
                result.weights,
                [[k] for k in terminal.heaviest(result.weights)[:12]],
                result.structure_count,
            )
            if result.structure_count > 12:
                terminal.print_pairs(result.weights_by_pairs)
            print()
        print(terminal.LEGEND)
    terminal.note_listing(len(results[0].structures), results[0].structure_count)
    shared = [text for text in results[0].warnings if states > 1 and all(text in other.warnings for other in results)]
    own = [f"state {k}: {text}" for k, result in enumerate(results) for text in result.warnings if text not in shared]
    terminal.warn(notes + shared + own)
    if draw:
        from mesomer.chemistry.drawing.structures import draw_weighted

        weights = [result.weights["chirgwin_coulson"] for result in results]
        terminal.write_drawing(draw, lambda: draw_weighted(molecule, results[0].lewis, weights, titles))
