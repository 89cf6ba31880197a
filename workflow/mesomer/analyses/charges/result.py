"""The charges of one molecule."""

from dataclasses import dataclass, field

from mesomer.analyses.charges import ANALYSIS
from mesomer.core.arrays import Vector
from mesomer.core.molecule import Molecule
from mesomer.core.quantities import quantity, reported
from mesomer.outlets.result import Result


@dataclass(frozen=True, eq=False)
class GCETerms:
    """Morales's energy function, and its four maps with their two-state eigenproblems."""

    mulliken_charges: Vector = quantity("Mulliken charge", "e", "atom")
    scaled_overlap: float = quantity("S(R)/S(R0)")
    a: float = quantity("constant A of eq 32", "hartree")
    b: float = quantity("linear coefficient B of eq 32", "hartree")
    b_tilde: float = quantity("linear coefficient of eq 39", "hartree")
    c: float = quantity("quadratic coefficient C of eq 32", "hartree")
    map_charge: dict[str, float] = quantity("stationary charge of the first atom", "e", "map")
    map_energy: dict[str, float] = quantity("stationary energy", "hartree", "map")
    two_state_charge: dict[str, float] = quantity("two-state charge of the first atom", "e", "map")
    two_state_energy: dict[str, float] = quantity("two-state energy", "hartree", "map")


@dataclass(frozen=True, eq=False)
class Charges(Result):
    """The atomic charges of a ``molecule``."""

    _analysis, _rows = ANALYSIS, "atom"

    molecule: Molecule = field(repr=False)
    model: str = quantity("the model", stored=False)
    charges: Vector = quantity("charge", "e", "atom", headline=True)
    _gce: GCETerms | None = quantity("the terms of gce", json=False, default=None, repr=False)

    @reported("each atom's element", stored=False)
    def _atoms(self) -> tuple[str, ...]:
        return self.molecule.symbols
