"""VBPT2: PySCF's second-order perturbation theory on a VBSCF function."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from pyscf import gto

from mesomer.errors import CalculationError
from mesomer.integrals.hamiltonian import LARGEST_EXACT_BASIS, Hamiltonian, hamiltonian_memory
from mesomer.memory import require_memory
from mesomer.vb.engine.model import Model
from mesomer.vb.engine.optimise import Optimum
from mesomer.vb.methods.ci import frozen_count
from mesomer.vb.methods.correlation import Correlation
from mesomer.vb.methods.orthonormal import as_casci, is_complete, orthonormal_state, varying_orbitals

# CASPT2 stores a density with eight active indices, and iterates over all its amplitudes.
_MOST_CASPT2_ORBITALS = 8
# Shifting the active levels by this much, in hartree, changes the energy by the shift times the squared amplitudes
# that they feel. Those are about 0.01 for each active orbital, unless a state intrudes.
_PROBE_SHIFT, _INTRUDING = 0.05, 0.12


def takes_nevpt2(mol: gto.Mole, active: int, complete: bool) -> bool:
    return complete and (active > _MOST_CASPT2_ORBITALS or mol.nao > LARGEST_EXACT_BASIS)


def check_room(mol: gto.Mole, frozen: int, inactive: int, active: int, complete: bool) -> float:
    """Return the bytes that VBPT2 needs, or refuse it if they are not at hand. ``inactive`` includes ``frozen``."""
    holes, outer = inactive - frozen, max(mol.nao - inactive - active, 0)
    doubles = ((holes + active) * (outer + active)) ** 2
    numbers = 2 * doubles + 8 * active**6 if takes_nevpt2(mol, active, complete) else 14 * doubles + 4 * active**8
    advice = "Freeze more orbitals (--frozen-core), use a smaller basis, or use vb-pdft."
    whole = "" if complete else " With all structures, a far cheaper variant applies."
    require_memory(8 * numbers + 1.5 * hamiltonian_memory(mol), f"VBPT2 with {active} active orbitals", advice + whole)
    return 8.0 * numbers


@dataclass(frozen=True)
class Perturbation:
    """Internally contracted CASPT2 without a shift or, for a large complete set, strongly contracted NEVPT2."""

    frozen_core: int | None = None
    name: ClassVar[str] = "vbpt2"

    def check(self, model: Model) -> None:
        active = varying_orbitals(model)
        inactive = len(set(model.sample[0].doubles) - set(active))
        frozen = min(frozen_count(model, self.frozen_core), inactive)
        check_room(model.mol, frozen, inactive, len(active), is_complete(model))

    def check_diabatic(self) -> list[str]:
        return []

    def __call__(self, optimum: Optimum, integrals: Hamiltonian) -> Correlation:
        from pyscf.mrpt import caspt2, nevpt2

        model, state = optimum.model, orthonormal_state(optimum, integrals)
        frozen = min(frozen_count(model, self.frozen_core), state.core.shape[1])
        casci, start = as_casci(state, integrals, frozen), optimum.evaluation.roots[np.argmax(model.roots)]
        detail = f"with {frozen} frozen orbital{'s' * (frozen != 1)}"
        if model.mol.nelectron - 2 * frozen < 2:
            return Correlation(float(start), f"no pair of electrons to correlate, {detail}")
        if takes_nevpt2(model.mol, casci.ncas, is_complete(model)):
            return Correlation(float(start + nevpt2.NEVPT(casci).kernel()), f"strongly contracted NEVPT2 {detail}")
        plain = caspt2.CASPT2(casci).run(max_cycle=100, conv_tol_normt=1e-5)
        if not plain.converged:
            raise CalculationError(
                "VBPT2 did not converge, as happens when a state intrudes. Leave out the diffuse functions, or use "
                "vb-pdft."
            )
        change = caspt2.CASPT2(casci, ipea_shift=_PROBE_SHIFT).run(conv_tol=1e-4, conv_tol_normt=2e-3).e_corr
        change -= plain.e_corr
        intrudes = not -1e-2 < change / _PROBE_SHIFT < _INTRUDING + 0.01 * casci.ncas
        warning = (
            "An intruder state makes the VBPT2 energy unreliable: a small shift of the active levels changes it by "
            f"{abs(change):.4f} hartree. Make more orbitals or structures active, leave out the diffuse functions, "
            "or use vb-pdft."
        )
        return Correlation(float(start + plain.e_corr), f"CASPT2 {detail}", (warning,) * intrudes)
