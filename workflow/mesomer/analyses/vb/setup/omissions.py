"""Compares the active orbitals with the bonds of the mean field, and finds words for what they leave out.

Words are given as advice only after they have been set up.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

import networkx as nx
import numpy as np

from mesomer.analyses.vb.setup.directed import HybridPlan, plan_hybrids
from mesomer.analyses.vb.setup.layout import Layout
from mesomer.analyses.vb.setup.record import FrozenBond, SetupRecord, advising_active
from mesomer.chemistry.lewis.bonding import Bonding
from mesomer.chemistry.lewis.hypervalence import hypervalent_atoms
from mesomer.chemistry.lewis.notation import MOST_OF_A_KIND, ActiveSpace, Bond, read_active
from mesomer.chemistry.lewis.pi import has_second_plane, pi_system
from mesomer.chemistry.mo.meanfield import MeanField
from mesomer.core.arrays import Indices, Matrix
from mesomer.core.basis.angular import linear_axis
from mesomer.core.errors import InputError, listed, quote
from mesomer.core.molecule import is_transition_metal
from mesomer.core.notices import Notice
from mesomer.core.numerics.linear import eigenvectors_within

# Bond orders, with 1 for a nonpolar pair. Each leg of a three-centre bond has 0.5, and hyperconjugation under 0.1.
_LEAK, _HELD = 0.27, 0.6
# The order from which a further bond between two named atoms counts, and from which a metal's orbital accepts.
_WEAKEST_HELD, _ACCEPTING = 0.2, 0.12
# The order of a further bond beside a triple one, as in BN. A metal's diffuse s draws that much from any lone pair.
_FURTHER = 0.4
# The order from which the d pair of a metal on the side of a bond gives back to it.
_BACK_DONATING = 0.04
# An orbital with more than this share along a bond is a σ orbital.
_MOSTLY_SIGMA = 0.5
# In bohr: two partners whose distances differ by less are alike.
_AS_NEAR = 0.02
_MOST_ADVISED_ORBITALS = 12
# The share of each active orbital that a wider active space must hold.
_STILL_ACTIVE = 0.8


def checked_advice(bonding: Bonding, field: MeanField, kept: Matrix, text: str) -> str:
    """Return the words if they can be set up, are few enough to solve and hold the orbitals ``kept``, or nothing."""
    try:
        plan, hybrids = plan_hybrids(bonding, field, read_active(bonding.molecule, text))
    except InputError:
        return ""
    holds_them = np.all(np.sum((hybrids.T @ kept) ** 2, axis=0) > _STILL_ACTIVE)
    return text if holds_them and len(plan.groups) <= _MOST_ADVISED_ORBITALS and not plan.idle_words else ""


def record_set_up(
    bonding: Bonding,
    field: MeanField,
    layout: Layout,
    words: ActiveSpace,
    plan: HybridPlan | None = None,
    hybrids: Matrix | None = None,
) -> SetupRecord:
    """``hybrids`` may be better than the layout's seeds."""
    assert layout.seeds is not None
    count = len(layout.active) - layout.spectators
    homes = np.array([support.atoms[0] for support in layout.active[:count]])
    hybrids = bonding.minimal(layout.seeds[:, :count]) if hybrids is None else hybrids
    rest = [bonding.rest(atom, list(hybrids.T[homes == atom])) for atom in range(len(bonding.molecule.symbols))]
    ordinary = ~np.isin(homes, hypervalent_atoms(bonding, plan.skeleton) if plan else [])
    wider, outsiders = _leaks(bonding, hybrids[:, ordinary], homes[ordinary], rest, words)
    better = _with_second_plane(bonding, rest, wider)
    if outsiders:
        finding = (
            f"The active electrons are shared with {' and '.join(outsiders)}, so a bond over three or more centres "
            "fits better than this reading."
        )
    elif better != words:
        finding = "Only one of the two π planes is active."
    elif (better := _with_further_bonds(bonding, rest, words)) != words:
        finding = "The multiple bond has further parts, which are left inactive."
    elif (better := _with_acceptors(bonding, hybrids, homes, rest, words)) != words:
        finding = "The active electrons are given to an empty orbital of the metal, which is left out."
    elif (better := _with_back_donation(bonding, hybrids, homes, rest, words)) != words:
        finding = "A d pair of the metal, which is left out, gives electrons back to the active orbitals."
    else:
        finding, better = "", _with_whole_centres(plan) if plan else words
    advice = checked_advice(bonding, field, hybrids, better.text) if better != words else ""
    warnings = [advising_active(Notice("incomplete-active-space", finding), advice)] if finding else []
    if plan and plan.idle_words:
        warnings.append(
            Notice(
                "idle-word",
                f"The other words make that orbital active already, so {listed(map(quote, plan.idle_words))} adds "
                "none.",
            )
        )
    held = tuple(_frozen_bonds(bonding, rest, words))
    return SetupRecord(layout, words, tuple(warnings), advice, held, plan=plan)


def _with_whole_centres(plan: HybridPlan) -> ActiveSpace:
    """Add the other bonds of each atom that is in the middle of a three-centre bond."""
    words = plan.active
    uses = Counter((orbital, atom) for *pair, bond in plan.bonds for orbital, atom in zip(pair, bond.ends, strict=True))
    for (_, atom), count in uses.items():
        for other in plan.skeleton[atom] if count > 1 else ():
            if not any({atom, other} == set(bond.ends) for bond in words.bonds):
                words = words.with_bond(Bond(atom, other))
    return words


def _leaks(
    bonding: Bonding, hybrids: Matrix, homes: Indices, rest: Sequence[Matrix], words: ActiveSpace
) -> tuple[ActiveSpace, list[str]]:
    """Look for orbitals that are left out, though they are bonded to the active ones. Add them, and name them."""
    molecule, wider, outsiders = bonding.molecule, words, []
    for atom, space in enumerate(rest):
        others = homes != atom
        orders, vectors = eigenvectors_within(space, np.dot(images := bonding.density @ hybrids[:, others], images.T))
        if not orders.size or orders[0] <= _LEAK:
            continue
        is_acceptor = atom in homes and vectors[:, 0] @ bonding.density @ vectors[:, 0] < _HELD
        if is_acceptor and is_transition_metal(molecule.symbols[atom]):
            continue
        coupled = homes[others][(vectors[:, 0] @ images) ** 2 > orders[0] / 8].tolist()
        nearest = min(molecule.distance(atom, other) for other in coupled)
        for partner in (other for other in coupled if molecule.distance(atom, other) < nearest + _AS_NEAR):
            sigma = np.sum((vectors[:, 0] @ bonding.axial(atom, bonding.axis(atom, partner), 0)) ** 2) > _MOSTLY_SIGMA
            if not (sigma and any({atom, partner} == set(bond.ends) for bond in words.bonds)):
                wider = wider.with_bond(Bond(partner, atom)) if sigma else _with_pi(bonding, wider, partner, atom)
                outsiders.append(molecule.labels[atom])
    return wider, list(dict.fromkeys(outsiders))


def _with_pi(bonding: Bonding, words: ActiveSpace, partner: int, atom: int) -> ActiveSpace:
    try:
        system = pi_system(bonding.molecule)
    except InputError:
        system = None
    if system is None or not {partner, atom} <= set(system.atoms):
        return words.with_bond(Bond(partner, atom, pi=1))
    return replace(words, planes=1 + has_second_plane(bonding.molecule, system), pi_numbers=())


def _inactive_bonds(bonding: Bonding, rest: Sequence[Matrix], bond: Bond, weakest: float) -> list[int]:
    """Count the σ, π and δ bonds that the inactive orbitals make between the two atoms."""
    counts = []
    for m in range(3):
        axial = [bonding.axial(atom, bonding.axis(*bond.ends), m) for atom in bond.ends]
        parts = (eigenvectors_within(rest[atom], along @ along.T) for atom, along in zip(bond.ends, axial, strict=True))
        orders = bonding.orders(*(vectors[:, shares > _MOSTLY_SIGMA] for shares, vectors in parts))
        counts.append(int(np.sum(orders > weakest)))
    return counts


def _whole(bond: Bond, counts: Sequence[int]) -> Bond:
    sigma, pi, delta = np.minimum(np.add((bond.sigma, bond.pi, bond.delta), counts), MOST_OF_A_KIND).tolist()
    return replace(bond, sigma=sigma, pi=pi, delta=delta)


def _with_second_plane(bonding: Bonding, rest: Sequence[Matrix], words: ActiveSpace) -> ActiveSpace:
    wider = words
    if words.planes == 1 and has_second_plane(bonding.molecule, pi_system(bonding.molecule, words.pi_numbers)):
        wider = replace(words, planes=2)
    for bond in words.bonds:
        in_both_planes = wider.planes == 2 and linear_axis(bonding.atomic.mol) is not None
        if bond.pi == 1 and not bond.changing and (in_both_planes or _inactive_bonds(bonding, rest, bond, _HELD)[1]):
            wider = wider.with_bond(replace(bond, pi=2))
    return wider


def _with_further_bonds(bonding: Bonding, rest: Sequence[Matrix], words: ActiveSpace) -> ActiveSpace:
    """Whoever writes a triple bond means all of it, and C2 and Cr2 have more."""
    for bond in words.bonds:
        if bond.sigma and bond.pi == MOST_OF_A_KIND and not bond.changing:
            on_a_metal = any(is_transition_metal(bonding.molecule.symbols[atom]) for atom in bond.ends)
            counts = _inactive_bonds(bonding, rest, bond, _HELD if on_a_metal else _FURTHER)
            words = words.with_bond(_whole(bond, counts))
    return words


def _with_acceptors(
    bonding: Bonding, hybrids: Matrix, homes: Indices, rest: Sequence[Matrix], words: ActiveSpace
) -> ActiveSpace:
    for atom in dict.fromkeys(homes.tolist()):
        if is_transition_metal(bonding.molecule.symbols[atom]):
            numbers, vectors = eigenvectors_within(rest[atom], bonding.density)
            if bonding.orders(vectors[:, numbers < _HELD], hybrids[:, homes != atom]).max(initial=0) > _ACCEPTING:
                words = replace(words, acceptors=(*words.acceptors, atom))
    return words


def _with_back_donation(
    bonding: Bonding, hybrids: Matrix, homes: Indices, rest: Sequence[Matrix], words: ActiveSpace
) -> ActiveSpace:
    named = nx.Graph(bond.ends for bond in words.bonds)
    for atom, rings in nx.triangles(named).items():
        if rings and is_transition_metal(bonding.molecule.symbols[atom]):
            numbers, vectors = eigenvectors_within(rest[atom], bonding.density)
            if bonding.orders(vectors[:, numbers > 1], hybrids[:, homes != atom]).max(initial=0) > _BACK_DONATING:
                words = replace(words, lone_pairs=(*words.lone_pairs, atom))
    return words


def _frozen_bonds(bonding: Bonding, rest: Sequence[Matrix], words: ActiveSpace) -> Iterator[FrozenBond]:
    named = {frozenset(bond.ends): bond for bond in words.bonds}
    for first, second in combinations(range(len(rest)), 2):
        bond = named.get(frozenset((first, second)))
        weakest = _WEAKEST_HELD if bond else _HELD
        if count := int(np.sum(bonding.orders(rest[first], rest[second]) > weakest)):
            whole = _whole(bond, _inactive_bonds(bonding, rest, bond, weakest)) if bond else None
            whole = whole or Bond(first, second, pi=min(count - 1, MOST_OF_A_KIND))
            yield FrozenBond(first, second, words.with_bond(replace(whole, changing=0)).text)
