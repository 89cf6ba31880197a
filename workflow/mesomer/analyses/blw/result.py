"""The energy of one Lewis structure, or of some fragments, beside that of the whole molecule."""

from dataclasses import dataclass, field

import numpy as np
from pyscf import gto

from mesomer.analyses.blw import ANALYSIS
from mesomer.analyses.blw.fragments import Fragment
from mesomer.chemistry.lewis.stored import DRAWING, systems_text
from mesomer.chemistry.lewis.structure import Lewis
from mesomer.chemistry.mo.properties import Properties
from mesomer.chemistry.mo.relaxation import Relaxed
from mesomer.core.arrays import Matrix
from mesomer.core.basis.mole import from_pyscf
from mesomer.core.quantities import quantity, reported
from mesomer.outlets.result import Result


@dataclass(frozen=True, eq=False)
class BLWResult(Result):
    """The block-localised determinant of one Lewis structure, or else of some fragments.

    After a geometry optimisation, all but ``relaxed`` is at the minimum of the delocalised determinant.
    """

    _analysis, _rows = ANALYSIS, "term"

    level: str = quantity("the functional and the solvent", stored=False)
    energy: float = quantity("localised energy", "hartree")
    delocalised_energy: float = quantity("delocalised energy", "hartree")
    evaluations: int = quantity("evaluations of energy and gradient")
    properties: Properties = quantity("those of the localised density", repr=False)
    delocalised_properties: Properties = quantity("those of the real one", stored="delocalised_{}", repr=False)
    mol: gto.Mole = field(repr=False, kw_only=True)
    lewis: Lewis | None = field(default=None, repr=False)
    structure: str | None = quantity("localised structure", stored="lewis_structure", default=None)
    fragments: list[Fragment] = quantity(
        "the fragments", dims="fragment", stored="fragment_{}", first=1, default_factory=list
    )
    decomposition: dict[str, float] | None = quantity(
        "energy of each term", "hartree", "term", headline=True, default=None
    )
    gradient: Matrix | None = quantity("nuclear gradient", "hartree/bohr", "atom axis", default=None)
    relaxed: Relaxed | None = quantity("the minimum of the localised determinant", default=None)
    delocalised_relaxed: Relaxed | None = quantity("that of the real molecule", stored="delocalised_{}", default=None)

    @reported("resonance energy", "hartree", headline=True)
    def resonance_energy(self) -> float:
        """Return how far the localised determinant lies above the delocalised one, at one geometry."""
        return self.energy - self.delocalised_energy

    @reported("adiabatic resonance energy", "hartree")
    def adiabatic_resonance_energy(self) -> float | None:
        """Return the resonance energy with each determinant at its own geometry, if those were optimised."""
        return self.relaxed.energy - self.delocalised_energy if self.relaxed else None

    @reported(DRAWING, json=False)
    def _drawing(self) -> str | None:
        return systems_text(from_pyscf(self.mol), [([self.lewis], np.ones(1))]) if self.lewis else None

    @property
    def named_energies(self) -> dict[str, float]:
        """Return the terms of the decomposition, or the resonance energies, under the names that are printed."""
        terms = {name.replace("_", " ").capitalize(): energy for name, energy in (self.decomposition or {}).items()}
        if (adiabatic := self.adiabatic_resonance_energy) is not None:
            return terms | {"Vertical resonance energy": self.resonance_energy, "Adiabatic resonance energy": adiabatic}
        return terms or {"Resonance energy": self.resonance_energy}
