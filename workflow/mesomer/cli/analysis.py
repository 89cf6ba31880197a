"""The command of any analysis. It imports what it needs when it runs."""

import json
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import fields
from functools import partial
from inspect import Signature
from pathlib import Path
from typing import TYPE_CHECKING, Any

import typer

from mesomer.chemistry.drawing.style import DEFAULT_STYLE
from mesomer.cli import flags, terminal
from mesomer.core.errors import CalculationError, InputError, located
from mesomer.core.notices import collected_notices, spelling
from mesomer.core.options import (
    DEFAULT_BASIS,
    IterationOptions,
    KohnShamOptions,
    MoleculeOptions,
    check_no_basis,
    is_xtb,
)
from mesomer.core.progress import LARGE_BASIS, listening
from mesomer.core.threads import use_threads
from mesomer.io.recognition import is_smiles
from mesomer.outlets.analysis import Analysis, Takes

if TYPE_CHECKING:
    from mesomer.cli.geometry_files import GeometryFiles
    from mesomer.outlets.view import View

# The files that a command may write, each by the view's method of that name, with the endings that it may have.
_FILES = {"molden": (), "draw": (".svg", ".png", ".pdf"), "report": (".html", ".htm")}


def command_of(analysis: Analysis) -> Callable[..., None]:
    def command(context: Any, file: str, **given: Any) -> None:
        from mesomer.io.sheets import is_sheet

        with spelling(partial(flags.as_flags, analysis)):
            files = [word for word in context.args if is_smiles(word) or Path(word).is_file()]
            words = [word for word in context.args if word not in files]
            if files or given["output"] or is_sheet(file):
                raise typer.Exit(_run_sheet(analysis, [file, *files], given, words, context.obj))
            if given["cores"] or context.obj:
                raise InputError("--cores, and arguments after --, go with a sheet of molecules.")
            _run(analysis, file, given, words)

    parameters = list(flags.parameters(analysis))
    command.__signature__ = Signature(parameters)  # type: ignore[attr-defined]
    command.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    command.__doc__ = analysis.options.__doc__
    return command


def _run_sheet(
    analysis: Analysis, sources: list[str], given: dict[str, Any], further: list[str], for_snakemake: list[str]
) -> int:
    from mesomer.runner.launcher import launch
    from mesomer.runner.requests import sheet_request

    for name in (name for name in flags.of_one_molecule() if given.get(name) is not None):
        raise InputError(
            f"--{name.replace('_', '-')} is for one molecule. A sheet gives tables and a report in the folder of -o."
        )
    with collected_notices() as notices:
        stated = flags.stated_options(analysis, given, further)
        request = sheet_request(
            analysis.name, sources, stated | ({"threads": given["threads"]} if given.get("threads") else {})
        )
    terminal.print_notices(notices)
    return launch([request], given["output"] or Path("results"), given["cores"] or "all", for_snakemake)


def _run(analysis: Analysis, file: str, given: dict[str, Any], further: list[str]) -> None:
    """``given`` are the flags as they were typed, and ``further`` the words that belong to none."""
    with collected_notices() as notices:
        stated = flags.stated_options(analysis, given, further)
    files = {name: given[name] for name in _FILES if given.get(name)}
    for name, path in files.items():
        terminal.check_output(path, _FILES[name])
        terminal.check_not_input(path, file)
    geometries = None
    if out := given.get("optimise"):
        from mesomer.cli.geometry_files import GeometryFiles

        terminal.check_output(out, (".xyz",))
        geometries = GeometryFiles(out, file)
        stated |= {"optimise": True, "keep": geometries.keep, "resume": geometries.resume}
    elif "max_steps" in stated:
        raise InputError("--max-steps goes with --optimise.")
    progress = terminal.Progress()
    if issubclass(analysis.options, IterationOptions):
        stated["progress"] = progress
    options = analysis.options(
        **{each.name: stated[each.name] for each in fields(analysis.options) if each.name in stated}
    )
    show = analysis.module("view").VIEW
    style = flags.drawing_style(given)
    if "draw" in files or style:
        show.check_drawing(options)
    try:
        with listening(progress.say):
            result, basis = _solved(analysis, file, stated, options, partial(use_threads, given.get("threads")))
    except CalculationError as error:
        if geometries and hasattr(error, "last"):
            raise CalculationError(f"{error} To go on, give {geometries.latest} as the molecule.") from None
        raise _with_restart(error, file, given["json"]) from None
    result = result._with_notices(notices)
    view = show(result, options, file, basis, style or DEFAULT_STYLE)
    # A file that cannot be written, or a reader that stops early as head does, costs nothing else.
    with ExitStack() as outlets:
        for name, path in files.items():
            outlets.callback(_write, getattr(view, name), path)
        outlets.callback(terminal.print_notices, [*result.remarks, *result.warnings])
        if given["json"]:
            _print_json(result)
        else:
            print(*_lines(view, geometries, given.get("properties")), sep="\n")


def _write(write: Callable[[Path], None], path: Path) -> None:
    with terminal.writing(path):
        write(path)


def _solved(
    analysis: Analysis, file: str, stated: dict[str, Any], options: Any, take_threads: Callable[[int, int], None]
) -> tuple[Any, str]:
    """Return the result, and the name of its basis unless that is a file's own."""
    if analysis.deck and file.lower().endswith(analysis.deck):
        return analysis.module("decks.run").run_deck(file, stated, take_threads), ""
    with collected_notices() as notices:
        subject, molecule, basis = _read(analysis.takes, file, stated)
    with located(file):
        if basis:
            if subject.mol.nao >= LARGE_BASIS:
                terminal.print_size(molecule.species, len(molecule.symbols), subject.mol.nao)
            take_threads(subject.mol.nao, analysis.ask("active_orbitals", molecule, options) or 0)
        return analysis.run(subject, options, notices), basis


def _read(takes: Takes, file: str, stated: dict[str, Any]) -> tuple[Any, Any, str]:
    """Return what the analysis takes and, if it is to be calculated in a basis, the molecule and that basis's name."""
    from mesomer.core.basis.mole import to_pyscf
    from mesomer.io.molecules import parse_molecule, source_text
    from mesomer.io.orbital_files import holds_density, parse_density, reads_the_density, starting_density
    from mesomer.outlets.subject import Subject

    text, state = source_text(file), {name: stated.get(name) for name in MoleculeOptions.declared()}
    has_orbitals = holds_density(text, file)
    of_an_scf = {name: stated.get(name) for name in (*KohnShamOptions.declared(), "basis", "cartesian")}
    if takes is Takes.DENSITY and has_orbitals and reads_the_density(file, of_an_scf):
        return Subject.of_density(parse_density(text, file, **state)), None, ""
    molecule = parse_molecule(text, file, Path(file).parent, **state)
    if takes is Takes.ATOMS:
        return molecule, None, ""
    if takes is Takes.DENSITY and is_xtb(stated.get("functional")):
        from mesomer.chemistry.mo.tight_binding import valence_mole

        check_no_basis(stated)
        return Subject(valence_mole(molecule)), None, ""
    basis = stated.get("basis") or DEFAULT_BASIS
    with located(file):
        mol = to_pyscf(molecule, basis, stated.get("cartesian", False))
    start = starting_density(text, file, mol, stated.get("pattern")) if takes is Takes.START and has_orbitals else None
    return Subject(mol, start), molecule, basis


def _lines(view: "View[Any]", geometries: "GeometryFiles | None", with_properties: bool | None) -> Iterator[str]:
    from mesomer.chemistry.mo.relaxation import changed_bonds
    from mesomer.outlets.text import gradient_lines, property_lines

    yield from view.text()
    if geometries:
        yield ""
        for minimum in view.minima():
            cost = f"took {minimum.steps} steps, to {minimum.energy:.8f} hartree"
            yield f"The geometry of {minimum.state} {cost}: {geometries.final_path(minimum)}"
        if bonds := changed_bonds(view.minima()):
            yield "\nBonds that differ, in angstrom and in the order above"
        for name, lengths in bonds.items():
            yield f"  {name:<9}" + "".join(f"{length:8.3f}" for length in lengths)
    for title, gradient in view.gradients().items():
        yield from gradient_lines(title, gradient, view.atoms)
    for title, properties in view.properties().items() if with_properties else ():
        yield from property_lines(title, properties, view.atoms, view.sites())


def _print_json(result: Any) -> None:
    from mesomer.outlets.plain import plain

    print(json.dumps(plain(result)))


def _with_restart(error: CalculationError, file: str, as_json: bool | None) -> CalculationError:
    """Save the last orbitals of a calculation that has any, and say how to go on from them."""
    if (result := getattr(error, "result", None)) is None:
        return error
    from mesomer.io.restart import save_orbitals

    if as_json:
        _print_json(result)
    path = Path(f"{'smiles' if is_smiles(file) else Path(file).stem}.restart.nc")
    try:
        save_orbitals(result.orbitals, path)
    except OSError as failure:
        return CalculationError(f"{error} Its orbitals could not be saved in {path} ({failure.strerror}).")
    return CalculationError(f"{error} To go on from its last orbitals, add --restart {path}")
