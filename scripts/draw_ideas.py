"""Calculates and draws the figures of docs/ideas.md. `make docs` runs it."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from mesomer import Molecule, VBResult, to_pyscf, valence_bond
from mesomer.chemistry.drawing import plots
from mesomer.core.units import ANGSTROM, KCAL_PER_MOL

PICTURES = Path(__file__).parents[1] / "docs" / "pictures"
_SIZE = (4.8, 3.3)


def _bond(symbol: str, length: float, method: str = "vbscf") -> VBResult:
    molecule = Molecule((symbol, symbol), np.array([[0, 0, 0], [0, 0, length * ANGSTROM]]))
    return valence_bond(to_pyscf(molecule), method, bond=(1, 2), diabatic=[[1]])


def _curves(lengths: np.ndarray, curves: list[tuple[str, list[float], str]], atoms: float, top: float) -> Figure:
    figure, (axes,) = plots.panels(size=_SIZE)
    for label, energies, colour in curves:
        axes.plot(lengths, (np.array(energies) - atoms) / KCAL_PER_MOL, color=colour, label=label)
    axes.set(xlabel="distance (Å)", ylabel="energy above two atoms (kcal/mol)", ylim=(None, top))
    plots.zero_line(axes)
    axes.legend()
    return figure


def broken_bond() -> Figure:
    lengths = np.geomspace(0.45, 4, 30)
    points = [_bond("H", length) for length in lengths]
    curves = [
        ("Hartree-Fock", [point.mean_field_energy for point in points], plots.GREY),
        ("the covalent structure alone", [point.diabatic_energies[1,] for point in points], plots.ORANGE),
        ("all three structures", [point.energy for point in points], plots.BLUE),
    ]
    return _curves(lengths, curves, points[-1].energy, 130)


def diabatic_state() -> Figure:
    lengths = np.geomspace(1.15, 3.4, 22)
    points = [_bond("F", length, "l-bovb") for length in lengths]
    curves = [
        ("the covalent structure alone", [point.diabatic_energies[1,] for point in points], plots.ORANGE),
        ("all three structures", [point.energy for point in points], plots.GREEN),
    ]
    figure, near = _curves(lengths, curves, points[-1].energy, 70), int(np.argmin(curves[1][1]))
    ends = [(lengths[near], (energies[near] - points[-1].energy) / KCAL_PER_MOL) for _, energies, _ in curves]
    figure.axes[0].annotate("", *ends, arrowprops={"arrowstyle": "<->"})
    figure.axes[0].annotate("resonance\nenergy", (lengths[near] + 0.04, -12))
    return figure


def breathing_orbital() -> Figure:
    """Draw the inactive electrons of the first atom, along a line at right angles to the bond."""
    result, distances = _bond("F", 1.43, "l-bovb"), np.linspace(0.25, 1.5, 200)
    values = result.mol.eval_gto("GTOval", np.outer(distances * ANGSTROM, [1, 0, 0]))
    model, overlap = result.wave_function.model, result.mol.intor("int1e_ovlp")
    figure, (axes,) = plots.panels(size=_SIZE)
    for structure, label, colour in zip(
        model.structures,
        ("F, in F–F", "F⁻, in F⁻ F⁺", "F⁺, in F⁺ F⁻"),
        (plots.ORANGE, plots.GREEN, plots.BLUE),
        strict=True,
    ):
        pairs = result.orbitals[:, [index for index in structure.doubles if not model.orbitals[index].active]]
        density = 2 * np.einsum("pi,ij,pj->p", values @ pairs, np.linalg.inv(pairs.T @ overlap @ pairs), values @ pairs)
        axes.plot(distances, 4 * np.pi * (distances * ANGSTROM) ** 2 * density, color=colour, label=label)
    axes.set(
        xlabel="distance r from the atom, across the bond (Å)", ylabel="lone pairs: 4π r² ρ (e/bohr)", ylim=(0, None)
    )
    axes.legend()
    return figure


if __name__ == "__main__":
    for draw in (broken_bond, diabatic_state, breathing_orbital):
        draw().savefig(PICTURES / f"{draw.__name__}.svg", metadata={"Date": None})
