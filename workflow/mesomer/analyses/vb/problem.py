"""A valence-bond calculation that is set up and not yet solved."""

import dataclasses
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

from pyscf import gto

from mesomer.analyses.vb.methods.breathing import check_bovb_size
from mesomer.analyses.vb.methods.ci import check_model
from mesomer.analyses.vb.methods.correlation import Correlator
from mesomer.analyses.vb.methods.solvation import check_solvated
from mesomer.analyses.vb.methods.stages import Stage
from mesomer.analyses.vb.setup.record import SetupRecord
from mesomer.analyses.vb.table import Method
from mesomer.chemistry.mo.meanfield import MeanField
from mesomer.chemistry.nonorthogonal.model import Model
from mesomer.core.arrays import Matrix
from mesomer.core.errors import InputError
from mesomer.core.integrals.solvent import Solvent, check_cavity

_UNSAID = SetupRecord()


@dataclass(frozen=True, eq=False)
class Problem:
    """``model`` is the VBSCF problem, from which ``level`` goes on through its ``stages`` and ``refinements``.

    A refinement moves only some of the orbitals, and each diabatic state goes through it too. The ``correlator``
    of the method that is ``added`` comes last.
    The guess is ``start``, or else comes from the mean field, helped by ``molecular_orbitals``: signed numbers,
    from 1, for some of the orbitals. ``field`` has no energy if it is a nearby geometry's. A result that is only a
    step of a gradient or of a geometry ``is_compared`` with no CASSCF.
    """

    model: Model
    level: Method
    stages: tuple[Stage, ...] = ()
    refinements: tuple[Stage, ...] = ()
    start: Matrix | None = None
    molecular_orbitals: Mapping[int, Sequence[int]] = dataclasses.field(default_factory=dict)
    field: MeanField | None = None
    record: SetupRecord = _UNSAID
    density_fitting: bool | None = None
    frozen_core: int | None = None
    max_iterations: int | None = None
    added: Method | None = None
    correlator: Correlator | None = None
    solvent: Solvent | None = None
    is_compared: bool = True

    def __post_init__(self) -> None:
        if self.level.breathes:
            check_bovb_size(len(self.model.structures))
        # What the correlation will need is known only when the pairs outside a region are frozen.
        is_sized = self.record.region is None or self.model.outside.orbitals
        if self.level.ci_rank and is_sized:
            check_model(self.model, self.frozen_core, self.level.ci_rank)
        if self.correlator:
            if self.model.is_average:
                raise InputError(f"{self.method.name} takes one state, and not an average of several.")
            if is_sized:
                self.correlator.check(self.model)
        if self.solvent:
            check_solvated(self.model.roots)
            check_cavity(self.model.mol)
        if self.start is not None and not self.start.any(axis=0).all():
            raise InputError("an orbital of the guess is zero on the functions that the orbitals use.")

    @property
    def method(self) -> Method:
        return self.added or self.level

    def at_geometry(self, mol: gto.Mole) -> Self:
        return replace(self, model=replace(self.model, mol=mol), field=self.field and replace(self.field, energy=None))
