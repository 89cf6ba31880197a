"""Tells a basis for all the electrons from one for the valence shell, which means nothing without its potential."""

from typing import NamedTuple

import numpy as np
from pyscf import gto
from scipy.linalg import block_diag

from mesomer.core.errors import InputError

# Lithium has 0.951 in STO-2G, the poorest all-electron set, and 0.929 in the tightest valence set, PAW-L1.
SMALLEST_BINDING = 0.94


class ElementBasis(NamedTuple):
    """An element's shells and its core potential, which may be empty, both as PySCF writes them."""

    shells: list
    potential: list

    @property
    def core_electrons(self) -> int:
        return self.potential[0] if self.potential else 0


def core_binding(shells: list, symbol: str) -> float:
    """Return the lowest level of -∇²/2 - Z/r in the s shells, as a fraction of the exact -Z²/2."""
    blocks = [np.array([row for row in shell[1:] if np.ndim(row)]) for shell in shells if shell[0] == 0]
    if not blocks:
        return 0.0
    charge, exponents = gto.charge(symbol), np.concatenate([block[:, 0] for block in blocks])
    sums, products = np.add.outer(exponents, exponents), np.outer(exponents, exponents)
    overlap = (2 * np.sqrt(products) / sums) ** 1.5
    energy = overlap * (3 * products / sums - 2 * charge * np.sqrt(sums / np.pi))
    contraction = block_diag(*(block[:, 1:] / np.linalg.norm(block[:, 1:], axis=0).clip(1e-30) for block in blocks))
    sizes, vectors = np.linalg.eigh(contraction.T @ overlap @ contraction)
    orthonormal = contraction @ vectors[:, sizes > 1e-9] / np.sqrt(sizes[sizes > 1e-9])
    return float(np.linalg.eigvalsh(orthonormal.T @ energy @ orthonormal)[0] / (-(charge**2) / 2))


def holds_core(shells: list, symbol: str) -> bool:
    return gto.charge(symbol) <= 2 or core_binding(shells, symbol) >= SMALLEST_BINDING


def check_cores(mol: gto.Mole) -> None:
    """Refuse a molecule with inner electrons that have neither functions nor a potential."""
    kinds = {mol.atom_symbol(atom): atom for atom in range(mol.natm) if mol.atom_charge(atom)}
    with_potential = set(mol._ecpbas[:, gto.ATOM_OF].tolist()) if len(mol._ecpbas) else set()
    for atom in set(kinds.values()) - with_potential:
        symbol = mol.atom_pure_symbol(atom)
        shells = [
            [mol.bas_angular(shell), *np.column_stack([mol.bas_exp(shell), mol.bas_ctr_coeff(shell)])]
            for shell in mol.atom_shell_ids(atom)
        ]
        if not mol.atom_nelec_core(atom) and not holds_core(shells, symbol):
            raise InputError(
                f"the basis of {symbol} cannot hold its 1s electrons, and the molecule has no core potential for "
                "them. Give the Mole its ecp, or build it with to_pyscf, which does."
            )
