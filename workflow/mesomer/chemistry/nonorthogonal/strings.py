"""Matrix elements between strings of nonorthogonal orbitals of one spin.

With O the overlap of a bra and a ket string and P = O^-T, Löwdin's rules give the overlap s = det O, the
transition density sP, and the same-spin energy s [h·P + P·(g - g_x)·P/2].

O is often singular. But all of these are polynomials in O, of degree z in a shift t of z singular values.
So a singular pair becomes z + 1 well-conditioned *samples*, weighted to interpolate to t = 0 exactly.
"""

import numpy as np
from scipy import sparse

from mesomer.core.arrays import Array, Indices, Matrix, Vector

# The gradient divides by a singular value three times and multiplies by it once, so this costs 6 digits.
_SMALLEST_SINGULAR_VALUE = 1e-3


class StringPairs:
    """All pairs of a bra and a ket string. Densities are flattened over (bra orbital, ket orbital)."""

    def __init__(self, bra: Indices, ket: Indices, overlap: Matrix, core: Vector, antisymmetrised: Matrix) -> None:
        self.shape = (len(bra), len(ket))
        self.orbitals = overlap.shape
        rows, columns = np.repeat(bra, len(ket), axis=0), np.tile(ket, (len(bra), 1))
        self.owner, self.weight, inverses = _samples(overlap[rows[:, :, None], columns[:, None, :]])
        count = len(self.owner)
        inverse = np.zeros((count, *overlap.shape))
        inverse[np.arange(count)[:, None, None], rows[self.owner, :, None], columns[self.owner, None, :]] = inverses
        self.inverse = inverse.reshape(count, overlap.size)
        self.fock = core + self.inverse @ antisymmetrised
        self.sample_energy = np.einsum("sk,sk->s", self.inverse, core + self.fock) / 2
        total = sparse.csr_array((self.weight, (self.owner, np.arange(count))), shape=(len(rows), count))
        self.overlap = total.sum(axis=1).reshape(self.shape)
        self.energy = (total @ self.sample_energy).reshape(self.shape)
        self.density = (total @ self.inverse).reshape(*self.shape, overlap.size)

    def derivatives(self, by_overlap: Matrix, by_energy: Matrix, by_density: Array) -> tuple[Matrix, Matrix, Matrix]:
        """Given the derivatives of some L by our three results, return those by the orbital overlap, h and g."""
        d_overlap, d_energy = by_overlap.ravel()[self.owner], by_energy.ravel()[self.owner]
        d_density = by_density.reshape(by_overlap.size, -1 if by_density.size else 0)[self.owner]
        value = d_overlap + d_energy * self.sample_energy + np.einsum("sk,sk->s", d_density, self.inverse)
        inverse = self.inverse.reshape(len(self.owner), *self.orbitals)
        slope = (d_density + d_energy[:, None] * self.fock).reshape(inverse.shape)
        through_inverse = np.tensordot(
            inverse @ slope.transpose(0, 2, 1), self.weight[:, None, None] * inverse, ([0, 2], [0, 1])
        )
        weighted = (self.weight * d_energy)[:, None] * self.inverse
        return (
            ((self.weight * value) @ self.inverse).reshape(self.orbitals) - through_inverse,
            weighted.sum(axis=0).reshape(self.orbitals),
            antisymmetrise(weighted.T @ self.inverse, self.orbitals) / 2,
        )


def antisymmetrise(tensor: Matrix, orbitals: tuple[int, ...]) -> Matrix:
    """Return (pq|rs) - (ps|rq)."""
    return tensor - tensor.reshape(orbitals * 2).transpose(0, 3, 2, 1).reshape(tensor.shape)


def _samples(overlaps: Array) -> tuple[Indices, Vector, Array]:
    """Return for each sample its pair, its interpolation weight times det O, and O^-T."""
    if not overlaps.shape[1]:
        return np.arange(len(overlaps)), np.ones(len(overlaps)), overlaps
    determinants = np.linalg.det(overlaps)
    invertible = np.abs(determinants) > 1e-14
    inverses = np.zeros_like(overlaps)
    inverses[invertible] = np.linalg.inv(overlaps[invertible]).transpose(0, 2, 1)
    regular = invertible & (np.einsum("sij,sij->s", inverses, inverses) < _SMALLEST_SINGULAR_VALUE**-2)
    parts = [(np.flatnonzero(regular), determinants[regular], inverses[regular])]
    singular = np.flatnonzero(~regular)
    left, values, right = np.linalg.svd(overlaps[singular])
    signs = np.linalg.det(left @ right)
    small = values < 10 * _SMALLEST_SINGULAR_VALUE
    for degree in np.unique(small.sum(axis=1)):
        chosen = small.sum(axis=1) == degree
        shifts = np.array([(-1) ** k * (k // 2 + 1) / 2 for k in range(degree + 1)])
        for shift in shifts:
            others = shifts[shifts != shift]
            shifted = values[chosen] + shift * small[chosen]
            weight = np.prod(others / (others - shift)) * signs[chosen] * shifted.prod(axis=1)
            parts.append((singular[chosen], weight, left[chosen] / shifted[:, None, :] @ right[chosen]))
    owners, weights, matrices = (np.concatenate(part) for part in zip(*parts, strict=True))
    return owners, weights, matrices


def widen(strings: Indices, extra: int) -> Indices:
    """Return strings with ``extra`` more orbitals at the front, all of them occupied."""
    return np.hstack([np.tile(np.arange(extra), (len(strings), 1)), strings + extra])
