"""Warnings for a set-up that does not fit the molecule. Each says what to ask for instead."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from mesomer.analyses.vb.interpret.lewis import active_indices
from mesomer.analyses.vb.setup.layout import SetUp
from mesomer.analyses.vb.setup.record import SetupRecord, advising_active
from mesomer.chemistry.lewis.sites import Sites
from mesomer.chemistry.mo.meanfield import MeanField
from mesomer.chemistry.mo.populations import mulliken_populations
from mesomer.chemistry.mo.state_search import CLOSE_STATES, FoundState
from mesomer.chemistry.mo.symmetry import asymmetries, operations
from mesomer.chemistry.nonorthogonal.density import spin_densities
from mesomer.chemistry.nonorthogonal.model import Model
from mesomer.chemistry.nonorthogonal.optimise import Optimum
from mesomer.chemistry.nonorthogonal.structures import count_structures
from mesomer.core.basis.mole import from_pyscf
from mesomer.core.errors import listed
from mesomer.core.notices import Notice
from mesomer.core.numerics.linear import lowdin, normalise
from mesomer.core.units import ANGSTROM, KCAL_PER_MOL

# In units of the sum of the covalent radii.
_BROKEN = 1.6
# What a result may lie above Hartree-Fock: for each active orbital that is confined to an atom, and again if it is
# unpaired, for inactive orbitals that are confined to a side, and for each electron if structures are left out.
_FOR_AN_ORBITAL, _FOR_LOCAL_PAIRS, _FOR_AN_ELECTRON = 4 * KCAL_PER_MOL, 14 * KCAL_PER_MOL, 40 * KCAL_PER_MOL


# The unpaired electrons that a result may have outside the open shells of its mean field.
_SPIN_ELSEWHERE = 0.6
# The overlap that an acceptor keeps with its hybrid, and the part of a radical that may lie off its labelled atom.
_STILL_THE_HYBRID, _SHARED_RADICAL = 0.7, 0.45
# The relative change of the spin density under a symmetry of the molecule.
_LOPSIDED = 0.4
# A cost of confinement this large can change by several kcal/mol between two geometries or states.
_COSTLY = 9 * KCAL_PER_MOL


class Comparison(NamedTuple):
    """The ``energy`` of CASSCF, and the ``cost`` of confinement, which is how far VBSCF lies above it."""

    energy: float
    cost: float


def setup_warnings(
    model: Model, sites: Sites, record: SetupRecord, excess: float | None, unconfined: Comparison | None = None
) -> list[Notice]:
    """``excess`` is the energy above Hartree-Fock."""
    return [
        *record.warnings,
        *_broken(model, record),
        *_unrepresented(model, sites, record),
        *_turned_away(model, sites, record),
        *_shared_radicals(model, sites, record),
        *(list(_too_high(model, record, excess)) or _costly(model, record, unconfined)),
    ]


def state_warnings(optimum: Optimum, state: FoundState, field: MeanField | None) -> Iterator[Notice]:
    """Say if a metal's state is in doubt, or if the result has left the state that it started from."""
    model = optimum.model
    close = [(rival, gap) for rival, gap in state.rivals if gap < CLOSE_STATES and rival.words]
    if close and not state.was_chosen:
        rivals = listed(f'"{rival.words}" ({gap / KCAL_PER_MOL:+.0f})' for rival, gap in close)
        yield (
            Notice(
                "close-states",
                f"Hartree-Fock finds other states lower or within {CLOSE_STATES / KCAL_PER_MOL:.0f} kcal/mol, and "
                f"cannot tell which is lowest: {rivals}.",
            ).advising("Try each with {}.", electronic_state=...)
        )
    if field and model.mol.spin and len(model.roots) == 1 and (state.was_chosen or state.rivals):
        alpha, beta = spin_densities(optimum, 0)
        kept = np.sum(model.overlap @ (alpha - beta) @ model.overlap * field.unpaired_density)
        if kept < model.mol.spin - _SPIN_ELSEWHERE:
            yield (
                Notice(
                    "state-changed",
                    f"The result has left the mean field's state ({state.name}): only {kept:.1f} of its unpaired "
                    "electrons lie in those open shells.",
                ).advising("Look at the spin populations, or choose with {}.", root=...)
            )


def lopsided_radical_warnings(optimum: Optimum, record: SetupRecord) -> Iterator[Notice]:
    """A radical that no word names can settle on one of two equal atoms, as in N2+."""
    mol = optimum.model.mol
    if record.layout and record.layout.spectators and not record.state.degenerate and len(optimum.model.roots) == 1:
        alpha, beta = spin_densities(optimum, 0)
        if np.any(asymmetries(mol, alpha - beta, operations(mol)) > _LOPSIDED):
            yield (
                Notice(
                    "broken-symmetry",
                    "The solution has broken the symmetry: an unpaired electron that no word names has settled on "
                    "one of several equal places, so the weights and charges are lopsided. Make the orbitals of all "
                    "those places active.",
                )
            )


def _costly(model: Model, record: SetupRecord, unconfined: Comparison | None) -> Iterator[Notice]:
    if unconfined and unconfined.cost > _COSTLY:
        warning = Notice(
            "costly-confinement",
            f"Keeping the active orbitals on their atoms costs {unconfined.cost / KCAL_PER_MOL:.0f} kcal/mol against "
            "CASSCF in the same space, so energy differences may be off by several kcal/mol.",
        )
        if record.plan:
            yield advising_active(warning, record.suggested_active)
        else:
            yield warning.advising("The π system is not flat: try {}.", hybrids=True)


def _broken(model: Model, record: SetupRecord) -> Iterator[Notice]:
    molecule = from_pyscf(model.mol)
    for bond in record.frozen_bonds:
        ends = [bond.first, bond.second]
        longest = _BROKEN * molecule.covalent_radii[ends].sum()
        if molecule.distance(*ends) > longest:
            first, second = (molecule.labels[atom] for atom in ends)
            yield (
                Notice(
                    "inactive-bond-broken",
                    f"{first} and {second} are over {longest / ANGSTROM:.1f} angstrom apart, but inactive electrons "
                    "still bond them, so the energy is too high.",
                ).advising("Use {}.", active=bond.advice)
            )


def _unrepresented(model: Model, sites: Sites, record: SetupRecord) -> Iterator[Notice]:
    labels = from_pyscf(model.mol).labels
    if record.words is None:
        return
    for atom in record.words.atoms:
        if atom not in sites.homes:
            yield (
                Notice("orbital-left-atom", f"{labels[atom]} is named, but no active orbital stays on it.").advising(
                    "Use {}, whose orbitals cannot leave their atoms.", method="vbscf", active=record.words.text
                )
            )


def _turned_away(model: Model, sites: Sites, record: SetupRecord) -> Iterator[Notice]:
    """An acceptor that gets no electrons can turn into a polarisation function, and correlate another bond."""
    layout, overlap = record.layout, model.overlap
    if not (record.plan and layout and layout.seeds is not None):
        return
    for place, index in enumerate(active_indices(model)[: len(layout.kinds)]):
        support = model.orbitals[index].support
        if support is layout.active[place] and sites.homes[place] in record.plan.active.acceptors:
            hybrid, orbital = normalise(np.column_stack([support.functions[:, 0], sites.orbitals[:, place]]), overlap).T
            if abs(hybrid @ overlap @ orbital) < _STILL_THE_HYBRID:
                yield (
                    Notice(
                        "empty-acceptor",
                        f"An active orbital of {from_pyscf(model.mol).labels[sites.homes[place]]} has turned away "
                        "from its hybrid, as an acceptor does that gets no electrons. The structures that fill it "
                        "mean nothing.",
                    )
                )


def _shared_radicals(model: Model, sites: Sites, record: SetupRecord) -> Iterator[Notice]:
    if not (count := record.layout.spectators if record.layout else 0):
        return
    radicals = lowdin(sites.orbitals[:, -count:], model.overlap)
    spins = mulliken_populations(model.mol, radicals @ radicals.T)
    for atom, labelled in Counter(sites.homes[-count:]).items():
        if spins[atom] < labelled - _SHARED_RADICAL:
            yield (
                Notice(
                    "shared-radical",
                    f"The labels and formal charges put an unpaired electron on {from_pyscf(model.mol).labels[atom]}, "
                    "but about half of it lies on other atoms. Make its bonds active to see where it is.",
                )
            )


def _too_high(model: Model, record: SetupRecord, excess: float | None) -> Iterator[Notice]:
    if excess is None or excess < KCAL_PER_MOL or len(model.roots) > 1:
        return
    orbitals, inactive = len(active_indices(model)), [o for o in model.orbitals if not o.active and o.copy_of is None]
    electrons = model.active_electrons
    spectators = record.layout.spectators if record.layout else 0
    whole = count_structures(orbitals - spectators, electrons - spectators, model.mol.spin - spectators)
    # The inner shells of a π atom have its support, and lose nothing by that.
    confined = [] if record.set_up is SetUp.PI_PLANE else inactive
    sides = len({frozenset(orbital.support.atoms) for orbital in confined}) or 1
    local, partial = sides > 1, len(model.structures) < whole
    if (
        excess
        > _FOR_AN_ORBITAL * (orbitals + model.mol.spin - spectators)
        + _FOR_LOCAL_PAIRS * (sides - 1)
        + _FOR_AN_ELECTRON * electrons * partial
    ):
        warning = Notice(
            "above-hartree-fock",
            f"The energy lies {excess / KCAL_PER_MOL:.0f} kcal/mol above Hartree-Fock, which is more than local "
            "orbitals explain.",
        )
        if record.suggested_active:
            yield advising_active(warning, record.suggested_active)
        elif partial:
            yield warning.advising("A major structure may be missing: take them all, with {}.", structures="all")
        elif local and record.words:
            yield warning.advising("Use {}, which leaves the inactive orbitals unconfined.", active=record.words.text)
        else:
            yield warning.advising(
                "Make the neighbouring bonds and lone pairs active too, or let the orbitals breathe with {}.",
                method="l-bovb",
            )
