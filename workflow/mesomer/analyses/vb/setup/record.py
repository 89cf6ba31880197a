"""What a set-up was asked for and what it noticed. The result takes its labels and some warnings from this record."""

from dataclasses import dataclass, field, replace
from typing import Self

from pyscf import gto

from mesomer.analyses.vb.setup.directed import HybridPlan
from mesomer.analyses.vb.setup.layout import Layout, SetUp
from mesomer.analyses.vb.setup.region import Region
from mesomer.chemistry.lewis.notation import ActiveSpace
from mesomer.chemistry.mo.state_search import FoundState
from mesomer.core.notices import Notice


@dataclass(frozen=True)
class FrozenBond:
    """A bond that the inactive orbitals keep doubly occupied, and the words that would let it break."""

    first: int
    second: int
    advice: str


@dataclass(frozen=True, eq=False)
class SetupRecord:
    """``words`` is the active space that was asked for, and ``suggested_active`` one that would fit better.

    ``overcomplete`` structures are redundant on purpose. Only hybrids of fixed direction have a ``plan``.
    A deck names its ``basis``, and ``full_molecule`` has all of that basis, of which the model drops the unused shells.
    Only the orbitals of a ``region`` relax, if there is one.
    """

    layout: Layout | None = None
    words: ActiveSpace | None = None
    warnings: tuple[Notice, ...] = ()
    suggested_active: str = ""
    frozen_bonds: tuple[FrozenBond, ...] = ()
    overcomplete: bool = False
    plan: HybridPlan | None = None
    basis: str = ""
    full_molecule: gto.Mole | None = None
    state: FoundState = field(default_factory=FoundState)
    region: Region | None = None

    def without_advice(self) -> Self:
        """Take back the suggestion of more active orbitals."""
        warnings = (w.without_advice() if w.code == "incomplete-active-space" else w for w in self.warnings)
        return replace(self, warnings=tuple(warnings), suggested_active="")

    def adding(self, *warnings: Notice) -> Self:
        return replace(self, warnings=(*self.warnings, *warnings))

    @property
    def has_fixed_directions(self) -> bool:
        """Tell whether the orbitals point where we have put them, and not where a symmetry does."""
        return self.plan is not None or bool(self.layout and self.layout.lacks_mirror)

    @property
    def settled_words(self) -> ActiveSpace | None:
        """Return what is active at any other geometry."""
        return self.plan.active if self.plan else self.words

    @property
    def set_up(self) -> SetUp:
        return self.layout.set_up if self.layout else SetUp.GIVEN


def advising_active(warning: Notice, words: str) -> Notice:
    return warning.advising("Use {}.", active=words) if words else warning
