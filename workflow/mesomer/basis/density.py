"""A molecule's one-electron density in its basis, wherever it came from."""

from dataclasses import dataclass

from pyscf import gto

from mesomer.arrays import Array, Matrix


@dataclass(frozen=True, eq=False)
class Density:
    """``spins`` holds the α and the β density matrix. ``source`` says in a few words how it was made."""

    mol: gto.Mole
    spins: Array
    source: str
    energy: float | None = None

    @property
    def total(self) -> Matrix:
        return self.spins[0] + self.spins[1]
