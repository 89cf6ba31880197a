"""Starting orbitals for any model, read from a mean-field density.

Each support's inactive orbitals are its most occupied directions. What they leave of the density holds the
active electrons, and the active orbitals are taken from that.
"""

from collections import defaultdict

import numpy as np

from mesomer.analyses.vb.setup.active_guess import correlating_orbitals, free_part, starting_active_orbitals
from mesomer.chemistry.lewis.atomic_orbitals import AtomicOrbitals
from mesomer.chemistry.lewis.occupations import is_closed, is_empty
from mesomer.chemistry.mo.meanfield import MeanField
from mesomer.chemistry.nonorthogonal.model import Model, Support
from mesomer.core.arrays import Matrix
from mesomer.core.errors import InputError
from mesomer.core.integrals.hamiltonian import Hamiltonian
from mesomer.core.numerics.linear import eigenvectors_within, project_out, span

Groups = dict[Support, list[int]]
# What counts against an inactive orbital, in electrons: being an inferred seed, and lying high.
_TRUST_IN_INFERRED = 0.1
_PREFER_LOW = 1e-3
# The part of a molecular orbital on a support is used if it has this length, and this cosine with the projection.
_SHORTEST_CUT = 0.2
_ALIKE = 0.8
# A support holds the valence orbitals that overlap it by more than this.
_HOLDS_VALENCE = 0.7
# An orbital is bonded if it has this fraction of the strongest one's bond order.
_BONDED = 0.2
# A molecular orbital lies within a support that has this share of it.
_MIN_SHARE_IN_SUPPORT = 0.5


def starting_orbitals(
    model: Model, integrals: Hamiltonian, field: MeanField, seeds: Matrix | None = None, hints: Matrix | None = None
) -> Matrix:
    """Return a guess. ``seeds`` are rough active orbitals, and ``hints`` roughly span them. Or the supports tell."""
    overlap, orbitals = model.overlap, np.zeros((model.mol.nao, len(model.orbitals)))
    inactive, active = _groups(model, active=False), _groups(model, active=True)
    # Inferred seeds only break ties, since the supports may know better.
    hints = hints if seeds is None else seeds
    trust = _TRUST_IN_INFERRED if hints is None else 1.0
    reserved = overlap @ span(_infer_seeds(model, active, integrals, field) if hints is None else hints, overlap)
    score = overlap @ field.density @ overlap - trust * reserved @ reserved.T - _PREFER_LOW * _bounded(field, overlap)
    done: list[int] = []
    for support in sorted(inactive, key=lambda support: (len(support.atoms), model.bases[support].shape[1])):
        nearby = [index for index in done if _share_functions(support, model.orbitals[index].support)]
        basis, projected = free_part(model.bases[support], orbitals[:, nearby], overlap)
        members = inactive[support]
        if basis.shape[1] < len(members):
            raise InputError(f"orbital {members[-1] + 1} has no room: its support has too few functions.")
        mixing = eigenvectors_within(np.eye(basis.shape[1]), projected.T @ score @ projected)[1]
        orbitals[:, members] = basis @ mixing[:, : len(members)]
        done += members
    remainder = project_out(field.orbitals, orbitals[:, done], overlap)
    density = (remainder * field.occupations) @ remainder.T
    if seeds is None:
        chosen = starting_active_orbitals(model, active, orbitals[:, done], density, field.fock, integrals)
        orbitals[:, list(chosen)] = np.reshape(list(chosen.values()), (len(chosen), len(overlap))).T
    else:
        orbitals[:, len(done) :] = seeds
    return _without_tails(model, model.confine(orbitals), field.density, density)


def _without_tails(model: Model, orbitals: Matrix, total: Matrix, active: Matrix) -> Matrix:
    """Average each orbital with the part on its support of the molecular orbital that it stands for.

    A projection makes up for the missing neighbours with diffuse and polarising functions, and a cut does not.
    """
    cutters = {support: np.linalg.pinv(support.functions) for support in model.bases}
    images = model.overlap @ orbitals
    result = orbitals.copy()
    for index, orbital in enumerate(model.orbitals):
        molecular = (active if orbital.active else total) @ images[:, index]
        cut = orbital.support.functions @ (cutters[orbital.support] @ molecular)
        length = np.sqrt(cut @ model.overlap @ cut)
        if length > _SHORTEST_CUT and cut @ images[:, index] > _ALIKE * length:
            result[:, index] += cut / length
    return model.confine(result)


def _groups(model: Model, active: bool) -> Groups:
    """Return the orbitals by support. Supports that hold the same functions count as one."""
    groups: Groups = defaultdict(list)
    for index, orbital in enumerate(model.orbitals):
        if orbital.active == active:
            support = orbital.support
            same = (other for other in groups if model.contains(other, support) and model.contains(support, other))
            groups[support if support in groups else next(same, support)].append(index)
    return groups


def _share_functions(first: Support, second: Support) -> bool:
    return bool(np.abs(first.functions.T @ second.functions).max() > 1e-6)


def _bounded(field: MeanField, overlap: Matrix) -> Matrix:
    """Return the Fock matrix with its core levels drawn in, to prefer the lower of two equally occupied orbitals."""
    energies = np.einsum("mi,mi->i", field.orbitals, field.fock @ field.orbitals)
    images = overlap @ field.orbitals
    return (images * np.arcsinh(energies)) @ images.T


def _infer_seeds(model: Model, active: Groups, integrals: Hamiltonian, field: MeanField) -> Matrix:
    """Return on each active support the highest orbitals that are bonded to the others, or unpaired."""
    overlap, atomic = model.overlap, AtomicOrbitals(model.mol)
    shared, unpaired = (overlap @ density @ overlap for density in (field.density, field.unpaired_density))
    everywhere = {atom for support in active for atom in support.atoms}
    seeds = [np.zeros((model.mol.nao, 0))]
    for support, members in active.items():
        on_support = np.isin(atomic.owners, support.atoms)
        partners = atomic.orthonormal[:, np.isin(atomic.owners, list(everywhere - set(support.atoms)))]
        if not partners.size:
            seeds.append(_frontier_pairs(model, support, members, integrals, field))
            continue
        shares, mixing = np.linalg.svd(model.bases[support].T @ overlap @ atomic.local[:, on_support])[1:]
        valence = atomic.orthonormal[:, on_support] @ mixing[: np.sum(shares > _HOLDS_VALENCE)].T
        orders, vectors = eigenvectors_within(valence, shared @ partners @ partners.T @ shared + unpaired / 2)
        bonded = vectors[:, : max(len(members), int(np.sum(orders > _BONDED * orders.max(initial=0))))]
        filled = field.density @ overlap @ bonded
        mixing = span(np.eye(bonded.shape[1]), filled.T @ overlap @ filled)
        seeds.append(bonded @ eigenvectors_within(mixing, filled.T @ field.fock @ filled)[1][:, : len(members)])
    return np.hstack(seeds)


def _frontier_pairs(
    model: Model, support: Support, members: list[int], integrals: Hamiltonian, field: MeanField
) -> Matrix:
    """For orbitals that span the molecule, return the occupied ones that the lowest empty ones correlate best."""
    within = np.sum((model.bases[support].T @ model.overlap @ field.orbitals) ** 2, axis=0) > _MIN_SHARE_IN_SUPPORT
    full, empty = is_closed(field.occupations), is_empty(field.occupations)
    open_shell = field.orbitals[:, within & ~full & ~empty]
    electrons = model.occupations[0, members].sum() - field.occupations[within & ~full & ~empty].sum()
    pairs = max(0, round(electrons / 2))
    lowest = field.orbitals[:, within & empty][:, : max(0, len(members) - pairs - open_shell.shape[1])]
    occupied = correlating_orbitals(field.orbitals[:, within & full], np.hstack([lowest, open_shell]), integrals)
    return np.hstack([occupied[:, :pairs], open_shell])
