"""A valence-bond calculation that is set up and not yet solved."""

import dataclasses
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

from pyscf import gto

from mesomer.arrays import Matrix
from mesomer.errors import InputError
from mesomer.integrals.solvent import Solvent, check_cavity
from mesomer.reference.meanfield import MeanField
from mesomer.vb.engine.model import Model
from mesomer.vb.methods.breathing import check_breathing
from mesomer.vb.methods.ci import RANKS, check_model
from mesomer.vb.methods.correlation import Correlator
from mesomer.vb.methods.solvation import check_solvated
from mesomer.vb.methods.stages import Stage
from mesomer.vb.setup.brief import Brief

_UNSAID = Brief()


@dataclass(frozen=True, eq=False)
class Problem:
    """``model`` is the VBSCF problem, from which ``method`` goes on through its ``stages`` and ``refinements``.

    A refinement moves only some of the orbitals, and each diabatic state goes through it too. A ``correlator``
    comes last.
    The guess is ``start``, or else comes from the mean field, helped by ``molecular_orbitals``: signed numbers,
    from 1, for some of the orbitals. ``field`` has no energy if it is a nearby geometry's.
    """

    model: Model
    method: str
    stages: tuple[Stage, ...] = ()
    refinements: tuple[Stage, ...] = ()
    start: Matrix | None = None
    molecular_orbitals: Mapping[int, Sequence[int]] = dataclasses.field(default_factory=dict)
    field: MeanField | None = None
    brief: Brief = _UNSAID
    density_fitting: bool | None = None
    frozen_core: int | None = None
    max_iterations: int | None = None
    correlator: Correlator | None = None
    solvent: Solvent | None = None

    def __post_init__(self) -> None:
        if self.method.endswith("bovb"):
            check_breathing(len(self.model.structures))
        if self.method in RANKS:
            check_model(self.model, self.frozen_core, RANKS[self.method])
        if self.correlator:
            if self.model.is_average:
                raise InputError(f"{self.correlator.name} takes one state, and not an average of several.")
            self.correlator.check(self.model)
        if self.solvent:
            check_solvated(self.correlator.name if self.correlator else self.method, self.model.roots)
            check_cavity(self.model.mol)
        if self.start is not None and not self.start.any(axis=0).all():
            raise InputError("an orbital of the guess is zero on the functions that the orbitals use.")

    def at_geometry(self, mol: gto.Mole) -> Self:
        return replace(self, model=replace(self.model, mol=mol), field=self.field and replace(self.field, energy=None))
