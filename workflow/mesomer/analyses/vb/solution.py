"""A solved valence-bond calculation."""

import dataclasses
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol

import numpy as np
from pyscf import gto

from mesomer.analyses.vb.interpret.leading import equivalent_groups, leading_structures, weights_by_pairs
from mesomer.analyses.vb.interpret.lewis import (
    StructureLabeller,
    active_summary,
    bare_structures,
    labeller_of,
    sites_of,
)
from mesomer.analyses.vb.interpret.properties import properties_of
from mesomer.analyses.vb.interpret.setup_warnings import (
    Comparison,
    lopsided_radical_warnings,
    setup_warnings,
    state_warnings,
)
from mesomer.analyses.vb.interpret.solution_warnings import diagnose, sliding_warnings, symmetry_warnings
from mesomer.analyses.vb.setup.record import SetupRecord
from mesomer.analyses.vb.setup.region import Region
from mesomer.analyses.vb.table import VBSCF, Method
from mesomer.chemistry.lewis.sites import Sites
from mesomer.chemistry.lewis.structure import Lewis, formal_charges
from mesomer.chemistry.mo.meanfield import MeanField
from mesomer.chemistry.mo.properties import Properties, mean_properties
from mesomer.chemistry.mo.relaxation import Relaxed
from mesomer.chemistry.nonorthogonal.model import Model
from mesomer.chemistry.nonorthogonal.optimise import Optimum
from mesomer.chemistry.nonorthogonal.orthogonal import OrthogonalEvaluation
from mesomer.chemistry.nonorthogonal.space import StructureSpace
from mesomer.chemistry.nonorthogonal.structures import Structure
from mesomer.chemistry.nonorthogonal.weights import hiberty
from mesomer.core.arrays import Array, Matrix, Vector
from mesomer.core.errors import CalculationError
from mesomer.core.notices import Sentence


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

    @property
    def model(self) -> Model:
        return self.optimum.model


@dataclass(frozen=True, eq=False)
class State:
    """One state of an average, over the result's structures. The ground state's ``root`` is 0."""

    root: int
    energy: float
    coefficients: Vector
    weights: dict[str, Vector]
    properties: Properties


@dataclass(frozen=True, eq=False)
class Solution:
    """Energies are in hartree. ``coefficients``, ``hamiltonian`` and ``overlap`` are over normalised structures.

    ``orbitals`` holds one column of basis-function coefficients an orbital. ``diabatic_energies`` holds, by their
    numbers, subsets of structures optimised alone. In VBCI each structure stands for itself with its excited
    structures. ``davidson_correction`` is not part of ``energy``.

    After VBPT2, VB-PDFT or VB-QMC, ``correlation`` says what was added to ``reference_energy``. The matrices stay
    the reference's, and so do the weights, but for Monte Carlo's own, which come with their standard errors.

    After an average, ``energy`` is the mean, and ``states`` holds each state. The weights and properties here are
    then those of the first state of the greatest share. In a ``solvent`` every energy is a free energy, and each
    diabatic state has surface charges of its own.

    Of more than 2,500 structures only the leading ones are listed, with Chirgwin-Coulson weights alone.
    ``weights_by_pairs`` sums those over all structures with 0, 1, ... doubly occupied active orbitals.

    ``mean_field_energy`` is that of RHF or ROHF, or None if it did not converge. ``active`` gives the active
    "electrons", and a label for each of the "orbitals". ``setup`` says how they are confined: by "fragments", a
    "pi plane", "hybrids", or "as given" in a deck or a study. ``wave_function`` is for the other parts of mesomer, and
    may change.

    ``electronic_state`` names the mean field of a radical or a metal compound. If the state is ``degenerate``, a
    warning says what the weights are of. ``unconfined_energy`` is CASSCF in the same active space, which hybrids are
    compared with where that is cheap. ``region`` is set if only the orbitals near the active atoms have relaxed.

    ``gradient`` is atoms by 3, in hartree per bohr, and ``gradient_kind`` says how it was found. After a geometry
    optimisation the result is that of the ``relaxed`` molecule, and each diabatic state has a minimum of its own.
    """

    method: str
    energy: float
    converged: bool
    evaluations: int
    structures: list[str]
    coefficients: Vector
    weights: dict[str, Vector]
    weights_by_pairs: Vector
    orbitals: Matrix
    warnings: list[str]
    mean_field_energy: float | None
    active: dict[str, Any]
    wave_function: WaveFunction = dataclasses.field(repr=False)
    davidson_correction: float | None = None
    ci_structures: int = dataclasses.field(default=0, repr=False)
    diabatic_energies: dict[tuple[int, ...], float] = dataclasses.field(default_factory=dict)
    correlation: str | None = None
    reference_energy: float | None = None
    energy_error: float | None = None
    weight_errors: Vector | None = None
    states: list[State] = dataclasses.field(default_factory=list)
    solvent: str | None = None
    setup: str = ""
    electronic_state: str = ""
    degenerate: bool = False
    unconfined_energy: float | None = None
    region: Region | None = None
    gradient: Matrix | None = None
    gradient_kind: str | None = None
    diabatic_gradients: dict[tuple[int, ...], Matrix] = dataclasses.field(default_factory=dict)
    relaxed: Relaxed | None = None
    diabatic_relaxed: dict[tuple[int, ...], Relaxed] = dataclasses.field(default_factory=dict)

    @property
    def mol(self) -> gto.Mole:
        return self.wave_function.model.mol

    @property
    def structure_count(self) -> int:
        return len(self.wave_function.model.structures)

    @property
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

    @property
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
            subset: self.resonance_energies[subset] + own.energy - self.diabatic_energies[subset]
            for subset, own in self.diabatic_relaxed.items()
        }

    @cached_property
    def properties(self) -> Properties:
        """Return the charges, spin populations, bond orders, dipole and overlaps of the active orbitals."""
        if components := self.wave_function.components:
            return mean_properties([state.properties for state in components])
        return self._properties(self.wave_function.optimum, ())

    @cached_property
    def diabatic_properties(self) -> dict[tuple[int, ...], Properties]:
        """Return the same for each diabatic state."""
        return {subset: self._properties(optimum, subset) for subset, optimum in self.wave_function.diabats.items()}

    def _properties(self, optimum: Optimum, subset: tuple[int, ...]) -> Properties:
        function, root = self.wave_function, optimum.model.main_root
        ci = function.ci_densities.get(subset)
        return properties_of(
            function.level.name if ci is None else self.method, optimum, root, function.full_molecule, ci
        )


class NotConvergedError(CalculationError):
    """``result`` holds the last orbitals, which a new calculation can take as ``restart``."""

    def __init__(self, result: Solution) -> None:
        super().__init__(f"{result.method} did not converge in {result.evaluations} evaluations.")
        self.result = result


def named_properties(result: Solution) -> dict[str, Properties]:
    """Return the properties of each state, averaged or diabatic, under words that say which it is."""
    level = result.properties.method
    named = {f"state {state.root}": state.properties for state in result.states}
    named = named or {f"the {level} function": result.properties}
    suffix = f", by {level}" * (level != result.method)
    return named | {
        f"structure {' + '.join(map(str, key))} alone{suffix}": own for key, own in result.diabatic_properties.items()
    }


def summarise(
    method: Method,
    final: Optimum,
    evaluations: int,
    record: SetupRecord,
    field: MeanField | None,
    parent: Optimum | None = None,
    unconfined: Comparison | None = None,
) -> Solution:
    """Return the result of an optimisation. ``parent`` is the solution that it grew from."""
    model, evaluation, root = final.model, final.evaluation, final.model.main_root
    roots, level = np.flatnonzero(model.roots).tolist(), VBSCF if method.ci_rank else method
    sites = sites_of(model, final.orbitals, record.layout)
    labeller, most_pairs = (
        labeller_of(model, final.orbitals, sites, record.layout),
        (model.active_electrons - model.mol.spin) // 2,
    )
    if isinstance(model.structures, StructureSpace):
        assert isinstance(evaluation, OrthogonalEvaluation)
        parents, vectors, shares = leading_structures(
            model.structures, evaluation.metric, [evaluation.amplitudes[k] for k in roots], sites.symmetries
        )
        each, matrices = [{"chirgwin_coulson": own} for own in shares], None
        by_pairs = weights_by_pairs(model.structures, final.weights, most_pairs)
    else:
        parents, vectors, matrices = bare_structures(model), evaluation.states[:, roots].T, evaluation
        squares = np.array(
            [sum(term.coefficient**2 for term in s.terms) or 2 ** len(s.bonds) for s in model.structures]
        )
        each = [
            evaluation.all_weights(k) | {"hiberty": hiberty(vector, squares / evaluation.norms**2)}
            for k, vector in zip(roots, vectors, strict=True)
        ]
        by_pairs = weights_by_pairs(parents, each[roots.index(root)]["chirgwin_coulson"], most_pairs)
    coefficients, weights = vectors[roots.index(root)], each[roots.index(root)]
    states = [
        State(k, float(evaluation.roots[k]), vector, own, properties_of(level.name, final, k, record.full_molecule))
        for k, vector, own in zip(roots, vectors, each, strict=True)
        if model.is_average
    ]
    lewis, reference = labeller.describe(parents), field.energy if field else None
    warnings = [
        *diagnose(final, parent, record),
        *symmetry_warnings(final, parents, weights["chirgwin_coulson"], sites),
    ]
    # More active orbitals do not stop one from sliding.
    record = record.without_advice() if any(sliding_warnings(final, directed=True)) else record
    warnings += setup_warnings(
        model, sites, record, None if reference is None else evaluation.energy - reference, unconfined
    )
    warnings += [*state_warnings(final, record.state, field), *lopsided_radical_warnings(final, record)]
    return Solution(
        method=method.name,
        energy=evaluation.energy,
        converged=final.converged,
        evaluations=evaluations,
        structures=[structure.text for structure in lewis],
        coefficients=coefficients,
        weights=weights,
        weights_by_pairs=by_pairs,
        orbitals=final.orbitals,
        warnings=warnings,
        mean_field_energy=reference,
        active=active_summary(labeller, sites, model.active_electrons),
        wave_function=WaveFunction(
            level, final, parents, lewis, labeller, sites, field, matrices, record.full_molecule
        ),
        states=states,
        setup=str(record.set_up),
        electronic_state=record.state.name,
        unconfined_energy=unconfined.energy if unconfined else None,
        region=record.region,
    )
