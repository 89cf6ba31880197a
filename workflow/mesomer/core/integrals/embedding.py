"""The Hamiltonian of a small space of functions, in the fixed field of the electron pairs outside it."""

from dataclasses import dataclass

import numpy as np
from pyscf import gto

from mesomer.core.arrays import Array, Matrix
from mesomer.core.integrals.hamiltonian import Hamiltonian
from mesomer.core.integrals.screened import ScreenedFactors
from mesomer.core.numerics.linear import lowdin, project_out, span

# In hartree: the level that the frozen pairs are given, which lies below that of any inner shell.
_FROZEN_LEVEL = -1e4


@dataclass(frozen=True, eq=False, kw_only=True)
class EmbeddedHamiltonian(Hamiltonian):
    """The whole Hamiltonian, and its part within the ``basis`` B, which is orthonormal and avoids the ``frozen`` F.

    With the ``potential`` G = J - K/2 of the density 2FF', the core Hamiltonian there is B'(h + G)B, and the constant
    gains tr F'(2h + G)F. ``inner_mol`` has only the electrons and the size of that part.
    """

    frozen: Matrix
    basis: Matrix
    potential: Matrix
    inner_factors: Array | ScreenedFactors
    inner_mol: gto.Mole

    @property
    def inner(self) -> Hamiltonian:
        constant = self.constant + float(np.sum(self.frozen * ((2 * self.core + self.potential) @ self.frozen)))
        core = self.basis.T @ (self.core + self.potential) @ self.basis
        return Hamiltonian(self.inner_mol, np.eye(len(core)), core, self.inner_factors, constant)

    @property
    def space(self) -> Matrix:
        return np.hstack([self.frozen, self.basis])

    def fock(self, density: Matrix) -> Matrix:
        """Only the part within the basis is calculated."""
        inside, outside = self.overlap @ self.basis, self.overlap @ self.frozen
        return inside @ self.inner.fock(inside.T @ density @ inside) @ inside.T + _FROZEN_LEVEL * outside @ outside.T


def embed(integrals: Hamiltonian, frozen: Matrix, functions: Matrix) -> EmbeddedHamiltonian:
    """Freeze the pairs in the orbitals ``frozen``, and leave the other electrons the ``functions``."""
    frozen = lowdin(frozen, integrals.overlap)
    basis = span(project_out(functions, frozen, integrals.overlap), integrals.overlap)
    # Normalising the faintest directions has magnified their rounding.
    basis = lowdin(project_out(basis, frozen, integrals.overlap), integrals.overlap)
    coulomb, exchange = integrals.coulomb_exchange(2 * frozen @ frozen.T)
    mol, factors = integrals.mol.copy(), integrals.factors
    mol.nelectron, mol.nao = mol.nelectron - 2 * frozen.shape[1], basis.shape[1]
    return EmbeddedHamiltonian(
        **vars(integrals),
        frozen=frozen,
        basis=basis,
        potential=coulomb - exchange / 2,
        inner_factors=factors.within(basis)
        if isinstance(factors, ScreenedFactors)
        else integrals.transformed(basis, basis),
        inner_mol=mol,
    )
