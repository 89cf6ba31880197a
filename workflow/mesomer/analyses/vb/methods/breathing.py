"""From VBSCF to BOVB: orbitals of its own for each structure, and split ionic pairs.

In Ψ = Σ_K C_K Φ_K each Φ_K then has its own orbitals, which follow its charges (Hiberty, Humbel, Byrman and van Lenthe,
J. Chem. Phys. 1994, 101, 5969). Splitting replaces a pair φφ by the singlet of a tighter and a looser orbital.
"""

from collections.abc import Callable, Collection
from dataclasses import replace

import numpy as np

from mesomer.chemistry.nonorthogonal.model import Model, Orbital, Support
from mesomer.chemistry.nonorthogonal.preconditioner import shared_cores
from mesomer.core.arrays import Matrix, Vector
from mesomer.core.errors import InputError
from mesomer.core.numerics.linear import norms, project_out

MAX_BREATHING_STRUCTURES = 40


def check_bovb_size(structures: int) -> None:
    if structures > MAX_BREATHING_STRUCTURES:
        raise InputError(
            f"BOVB of {structures} structures passes the limit of {MAX_BREATHING_STRUCTURES}. "
            'Choose fewer, with structures "covalent" or a list, or use vbscf.'
        )


def breathe(model: Model, orbitals: Matrix, which: Callable[[Orbital], bool] = lambda _: True) -> tuple[Model, Matrix]:
    """Give each structure a copy of every orbital that an earlier structure has used."""
    check_bovb_size(len(model.structures))
    table, sources, structures = list(model.orbitals), list(range(len(model.orbitals))), []
    used: set[int] = set()
    for structure in model.structures:
        new = {index: index for index in structure.orbitals}
        for index in structure.orbitals:
            if index in used and which(table[index]) and not table[index].frozen:
                new[index] = len(table)
                table.append(replace(table[index], copy_of=model.origin(index)))
                sources.append(index)
        used.update(structure.orbitals)
        structures.append(structure.renumbered(new.__getitem__))
    return replace(model, orbitals=tuple(table), structures=tuple(structures)), orbitals[:, sources]


def radial_partner(model: Model, support: Support, orbitals: Matrix) -> Vector:
    """Return a small change that makes the first orbital looser, and is orthogonal to them all."""
    with model.mol.with_common_origin(model.mol.atom_coord(support.atoms[0])):
        swollen = model.bases[support].T @ model.mol.intor_symmetric("int1e_r2") @ orbitals[:, :1]
    outer = project_out(model.bases[support] @ swollen, orbitals, model.overlap)
    # A minimal basis has nothing to split with.
    return 0.15 * outer[:, 0] / max(norms(outer, model.overlap)[0], 1e-2)


def split_pairs(model: Model, orbitals: Matrix, unsplit: Collection[int] = ()) -> tuple[Model, Matrix]:
    """Turn each doubly occupied active orbital into a singlet pair of a tighter and a looser one."""
    table, columns, structures = list(model.orbitals), list(orbitals.T), []
    cores = shared_cores(model)
    for structure in model.structures:
        for index in [
            index for index in structure.doubles if table[index].active and model.origin(index) not in unsplit
        ]:
            support = table[index].support
            inner = [
                other for other in cores[index] if other != index and model.contains(support, table[other].support)
            ]
            outer = radial_partner(model, support, orbitals[:, [index, *inner]])
            structure = replace(
                structure,
                doubles=tuple(other for other in structure.doubles if other != index),
                bonds=(*structure.bonds, (len(table), len(table) + 1)),
            )
            table += [replace(table[index], copy_of=model.origin(index))] * 2
            columns += [orbitals[:, index] - outer, orbitals[:, index] + outer]
        structures.append(structure)
    split = replace(model, orbitals=tuple(table), structures=tuple(structures))
    return split, split.confine(np.column_stack(columns))
