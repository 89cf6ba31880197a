"""Names a determinant by its symmetry, its open shells and its metals' d electrons, and reads such names."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import product
from operator import xor

import numpy as np
from pyscf import gto

from mesomer.chemistry.lewis.atomic_orbitals import AtomicOrbitals
from mesomer.chemistry.lewis.occupations import is_open
from mesomer.core.arrays import Matrix, Vector
from mesomer.core.basis.angular import axial_functions, linear_axis
from mesomer.core.basis.mole import from_pyscf
from mesomer.core.errors import InputError, listed, quote
from mesomer.core.molecule import is_transition_metal
from mesomer.core.numerics.linear import span

_AXIAL = ("sigma", "pi", "delta", "phi", "gamma")
_SPELLINGS = str.maketrans(
    dict(zip("σπδφγ", (f" {name} " for name in _AXIAL), strict=True)) | {",": " ", "″": '"', "′": "'"}
)
# An orbital has a symmetry if this share of it has.
_PURE = 0.9
# An orbital with this share in a metal's d shell counts as a d orbital.
_MOSTLY_D = 0.5


@dataclass(frozen=True)
class Configuration:
    """``terms`` are the symmetries of the states in the determinant, and ``open_shells`` those of its radical orbitals.

    Both are empty if the molecule or the determinant has no symmetry. ``d_electrons`` are those of all the metals.
    """

    terms: tuple[str, ...]
    open_shells: tuple[str, ...]
    d_electrons: int | None

    def __str__(self) -> str:
        parts = [" or ".join(term.capitalize() for term in self.terms)]
        parts += [f"open shells {' '.join(self.open_shells)}"] if len(self.open_shells) > 1 else []
        parts += [f"d{self.d_electrons}"] if self.d_electrons is not None else []
        return ", ".join(filter(None, parts))

    @property
    def words(self) -> str:
        """Return the words that ask for it."""
        words = self.open_shells if self.d_electrons is None else (*self.open_shells, f"d{self.d_electrons}")
        return " ".join(words).replace('"', "''")

    def fits(self, wanted: "Configuration") -> bool:
        return (
            set(wanted.terms) <= set(self.terms)
            and wanted.open_shells in ((), self.open_shells)
            and wanted.d_electrons in (None, self.d_electrons)
        )


class Classifier:
    """A linear molecule's orbitals are σ, π or δ. Another's have the labels of PySCF's largest Abelian group."""

    def __init__(self, mol: gto.Mole) -> None:
        self.mol, self.axis, self.overlap = mol, linear_axis(mol), mol.intor_symmetric("int1e_ovlp")
        self.metals = [atom for atom, symbol in enumerate(from_pyscf(mol).symbols) if is_transition_metal(symbol)]

    @cached_property
    def species(self) -> dict[str, tuple[int, Matrix]]:
        """Return each label's number, which is |m| or PySCF's, and the operator that measures an orbital's share."""
        if self.axis is not None:
            functions, _, m = (
                np.concatenate(part, axis=-1)
                for part in zip(
                    *(axial_functions(self.mol, atom, self.axis) for atom in range(self.mol.natm)), strict=True
                )
            )
            spaces = [(name, number, functions[:, m == number]) for number, name in enumerate(_AXIAL)]
        elif self.mol.natm > 1 and (symmetric := self.mol.copy().build(False, False, symmetry=True)).groupname != "C1":
            spaces = list(
                zip(map(str.lower, symmetric.irrep_name), symmetric.irrep_id, symmetric.symm_orb, strict=True)
            )
        else:
            spaces = []
        return {name: (number, self._measure(space)) for name, number, space in spaces if space.size}

    @cached_property
    def shells(self) -> dict[str, Matrix]:
        """Return the operators that measure an orbital's share in the metals' valence "s" and "d" shells."""
        atomic = AtomicOrbitals(self.mol)
        letters = np.array([label[2][-1] for label in atomic.minimal.ao_labels(fmt=False)])
        on_metals = atomic.outer & np.isin(atomic.owners, self.metals)
        return {letter: self._measure(atomic.orthonormal[:, on_metals & (letters == letter)]) for letter in "sd"}

    def labels(self, orbitals: Matrix) -> list[str]:
        """Return each orbital's symmetry, or nothing for one that has none."""
        shares = {name: _shares(orbitals, measure) for name, (_, measure) in self.species.items()}
        return [next((name for name in shares if shares[name][k] > _PURE), "") for k in range(orbitals.shape[1])]

    def are_d(self, orbitals: Matrix) -> Vector:
        return 1.0 * (_shares(orbitals, self.shells["d"]) > _MOSTLY_D) if self.metals else np.zeros(orbitals.shape[1])

    def named(self, open_shells: list[str], d_electrons: float) -> Configuration:
        count = round(d_electrons) if self.metals else None
        if not self.species or not all(open_shells):
            return Configuration((), (), count)
        ordered = tuple(sorted(open_shells, key=list(self.species).index))
        return Configuration(self._terms(ordered), ordered, count)

    def classify(self, orbitals: Matrix, occupations: Vector) -> Configuration:
        """The d electrons are those of the orbitals that lie mostly in d shells, as in an oxidation state."""
        radicals, d_electrons = orbitals[:, is_open(occupations)], 0
        for electrons in (1, 2) if self.metals else ():
            filled = orbitals[:, occupations.round() == electrons]
            d_electrons += electrons * int(np.sum(np.linalg.eigvalsh(filled.T @ self.shells["d"] @ filled) > _MOSTLY_D))
        counts = {name: np.linalg.eigvalsh(radicals.T @ space @ radicals) for name, (_, space) in self.species.items()}
        labels = [name for name, shares in counts.items() for share in shares if share > _PURE]
        return self.named(labels if len(labels) == radicals.shape[1] else [""], d_electrons)

    def read(self, text: str) -> Configuration:
        """One label is the state's symmetry, and several are its open shells. "d7" may stand beside them, or alone."""
        words = unicodedata.normalize("NFKC", text).lower().translate(_SPELLINGS).replace("''", '"').split()
        counts = [int(word[1:]) for word in words if self.metals and re.fullmatch("d[0-9]{1,3}", word)][:1]
        labels = [word for word in words if word not in [f"d{count}" for count in counts]]
        if not words or set(labels) - set(self.species):
            known = [*self.species, "a number of d electrons, such as d7"] if self.metals else list(self.species)
            advice = f"Write {listed(known, 'or')}." if known else "It has no symmetry and no d shell to choose by."
            raise InputError(f"{quote(text)} names no electronic state of this molecule. {advice}")
        if len(labels) > 1 and len(labels) != self.mol.spin:
            raise InputError(f"{quote(text)} has {len(labels)} open shells, and this multiplicity has {self.mol.spin}.")
        shells = tuple(sorted(labels, key=list(self.species).index))
        terms, shells = (shells, ()) if len(shells) == 1 else ((), shells)
        return Configuration(terms, shells, counts[0] if counts else None)

    def _measure(self, functions: Matrix) -> Matrix:
        images = self.overlap @ span(functions, self.overlap)
        return images @ images.T

    def _terms(self, open_shells: tuple[str, ...]) -> tuple[str, ...]:
        """A half-filled π or δ level has no angular momentum, and any other electrons add theirs: Λ = |Σ ±m|."""
        if self.axis is None:
            total = reduce(xor, (self.species[name][0] for name in open_shells), 0)
            return tuple(name for name, (number, _) in self.species.items() if number == total)
        lone = [m for m, name in enumerate(_AXIAL) if open_shells.count(name) % 2]
        totals = {abs(np.dot(signs, lone)) for signs in product((1, -1), repeat=len(lone))}
        return tuple(name for m, name in enumerate(_AXIAL) if m in totals)


def _shares(orbitals: Matrix, measure: Matrix) -> Vector:
    return np.sum(orbitals * (measure @ orbitals), axis=0)
