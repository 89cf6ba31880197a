"""The densities of a CI vector, as far as real integrals feel them.

PySCF's take three times as long, since they keep both orders of each pair of orbitals, and use a slower BLAS.
"""

from functools import cache

import numpy as np
from pyscf import ao2mo, lib
from pyscf.fci import cistring
from scipy import sparse

from mesomer.core.arrays import Array, Matrix, Vector
from mesomer.core.threads import in_parallel

_NUMBERS_AT_ONCE = 2**19


@cache
def _replacements(size: int, electrons: int) -> sparse.csr_array:
    """Return E_pq + E_qp of one spin, or E_pp, with a row for each string and each pair p ≥ q."""
    links, pairs = cistring.gen_linkstr_index_trilidx(range(size), electrons), size * (size + 1) // 2
    rows = pairs * np.arange(len(links))[:, None] + links[:, :, 0]
    entries = links[:, :, 3].ravel().astype(float), (rows.ravel(), links[:, :, 2].ravel())
    return sparse.csr_array(entries, shape=(len(links) * pairs, len(links)))


def symmetrised_densities(amplitudes: Matrix, size: int, electrons: tuple[int, int]) -> tuple[Matrix, Array]:
    """Return γ_pq = <E_pq> and Γ_pqrs = <E_pq E_rs> - δ_qr γ_ps, averaged over p ↔ q and over r ↔ s."""
    alpha, beta = (_replacements(size, count) for count in electrons)
    pairs, width = size * (size + 1) // 2, amplitudes.shape[1]

    def of_strings(span: tuple[int, int]) -> tuple[Vector, Matrix]:
        start, stop = span
        one, two = np.zeros(pairs), np.zeros((pairs, pairs))
        images = (alpha[start * pairs : stop * pairs] @ amplitudes).reshape(-1, pairs, width)
        for image, row in zip(images, amplitudes[start:stop], strict=True):
            image += (beta @ row).reshape(width, pairs).T
            one += image @ row
            two += image @ image.T
        return one, two

    spans = lib.prange(0, len(amplitudes), max(1, _NUMBERS_AT_ONCE // (pairs * width)))
    one, two = (np.sum(parts, axis=0) for parts in zip(*in_parallel(of_strings, spans), strict=True))
    orders = lib.pack_tril(2 - np.eye(size))
    density = lib.unpack_tril(one / orders)
    contraction = np.einsum("qr,ps->pqrs", np.eye(size), density)
    contraction = contraction + contraction.transpose(1, 0, 2, 3)
    contraction = (contraction + contraction.transpose(0, 1, 3, 2)) / 4
    return density, ao2mo.restore(1, two / np.outer(orders, orders), size) - contraction
