"""Which calculations can take a solvent, and how they find their lowest state in it."""

from collections.abc import Iterator, Sequence

import numpy as np
from pyscf import gto

from mesomer.chemistry.mo.meanfield import MeanField
from mesomer.chemistry.nonorthogonal.model import Model
from mesomer.chemistry.nonorthogonal.optimise import TOLERANCE, Monitor, Optimum, optimise
from mesomer.core.arrays import Matrix
from mesomer.core.errors import InputError
from mesomer.core.integrals.hamiltonian import Hamiltonian
from mesomer.core.integrals.solvent import guessed_radii
from mesomer.core.notices import Notice

# In hartree: the work of taking the solvent from one polarisation to another that counts as different.
_OTHER_SIDE = 0.02


def check_solvated(roots: Sequence[float]) -> None:
    if len(roots) > 1:
        raise InputError("a solvent is in equilibrium with the ground state, so it takes no other root and no average.")


def cavity_warnings(mol: gto.Mole) -> Iterator[Notice]:
    if elements := guessed_radii(mol):
        yield (
            Notice(
                "guessed-radius",
                f"PySCF has no van der Waals radius for {' and '.join(elements)}, so the cavity takes 2 angstrom. "
                "If the solvent reaches that atom, the energy is only rough.",
            )
        )


def optimise_in_medium(
    model: Model,
    integrals: Hamiltonian,
    orbitals: Matrix,
    monitor: Monitor,
    stage: str,
    field: MeanField | None,
    tolerance: float = TOLERANCE,
) -> Optimum:
    """Optimise a model. In a solvent, start again from the mean field's polarisation if that is far off.

    A solvent stabilises whichever state has polarised it. So two radicals can be a local minimum where their ions lie
    lower, and the other way round.
    """
    first = optimise(model, integrals, orbitals, monitor, stage, tolerance)
    if integrals.surface is None or field is None or len(model.structures) == 1:
        return first
    gap = integrals.polarisation(field.density) - integrals.polarisation(first.evaluation.density)
    if np.sum(gap**2) / 2 < _OTHER_SIDE:
        return first
    second = optimise(model, integrals, orbitals, monitor, stage, tolerance, field.density)
    return second if second.converged and second.evaluation.energy < first.evaluation.energy - 1e-6 else first
