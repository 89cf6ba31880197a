"""A valence-bond calculation that is set up and not yet solved."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from mesomer.arrays import Matrix
from mesomer.errors import InputError
from mesomer.vb.engine.model import Model
from mesomer.vb.methods.breathing import check_breathing
from mesomer.vb.methods.ci import RANKS, check_model
from mesomer.vb.methods.stages import Refinement, Stage


@dataclass(frozen=True, eq=False)
class Problem:
    """``model`` is the VBSCF problem, from which ``method`` goes on through its ``stages`` and ``refinements``.

    The guess is ``start``, or else comes from the mean field, helped by ``molecular_orbitals``: signed numbers,
    from 1, for some of the orbitals.
    """

    model: Model
    method: str
    stages: tuple[Stage, ...] = ()
    refinements: tuple[Refinement, ...] = ()
    start: Matrix | None = None
    molecular_orbitals: Mapping[int, Sequence[int]] = field(default_factory=dict)
    density_fitting: bool | None = None
    frozen_core: int | None = None
    max_iterations: int | None = None

    def __post_init__(self) -> None:
        if self.method.endswith("bovb"):
            check_breathing(len(self.model.structures))
        if self.method in RANKS:
            check_model(self.model, self.frozen_core, RANKS[self.method])
        if self.start is not None and not self.start.any(axis=0).all():
            raise InputError("an orbital of the guess is zero on the functions that the orbitals use.")
