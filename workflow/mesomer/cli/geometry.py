"""The flags and the output of gradients and geometry optimisations."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from mesomer.cli import terminal
from mesomer.core.errors import InputError

if TYPE_CHECKING:
    from pyscf import gto

    from mesomer.chemistry.mo.relaxation import GeometryTask, Relaxed
    from mesomer.core.arrays import Matrix

Gradient = Annotated[bool, typer.Option("--gradient", help="Also give the gradient by the nuclear positions.")]
Optimise = Annotated[Path | None, typer.Option(metavar="OUT.xyz", help="Relax the geometry, and write it.")]
MaxSteps = Annotated[int | None, typer.Option(min=1, help="Steps allowed for each geometry.  [default: 100]")]
MaxIterations = Annotated[int | None, typer.Option(min=1, help="Evaluations allowed for each stage.")]


def geometry_task(
    gradient: bool, out: Path | None, max_steps: int | None, files_of: Callable[[Path, str], Sequence[Path]]
) -> "GeometryTask":
    """Every step is written at once to the ``files_of`` its state, so a run that is stopped loses nothing."""
    from mesomer.chemistry.mo.relaxation import MAX_STEPS, GeometryTask

    terminal.check_output(out, (".xyz",))
    if max_steps and not out:
        raise InputError("--max-steps goes with --optimise.")

    def keep(step: "Relaxed") -> None:
        for path in files_of(out, step.state) if out else ():
            with terminal.writing(path):
                path.write_text(step.xyz, encoding="utf-8")

    return GeometryTask(gradient, bool(out), max_steps or MAX_STEPS, keep)


def beside(out: Path, word: str) -> Path:
    return out.with_name(f"{out.stem}.{word}{out.suffix}")


def without_the_rough_geometry(notes: Sequence[str]) -> list[str]:
    """The geometry that was made for a SMILES string is only the start of an optimisation."""
    return [re.sub(r"The geometry is only .*? quote a number\. ?", "", text) for text in notes]


def plain_geometry(relaxed: "Relaxed | None") -> dict[str, Any] | None:
    if relaxed is None:
        return None
    return {"energy": relaxed.energy, "steps": relaxed.steps, "coordinates": relaxed.molecule.coordinates.tolist()}


def print_gradient(title: str, gradient: "Matrix", mol: "gto.Mole") -> None:
    from mesomer.core.basis.mole import atom_labels

    print(f"\nGradient of {title}, in hartree per bohr\n{'':7}" + "".join(f"{axis:>12}" for axis in "xyz"))
    for label, row in zip(atom_labels(mol), gradient, strict=True):
        print(f"  {label:<5}" + "".join(f"{round(value, 6) + 0.0:12.6f}" for value in row))


def print_relaxed(relaxed: "Relaxed", path: Path) -> None:
    print(f"The geometry of {relaxed.state} took {relaxed.steps} steps, to {relaxed.energy:.8f} hartree: {path}")


def print_bond_lengths(minima: Sequence["Relaxed"]) -> None:
    from mesomer.chemistry.mo.relaxation import changed_bonds

    if rows := changed_bonds(minima):
        print("\nBonds that differ, in angstrom and in the order above")
    for name, lengths in rows.items():
        print(f"  {name:<9}" + "".join(f"{length:8.3f}" for length in lengths))
