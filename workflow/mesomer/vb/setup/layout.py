"""What an automatic set-up finds: the supports, the active electrons and rough active orbitals."""

from collections.abc import Sequence
from dataclasses import dataclass

from pyscf import gto

from mesomer.arrays import Matrix
from mesomer.vb.engine.model import Model, Orbital, Support
from mesomer.vb.engine.structures import Structure


@dataclass(frozen=True, eq=False)
class Layout:
    """``inactive`` and ``delocalised`` give each inactive orbital's support at the L and the D level.

    The last ``spectators`` active orbitals hold one electron in every structure. ``unconfined`` is what the
    GVB methods give to the inactive and to the active orbitals. With ``shares_frame``, the inactive orbitals
    breathe only at the D level. The last two flags freeze the other orbitals during the S and the D step.
    """

    inactive: list[Support]
    delocalised: list[Support]
    active: list[Support]
    names: list[str]
    electrons: int
    unconfined: tuple[Support, Support]
    seeds: Matrix | None = None
    spectators: int = 0
    shares_frame: bool = False
    freezes_to_split: bool = False
    freezes_to_delocalise: bool = False

    def model(self, mol: gto.Mole, structures: Sequence[Structure], delocalised: bool = False) -> Model:
        """Return the VBSCF model of ``structures``, which number the inactive orbitals too."""
        inactive = [Orbital(support, False) for support in (self.delocalised if delocalised else self.inactive)]
        return Model(mol, (*inactive, *(Orbital(support, True) for support in self.active)), tuple(structures))
