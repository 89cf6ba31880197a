"""Matrix elements between the active parts of two blocks, and their derivatives.

A pair of determinants is a pair of α strings times a pair of β strings, so
S = s_α s_β and H = e_α s_β + s_α e_β + D_α·g·D_β.
"""

import numpy as np

from mesomer.chemistry.nonorthogonal.blocks import Block
from mesomer.chemistry.nonorthogonal.minors import MinorPairs
from mesomer.chemistry.nonorthogonal.strings import StringPairs, antisymmetrise, widen
from mesomer.core.arrays import Array, Matrix, Vector

# Minors pay where many pairs share them. Their number grows as the fourth power of a string's length.
_MANY_PAIRS, _SHORT_STRINGS = 150, range(3, 6)


class ActiveCoupling:
    """``overlap``, ``core`` and ``repulsion`` run over each block's active orbitals.

    Any further orbitals at the front are doubly occupied ones that the other block's core cannot match.
    """

    def __init__(self, bra: Block, ket: Block, overlap: Matrix, core: Matrix, repulsion: Matrix) -> None:
        self.bra, self.ket, self.repulsion = bra, ket, repulsion
        same_spin = antisymmetrise(repulsion, overlap.shape)

        def pairs(spin: int) -> StringPairs | MinorPairs:
            rows, columns = (
                widen(block.strings[spin], size - len(block.active))
                for block, size in zip((bra, ket), overlap.shape, strict=True)
            )
            many_and_short = len(rows) * len(columns) >= _MANY_PAIRS and rows.shape[1] in _SHORT_STRINGS
            return (MinorPairs if many_and_short else StringPairs)(rows, columns, overlap, core.ravel(), same_spin)

        self.alpha = pairs(0)
        self.beta = self.alpha if bra.spins_alike and ket.spins_alike else pairs(1)
        self.beta_field = self.beta.density @ repulsion

    def matrices(self) -> tuple[Matrix, Matrix]:
        """Return H and S between the structures of the bra and of the ket."""
        alpha, beta = self.alpha, self.beta
        ket_alpha, ket_beta = self.ket.determinants.T
        hamiltonian, overlap = np.empty((2, len(self.bra.determinants), len(self.ket.members)))
        for string in range(alpha.shape[0]):
            rows = np.flatnonzero(self.bra.determinants[:, 0] == string)
            partners = self.bra.determinants[rows, 1]
            s_alpha, s_beta = alpha.overlap[string, ket_alpha], beta.overlap[partners][:, ket_beta]
            element = (self.beta_field[partners] @ alpha.density[string].T)[:, ket_beta, ket_alpha]
            element += alpha.energy[string, ket_alpha] * s_beta + s_alpha * beta.energy[partners][:, ket_beta]
            hamiltonian[rows] = (self.ket.contraction @ element.T).T
            overlap[rows] = (self.ket.contraction @ (s_alpha * s_beta).T).T
        return self.bra.contraction @ hamiltonian, self.bra.contraction @ overlap

    def spin_densities(self, coefficients: Vector) -> Array:
        """Return the α and the β transition density between the bra's and the ket's part of a state."""
        bra, ket = self.bra.amplitudes(coefficients), self.ket.amplitudes(coefficients)
        alpha = np.tensordot(bra @ self.beta.overlap @ ket.T, self.alpha.density)
        return np.array([alpha, np.tensordot(bra.T @ self.alpha.overlap @ ket, self.beta.density)])

    def derivatives(self, coefficients: Vector, energy: float) -> tuple[Matrix, Matrix, Matrix]:
        """Return the derivatives of c'(H - ES)c by the orbital overlaps, by h, and by g (symmetrised)."""
        bra, ket = self.bra.amplitudes(coefficients), self.ket.amplitudes(coefficients)
        results = []
        for spin, other, left, right in ((self.alpha, self.beta, bra, ket), (self.beta, self.alpha, bra.T, ket.T)):
            partner_density: Array = right @ np.tensordot(left, other.density, 1)
            by_overlap, by_core, by_repulsion = spin.derivatives(
                left @ (other.energy - energy * other.overlap) @ right.T,
                left @ other.overlap @ right.T,
                partner_density @ self.repulsion,
            )
            opposite_spin = np.tensordot(spin.density, partner_density, ([0, 1], [0, 1]))
            results.append((by_overlap, by_core, by_repulsion + (opposite_spin + opposite_spin.T) / 4))
            if self.alpha is self.beta and max(np.abs(bra - bra.T).max(), np.abs(ket - ket.T).max()) <= 1e-14:
                results.append(results[0])
                break
        by_overlap, by_core, by_repulsion = (first + second for first, second in zip(*results, strict=True))
        return by_overlap, by_core, by_repulsion
