"""``mesomer vb``."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from mesomer.analyses.vb.options import ABOUT, Options
from mesomer.analyses.vb.table import METHODS
from mesomer.cli import geometry, options, terminal
from mesomer.cli.vb_flags import with_option_flags
from mesomer.cli.vb_output import file_of_state, print_geometry, print_json, print_properties, print_table
from mesomer.core.errors import CalculationError, InputError, located
from mesomer.core.threads import use_threads

if TYPE_CHECKING:
    from mesomer.analyses.vb.solution import Solution


@with_option_flags(after="multiplicity")
def vb(
    context: typer.Context,
    file: Annotated[str, typer.Argument(metavar="MOLECULE|DECK.xmi", help=options.SOURCES)],
    active: options.Active = None,
    bond: options.Bonds = None,
    pi: options.Pi = False,
    basis: options.Basis = None,
    cartesian: options.Cartesian = False,
    charge: options.Charge = None,
    multiplicity: options.Multiplicity = None,
    diabatic: Annotated[
        list[str] | None, typer.Option(metavar="1,2", help="Also optimise these structures alone. May be repeated.")
    ] = None,
    gradient: geometry.Gradient = False,
    optimise: geometry.Optimise = None,
    max_steps: geometry.MaxSteps = None,
    max_iterations: geometry.MaxIterations = None,
    restart: Annotated[
        Path | None, typer.Option(metavar="FILE.nc", help="Go on from a run that did not converge.")
    ] = None,
    properties: options.PrintProperties = False,
    draw: options.Draw = None,
    report: options.Report = None,
    molden: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the orbitals for a viewer.")] = None,
    threads: options.Threads = None,
    as_json: options.Json = False,
    **flags: Any,
) -> None:
    """Describe any bonds, lone pairs and radicals by Lewis structures, or run an XMVB deck."""
    from mesomer.analyses.vb.decks.syntax import integers
    from mesomer.analyses.vb.prepare import set_up
    from mesomer.analyses.vb.request import Request
    from mesomer.analyses.vb.solution import NotConvergedError
    from mesomer.analyses.vb.surface import solve_with_geometry
    from mesomer.chemistry.nonorthogonal.optimise import MAX_ITERATIONS, Monitor
    from mesomer.core.basis.mole import DEFAULT_BASIS, to_pyscf
    from mesomer.core.notices import collected_notes
    from mesomer.io.molecules import read_molecule, starting_density
    from mesomer.io.recognition import is_smiles

    atoms = options.pi_atoms(pi, context.args)
    terminal.check_output(draw, options.PICTURES)
    terminal.check_output(molden)
    terminal.check_output(report, options.PAGES)
    task = geometry.geometry_task(gradient, optimise, max_steps, lambda out, state: [file_of_state(out, state)])
    with located("--diabatic"):
        subsets = [integers(text) for text in diabatic or ()]
    orbitals = None
    if restart:
        from mesomer.io.restart import load_orbitals

        orbitals = load_orbitals(restart)
    stated = {name: value for name, value in flags.items() if value is not None}
    if file.lower().endswith(".xmi"):
        _refuse_beside_deck(file, context.params)
        if task:
            raise InputError(
                f"{file}: a deck's orbitals are tied to its axes, so it takes no --gradient or --optimise."
            )
        from mesomer.analyses.vb.decks.deck import read_xmi

        request = Request()
        with collected_notes() as notes:
            problem, integrals = read_xmi(file, Options(**stated)), None
        use_threads(threads, problem.model.mol.nao, len(problem.model.shared_active))
    else:
        with collected_notes() as notes:
            molecule = read_molecule(file, charge, multiplicity)
            with located(file):
                mol = to_pyscf(molecule, basis or DEFAULT_BASIS, cartesian)
            density = starting_density(file, mol)
        words = " ".join(active) if active else None
        request = Request(active=words, bond=options.bond_atoms(bond), pi=atoms, density=density, **stated)
        with located(file):
            use_threads(threads, mol.nao, request.orbital_count(molecule))
            problem, integrals = set_up(mol, request)
    monitor = Monitor(terminal.Progress(), max_iterations or problem.max_iterations or MAX_ITERATIONS)
    try:
        with located(file):
            result = solve_with_geometry(request, problem, integrals, monitor, task, subsets, orbitals)
    except NotConvergedError as error:
        if as_json:
            print_json(error.result)
        raise _keep_orbitals(
            error, error.result, Path(f"{'smiles' if is_smiles(file) else Path(file).stem}.restart.nc")
        ) from None
    result = replace(
        result, warnings=(geometry.without_the_rough_geometry(notes) if optimise else notes) + result.warnings
    )
    (print_json if as_json else print_table)(result)
    if not as_json:
        print_geometry(result, optimise)
    if properties and not as_json:
        print_properties(result)
    terminal.note_listing(len(result.structures), result.structure_count)
    terminal.warn(result.warnings)
    _write_files(result, draw, molden)
    if report:
        from mesomer.analyses.vb.presentation.page import calculation_page

        named = problem.record.basis or basis or DEFAULT_BASIS
        terminal.write_page(report, lambda: calculation_page(result, problem, file, named))


def _refuse_beside_deck(file: str, flags: dict[str, Any]) -> None:
    """A deck takes a solvent, and a method that adds correlation, with what options only such methods have."""
    adding = [method for method in METHODS.values() if method.correlator]
    allowed = {"solvent", *(name for method in adding for name in method.takes)} - {"frozen_core", "reference"}
    if str(flags["method"]).lower() in (method.name for method in adding):
        allowed.add("method")
    for flag in (*ABOUT, "basis", "charge", "multiplicity"):
        # --pi is False when it is not given, and the other flags only when they are turned off.
        if flag not in allowed and flags[flag] not in (None, ()) and (flag != "pi" or flags[flag]):
            raise InputError(f"{file}: a deck sets everything itself, so leave out --{flag.replace('_', '-')}.")


def _keep_orbitals(error: Exception, result: "Solution", path: Path) -> CalculationError:
    from mesomer.io.restart import save_orbitals

    try:
        save_orbitals(result.orbitals, path)
    except OSError as failure:
        return CalculationError(f"{error} Its orbitals could not be saved in {path} ({failure.strerror}).")
    return CalculationError(f"{error} To go on from its last orbitals, add --restart {path}")


def _write_files(result: "Solution", draw: Path | None, molden: Path | None) -> None:
    if molden:
        from mesomer.analyses.vb.presentation.molden import write_molden

        with terminal.writing(molden):
            write_molden(result, molden)
    if draw:
        from mesomer.analyses.vb.presentation.drawing import draw_result

        terminal.write_drawing(draw, lambda: draw_result(result))
