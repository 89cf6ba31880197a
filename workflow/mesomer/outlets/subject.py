"""What an analysis in a basis is about."""

from dataclasses import dataclass
from typing import Self

from pyscf import gto

from mesomer.core.arrays import Array
from mesomer.core.basis.density import Density
from mesomer.core.errors import InputError


@dataclass(frozen=True, eq=False)
class Subject:
    """A molecule in its basis. Its SCF may ``start`` from an α and a β density. A finished ``density`` needs none."""

    mol: gto.Mole
    start: Array | None = None
    density: Density | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.mol, gto.Mole):
            kind = type(self.mol).__name__
            raise InputError(f"expected a PySCF Mole, as to_pyscf(molecule, basis) gives, not a {kind}.")

    @classmethod
    def of_density(cls, density: Density) -> Self:
        return cls(density.mol, density=density)
