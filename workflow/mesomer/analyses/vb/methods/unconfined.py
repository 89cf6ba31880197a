"""The same active space with no orbital confined, which is CASSCF. Unlike Hartree-Fock, it can judge a diradical."""

import numpy as np

from mesomer.analyses.vb.methods.orthonormal import is_complete, orthonormal_state, varying_orbitals
from mesomer.chemistry.mo.rasscf import Partition, rasscf
from mesomer.chemistry.nonorthogonal.optimise import Optimum
from mesomer.core.errors import CalculationError
from mesomer.core.integrals.hamiltonian import Hamiltonian

# Within these the comparison takes seconds.
MOST_FUNCTIONS, MOST_ORBITALS = 160, 8
# The energy is then within about 0.01 kcal/mol of its minimum.
_TOLERANCE = 1e-3


def unconfined_energy(optimum: Optimum, integrals: Hamiltonian, spectators: int = 0) -> float | None:
    """Return CASSCF from a VBSCF's orbitals, or None where that is dear, is another space, or does not converge.

    The ``spectators``, which hold one electron in every structure, are active in it too.
    """
    model = optimum.model
    if model.mol.nao > MOST_FUNCTIONS or not 0 < len(model.shared_active) <= MOST_ORBITALS:
        return None
    if not is_complete(model, spectators):
        return None
    state = orthonormal_state(optimum, integrals)
    orbitals = np.hstack([state.core, state.active, state.virtual])
    sizes = (state.core.shape[1], 0, len(varying_orbitals(model)), 0)
    try:
        found = rasscf(integrals, Partition(orbitals, sizes, np.zeros(orbitals.shape[1], int)), tolerance=_TOLERANCE)
    except CalculationError:
        return None
    return found.states[0].energy
