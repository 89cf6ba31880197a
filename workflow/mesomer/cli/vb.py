"""``mesomer vb``."""

import json
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from mesomer.cli import options, terminal
from mesomer.errors import CalculationError, InputError, located
from mesomer.threads import use_threads

if TYPE_CHECKING:
    from mesomer.vb.result import VBResult

METHODS = "vbscf, hl, coulson-fischer, gvb, l-bovb, d-bovb, sl-bovb, sd-bovb, vbcis, vbcisd, vbpt2, vb-pdft or vb-qmc"


def vb(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(metavar="MOL.xyz|DECK.xmi")],
    active: options.Active = None,
    bond: options.Bonds = None,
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
        int | None, typer.Option(min=0, help="Orbitals that VBCI and VBPT2 leave alone.  [default: the inner shells]")
    ] = None,
    variant: Annotated[
        str | None, typer.Option(metavar="caspt2|nevpt2", help="Of vbpt2.  [default: by the size]")
    ] = None,
    functional: Annotated[str | None, typer.Option(help="Of vb-pdft.  [default: tpbe]")] = None,
    reference: Annotated[
        str | None, typer.Option(metavar="METHOD", help="The orbitals of vb-qmc.  [default: vbscf]")
    ] = None,
    samples: Annotated[int | None, typer.Option(help="Of vb-qmc.  [default: enough for a first try]")] = None,
    seed: Annotated[int | None, typer.Option(help="Of vb-qmc.  [default: 0]")] = None,
    no_jastrow: Annotated[bool, typer.Option("--no-jastrow", help="vb-qmc samples the reference as it is.")] = False,
    max_iterations: Annotated[int | None, typer.Option(min=1, help="Evaluations allowed for each stage.")] = None,
    restart: Annotated[
        Path | None, typer.Option(metavar="FILE.nc", help="Go on from a run that did not converge.")
    ] = None,
    draw: options.Draw = None,
    molden: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the orbitals for a viewer.")] = None,
    threads: options.Threads = None,
    as_json: options.Json = False,
) -> None:
    """Describe any bonds, lone pairs and radicals by Lewis structures, or run an XMVB deck."""
    from mesomer.formats.notes import collected_notes
    from mesomer.formats.xmi import read_xmi
    from mesomer.formats.xmi_syntax import integers
    from mesomer.formats.xyz import read_xyz
    from mesomer.integrals.basis import DEFAULT_BASIS, to_pyscf
    from mesomer.vb.engine.optimise import MAX_ITERATIONS, Monitor
    from mesomer.vb.methods.correlators import CORRELATORS, Correlating
    from mesomer.vb.prepare import set_up
    from mesomer.vb.request import Request
    from mesomer.vb.result import NotConvergedError
    from mesomer.vb.solve import solve_problem

    atoms = options.pi_atoms(pi, context.args)
    terminal.check_output(draw, options.PICTURES)
    terminal.check_output(molden)
    with located("--diabatic"):
        subsets = [integers(text) for text in diabatic or ()]
    orbitals = None
    if restart:
        from mesomer.pipeline.restart import load_orbitals

        orbitals = load_orbitals(restart)
    correlating = Correlating(variant, functional, reference, samples, seed, False if no_jastrow else None)
    method = method and method.lower()
    if file.suffix.lower() == ".xmi":
        _refuse_beside_deck(file, context.params | ({"method": None} if method in CORRELATORS else {}))
        with collected_notes() as notes:
            problem, integrals = read_xmi(file, method, correlating), None
        use_threads(threads, problem.model.mol.nao, len(problem.model.shared_active))
    else:
        with collected_notes() as notes:
            molecule = read_xyz(file, charge, multiplicity)
        request = Request(
            method or "vbscf",
            active=" ".join(active) if active else None,
            bond=options.bond_atoms(bond),
            pi=atoms,
            structures=structures,
            inactive=inactive,
            root=root or 0,
            frozen_core=frozen_core,
            correlating=correlating,
        )
        with located(file):
            mol = to_pyscf(molecule, basis or DEFAULT_BASIS, cartesian)
            use_threads(threads, mol.nao, request.orbital_count(molecule))
            problem, integrals = set_up(mol, request)
    monitor = Monitor(terminal.Progress(), max_iterations or problem.max_iterations or MAX_ITERATIONS)
    try:
        with located(file):
            result = solve_problem(problem, integrals, monitor, subsets, orbitals)
    except NotConvergedError as error:
        if as_json:
            _print_json(error.result)
        raise _keep_orbitals(error, error.result, Path(f"{file.stem}.restart.nc")) from None
    result = replace(result, warnings=notes + result.warnings)
    (_print_json if as_json else _print_table)(result)
    terminal.note_listing(len(result.structures), result.structure_count)
    terminal.warn(result.warnings)
    _write_files(result, draw, molden)


def _refuse_beside_deck(file: Path, flags: dict[str, Any]) -> None:
    own = ("active", "bond", "pi", "method", "basis", "charge", "multiplicity", "structures", "inactive", "root")
    for flag in (*own, "frozen_core", "reference"):
        if flags[flag] not in (None, ()) and flags[flag] is not False:
            raise InputError(f"{file}: a deck sets everything itself, so leave out --{flag.replace('_', '-')}.")


def _keep_orbitals(error: Exception, result: "VBResult", path: Path) -> CalculationError:
    from mesomer.pipeline.restart import save_orbitals

    try:
        save_orbitals(result.orbitals, path)
    except OSError as failure:
        return CalculationError(f"{error} Its orbitals could not be saved in {path} ({failure.strerror}).")
    return CalculationError(f"{error} To go on from its last orbitals, add --restart {path}")


def _print_json(result: "VBResult") -> None:
    fields: tuple[str, ...] = (
        "method",
        "energy",
        "converged",
        "evaluations",
        "structures",
        "davidson_correction",
        "warnings",
    )
    fields += ("mean_field_energy", "active", "formal_charges", "structure_count", "equivalent_structures")
    fields += ("correlation", "reference_energy", "energy_error")
    diabatic = [
        {"structures": subset, "energy": energy, "resonance_energy": result.resonance_energies[subset]}
        for subset, energy in result.diabatic_energies.items()
    ]
    data = {key: getattr(result, key) for key in fields} | {
        "coefficients": result.coefficients.tolist(),
        "weights": {kind: values.tolist() for kind, values in result.weights.items()},
        "weight_errors": None if result.weight_errors is None else result.weight_errors.tolist(),
        "weights_by_pairs": result.weights_by_pairs.tolist(),
        "diabatic": diabatic,
    }
    print(json.dumps(data))


def _print_table(result: "VBResult") -> None:
    from mesomer.integrals.basis import from_pyscf
    from mesomer.units import KCAL_PER_MOL

    name, count = terminal.species(from_pyscf(result.mol)), result.structure_count
    print(f"{result.method} of {name}: {count} structure{'s' * (count > 1)}, {result.mol.nao} basis functions")
    if result.correlation:
        error = result.energy_error
        energy = f"{result.energy:.8f}" if error is None else f"{result.energy:.5f} ± {error:.5f}"
        print(f"Energy {energy} hartree, by {result.correlation}")
        print(f"Before {result.reference_energy:.8f} hartree, converged in {result.evaluations} evaluations")
    else:
        print(f"Energy {result.energy:.8f} hartree, converged in {result.evaluations} evaluations")
    if result.davidson_correction is not None:
        print(f"With the Davidson correction {result.energy + result.davidson_correction:.8f} hartree")
    print(_beside_mean_field(result))
    print(terminal.active_line(result.active["electrons"], result.active["orbitals"]), end="\n\n")
    groups = [[number - 1 for number in group] for group in result.equivalent_structures]
    if count <= terminal.MOST_ROWS:
        groups = [[index] for index in terminal.heaviest(result.weights)]
    columns = result.weights | ({} if result.weight_errors is None else {"error": result.weight_errors})
    terminal.print_structures(result.structures, result.coefficients, columns, groups[: terminal.MOST_ROWS], count)
    if count > terminal.MOST_ROWS:
        terminal.print_pairs(result.weights_by_pairs)
    print(f"\n{terminal.LEGEND}")
    if result.correlation and result.weight_errors is None:
        print(f"The weights are those of VBSCF, which {result.method} leaves as they are.")
    if result.formal_charges is None:
        print(terminal.NO_CHARGES)
    for subset, resonance in result.resonance_energies.items():
        print(
            f"Structure {' + '.join(map(str, subset))} alone: {result.diabatic_energies[subset]:.8f} hartree, "
            f"resonance energy {round(resonance / KCAL_PER_MOL, 1) + 0.0:.1f} kcal/mol"
        )


def _beside_mean_field(result: "VBResult") -> str:
    from mesomer.units import KCAL_PER_MOL

    name = "ROHF" if result.mol.spin else "RHF"
    if result.mean_field_energy is None:
        return f"{name} did not converge, so there is nothing to compare with"
    gap = (result.energy - result.mean_field_energy) / KCAL_PER_MOL
    side = "above" if gap > 0 else "below"
    return f"{name:<6} {result.mean_field_energy:.8f} hartree; this result lies {abs(gap):.1f} kcal/mol {side} it"


def _write_files(result: "VBResult", draw: Path | None, molden: Path | None) -> None:
    if molden:
        from mesomer.formats.molden import write_molden

        with terminal.writing(molden):
            write_molden(result, molden)
    if draw:
        from mesomer.integrals.basis import from_pyscf

        terminal.draw(draw, from_pyscf(result.mol), result.wave_function.lewis, [result.weights["chirgwin_coulson"]])
