"""Tells which occupied orbitals a frozen core should hold.

The lowest orbitals need not be the inner ones: fluorine's 2s lies below potassium's 3p and gallium's 3d.
"""

import numpy as np
from pyscf import gto

from mesomer.chemistry.lewis.atomic_orbitals import AtomicOrbitals, core_orbitals
from mesomer.core.arrays import Indices, Matrix, Vector
from mesomer.core.numerics.linear import eigenvectors_within, norms, span

# An orbital is mixed if it has over this share both inside the inner shells and outside them.
_MIXED = 0.03
_MOSTLY_INNER = 0.5


def inner_shells_first(mol: gto.Mole, orbitals: Matrix, absent: int = 0) -> Indices:
    """Return the order that moves the inner shells, of which so many are ``absent``, before the other ``orbitals``."""
    if not (count := core_orbitals(mol) - absent):
        return np.arange(orbitals.shape[1])
    ranks = np.argsort(np.argsort(-np.linalg.norm(_inner_parts(mol, orbitals), axis=0)))
    return np.argsort(ranks >= count, kind="stable")


def unmixing(mol: gto.Mole, orbitals: Matrix, energies: Vector) -> Matrix:
    """Return the turn of canonical ``orbitals`` after which each is an inner shell or a valence one.

    The two kinds mix where they have the same energy, as K 3p and O 2s do in KOH. Only such orbitals are turned, and
    each kind is made canonical again.
    """
    turn = np.eye(len(energies))
    if not core_orbitals(mol):
        return turn
    parts = _inner_parts(mol, orbitals)
    shares = np.sum(parts**2, axis=0)
    mixed = (shares > _MIXED) & (shares < 1 - _MIXED)
    shares, unmixed = eigenvectors_within(turn[:, mixed], parts.T @ parts)
    kinds = (unmixed[:, (shares > _MOSTLY_INNER) == is_inner] for is_inner in (True, False))
    turn[:, mixed] = np.hstack([eigenvectors_within(kind, -np.diag(energies))[1] for kind in kinds])
    return turn


def _inner_parts(mol: gto.Mole, orbitals: Matrix) -> Matrix:
    atomic = AtomicOrbitals(mol)
    inner = span(atomic.local[:, atomic.inner], atomic.overlap)
    return inner.T @ atomic.overlap @ orbitals / norms(orbitals, atomic.overlap)
