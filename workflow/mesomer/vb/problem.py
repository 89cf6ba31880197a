"""A valence-bond calculation that is set up and not yet solved."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from mesomer.arrays import Matrix
from mesomer.errors import InputError
from mesomer.vb.breathing import check_breathing
from mesomer.vb.ci import RANKS, check_model
from mesomer.vb.model import Model


@dataclass(frozen=True, eq=False)
class Problem:
    """``model`` is the VBSCF problem, from which ``method`` goes on.

    The guess comes from ``start``, if given, and else from the mean field, helped by ``seeds`` for the active
    orbitals or by ``molecular_orbitals``: signed numbers, from 1, for some of them. ``local`` has narrower
    supports for the guess, and ``unconfined`` wider ones for the GVB methods. ``delocalised`` has those that the
    inactive orbitals get in a last stage, with the active ones frozen. The S levels leave the pairs in the
    orbitals ``unsplit`` whole and, with ``freezes_to_split``, move only the pairs that they split.
    """

    model: Model
    method: str
    seeds: Matrix | None = None
    start: Matrix | None = None
    molecular_orbitals: Mapping[int, Sequence[int]] = field(default_factory=dict)
    local: Model | None = None
    unconfined: Model | None = None
    delocalised: Model | None = None
    unsplit: frozenset[int] = frozenset()
    freezes_to_split: bool = False
    inactive_breathe: bool = True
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

    @property
    def splits(self) -> bool:
        return self.method in ("sl-bovb", "sd-bovb")
