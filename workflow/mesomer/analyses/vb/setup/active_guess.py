"""Starting active orbitals: hybrids that point at their partners, then lone pairs and empty orbitals."""

from collections import Counter
from itertools import combinations

import numpy as np

from mesomer.chemistry.nonorthogonal.model import Model, Support
from mesomer.chemistry.nonorthogonal.structures import Structure
from mesomer.core.arrays import Matrix, Vector
from mesomer.core.basis.angular import atom_functions
from mesomer.core.errors import InputError
from mesomer.core.integrals.hamiltonian import Hamiltonian
from mesomer.core.numerics.linear import complement, eigenvectors_within, matrix_power, normalise, project_out, span

# A direction is free if the orbitals that are taken leave this share of it.
_LEAST_FREE = 1e-3
# A direction that has this share within the inactive orbitals is theirs.
_INACTIVE = 0.8
# In electrons per hartree: enough to order equally occupied orbitals by their energy.
_PREFER_LOW = 0.02
# Elements of the density, in electrons: the least that makes a bond, and the least of an occupied orbital.
_WEAKEST_BOND = 0.2
_OCCUPIED = 0.4
# How much of its partners a GVB orbital starts with.
_TAIL = 0.4


def free_part(basis: Matrix, taken: Matrix, overlap: Matrix) -> tuple[Matrix, Matrix]:
    """Return the directions of ``basis`` that ``taken`` leaves, and their orthonormal projections off it."""
    projected = project_out(basis, taken, overlap)
    mixing = span(np.eye(basis.shape[1]), projected.T @ overlap @ projected, _LEAST_FREE)
    return basis @ mixing, projected @ mixing


def correlating_orbitals(candidates: Matrix, partners: Matrix, integrals: Hamiltonian) -> Matrix:
    """Sort the space of ``candidates`` by its exchange integral with ``partners``, largest first."""
    return eigenvectors_within(candidates, integrals.coulomb_exchange(partners @ partners.T)[1])[1]


def starting_active_orbitals(
    model: Model,
    groups: dict[Support, list[int]],
    inactive: Matrix,
    density: Matrix,
    fock: Matrix,
    integrals: Hamiltonian,
) -> dict[int, Vector]:
    """Return the active orbitals by index. ``density`` holds only the active electrons."""
    overlap = model.overlap
    occupation = overlap @ density @ overlap
    bases = {}
    for support, members in groups.items():
        bases[support] = _without_inactive(model.bases[support], inactive, overlap)
        if bases[support].shape[1] < len(members):
            raise InputError(f"orbital {members[-1] + 1} has no room: its support has too few functions.")
    chosen: dict[int, Vector] = {}
    for support, members in groups.items():
        alone = not any(set(support.atoms) & set(other.atoms) == set() for other in groups if other is not support)
        if len(members) > 1 and len(support.atoms) > 1 and (alone or _bonded_within(model, members)):
            chosen |= _delocalised(model, members, bases[support], occupation, integrals)
    local = {support: members for support, members in groups.items() if members[0] not in chosen}
    support_of = {index: support for support, members in local.items() for index in members}
    bonds = [(i, j) for i, j in _lewis_bonds(model, local, bases, occupation) if {i, j} <= support_of.keys()]
    used: Counter[frozenset[Support]] = Counter()
    for i, j in bonds:
        ends = support_of[i], support_of[j]
        if ends[0] is not ends[1]:
            left, _, right = np.linalg.svd(bases[ends[0]].T @ occupation @ bases[ends[1]])
            rank = used[frozenset(ends)]
            used[frozenset(ends)] += 1
            for index, support, mixing in ((i, ends[0], left), (j, ends[1], right.T)):
                if len(local[support]) > 1:
                    chosen[index] = bases[support] @ mixing[:, rank]
    for support, members in local.items():
        pointed = np.array([chosen[index] for index in members if index in chosen]).reshape(-1, len(overlap)).T
        rest = sorted(
            (index for index in members if index not in chosen), key=lambda i: -model.occupations[:, i].mean()
        )
        # The Fock matrix picks the lowest of the orbitals that the mean field leaves empty.
        vectors = eigenvectors_within(complement(bases[support], pointed, overlap), occupation - _PREFER_LOW * fock)[1]
        chosen |= dict(zip(rest, vectors.T, strict=False))
    return _in_phase(model, chosen)


def _without_inactive(basis: Matrix, inactive: Matrix, overlap: Matrix) -> Matrix:
    shares, vectors = eigenvectors_within(
        basis, overlap @ span(inactive, overlap) @ span(inactive, overlap).T @ overlap
    )
    return vectors[:, shares < _INACTIVE]


def _most_covalent(model: Model) -> Structure:
    return max(model.sample, key=lambda structure: len(structure.bonds))


def _has_rival_pairings(model: Model) -> bool:
    """Tell whether the structures hold several pairings of the same orbitals, so that none is the Lewis one."""
    most = _most_covalent(model)
    return (
        sum(set(other.orbitals) == set(most.orbitals) and other.doubles == most.doubles for other in model.sample) > 1
    )


def _bonded_within(model: Model, members: list[int]) -> bool:
    bonds = _most_covalent(model).bonds
    return not _has_rival_pairings(model) and any(set(bond) <= set(members) for bond in bonds)


def _lewis_bonds(
    model: Model, groups: dict[Support, list[int]], bases: dict[Support, Matrix], occupation: Matrix
) -> list[tuple[int, int]]:
    """Return the bonds of the most covalent structure or, if it is one of many, the strongest in the density."""
    if not _has_rival_pairings(model):
        return list(_most_covalent(model).bonds)
    offers = [
        (strength, first, second)
        for first, second in combinations(groups, 2)
        for strength in np.linalg.svd(bases[first].T @ occupation @ bases[second], compute_uv=False)[:3]
    ]
    free = {support: list(members) for support, members in groups.items()}
    bonds = []
    for strength, first, second in sorted(offers, key=lambda offer: -round(offer[0], 4)):
        if free[first] and free[second] and strength > _WEAKEST_BOND:
            bonds.append((free[first].pop(0), free[second].pop(0)))
    return bonds


def _delocalised(
    model: Model, members: list[int], basis: Matrix, occupation: Matrix, integrals: Hamiltonian
) -> dict[int, Vector]:
    """Return hybrids for orbitals that all span several atoms, as in GVB: occupied and correlating ones, localised."""
    overlap = model.overlap
    numbers, vectors = eigenvectors_within(basis, occupation)
    filled = min(len(members), max(1, int(np.sum(numbers > _OCCUPIED))))
    empty = correlating_orbitals(vectors[:, filled:], vectors[:, :filled], integrals)[:, : len(members) - filled]
    hybrids = _localise(model, np.hstack([vectors[:, :filled], empty]), occupation)
    if _bonded_within(model, members):
        orders = np.abs(np.triu(hybrids.T @ occupation @ hybrids, 1)) + np.triu(np.full((len(members),) * 2, 1e-9), 1)
        slots: dict[int, int] = {}
        for bond in _most_covalent(model).bonds:
            if set(bond) <= set(members):
                pair = list(divmod(int(np.argmax(orders.round(6))), len(orders)))
                slots |= dict(zip(bond, pair, strict=True))
                orders[pair] = orders[:, pair] = -1
        spare = iter(sorted(set(range(len(members))) - set(slots.values())))
        hybrids = hybrids[:, [slots[index] if index in slots else next(spare) for index in members]]
    # Orthogonal orbitals make no bond, so each takes on a little of its partners.
    hybrids = normalise(hybrids + _TAIL * basis @ basis.T @ occupation @ hybrids, overlap)
    return dict(zip(members, hybrids.T, strict=True))


def _localise(model: Model, orbitals: Matrix, occupation: Matrix) -> Matrix:
    """Return orbitals sorted by atom, and on each atom turned towards the others."""
    lowdin = matrix_power(model.overlap, 0.5) @ orbitals
    atom_of = np.concatenate(
        [np.full(atom_functions(model.mol, [atom]).shape[1], atom) for atom in range(model.mol.natm)]
    )
    mixing = np.linalg.eigh(lowdin.T @ (atom_of[:, None] * lowdin))[1]
    orbitals, lowdin = orbitals @ mixing, lowdin @ mixing
    homes = np.array([np.bincount(atom_of, column**2).argmax() for column in lowdin.T])
    bonding = occupation @ orbitals
    result = orbitals.copy()
    for atom in np.unique(homes):
        pull = (bonding * np.where(homes == atom, 0, 1 + homes)) @ bonding.T
        result[:, homes == atom] = eigenvectors_within(orbitals[:, homes == atom], pull)[1]
    return result


def _in_phase(model: Model, orbitals: dict[int, Vector]) -> dict[int, Vector]:
    """Give each orbital the sign in which it overlaps positively with its nearest predecessor."""
    done: dict[int, Vector] = {}
    for index in sorted(orbitals):
        overlaps = np.array([vector @ model.overlap @ orbitals[index] for vector in done.values()] + [1e-12])
        done[index] = orbitals[index] * np.sign(overlaps[np.abs(overlaps).argmax()])
    return done
