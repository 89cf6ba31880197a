"""Our factorised repulsion, in the place of PySCF's density fitting."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
from pyscf import df, lib

from mesomer.core.arrays import Array, Matrix
from mesomer.core.integrals.hamiltonian import Hamiltonian

_FACTORS_AT_ONCE = 240


def for_each_density(fields: Callable[[Matrix], tuple[Matrix, Matrix]], densities: Array) -> tuple[Array, Array]:
    """Return J and K as PySCF asks for them: of one symmetric density, or of a stack of them."""
    shape = np.shape(densities)
    coulomb, exchange = zip(*map(fields, np.reshape(densities, (-1, *shape[-2:]))), strict=True)
    return np.reshape(coulomb, shape), np.reshape(exchange, shape)


class Factorised(df.DF):  # type: ignore[misc]
    """The products go through NumPy, whose BLAS is several times faster than the one in PySCF's wheels."""

    def __init__(self, integrals: Hamiltonian) -> None:
        super().__init__(integrals.mol)
        self._integrals = integrals

    def get_naoaux(self) -> int:
        return int(self._integrals.factors.shape[1])

    def loop(self, blksize: int | None = None) -> Iterator[Matrix]:
        for start, stop in lib.prange(0, self.get_naoaux(), blksize or _FACTORS_AT_ONCE):
            yield self._integrals.triangles(start, stop)

    def get_jk(self, dm: Array, *_: object, **__: object) -> tuple[Array, Array]:
        return for_each_density(self._integrals.coulomb_exchange, dm)

    def ao2mo(self, mo_coeffs: Matrix | Sequence[Matrix], compact: bool = True) -> Matrix:
        """Return (pq|rs) over four sets of orbitals. If ``compact``, a pair from one set is a lower triangle."""
        p, q, r, s = (mo_coeffs,) * 4 if isinstance(mo_coeffs, np.ndarray) else mo_coeffs
        left = self._pairs(p, q, compact)
        return left.T @ (left if p is r and q is s else self._pairs(r, s, compact))

    def _pairs(self, first: Matrix, second: Matrix, compact: bool) -> Matrix:
        """Return L_Qpq, with a row for each factor. The smaller set of orbitals is contracted first."""
        if second.shape[1] < first.shape[1]:
            pairs = self._integrals.transformed(first, second).transpose(1, 0, 2)
        else:
            pairs = self._integrals.transformed(second, first).transpose(1, 2, 0)
        if compact and first is second:
            return np.asarray(lib.pack_tril(np.ascontiguousarray(pairs)))
        return pairs.reshape(len(pairs), first.shape[1] * second.shape[1])
