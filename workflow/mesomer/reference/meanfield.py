"""The mean field that a starting guess is read from, and that a result is compared with."""

from dataclasses import dataclass, replace

import numpy as np

from mesomer.arrays import Array, Matrix, Vector
from mesomer.integrals.hamiltonian import Hamiltonian
from mesomer.integrals.linear import eigenvectors_within, lowdin, projector
from mesomer.reference.scf import SCF, new_scf

_DEGENERATE = 2e-3


@dataclass(frozen=True, eq=False)
class MeanField:
    """``energy`` is that of converged RHF or ROHF, if it was asked for and could be had."""

    orbitals: Matrix
    occupations: Vector
    fock: Matrix
    energy: float | None = None

    @property
    def density(self) -> Matrix:
        return (self.orbitals * self.occupations) @ self.orbitals.T

    @property
    def unpaired_density(self) -> Matrix:
        """Return Σ n(2 - n) φφ, which is the spin density of a radical."""
        return (self.orbitals * self.occupations * (2 - self.occupations)) @ self.orbitals.T


def mean_field(integrals: Hamiltonian, converged: bool = False, start: MeanField | None = None) -> MeanField:
    """Return a restricted SCF. Unless it is to be ``converged`` it only has to point the way."""
    mol, field = integrals.mol, _scf(integrals)

    def share_degenerate(energies: Vector, _: object = None) -> Vector:
        """Keep singlet O2 or a square ring from choosing between equivalent orbitals."""
        highest = np.sort(energies)[mol.nelectron // 2 - 1]
        occupations = 2.0 * (energies < highest - _DEGENERATE)
        frontier = np.abs(energies - highest) <= _DEGENERATE
        occupations[frontier] = (mol.nelectron - occupations.sum()) / frontier.sum()
        return occupations

    if not mol.spin:
        field.get_occ = share_degenerate
    if not converged:
        field.conv_tol, field.conv_tol_grad = 1e-3, 1e-2
    field.kernel(None if start is None else _carried_density(field, start))
    energy = None
    if converged:
        whole = np.array_equal(field.mo_occ, field.mo_occ.round()) and np.sum(field.mo_occ == 1) == mol.spin
        finished = field if whole and field.converged else _second_order(integrals, field.mo_coeff, field.mo_occ)
        energy = float(finished.e_tot) if finished.converged else None
        field = finished if finished.converged and not field.converged else field
    return _stored(field, energy)


def unpaired_within(integrals: Hamiltonian, seeds: Matrix) -> MeanField:
    """Return the high-spin field that breaks only pairs within the span of ``seeds``."""
    mol, reach = integrals.mol, projector(seeds, integrals.overlap)
    paired = mean_field(replace(integrals, mol=mol.copy().set(spin=mol.spin % 2)))
    orbitals, occupations = paired.orbitals.copy(), paired.occupations.copy()
    for filled, sign in ((paired.occupations > 1.999, 1), (paired.occupations < 0.001, -1)):
        shares, vectors = eigenvectors_within(orbitals[:, filled], reach)
        vectors[:, shares > 0.5] = eigenvectors_within(vectors[:, shares > 0.5], sign * paired.fock)[1]
        orbitals[:, filled] = vectors
        occupations[np.flatnonzero(filled)[: mol.spin // 2]] = 1
    field = _second_order(integrals, orbitals, occupations)
    return _stored(field, float(field.e_tot) if field.converged else None)


def _stored(field: SCF, energy: float | None) -> MeanField:
    inverse = field.get_ovlp() @ field.mo_coeff
    return MeanField(field.mo_coeff, field.mo_occ, (inverse * field.mo_energy) @ inverse.T, energy)


def _scf(integrals: Hamiltonian) -> SCF:
    size, field = integrals.mol.nao, new_scf(integrals.mol)

    def get_jk(_: object, density: Array, *__: object, **___: object) -> tuple[Array, Array]:
        coulomb, exchange = zip(*map(integrals.coulomb_exchange, np.reshape(density, (-1, size, size))), strict=True)
        return np.reshape(coulomb, np.shape(density)), np.reshape(exchange, np.shape(density))

    field.get_jk, field.get_hcore, field.energy_nuc = get_jk, lambda *_: integrals.core, lambda: integrals.constant
    return field.set(direct_scf=False, conv_tol=1e-7, conv_tol_grad=3e-4, max_cycle=25, conv_check=False)


def _carried_density(field: SCF, start: MeanField) -> Array:
    occupied = start.occupations > 0
    return field.make_rdm1(lowdin(start.orbitals[:, occupied], field.get_ovlp()), start.occupations[occupied])


def _second_order(integrals: Hamiltonian, orbitals: Matrix, occupations: Vector) -> SCF:
    """Go on with whole occupations, by Newton's steps, from where DIIS has failed or has shared a level."""
    field = _scf(integrals)
    alpha, beta = integrals.mol.nelec
    ranks = np.argsort(np.argsort(-occupations, kind="stable"))
    newton = field.newton()
    newton.kernel(orbitals, 1.0 * (ranks < alpha) + (ranks < beta))
    return newton
