"""The fitted repulsion of a large molecule, kept only for the pairs of functions that overlap.

The factors are L_μQν = Σ_P (μν|P) [V^-½]_PQ, where V is the Coulomb metric of the fitting functions. A function
overlaps only its neighbours, so the pairs grow as the molecule does, and the memory as its square.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from pyscf import gto
from pyscf.gto import moleintor
from scipy.linalg import lapack

from mesomer.core.arrays import Array, Indices, Matrix
from mesomer.core.threads import in_parallel

# Two shells are a pair if their overlap can pass exp(-this). The rest change an energy by about 1e-8 hartree.
_FAINTEST_OVERLAP = 16.0
# So many factors make a block, whose half-transformed integrals are all that a field holds at once.
BLOCK = 192
# A fitting function that adds less than this to the others' span is left out.
_DEPENDENT = 1e-10
_PAIRS_AT_ONCE = 1000


@dataclass(frozen=True, eq=False)
class ScreenedFactors:
    """Each of the ``blocks`` is pairs by factors. ``rows`` gives the row of each μ and ν, or -1 if they have none."""

    rows: Indices
    blocks: list[Matrix]

    @property
    def shape(self) -> tuple[int, int, int]:
        return len(self.rows), sum(block.shape[1] for block in self.blocks), len(self.rows)

    @cached_property
    def _partners(self) -> list[tuple[Indices, Indices]]:
        return [(np.flatnonzero(rows >= 0), rows[rows >= 0]) for rows in self.rows]

    def _half(self, block: Matrix, orbitals: Matrix, out: Array | None = None) -> Array:
        half = np.empty((len(self.rows), block.shape[1], orbitals.shape[1])) if out is None else out
        for slab, (partners, rows) in zip(half, self._partners, strict=True):
            np.matmul(block[rows].T, orbitals[partners], out=slab)
        return half

    def half_transform(self, orbitals: Matrix) -> Array:
        """Return Σ_ν L_μQν C_νi."""
        half, orbitals = np.empty((*self.shape[:2], orbitals.shape[1])), np.ascontiguousarray(orbitals)
        starts = range(0, half.shape[1], BLOCK)
        in_parallel(
            lambda start: self._half(self.blocks[start // BLOCK], orbitals, half[:, start : start + BLOCK]), starts
        )
        return half

    def transformed(self, first: Matrix, second: Matrix) -> Array:
        """Return L_pQq over two sets of orbitals."""
        second = np.ascontiguousarray(second)
        return np.hstack(in_parallel(lambda block: np.tensordot(first.T, self._half(block, second), 1), self.blocks))

    def within(self, basis: Matrix) -> "ScreenedFactors":
        """Return the factors over another basis, all of whose pairs are kept."""
        basis, rows = np.ascontiguousarray(basis), np.zeros((basis.shape[1],) * 2, dtype=int)
        first, second = np.tril_indices(len(rows))
        rows[first, second] = rows[second, first] = range(len(first))

        def of_block(block: Matrix) -> Matrix:
            return np.tensordot(basis.T, self._half(block, basis), 1)[first, :, second]

        return ScreenedFactors(rows, in_parallel(of_block, self.blocks))

    def fields(self, roots: Matrix) -> tuple[Matrix, Matrix]:
        """Return J and K of the density RR'."""
        held, roots = self.rows >= 0, np.ascontiguousarray(roots)
        density = np.bincount(self.rows[held], (roots @ roots.T)[held], len(self.blocks[0]))

        def of_block(block: Matrix) -> tuple[Matrix, Matrix]:
            half = self._half(block, roots).reshape(len(roots), -1)
            return block @ (density @ block), half @ half.T

        coulomb, exchange = (np.sum(parts, axis=0) for parts in zip(*in_parallel(of_block, self.blocks), strict=True))
        return coulomb[self.rows] * held, exchange

    def triangles(self, start: int, stop: int) -> Matrix:
        """Return some factors, each as a lower triangle."""
        rows = self.rows[np.tril_indices(len(self.rows))]
        blocks = np.hstack(self.blocks[start // BLOCK : -(-stop // BLOCK)])[:, start % BLOCK :][:, : stop - start]
        return np.ascontiguousarray(blocks[rows].T) * (rows >= 0)


def _shell_pairs(mol: gto.Mole) -> np.ndarray:
    return np.tril(mol.get_overlap_cond() < _FAINTEST_OVERLAP)


def count_pairs(mol: gto.Mole) -> int:
    sizes = np.diff(mol.ao_loc)
    return int(sizes @ _shell_pairs(mol) @ sizes)


def _runs(mol: gto.Mole) -> Iterator[tuple[int, int, int]]:
    """Yield each shell with the start and the stop of each unbroken run of its partners."""
    for shell, partners in enumerate(_shell_pairs(mol)):
        for start, stop in np.flatnonzero(np.diff(partners, prepend=False, append=False)).reshape(-1, 2).tolist():
            yield shell, start, stop


def screened_factors(mol: gto.Mole, auxiliary: gto.Mole) -> ScreenedFactors:
    triangle, order, rank, _ = lapack.dpstrf(auxiliary.intor("int2c2e"), tol=_DEPENDENT)
    inverse, order = np.triu(lapack.dtrtri(triangle[:rank, :rank])[0]), order[:rank] - 1
    runs, first, rows = list(_runs(mol)), mol.ao_loc, np.full((mol.nao, mol.nao), -1)
    ends = np.cumsum([0, *((first[k + 1] - first[k]) * (first[stop] - first[start]) for k, start, stop in runs)])
    for (shell, start, stop), (begin, end) in zip(runs, pairwise(ends), strict=True):
        functions, partners = slice(first[shell], first[shell + 1]), slice(first[start], first[stop])
        rows[partners, functions] = numbers = np.arange(begin, end).reshape(partners.stop - partners.start, -1)
        rows[functions, partners] = numbers.T
    rows = np.tril(rows) + np.tril(rows, -1).T
    blocks = [np.empty((ends[-1], min(BLOCK, rank - start))) for start in range(0, rank, BLOCK)]
    name, joined = mol._add_suffix("int3c2e"), gto.conc_mol(mol, auxiliary)
    tables, places = (joined._atm, joined._bas, joined._env), joined.ao_loc
    optimiser = moleintor.make_cintopt(joined._atm, joined._bas[: mol.nbas], joined._env, name)

    def integrals(shell: int, start: int, stop: int) -> Matrix:
        shells = (shell, shell + 1, start, stop, mol.nbas, joined.nbas)
        return moleintor.getints3c(name, *tables, shells, ao_loc=places, cintopt=optimiser).T.reshape(auxiliary.nao, -1)

    def fit(chosen: tuple[int, int]) -> None:
        raw = np.hstack([integrals(*run) for run in runs[slice(*chosen)]])[order].T
        for start, block in zip(range(0, rank, BLOCK), blocks, strict=True):
            stop = start + block.shape[1]
            np.matmul(raw[:, :stop], inverse[:stop, start:stop], out=block[slice(*ends[list(chosen)])])

    cuts = np.unique(np.append(np.searchsorted(ends, range(0, ends[-1], _PAIRS_AT_ONCE)), len(runs)))
    in_parallel(fit, pairwise(cuts.tolist()))
    return ScreenedFactors(rows, blocks)
