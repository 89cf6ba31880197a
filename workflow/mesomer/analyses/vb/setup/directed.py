"""Sets up any bonds, lone pairs and radicals, with hybrids of fixed direction over unconfined inactive orbitals.

An active orbital slides into the inactive ones only by turning towards its atom's other hybrids. So its support is
its atom's functions less the atom's other minimal orbitals, and the inactive antibonds. It can breathe and polarise,
and nothing is frozen.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from string import ascii_lowercase

import networkx as nx
import numpy as np

from mesomer.analyses.vb.setup.antibonds import AntibondCounts, antibonds_for, count_antibonds
from mesomer.analyses.vb.setup.layout import Layout, SetUp
from mesomer.chemistry.lewis.bonding import Bonding
from mesomer.chemistry.lewis.hybrids import SYMBOLS, Groups, WantedHybrid, hybrids_of, merge, wanted_hybrids
from mesomer.chemistry.lewis.hypervalence import electron_rich_atoms, hypervalent_atoms
from mesomer.chemistry.lewis.notation import ActiveSpace, Bond
from mesomer.chemistry.lewis.occupations import is_closed, is_open
from mesomer.chemistry.lewis.sites import kind_of
from mesomer.chemistry.mo.meanfield import MeanField
from mesomer.chemistry.nonorthogonal.model import Support
from mesomer.core.arrays import Matrix
from mesomer.core.basis.angular import atom_functions
from mesomer.core.errors import InputError, listed
from mesomer.core.molecule import Molecule, is_transition_metal
from mesomer.core.notices import spelled
from mesomer.core.numerics.linear import complement, eigenvectors_within, independent_functions

# In units of a bond's usual length. The guide follows it to the first, and then levels off within the second.
_LONGEST_GUIDE, _EASING = 1.27, 0.15
# Force constants in hartree, and the electrons that an atom may lack for its pair to count as lone.
_STIFFEST, _FREED, _LONE = 0.04, 0.1, 0.16
# A metal's own pairs gain far more by being active, and a pair that is given to it is less lone.
_STIFFEST_ON_A_METAL, _LONE_ON_A_METAL = 0.25, 0.7
_NOBLE = {"He", "Ne", "Ar", "Kr", "Xe", "Rn"}
_MONOVALENT = {"H", "F", "Cl", "Br", "I", "At"}
# Each π bond shortens a bond by this fraction.
_SHORTER_PER_PI = 0.1
# In units of a bond's usual length: the further stretch over which a leaving atom's restraint sets in.
_FREEING_STRETCH = 0.6
# Shares of an orbital within the hybrids: one that is active, and one of a singlet's degenerate level that is.
_MIN_SHARE_IF_ACTIVE = 0.5
_HALF_OF_A_LEVEL = 0.4
# A hybrid whose share in the closed shells is this near to one half is an end of an inactive bond.
_HALVED = 0.1
# An atom with this many unpaired electrons is worth naming in a message.
_SOME_SPIN = 0.05
# An atom with this many holds both electrons of a half-filled shell.
_TWO_RADICALS = 1.7


@dataclass(frozen=True, eq=False)
class HybridPlan:
    """What is decided at one geometry, and then holds along a whole path.

    ``groups`` lists the claims of each orbital, and ``bonds`` the two orbitals of each named bond. ``conjugated``
    joins the neighbours in a π system. The mean field gives the orbitals ``pairs`` closed and ``singles`` open shells.
    The ``idle_words`` name an orbital that another word has made active.
    """

    active: ActiveSpace
    skeleton: nx.Graph
    groups: Groups
    kinds: list[str]
    bonds: list[tuple[int, int, Bond]]
    conjugated: list[tuple[int, int]]
    pairs: int
    singles: int
    antibonds: AntibondCounts
    idle_words: list[str]


def usual_length(molecule: Molecule, bond: Bond) -> float:
    return float(molecule.covalent_radii[list(bond.ends)].sum() * (1 - _SHORTER_PER_PI * bond.pi))


def plan_hybrids(bonding: Bonding, field: MeanField, active: ActiveSpace) -> tuple[HybridPlan, Matrix]:
    skeleton = active.skeleton(bonding.molecule)
    claims = _claims(bonding, field, active, skeleton)
    plan = _plan(bonding, claims, active, skeleton)
    return plan, hybrids_of(claims, plan.groups)


def _claims(bonding: Bonding, field: MeanField, active: ActiveSpace, skeleton: nx.Graph) -> list[WantedHybrid]:
    minimal = bonding.atomic.orthonormal
    return wanted_hybrids(active, bonding, skeleton, minimal.T @ field.fock @ minimal)


def guide_geometry(molecule: Molecule, active: ActiveSpace, skeleton: nx.Graph) -> Molecule:
    """Shorten each broken bond, by moving its side rigidly, until the mean field can be read.

    A bond in a ring or to an atom with too many neighbours is not broken: its electrons have another partner.
    """
    for bond in active.bonds:
        length = molecule.distance(*bond.ends) / usual_length(molecule, bond)
        side = nx.node_connected_component(nx.restricted_view(skeleton, [], [bond.ends]), bond.second)
        crowded = any(skeleton.degree[atom] > _most_neighbours(molecule, atom) for atom in bond.ends)
        if length > _LONGEST_GUIDE and bond.first not in side and not crowded:
            eased = _LONGEST_GUIDE + _EASING * np.tanh((length - _LONGEST_GUIDE) / _EASING)
            coordinates = molecule.coordinates.copy()
            coordinates[list(side)] += (coordinates[bond.second] - coordinates[bond.first]) * (eased / length - 1)
            molecule = replace(molecule, coordinates=coordinates)
    return molecule


def _most_neighbours(molecule: Molecule, atom: int) -> int:
    symbol = molecule.symbols[atom]
    return 1 if symbol in _MONOVALENT | _NOBLE else 4 if molecule.numbers[atom] < 11 else 8


def directed_layout(
    molecule: Molecule,
    bonding: Bonding,
    field: MeanField,
    active: ActiveSpace,
    skeleton: nx.Graph,
    plan: HybridPlan | None = None,
) -> tuple[Layout, HybridPlan]:
    """Return the layout of a new plan, or of an earlier one. ``bonding`` and ``field`` are those of the guide."""
    atomic = bonding.atomic
    claims = _claims(bonding, field, active, skeleton)
    plan = plan or _plan(bonding, claims, active, skeleton)
    hybrids, homes = hybrids_of(claims, plan.groups), [claims[group[0]].atom for group in plan.groups]
    open_shells = bonding.orbitals[:, is_open(bonding.occupations)]
    spectators = eigenvectors_within(open_shells, hybrids @ hybrids.T)[1][:, plan.singles :][:, : atomic.mol.spin]
    whole = Support(np.eye(atomic.mol.nao), tuple(range(atomic.mol.natm)))
    active_electrons = _electrons(bonding, hybrids, plan)
    count = (atomic.mol.nelectron - active_electrons - spectators.shape[1]) // 2
    inactive = [whole] * count
    antibonds = {atom: antibonds_for(bonding, hybrids, atom, plan.antibonds) for atom in set(homes)}
    supports = [_support(bonding, atom, hybrid, antibonds[atom]) for atom, hybrid in zip(homes, hybrids.T, strict=True)]
    restraint = np.hstack(
        [_lone_pairs(bonding, field, hybrids, plan.pairs), _freed_atoms(molecule, bonding, hybrids, plan)]
    )
    layout = Layout(
        inactive,
        inactive,
        supports + [whole] * spectators.shape[1],
        _names(homes, plan.kinds) + ["radical"] * spectators.shape[1],
        active_electrons + spectators.shape[1],
        (whole, whole),
        atomic.orthonormal @ np.hstack([hybrids, _on_atoms(bonding, spectators, skeleton)]),
        spectators.shape[1],
        freezes_to_split=True,
        restraint=restraint if np.sum(restraint**2) > 1e-6 else None,
        kinds=plan.kinds,
        bonds=[(first, second) for first, second, _ in plan.bonds],
        set_up=SetUp.HYBRIDS,
    )
    return layout, plan


def _lone_pairs(bonding: Bonding, field: MeanField, hybrids: Matrix, pairs: int) -> Matrix:
    """Return the active pairs that sit on one atom, each times the root of the force constant that holds it.

    Such a pair, like a nucleophile's, is doubly occupied in every major structure. It would trade places with any
    inactive pair for a trace of energy. The constant fades as the pair becomes a bond, so curves stay smooth.
    """
    images = hybrids.T @ bonding.orbitals[:, is_closed(bonding.occupations)]
    holes = 2 - np.sum(hybrids * (bonding.density @ hybrids), axis=0)
    within = np.linalg.svd(images, full_matrices=False)[2][:pairs].T
    spread, mixing = eigenvectors_within(within, (images.T * holes) @ images)
    active_atoms = bonding.atomic.owners[np.abs(hybrids).argmax(axis=0)]
    on_a_metal = any(is_transition_metal(bonding.molecule.symbols[atom]) for atom in active_atoms)
    stiffest, lone = (_STIFFEST_ON_A_METAL, _LONE_ON_A_METAL) if on_a_metal else (_STIFFEST, _LONE)
    constants = stiffest * np.exp(-((spread / lone) ** 2))
    return field.orbitals[:, is_closed(field.occupations)] @ mixing * np.sqrt(constants)


def _freed_atoms(molecule: Molecule, bonding: Bonding, hybrids: Matrix, plan: HybridPlan) -> Matrix:
    """Return restraint columns for an atom that leaves a multiple bond, as O leaves CO, and may take a pair along.

    Its hybrids are taken without their s parts. They then have nothing in common with the free atom's inactive
    orbitals, and the curve ends exactly at the atoms.
    """
    columns = [np.zeros((len(hybrids), 0))]
    for *orbitals, bond in plan.bonds:
        stretch = max(0.0, molecule.distance(*bond.ends) / usual_length(molecule, bond) - _LONGEST_GUIDE)
        for orbital, atom in zip(orbitals, bond.ends, strict=True):
            if bond.pi and plan.skeleton.degree[atom] == 1:
                s = bonding.axial(atom, bonding.axis(*bond.ends), 0, 0)
                directed = hybrids[:, [orbital]] - s @ s.T @ hybrids[:, [orbital]]
                columns.append(np.sqrt(_FREED) * np.tanh(stretch / _FREEING_STRETCH) * directed)
    return bonding.atomic.local @ np.hstack(columns)


def _electrons(bonding: Bonding, hybrids: Matrix, plan: HybridPlan) -> int:
    """Count the active electrons. In a singlet, all those of a partly filled degenerate level are, as in O2."""
    shared = bonding.occupations[is_open(bonding.occupations)].sum()
    return 2 * plan.pairs + (plan.singles if bonding.atomic.mol.spin else round(shared))


def _on_atoms(bonding: Bonding, orbitals: Matrix, skeleton: nx.Graph) -> Matrix:
    """Mix the orbitals so that each lies on one atom and, about that atom's first bond, is σ, π or δ."""
    rank = np.diag(bonding.atomic.owners.astype(float))
    for atom in (atom for atom in skeleton if skeleton.degree[atom]):
        for m in (1, 2):
            axial = bonding.axial(atom, bonding.axis(atom, min(skeleton[atom])), m)
            rank += m / 10 * axial @ axial.T
    return eigenvectors_within(orbitals, -rank)[1]


def _support(bonding: Bonding, atom: int, hybrid: np.ndarray, antibonds: Matrix) -> Support:
    atomic = bonding.atomic
    functions = independent_functions(atom_functions(atomic.mol, [atom]), atomic.overlap)
    further = complement(functions, atomic.local[:, atomic.owners == atom], atomic.overlap)
    return Support(np.column_stack([atomic.local @ hybrid, further, atomic.local @ antibonds]), (atom,))


def _plan(bonding: Bonding, claims: Sequence[WantedHybrid], active: ActiveSpace, skeleton: nx.Graph) -> HybridPlan:
    electron_rich = electron_rich_atoms(bonding, skeleton)
    groups = merge(claims, bonding, electron_rich)
    hybrids = hybrids_of(claims, groups)
    kinds = []
    for group, hybrid in zip(groups, hybrids.T, strict=True):
        atom, named = claims[group[0]].atom, {claims[index].kind for index in group}
        shape = kind_of(bonding.atomic.minimal, hybrid, atom, list(skeleton[atom]))
        kinds.append(next((kind for kind in SYMBOLS if kind in named), shape))
    orbital = {index: number for number, group in enumerate(groups) for index in group}
    ends = [(orbital[index], claim.bond) for index, claim in enumerate(claims) if claim.bond]
    bonds = [(first, second, bond) for (first, bond), (second, _) in zip(ends[::2], ends[1::2], strict=True)]
    # A hypervalent atom's s orbital serves all its bonds. It helps the active ones, but brings them no electrons.
    counted = merge(claims, bonding, hypervalent_atoms(bonding, skeleton) + electron_rich)
    pairs, singles = count_electrons(bonding, hybrids_of(claims, counted))
    _check_fit(bonding, hybrids_of(claims, counted), active, pairs, singles)
    system = [index for index, claim in enumerate(claims) if claim.kind == "pi" and not claim.bond]
    conjugated = [
        (orbital[i], orbital[j])
        for i, j in combinations(system, 2)
        if skeleton.has_edge(claims[i].atom, claims[j].atom)
    ]
    antibonds = count_antibonds(bonding, hybrids, [claims[group[0]].atom for group in groups])
    idle = [claims[index].word for group in groups for index in group[1:] if claims[index].word]
    return HybridPlan(active, skeleton, groups, kinds, bonds, conjugated, pairs, singles, antibonds, idle)


def count_electrons(bonding: Bonding, hybrids: Matrix) -> tuple[int, int]:
    """Return how many closed and open shells of the mean field lie within the ``hybrids``.

    An open shell that is half within them counts only if their population needs it.
    """
    closed, open_shells = (_shares(bonding, hybrids, paired) for paired in (True, False))
    pairs, population = int(np.sum(closed > _MIN_SHARE_IF_ACTIVE)), np.sum(hybrids * (bonding.density @ hybrids))
    if not bonding.atomic.mol.spin:
        return pairs, int(np.sum(open_shells > _HALF_OF_A_LEVEL))

    def misfit(singles: int) -> float:
        return np.sum(1 - open_shells[:singles]) + np.sum(open_shells[singles:]) + abs(2 * pairs + singles - population)

    return pairs, min(range(min(len(open_shells), hybrids.shape[1] - pairs) + 1), key=misfit)


def _shares(bonding: Bonding, hybrids: Matrix, paired: bool) -> np.ndarray:
    return eigenvectors_within(bonding.orbitals[:, is_closed(bonding.occupations) == paired], hybrids @ hybrids.T)[0]


def _check_fit(bonding: Bonding, hybrids: Matrix, active: ActiveSpace, pairs: int, singles: int) -> None:
    labels, spin = bonding.molecule.labels, bonding.atomic.mol.spin
    closed = bonding.orbitals[:, is_closed(bonding.occupations)]
    shares, mixing = eigenvectors_within(np.eye(hybrids.shape[1]), hybrids.T @ closed @ closed.T @ hybrids)
    halved = np.abs(shares - _MIN_SHARE_IF_ACTIVE) < _HALVED
    if halved.any() and not active.reacting:
        loose = hybrids @ mixing[:, halved.argmax()]
        on_atoms, reach = (
            np.bincount(bonding.atomic.owners, vector**2) for vector in (loose, bonding.density @ loose - loose)
        )
        atom = int(on_atoms.argmax())
        reach[atom] = 0
        partner = int(reach.argmax())
        if any({atom, partner} == set(bond.ends) for bond in active.bonds):
            raise InputError(
                f'the electrons of {labels[atom]} and {labels[partner]} do not fit "{active.text}": in the mean '
                "field, an orbital that it leaves out takes part in their bond. Name fewer bonds, or add that "
                f"orbital. Another state, chosen with {spelled(electronic_state=...)}, may fit too."
            )
        raise InputError(
            f'"{active.text}" cuts a bond in half: the orbital of {labels[atom]} is bonded to {labels[partner]}. '
            "Check the atom numbers, or name that bond too."
        )
    if not spin and singles < np.sum(is_open(bonding.occupations)):
        (lone,) = np.nonzero(np.bincount(bonding.atomic.owners, np.diag(bonding.unpaired)) > _TWO_RADICALS)
        both = " ".join(f"{atom + 1}. {atom + 1}." for atom in lone)
        example = f", as {spelled(active=f'{active.text} {both}')} does" if len(lone) == 1 else ""
        raise InputError(
            "the mean field has a partly filled degenerate shell outside the active orbitals. Check the multiplicity, "
            f"or make that shell active too{example}."
        )
    if not pairs + singles:
        raise InputError(f'"{active.text}" holds no electrons.')
    if spin and singles < min(len(active.radicals), spin):
        spins = np.bincount(bonding.atomic.owners, np.diag(bonding.unpaired))
        carriers = listed(f"{labels[atom]} ({spins[atom]:.2f})" for atom in np.flatnonzero(spins > _SOME_SPIN))
        raise InputError(
            f"the unpaired electrons are spread beyond the orbitals named. They lie on {carriers}: name the bonds "
            "between those atoms."
        )


def _names(homes: Sequence[int], kinds: Sequence[str]) -> list[str]:
    """Return "3" for an atom's only orbital, and "3σ", "3πa" and "3πb" where it has several."""
    on_atom, alike, seen = Counter(homes), Counter(zip(homes, kinds, strict=True)), Counter[tuple[int, str]]()
    names = []
    for atom, kind in zip(homes, kinds, strict=True):
        letter = ascii_lowercase[seen[atom, kind]] * (alike[atom, kind] > 1)
        names.append(f"{atom + 1}{SYMBOLS[kind] * (on_atom[atom] > 1)}{letter}")
        seen[atom, kind] += 1
    return names
