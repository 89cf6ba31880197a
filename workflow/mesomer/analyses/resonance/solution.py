"""The resonance structures of one density."""

from dataclasses import dataclass, field
from itertools import combinations

import numpy as np
from pyscf import gto

from mesomer.chemistry.lewis.structure import Lewis, WeightedStructures
from mesomer.chemistry.mo.properties import Properties
from mesomer.core.arrays import Matrix, Vector
from mesomer.core.basis.mole import atom_labels

_NO_BOND = 1e-3


@dataclass(frozen=True, eq=False)
class ConjugatedSystem:
    """``atoms`` count from 1. Of all its ``structure_count`` structures the heaviest are listed, the heaviest first.

    Each has a weight, and a SMILES string of the whole molecule. ``unexplained`` is the share of the system's squared
    density that the weighted structures do not give.
    """

    atoms: list[int]
    electrons: int
    orbitals: int
    structure_count: int
    weights: Vector
    smiles: list[str]
    unexplained: float
    lewis: list[Lewis] = field(repr=False)

    @property
    def structures(self) -> list[str]:
        return [own.text for own in self.lewis]

    @property
    def formal_charges(self) -> list[list[int]]:
        """Return each structure's charges on all the molecule's atoms."""
        return [list(own.charges) for own in self.lewis]


@dataclass(frozen=True, eq=False)
class ResonanceProperties(Properties):
    """``iao_charges`` come from the intrinsic atomic orbitals, and hardly change with the basis."""

    iao_charges: Vector


@dataclass(frozen=True, eq=False)
class ResonanceSolution:
    """``systems`` has one entry for each conjugated system, the largest first. The rest of the molecule is fixed.

    ``lewis_bond_orders`` is atoms by atoms: the weighted mean over all structures, σ bonds included. ``smiles`` is the
    heaviest structure of the whole molecule. ``source`` says where the density came from, and ``energy`` is that
    calculation's, in hartree, if it is known.
    """

    systems: list[ConjugatedSystem]
    smiles: str
    lewis_bond_orders: Matrix = field(repr=False)
    properties: ResonanceProperties = field(repr=False)
    source: str
    energy: float | None
    warnings: list[str]
    mol: gto.Mole = field(repr=False)
    heaviest: Lewis = field(repr=False)

    @property
    def varying_bonds(self) -> dict[str, float]:
        """Return the mean order of each bond within a system, under a name such as "C1-O2"."""
        labels, orders = atom_labels(self.mol), self.lewis_bond_orders
        pairs = (pair for system in self.systems for pair in combinations(np.subtract(system.atoms, 1), 2))
        return {f"{labels[i]}-{labels[j]}": float(orders[i, j]) for i, j in pairs if orders[i, j] > _NO_BOND}

    @property
    def drawn(self) -> list[WeightedStructures]:
        """Return what a drawing shows. This is for the other parts of mesomer, and may change."""
        return [(system.lewis, system.weights) for system in self.systems] or [([self.heaviest], np.ones(1))]
