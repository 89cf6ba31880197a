"""The α and β density matrices of one state of a solved model."""

from itertools import combinations_with_replacement

import numpy as np
from pyscf.fci import direct_spin1

from mesomer.chemistry.nonorthogonal.blocks import group_structures
from mesomer.chemistry.nonorthogonal.coupling import Coupling, prepare
from mesomer.chemistry.nonorthogonal.optimise import Optimum
from mesomer.chemistry.nonorthogonal.orthogonal import OrthogonalEvaluation
from mesomer.core.arrays import Array
from mesomer.core.integrals.hamiltonian import Hamiltonian


def spin_densities(optimum: Optimum, root: int) -> Array:
    """Return P^σ_μν = Σ_KL c_K c_L P^σ_μν(K, L) over the basis functions, for the component with M_S = S."""
    model, evaluation = optimum.model, optimum.evaluation
    if isinstance(evaluation, OrthogonalEvaluation):
        size = len(evaluation.active.one)
        core, active = np.split(evaluation.basis, [evaluation.basis.shape[1] - size], axis=1)
        parts = direct_spin1.make_rdm1s(evaluation.amplitudes[root], size, evaluation.active.electrons)
        return core @ core.T + active @ np.array(parts) @ active.T
    size = len(model.overlap)
    overlap_only = Hamiltonian(model.mol, model.overlap, np.zeros((size, size)), np.zeros((size, 1, size)), 0.0)
    sides = [prepare(block, optimum.orbitals, overlap_only) for block in group_structures(model.structures)]
    coefficients, total = evaluation.states[:, root] / evaluation.norms, np.zeros((2, size, size))
    for bra, ket in combinations_with_replacement(sides, 2):
        total += Coupling(bra, ket, overlap_only).spin_densities(coefficients) * (1 if bra is ket else 2)
    return (total + total.transpose(0, 2, 1)) / 2
