"""The slow twin of the engine's matrix elements: Löwdin's rules with explicit cofactors, which never divide."""

from itertools import combinations

import numpy as np
from scipy import linalg


def minor(matrix, rows, columns):
    return (-1) ** (sum(rows) + sum(columns)) * np.linalg.det(np.delete(np.delete(matrix, rows, 0), columns, 1))


def determinant_elements(bra, ket, s, h, g):
    left, right = bra.alpha + bra.beta, ket.alpha + ket.beta
    same = linalg.block_diag(np.ones((len(bra.alpha),) * 2), np.ones((len(bra.beta),) * 2))
    overlap, size = s[np.ix_(left, right)] * same, len(left)
    energy = sum(h[left[i], right[j]] * minor(overlap, [i], [j]) for i, j in np.argwhere(same))
    for i, k in combinations(range(size), 2):
        for j, m in combinations(range(size), 2):
            direct = same[i, j] * same[k, m] * g[left[i], right[j], left[k], right[m]]
            exchange = same[i, m] * same[k, j] * g[left[i], right[m], left[k], right[j]]
            if direct != exchange:
                energy += (direct - exchange) * minor(overlap, [i, k], [j, m])
    return bra.coefficient * ket.coefficient * np.array([energy, np.linalg.det(overlap)])


def structure_matrices(mol, orbitals, structures):
    s = orbitals.T @ mol.intor("int1e_ovlp") @ orbitals
    h = orbitals.T @ (mol.intor("int1e_kin") + mol.intor("int1e_nuc")) @ orbitals
    g = np.einsum("pqrs,pi,qj,rk,sl->ijkl", mol.intor("int2e"), *[orbitals] * 4, optimize=True)
    elements = [
        [
            sum(determinant_elements(a, b, s, h, g) for a in bra.determinants() for b in ket.determinants())
            for ket in structures
        ]
        for bra in structures
    ]
    hamiltonian, overlap = np.moveaxis(elements, 2, 0)
    norms = np.sqrt(np.outer(overlap.diagonal(), overlap.diagonal()))
    return (hamiltonian + mol.energy_nuc() * overlap) / norms, overlap / norms
