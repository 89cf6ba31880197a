"""Structure sets that a chemist would write.

The singly occupied orbitals of an occupation can be paired in more ways than there are spin functions. Rumer's
circle picks a basis that depends on the orbitals' order, and may miss the Lewis structure or a symmetry. Here the
pairings are ranked by how chemical they are, and taken by whole symmetry classes until they span the space.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import chain

import numpy as np

from mesomer.analyses.vb.setup.layout import Layout
from mesomer.chemistry.lewis.sites import Sites
from mesomer.chemistry.nonorthogonal.space import StructureSpace, spin_matrix
from mesomer.chemistry.nonorthogonal.structures import Structure, matchings, spin_functions
from mesomer.core.arrays import Indices, Vector

Occupation = tuple[tuple[int, ...], tuple[int, ...]]
Class = list[Structure]
_MOST_RETRIES = 6
# Small enough that it orders only pairings of equal length.
_TIE_BREAK = 0.01


def with_chemical_pairings(rumer: Sequence[Structure], sites: Sites, layout: Layout) -> Sequence[Structure]:
    """Return a layout's set. Orbitals in a chain's or a user's order keep Rumer's structures if those are sound."""
    if isinstance(rumer, StructureSpace):
        return rumer
    count = len(layout.names) - layout.spectators
    sites = replace(sites, orbitals=sites.orbitals[:, :count], homes=sites.homes[:count])
    bare = [replace(s, unpaired=tuple(i for i in s.unpaired if i < count)) for s in rumer]
    chosen = chemical_set(bare, sites, keep_if_sound=not layout.kinds)
    return [replace(s, unpaired=(*s.unpaired, *range(count, len(layout.names)))) for s in chosen]


def chemical_set(rumer: Sequence[Structure], sites: Sites, keep_if_sound: bool) -> Sequence[Structure]:
    """Return structures that span the same space as ``rumer``, with the occupations in the same order."""
    occupations: dict[Occupation, list[Structure]] = defaultdict(list)
    for structure in rumer:
        occupations[_occupation(structure)].append(structure)
    if keep_if_sound and _is_sound(occupations, sites):
        return list(rumer)
    chosen: dict[Occupation, list[Structure]] = {}
    for occupation, members in occupations.items():
        if occupation not in chosen:
            images = [(image, _occupation(members[0].renumbered(image.__getitem__))) for image in sites.symmetries]
            best = _best(members[0], sites, [image for image, other in images if other == occupation])
            for image, other in [(tuple(range(len(sites.homes))), occupation), *images]:
                if other not in chosen:
                    chosen[other] = [structure.renumbered(image.__getitem__).ordered() for structure in best]
    return [structure for occupation in occupations for structure in chosen[occupation]]


def _occupation(structure: Structure) -> Occupation:
    return tuple(sorted(structure.doubles)), structure.singles


def _is_sound(occupations: dict[Occupation, list[Structure]], sites: Sites) -> bool:
    """Tell whether a set has every symmetry of the molecule, and every Lewis structure of its least ionic order."""
    structures = [structure for members in occupations.values() for structure in members]
    keys, fewest = {structure.key for structure in structures}, min(len(doubles) for doubles, _ in occupations)
    for (doubles, singles), members in occupations.items():
        for bonds in matchings(singles, len(members[0].bonds), sites.bonds) if len(doubles) == fewest else ():
            if Structure(doubles, bonds, tuple(set(singles).difference(*bonds))).key not in keys:
                return False
    return all(s.renumbered(image.__getitem__).key in keys for image in sites.symmetries[1:] for s in structures)


@cache
def _every_pairing(singles: int, count: int) -> Indices:
    return np.array(list(matchings(tuple(range(singles)), count)), dtype=int).reshape(-1 if count else 1, count, 2)


def _ranked(singles: tuple[int, ...], count: int, sites: Sites) -> tuple[Indices, Indices]:
    """Return the pairings and their numbers of real bonds, the best first.

    Bonds between neighbours count first, then real ones, then those of σ with σ and π with π, and then the shortest.
    """
    pairings = np.array(singles, dtype=int)[_every_pairing(len(singles), count)]
    real = np.zeros_like(sites.distances, dtype=int)
    for bond in sites.bonds:
        real[bond] = 1
    first, second = pairings[:, :, 0], pairings[:, :, 1]
    tables = (real, sites.adjacent, np.equal.outer(sites.kinds, sites.kinds))
    bonded, adjacent, alike = (table[first, second].sum(axis=1) for table in tables)
    # The last term tells apart pairings of equal length by where they lie in the molecule.
    remoteness = sites.distances.mean(axis=0)
    lengths = (sites.distances + _TIE_BREAK * sites.distances**2 + _TIE_BREAK * np.outer(remoteness, remoteness))[
        first, second
    ]
    order = np.lexsort((lengths.sum(axis=1).round(4), -alike, -bonded, -adjacent))
    return pairings[order], bonded[order]


def _best(example: Structure, sites: Sites, symmetries: list[tuple[int, ...]]) -> list[Structure]:
    """Return the first basis of whole classes that does not overshoot, leaving out one class if need be."""
    singles = _occupation(example)[1]
    needed = spin_functions(len(singles), len(example.unpaired))
    if needed == 1:
        return [example.ordered()]
    first = _spanning(_classes(example, sites, symmetries), singles, needed)
    for banned in first[1 : _MOST_RETRIES + 1] if sum(map(len, first)) > needed else ():
        others = ((group, lewis) for group, lewis in _classes(example, sites, symmetries) if lewis or group != banned)
        if sum(map(len, chosen := _spanning(others, singles, needed))) == needed:
            return list(chain(*chosen))
    return list(chain(*first))


def _classes(example: Structure, sites: Sites, symmetries: list[tuple[int, ...]]) -> Iterator[tuple[Class, bool]]:
    """Yield the pairings by symmetry class, the best first, and whether all their bonds are real ones."""
    (doubles, singles), seen = _occupation(example), set()
    for bonds, bonded in zip(*_ranked(singles, len(example.bonds), sites), strict=True):
        pairs = tuple(map(tuple, bonds.tolist()))
        structure = Structure(doubles, pairs, tuple(sorted(set(singles).difference(*pairs))))
        if structure not in seen:
            images = [structure, *(structure.renumbered(image.__getitem__).ordered() for image in symmetries)]
            members = [member for member in dict.fromkeys(images) if member not in seen]
            seen.update(members)
            yield members, bonded == len(pairs)


def _spanning(classes: Iterator[tuple[Class, bool]], singles: tuple[int, ...], needed: int) -> list[Class]:
    """Take every Lewis structure, then the classes that are independent, and only then those that overshoot."""
    chosen: list[Class] = []
    postponed = []
    basis: list[Vector] = []

    def gain(members: Class) -> list[Vector]:
        vectors = spin_matrix([replace(member, doubles=()).renumbered(singles.index) for member in members]).T
        known = np.reshape(basis, (-1, vectors.shape[1]))
        _, values, directions = np.linalg.svd(vectors - vectors @ known.T @ known, full_matrices=False)
        return list(directions[values > 1e-6])

    for members, is_lewis in classes:
        if len(basis) == needed and not is_lewis:
            break
        new = gain(members)
        if is_lewis or not chosen or len(new) == len(members):
            chosen.append(members)
            basis += new
        elif new:
            postponed.append(members)
    for members in sorted(postponed, key=len):
        if len(basis) < needed and (new := gain(members)):
            chosen.append(members)
            basis += new
    return chosen if len(basis) == needed else []
