"""XMVB's view of a basis: Cartesian functions in the order of the basis file."""

import numpy as np
from pyscf import gto


def function_order(mol: gto.Mole) -> list[int]:
    """Return PySCF's index of each XMVB function. PySCF sorts by l, and XMVB keeps an sp shell together."""
    starts, order = mol.ao_loc_nr(), []
    for first, last, *_ in mol.aoslice_by_atom():
        shells = list(range(first, last))
        for shell in [shell for shell in shells if mol.bas_angular(shell) == 1]:
            twins = [s for s in shells if not mol.bas_angular(s) and np.array_equal(mol.bas_exp(s), mol.bas_exp(shell))]
            if twins:
                shells.remove(shell)
                shells.insert(shells.index(twins[0]) + 1, shell)
        order += [index for shell in shells for index in range(starts[shell], starts[shell + 1])]
    return order


def without_unused_shells(mol: gto.Mole, used: set[int]) -> tuple[gto.Mole, list[int]]:
    """Return a molecule with only the shells that some orbital uses, and the functions that it keeps."""
    starts, basis, kept = mol.ao_loc_nr(), {}, []
    for atom, (first, last, *_) in enumerate(mol.aoslice_by_atom()):
        shells = [
            s for s in range(first, last) if not mol.bas_angular(s) or used & set(range(starts[s], starts[s + 1]))
        ]
        basis[f"{mol.atom_pure_symbol(atom)}{atom + 1}"] = [
            [mol.bas_angular(s), *np.column_stack([mol.bas_exp(s), mol.bas_ctr_coeff(s)]).tolist()] for s in shells
        ]
        kept += [index for s in shells for index in range(starts[s], starts[s + 1])]
    if len(kept) == mol.nao:
        return mol, kept
    smaller = mol.copy()
    smaller.atom, smaller.basis = list(zip(basis, mol.atom_coords().tolist(), strict=True)), basis
    return smaller.build(parse_arg=False), kept
