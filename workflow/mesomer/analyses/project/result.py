"""States of a molecular-orbital calculation, as structures."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
from pyscf import gto

from mesomer.analyses.project import ANALYSIS
from mesomer.chemistry.lewis.stored import DRAWING, WEIGHT, WEIGHTS, structures_text
from mesomer.chemistry.lewis.structure import Lewis, formal_charges
from mesomer.core.arrays import Matrix, Vector
from mesomer.core.basis.mole import from_pyscf
from mesomer.core.errors import InputError
from mesomer.core.notices import Notice
from mesomer.core.quantities import quantity, reported
from mesomer.outlets.result import Result


@dataclass(frozen=True, eq=False)
class Projection(Result):
    """One state as structures. Its trust factor is at most 1. The first of the largest coefficients is positive.

    ``eigenvector`` is the root of HC = ESC in the same structures that is closest to the projection. Of more than 2,500
    structures only the leading ones are listed, with Chirgwin-Coulson weights alone and no ``overlap``.

    Args:
        groups: lists of structure numbers, from 1
    """

    _analysis, _rows = ANALYSIS, "structure"

    structures: list[str] = quantity("structure", "1", "structure", stored="structure_label", first=1, shared=True)
    coefficients: Vector = quantity("coefficient", "1", "structure")
    weights: dict[str, Vector] = quantity(WEIGHT, "1", "structure", stored=WEIGHTS, headline=True)
    tau: float = quantity("trust factor", headline=True)
    energy: float = quantity("energy of the projected function", "hartree", stored="state_energy")
    reference_energy: float = quantity("energy of the reference", "hartree")
    eigenvalue: float = quantity("nearest eigenvalue in the structures", "hartree", json=False)
    eigenvector: Vector = quantity("its eigenvector", "1", "structure", json=False)
    overlap: Matrix | None = quantity("overlap", "1", "structure other_structure", json=False, shared=True)
    active: dict[str, Any] = quantity("the active space", stored=False, shared=True)
    structure_count: int = quantity("structures, listed or not", shared=True)
    weights_by_pairs: Vector = quantity("weight by doubly occupied active orbitals", "1", "pairs", first=0)
    lewis: list[Lewis] = field(repr=False, kw_only=True)
    mol: gto.Mole = field(repr=False, kw_only=True)

    @reported("formal charges", "e", stored=False, shared=True)
    def formal_charges(self) -> list[list[int]] | None:
        return formal_charges(self.lewis)

    @reported(DRAWING, json=False, shared=True)
    def _drawing(self) -> str:
        return structures_text(from_pyscf(self.mol), self.lewis)

    def regroup(self, groups: Sequence[Sequence[int]]) -> tuple[Vector, Vector]:
        """Return the coefficient and weight of each normalised partial sum (eq 7). Structures count from 1."""
        if self.overlap is None:
            raise InputError(f"{self.structure_count} structures are too many to regroup.")
        parts = np.array([np.isin(range(1, len(self.structures) + 1), group) * self.coefficients for group in groups])
        return np.sqrt(np.einsum("gi,gi->g", parts, parts @ self.overlap)), parts @ self.overlap @ self.coefficients


@dataclass(frozen=True, eq=False)
class ProjectedStates(Result):
    """The states of one calculation, from the lowest."""

    _analysis, _rows = ANALYSIS, "state"

    states: list[Projection] = quantity("each state", dims="state", first=0)
    mol: gto.Mole = field(repr=False, kw_only=True)

    @classmethod
    def of(cls, states: list[Projection]) -> Self:
        """A warning that only some of the states have says which."""
        warnings = [
            warning if all(warning in other.warnings for other in states) else warning.at(f"State {number}")
            for number, state in enumerate(states)
            for warning in state.warnings
        ]
        return cls(states, mol=states[0].mol, warnings=list(dict.fromkeys(warnings)), remarks=states[0].remarks)

    def _with_notices(self, earlier: Sequence[Notice]) -> Self:
        return self.of([state._with_notices(earlier) for state in self.states])
