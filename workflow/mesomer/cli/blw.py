"""``mesomer blw``."""

import json
from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from mesomer.cli import geometry, options, terminal
from mesomer.core.errors import InputError, located
from mesomer.core.threads import use_threads

if TYPE_CHECKING:
    from mesomer.analyses.blw.solution import BLWSolution

_KJ_PER_KCAL = 4.184


def blw(
    file: options.Source,
    structure: Annotated[
        str | None,
        typer.Option(
            metavar="WORDS", help='As mesomer resonance prints it, such as "1=2 3:".  [default: the heaviest]'
        ),
    ] = None,
    active: options.FurtherSites = None,
    fragment: Annotated[
        list[str] | None,
        typer.Option(metavar="7,8,9", help="The atoms of a fragment. May be repeated; the other atoms are one more."),
    ] = None,
    fragment_charges: Annotated[
        str | None, typer.Option(metavar="1,0", help="In the order of the fragments.  [default: from the density]")
    ] = None,
    fragment_multiplicities: Annotated[
        str | None, typer.Option(metavar="2,-2", help="Likewise. A negative one has the opposite spin.")
    ] = None,
    functional: options.Functional = None,
    basis: options.Basis = None,
    cartesian: options.Cartesian = False,
    charge: options.Charge = None,
    multiplicity: options.Multiplicity = None,
    solvent: options.Solvent = None,
    gradient: geometry.Gradient = False,
    optimise: geometry.Optimise = None,
    max_steps: geometry.MaxSteps = None,
    max_iterations: geometry.MaxIterations = None,
    properties: options.PrintProperties = False,
    draw: options.Draw = None,
    report: options.Report = None,
    threads: options.Threads = None,
    as_json: options.Json = False,
) -> None:
    """Give the energy of one Lewis structure and its resonance energy, or split an interaction into its parts."""
    from mesomer.analyses.blw.request import BLWRequest, atom_list, whole_numbers
    from mesomer.analyses.blw.solve import LOCALISED, solve_blw
    from mesomer.chemistry.nonorthogonal.optimise import MAX_ITERATIONS, Monitor
    from mesomer.core.basis.mole import DEFAULT_BASIS, to_pyscf
    from mesomer.core.integrals.solvent import read_solvent
    from mesomer.core.notices import collected_notes
    from mesomer.io.molecules import read_molecule, starting_density

    terminal.check_output(draw, options.PICTURES)
    terminal.check_output(report, options.PAGES)
    if draw and fragment:
        raise InputError("--draw shows a Lewis structure, and fragments have none.")
    task = geometry.geometry_task(
        gradient, optimise, max_steps, lambda out, state: [out] + [_delocalised(out)] * (state != LOCALISED)
    )
    with located("--fragment"):
        parts = [atom_list(text) for text in fragment or ()]
        stated = [whole_numbers(text or "") for text in (fragment_charges, fragment_multiplicities)]
    request = BLWRequest(structure, " ".join(active or ()), parts, stated[0], stated[1], functional, solvent)
    with collected_notes() as notes:
        molecule, basis = read_molecule(file, charge, multiplicity), basis or DEFAULT_BASIS
        with located(file):
            mol = to_pyscf(molecule, basis, cartesian)
        request = replace(request, density=starting_density(file, mol))
        with located(file):
            use_threads(threads, mol.nao)
            result = solve_blw(mol, request, task, Monitor(terminal.Progress(), max_iterations or MAX_ITERATIONS))
    result = replace(
        result, warnings=(geometry.without_the_rough_geometry(notes) if optimise else notes) + result.warnings
    )
    if as_json:
        _print_json(result)
    else:
        _print_text(result, optimise)
        for own in (result.properties, result.delocalised_properties) if properties else ():
            terminal.print_properties(own.method, own, result.mol)
    terminal.warn(result.warnings)
    if draw or report:
        from mesomer.analyses.blw.page import blw_page, draw_structure

        terminal.write_drawing(draw, lambda: draw_structure(result))
        terminal.write_page(report, lambda: blw_page(result, file, basis, read_solvent(solvent)))


def _delocalised(out: Path) -> Path:
    return geometry.beside(out, "delocalised")


def _print_json(result: "BLWSolution") -> None:
    keys = ("level", "energy", "delocalised_energy", "resonance_energy", "adiabatic_resonance_energy")
    data = {key: getattr(result, key) for key in (*keys, "evaluations", "structure", "decomposition", "warnings")} | {
        "fragments": [asdict(own) for own in result.fragments],
        "gradient": None if result.gradient is None else result.gradient.tolist(),
        **{key: geometry.plain_geometry(getattr(result, key)) for key in ("relaxed", "delocalised_relaxed")},
        **{key: terminal.plain_properties(getattr(result, key)) for key in ("properties", "delocalised_properties")},
    }
    print(json.dumps(data))


def _print_text(result: "BLWSolution", out: Path | None) -> None:
    from mesomer.core.basis.mole import from_pyscf
    from mesomer.core.units import KCAL_PER_MOL

    def both_units(name: str, energy: float) -> str:
        kcal = energy / KCAL_PER_MOL
        return f"{name:<28}{round(kcal, 2) + 0.0:9.2f} kcal/mol{round(_KJ_PER_KCAL * kcal, 2) + 0.0:10.2f} kJ/mol"

    molecule = from_pyscf(result.mol)
    print(f"Block-localised wave function of {molecule.species}, by {result.level}, {result.mol.nao} basis functions")
    if result.structure:
        print(f"Structure    {result.structure}")
    for number, own in enumerate(result.fragments, 1):
        atoms = ", ".join(molecule.labels[atom] for atom in own.indices)
        print(f"Fragment {number:<3} charge {own.charge:+d}, multiplicity {own.multiplicity}: {atoms}")
    if out:
        print("At the relaxed geometry of the delocalised state:")
    print(f"Localised    {result.energy:.8f} hartree, converged in {result.evaluations} evaluations")
    print(f"Delocalised  {result.delocalised_energy:.8f} hartree\n")
    for name, energy in result.named_energies.items():
        print(both_units(name, energy))
    if result.decomposition:
        print("\nA larger basis moves energy from charge transfer to polarisation. Their sum changes much less.")
    if out and result.relaxed and result.delocalised_relaxed:
        print()
        geometry.print_relaxed(result.delocalised_relaxed, _delocalised(out))
        geometry.print_relaxed(result.relaxed, out)
        geometry.print_bond_lengths([result.delocalised_relaxed, result.relaxed])
    if result.gradient is not None:
        where = " at the delocalised geometry" * bool(out)
        geometry.print_gradient(f"the localised state{where} (analytic)", result.gradient, result.mol)
