"""What an automatic set-up finds: the supports, the active electrons and rough active orbitals."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from pyscf import gto

from mesomer.chemistry.nonorthogonal.model import Model, Orbital, Restraint, Support
from mesomer.chemistry.nonorthogonal.structures import Structure
from mesomer.core.arrays import Matrix


class SetUp(StrEnum):
    """How the active orbitals are confined."""

    FRAGMENTS = "fragments"
    PI_PLANE = "pi plane"
    HYBRIDS = "hybrids"
    GIVEN = "as given"


@dataclass(frozen=True, eq=False)
class Layout:
    """``inactive`` and ``delocalised`` give each inactive orbital's support at the L and the D level.

    The last ``spectators`` active orbitals hold one electron in every structure. ``unconfined`` is what the
    GVB methods give to the inactive and to the active orbitals. With ``shares_frame``, the inactive orbitals
    breathe only at the D level. The next two flags freeze the other orbitals during the S and the D step.
    Hybrids of fixed direction also know their ``kinds``, σ or π, and which of them make the named ``bonds``.
    The inactive orbitals are kept off the columns of ``restraint``. A π plane ``lacks_mirror`` if it is not flat.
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
    restraint: Matrix | None = None
    kinds: Sequence[str] = ()
    bonds: Sequence[tuple[int, int]] = ()
    set_up: SetUp = SetUp.GIVEN
    lacks_mirror: bool = False

    def model(self, mol: gto.Mole, structures: Sequence[Structure], delocalised: bool = False) -> Model:
        """Return the VBSCF model of ``structures``, which number the inactive orbitals too."""
        inactive = [Orbital(support, False) for support in (self.delocalised if delocalised else self.inactive)]
        orbitals = (*inactive, *(Orbital(support, True) for support in self.active))
        members = tuple(range(len(inactive)))
        restraints = (Restraint(members, self.restraint),) if self.restraint is not None and members else ()
        return Model(mol, orbitals, structures, restraints=restraints)
