"""VBPT2 (Chen, Song, Shaik, Hiberty and Wu, J. Phys. Chem. A 2009, 113, 11560), by PySCF's CASPT2 or NEVPT2.

With Ψ₀ the VBSCF function, Ψ₁ solves (H₀ - E₀) Ψ₁ = -(H - E) Ψ₀ among its single and double excitations, and the
energy gains <Ψ₀|H|Ψ₁>.
"""

from dataclasses import dataclass
from typing import ClassVar

from pyscf import gto

from mesomer.analyses.vb.methods.ci import frozen_count
from mesomer.analyses.vb.methods.correlation import Correlation, Correlator
from mesomer.analyses.vb.methods.orthonormal import as_casci, is_complete, orthonormal_state, varying_orbitals
from mesomer.chemistry.nonorthogonal.model import Model
from mesomer.chemistry.nonorthogonal.optimise import Optimum
from mesomer.core.errors import CalculationError, InputError, counted
from mesomer.core.integrals.hamiltonian import LARGEST_EXACT_BASIS, Hamiltonian, hamiltonian_memory
from mesomer.core.memory import require_memory
from mesomer.core.notices import Notice, spelled

_CASPT2 = "K. Andersson, P.-Å. Malmqvist and B. O. Roos, J. Chem. Phys. 1992, 96, 1218."
_NEVPT2 = "C. Angeli, R. Cimiraglia and J.-P. Malrieu, J. Chem. Phys. 2002, 117, 9138."
# CASPT2 stores a density with eight active indices, and iterates over all its amplitudes.
_MOST_CASPT2_ORBITALS = 8
# Shifting the active levels by this much, in hartree, changes the energy by the shift times the squared amplitudes
# that they feel. Those are about 0.01 for each active orbital, unless a state intrudes.
_PROBE_SHIFT, _INTRUDING = 0.05, 0.12


def takes_nevpt2(mol: gto.Mole, active: int, complete: bool, variant: str | None) -> bool:
    if variant == "nevpt2" and not complete:
        raise InputError("NEVPT2 needs all the structures. Take them all, or use the variant caspt2.")
    large = active > _MOST_CASPT2_ORBITALS or mol.nao > LARGEST_EXACT_BASIS
    return variant == "nevpt2" if variant else complete and large


def check_room(
    mol: gto.Mole, functions: int, frozen: int, inactive: int, active: int, complete: bool, variant: str | None
) -> float:
    """Return the bytes that VBPT2 needs, or refuse it if they are not at hand. ``inactive`` includes ``frozen``."""
    holes, outer = inactive - frozen, max(functions - inactive - active, 0)
    doubles = ((holes + active) * (outer + active)) ** 2
    cheaply = takes_nevpt2(mol, active, complete, variant)
    numbers = 2 * doubles + 8 * active**6 if cheaply else 14 * doubles + 4 * active**8
    advice = f"Freeze more orbitals with {spelled(frozen_core=...)}, use a smaller basis, or use vb-pdft."
    whole = "" if cheaply else " With all structures, the far cheaper variant nevpt2 applies."
    require_memory(8 * numbers + 1.5 * hamiltonian_memory(mol), f"VBPT2 with {active} active orbitals", advice + whole)
    return 8.0 * numbers


@dataclass(frozen=True)
class Perturbation(Correlator):
    """Internally contracted CASPT2 without a shift or, for a large complete set, strongly contracted NEVPT2."""

    frozen_core: int | None = None
    variant: str | None = None
    excites: ClassVar[bool] = True

    def rough_memory(self, mol: gto.Mole, frozen: int, inactive: int, active: int, complete: bool) -> float:
        # Only the set-up knows whether a list is complete, and check looks at that again.
        return check_room(mol, mol.nao, frozen, inactive, active, complete or self.variant == "nevpt2", self.variant)

    def check(self, model: Model) -> float:
        active = varying_orbitals(model)
        inactive = len(set(model.sample[0].doubles) - set(active))
        frozen = min(frozen_count(model, self.frozen_core), inactive)
        return check_room(model.mol, model.functions, frozen, inactive, len(active), is_complete(model), self.variant)

    def __call__(self, optimum: Optimum, integrals: Hamiltonian) -> Correlation:
        from pyscf.mrpt import caspt2, nevpt2

        model, state = optimum.model, orthonormal_state(optimum, integrals)
        frozen = min(frozen_count(model, self.frozen_core), state.core.shape[1])
        casci, start = as_casci(state, integrals, frozen), optimum.evaluation.roots[model.main_root]
        detail = f"with {counted(frozen, 'frozen orbital')}"
        if model.mol.nelectron - 2 * frozen < 2:
            return Correlation(float(start), f"no pair of electrons to correlate, {detail}")
        if takes_nevpt2(model.mol, casci.ncas, is_complete(model), self.variant):
            kind = f"strongly contracted NEVPT2 {detail}"
            return Correlation(float(start + nevpt2.NEVPT(casci).kernel()), kind, (), ((f"It is {kind}", _NEVPT2),))
        plain = caspt2.CASPT2(casci).run(max_cycle=100, conv_tol_normt=1e-5)
        if not plain.converged:
            raise CalculationError(
                "VBPT2 did not converge, as happens when a state intrudes. Leave out the diffuse functions, or use "
                "vb-pdft."
            )
        change = caspt2.CASPT2(casci, ipea_shift=_PROBE_SHIFT).run(conv_tol=1e-4, conv_tol_normt=2e-3).e_corr
        change -= plain.e_corr
        intrudes = not -1e-2 < change / _PROBE_SHIFT < _INTRUDING + 0.01 * casci.ncas
        warning = Notice(
            "intruder-state",
            "An intruder state makes the VBPT2 energy unreliable: a small shift of the active levels changes it by "
            f"{abs(change):.4f} hartree. Make more orbitals or structures active, leave out the diffuse functions, "
            "or use vb-pdft.",
        )
        kind = f"CASPT2 {detail}"
        return Correlation(
            float(start + plain.e_corr), kind, (warning,) if intrudes else (), ((f"It is {kind}", _CASPT2),)
        )
