"""The mean field that a starting guess is read from."""

from dataclasses import dataclass

import numpy as np

from mesomer.arrays import Array, Matrix, Vector
from mesomer.integrals.hamiltonian import Hamiltonian
from mesomer.reference.scf import new_scf

_DEGENERATE = 2e-3


@dataclass(frozen=True, eq=False)
class MeanField:
    orbitals: Matrix
    occupations: Vector
    fock: Matrix

    @property
    def density(self) -> Matrix:
        return (self.orbitals * self.occupations) @ self.orbitals.T

    @property
    def unpaired_density(self) -> Matrix:
        """Return Σ n(2 - n) φφ, which is the spin density of a radical."""
        return (self.orbitals * self.occupations * (2 - self.occupations)) @ self.orbitals.T


def mean_field(integrals: Hamiltonian) -> MeanField:
    """Return a rough restricted SCF. It only has to point the way, so it need not converge."""
    mol = integrals.mol
    field = new_scf(mol)

    def get_jk(_: object, density: Array, *__: object, **___: object) -> tuple[Array, Array]:
        stack = np.reshape(density, (-1, mol.nao, mol.nao))
        coulomb, exchange = zip(*(integrals.coulomb_exchange(part) for part in stack), strict=True)
        return np.reshape(coulomb, np.shape(density)), np.reshape(exchange, np.shape(density))

    def share_degenerate(energies: Vector, _: object = None) -> Vector:
        """Keep singlet O2 or a square ring from choosing between equivalent orbitals."""
        highest = np.sort(energies)[mol.nelectron // 2 - 1]
        occupations = 2.0 * (energies < highest - _DEGENERATE)
        frontier = np.abs(energies - highest) <= _DEGENERATE
        occupations[frontier] = (mol.nelectron - occupations.sum()) / frontier.sum()
        return occupations

    field.get_jk, field.direct_scf = get_jk, False
    if not mol.spin:
        field.get_occ = share_degenerate
    field.conv_tol, field.conv_tol_grad, field.max_cycle, field.conv_check = 1e-3, 1e-2, 25, False
    field.kernel()
    inverse = integrals.overlap @ field.mo_coeff
    return MeanField(field.mo_coeff, field.mo_occ, (inverse * field.mo_energy) @ inverse.T)
