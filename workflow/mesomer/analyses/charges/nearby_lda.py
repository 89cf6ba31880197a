"""Self-consistent LDA states in many weak potentials at once, from the orbitals without any.

The occupied orbitals are C_o + C_v X, orthonormalised. Only the Fock matrix's columns for them are ever built,
and X takes Newton's steps with one approximate Hessian, that of the unperturbed molecule, extrapolated by DIIS.
"""

from contextlib import suppress

import numpy as np
from pyscf import ao2mo, dft, lib, scf
from scipy.linalg import LinAlgError, cho_factor, cho_solve

from mesomer.chemistry.mo.scf import SCF
from mesomer.core.arrays import Array, Matrix, Vector
from mesomer.core.numerics.linear import matrix_power

# The largest element of the last step in X. It leaves a dipole within about 1e-5 e bohr.
_TOLERANCE = 2e-5
_MAX_STEPS = 12
_STATES_AT_ONCE, _POINTS_AT_ONCE = 128, 256
# Under this gap, in hartree, an empty level may have crossed an occupied one.
_SAFE_GAP = 0.02
# Past these sizes the integrals and the Hessian would take gigabytes.
_MOST_FUNCTIONS, _MOST_ROTATIONS = 170, 4000

VBResult = tuple[Matrix, Vector]


class NearbyLda:
    """``values`` holds the basis functions on a grid with these ``weights``. Matrices are over ``orbitals``."""

    def __init__(self, field: SCF, orbitals: Matrix, levels: Vector, weights: Vector, values: Matrix) -> None:
        self.field, self.orbitals, self.levels, self.pairs = field, orbitals, levels, field.mol.nelec[0]
        self.hessian, rotations = None, self.pairs * (len(levels) - self.pairs)
        if field._eri is None or len(orbitals) > _MOST_FUNCTIONS or not 0 < rotations <= _MOST_ROTATIONS:
            return
        self.weights, self.values = weights, values @ orbitals
        self.repulsion = ao2mo.restore(4, field._eri, len(orbitals))
        self.core = orbitals.T @ scf.hf.get_hcore(field.mol) @ orbitals
        coulomb = self._coulomb(np.eye(len(levels), self.pairs)[None])[0]
        self.unperturbed_exchange = np.diag(levels) - self.core - coulomb
        with suppress(LinAlgError):
            self.hessian = cho_factor(self._hessian())

    def solve(self, potentials: Array) -> list[VBResult | None]:
        """Return the occupied orbitals and their levels in each potential, or None where it is too strong."""
        if self.hessian is None:
            return [None] * len(potentials)
        starts = range(0, len(potentials), _STATES_AT_ONCE)
        return [found for start in starts for found in self._solve(potentials[start : start + _STATES_AT_ONCE])]

    def _solve(self, potentials: Array) -> list[VBResult | None]:
        pairs, potentials = self.pairs, self.orbitals.T @ potentials @ self.orbitals
        rotations = self._step(potentials[:, pairs:, :pairs])
        found: list[VBResult | None] = [None] * len(potentials)
        histories = {index: lib.diis.DIIS(self.field, incore=True) for index in range(len(potentials))}
        for _ in range(_MAX_STEPS):
            left = list(histories)
            occupied = np.array([self._occupied(rotations[index]) for index in left])
            partial_fock = self.core + potentials[left] + self._coulomb(occupied)
            columns = partial_fock @ occupied + self._exchange_columns(occupied)
            steps = self._step(columns[:, pairs:] - rotations[left] @ columns[:, :pairs])
            for row, index in enumerate(left):
                if np.abs(steps[row]).max() > _TOLERANCE:
                    rotations[index] = histories[index].update(rotations[index] + steps[row], steps[row])
                    continue
                del histories[index]
                levels, mixing = np.linalg.eigh(occupied[row].T @ columns[row])
                lowest_empty = np.linalg.eigvalsh(partial_fock[row] + self.unperturbed_exchange)[pairs]
                if lowest_empty - levels[-1] > _SAFE_GAP:
                    found[index] = self.orbitals @ self._occupied(rotations[index] + steps[row]) @ mixing, levels
            if not histories:
                break
        return found

    def _occupied(self, rotation: Matrix) -> Matrix:
        return np.vstack([np.eye(self.pairs), rotation]) @ matrix_power(
            np.eye(self.pairs) + rotation.T @ rotation, -0.5
        )

    def _step(self, gradients: Array) -> Array:
        return -cho_solve(self.hessian, gradients.reshape(len(gradients), -1).T).T.reshape(gradients.shape)

    def _coulomb(self, occupied: Array) -> Array:
        in_basis = self.orbitals @ occupied
        packed = _pack(2 * in_basis @ in_basis.transpose(0, 2, 1)) @ self.repulsion
        return self.orbitals.T @ lib.unpack_tril(packed) @ self.orbitals

    def _exchange_columns(self, occupied: Array) -> Array:
        """Return each state's exchange-correlation potential times its own occupied orbitals."""
        stacked = occupied.transpose(0, 2, 1).reshape(-1, occupied.shape[1])
        result = np.zeros_like(stacked)
        for start in range(0, len(self.weights), _POINTS_AT_ONCE):
            values, weights = (part[start : start + _POINTS_AT_ONCE] for part in (self.values, self.weights))
            on_grid = (stacked @ values.T).reshape(len(occupied), self.pairs, -1)
            density = 2 * np.einsum("sig,sig->sg", on_grid, on_grid)
            potential = dft.libxc.eval_xc(self.field.xc, density.ravel())[1][0].reshape(density.shape)
            on_grid *= (weights * potential)[:, None]
            result += on_grid.reshape(len(stacked), -1) @ values
        return result.reshape(len(occupied), self.pairs, -1).transpose(0, 2, 1)

    def _hessian(self) -> Matrix:
        """Return δ(ε_a - ε_i) + 4 (ai|1/r + f_xc|bj), on the coarsest grid. The kernel f_xc is negative."""
        grids = dft.Grids(self.field.mol).set(level=0).build()
        occupied, empty = np.hsplit(dft.numint.eval_ao(self.field.mol, grids.coords) @ self.orbitals, [self.pairs])
        kernel = dft.libxc.eval_xc(self.field.xc, 2 * np.sum(occupied**2, axis=1), deriv=2)[2][0]
        scaled = np.sqrt(np.maximum(-grids.weights * kernel, 0))[:, None] * occupied
        on_grid = (empty[:, :, None] * scaled[:, None]).reshape(len(empty), -1)
        occupied, empty = np.hsplit(self.orbitals, [self.pairs])
        packed = np.concatenate([_pack(orbital[:, None] * occupied.T[:, None]) for orbital in empty.T])
        gaps = np.subtract.outer(self.levels[self.pairs :], self.levels[: self.pairs])
        return np.diag(gaps.ravel()) + 4 * (packed @ self.repulsion @ packed.T - on_grid.T @ on_grid)


def _pack(matrices: Array) -> Matrix:
    """Fold matrices into lower triangles, so that a dot product with a packed symmetric matrix is the full one."""
    return lib.pack_tril((matrices + matrices.transpose(0, 2, 1)) * (1 - np.eye(matrices.shape[1]) / 2))
