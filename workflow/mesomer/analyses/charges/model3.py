"""Morales's VB model 3: two electrons in two Slater orbitals, on cores of charge +1.

The structures are A-B, A+ B- and A- B+, in that order. Equation numbers are those of
J. Phys. Chem. A 2009, 113, 6004.
"""

from dataclasses import dataclass

import numpy as np
from scipy import linalg

from mesomer.core.arrays import Matrix, Vector
from mesomer.core.integrals import slater
from mesomer.core.integrals.slater import Slater


@dataclass(frozen=True)
class PairIntegrals:
    """The atomic integrals of eq 16. ``v_a`` is V_AA^B, ``hybrid_a`` is (AB|AA), and ``nuclear`` is 1/R."""

    s: float
    h_a: float
    h_b: float
    h_ab: float
    v_a: float
    v_b: float
    j_a: float
    j_b: float
    j_ab: float
    hybrid_a: float
    hybrid_b: float
    k_ab: float
    nuclear: float


def pair_integrals(a: Slater, b: Slater, distance: float) -> PairIntegrals:
    def own_energy(orbital: Slater) -> float:
        return float(slater.kinetic(orbital, orbital, 0) - slater.nuclear_attraction(orbital, 0))

    attraction = slater.resonance_attraction(a, b, distance) + slater.resonance_attraction(b, a, distance)
    return PairIntegrals(
        s=float(slater.overlap(a, b, distance)),
        h_a=own_energy(a),
        h_b=own_energy(b),
        h_ab=float(slater.kinetic(a, b, distance) - attraction),
        v_a=-float(slater.nuclear_attraction(a, distance)),
        v_b=-float(slater.nuclear_attraction(b, distance)),
        j_a=float(slater.coulomb(a, a, 0)),
        j_b=float(slater.coulomb(b, b, 0)),
        j_ab=float(slater.coulomb(a, b, distance)),
        hybrid_a=float(slater.hybrid(a, b, distance)),
        hybrid_b=float(slater.hybrid(b, a, distance)),
        k_ab=slater.exchange(a, b, distance),
        nuclear=1 / distance,
    )


def overlap_matrix(s: float) -> Matrix:
    """Return the overlaps of the structures (eq 20)."""
    mixed = 2 * s / np.sqrt(2 * (1 + s**2))
    return np.array([[1, mixed, mixed], [mixed, 1, s**2], [mixed, s**2, 1]])


def hamiltonian(x: PairIntegrals) -> Matrix:
    """Return eq 15. The nuclear term of H23 is S²/R; the paper prints (1 + S²)/R."""
    on_a, on_b = x.h_a + x.v_a, x.h_b + x.v_b
    h11 = (on_a + on_b + x.j_ab + x.k_ab + 2 * x.h_ab * x.s) / (1 + x.s**2)
    h12 = (x.h_ab + on_b * x.s + x.hybrid_b) * np.sqrt(2 / (1 + x.s**2))
    h13 = (x.h_ab + on_a * x.s + x.hybrid_a) * np.sqrt(2 / (1 + x.s**2))
    h23 = 2 * x.h_ab * x.s + x.k_ab
    electronic = np.array([[h11, h12, h13], [h12, 2 * on_b + x.j_b, h23], [h13, h23, 2 * on_a + x.j_a]])
    return electronic + x.nuclear * overlap_matrix(x.s)


def states(x: PairIntegrals) -> tuple[Vector, Matrix]:
    """Return the three energies of eq 23, and their coefficients as columns."""
    energies, vectors = linalg.eigh(hamiltonian(x), overlap_matrix(x.s))
    return energies, vectors * np.sign(vectors[np.abs(vectors).argmax(axis=0), range(3)])


def density_matrix(coefficients: Vector, s: float) -> Matrix:
    """Return eq 21. The last term of P_AB is 2 c2 c3 S; the paper drops the 2."""
    c1, c2, c3 = coefficients
    covalent = c1 / np.sqrt(2 * (1 + s**2))
    p_aa, p_bb = (2 * covalent**2 + 2 * ionic**2 + 4 * covalent * ionic * s for ionic in (c3, c2))
    p_ab = 2 * covalent**2 * s + 2 * covalent * (c2 + c3) + 2 * c2 * c3 * s
    return np.array([[p_aa, p_ab], [p_ab, p_bb]])


def mulliken_population(coefficients: Vector, s: float) -> float:
    """Return the number of electrons on A (eq 22)."""
    c1, c2, c3 = coefficients
    return float(c1**2 + 2 * c3**2 + c1 * s * (6 * c3 + 2 * c2) / np.sqrt(2 * (1 + s**2)) + 2 * c2 * c3 * s**2)
