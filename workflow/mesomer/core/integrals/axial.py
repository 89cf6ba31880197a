"""The Hamiltonian of atoms on the z axis, for σ and π orbitals, with the repulsion fitted one symmetry at a time.

The two mirror planes sort the functions into four kinds, numbered so that a product's kind is the exclusive or of
its factors'. Orbitals need only |m| <= 1 and their products |m| <= 2, so about one factor in ten is left.
"""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from pyscf import df, gto, lib, scf

from mesomer.core.arrays import Array, Indices, Matrix
from mesomer.core.basis.cores import check_cores
from mesomer.core.integrals.hamiltonian import Hamiltonian
from mesomer.core.numerics.linear import span

# The ratio of neighbouring exponents in the fitting basis, for l = 0, 1, ...
_RATIOS = (1.8, 1.9, 1.9, 2.2, 2.4)


def quantum_numbers(mol: gto.Mole) -> Indices:
    """Return the atom, l and real m of each spherical function. PySCF lists p as x, y, z."""
    rows = []
    for shell in range(mol.nbas):
        momentum = mol.bas_angular(shell)
        components = [1, -1, 0] if momentum == 1 else range(-momentum, momentum + 1)
        rows += [(mol.bas_atom(shell), momentum, m) for _ in range(mol.bas_nctr(shell)) for m in components]
    return np.array(rows).T


def _kinds(mol: gto.Mole, largest_m: int) -> list[Indices]:
    """Return the functions that are odd in neither x nor y, in x, in y, and in both."""
    m = quantum_numbers(mol)[2]
    kind = np.where(m < 0, 3 - m % 2, m % 2)
    return [np.flatnonzero((kind == wanted) & (np.abs(m) <= largest_m)) for wanted in range(4)]


def fitting_basis(mol: gto.Mole) -> gto.Mole:
    """Return even-tempered shells up to g, over the exponents that products of two orbitals have."""
    basis: dict[str, list] = {}
    for symbol, shells in mol._basis.items():
        s, p, d = ([row[0] for shell in shells if shell[0] == momentum for row in shell[1:]] for momentum in range(3))
        tightest_p = min(max(p, default=1.0), 2.0 * gto.charge(symbol) ** 2)
        polarising = max(d, default=tightest_p / 8)
        smallest = min(s + p + d) * np.array([1.1, 1.1, 1.1, 2, 3])
        largest = np.array([2 * max(s), 4 * tightest_p, 2 * tightest_p, 3 * polarising + 1, 2 * polarising + 1])
        counts = 1 + np.ceil(np.log(np.maximum(largest / smallest, 1)) / np.log(_RATIOS)).astype(int)
        basis[symbol] = gto.expand_etbs(list(zip(range(5), counts, smallest, _RATIOS, strict=True)))
    return df.addons.make_auxmol(mol, basis)


class Part(NamedTuple):
    """The factors L_μQν for one kind of μ and one of ν."""

    rows: Indices
    columns: Indices
    kind: int
    values: Array


class AxialHamiltonian(Hamiltonian):
    """``fits`` holds, for each kind, the combinations of ``auxiliary``'s functions that the index Q stands for."""

    def __init__(
        self,
        mol: gto.Mole,
        core: Matrix,
        constant: float,
        auxiliary: gto.Mole,
        fits: Sequence[Matrix],
        parts: Sequence[Part],
    ) -> None:
        vars(self).update(mol=mol, overlap=mol.intor_symmetric("int1e_ovlp"), core=core, constant=constant)
        self.auxiliary, self.fits, self.parts = auxiliary, fits, parts
        self.ends = np.cumsum([0, *(fit.shape[1] for fit in fits)])

    @cached_property
    def factors(self) -> Array:  # type: ignore[override]
        return self.half_transform(np.eye(len(self.overlap)))

    def half_transform(self, orbitals: Matrix) -> Array:
        half = np.zeros((len(orbitals), self.ends[-1], orbitals.shape[1]))
        for rows, columns, kind, values in self.parts:
            product = values.reshape(-1, len(columns)) @ orbitals[columns]
            half[rows, self.ends[kind] : self.ends[kind + 1]] = product.reshape(*values.shape[:2], orbitals.shape[1])
        return half

    def coulomb_exchange(self, density: Matrix, threshold: float = 1e-10) -> tuple[Matrix, Matrix]:
        """Only the part of the density that has the mirror symmetries counts."""
        coulomb, exchange = np.zeros((2, *density.shape))
        alike = [part for part in self.parts if not part.kind]
        fitted = sum(np.einsum("mqn,mn->q", values, density[np.ix_(rows, rows)]) for rows, _, _, values in alike)
        for rows, _, _, values in alike:
            coulomb[np.ix_(rows, rows)] = fitted @ values
        for rows, columns, _, values in self.parts:
            occupations, vectors = np.linalg.eigh(density[np.ix_(columns, columns)])
            kept = np.abs(occupations) > threshold
            half = (values.reshape(-1, len(columns)) @ vectors[:, kept]).reshape(len(rows), -1)
            exchange[np.ix_(rows, rows)] += (half * np.tile(occupations[kept], values.shape[1])) @ half.T
        return coulomb, exchange

    def interaction(self, integrals: Callable[[gto.Mole], Matrix]) -> "AxialHamiltonian":
        """Return another positive definite repulsion alone, given its ``integrals`` between fitting functions."""
        metric, turns = integrals(self.auxiliary), []
        for fit in self.fits:
            values, vectors = np.linalg.eigh(fit.T @ metric @ fit)
            turns.append(vectors * np.sqrt(np.maximum(values, 0)))
        parts = [part._replace(values=turns[part.kind].T @ part.values) for part in self.parts]
        fits = [fit @ turn for fit, turn in zip(self.fits, turns, strict=True)]
        return AxialHamiltonian(self.mol, np.zeros_like(self.core), 0.0, self.auxiliary, fits, parts)


def axial_hamiltonian(mol: gto.Mole) -> AxialHamiltonian:
    check_cores(mol)
    auxiliary = fitting_basis(mol)
    metric, packed = auxiliary.intor("int2c2e"), df.incore.aux_e2(mol, auxiliary, aosym="s2ij").T
    unit = np.diag(metric.diagonal() ** -0.5)
    fitting, functions = _kinds(auxiliary, 2), _kinds(mol, 1)[:3]
    fits = [span(unit[:, chosen], metric, 1e-10) for chosen in fitting]
    place = lib.unpack_tril(np.arange(packed.shape[1], dtype=float)).astype(int)
    parts = []
    for first, rows in enumerate(functions):
        for second, columns in enumerate(functions[: first + 1]):
            if rows.size and columns.size:
                kind = first ^ second
                chosen = packed[np.ix_(fitting[kind], place[np.ix_(rows, columns)].ravel())]
                values = (fits[kind][fitting[kind]].T @ chosen).reshape(-1, len(rows), len(columns))
                parts.append(Part(rows, columns, kind, values.transpose(1, 0, 2).copy()))
                if first != second:
                    parts.append(Part(columns, rows, kind, values.transpose(2, 0, 1).copy()))
    return AxialHamiltonian(mol, scf.hf.get_hcore(mol), float(mol.energy_nuc()), auxiliary, fits, parts)
