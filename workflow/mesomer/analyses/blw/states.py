"""The localised and the delocalised determinant at one geometry, and their gradients."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from pyscf import gto

from mesomer.analyses.blw.confinement import Confinement
from mesomer.chemistry.mo.kohn_sham import field_gradient, new_field
from mesomer.chemistry.mo.quadrature import store_grid
from mesomer.chemistry.mo.scf import SCF, converge
from mesomer.chemistry.nonorthogonal.determinant import DeterminantEnergy, DeterminantEvaluation
from mesomer.chemistry.nonorthogonal.optimise import Monitor, descend
from mesomer.core.arrays import Array, Matrix
from mesomer.core.errors import CalculationError
from mesomer.core.integrals.solvent import Solvent


@dataclass(frozen=True)
class Level:
    """Every calculation of one result has the same level, so that their energies can be subtracted."""

    functional: str
    solvent: Solvent | None
    is_fitted: bool

    def delocalised(self, mol: gto.Mole, start: Array) -> SCF:
        """``start`` is the α and the β density of a guess. It makes a singlet unrestricted if the two differ."""
        field = self.field(mol, is_unrestricted=bool(mol.spin) or not np.allclose(start[0], start[1]))
        return converge(field, start if field.istype("UHF") else start[0] + start[1])

    def field(self, mol: gto.Mole, is_unrestricted: bool) -> SCF:
        field = new_field(mol, self.functional, self.solvent, self.is_fitted, is_unrestricted)
        return store_grid(field) if hasattr(field, "xc") and not is_unrestricted else field


@dataclass(frozen=True, eq=False)
class Localised:
    """The converged determinant within a ``confinement``. ``first_energy`` is that of its starting orbitals."""

    confinement: Confinement
    field: SCF
    orbitals: Matrix
    evaluation: DeterminantEvaluation
    first_energy: float

    @cached_property
    def gradient(self) -> Matrix:
        response = self.confinement.response(self.evaluation.orbitals, self.evaluation.gradient)
        return field_gradient(self.evaluation.as_field(self.field)) + response


def localise(
    level: Level, confinement: Confinement, start: Matrix, monitor: Monitor, field: SCF | None = None
) -> Localised:
    """A ``field`` of this geometry lends its grid and its integrals, if it is of the right kind."""
    model, energies = confinement.model, []
    is_unrestricted = len(model.structures) > 1
    if field is None or field.istype("UHF") != is_unrestricted:
        field = level.field(model.mol, is_unrestricted)

    def progress(stage: str, count: int, energy: float) -> None:
        energies.append(energy)
        monitor.report(stage, count, energy)

    logger = replace(monitor, progress=progress)
    orbitals, evaluation, converged = descend(model, DeterminantEnergy(model, field), start, np.zeros(0), logger, "blw")
    monitor.evaluations += logger.evaluations
    if not converged:
        raise CalculationError(f"the localised orbitals did not converge in {logger.evaluations} evaluations.")
    return Localised(confinement, field, orbitals, evaluation, energies[0])
