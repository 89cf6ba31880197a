"""``mesomer resonance``."""

import json
import textwrap
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from mesomer.cli import options, terminal
from mesomer.core.errors import located
from mesomer.core.threads import use_threads

if TYPE_CHECKING:
    from mesomer.analyses.resonance.solution import ConjugatedSystem, ResonanceSolution

_MOST_ROWS = 12


def resonance(
    file: options.Source,
    active: options.FurtherSites = None,
    long_bond: Annotated[
        list[str] | None,
        typer.Option(metavar="I J", help="Let two atoms that are no neighbours pair their electrons. May be repeated."),
    ] = None,
    functional: options.Functional = None,
    basis: options.Basis = None,
    cartesian: options.Cartesian = False,
    charge: options.Charge = None,
    multiplicity: options.Multiplicity = None,
    solvent: options.Solvent = None,
    properties: options.PrintProperties = False,
    draw: options.Draw = None,
    report: options.Report = None,
    threads: options.Threads = None,
    as_json: options.Json = False,
) -> None:
    """Give the textbook's resonance structures with their weights. An fchk or Molden file needs no calculation."""
    from mesomer.analyses.resonance.request import ResonanceRequest, reads_the_density
    from mesomer.core.basis.mole import DEFAULT_BASIS, to_pyscf
    from mesomer.core.integrals.solvent import read_solvent
    from mesomer.core.notices import collected_notes
    from mesomer.io.molecules import holds_density, parse_density, parse_molecule, source_text

    terminal.check_output(draw, options.PICTURES)
    terminal.check_output(report, options.PAGES)
    long_bonds = options.bond_atoms(long_bond, "--long-bond") or ()
    request, text = ResonanceRequest(" ".join(active or ()), long_bonds, functional, solvent), source_text(file)
    with collected_notes() as notes:
        stated = {"functional": functional, "basis": basis, "cartesian": cartesian, "solvent": solvent}
        if holds_density(text, file) and reads_the_density(file, stated):
            density = parse_density(text, file, charge, multiplicity)
            with located(file):
                result = request.of_density(density)
        else:
            molecule, basis = (
                parse_molecule(text, file, Path(file).parent, charge, multiplicity),
                basis or DEFAULT_BASIS,
            )
            with located(file):
                mol = to_pyscf(molecule, basis, cartesian)
                use_threads(threads, mol.nao)
                result = request.of_molecule(mol)
    result = replace(result, warnings=notes + result.warnings)
    (_print_json if as_json else _print_tables)(result)
    if properties and not as_json:
        terminal.print_properties("the density", result.properties, result.mol)
    terminal.warn(result.warnings)
    if draw or report:
        from mesomer.analyses.resonance.page import draw_systems, resonance_page

        terminal.write_drawing(draw, lambda: draw_systems(result))
        terminal.write_page(report, lambda: resonance_page(result, file, basis, read_solvent(solvent)))


def _print_json(result: "ResonanceSolution") -> None:
    keys = (
        "atoms",
        "electrons",
        "orbitals",
        "structure_count",
        "structures",
        "smiles",
        "formal_charges",
        "unexplained",
    )
    data = {
        "systems": [
            {key: getattr(own, key) for key in keys} | {"weights": own.weights.tolist()} for own in result.systems
        ],
        "lewis_bond_orders": result.lewis_bond_orders.tolist(),
        "properties": terminal.plain_properties(result.properties),
    }
    print(json.dumps(data | {key: getattr(result, key) for key in ("smiles", "source", "energy", "warnings")}))


def _print_tables(result: "ResonanceSolution") -> None:
    from mesomer.core.basis.mole import atom_labels, from_pyscf

    labels, species = atom_labels(result.mol), from_pyscf(result.mol).species
    print(f"Resonance structures of {species}, from {result.source}, {result.mol.nao} basis functions")
    if result.energy is not None:
        print(f"Energy {result.energy:.8f} hartree")
    for number, system in enumerate(result.systems, 1):
        atoms = ", ".join(labels[atom - 1] for atom in system.atoms)
        _print_wrapped(
            f"\nSystem {number}: ",
            f"{system.electrons} electron{'s' * (system.electrons > 1)} in {system.orbitals} orbitals on {atoms}",
        )
        _print_structures(system)
    if not result.systems:
        print(f"\nThere is no conjugated system, so there is one Lewis structure: {result.smiles}")
    print()
    if orders := result.varying_bonds:
        _print_wrapped("Mean bond orders  ", ", ".join(f"{name}\0{order:.2f}" for name, order in orders.items()))
    charges = zip(labels, result.properties.iao_charges, strict=True)
    _print_wrapped("Charges (IAO)     ", ", ".join(f"{label}\0{round(own, 2) + 0.0:+.2f}" for label, own in charges))
    if result.systems:
        print("\nA=B is a double bond, A: a lone pair, A. an unpaired electron; formal charges follow in brackets.")
        print("The weights are in %, and fit the density. They are not those of a valence-bond wave function.")


def _print_structures(system: "ConjugatedSystem") -> None:
    rows = list(zip(system.weights, system.structures, system.smiles, strict=True))[:_MOST_ROWS]
    width, digits = max(9, *(len(text) for _, text, _ in rows)), 1 if system.weights[0] > 0.01 else 3
    print(f"{'':>4}  weight  {'structure':<{width}}  SMILES")
    for number, (weight, text, smiles) in enumerate(rows, 1):
        print(f"{number:>4}  {100 * weight:6.{digits}f}  {text:<{width}}  {smiles}")
    rest = round(100 * (1 - system.weights[: len(rows)].sum()), 1) + 0.0
    count = f"{system.structure_count:.3g}" if system.structure_count > 1e9 else f"{system.structure_count:,}"
    if system.structure_count > len(rows):
        print(f"      It has {count} structures, and those not listed have {rest:.1f}% together.")
    print(f"      The structures leave {system.unexplained:.0%} of its density unexplained.")


def _print_wrapped(heading: str, text: str) -> None:
    """A null character is a blank at which no line breaks."""
    indent = " " * len(heading.lstrip("\n"))
    lines = textwrap.wrap(text, 118 - len(indent), break_on_hyphens=False)
    print(heading + f"\n{indent}".join(lines).replace("\0", " "))
