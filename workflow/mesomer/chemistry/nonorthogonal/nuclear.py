"""The derivatives of a solved model's energy by its integrals, from which its nuclear gradient follows."""

from itertools import combinations_with_replacement

import numpy as np

from mesomer.chemistry.nonorthogonal.blocks import group_structures
from mesomer.chemistry.nonorthogonal.coupling import Coupling, prepare
from mesomer.chemistry.nonorthogonal.optimise import Optimum
from mesomer.chemistry.nonorthogonal.orthogonal import OrthogonalEvaluation
from mesomer.core.integrals.derivatives import EnergyDerivatives
from mesomer.core.integrals.hamiltonian import Hamiltonian


def energy_derivatives(optimum: Optimum, integrals: Hamiltonian) -> EnergyDerivatives:
    """In a solvent, ``integrals`` holds the surface charges that the optimum has polarised."""
    evaluation, model = optimum.evaluation, optimum.model
    if isinstance(evaluation, OrthogonalEvaluation):
        size = len(evaluation.active.one)
        core, active = np.split(evaluation.basis, [evaluation.basis.shape[1] - size], axis=1)
        found = EnergyDerivatives(evaluation.density, -evaluation.basis @ evaluation.fock @ evaluation.basis.T)
        found.add_core(core @ core.T, evaluation.density - core @ core.T)
        found.add_active(active, active, evaluation.pair_density.reshape(size**2, -1) / 2)
        return found
    found = EnergyDerivatives(*np.zeros((2, *model.overlap.shape)))
    sides = [prepare(block, optimum.orbitals, integrals) for block in group_structures(model.structures)]
    for bra, ket in combinations_with_replacement(sides, 2):
        coupling = Coupling(bra, ket, integrals)
        for root in np.flatnonzero(model.roots).tolist():
            # Every term is quadratic in the coefficients, which so can carry the weight of the state and of the pair.
            scale = np.sqrt(model.roots[root] * (1 if bra is ket else 2))
            coupling.add_to(found, scale * evaluation.states[:, root] / evaluation.norms, evaluation.energies[root])
    return found
