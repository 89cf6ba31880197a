"""The mean field that a starting guess is read from, and that a result is compared with."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from pyscf.scf import stability

from mesomer.chemistry.lewis.occupations import is_closed, is_empty, is_open
from mesomer.chemistry.mo.factorised import for_each_density
from mesomer.chemistry.mo.scf import SCF, new_scf
from mesomer.core.arrays import Array, Matrix, Vector
from mesomer.core.integrals.hamiltonian import Hamiltonian
from mesomer.core.numerics.linear import complement, eigenvectors_within, lowdin, projector, span

_DEGENERATE = 2e-3
# An orbital with this share in some others lies within them.
_WITHIN = 0.5
_STABILITY_TOLERANCE = 1e-4


@dataclass(frozen=True, eq=False)
class MeanField:
    """``energy`` is that of converged RHF or ROHF, if it was asked for and could be had.

    A field that ``is_held`` keeps its occupations at a nearby geometry, even if those are not the lowest orbitals.
    """

    orbitals: Matrix
    occupations: Vector
    fock: Matrix
    energy: float | None = None
    is_held: bool = False

    @property
    def density(self) -> Matrix:
        return (self.orbitals * self.occupations) @ self.orbitals.T

    @property
    def unpaired_density(self) -> Matrix:
        """Return Σ n(2 - n) φφ, which is the spin density of a radical."""
        return (self.orbitals * self.occupations * (2 - self.occupations)) @ self.orbitals.T


def mean_field(integrals: Hamiltonian, converged: bool = False, start: MeanField | None = None) -> MeanField:
    """Return a restricted SCF. Unless it is to be ``converged`` it only has to point the way."""
    if start and start.is_held:
        return holding(integrals, *_carried(start, integrals.overlap))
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
    carried = start and _carried(start, integrals.overlap)
    visited: list[tuple[float, Matrix, Vector]] = []

    def note(cycle: dict[str, Any]) -> None:
        if carried and not visited:
            visited.append((cycle["last_hf_e"], *carried))
        visited.append((cycle["e_tot"], cycle["mo_coeff"], cycle["mo_occ"]))

    field.callback = note
    field.kernel(carried and field.make_rdm1(*carried))
    if not converged:
        return _stored(field, None)
    # At a broken bond DIIS can wander off to a highly charged solution, and even converge there.
    lowest, *best = min(visited, key=lambda cycle: cycle[0], default=(np.inf,))
    settled = field.converged and field.e_tot < lowest + 1e-4
    if settled and np.array_equal(field.mo_occ, field.mo_occ.round()) and np.sum(field.mo_occ == 1) == mol.spin:
        return _stored(field, float(field.e_tot))
    newton = _second_order(integrals, *((field.mo_coeff, field.mo_occ) if settled else best))
    whole = _stored(newton, float(newton.e_tot) if newton.converged else None)
    if not settled:
        return whole
    # Which orbital of a shared level gets the pair hangs on the axes, and may be a saddle point.
    lower = downhill(integrals, whole) if whole.energy and not mol.spin else None
    return _stored(field, lower.energy if lower and lower.energy else whole.energy)


def natural_field(integrals: Hamiltonian, density: Matrix) -> MeanField:
    """Return the determinant of a density's most occupied natural orbitals, which is only a start."""
    orbitals = eigenvectors_within(integrals.space, integrals.overlap @ density @ integrals.overlap)[1]
    ranks, (alpha, beta) = np.arange(orbitals.shape[1]), integrals.mol.nelec
    return MeanField(orbitals, 1.0 * (ranks < alpha) + (ranks < beta), integrals.core)


def holding(integrals: Hamiltonian, orbitals: Matrix, occupations: Vector) -> MeanField:
    """Converge the state of these occupations, by filling the orbitals that overlap most with the first ones.

    This is the initial maximum overlap method (Barca, Gilbert and Gill, J. Chem. Theory Comput. 2018, 14, 1501).
    """
    field, images = _scf(integrals), integrals.overlap @ orbitals

    def most_alike(_: Vector, new: Matrix) -> Vector:
        likeness = occupations @ (images.T @ new) ** 2
        return np.sort(occupations)[np.argsort(np.argsort(likeness))]

    field.get_occ = most_alike
    field.kernel(field.make_rdm1(orbitals, occupations))
    if not field.converged:
        field = _second_order(integrals, field.mo_coeff, field.mo_occ)
    return replace(_stored(field, float(field.e_tot) if field.converged else None), is_held=True)


def downhill(integrals: Hamiltonian, start: MeanField) -> MeanField | None:
    """Return the solution that an instability of ``start`` leads to, or None if it is stable."""
    if len(np.unique(start.occupations)) < 2:
        return None
    field = _scf(integrals).set(mo_coeff=start.orbitals, mo_occ=start.occupations)
    analysis = stability.rohf_internal if integrals.mol.spin else stability.rhf_internal
    orbitals, stable = analysis(field, with_symmetry=False, return_status=True, nroots=1, tol=_STABILITY_TOLERANCE)
    if stable:
        return None
    lower = _second_order(integrals, orbitals, start.occupations)
    return replace(_stored(lower, float(lower.e_tot) if lower.converged else None), is_held=True)


def unpaired_within(integrals: Hamiltonian, seeds: Matrix) -> MeanField:
    """Return the high-spin field that breaks only pairs within the span of ``seeds``."""
    mol, reach = integrals.mol, projector(seeds, integrals.overlap)
    paired = mean_field(replace(integrals, mol=mol.copy().set(spin=mol.spin % 2)))
    orbitals, occupations = paired.orbitals.copy(), paired.occupations.copy()
    for filled, sign in ((is_closed(paired.occupations), 1), (is_empty(paired.occupations), -1)):
        shares, vectors = eigenvectors_within(orbitals[:, filled], reach)
        vectors[:, shares > _WITHIN] = eigenvectors_within(vectors[:, shares > _WITHIN], sign * paired.fock)[1]
        orbitals[:, filled] = vectors
        occupations[np.flatnonzero(filled)[: mol.spin // 2]] = 1
    field = _second_order(integrals, orbitals, occupations)
    return _stored(field, float(field.e_tot) if field.converged else None)


def hole_within(integrals: Hamiltonian, field: MeanField, seeds: Matrix) -> MeanField:
    """Return the state in which the highest pair within ``seeds`` has given an electron to an open shell outside."""
    orbitals, occupations = field.orbitals.copy(), field.occupations.copy()
    reach, closed, radicals = projector(seeds, integrals.overlap), is_closed(occupations), is_open(occupations)
    orbitals[:, radicals] = eigenvectors_within(orbitals[:, radicals], reach)[1]
    shares, vectors = eigenvectors_within(orbitals[:, closed], reach)
    vectors[:, shares > _WITHIN] = eigenvectors_within(vectors[:, shares > _WITHIN], field.fock)[1]
    orbitals[:, closed] = vectors
    occupations[[np.flatnonzero(closed)[0], np.flatnonzero(radicals)[-1]]] = 1, 2
    return holding(integrals, orbitals, occupations)


def _stored(field: SCF, energy: float | None) -> MeanField:
    inverse = field.get_ovlp() @ field.mo_coeff
    return MeanField(field.mo_coeff, field.mo_occ, (inverse * field.mo_energy) @ inverse.T, energy)


def _scf(integrals: Hamiltonian) -> SCF:
    """A solvent's energy is quadratic in the density, so it adds to the constant, to the core and to J."""
    size, field, surface = integrals.mol.nao, new_scf(integrals.mol), integrals.surface
    by_nuclei = integrals.polarisation(np.zeros((size, size)))
    fixed = integrals.polarised(by_nuclei)

    def fields(density: Matrix) -> tuple[Matrix, Matrix]:
        coulomb, exchange = integrals.coulomb_exchange(density)
        return coulomb + surface.field(surface.polarisation(density) - by_nuclei) if surface else coulomb, exchange

    def get_jk(_: object, density: Array, *__: object, **___: object) -> tuple[Array, Array]:
        return for_each_density(fields, density)

    field.get_jk, field.get_hcore, field.energy_nuc = get_jk, lambda *_: fixed.core, lambda: fixed.constant
    return field.set(direct_scf=False, conv_tol=1e-7, conv_tol_grad=3e-4, max_cycle=25, conv_check=False)


def _carried(start: MeanField, overlap: Matrix) -> tuple[Matrix, Vector]:
    """Make a nearby geometry's orbitals orthonormal here, changing the occupied ones least."""
    occupations = start.occupations[start.occupations > 0]
    occupied = lowdin(start.orbitals[:, start.occupations > 0], overlap)
    empty = complement(span(np.eye(len(overlap)), overlap), occupied, overlap)
    return np.hstack([occupied, empty]), np.pad(occupations, (0, empty.shape[1]))


def _second_order(integrals: Hamiltonian, orbitals: Matrix, occupations: Vector) -> SCF:
    """Go on with whole occupations, by Newton's steps, from where DIIS has failed or has shared a level."""
    field = _scf(integrals)
    alpha, beta = integrals.mol.nelec
    ranks = np.argsort(np.argsort(-occupations, kind="stable"))
    newton = field.newton()
    newton.kernel(orbitals, 1.0 * (ranks < alpha) + (ranks < beta))
    return newton
