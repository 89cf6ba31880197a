"""An atom's basis functions sorted by their angular momentum about an axis, in any orientation."""

import numpy as np
from pyscf import gto
from scipy import linalg

from mesomer.core.arrays import Indices, Matrix, Vector

# In bohr. A file with three decimals is off by up to 0.003.
_ON_THE_LINE = 0.01


def axial_functions(mol: gto.Mole, atom: int, axis: Vector) -> tuple[Matrix, Indices, Indices]:
    """Return combinations of the atom's functions as columns, the l of their shells, and their |m|."""
    first, last = mol.aoslice_by_atom()[atom, :2]
    starts = mol.ao_loc_nr()
    columns, shell_l, axial_m = [], [], []
    with mol.with_common_origin(mol.atom_coord(atom)):
        for shell in range(first, last):
            block, size = (shell, shell + 1) * 2, (starts[shell + 1] - starts[shell]) // mol.bas_nctr(shell)
            overlap = mol.intor("int1e_ovlp", shls_slice=block)[:size, :size]
            momentum = mol.intor("int1e_cg_irxp", comp=3, shls_slice=block)[:, :size, :size]
            generator = np.tensordot(axis / np.linalg.norm(axis), momentum, 1)
            squares, vectors = linalg.eigh(generator.T @ np.linalg.solve(overlap, generator), overlap)
            for start in range(starts[shell], starts[shell + 1], size):
                column = np.zeros((mol.nao, size))
                column[start : start + size] = vectors
                columns.append(column)
                shell_l += [mol.bas_angular(shell)] * size
                axial_m += np.rint(np.sqrt(np.abs(squares))).astype(int).tolist()
    return np.hstack(columns), np.array(shell_l), np.array(axial_m)


def sigma_functions(mol: gto.Mole, atom: int, axis: Vector) -> tuple[Matrix, Matrix]:
    """Return the atom's functions with m = 0 about ``axis``, and the others."""
    functions, _, m = axial_functions(mol, atom, axis)
    return functions[:, m == 0], functions[:, m > 0]


def mirror_functions(mol: gto.Mole, atom: int, normal: Vector) -> tuple[Matrix, Matrix]:
    """Return the atom's functions that are even under reflection along ``normal``, and the odd ones."""
    functions, shell_l, m = axial_functions(mol, atom, normal)
    odd = (shell_l + m) % 2 == 1
    return functions[:, ~odd], functions[:, odd]


def atom_functions(mol: gto.Mole, atoms: list[int] | tuple[int, ...]) -> Matrix:
    """Return all the functions of some atoms, as columns of the identity."""
    slices = mol.aoslice_by_atom()[:, 2:]
    return np.eye(mol.nao)[:, [index for atom in sorted(atoms) for index in range(*slices[atom])]]


def linear_axis(mol: gto.Mole) -> Vector | None:
    """Return the direction of a linear molecule. An atom has none."""
    offsets = mol.atom_coords() - mol.atom_coords().mean(axis=0)
    axis = np.linalg.svd(offsets)[2][0]
    return axis if mol.natm > 1 and np.abs(np.cross(offsets, axis)).max() < _ON_THE_LINE else None
