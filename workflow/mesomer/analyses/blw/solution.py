"""The energy of one Lewis structure, or of some fragments, beside that of the whole molecule."""

from dataclasses import dataclass, field

from pyscf import gto

from mesomer.analyses.blw.fragments import Fragment
from mesomer.chemistry.lewis.structure import Lewis
from mesomer.chemistry.mo.properties import Properties
from mesomer.chemistry.mo.relaxation import Relaxed
from mesomer.core.arrays import Matrix


@dataclass(frozen=True, eq=False)
class BLWSolution:
    """Energies are in hartree. ``energy`` is that of the block-localised determinant, at the ``level``.

    It is of one Lewis ``structure``, or else of the ``fragments``. Their ``decomposition`` has the "frozen",
    "polarisation" and "charge_transfer" energies, and their "total". ``properties`` are those of the localised density.
    ``gradient`` is that of ``energy``, atoms by 3 in hartree per bohr.

    After a geometry optimisation these are all at the ``delocalised_relaxed`` molecule, and ``relaxed`` is the minimum
    of the localised determinant.
    """

    level: str
    energy: float
    delocalised_energy: float
    evaluations: int
    structure: str | None
    fragments: list[Fragment]
    decomposition: dict[str, float] | None
    properties: Properties = field(repr=False)
    delocalised_properties: Properties = field(repr=False)
    warnings: list[str]
    mol: gto.Mole = field(repr=False)
    lewis: Lewis | None = field(repr=False)
    gradient: Matrix | None = None
    relaxed: Relaxed | None = None
    delocalised_relaxed: Relaxed | None = None

    @property
    def resonance_energy(self) -> float:
        """Return how far the localised determinant lies above the delocalised one, at one geometry."""
        return self.energy - self.delocalised_energy

    @property
    def adiabatic_resonance_energy(self) -> float | None:
        """Return the same with each at its own geometry, if those were optimised."""
        return self.relaxed.energy - self.delocalised_energy if self.relaxed else None

    @property
    def named_energies(self) -> dict[str, float]:
        """Return the terms of the decomposition, or the resonance energies, under the names that are printed."""
        terms = {name.replace("_", " ").capitalize(): own for name, own in (self.decomposition or {}).items()}
        if (adiabatic := self.adiabatic_resonance_energy) is not None:
            return terms | {"Vertical resonance energy": self.resonance_energy, "Adiabatic resonance energy": adiabatic}
        return terms or {"Resonance energy": self.resonance_energy}
