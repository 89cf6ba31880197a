"""The Lewis structure that is to be localised: the heaviest, or one that the user has typed."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice

import numpy as np

from mesomer.analyses.resonance.lattice import Moves, build_lattice
from mesomer.analyses.resonance.picture import LewisPicture, System, lewis_picture
from mesomer.analyses.resonance.structures import Placement, joined, placement_of
from mesomer.chemistry.lewis.notation import ActiveSpace, Bond, read_active
from mesomer.chemistry.lewis.structure import Lewis
from mesomer.core.basis.density import Density
from mesomer.core.errors import InputError, listed, quote
from mesomer.core.molecule import Molecule
from mesomer.core.notices import spelled

# A move that the drawing lacks costs more than any other can gain.
_FORBIDDEN, _MOST_PATHS = 100, 5000
# This fit weighs bonds above charges, so that its heaviest structure keeps the octets, as C≡O does.
_FIT = "density"
_CHARGES = re.compile(r"\[([^]]*)\]")


@dataclass(frozen=True, eq=False)
class ChosenStructure:
    """The ``placement`` of the electrons of some ``systems`` of a picture. Its other systems stay delocalised."""

    picture: LewisPicture
    systems: list[System]
    placement: Placement
    is_heaviest: bool = False

    @property
    def atoms(self) -> list[int]:
        return sorted({atom for system in self.systems for atom in system.homes})

    @property
    def others(self) -> list[System]:
        return [system for system in self.picture.systems if system not in self.systems]

    def orbitals(self) -> Iterator[tuple[tuple[int, ...], bool]]:
        """Yield the sites of each bond, pair and radical, and whether it is a pair.

        Where an atom has several sites, the drawing leaves open which is which. The density then decides.
        """
        for system in self.systems:
            moves, sites = Moves(len(system.homes), system.edges), system.part.orbitals
            for move in _best_path(system, moves, self.placement):
                if move in moves.bonds:
                    yield tuple(sites[end] for end in system.edges[moves.bonds.index(move)]), True
                else:
                    yield (sites[(move - moves.pairs.start) % moves.sites],), move in moves.pairs

    @property
    def lewis(self) -> Lewis:
        around = joined([self.picture.lone_electrons, *(system.heaviest for system in self.others)])
        return self.picture.describer.lewis(self.placement, around, self.atoms)


def _best_path(system: System, moves: Moves, placement: Placement) -> list[int]:
    """Return the path that is this drawing and overlaps most with the density."""
    total, spin = system.spins[0] + system.spins[1], system.spins[0] - system.spins[1]
    bonds = [total[i, i] + total[j, j] + 2 * abs(total[i, j]) for i, j in system.edges]
    scores = np.concatenate([[0], bonds, 2 * total.diagonal(), (total + spin).diagonal()])
    for move in range(1, len(moves)):
        made = placement_of([move], moves, system.homes)
        scores[move] -= _FORBIDDEN * any(
            set(places) - set(drawn) for places, drawn in zip(made, placement, strict=True)
        )
    alpha, beta = system.part.electrons
    wanted = [Counter(places) for places in placement]
    paths = build_lattice(moves, min(alpha, beta), abs(alpha - beta)).weighted(scores).heaviest()
    for _, path in islice(paths, _MOST_PATHS):
        if all(
            Counter(places) <= drawn
            for places, drawn in zip(placement_of(path, moves, system.homes), wanted, strict=True)
        ):
            return path
    raise InputError(f"the structure is none of those of its conjugated systems. {_compare()}")


def read_structure(molecule: Molecule, text: str) -> ActiveSpace:
    words = re.sub(r"(\w+)\$(\w+)", r"\1#\2 sigma:\1-\2", _CHARGES.sub(" ", text))
    if not re.fullmatch(r"[^0-9]*[0-9].*", words, re.DOTALL) or re.search("pi|π|delta|δ|reacting", words.lower()):
        raise InputError(
            f'{quote(text)} is no Lewis structure. Write its bonds, pairs and radicals by atom number, as in "1=2 3:".'
        )
    return read_active(molecule, words)


def choose_structure(density: Density, active: ActiveSpace, text: str | None) -> ChosenStructure:
    picture = lewis_picture(density, active, fit=_FIT)
    if text is None:
        if not picture.systems:
            raise InputError(
                "there is no conjugated system to localise. For hyperconjugation, name σ bonds and lone pairs with "
                f"{spelled(structure=...)}. For an interaction, give {spelled(fragments=...)}."
            )
        return ChosenStructure(picture, picture.systems, joined(system.heaviest for system in picture.systems), True)
    molecule = picture.density.bonding.molecule
    typed = read_structure(molecule, text)
    picture = lewis_picture(density, *_with_further_sites(picture, active, typed), fit=_FIT)
    systems = [system for system in picture.systems if set(system.homes).intersection(typed.atoms)]
    chosen = ChosenStructure(
        picture, systems, _completed(_placement(picture, typed), typed.acceptors, systems, molecule)
    )
    stated, actual = (_CHARGES.findall(words.replace("−", "-")) for words in (text, chosen.lewis.text))
    if stated and Counter(" ".join(stated).lower().split()) != Counter(" ".join(actual).lower().split()):
        raise InputError(f"the formal charges are not those of the structure, which is {chosen.lewis.text}.")
    return chosen


def _with_further_sites(
    picture: LewisPicture, active: ActiveSpace, typed: ActiveSpace
) -> tuple[ActiveSpace, list[tuple[int, int]]]:
    """A single bond that is typed is to be localised, and a bond between atoms that are no neighbours is a long one."""
    layout, long_bonds = picture.layout, []
    sites = Counter(atom for system in picture.systems for atom in system.homes)
    for bond in typed.bonds:
        ends = (min(bond.ends), max(bond.ends))
        if not layout.neighbours.has_edge(*ends):
            if bond.order > 1:
                first, second = (picture.describer.labels[atom] for atom in ends)
                raise InputError(f"{first} and {second} are no neighbours, so they cannot have a multiple bond.")
            long_bonds.append(ends)
        elif not bond.pi and ends in layout.frame:
            active = active.with_bond(Bond(*ends))
    # A lone pair for which the other electrons leave no site is one more, like a carbonyl's in the plane.
    lacking = Counter(chain(*_placement(picture, typed).bonds, typed.lone_pairs, typed.radicals)) - sites
    further = Counter(typed.lone_pairs) & lacking
    acceptors = (*active.acceptors, *(Counter(typed.acceptors) - sites).elements())
    return replace(active, lone_pairs=(*active.lone_pairs, *further.elements()), acceptors=acceptors), long_bonds


def _placement(picture: LewisPicture, typed: ActiveSpace) -> Placement:
    ends = ((min(bond.ends), max(bond.ends)) for bond in typed.bonds)
    bonds = (
        pair
        for pair, bond in zip(ends, typed.bonds, strict=True)
        for _ in range(bond.order - (pair in picture.layout.frame))
    )
    return Placement(tuple(sorted(bonds)), tuple(sorted(typed.lone_pairs)), tuple(sorted(typed.radicals)))


def _completed(placement: Placement, empty: Sequence[int], systems: list[System], molecule: Molecule) -> Placement:
    """Check the structure against its systems. Lone pairs may be left out where they fill all the other orbitals."""
    sites = Counter(atom for system in systems for atom in system.homes)
    used = Counter(chain(*placement.bonds, placement.pairs, placement.radicals, empty))
    if crowded := used - sites:
        atom = min(crowded)
        raise InputError(
            f"the structure asks {used[atom]} orbitals of {molecule.labels[atom]}, which has {sites[atom]} in "
            f"conjugation. {_compare()}"
        )
    alpha, beta = (sum(system.part.electrons[spin] for system in systems) for spin in (0, 1))
    if len(placement.bonds) + len(placement.pairs) + (sites - used).total() == beta:
        placement = joined([placement, Placement(pairs=tuple((sites - used).elements()))])
    pairs, radicals = len(placement.bonds) + len(placement.pairs), len(placement.radicals)
    if not systems or (pairs + radicals, pairs) != (alpha, beta):
        atoms = listed(molecule.labels[atom] for atom in sorted(sites)) if sites else "its atoms"
        raise InputError(
            f"the structure has {2 * pairs + radicals} electrons, of which {radicals} are unpaired, and the conjugated "
            f"orbitals of {atoms} hold {alpha + beta}, with {alpha - beta} unpaired. Name all their bonds, lone pairs "
            "and radicals, as mesomer resonance prints them."
        )
    return placement


def _compare() -> str:
    return f"Compare it with those that resonance gives, and keep {spelled(active=...)} the same."
