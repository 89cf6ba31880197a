"""The density of a finished PySCF calculation."""

from typing import Any

import numpy as np
from pyscf import gto, scf

from mesomer.core.basis.density import Density
from mesomer.core.basis.mole import with_alpha_excess
from mesomer.core.errors import CalculationError, InputError
from mesomer.core.notices import warn

_READABLE = "Give a Mole, or an SCF, CASCI, CASSCF, MP2, CISD or CCSD object of PySCF that has been run."
# The most that a density's trace may differ from the molecule's electrons.
_SAME_ELECTRONS = 1e-3


def density_of(calculation: Any, source: str | None = None) -> Density:
    name, mol = type(calculation).__name__, getattr(calculation, "mol", None)
    # A periodic cell is no Mole.
    if not isinstance(mol, gto.Mole) or not (hasattr(calculation, "make_rdm1") and hasattr(calculation, "mo_coeff")):
        raise InputError(f"a {name} object has no density of a molecule. {_READABLE}")
    held = vars(calculation)
    if any(key in held and held[key] is None for key in ("mo_coeff", "ci", "t2")):
        raise InputError(f"this {name} has not been run. {_READABLE}")
    mean_field = getattr(calculation, "_scf", calculation)
    is_cas = hasattr(calculation, "ncas")
    if not np.all(getattr(calculation, "converged", True)) or not (is_cas or mean_field.converged):
        raise CalculationError(f"this {name} has not converged.")
    if isinstance(held.get("ci"), list | tuple):
        if not hasattr(calculation, "weights"):
            raise InputError(f"this {name} holds several states. Keep one, as in casci.ci = casci.ci[0].")
        warn("averaged-density", f"This {name} is an average of states, and so is its density.")
    if isinstance(calculation, scf.hf.SCF):
        matrices = np.asarray(calculation.make_rdm1())
    else:
        matrices = np.asarray(calculation.make_rdm1s() if is_cas else calculation.make_rdm1(ao_repr=True))
    if matrices.shape not in ((mol.nao,) * 2, (2, mol.nao, mol.nao)) or np.abs(matrices.imag).max() > 1e-8:
        raise InputError(f"this {name} has complex orbitals, or ones that mix the spins. {_READABLE}")
    spins = np.real(matrices if matrices.ndim == 3 else [matrices / 2] * 2)
    spins = (spins + spins.transpose(0, 2, 1)) / 2
    alpha, beta = np.sum(spins * mol.intor_symmetric("int1e_ovlp"), axis=(1, 2))
    unpaired = round(alpha - beta)
    if abs(alpha + beta - mol.nelectron) > _SAME_ELECTRONS or (mol.nelectron - unpaired) % 2:
        raise InputError(
            f"this {name} has {alpha:.2f} α and {beta:.2f} β electrons, and its molecule has {mol.nelectron}."
        )
    # The calculation's own electrons outrank the spin of its Mole.
    mol = with_alpha_excess(mol if unpaired == mol.spin else mol.copy().set(spin=unpaired))
    energy = float(np.ravel(calculation.e_tot)[0]) if np.size(calculation.e_tot) == 1 else None
    return Density(mol, spins if unpaired >= 0 else spins[::-1], source or f"PySCF's {name}", energy)
