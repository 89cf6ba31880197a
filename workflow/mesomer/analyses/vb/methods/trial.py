"""The function that Monte Carlo samples, and what its samples add up to. Nothing here needs pyqmc."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mesomer.analyses.vb.methods.correlation import Sampled
from mesomer.chemistry.nonorthogonal.blocks import group_structures
from mesomer.chemistry.nonorthogonal.energy import evaluate
from mesomer.chemistry.nonorthogonal.optimise import Optimum
from mesomer.core.arrays import Array, Matrix, Vector
from mesomer.core.errors import CalculationError
from mesomer.core.integrals.hamiltonian import Hamiltonian
from mesomer.core.notices import Notice

# The walkers form this many groups that never meet, whose scatter gives the error.
CHAINS = 20
_LARGE_ERROR = 0.01


@dataclass(frozen=True, eq=False)
class Trial:
    """Ψ = J Σ_K c_K Φ_K. Φ_K has the coefficients ``expansion[:, K]`` on determinants of ``orbitals``.

    ``alpha`` and ``beta`` list each determinant's orbitals. ``jastrow`` holds the parameters of J, or none.
    ``history`` has the energy and its error at each step of their optimisation.
    """

    orbitals: Matrix
    alpha: Matrix
    beta: Matrix
    expansion: Matrix
    coefficients: Vector
    jastrow: Vector
    history: Matrix


def trial_of(optimum: Optimum, integrals: Hamiltonian) -> Trial:
    """Return the valence-bond function itself, over normalised structures."""
    model, blocks = optimum.model, group_structures(optimum.model.structures)
    norms = evaluate(integrals, blocks, optimum.orbitals, [0.0]).norms
    columns, rows, start = [], [], 0
    strings: tuple[list[Array], list[Array]] = [], []
    for block in blocks:
        columns.append(optimum.orbitals[:, block.orbitals] @ block.frame(optimum.orbitals, integrals.overlap))
        core = np.tile(np.arange(len(block.core)), (len(block.determinants), 1))
        for of_spin, table, chosen in zip(strings, block.strings, block.determinants.T, strict=True):
            of_spin.append(start + np.hstack([core, len(block.core) + table[chosen]]))
        rows.append(np.zeros((len(block.determinants), len(norms))))
        rows[-1][:, block.members] = block.expansion.toarray()
        start += len(block.orbitals)
    alpha, beta = (np.vstack(of_spin).astype(int) for of_spin in strings)
    coefficients = optimum.evaluation.states[:, model.main_root]
    return Trial(np.hstack(columns), alpha, beta, np.vstack(rows) / norms, coefficients, np.zeros(0), np.zeros((0, 2)))


def estimate(trial: Trial, runs: Sequence[Matrix], reference_energy: float) -> Sampled:
    """Pool runs of equal length. Each has a row for each chain: its mean energy, and then its mean weights.

    A weight is the mean of c_K Φ_K / Σ c_L Φ_L, which is Chirgwin and Coulson's.
    """
    chains = np.vstack(runs)
    means, errors = chains.mean(axis=0), chains.std(axis=0, ddof=1) / np.sqrt(len(chains))
    energy, error, warnings = float(means[0]), float(errors[0]), []
    if trial.jastrow.size and energy > reference_energy + 5 * error + 1e-3:
        raise CalculationError(
            f"the Jastrow factor did not converge: it raises the energy by {energy - reference_energy:.3f} hartree. "
            "Take more samples, or a basis with a core potential, such as ccecp-cc-pvdz."
        )
    if error > _LARGE_ERROR:
        warnings.append(
            Notice(
                "too-few-samples",
                f"The Monte Carlo error is {error:.3f} hartree. Take more samples, and for atoms past helium a basis "
                "with a core potential, such as ccecp-cc-pvdz.",
            )
        )
    if len(late := trial.history[len(trial.history) // 2 :]):
        fall, noise = late[:, 0].mean() - energy, np.hypot(np.linalg.norm(late[:, 1]) / len(late), error)
        if fall > max(4 * noise, 0.1 * (reference_energy - energy)):
            warnings.append(
                Notice(
                    "too-few-samples",
                    "The energy was still falling when the Jastrow factor was fixed. Take more samples.",
                )
            )
    kind = f"variational Monte Carlo {'with' if trial.jastrow.size else 'without'} a Jastrow factor"
    return Sampled(
        energy,
        kind,
        tuple(warnings),
        energy_error=error,
        coefficients=trial.coefficients,
        weights=means[1:],
        weight_errors=errors[1:],
    )
