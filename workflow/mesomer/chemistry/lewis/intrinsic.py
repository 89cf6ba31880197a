"""A density in intrinsic atomic orbitals (Knizia, J. Chem. Theory Comput. 2013, 9, 4834).

These are the free atoms' orbitals, polarised just enough to span the occupied orbitals exactly. So they hardly change
with the basis.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mesomer.chemistry.lewis.atomic_orbitals import AtomicOrbitals, has_empty_p_shell
from mesomer.chemistry.lewis.bonding import Bonding
from mesomer.core.arrays import Array, Matrix, Vector
from mesomer.core.basis.density import Density
from mesomer.core.errors import InputError
from mesomer.core.numerics.linear import eigenvectors_within, independent_functions, lowdin, matrix_power

# In electrons of one spin: a natural orbital with more is spanned exactly.
_OCCUPIED = 0.2
# The least part of an occupied orbital that the free atoms' orbitals hold. A Rydberg orbital has less.
_VALENCE_PART = 0.05


@dataclass(frozen=True, eq=False)
class IntrinsicDensity:
    """``spins`` holds the α and the β density, each over that spin's own intrinsic orbitals.

    ``elsewhere`` has each atom's electrons outside them, which only a correlated density has.
    """

    atomic: AtomicOrbitals
    spins: Array
    elsewhere: Vector

    @cached_property
    def bonding(self) -> Bonding:
        return Bonding.of_density(self.atomic, self.spins.sum(axis=0))

    @property
    def charges(self) -> Vector:
        mol = self.atomic.mol
        within = np.bincount(self.atomic.owners, self.spins.sum(axis=0).diagonal(), mol.natm)
        return mol.atom_charges() - within - self.elsewhere

    def electrons(self, orbitals: Matrix) -> Matrix:
        """Return the α and the β electrons in each of the ``orbitals``."""
        return np.sum(orbitals * (self.spins @ orbitals), axis=1)


def knizia_charges(density: Density, intrinsic: IntrinsicDensity) -> Vector:
    """Knizia gives a metal no empty p shell. With one, it takes back a good part of what it gave to its ligands."""
    has_empty_p = any(map(has_empty_p_shell, intrinsic.bonding.molecule.symbols))
    return (intrinsic_density(density, empty_p=False) if has_empty_p else intrinsic).charges


def intrinsic_density(density: Density, empty_p: bool = True) -> IntrinsicDensity:
    atomic = AtomicOrbitals(density.mol, empty_p)
    overlap = atomic.overlap
    basis = independent_functions(np.eye(len(overlap)), overlap)
    free = basis @ (basis.T @ atomic.overlap_with_minimal)
    if np.linalg.matrix_rank(free.T @ overlap @ free, tol=1e-6, hermitian=True) < free.shape[1]:
        raise InputError("the basis has too few functions for the atoms' valence orbitals. Choose a larger one.")
    spins, left = [], density.total
    for spin_density in density.spins:
        numbers, natural = eigenvectors_within(basis, overlap @ spin_density @ overlap)
        orbitals = _polarised(atomic, free, natural[:, numbers > _OCCUPIED])
        spins.append(orbitals.T @ overlap @ spin_density @ overlap @ orbitals)
        left = left - orbitals @ spins[-1] @ orbitals.T
    by_function = np.sum(left * overlap, axis=1)
    elsewhere = [by_function[start:stop].sum() for start, stop in density.mol.aoslice_by_atom()[:, 2:]]
    return IntrinsicDensity(atomic, np.array(spins), np.array(elsewhere))


def _polarised(atomic: AtomicOrbitals, free: Matrix, occupied: Matrix) -> Matrix:
    """Return A = [O Õ + (1 - O)(1 - Õ)] ``free``, orthonormalised. Those are the free atoms' orbitals in the basis.

    O projects onto the occupied orbitals, and Õ onto their parts within the free atoms' orbitals.
    """
    overlap, root = atomic.overlap, matrix_power(atomic.minimal.intor_symmetric("int1e_ovlp"), -0.5)
    parts, shares, mixing = np.linalg.svd(root @ atomic.overlap_with_minimal.T @ occupied, full_matrices=False)
    valence = shares**2 > _VALENCE_PART
    occupied, depolarised = occupied @ mixing[valence].T, lowdin(free @ root @ parts[:, valence], overlap)
    inside = depolarised @ (depolarised.T @ overlap @ free)
    outside = free - inside
    return lowdin(outside + occupied @ (occupied.T @ overlap @ (inside - outside)), overlap)
