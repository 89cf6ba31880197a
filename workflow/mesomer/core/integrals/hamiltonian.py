"""The Hamiltonian of one geometry, with the repulsion factorised as (μν|λσ) = Σ_Q L_μQν L_λQσ."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from pyscf import df, gto, lib, scf
from scipy.linalg import lapack, solve_triangular

from mesomer.core.arrays import Array, Matrix, Vector
from mesomer.core.basis.cores import check_cores
from mesomer.core.integrals.fitting import fitting_molecule
from mesomer.core.integrals.screened import BLOCK, ScreenedFactors, count_pairs, screened_factors
from mesomer.core.integrals.solvent import Surface
from mesomer.core.memory import require_memory
from mesomer.core.numerics.linear import independent_functions
from mesomer.core.threads import in_parallel

# Past this many functions the exact integrals would take over 2 GB, and density fitting takes over.
LARGEST_EXACT_BASIS = 210
CHOLESKY_THRESHOLD = 1e-8
_PIVOTS_AT_ONCE = 160
_FACTORS_PER_FUNCTION = 14
_MARGIN = 1.15


@dataclass(frozen=True, eq=False)
class Hamiltonian:
    """``factors`` has the auxiliary index in the middle, which makes every contraction one matrix product.

    In a solvent, ``surface`` responds to the density. The other parts are those of the gas phase.
    """

    mol: gto.Mole
    overlap: Matrix
    core: Matrix
    factors: Array | ScreenedFactors
    constant: float
    surface: Surface | None = None

    @property
    def space(self) -> Matrix:
        """Return an orthonormal basis of all that an electron may occupy."""
        return independent_functions(np.eye(len(self.overlap)), self.overlap)

    def polarisation(self, density: Matrix) -> Vector:
        """Return the solvent's response to a density, which is empty without one."""
        return self.surface.polarisation(density) if self.surface else np.zeros(0)

    def polarised(self, polarisation: Vector) -> Self:
        """Return the Hamiltonian in the field of fixed surface charges."""
        if self.surface is None:
            return self
        core, constant = self.surface.field(polarisation), self.surface.constant(polarisation)
        return replace(self, core=self.core + core, constant=self.constant + constant, surface=None)

    def half_transform(self, orbitals: Matrix) -> Array:
        """Return Σ_ν L_μQν C_νi."""
        if isinstance(self.factors, ScreenedFactors):
            return self.factors.half_transform(orbitals)
        size, rank, _ = self.factors.shape
        rows, half = self.factors.reshape(-1, size), np.empty((size * rank, orbitals.shape[1]))
        shares = zip(*(np.array_split(matrix, lib.num_threads()) for matrix in (rows, half)), strict=True)
        in_parallel(lambda share: np.matmul(share[0], orbitals, out=share[1]), shares)
        return half.reshape(size, rank, orbitals.shape[1])

    def transformed(self, first: Matrix, second: Matrix) -> Array:
        """Return L_pQq over two sets of orbitals. The second is best the smaller."""
        if isinstance(self.factors, ScreenedFactors):
            return self.factors.transformed(first, second)
        return np.tensordot(first.T, self.half_transform(second), 1)

    def triangles(self, start: int, stop: int) -> Matrix:
        """Return some factors, each as a lower triangle."""
        if isinstance(self.factors, ScreenedFactors):
            return self.factors.triangles(start, stop)
        return lib.pack_tril(np.ascontiguousarray(self.factors[:, start:stop].transpose(1, 0, 2)))

    def coulomb_exchange(self, density: Matrix, threshold: float = 1e-10) -> tuple[Matrix, Matrix]:
        """Return J and K of a symmetric density, without its eigenvalues under ``threshold``."""
        values, vectors = np.linalg.eigh(density)
        kept, fields = np.abs(values) > threshold, np.zeros((2, *density.shape))
        for sign in np.unique(np.sign(values[kept])):
            has_sign = kept & (sign * values > 0)
            fields += sign * np.array(self._fields(vectors[:, has_sign] * np.sqrt(sign * values[has_sign])))
        return fields[0], fields[1]

    def _fields(self, roots: Matrix) -> tuple[Matrix, Matrix]:
        """Return J and K of the density RR'."""
        if isinstance(self.factors, ScreenedFactors):
            return self.factors.fields(roots)
        half = self.half_transform(roots)
        fitted = np.matmul(half, roots[:, :, None]).sum(axis=0)[:, 0]
        # NumPy halves the work of a product of a matrix with its own transpose.
        half = half.reshape(len(roots), -1)
        return fitted @ self.factors, half @ half.T

    def fock(self, density: Matrix) -> Matrix:
        coulomb, exchange = self.coulomb_exchange(density, 1e-5)
        return self.core + coulomb - exchange / 2


def is_fitted(mol: gto.Mole, density_fitting: bool | None) -> bool:
    return mol.nao > LARGEST_EXACT_BASIS if density_fitting is None else density_fitting


def is_screened(mol: gto.Mole, density_fitting: bool | None) -> bool:
    return mol.nao > LARGEST_EXACT_BASIS and is_fitted(mol, density_fitting)


def hamiltonian_memory(mol: gto.Mole, density_fitting: bool | None = None) -> float:
    """Return about the most bytes that it takes to build the Hamiltonian, and to make Fock matrices from it."""
    size, fitted = int(mol.nao), is_fitted(mol, density_fitting)
    pairs = size * (size + 1) // 2
    rank = int(fitting_molecule(mol).nao) if fitted else min(pairs, _FACTORS_PER_FUNCTION * size)
    if is_screened(mol, density_fitting):
        return _MARGIN * 8 * (rank * count_pairs(mol) + 3 * rank**2 + 4 * BLOCK * size * max(mol.nelec))
    building = 0 if fitted else pairs**2 / 2 + rank * pairs
    return _MARGIN * 8 * max(building, rank * size**2 + max(rank * pairs, 3 * rank * size * max(mol.nelec)))


def relaxation_memory(mol: gto.Mole) -> float:
    """Return the bytes that half-transformed screened factors take while all the occupied orbitals relax."""
    return _MARGIN * 8 * 3 * int(fitting_molecule(mol).nao) * int(mol.nao) * max(mol.nelec)


def check_hamiltonian(mol: gto.Mole, density_fitting: bool | None = None) -> None:
    """Refuse at once a molecule whose integrals would mean nothing, or would not fit in memory."""
    check_cores(mol)
    advice = "Choose a smaller basis, for the distant atoms at least, or cut the molecule down."
    if not is_fitted(mol, density_fitting) and mol.nao > LARGEST_EXACT_BASIS / 2:
        advice = "Turn density fitting on, or choose a smaller basis."
    require_memory(hamiltonian_memory(mol, density_fitting), f"the integrals of {mol.nao} basis functions", advice)


def build_hamiltonian(mol: gto.Mole, density_fitting: bool | None = None) -> Hamiltonian:
    """Factorise by Cholesky, which is exact to 1e-8, or by density fitting. None chooses by size."""
    check_hamiltonian(mol, density_fitting)
    factors: Array | ScreenedFactors
    if is_screened(mol, density_fitting):
        factors = screened_factors(mol, fitting_molecule(mol))
    elif density_fitting:
        factors = _unpacked(df.incore.cholesky_eri(mol, auxmol=fitting_molecule(mol)), mol.nao)
    else:
        factors = _unpacked(cholesky(mol.intor("int2e", aosym="s8"), mol.nao), mol.nao)
    return Hamiltonian(mol, mol.intor_symmetric("int1e_ovlp"), scf.hf.get_hcore(mol), factors, float(mol.energy_nuc()))


def _unpacked(triangles: Matrix, size: int) -> Array:
    factors = np.empty((size, len(triangles), size))
    for start in range(0, len(triangles), 64):
        factors[:, start : start + 64] = lib.unpack_tril(triangles[start : start + 64]).transpose(1, 0, 2)
    return factors


def cholesky(integrals: Vector, functions: int, threshold: float = CHOLESKY_THRESHOLD) -> Matrix:
    """Return the pivoted Cholesky factors of eightfold-packed integrals, a block of pivots at a time."""
    pairs = np.arange(functions * (functions + 1) // 2)
    residual = integrals[pairs * (pairs + 3) // 2]
    factors = np.empty((min(len(pairs), 16 * functions), len(pairs)))
    rank = 0
    while (largest := residual.max()) > threshold:
        floor = max(threshold, 1e-3 * largest)
        candidates = np.argsort(-residual, kind="stable")[:_PIVOTS_AT_ONCE]
        candidates = candidates[residual[candidates] > floor]
        rows = np.array([lib.unpack_row(integrals, pair) for pair in candidates])
        rows -= factors[:rank, candidates].T @ factors[:rank]
        triangle, pivots, found, _ = lapack.dpstrf(rows[:, candidates], tol=floor / 2, lower=1)
        new = solve_triangular(triangle[:found, :found], rows[pivots[:found] - 1], lower=True, check_finite=False)
        if rank + found > len(factors):
            factors = np.vstack([factors, np.empty((max(found, 4 * functions), len(pairs)))])
        factors[rank : rank + found] = new
        rank += found
        residual = residual - np.einsum("ij,ij->j", new, new)
    return factors[:rank]
