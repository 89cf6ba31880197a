"""A molecular-orbital wave function of any number of determinants."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from pyscf import fci, gto, scf

from mesomer.chemistry.mo.calculations import check_readable
from mesomer.core.arrays import Indices, Matrix
from mesomer.core.errors import InputError


@dataclass(frozen=True, eq=False)
class MOState:
    """Ψ = Σ amplitudes[a, b] |core α_a| |core β_b|. The strings index the ``active`` orbitals, and M_S = S."""

    mol: gto.Mole
    energy: float
    core: Matrix
    active: Matrix
    alpha: Indices
    beta: Indices
    amplitudes: Matrix

    @property
    def unpaired(self) -> int:
        return self.alpha.shape[1] - self.beta.shape[1]


def states_of(calculation: Any) -> list[MOState]:
    """Return the states of a finished PySCF RHF, ROHF, CASCI or CASSCF. Any other object is refused by name."""
    check_readable(calculation)
    if not hasattr(calculation, "ncas"):
        return [_determinant(calculation)]
    size, name = calculation.ncas, type(calculation.fcisolver).__name__
    core, active = np.split(calculation.mo_coeff[:, : calculation.ncore + size], [calculation.ncore], axis=1)
    vectors = calculation.ci if isinstance(calculation.ci, list | tuple) else [calculation.ci]
    energies = np.atleast_1d(getattr(calculation, "e_states", calculation.e_tot))
    (one_body, constant), two_body = calculation.get_h1eff(), calculation.get_h2eff()
    states = []
    for energy, stored, electrons in zip(energies, vectors, _electrons(calculation, len(vectors)), strict=True):
        vector = _full_vector(stored, size, electrons, name)
        if abs(constant + fci.direct_spin1.energy(one_body, two_body, vector, size, electrons) - energy) > 1e-3:
            raise InputError(
                f"the vectors of the {name} solver do not give its energies in these orbitals. Run the calculation "
                "again with PySCF's default solver, and leave its orbitals as they are."
            )
        vector, highest = _highest_component(vector, size, electrons)
        alpha, beta = (np.asarray(fci.cistring.gen_occslst(range(size), count), dtype=int) for count in highest)
        states.append(MOState(calculation.mol, float(energy), core, active, alpha, beta, vector))
    return states


def _determinant(field: scf.hf.RHF) -> MOState:
    """A Kohn-Sham determinant gets its own expectation value, and not the functional's energy."""
    mol, occupations, energy = field.mol, np.round(field.mo_occ), field.e_tot
    core, active = field.mo_coeff[:, occupations == 2], field.mo_coeff[:, occupations == 1]
    if hasattr(field, "xc"):
        energy = scf.uhf.UHF(mol).energy_tot(np.array([core @ core.T + active @ active.T, core @ core.T]))
    single = np.arange(active.shape[1])[None, :]
    return MOState(mol, float(energy), core, active, single, single[:, :0], np.ones((1, 1)))


def _electrons(calculation: Any, states: int) -> list[tuple[int, int]]:
    """Return each state's alpha and beta electrons. A solver's own spin outranks the calculation's."""
    alpha, beta = calculation.nelecas
    mixed = getattr(calculation.fcisolver, "fcisolvers", None)
    counts = []
    for solver in mixed or [calculation.fcisolver]:
        if getattr(solver, "charge", None):
            raise InputError("a state average over different charges cannot be read. Average each charge by itself.")
        spin = alpha - beta if getattr(solver, "spin", None) is None else solver.spin
        counts += [((alpha + beta + spin) // 2, (alpha + beta - spin) // 2)] * (solver.nroots if mixed else states)
    return counts


def _full_vector(stored: Any, size: int, electrons: tuple[int, int], solver: str) -> Matrix:
    if getattr(stored, "_strs", None) is not None:
        stored = fci.selected_ci.to_fci(stored, size, electrons)
    shape = tuple(fci.cistring.num_strings(size, count) for count in electrons)
    if not isinstance(stored, np.ndarray) or stored.size != np.prod(shape) or np.iscomplexobj(stored):
        raise InputError(f"the {solver} solver gives no real vector over determinants. Use PySCF's default solver.")
    return np.asarray(stored).reshape(shape)


def _highest_component(vector: Matrix, size: int, electrons: tuple[int, int]) -> tuple[Matrix, tuple[int, int]]:
    """Apply S+ until M_S = S, as for a triplet that was found among the M_S = 0 roots."""
    alpha, beta = electrons
    square = fci.spin_op.spin_square0(vector, size, electrons)[0]
    unpaired = alpha - beta + 2 * round((np.sqrt(4 * square + 1) - 1 - alpha + beta) / 2)
    if abs(square - unpaired * (unpaired + 2) / 4) > 0.05:
        raise InputError(f"a state mixes spins, with <S²> = {square:.2f}. Fix its spin, as fix_spin_ does.")
    while alpha - beta < unpaired:
        lowered = (fci.addons.des_b(vector, size, (alpha, beta), p) for p in range(size))
        raised = sum(fci.addons.cre_a(part, size, (alpha, beta - 1), p) for p, part in enumerate(lowered))
        vector, alpha, beta = raised / np.linalg.norm(raised), alpha + 1, beta - 1
    return vector, (alpha, beta)
