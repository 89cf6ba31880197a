"""Projects a molecular-orbital wave function on structures (Racine et al., J. Comput. Chem. 2016, 37, 771)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from pyscf import gto

from mesomer.analyses.project.result import Projection
from mesomer.analyses.vb.interpret.leading import Symmetries, weights_by_pairs
from mesomer.analyses.vb.interpret.lewis import StructureLabeller
from mesomer.chemistry.lewis.structure import Lewis
from mesomer.chemistry.mo.state import MOState
from mesomer.chemistry.nonorthogonal.blocks import Block, group_structures
from mesomer.chemistry.nonorthogonal.coupling import biorthogonalise
from mesomer.chemistry.nonorthogonal.energy import evaluate, fix_phases, solve_structures
from mesomer.chemistry.nonorthogonal.model import Model, Orbital, Support
from mesomer.chemistry.nonorthogonal.strings import widen
from mesomer.chemistry.nonorthogonal.structures import Structure
from mesomer.chemistry.nonorthogonal.weights import all_weights
from mesomer.core.arrays import Indices, Matrix, Vector
from mesomer.core.errors import InputError
from mesomer.core.integrals.hamiltonian import Hamiltonian
from mesomer.core.notices import Notice
from mesomer.core.numerics.linear import span

LOW_TRUST = 0.85
# Along a direction of the overlap matrix with this eigenvalue, a coefficient could reach 100.
NEARLY_DEPENDENT = 1e-4


@dataclass(frozen=True, eq=False)
class StructureSet:
    """Structures over ``orbitals``, which may differ from one structure to the next.

    ``bare`` has them over the sites of ``labeller``, and ``texts`` in a user's own words. A set that is too large to
    write out has neither. ``active`` is as in a VBResult.
    """

    mol: gto.Mole
    orbitals: Matrix
    structures: Sequence[Structure]
    labeller: StructureLabeller
    bare: Sequence[Structure]
    active: dict[str, Any]
    symmetries: Symmetries = ()
    texts: Sequence[str] | None = None

    @cached_property
    def lewis(self) -> list[Lewis]:
        return self.labeller.describe(self.bare, self.texts)

    @cached_property
    def model(self) -> Model:
        """Return a model to evaluate, in which all but the last orbitals are inactive."""
        whole, inactive = Support(np.eye(self.mol.nao), ()), (self.mol.nelectron - self.active["electrons"]) // 2
        orbitals = tuple(Orbital(whole, index >= inactive) for index in range(self.orbitals.shape[1]))
        return Model(self.mol, orbitals, self.structures)

    def subset(self, indices: Sequence[int]) -> Self:
        return self._of([(self.structures[index], index, "") for index in indices])

    def determinants(self) -> Self:
        """Return each determinant of each structure as a structure of its own."""
        if not self.bare:
            raise InputError(f"{len(self.structures)} structures are too many to list their determinants.")
        return self._of(
            [
                (Structure(structure.doubles, terms=(term,)), index, f" ({number})")
                for index, structure in enumerate(self.structures)
                for number, term in enumerate(structure.determinants(without=structure.doubles), 1)
            ]
        )

    def _of(self, parts: list[tuple[Structure, int, str]]) -> Self:
        """Return new structures, each with the index of the one that it is drawn as, and a suffix to its text."""
        texts = [self.lewis[index].text + suffix for _, index, suffix in parts]
        return replace(
            self, structures=[part[0] for part in parts], bare=[self.bare[part[1]] for part in parts], texts=texts
        )


def solve_projection(overlap: Matrix, images: Vector) -> tuple[Vector, float, list[Notice]]:
    """Solve S c = b (eq 3). Return the normalised c, the trust factor τ = c·b (eq 4), and warnings."""
    basis, warnings = span(np.eye(len(overlap)), overlap, NEARLY_DEPENDENT), []
    if basis.shape[1] < len(overlap):
        warnings.append(
            Notice(
                "dependent-structures",
                f"The structures are nearly dependent, so {len(overlap) - basis.shape[1]} of their combinations were "
                "left out. The weights of the structures involved are not unique.",
            )
        )
    tau = float(np.linalg.norm(basis.T @ images))
    warnings += low_trust(tau)
    coefficients = basis @ basis.T @ images / tau if tau > 1e-8 else np.zeros(len(overlap))
    return fix_phases(coefficients[:, None])[:, 0], tau, warnings


def low_trust(tau: float) -> list[Notice]:
    message = f"The trust factor is only {tau:.0%}: these structures or their orbitals miss much of the state."
    return [Notice("low-trust", message)] if tau < LOW_TRUST else []


def project_by_strings(states: Sequence[MOState], onto: StructureSet, integrals: Hamiltonian) -> list[Projection]:
    blocks = group_structures(onto.structures)
    matrices = evaluate(integrals, blocks, onto.orbitals, [0.0])
    eigenvalues, eigenvectors = solve_structures(matrices.hamiltonian, matrices.overlap)
    projections = []
    for state in states:
        images = np.zeros(len(onto.structures))
        for block in blocks:
            images[block.members] = _overlaps(block, onto.orbitals, state, integrals.overlap)
        coefficients, tau, warnings = solve_projection(matrices.overlap, images / matrices.norms)
        likeness = eigenvectors.T @ matrices.overlap @ coefficients
        root = int(np.abs(likeness).argmax())
        with np.errstate(invalid="ignore"):
            weights = {
                kind: np.nan_to_num(values) for kind, values in all_weights(coefficients, matrices.overlap).items()
            }
        projections.append(
            Projection(
                structures=[lewis.text for lewis in onto.lewis],
                coefficients=coefficients,
                weights=weights,
                tau=tau,
                energy=float(coefficients @ matrices.hamiltonian @ coefficients) if coefficients.any() else np.nan,
                reference_energy=state.energy,
                eigenvector=eigenvectors[:, root] * np.sign(likeness[root]),
                eigenvalue=float(eigenvalues[root]),
                overlap=matrices.overlap,
                warnings=warnings,
                active=onto.active,
                structure_count=len(onto.structures),
                weights_by_pairs=weights_by_pairs(
                    onto.bare, weights["chirgwin_coulson"], (onto.active["electrons"] - onto.mol.spin) // 2
                ),
                lewis=onto.lewis,
                mol=onto.mol,
            )
        )
    return projections


def check_match(state: MOState, onto: StructureSet) -> None:
    ours, theirs = onto.mol, state.mol
    if ours.natm != theirs.natm or np.any(ours.atom_charges() != theirs.atom_charges()):
        raise InputError("the wave function and the structures are for different atoms.")
    if not np.allclose(ours.atom_coords(), theirs.atom_coords(), rtol=0, atol=1e-5):
        raise InputError("the wave function and the structures have different geometries or orientations.")
    if ours.nao != theirs.nao or not np.allclose(ours.intor("int1e_kin"), theirs.intor("int1e_kin"), atol=1e-4):
        raise InputError(
            f"the wave function and the structures have different bases ({theirs.nao} and {ours.nao} functions)."
        )
    term = next(onto.structures[0].determinants())
    electrons = [state.core.shape[1] + strings.shape[1] for strings in (state.alpha, state.beta)]
    if electrons != [len(term.alpha), len(term.beta)]:
        raise InputError(
            f"the wave function has {electrons[0]} α and {electrons[1]} β electrons, and the structures "
            f"{len(term.alpha)} and {len(term.beta)}."
        )


def _overlaps(block: Block, orbitals: Matrix, state: MOState, metric: Matrix) -> Vector:
    """Return b_K = <Φ_K|Ψ>, with Φ_K scaled as the engine scales it."""
    framed = orbitals[:, block.orbitals] @ block.frame(orbitals, metric)
    by_strings = string_overlaps(framed, len(block.core), block.strings, state, metric)
    return block.expansion.T @ by_strings[tuple(block.determinants.T)]


def string_overlaps(orbitals: Matrix, core: int, strings: Sequence[Indices], state: MOState, metric: Matrix) -> Matrix:
    """Return the overlaps of a state with the determinants of α and β ``strings``, which follow an orthonormal core."""
    overlap = orbitals.T @ metric @ np.hstack([state.core, state.active])
    left, right, paired, factor = biorthogonalise(overlap, core, state.core.shape[1])
    active = (left.T @ overlap @ right)[paired:, paired:]

    def minors(bra: Indices, ket: Indices) -> Matrix:
        bra, ket = widen(bra, core - paired), widen(ket, state.core.shape[1] - paired)
        return np.array([np.linalg.det(active[string][:, ket].transpose(1, 0, 2)) for string in bra])

    alpha = minors(strings[0], state.alpha)
    beta = (
        alpha
        if np.array_equal(strings[0], strings[1]) and np.array_equal(state.alpha, state.beta)
        else minors(strings[1], state.beta)
    )
    return factor * alpha @ state.amplitudes @ beta.T
