"""Which of PySCF's objects hold a wave function that we can read, in the Hamiltonian that we use."""

from typing import Any

import numpy as np
from pyscf import gto, scf

from mesomer.core.errors import CalculationError, InputError

_READABLE = "Give a restricted SCF, CASCI or CASSCF object of PySCF that has been run."
_EXTRA_TERMS = {
    "with_x2c": "the X2C Hamiltonian",
    "mm_mol": "point charges",
    "with_solvent": "a solvent",
    "otfnal": "an on-top functional",
}


def check_readable(calculation: Any) -> None:
    from pyscf.mcscf.casci import CASBase

    name, is_cas = type(calculation).__name__, isinstance(calculation, CASBase)
    if not (is_cas or isinstance(calculation, scf.hf.RHF)) or not isinstance(calculation.mol, gto.Mole):
        raise InputError(f"a {name} object cannot be read. {_READABLE}")
    orbitals = calculation.mo_coeff
    if orbitals is None or (is_cas and calculation.ci is None):
        raise InputError(f"this {name} has not been run. {_READABLE}")
    if np.ndim(orbitals) != 2 or np.iscomplexobj(orbitals):
        raise InputError(f"this {name} has unrestricted or complex orbitals. {_READABLE}")
    _check_hamiltonian(calculation, name)
    if not np.all(calculation.converged):
        raise CalculationError("the calculation to project has not converged.")
    if not is_cas:
        occupations = calculation.mo_occ
        if np.abs(occupations - np.round(occupations)).max() > 1e-6:
            raise InputError(f"this {name} has fractional occupations, which are no wave function. Use a CASSCF.")
        if round(occupations.sum()) != calculation.mol.nelectron:
            raise InputError(f"this {name} does not hold the {calculation.mol.nelectron} electrons of its molecule.")


def _check_hamiltonian(calculation: Any, name: str) -> None:
    owners, mol = (calculation, getattr(calculation, "_scf", None)), calculation.mol
    terms = [term for key, term in _EXTRA_TERMS.items() if any(getattr(o, key, None) is not None for o in owners)]
    plain = np.allclose(calculation.get_hcore(), scf.hf.get_hcore(mol), rtol=0, atol=1e-8) if not terms else False
    if not plain or abs(calculation.energy_nuc() - mol.energy_nuc()) > 1e-8:
        raise InputError(
            f"this {name} includes {terms[0] if terms else 'a field or another change to the Hamiltonian'}, which the "
            "structures would lack, so their energies could not be compared. Run it without."
        )
