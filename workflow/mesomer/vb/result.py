"""The result of a valence-bond calculation."""

import dataclasses
from dataclasses import dataclass
from typing import Any

import numpy as np
from pyscf import gto

from mesomer.arrays import Matrix, Vector
from mesomer.errors import CalculationError
from mesomer.reference.meanfield import MeanField
from mesomer.vb.analysis.diagnostics import diagnose
from mesomer.vb.analysis.fit import misfits
from mesomer.vb.analysis.lewis import Lewis, active_summary, formal_charges, legend_of, parent_structure, sites_of
from mesomer.vb.engine.model import Model
from mesomer.vb.engine.optimise import Optimum
from mesomer.vb.engine.weights import all_weights, hiberty
from mesomer.vb.setup.brief import Brief


@dataclass(frozen=True, eq=False)
class WaveFunction:
    """The structures of a result over its orbitals, and each of them in a chemist's terms, with the mean field."""

    model: Model
    orbitals: Matrix
    lewis: list[Lewis]
    field: MeanField | None


@dataclass(frozen=True, eq=False)
class VBResult:
    """Energies are in hartree. ``coefficients``, ``hamiltonian`` and ``overlap`` are over normalised structures.

    ``orbitals`` holds one column of basis-function coefficients an orbital. ``energies`` lists every root at
    these orbitals. ``diabatic_energies`` holds, by their numbers, subsets of structures optimised alone.

    In VBCI each structure stands for itself with its excited structures. ``davidson_correction`` is not part of
    ``energy``.

    ``mean_field_energy`` is that of RHF or ROHF, or None if it did not converge. ``active`` gives the active
    "electrons", and a label for each of the "orbitals". ``wave_function`` is for the other parts of
    mesomer, and may change.
    """

    method: str
    energy: float
    converged: bool
    evaluations: int
    structures: list[str]
    coefficients: Vector
    weights: dict[str, Vector]
    energies: Vector
    hamiltonian: Matrix
    overlap: Matrix
    orbitals: Matrix
    warnings: list[str]
    mean_field_energy: float | None
    active: dict[str, Any]
    wave_function: WaveFunction = dataclasses.field(repr=False)
    davidson_correction: float | None = None
    ci_structures: int = dataclasses.field(default=0, repr=False)
    diabatic_energies: dict[tuple[int, ...], float] = dataclasses.field(default_factory=dict)

    @property
    def mol(self) -> gto.Mole:
        return self.wave_function.model.mol

    @property
    def formal_charges(self) -> list[list[int]] | None:
        """Return each structure's charges by atom, or None if the inactive electrons fit no one Lewis structure."""
        return formal_charges(self.wave_function.lewis)

    @property
    def resonance_energies(self) -> dict[tuple[int, ...], float]:
        """Return how far each diabatic state lies above the full wave function."""
        return {subset: energy - self.energy for subset, energy in self.diabatic_energies.items()}


class NotConvergedError(CalculationError):
    """``result`` holds the last orbitals, which a new calculation can take as ``restart``."""

    def __init__(self, result: VBResult) -> None:
        super().__init__(f"{result.method} did not converge in {result.evaluations} evaluations.")
        self.result = result


def summarise(
    method: str, final: Optimum, evaluations: int, brief: Brief, field: MeanField | None, parent: Optimum | None = None
) -> VBResult:
    """Return the result of an optimisation. ``parent`` is the solution that it grew from."""
    model, evaluation = final.model, final.evaluation
    coefficients = evaluation.states[:, np.argmax(model.roots)]
    squares = np.array([sum(term.coefficient**2 for term in s.determinants()) for s in model.structures])
    weights = all_weights(coefficients, evaluation.overlap)
    sites = sites_of(model, final.orbitals, brief.layout)
    legend = legend_of(model, final.orbitals, sites, brief.layout)
    lewis = legend.describe([parent_structure(model, structure) for structure in model.structures])
    reference = field.energy if field else None
    excess = None if reference is None else evaluation.energy - reference
    return VBResult(
        method=method,
        energy=evaluation.energy,
        converged=final.converged,
        evaluations=evaluations,
        structures=[structure.text for structure in lewis],
        coefficients=coefficients,
        weights=weights | {"hiberty": hiberty(coefficients, squares / evaluation.norms**2)},
        energies=evaluation.energies,
        hamiltonian=evaluation.hamiltonian,
        overlap=evaluation.overlap,
        orbitals=final.orbitals,
        warnings=diagnose(final, parent, sites, brief) + misfits(model, sites, brief, excess),
        mean_field_energy=reference,
        active=active_summary(legend, sites, model.active_electrons),
        wave_function=WaveFunction(model, final.orbitals, lewis, field),
    )
