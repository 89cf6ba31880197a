"""Model 3 derived afresh with SymPy, from its determinants, and the paper's approximations applied to it."""

from dataclasses import asdict, fields
from functools import cache
from itertools import product

import numpy as np
import sympy as sp

from mesomer.analyses.charges.model3 import PairIntegrals
from mesomer.core.arrays import Array, Matrix, Vector

X = PairIntegrals(**{field.name: sp.Symbol(field.name, real=True) for field in fields(PairIntegrals)})
S0, Q = sp.symbols("s0 q", positive=True)

# A two-electron singlet is Σ T_ij |i j̄|. These are the T of eqs 11 and 12, before normalisation.
STRUCTURES = (sp.Matrix([[0, 1], [1, 0]]), sp.Matrix([[0, 0], [0, 1]]), sp.Matrix([[1, 0], [0, 0]]))
_OVERLAP = sp.Matrix([[1, X.s], [X.s, 1]])
_CORE = sp.Matrix([[X.h_a + X.v_a, X.h_ab], [X.h_ab, X.h_b + X.v_b]])
# (ik|jl), by the number of B orbitals in each of the two charge distributions.
_REPULSION = sp.Matrix([[X.j_a, X.hybrid_a, X.j_ab], [X.hybrid_a, X.k_ab, X.hybrid_b], [X.j_ab, X.hybrid_b, X.j_b]])


@cache
def matrices() -> tuple[sp.Matrix, sp.Matrix]:
    """Return H and S over the three normalised structures, summed over pairs of determinants."""
    hamiltonian, overlap = sp.zeros(3), sp.zeros(3)
    for bra, ket, (i, j, k, m) in product(range(3), range(3), product(range(2), repeat=4)):
        weight = STRUCTURES[bra][i, j] * STRUCTURES[ket][k, m]
        both = _OVERLAP[i, k] * _OVERLAP[j, m]
        one_electron = _CORE[i, k] * _OVERLAP[j, m] + _OVERLAP[i, k] * _CORE[j, m]
        overlap[bra, ket] += weight * both
        hamiltonian[bra, ket] += weight * (one_electron + _REPULSION[i + k, j + m] + X.nuclear * both)
    norms = sp.diag(*(1 / sp.sqrt(overlap[k, k]) for k in range(3)))
    return norms * hamiltonian * norms, norms * overlap * norms


def evaluate(expression: sp.Basic, integrals: PairIntegrals, s0: float = 1.0) -> Array:
    values = {getattr(X, name): value for name, value in asdict(integrals).items()}
    return np.array(expression.xreplace(values | {S0: s0}), dtype=float)


def density(coefficients: Vector, s: float) -> Matrix:
    """Return P = 2 T S T' of a wave function."""
    norms = np.array([np.sqrt(2 * (1 + s**2)), 1, 1])
    amplitudes = np.tensordot(coefficients / norms, np.array(STRUCTURES, dtype=float), 1)
    return 2 * amplitudes @ np.array([[1, s], [s, 1]]) @ amplitudes.T


@cache
def approximate_hamiltonian() -> sp.Matrix:
    """Apply approximations III (Mulliken, eq 29), IV (eq 30) and V (drop S²) to H."""
    mulliken = {
        X.h_ab: (_CORE[0, 0] + _CORE[1, 1]) * X.s / 2,
        X.hybrid_a: (X.j_a + X.j_ab) * X.s / 2,
        X.hybrid_b: (X.j_b + X.j_ab) * X.s / 2,
        X.k_ab: (X.j_ab + (X.j_a + X.j_b) / 2) * X.s**2 / 2,
    }
    hamiltonian = matrices()[0].xreplace(mulliken)
    for index in ((0, 1), (0, 2), (1, 0), (2, 0)):
        hamiltonian[index] = sp.simplify(hamiltonian[index] * sp.sqrt(1 + X.s**2)) / (2 * S0)
    return hamiltonian.applyfunc(lambda element: _taylor(element, X.s, 1))


def mapped_vector(name: str) -> sp.Matrix:
    """Return the three coefficients as functions of q, under a map of eq 37."""
    covalent, ionic = (Q, sp.sqrt(1 - Q**2)) if "'" in name else (sp.sqrt(1 - Q**2), Q)
    return sp.Matrix([covalent, ionic / sp.sqrt(2), (-1 if name.endswith("-") else 1) * ionic / sp.sqrt(2)])


@cache
def mapped_energy(name: str) -> sp.Matrix:
    """Return the coefficients of 1, q and q² under a map (approximations I, II, VI and VII)."""
    vector = mapped_vector(name)
    energy = sp.expand(_taylor((vector.T * approximate_hamiltonian() * vector)[0], Q, 2))
    return sp.Matrix([energy.coeff(Q, power) for power in range(3)])


def _taylor(expression: sp.Expr, symbol: sp.Symbol, order: int) -> sp.Expr:
    return sum(expression.diff(symbol, n).subs(symbol, 0) * symbol**n / sp.factorial(n) for n in range(order + 1))
