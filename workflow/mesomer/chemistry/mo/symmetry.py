"""A molecule's rotations and reflections, and which of them a density keeps. The axes of the input play no part."""

from collections.abc import Iterator
from itertools import permutations

import numpy as np
from pyscf import gto
from scipy import linalg
from scipy.spatial.distance import cdist
from scipy.spatial.transform import Rotation

from mesomer.core.arrays import Matrix, Vector
from mesomer.core.basis.angular import linear_axis

# In bohr. A file with three decimals is off by up to 0.003.
_SAME_PLACE = 0.01
# A turn by this many radians is of no finite order, so it stands for all the turns about its axis.
_ANY_TURN = 0.9
# A density is compared at this many points about each atom, each about a bohr away.
_PROBES = 24
# The relative change of a spin density that only a degenerate state shows.
_DEGENERATE = 0.15
# Enough equal turns to average out a density of f functions.
_TURNS = 7


def operations(mol: gto.Mole) -> list[Matrix]:
    """Return the matrices of the point group or, for an atom or a linear molecule, some that generate it."""
    offsets, axis = _offsets(mol), linear_axis(mol)
    if mol.natm == 1:
        return list(Rotation.from_rotvec(_ANY_TURN * np.eye(3)).as_matrix())
    trials = _trials(offsets) if axis is None else (Rotation.from_rotvec(_ANY_TURN * axis).as_matrix(), -np.eye(3))
    apart = _SAME_PLACE * np.not_equal.outer(mol.elements, mol.elements)
    return [turn for turn in trials if (cdist(offsets @ turn.T, offsets) + apart).min(axis=1).max() < _SAME_PLACE]


def is_degenerate(mol: gto.Mole, spin_density: Matrix) -> bool:
    """Only an operation that is not its own inverse can turn one component of a state into another."""
    turns = [turn for turn in operations(mol) if not np.allclose(turn @ turn, np.eye(3), atol=0.1)]
    return bool(np.any(asymmetries(mol, spin_density, turns) > _DEGENERATE))


def asymmetries(mol: gto.Mole, density: Matrix, group: list[Matrix]) -> Vector:
    """Return how much each operation changes the density, from 0 for not at all to about 1."""
    steps = np.random.default_rng(0).normal(size=(mol.natm, _PROBES, 3))
    points = (_offsets(mol)[:, None] + steps / np.linalg.norm(steps, axis=2, keepdims=True)).reshape(-1, 3)

    def values(offsets: Matrix) -> Vector:
        functions = mol.eval_gto("GTOval", offsets + mol.atom_coords().mean(axis=0))
        return np.sum(functions @ density * functions, axis=1)

    before = values(points)
    scale = np.linalg.norm(before) or 1
    return np.array([np.linalg.norm(values(points @ turn.T) - before) / scale for turn in group])


def cylindrical_mean(mol: gto.Mole, density: Matrix, axis: Vector) -> Matrix:
    """Return a linear molecule's density averaged over the turns about its axis."""
    with mol.with_common_origin(mol.atom_coord(0)):
        momentum = np.tensordot(axis, mol.intor("int1e_cg_irxp", comp=3), 1)
    step = linalg.expm(2 * np.pi / _TURNS * np.linalg.solve(mol.intor_symmetric("int1e_ovlp"), momentum))
    turns = (np.linalg.matrix_power(step, count) for count in range(_TURNS))
    return np.mean([turn @ density @ turn.T for turn in turns], axis=0)


def _offsets(mol: gto.Mole) -> Matrix:
    return mol.atom_coords() - mol.atom_coords().mean(axis=0)


def _trials(offsets: Matrix) -> Iterator[Matrix]:
    """An operation is fixed, but for a reflection, by where it takes two atoms that are not in line with the centre."""
    radii = np.linalg.norm(offsets, axis=1)
    first = int(radii.argmax())
    second = int(np.linalg.norm(np.cross(offsets, offsets[first]), axis=1).argmax())

    def frame(one: int, other: int, hand: int = 1) -> Matrix:
        return np.column_stack([offsets[one], offsets[other], hand * np.cross(offsets[one], offsets[other])])

    def triangle(one: int, other: int) -> Vector:
        return np.array([radii[one], radii[other], np.linalg.norm(offsets[one] - offsets[other])])

    alike = np.flatnonzero(cdist(radii[:, None], radii[[first, second], None]).min(axis=1) < _SAME_PLACE)
    for one, other in permutations(alike.tolist(), 2):
        if np.abs(triangle(one, other) - triangle(first, second)).max() < _SAME_PLACE:
            for hand in (1, -1):
                left, _, right = np.linalg.svd(frame(one, other, hand) @ frame(first, second).T)
                yield left @ right
