"""A solved valence-bond calculation."""

import dataclasses
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol

from pyscf import gto

from mesomer.analyses.vb import ANALYSIS
from mesomer.analyses.vb.interpret.leading import equivalent_groups
from mesomer.analyses.vb.interpret.lewis import (
    StructureLabeller,
    active_indices,
)
from mesomer.analyses.vb.interpret.properties import properties_of
from mesomer.analyses.vb.problem import Problem
from mesomer.analyses.vb.setup.region import Region
from mesomer.analyses.vb.table import Method
from mesomer.chemistry.lewis.sites import Sites
from mesomer.chemistry.lewis.stored import DRAWING, WEIGHT, WEIGHTS, structures_text
from mesomer.chemistry.lewis.structure import Lewis, formal_charges
from mesomer.chemistry.mo.meanfield import MeanField
from mesomer.chemistry.mo.properties import Properties, mean_properties
from mesomer.chemistry.mo.relaxation import Relaxed
from mesomer.chemistry.nonorthogonal.evaluators import fits_strings
from mesomer.chemistry.nonorthogonal.model import Model
from mesomer.chemistry.nonorthogonal.optimise import Optimum
from mesomer.chemistry.nonorthogonal.structures import Structure
from mesomer.core.arrays import Array, Matrix, Vector
from mesomer.core.basis.mole import from_pyscf
from mesomer.core.citations import Sentence
from mesomer.core.errors import CalculationError
from mesomer.core.quantities import quantity, reported
from mesomer.outlets.result import Result


class Matrices(Protocol):
    @property
    def hamiltonian(self) -> Matrix: ...
    @property
    def overlap(self) -> Matrix: ...
    @property
    def energies(self) -> Vector: ...


@dataclass(frozen=True, eq=False)
class WaveFunction:
    """A result as the other parts of mesomer need it.

    ``parents`` are the listed structures over the active orbitals alone, and ``lewis`` those in a chemist's terms.
    ``level`` is the method of the orbitals, and ``full_molecule`` is as in SetupRecord. ``ci_densities`` are VBCI's, by
    diabatic state, with () for the whole. A degenerate level's ``components`` give the properties.
    """

    level: Method
    optimum: Optimum
    parents: list[Structure]
    lewis: list[Lewis]
    labeller: StructureLabeller
    sites: Sites
    field: MeanField | None
    matrices: Matrices | None
    full_molecule: gto.Mole | None = None
    diabats: dict[tuple[int, ...], Optimum] = dataclasses.field(default_factory=dict)
    ci_densities: dict[tuple[int, ...], Array] = dataclasses.field(default_factory=dict)
    correlation_details: tuple[Sentence, ...] = ()
    components: tuple["State", ...] = ()
    problem: Problem | None = None

    @property
    def model(self) -> Model:
        return self.optimum.model


@dataclass(frozen=True, eq=False)
class State:
    """One state of an average, over the result's structures. The ground state's ``root`` is 0."""

    root: int = quantity("state", stored="state")
    energy: float = quantity("energy of each state", "hartree", stored="state_energy", headline=True)
    coefficients: Vector = quantity("coefficient", "1", "structure", stored="state_coefficients")
    weights: dict[str, Vector] = quantity(
        f"{WEIGHT} in each state", "1", "structure", stored={"chirgwin_coulson": "state_weights"}, headline=True
    )
    properties: Properties = quantity("those of its density", stored="state_{}")


@dataclass(frozen=True, eq=False)
class DiabaticState:
    """Some structures that are optimised alone."""

    name: str = quantity("diabat", json=False, stored="diabat")
    structures: tuple[int, ...] = quantity("their numbers", stored=False)
    energy: float = quantity("diabatic energy", "hartree", stored="diabatic_energy")
    resonance_energy: float = quantity("resonance energy", "hartree")
    properties: Properties = quantity("those of its density", stored="diabatic_{}")
    gradient: Matrix | None = quantity("nuclear gradient", "hartree/bohr", "atom axis", stored="diabatic_gradient")
    relaxed: Relaxed | None = quantity("its minimum", stored="diabatic_{}")
    adiabatic_resonance_energy: float | None = quantity("adiabatic resonance energy", "hartree")

    @reported("overlap of the active orbitals", "1", "site other_site", json=False)
    def _diabatic_active_overlap(self) -> Matrix:
        return self.properties.active_overlaps


@dataclass(frozen=True, eq=False)
class VBResult(Result):
    """``coefficients``, ``hamiltonian`` and ``overlap`` are over normalised structures.

    In VBCI each structure stands for itself with its excited structures. After VBPT2, VB-PDFT or VB-QMC the matrices
    stay the reference's, and so do the weights, but for Monte Carlo's own.

    After an average, ``energy`` is the mean. The weights and properties here are then those of the first state of the
    greatest share. In a solvent every energy is a free energy, and each diabatic state has surface charges of its own.
    After a geometry optimisation the result is that of the ``relaxed`` molecule.

    Of more than 2,500 structures only the leading ones are listed, with Chirgwin-Coulson weights alone.

    ``active`` has the active "electrons", and a label for each of the "orbitals". ``setup`` is "fragments", "pi plane",
    "hybrids", or "as given" in a deck or a study. ``diabatic_energies``, ``diabatic_gradients`` and
    ``diabatic_relaxed`` are by the numbers of a diabatic state's structures. ``wave_function`` may change.
    """

    _analysis, _rows = ANALYSIS, "structure"

    method: str = quantity("the method", stored=False)
    energy: float = quantity("energy", "hartree", headline=True)
    converged: bool = quantity("false only in a NotConvergedError", stored=False)
    evaluations: int = quantity("evaluations of energy and gradient")
    structures: list[str] = quantity("structure", "1", "structure", stored="structure_label", first=1)
    coefficients: Vector = quantity("coefficient", "1", "structure")
    weights: dict[str, Vector] = quantity(WEIGHT, "1", "structure", stored=WEIGHTS, headline=True)
    weights_by_pairs: Vector = quantity("weight by doubly occupied active orbitals", "1", "pairs", first=0)
    orbitals: Matrix = quantity("orbital coefficients", "1", "function orbital", json=False)
    mean_field_energy: float | None = quantity("Hartree-Fock energy", "hartree", always=True)
    active: dict[str, Any] = quantity("the active space", stored=False)
    wave_function: WaveFunction = dataclasses.field(repr=False, kw_only=True)
    davidson_correction: float | None = quantity("Davidson correction, not in the energy", "hartree", default=None)
    ci_structures: int = dataclasses.field(default=0, repr=False)
    diabatic_energies: dict[tuple[int, ...], float] = dataclasses.field(default_factory=dict)
    correlation: str | None = quantity("kind of correlation", default=None)
    reference_energy: float | None = quantity("energy before the correlation", "hartree", default=None)
    energy_error: float | None = quantity("standard error of the energy", "hartree", default=None)
    weight_errors: Vector | None = quantity("standard error of the weight", "1", "structure", default=None)
    states: list[State] = quantity("each state of an average", dims="state", default_factory=list)
    solvent: str | None = quantity("solvent", stored="solvent_model", default=None)
    setup: str = quantity("how the active orbitals are confined", default="")
    electronic_state: str = quantity("state of the mean field", stored="mean_field_state", default="")
    degenerate: bool = quantity("if so, a warning says what the weights are of", stored=False, default=False)
    unconfined_energy: float | None = quantity("CASSCF in the same space", "hartree", always=True, default=None)
    region: Region | None = quantity("where the orbitals have relaxed, if not everywhere", stored=False, default=None)
    gradient: Matrix | None = quantity("nuclear gradient", "hartree/bohr", "atom axis", default=None)
    gradient_kind: str | None = quantity("how the gradient was found", stored=False, default=None)
    diabatic_gradients: dict[tuple[int, ...], Matrix] = dataclasses.field(default_factory=dict)
    relaxed: Relaxed | None = quantity("the minimum of the whole wave function", default=None)
    diabatic_relaxed: dict[tuple[int, ...], Relaxed] = dataclasses.field(default_factory=dict)

    @property
    def mol(self) -> gto.Mole:
        return self.wave_function.model.mol

    @reported("structures, listed or not")
    def structure_count(self) -> int:
        return len(self.wave_function.model.structures)

    @reported("groups of equivalent structures", stored=False)
    def equivalent_structures(self) -> list[list[int]]:
        """Return the numbers of the heaviest structures, with those that a symmetry exchanges in one group."""
        function, weights = self.wave_function, self.weights["chirgwin_coulson"]
        return [
            [k + 1 for k in group] for group in equivalent_groups(function.parents, weights, function.sites.symmetries)
        ]

    @property
    def hamiltonian(self) -> Matrix:
        return self._matrices.hamiltonian

    @property
    def overlap(self) -> Matrix:
        return self._matrices.overlap

    @property
    def energies(self) -> Vector:
        """Return every root at these orbitals or, past 2,500 structures, those that were sought."""
        matrices, optimum = self.wave_function.matrices, self.wave_function.optimum
        return matrices.energies if matrices else optimum.evaluation.roots[: len(optimum.model.roots)]

    @property
    def _matrices(self) -> Matrices:
        if self.wave_function.matrices is None:
            raise AttributeError(f"the matrices over {self.structure_count} structures are never built.")
        return self.wave_function.matrices

    @reported("formal charges", "e", stored=False)
    def formal_charges(self) -> list[list[int]] | None:
        """Return each structure's charges by atom, or None if the inactive electrons fit no one Lewis structure."""
        return formal_charges(self.wave_function.lewis)

    @property
    def resonance_energies(self) -> dict[tuple[int, ...], float]:
        """Return how far each diabatic state lies above the full wave function, or above the lowest of an average."""
        lowest = self.states[0].energy if self.states else self.energy
        return {subset: energy - lowest for subset, energy in self.diabatic_energies.items()}

    @property
    def minima(self) -> list[Relaxed]:
        """Return the relaxed geometry of the whole wave function, and then those of the diabatic states."""
        return [self.relaxed, *self.diabatic_relaxed.values()] if self.relaxed else []

    @property
    def adiabatic_resonance_energies(self) -> dict[tuple[int, ...], float]:
        """Return the resonance energies with each diabatic state at its own relaxed geometry."""
        return {
            subset: self.resonance_energies[subset] + minimum.energy - self.diabatic_energies[subset]
            for subset, minimum in self.diabatic_relaxed.items()
        }

    @reported("those of the density", cached=True)
    def properties(self) -> Properties:
        """Return the charges, spin populations, bond orders, dipole and overlaps of the active orbitals."""
        if components := self.wave_function.components:
            return mean_properties([state.properties for state in components])
        return self._properties_of(self.wave_function.optimum, ())

    @cached_property
    def diabatic_properties(self) -> dict[tuple[int, ...], Properties]:
        """Return the properties of each diabatic state."""
        return {subset: self._properties_of(optimum, subset) for subset, optimum in self.wave_function.diabats.items()}

    @reported("each diabatic state", dims="diabat")
    def _diabatic(self) -> list[DiabaticState]:
        return [
            DiabaticState(
                "+".join(map(str, subset)),
                subset,
                energy,
                self.resonance_energies[subset],
                self.diabatic_properties[subset],
                self.diabatic_gradients.get(subset),
                self.diabatic_relaxed.get(subset),
                self.adiabatic_resonance_energies.get(subset),
            )
            for subset, energy in self.diabatic_energies.items()
        ]

    @reported("active electrons", json=False)
    def _active_electrons(self) -> int:
        return self.active["electrons"]

    @reported("active orbitals", json=False)
    def _active_orbitals(self) -> str:
        return ", ".join(self.active["orbitals"])

    @reported("overlap of the active orbitals", "1", "site other_site", json=False)
    def _active_overlap(self) -> Matrix:
        active = self.orbitals[:, active_indices(self.wave_function.model)]
        return active.T @ self.wave_function.model.overlap @ active

    @reported("energy in these orbitals", "hartree", "structure", json=False)
    def _structure_energy(self) -> Vector | None:
        return self.hamiltonian.diagonal() if fits_strings(self.wave_function.model) else None

    @reported("structures in the CI", json=False)
    def _excited_structures(self) -> int | None:
        return self.ci_structures or None

    @reported("atoms whose orbitals relax", json=False)
    def _relaxed_region(self) -> str | None:
        return self.region.sentence(self.mol) if self.region else None

    @reported("method of the properties", json=False)
    def _properties_method(self) -> str | None:
        return self.properties.method if self.properties.method != self.method else None

    @reported(DRAWING, json=False)
    def _drawing(self) -> str:
        return structures_text(from_pyscf(self.mol), self.wave_function.lewis)

    def _properties_of(self, optimum: Optimum, subset: tuple[int, ...]) -> Properties:
        function, root = self.wave_function, optimum.model.main_root
        ci = function.ci_densities.get(subset)
        return properties_of(
            function.level.name if ci is None else self.method, optimum, root, function.full_molecule, ci
        )


class NotConvergedError(CalculationError):
    """``result`` holds the last orbitals, which a new calculation can take as ``restart``."""

    def __init__(self, result: VBResult) -> None:
        super().__init__(f"{result.method} did not converge in {result.evaluations} evaluations.")
        self.result = result
