"""Qualitative valence-bond theory: the determinant rules with a one-electron Hamiltonian, in SymPy.

An orbital's own energy is the zero. Neighbours have the overlap S and the resonance integral β.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations, product

import sympy as sp

from mesomer.analyses.vb.setup.selection import choose
from mesomer.chemistry.nonorthogonal.structures import Structure, rumer_structures, sort_with_sign
from mesomer.core.errors import InputError, quote

BETA, S = sp.Symbol("beta", negative=True), sp.Symbol("S", positive=True)
MAX_ORBITALS = 8

String = tuple[int, ...]
Expansion = dict[tuple[String, String], sp.Expr]
Function = str | Mapping[str, sp.Expr | float]


class QualitativeVB:
    """Derives formulas for structures in SymPy, by the determinant rules.

    Args:
        orbitals: their names, such as "a", "b" and "c"
        neighbours: the pairs of orbitals that have the overlap S and the resonance integral β. With None, every pair
            has symbols of its own, such as S_ab and h_ab
        function: a structure such as "a-b c.", or a sum of them as {structure: coefficient}
        bra: a ``function``, as below
        ket: another
        alpha: the molecular orbitals of the α electrons, each a row of coefficients
        beta: those of the β electrons
    """

    def __init__(self, orbitals: Sequence[str], neighbours: Iterable[Sequence[str]] | None = None) -> None:
        self.names = [name.lower() for name in orbitals]
        size = len(self.names)
        if (
            not 0 < size <= MAX_ORBITALS
            or len(set(self.names)) < size
            or not all(re.fullmatch(r"[a-z0-9]{1,8}", n) for n in self.names)
        ):
            raise InputError(f"name from 1 to {MAX_ORBITALS} different orbitals, each by a few letters or digits.")
        self._overlap, self._core = sp.eye(size), sp.zeros(size)
        for pair in combinations(self.names, 2) if neighbours is None else neighbours:
            if len(pair) != 2 or len({name.lower() for name in pair} & set(self.names)) != 2:
                raise InputError(f"the neighbours {quote(list(pair))} are not two of {', '.join(self.names)}.")
            i, j = (self.names.index(name.lower()) for name in pair)
            integrals = sp.symbols(f"S_{pair[0]}{pair[1]} h_{pair[0]}{pair[1]}") if neighbours is None else (S, BETA)
            self._overlap[i, j], self._core[i, j] = self._overlap[j, i], self._core[j, i] = integrals

    def overlap(self, bra: Function, ket: Function) -> sp.Expr:
        """Return the overlap of two plain sums of determinants, which are not normalised."""
        return self._elements(bra, ket)[1]

    def hamiltonian(self, bra: Function, ket: Function) -> sp.Expr:
        return self._elements(bra, ket)[0]

    def energy(self, function: Function) -> sp.Expr:
        hamiltonian, overlap = self._elements(function, function)
        if overlap == 0:
            raise InputError("that sum of structures vanishes.")
        return sp.factor(hamiltonian / overlap)

    def spin_densities(self, function: Function) -> dict[str, sp.Expr]:
        """Return α less β electrons in each orbital, neglecting overlap."""
        terms = self.determinants(function)
        norm = sum(value**2 for value in terms.values())
        return {
            name: sp.simplify(sum(c**2 * ((i in alpha) - (i in beta)) for (alpha, beta), c in terms.items()) / norm)
            for i, name in enumerate(self.names)
        }

    def expand(
        self, alpha: Sequence[Sequence[sp.Expr | float]], beta: Sequence[Sequence[sp.Expr | float]]
    ) -> dict[str, sp.Expr]:
        """Write a determinant of molecular orbitals, each a row of coefficients, as Rumer structures."""
        size = len(self.names)
        if len(alpha) < len(beta) or not 0 < len(alpha) <= size or any(len(row) != size for row in (*alpha, *beta)):
            raise InputError(f"each molecular orbital needs {size} coefficients, and α at least as many orbitals as β.")
        minors = [
            {
                s: sp.Matrix(len(rows), len(s), lambda i, j, r=rows, s=s: r[i][s[j]]).det()
                for s in combinations(range(size), len(rows))
            }
            for rows in (alpha, beta)
        ]
        structures = [self._text(s) for s in rumer_structures(size, len(alpha) + len(beta), len(alpha) - len(beta))]
        expansions, unknowns = (
            [self.determinants(text) for text in structures],
            sp.symbols(f"x:{len(structures)}", cls=sp.Dummy),
        )
        equations = [
            sum(x * terms.get((up, down), 0) for x, terms in zip(unknowns, expansions, strict=True))
            - minors[0][up] * minors[1][down]
            for up, down in product(*minors)
        ]
        for solution in sp.linsolve(equations, unknowns):
            return {
                text: sp.factor(value)
                for text, value in zip(structures, solution, strict=True)
                if sp.simplify(value) != 0
            }
        raise InputError("that determinant has no definite spin.")

    def determinants(self, function: Function) -> Expansion:
        """Return the coefficient of each pair of α and β strings, with the orbitals in their own order."""
        terms: Expansion = defaultdict(lambda: sp.S.Zero)
        for text, weight in ({function: 1} if isinstance(function, str) else function).items():
            singles = text.count(".")
            electrons = singles + 2 * (text.count("-") + text.count(":"))
            for _, alpha, beta in choose([text], self.names, electrons, singles)[0].determinants():
                (up, up_sign), (down, down_sign) = sort_with_sign(alpha), sort_with_sign(beta)
                terms[up, down] += up_sign * down_sign * sp.nsimplify(weight)
        return {strings: value for strings, value in terms.items() if value != 0}

    def _text(self, structure: Structure) -> str:
        words = [f"{self.names[i]}-{self.names[j]}" for i, j in structure.bonds] + [
            f"{self.names[i]}:" for i in structure.doubles
        ]
        return " ".join(words + [f"{self.names[i]}." for i in structure.unpaired])

    def _elements(self, bra: Function, ket: Function) -> tuple[sp.Expr, sp.Expr]:
        hamiltonian = overlap = sp.S.Zero
        for (left, first), (right, second) in product(self.determinants(bra).items(), self.determinants(ket).items()):
            (h_up, s_up), (h_down, s_down) = (self._strings(*pair) for pair in zip(left, right, strict=True))
            hamiltonian += first * second * (h_up * s_down + s_up * h_down)
            overlap += first * second * s_up * s_down
        return sp.expand(hamiltonian), sp.expand(overlap)

    def _strings(self, bra: String, ket: String) -> tuple[sp.Expr, sp.Expr]:
        """Permute the ket among electrons of one spin: a determinant of overlaps, with h in one row at a time."""
        if len(bra) != len(ket):
            return sp.S.Zero, sp.S.Zero
        overlap, core = (matrix.extract(list(bra), list(ket)) for matrix in (self._overlap, self._core))
        cells = product(range(len(bra)), repeat=2)
        return sum((core[i, j] * overlap.cofactor(i, j) for i, j in cells if core[i, j] != 0), sp.S.Zero), overlap.det()
