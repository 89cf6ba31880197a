"""Structures grouped into blocks that share a doubly occupied core, and expanded over strings."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from mesomer.chemistry.nonorthogonal.structures import Structure, sort_with_sign
from mesomer.core.arrays import Indices, Matrix, Vector
from mesomer.core.errors import CalculationError, InputError
from mesomer.core.numerics.linear import matrix_power, norms

MAX_STRINGS = 500
_MOST_ORBITALS_BY_MERGING, _MOST_BESIDE_A_LARGE_CORE = 16, 40


@dataclass(frozen=True, eq=False)
class Block:
    """``strings`` lists the α and the β strings over ``active``, and ``determinants`` pairs them up.

    ``expansion`` takes the coefficients of the ``members`` to those of the determinants.
    """

    members: list[int]
    core: list[int]
    active: list[int]
    strings: tuple[Indices, Indices]
    determinants: Indices
    expansion: sparse.csr_array

    @property
    def orbitals(self) -> list[int]:
        return self.core + self.active

    @cached_property
    def spins_alike(self) -> bool:
        return np.array_equal(*self.strings)

    @cached_property
    def contraction(self) -> sparse.csr_array:
        """Return the transpose of ``expansion``. SciPy takes longer to transpose a small one than to apply it."""
        return self.expansion.T.tocsr()

    def amplitudes(self, coefficients: Vector) -> Matrix:
        """Return a wave function's coefficients by α and β string, given those of all structures."""
        matrix = np.zeros([len(strings) for strings in self.strings])
        matrix[tuple(self.determinants.T)] = self.expansion @ coefficients[self.members]
        return matrix

    def frame(self, coefficients: Matrix, overlap: Matrix) -> Matrix:
        return core_frame(coefficients[:, self.orbitals], len(self.core), overlap)


def core_frame(orbitals: Matrix, core: int, overlap: Matrix) -> Matrix:
    """Return the mixing that makes the ``core`` orthonormal, and the other orbitals normalised and orthogonal to it.

    It changes a Rumer structure only by a positive factor.
    """
    metric = orbitals.T @ overlap @ orbitals
    root, mixing = matrix_power(metric[:core, :core], -0.5), np.eye(len(metric))
    mixing[:core, :core], mixing[:core, core:] = root, -root @ root @ metric[:core, core:]
    with np.errstate(invalid="ignore"):
        lengths = norms(mixing, metric)
    if not (np.all(lengths[core:] > 1e-6) and np.all(np.abs(lengths[:core] - 1) < 1e-4)):
        raise CalculationError("the occupied orbitals are linearly dependent. Check their supports.")
    return mixing / lengths


def group_structures(structures: Sequence[Structure]) -> list[Block]:
    """Merge structures that share orbitals, for as long as few orbitals have to be treated as active."""
    groups: list[tuple[list[int], set[int], set[int]]] = []
    for index, structure in enumerate(structures):
        doubles, used = set(structure.doubles), set(structure.orbitals)
        for members, core, orbitals in groups:
            # A large core is dear, so more is worth doing to keep it in one block.
            most = max(
                _MOST_ORBITALS_BY_MERGING, min(len(core & doubles), _MOST_BESIDE_A_LARGE_CORE), len(orbitals - core)
            )
            if orbitals & used and len((orbitals | used) - (core & doubles)) <= most:
                members.append(index)
                core &= doubles
                orbitals |= used
                break
        else:
            groups.append(([index], doubles, used))
    return [_expand(structures, members, core, sorted(orbitals - core)) for members, core, orbitals in groups]


def _expand(structures: Sequence[Structure], members: list[int], core: set[int], active: list[int]) -> Block:
    position = {orbital: index for index, orbital in enumerate(active)}
    terms = []
    seen: set[tuple[int, ...]] = set()
    for column, member in enumerate(members):
        for coefficient, *spins in structures[member].determinants(without=core):
            (alpha, alpha_sign), (beta, beta_sign) = (sort_with_sign([position[i] for i in spin]) for spin in spins)
            terms.append((alpha, beta, column, coefficient * alpha_sign * beta_sign))
            seen.add(alpha)
            if len(seen) > MAX_STRINGS:
                raise InputError(
                    f"the structures need more than {MAX_STRINGS} strings of one spin. Use fewer active electrons, "
                    "or fewer structures."
                )
    strings = [{string: row for row, string in enumerate(sorted({term[spin] for term in terms}))} for spin in (0, 1)]
    determinants, rows = np.unique([(strings[0][t[0]], strings[1][t[1]]) for t in terms], axis=0, return_inverse=True)
    expansion = sparse.csr_array(
        ([term[3] for term in terms], (rows.ravel(), [term[2] for term in terms])),
        shape=(len(determinants), len(members)),
    )
    alphas, betas = (np.array(list(table), dtype=int) for table in strings)
    return Block(members, sorted(core), active, (alphas, betas), determinants, expansion)
