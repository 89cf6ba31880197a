"""Matrix elements between two blocks, each with its own core, and their orbital gradient.

Mixing a block's core orbitals, or adding them to its active ones, leaves its structures as they are. We use
that freedom to make the two cores biorthonormal, and each side's active orbitals orthogonal to the other's
core. The cores then give one Fock operator, as in CASSCF, and only the active part needs determinants.
Those follow Löwdin's rules for nonorthogonal orbitals (Phys. Rev. 1955, 97, 1474).
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mesomer.chemistry.nonorthogonal.active import ActiveCoupling
from mesomer.chemistry.nonorthogonal.blocks import Block
from mesomer.core.arrays import Array, Matrix, Vector
from mesomer.core.integrals.derivatives import EnergyDerivatives
from mesomer.core.integrals.hamiltonian import Hamiltonian

# Core orbitals that overlap less than this with the other core are treated as active.
_SMALLEST_CORE_OVERLAP = 0.1


@dataclass(frozen=True, eq=False)
class Side:
    """A block's ``orbitals``, its own times ``mixing``, with the integrals half transformed to them."""

    block: Block
    mixing: Matrix
    orbitals: Matrix
    half: Array

    def own_gradient(self, gradient: Matrix, overlap: Matrix) -> Matrix:
        """Turn a gradient by ``orbitals`` into one by the block's own.

        The active orbitals are normalised first. That matters where a structure's determinants differ in occupation.
        """
        along = np.einsum("mi,mi->i", self.orbitals, gradient) * (np.arange(len(self.mixing)) >= len(self.block.core))
        return (gradient - overlap @ self.orbitals * along) @ self.mixing.T


def prepare(block: Block, coefficients: Matrix, hamiltonian: Hamiltonian) -> Side:
    mixing = block.frame(coefficients, hamiltonian.overlap)
    orbitals = coefficients[:, block.orbitals] @ mixing
    return Side(block, mixing, orbitals, hamiltonian.half_transform(orbitals))


def biorthogonalise(overlap: Matrix, bra_core: int, ket_core: int) -> tuple[Matrix, Matrix, int, float]:
    """Return the two sides' mixings, how many core orbitals they pair, and the factor that this takes out."""
    if bra_core and ket_core:
        left, values, right = np.linalg.svd(overlap[:bra_core, :ket_core])
    else:
        left, values, right = np.eye(bra_core), np.zeros(0), np.eye(ket_core)
    values = values[values > _SMALLEST_CORE_OVERLAP]
    paired = len(values)
    bra, ket = np.eye(overlap.shape[0]), np.eye(overlap.shape[1])
    bra[:bra_core, :bra_core], ket[:ket_core, :ket_core] = left, right.T
    ket[:, :paired] /= values
    rotated = bra.T @ overlap @ ket
    bra[:, paired:] -= bra[:, :paired] @ rotated[paired:, :paired].T
    ket[:, paired:] -= ket[:, :paired] @ rotated[:paired, paired:]
    return bra, ket, paired, float(np.prod(values) ** 2)


def _frames(bra: Side, ket: Side, overlap: Matrix) -> tuple[Matrix, Matrix, int, float]:
    """A block's own frame is biorthonormal already."""
    if bra is ket:
        return np.eye(len(overlap)), np.eye(len(overlap)), len(bra.block.core), 1.0
    return biorthogonalise(overlap, len(bra.block.core), len(ket.block.core))


class _Derivatives(NamedTuple):
    """By the overlaps, by h, by the factors of the repulsion, by the active repulsion, and by a constant."""

    lagrangian: Matrix
    density: Matrix
    by_factors: Array
    active_pairs: Matrix
    weight: float


class Coupling:
    """``hamiltonian`` and ``overlap`` hold the elements between the bra's structures and the ket's."""

    def __init__(self, bra: Side, ket: Side, integrals: Hamiltonian) -> None:
        self.bra, self.ket, self.integrals = bra, ket, integrals
        overlap = bra.orbitals.T @ integrals.overlap @ ket.orbitals
        self.bra_mixing, self.ket_mixing, self.paired, self.factor = _frames(bra, ket, overlap)
        self.left, self.right = bra.orbitals @ self.bra_mixing, ket.orbitals @ self.ket_mixing
        self.one_electron = self.left.T @ integrals.core @ self.right
        self.factors = self._mixed(np.tensordot(self.left.T, ket.half, 1), self.ket_mixing)
        c, a = slice(self.paired), slice(self.paired, None)
        h, m = self.one_electron, self.factors
        self.core_charge = np.einsum("iqi->q", m[c, :, c])
        self.core_energy = integrals.constant + 2 * np.trace(h[c, c]) + 2 * self.core_charge @ self.core_charge
        self.core_energy -= np.einsum("iqj,iqj->" if bra is ket else "iqj,jqi->", m[c, :, c], m[c, :, c])
        fock = h[a, a] + 2 * self.core_charge @ m[a, :, a] - np.tensordot(m[a, :, c], m[c, :, a], ([1, 2], [1, 0]))
        self.active_factors = m[a, :, a].transpose(0, 2, 1).reshape(fock.size, m.shape[1])
        self.active = ActiveCoupling(
            bra.block,
            ket.block,
            (self.bra_mixing.T @ overlap @ self.ket_mixing)[a, a],
            fock,
            self.active_factors @ self.active_factors.T,
        )
        hamiltonian, active_overlap = self.active.matrices()
        self.overlap = self.factor * active_overlap
        self.hamiltonian = self.factor * hamiltonian + self.core_energy * self.overlap

    def spin_densities(self, coefficients: Vector) -> Array:
        """Return the α and the β transition density, over the basis functions."""
        weight = coefficients[self.bra.block.members] @ self.overlap @ coefficients[self.ket.block.members]
        densities = np.array([weight * np.eye(*self.one_electron.shape)] * 2)
        active = densities[:, self.paired :, self.paired :]
        active[:] = self.factor * self.active.spin_densities(coefficients).reshape(active.shape)
        return self.left @ densities @ self.right.T

    def _by_integrals(self, coefficients: Vector, energy: float) -> _Derivatives:
        """Return the derivatives of c'(H - ES)c by the integrals between the ``left`` and the ``right`` orbitals."""
        bra_part, ket_part = coefficients[self.bra.block.members], coefficients[self.ket.block.members]
        weight = float(bra_part @ self.overlap @ ket_part)
        value = bra_part @ self.hamiltonian @ ket_part - energy * weight
        by_overlap, by_core, by_repulsion = (
            self.factor * part for part in self.active.derivatives(coefficients, energy - self.core_energy)
        )
        density = 2 * weight * np.eye(*self.one_electron.shape)
        density[self.paired :, self.paired :] = by_core
        by_factors = self._by_factors(weight, by_core, by_repulsion)
        # Adding a core orbital to another leaves the value as it is, which fixes the derivatives by their overlaps.
        c, a = slice(self.paired), slice(self.paired, None)
        h, m = self.one_electron, self.factors
        lagrangian = np.zeros_like(density)
        lagrangian[:, c] = -density @ h[c].T - np.tensordot(by_factors, m[c], ([1, 2], [1, 2]))
        lagrangian[c, a] = -h[:, c].T @ density[:, a] - np.tensordot(m[:, :, c], by_factors[:, :, a], ([0, 1], [0, 1]))
        lagrangian[c, c] += 2 * value * np.eye(self.paired)
        lagrangian[a, a] = by_overlap
        return _Derivatives(lagrangian, density, by_factors, by_repulsion, weight)

    def add_to(self, total: EnergyDerivatives, coefficients: Vector, energy: float) -> None:
        """Add the derivatives of c'(H - ES)c by the integrals over the basis functions."""
        partials = self._by_integrals(coefficients, energy)
        c, a = slice(self.paired), slice(self.paired, None)
        density, core = self.left @ partials.density @ self.right.T, self.left[:, c] @ self.right[:, c].T
        total.density[:] += (density + density.T) / 2
        total.by_overlap[:] += self.left @ partials.lagrangian @ self.right.T
        total.add_core(core, density - partials.weight * core)
        if partials.active_pairs.size:
            total.add_active(self.left[:, a], self.right[:, a], partials.active_pairs)

    def gradient(self, coefficients: Vector, energy: float) -> tuple[Matrix, Matrix, Array]:
        """Return the derivatives of c'(H - ES)c by each side's own orbitals, and by h and S between them."""
        lagrangian, density, by_factors, *_ = self._by_integrals(coefficients, energy)
        by_bra = self._orbital_gradient(self.ket, self.ket_mixing, lagrangian, density, by_factors)
        by_bra = by_ket = self.bra.own_gradient(by_bra @ self.bra_mixing.T, self.integrals.overlap)
        if self.bra is not self.ket:
            by_ket = self._orbital_gradient(
                self.bra, self.bra_mixing, lagrangian.T, density.T, by_factors.transpose(2, 1, 0)
            )
            by_ket = self.ket.own_gradient(by_ket @ self.ket_mixing.T, self.integrals.overlap)
        left, right = self.bra.mixing @ self.bra_mixing, self.ket.mixing @ self.ket_mixing
        return by_bra, by_ket, left @ np.array([density, lagrangian]) @ right.T

    def _by_factors(self, weight: float, density: Matrix, pair_density: Matrix) -> Array:
        """Return the derivative of the repulsion energy by each L_pQq."""
        c, a = slice(self.paired), slice(self.paired, None)
        m = self.factors
        result = np.empty_like(m)
        np.multiply(-2 * weight, m[c, :, c] if self.bra is self.ket else m[c, :, c].T, out=result[c, :, c])
        diagonal = np.arange(self.paired)
        result[diagonal, :, diagonal] += 4 * weight * self.core_charge + 2 * density.ravel() @ self.active_factors
        active = 2 * (pair_density @ self.active_factors + np.outer(density, self.core_charge))
        result[a, :, a] = active.reshape(*density.shape, m.shape[1]).transpose(0, 2, 1)
        result[a, :, c] = -np.tensordot(m[c, :, a], density, (2, 1)).transpose(2, 1, 0)
        result[c, :, a] = -np.tensordot(density, m[a, :, c], (0, 0)).transpose(2, 1, 0)
        return result

    def _orbital_gradient(
        self, other: Side, mixing: Matrix, lagrangian: Matrix, density: Matrix, by_factors: Array
    ) -> Matrix:
        orbitals, mixed = other.orbitals @ mixing, self._mixed(by_factors, mixing.T)
        repulsion = other.half.reshape(len(orbitals), -1) @ mixed.reshape(len(by_factors), -1).T
        return self.integrals.overlap @ orbitals @ lagrangian.T + self.integrals.core @ orbitals @ density.T + repulsion

    def _mixed(self, tensor: Array, mixing: Matrix) -> Array:
        return tensor if self.bra is self.ket else np.tensordot(tensor, mixing, 1)
