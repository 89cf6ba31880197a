"""The mean field that a set-up is read from, and how the active words lead it to the state that they mean."""

import dataclasses
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from pyscf import gto

from mesomer.analyses.vb.setup.directed import HybridPlan
from mesomer.analyses.vb.setup.layout import Layout
from mesomer.chemistry.lewis.atomic_orbitals import AtomicOrbitals
from mesomer.chemistry.lewis.bonding import Bonding
from mesomer.chemistry.mo.configurations import Classifier
from mesomer.chemistry.mo.meanfield import MeanField, hole_within
from mesomer.chemistry.mo.state_search import FoundState
from mesomer.core.arrays import Matrix
from mesomer.core.integrals.hamiltonian import Hamiltonian
from mesomer.core.molecule import is_transition_metal
from mesomer.core.numerics.linear import span
from mesomer.core.units import KCAL_PER_MOL

# This many unpaired electrons outside the active orbitals are a radical elsewhere.
SPIN_OUTSIDE = 0.6
# An atom with this many holds the radical.
_CARRIES_SPIN = 0.3
# Hartree-Fock puts three electrons on three centres far too high, so their state may lie this far above its lowest.
_HIGHEST_HOLE = 60 * KCAL_PER_MOL


@dataclass(frozen=True, eq=False)
class MeanFieldGuide:
    """A geometry with its mean field."""

    integrals: Hamiltonian
    field: MeanField
    state: FoundState = dataclasses.field(default_factory=FoundState)

    @property
    def mol(self) -> gto.Mole:
        return self.integrals.mol

    @cached_property
    def bonding(self) -> Bonding:
        return Bonding(AtomicOrbitals(self.mol, empty_p=True), self.field.orbitals, self.field.occupations)


def with_the_radical_active(
    guide: MeanFieldGuide, layout: Layout, plan: HybridPlan, is_settled: bool
) -> MeanFieldGuide | None:
    """Turn the hole of an atom such as Cl towards the σ bonds that it is named in, unless that costs too much.

    In a reaction, or where a path's plan ``is_settled``, it goes there whatever it costs, so a curve is of one state.
    """
    if not guide.mol.spin or guide.state.was_chosen or not _lacks_its_radical(guide, layout, plan, is_settled):
        return None
    if not (along := _p_orbitals_along_bonds(guide.bonding, plan)).size:
        return None
    led = hole_within(guide.integrals, guide.field, along)
    highest = np.inf if is_settled or plan.active.reacting else (guide.field.energy or np.inf) + _HIGHEST_HOLE
    if led.energy is None or led.energy > highest:
        return None
    configuration = Classifier(guide.mol).classify(led.orbitals, led.occupations)
    first, gap = guide.state.configuration, (guide.field.energy or np.inf) - led.energy
    rivals = ((first, gap),) if first and first != configuration else ()
    return MeanFieldGuide(guide.integrals, led, FoundState(configuration, rivals))


def _lacks_its_radical(guide: MeanFieldGuide, layout: Layout, plan: HybridPlan, is_settled: bool) -> bool:
    """Without a plan to go by, the sign is σ bonds with more electrons than orbitals, beside a radical."""
    assert layout.seeds is not None
    bonding, words = guide.bonding, plan.active
    if is_settled:
        inside = bonding.unpaired @ bonding.minimal(layout.seeds[:, : len(plan.groups)])
        return plan.pairs > 0 and float(np.sum(inside**2)) < plan.singles - SPIN_OUTSIDE
    has_metal = any(map(is_transition_metal, bonding.molecule.symbols))
    only_sigma = not (words.lone_pairs or words.planes or has_metal or any(bond.pi for bond in words.bonds))
    return only_sigma and layout.spectators > 0 and 2 * plan.pairs > len(plan.groups)


def _p_orbitals_along_bonds(bonding: Bonding, plan: HybridPlan) -> Matrix:
    """Return those of the atoms that carry the spin."""
    atomic, spins = bonding.atomic, np.bincount(bonding.atomic.owners, np.diag(bonding.unpaired))
    along = [
        atomic.valence(atom, bonding.axis(*bond.ends), 0, 1)
        for bond in plan.active.bonds
        for atom in bond.ends
        if bond.sigma and spins[atom] > _CARRIES_SPIN
    ]
    orbitals = np.hstack([atomic.orthonormal[:, :0], *along])
    return span(orbitals, atomic.overlap) if orbitals.size else orbitals
