"""``mesomer vb``."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from mesomer.cli import options, terminal
from mesomer.errors import CalculationError, InputError, located

if TYPE_CHECKING:
    from mesomer.vb.result import VBResult

METHODS = "vbscf, hl, coulson-fischer, gvb, l-bovb, d-bovb, sl-bovb, sd-bovb, vbcis or vbcisd"


def vb(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(metavar="MOL.xyz|DECK.xmi")],
    bond: Annotated[tuple[int, int] | None, typer.Option(metavar="I J", help="Make this σ bond active.")] = None,
    pi: options.Pi = False,
    method: Annotated[str | None, typer.Option(help=f"{METHODS}.  [default: vbscf]")] = None,
    basis: options.Basis = None,
    cartesian: options.Cartesian = False,
    charge: options.Charge = None,
    multiplicity: options.Multiplicity = None,
    structures: options.Structures = None,
    inactive: Annotated[str | None, typer.Option(metavar="local|delocalised", help="Overrides the method's.")] = None,
    root: Annotated[int | None, typer.Option(help="The state to optimise.  [default: 0, the ground state]")] = None,
    diabatic: Annotated[
        list[str] | None, typer.Option(metavar="1,2", help="Also optimise these structures alone. May be repeated.")
    ] = None,
    frozen_core: Annotated[
        int | None, typer.Option(min=0, help="Orbitals that VBCI leaves alone.  [default: the inner shells]")
    ] = None,
    max_iterations: Annotated[int | None, typer.Option(min=1, help="Evaluations allowed for each stage.")] = None,
    restart: Annotated[
        Path | None, typer.Option(metavar="FILE.nc", help="Go on from a run that did not converge.")
    ] = None,
    draw: options.Draw = None,
    molden: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the orbitals for a viewer.")] = None,
    as_json: options.Json = False,
) -> None:
    """Describe a bond or a π system by Lewis structures, or run an XMVB deck."""
    from mesomer.formats.xmi import read_xmi
    from mesomer.formats.xmi_syntax import integers
    from mesomer.formats.xyz import read_xyz
    from mesomer.integrals.basis import DEFAULT_BASIS, to_pyscf
    from mesomer.vb.api import solve_problem
    from mesomer.vb.engine.optimise import MAX_ITERATIONS, Monitor
    from mesomer.vb.request import Request, set_up
    from mesomer.vb.result import NotConvergedError

    atoms = options.pi_atoms(pi, context.args)
    terminal.check_output(draw, options.PICTURES)
    terminal.check_output(molden)
    with located("--diabatic"):
        subsets = [integers(text) for text in diabatic or ()]
    orbitals = None
    if restart:
        from mesomer.pipeline.restart import load_orbitals

        orbitals = load_orbitals(restart)
    if file.suffix.lower() == ".xmi":
        flags = (
            "bond",
            "pi",
            "method",
            "basis",
            "charge",
            "multiplicity",
            "structures",
            "inactive",
            "root",
            "frozen_core",
        )
        if given := [flag for flag in flags if context.params[flag] is not None and context.params[flag] is not False]:
            raise InputError(f"{file}: a deck sets everything itself, so leave out --{given[0].replace('_', '-')}.")
        problem, integrals = read_xmi(file), None
    else:
        molecule = read_xyz(file, charge, multiplicity)
        request = Request(
            (method or "vbscf").lower(),
            bond=bond,
            pi=atoms,
            structures=structures,
            inactive=inactive,
            root=root or 0,
            frozen_core=frozen_core,
        )
        with located(file):
            problem, integrals = set_up(to_pyscf(molecule, (basis or DEFAULT_BASIS).lower(), cartesian), request)
        if atoms is not None:
            terminal.note_second_plane(molecule, atoms)
    monitor = Monitor(terminal.Progress(), max_iterations or problem.max_iterations or MAX_ITERATIONS)
    try:
        with located(file):
            result = solve_problem(problem, integrals, monitor, subsets, orbitals)
    except NotConvergedError as error:
        if as_json:
            _print_json(error.result)
        raise _keep_orbitals(error, error.result, Path(f"{file.stem}.restart.nc")) from None
    (_print_json if as_json else _print_table)(result)
    terminal.warn(result.warnings)
    _write_files(result, draw, molden)


def _keep_orbitals(error: Exception, result: "VBResult", path: Path) -> CalculationError:
    from mesomer.pipeline.restart import save_orbitals

    try:
        save_orbitals(result.orbitals, path)
    except OSError as failure:
        return CalculationError(f"{error} Its orbitals could not be saved in {path} ({failure.strerror}).")
    return CalculationError(f"{error} To go on from its last orbitals, add --restart {path}")


def _print_json(result: "VBResult") -> None:
    fields = ("method", "energy", "converged", "evaluations", "structures", "davidson_correction", "warnings")
    diabatic = [
        {"structures": subset, "energy": energy, "resonance_energy": result.resonance_energies[subset]}
        for subset, energy in result.diabatic_energies.items()
    ]
    data = {key: getattr(result, key) for key in fields} | {
        "coefficients": result.coefficients.tolist(),
        "weights": {kind: values.tolist() for kind, values in result.weights.items()},
        "diabatic": diabatic,
    }
    print(json.dumps(data))


def _print_table(result: "VBResult") -> None:
    from mesomer.integrals.basis import from_pyscf
    from mesomer.units import KCAL_PER_MOL

    name, count = terminal.species(from_pyscf(result.mol)), len(result.structures)
    print(f"{result.method} of {name}: {count} structure{'s' * (count > 1)}, {result.mol.nao} basis functions")
    print(f"Energy {result.energy:.8f} hartree, converged in {result.evaluations} evaluations\n")
    if result.davidson_correction is not None:
        print(f"With the Davidson correction {result.energy + result.davidson_correction:.8f} hartree\n")
    terminal.print_structures(result.structures, result.coefficients, result.weights)
    print(f"\n{terminal.LEGEND}")
    for subset, resonance in result.resonance_energies.items():
        print(
            f"Structure {' + '.join(map(str, subset))} alone: {result.diabatic_energies[subset]:.8f} hartree, "
            f"resonance energy {round(resonance / KCAL_PER_MOL, 1) + 0.0:.1f} kcal/mol"
        )


def _write_files(result: "VBResult", draw: Path | None, molden: Path | None) -> None:
    if molden:
        from mesomer.formats.molden import write_molden

        with terminal.writing(molden):
            write_molden(result, molden)
    if draw:
        from mesomer.integrals.basis import from_pyscf

        terminal.draw(draw, from_pyscf(result.mol), result.wave_function.lewis, [result.weights["chirgwin_coulson"]])
