"""Atomic charges and bond orders from a density matrix."""

import numpy as np
from pyscf import gto
from pyscf.scf import hf

from mesomer.core.arrays import Array, Matrix, Vector
from mesomer.core.numerics.linear import matrix_power


def _by_atom(mol: gto.Mole, values: Array) -> Array:
    """Sum the rows of each atom's functions."""
    return np.array([values[start:stop].sum(axis=0) for start, stop in mol.aoslice_by_atom()[:, 2:]])


def mulliken_populations(mol: gto.Mole, density: Matrix) -> Vector:
    """Return Σ_{μ on A} (PS)_μμ."""
    return mol.atom_charges() - mulliken_charges(mol, density)


def mulliken_charges(mol: gto.Mole, density: Matrix) -> Vector:
    return hf.mulliken_pop(mol, density, verbose=0)[1]


def lowdin_charges(mol: gto.Mole, density: Matrix) -> Vector:
    """Return Z_A - Σ_{μ on A} (S^½ P S^½)_μμ. Each function is normalised first, which Cartesian ones are not."""
    overlap = mol.intor_symmetric("int1e_ovlp")
    lengths = np.sqrt(overlap.diagonal())
    root = matrix_power(overlap / np.outer(lengths, lengths), 0.5) * lengths
    return hf.mulliken_pop(mol, root @ density @ root.T, np.eye(mol.nao), verbose=0)[1]


def dipole_moment(mol: gto.Mole, density: Matrix) -> Vector:
    return hf.dip_moment(mol, density, unit="AU", origin=np.zeros(3), verbose=0)


def mayer_bond_orders(mol: gto.Mole, density: Matrix) -> Matrix:
    """Return Σ (PS)_μν (PS)_νμ over the functions of each two atoms. An open shell adds that of its spin density."""
    product = density @ mol.intor_symmetric("int1e_ovlp")
    return _by_atom(mol, _by_atom(mol, product * product.T).T) * (1 - np.eye(mol.natm))
