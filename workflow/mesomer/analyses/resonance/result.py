"""The resonance structures of one density."""

from dataclasses import dataclass, field
from itertools import combinations

import numpy as np
from pyscf import gto

from mesomer.analyses.resonance import ANALYSIS
from mesomer.chemistry.lewis.stored import DRAWING, systems_text
from mesomer.chemistry.lewis.structure import Lewis, WeightedStructures
from mesomer.chemistry.mo.properties import Properties
from mesomer.core.arrays import Array, Matrix, Vector
from mesomer.core.basis.mole import atom_labels, from_pyscf
from mesomer.core.quantities import quantity, reported
from mesomer.outlets.result import Result

_NO_BOND = 1e-3
# Structures and bonds are labelled by their text, so that a scan lines them up.
_LISTED = "resonance_structure"


@dataclass(frozen=True, eq=False)
class ConjugatedSystem:
    """Its heaviest structures are listed, the heaviest first."""

    atoms: list[int] = quantity("its atoms, from 1")
    electrons: int = quantity("its electrons")
    orbitals: int = quantity("its orbitals")
    structure_count: int = quantity("its structures, listed or not")
    weights: Vector = quantity("each structure's weight")
    smiles: list[str] = quantity("each structure as a SMILES string of the whole molecule")
    unexplained: float = quantity("the share of its squared density that the weighted structures do not give")
    lewis: list[Lewis] = field(repr=False, kw_only=True)
    sites: list[int] = quantity("the atom of each orbital, from 1", kw_only=True, default_factory=list)
    site_electrons: Vector = quantity("the density's electrons in each orbital", "e", kw_only=True, default=())
    structure_electrons: Vector = quantity("those that the weighted structures give it", "e", kw_only=True, default=())

    @reported("each structure in words")
    def structures(self) -> list[str]:
        return [lewis.text for lewis in self.lewis]

    @reported("each structure's charges on all the molecule's atoms", "e")
    def formal_charges(self) -> list[list[int]]:
        return [list(lewis.charges) for lewis in self.lewis]


@dataclass(frozen=True, eq=False)
class ResonanceProperties(Properties):
    """The charges of the intrinsic atomic orbitals hardly change with the basis."""

    iao_charges: Vector = quantity("IAO charge", "e", "atom")


@dataclass(frozen=True, eq=False)
class Resonance(Result):
    """Each conjugated system has its own structures, and the rest of the molecule is fixed."""

    _analysis, _rows = ANALYSIS, _LISTED

    systems: list[ConjugatedSystem] = quantity("the conjugated systems, the largest first", stored=False)
    smiles: str = quantity("the heaviest structure of the whole molecule", stored=False)
    lewis_bond_orders: Matrix = quantity(
        "the weighted mean over all structures, σ bonds included", "1", "atom other_atom", stored=False, repr=False
    )
    properties: ResonanceProperties = quantity("those of the density", repr=False)
    source: str = quantity("where the density came from", stored=False)
    energy: float | None = quantity("energy", "hartree", always=True)
    mol: gto.Mole = field(repr=False, kw_only=True)
    heaviest: Lewis = field(repr=False, kw_only=True)
    double_bonds: Matrix | None = field(repr=False, kw_only=True, default=None)

    @reported("mean bond order", "1", "bond", json=False, stored="lewis_bond_orders", headline=True, always=True)
    def varying_bonds(self) -> dict[str, float]:
        """Return the mean order of each bond within a system, under a name such as "C1-O2"."""
        labels = atom_labels(self.mol)
        return {f"{labels[i]}-{labels[j]}": float(self.lewis_bond_orders[i, j]) for i, j in self._varying_pairs()}

    @reported("weight of the structures with this double bond", "1", "bond", json=False)
    def _double_bond_weights(self) -> list[float]:
        return [] if self.double_bonds is None else [self.double_bonds[pair] for pair in self._varying_pairs()]

    def _varying_pairs(self) -> list[tuple[int, ...]]:
        pairs = (pair for system in self.systems for pair in combinations(np.subtract(system.atoms, 1), 2))
        return list(dict.fromkeys(pair for pair in pairs if self.lewis_bond_orders[pair] > _NO_BOND))

    @property
    def drawn(self) -> list[WeightedStructures]:
        """Return what a drawing shows. This is for the other parts of mesomer, and may change."""
        return [(system.lewis, system.weights) for system in self.systems] or [([self.heaviest], np.ones(1))]

    @reported("resonance structure", "1", _LISTED, json=False)
    def _resonance_structure(self) -> Array:
        return np.array([text for system in self.systems for text in system.structures], str)

    @reported("conjugated system", "1", _LISTED, json=False)
    def _system(self) -> Vector:
        return np.array([number for number, system in enumerate(self.systems, 1) for _ in system.weights], float)

    @reported("weight", "1", _LISTED, json=False, headline=True)
    def _weights(self) -> Vector:
        return np.array([weight for system in self.systems for weight in system.weights])

    @reported("SMILES", "1", _LISTED, json=False)
    def _smiles(self) -> Array:
        return np.array([text for system in self.systems for text in system.smiles], str)

    @reported("unexplained density", "1", "conjugated_system", json=False, first=1)
    def _unexplained(self) -> Vector:
        return np.array([system.unexplained for system in self.systems])

    @reported("structures", "1", "conjugated_system", json=False)
    def _structure_count(self) -> Vector:
        return np.array([system.structure_count for system in self.systems], float)

    @reported("electrons of the density", "e", "site", json=False)
    def _site_electrons(self) -> dict[str, float]:
        """An atom's second site is primed."""
        labels, found = atom_labels(self.mol), dict[str, float]()
        for system in self.systems:
            for atom, electrons in zip(system.sites, system.site_electrons, strict=True):
                primes = sum(name.rstrip("'") == labels[atom - 1] for name in found)
                found[labels[atom - 1] + "'" * primes] = electrons
        return found

    @reported("electrons of the structures", "e", "site", json=False)
    def _structure_electrons(self) -> list[float]:
        return [electrons for system in self.systems for electrons in system.structure_electrons]

    @reported(DRAWING, json=False)
    def _drawing(self) -> str:
        return systems_text(from_pyscf(self.mol), self.drawn)
