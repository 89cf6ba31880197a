"""Starting orbitals for RASSCF: the orbitals of some bonds, or spaces given by irrep."""

from collections.abc import Mapping, Sequence

import numpy as np
from pyscf import gto, symm

from mesomer.chemistry.lewis.occupations import is_closed, is_empty
from mesomer.chemistry.mo.meanfield import MeanField
from mesomer.chemistry.mo.rasscf import Partition
from mesomer.core.arrays import Matrix
from mesomer.core.errors import InputError, quote, suggest
from mesomer.core.integrals.hamiltonian import Hamiltonian
from mesomer.core.numerics.linear import eigenvectors_within, lowdin, project_out, span

Counts = Sequence[Mapping[str, int]]
GROUPS = ("D2h", "C2v", "C2h", "D2", "Cs", "C2", "Ci", "C1")


def partition_around(field: MeanField, overlap: Matrix, seeds: Matrix, core: int) -> Partition:
    """Make active the open shells, and the occupied and the empty orbitals that are most like the ``seeds``."""
    images = overlap @ seeds
    full, empty = is_closed(field.occupations), is_empty(field.occupations)
    closed, virtual = (eigenvectors_within(field.orbitals[:, part], images @ images.T)[1] for part in (full, empty))
    orbitals = np.hstack([closed[:, ::-1], field.orbitals[:, ~full & ~empty], virtual])
    return Partition(orbitals, (core, 0, seeds.shape[1], 0), np.zeros(orbitals.shape[1], int))


def with_symmetry(mol: gto.Mole, group: str) -> gto.Mole:
    try:
        return mol.copy().build(symmetry=group, parse_arg=False)
    except symm.PointGroupSymmetryError:
        raise InputError(f"the geometry does not have the symmetry {group}.") from None


def irrep_number(group: str, name: str) -> int:
    numbers = {irrep.lower(): number for irrep, number in symm.param.IRREP_ID_TABLE[group].items()}
    if name.lower() not in numbers:
        raise InputError(f"{quote(name)} is not an irrep of {group}. {suggest(name, symm.param.IRREP_ID_TABLE[group])}")
    return int(numbers[name.lower()])


def symmetry_partition(integrals: Hamiltonian, field: MeanField, group: str, counts: Counts) -> Partition:
    """Fill core, RAS1, RAS2 and RAS3 by irrep: occupied orbitals by energy, then those that correlate them best."""
    mol, overlap = with_symmetry(integrals.mol, group), integrals.overlap
    valence = field.orbitals[:, sum(counts[0].values()) : np.count_nonzero(field.occupations)]
    exchange = integrals.coulomb_exchange(valence @ valence.T)[1]
    columns, irreps = [], []
    for irrep, functions in zip(mol.irrep_id, mol.symm_orb, strict=True):
        numbers, vectors = eigenvectors_within(span(functions, overlap), overlap @ field.density @ overlap)
        columns.append(eigenvectors_within(vectors[:, numbers > 0.5], -field.fock)[1])
        columns.append(eigenvectors_within(vectors[:, numbers <= 0.5], exchange)[1])
        irreps += [irrep] * len(numbers)
    return repartition(Partition(np.hstack(columns), (), np.array(irreps)), group, counts)


def repartition(old: Partition, group: str, counts: Counts) -> Partition:
    """Deal out the orbitals of each irrep, in their order, to new spaces."""
    waiting = {irrep: np.flatnonzero(old.irreps == irrep).tolist() for irrep in range(8)}
    order = []
    for space in counts:
        for name, count in space.items():
            queue = waiting[irrep_number(group, name)]
            if count > len(queue):
                raise InputError(f"the basis has too few {name} orbitals for these spaces.")
            order += [queue.pop(0) for _ in range(count)]
    order += [index for queue in waiting.values() for index in queue]
    return Partition(old.orbitals[:, order], tuple(sum(space.values()) for space in counts), old.irreps[order])


def carried(old: Partition, overlap: Matrix) -> Partition:
    """Make the orbitals of a nearby geometry orthonormal here, changing the inner spaces least."""
    orbitals = np.zeros((len(overlap), 0))
    for space in np.split(old.orbitals, np.cumsum(old.sizes), axis=1):
        orbitals = np.hstack([orbitals, lowdin(project_out(space, orbitals, overlap), overlap)])
    return Partition(orbitals, old.sizes, old.irreps)
