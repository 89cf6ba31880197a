"""The orbitals whose electrons differ among the structures, and the pairs of them that can bond."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

import networkx as nx
import numpy as np

from mesomer.analyses.resonance.alignment import aligning_rotation
from mesomer.analyses.resonance.lattice import Edge
from mesomer.analyses.resonance.skeleton import delocalised_bonds, hybrids_on, ions, partial_bonds, sigma_skeleton
from mesomer.chemistry.lewis.hybrids import INDEPENDENT, hybrids_of, merge, wanted_hybrids
from mesomer.chemistry.lewis.hypervalence import electron_rich_atoms, hypervalent_atoms
from mesomer.chemistry.lewis.intrinsic import IntrinsicDensity
from mesomer.chemistry.lewis.notation import ActiveSpace, Bond
from mesomer.core.arrays import Matrix
from mesomer.core.errors import InputError
from mesomer.core.numerics.linear import complement, eigenvectors_within, lowdin

# In electrons of one spin: an orbital with more is a lone pair that wants no partner.
_FULL = 0.9
# Squared elements of the density. An atom's further orbital is a site if it has the first, or the second as a
# fraction of the first orbital's.
_SECOND_PLANE, _AS_CONJUGATED = 0.08, 0.4
# The same, for a spare orbital beside a named bond, and for one of several pairs of sites on two atoms.
_BESIDE_A_BOND, _CAN_BOND = 0.01, 1e-4
_FULLER_FIRST = 0.1
# An orbital is new if this share of it lies outside those that its atom has already.
_NEW = 0.5


@dataclass(frozen=True, eq=False)
class SiteLayout:
    """All the valence orbitals outside the fixed σ bonds of the ``frame``, orthonormal and each on one of ``homes``.

    The first ``count`` are the sites, of which the ``edges`` can bond. ``neighbours`` has all the bonded atoms, and
    ``sigma`` those whose σ bond varies. ``frame_hybrids`` has both ends of each fixed bond.
    """

    orbitals: Matrix
    homes: list[int]
    count: int
    edges: list[Edge]
    frame: list[Edge]
    frame_hybrids: Matrix
    sigma: list[Edge]
    long_bonds: list[Edge]
    neighbours: nx.Graph


def lay_out_sites(density: IntrinsicDensity, words: ActiveSpace, long_bonds: Sequence[Edge] = ()) -> SiteLayout:
    """Take the π orbitals of every conjugated system, and the hybrids that the ``words`` or the density ask for."""
    finder = _SiteFinder(density, words, long_bonds)
    named = {atom: orbitals.shape[1] for atom, orbitals in finder.sites.items()}
    finder.add_pi_orbitals()
    finder.add_partners_of_named_bonds(named)
    finder.add_ends_of_long_bonds()
    finder.join_distant_donors()
    homes = [atom for atom, orbitals in finder.sites.items() for _ in orbitals.T]
    sites = np.hstack(list(finder.sites.values()))
    can_turn = [place >= named[atom] for atom, orbitals in finder.sites.items() for place in range(orbitals.shape[1])]
    sites = sites @ aligning_rotation(sites.T @ density.spins @ sites, homes, can_turn)
    spare = {atom: eigenvectors_within(finder.spare(atom), density.bonding.density)[1] for atom in finder.sites}
    frame = sorted((min(edge), max(edge)) for edge in finder.frame.edges)
    ends = [finder.fixed[a][:, list(finder.frame[a]).index(b)] for edge in frame for a, b in (edge, edge[::-1])]
    return SiteLayout(
        np.hstack([sites, *spare.values()]),
        homes + [atom for atom, orbitals in spare.items() for _ in orbitals.T],
        len(homes),
        _edges(_couplings(density, sites, sites), homes, finder.neighbours, finder.long_bonds),
        frame,
        np.reshape(ends, (-1, finder.size)).T,
        [bond.ends for bond in finder.words.bonds if bond.sigma],
        finder.long_bonds,
        finder.neighbours,
    )


def _couplings(density: IntrinsicDensity, first: Matrix, second: Matrix) -> Matrix:
    """Return the squared elements of both spins, on the scale where a nonpolar pair has 1."""
    return 2 * np.sum((first.T @ density.spins @ second) ** 2, axis=0)


def _edges(couplings: Matrix, homes: list[int], neighbours: nx.Graph, long_bonds: list[Edge]) -> list[Edge]:
    """Two atoms always keep their best pair of sites, so that a system stays whole when a bond is twisted."""
    edges = []
    for ends in (*neighbours.edges, *long_bonds):
        pairs = list(product(*(np.flatnonzero(np.equal(homes, atom)).tolist() for atom in ends)))
        best = max(pairs, key=couplings.__getitem__, default=None)
        edges += [pair for pair in pairs if pair == best or (couplings[pair] > _CAN_BOND and ends not in long_bonds)]
    return sorted((min(pair), max(pair)) for pair in edges)


class _SiteFinder:
    """``sites`` grows, by atom. ``free`` is what each atom has beside the hybrids of its geometric bonds."""

    def __init__(self, density: IntrinsicDensity, words: ActiveSpace, long_bonds: Sequence[Edge]) -> None:
        self.density, self.bonding, self.size = density, density.bonding, len(density.atomic.owners)
        self.skeleton = sigma_skeleton(density)
        self.free = {a: self.bonding.rest(a, list(hybrids_on(self.skeleton, a, self.size).T)) for a in self.skeleton}
        # A π bond between atoms that are no neighbours can only be a long one.
        far = [bond for bond in words.bonds if bond.order == bond.pi and not self.skeleton.has_edge(*bond.ends)]
        far = [bond for bond in far if not set(bond.ends).intersection(ions(self.bonding.molecule))]
        self.long_bonds = sorted({(min(ends), max(ends)) for ends in (*long_bonds, *(bond.ends for bond in far))})
        self.words = replace(words, bonds=tuple(bond for bond in words.bonds if bond not in far), planes=0)
        partial = [ends for ends in partial_bonds(density, self.skeleton, self.free) if ends not in self.long_bonds]
        self.neighbours = nx.Graph(self.skeleton)
        self.neighbours.add_edges_from([*partial, *(bond.ends for bond in self.words.bonds)])
        self._take_named(partial + delocalised_bonds(density, self.skeleton))

    def _take_named(self, further_bonds: list[Edge]) -> None:
        """An atom whose hybrids do not fit beside each other has all its bonds vary."""
        for ends in further_bonds:
            old = next((bond for bond in self.words.bonds if set(bond.ends) == set(ends)), Bond(*ends, changing=1))
            self.words = self.words.with_bond(replace(old, sigma=max(old.sigma, 1)))
        self.frame = nx.restricted_view(self.skeleton, [], [bond.ends for bond in self.words.bonds if bond.sigma])
        hybrids, homes = self._named_hybrids()
        self.fixed, self.sites = {}, {}
        for atom in self.skeleton:
            on_atom = np.hstack([hybrids_on(self.frame, atom, self.size), hybrids[:, np.equal(homes, atom)]])
            if on_atom.size and self.frame[atom] and np.linalg.eigvalsh(on_atom.T @ on_atom)[0] < INDEPENDENT:
                return self._take_named(list(self.frame.edges(atom)))
            orthonormal = lowdin(on_atom, self.bonding.identity)
            self.fixed[atom], self.sites[atom] = np.split(orthonormal, [self.frame.degree[atom]], axis=1)
        return None

    def _named_hybrids(self) -> tuple[Matrix, list[int]]:
        bonding, minimal = self.bonding, self.density.atomic.minimal
        # A file has no Fock matrix. All that the words need of one is that an s orbital lies below a p orbital.
        # Of two p pairs the fuller is taken, since the other is in a π system already.
        levels = np.diag([-1.0 * label[2].endswith("s") for label in minimal.ao_labels(fmt=False)])
        levels += _FULLER_FIRST * bonding.density
        if not (claims := wanted_hybrids(self.words, bonding, self.neighbours, levels)):
            return np.zeros((self.size, 0)), []
        past_the_octet = hypervalent_atoms(bonding, self.neighbours) + electron_rich_atoms(bonding, self.neighbours)
        groups = merge(claims, bonding, past_the_octet)
        return hybrids_of(claims, groups), [claims[group[0]].atom for group in groups]

    def spare(self, atom: int) -> Matrix:
        used = np.hstack([self.fixed[atom], self.sites[atom]])
        return complement(self.bonding.valence(atom), used, self.bonding.identity)

    def _add(self, atom: int, wanted: Matrix) -> None:
        shares, vectors = eigenvectors_within(self.spare(atom), wanted @ wanted.T)
        self.sites[atom] = np.hstack([self.sites[atom], vectors[:, shares > _NEW]])

    def _by_coupling(self, space: Matrix, partners: Sequence[Matrix]) -> tuple[np.ndarray, Matrix]:
        images = np.hstack([density @ np.hstack([space[:, :0], *partners]) for density in self.density.spins])
        return eigenvectors_within(space, 2 * images @ images.T)

    def _unfilled(self, space: Matrix) -> Matrix:
        numbers, natural = eigenvectors_within(space, self.bonding.density)
        return natural[:, numbers < 2 * _FULL]

    def add_pi_orbitals(self) -> None:
        """Neighbours with free orbitals are conjugated, unless all of those are lone pairs, as in hydrazine."""
        unsaturated = self.neighbours.subgraph(atom for atom, orbitals in self.free.items() if orbitals.size)
        for atoms in nx.connected_components(unsaturated):
            if len(atoms) > 1 and any(self._unfilled(self.free[atom]).size for atom in atoms):
                for atom in atoms:
                    partners = [self.free[other] for other in unsaturated[atom]]
                    orders, vectors = self._by_coupling(self.free[atom], partners)
                    self._add(atom, vectors[:, orders >= min(_SECOND_PLANE, _AS_CONJUGATED * orders[0])])

    def add_partners_of_named_bonds(self, named: dict[int, int]) -> None:
        """These are the empty orbital of a cation beside a C-H bond, say, and the s orbital of sulfur in SF6."""
        for atom, others in self.neighbours.adjacency():
            partners = [self.sites[other][:, : named[other]] for other in others]
            orders, vectors = self._by_coupling(self._unfilled(self.spare(atom)), partners)
            self._add(atom, vectors[:, orders > _BESIDE_A_BOND])

    def join_distant_donors(self) -> None:
        """A named lone pair may give to a named bond that is no neighbour of it, as in a hydrogen bond."""
        molecule, ends = self.bonding.molecule, {atom for bond in self.words.bonds for atom in bond.ends}
        for atom in self.words.lone_pairs:
            around = nx.single_source_shortest_path_length(self.neighbours, atom, 2)
            if ends and ends.isdisjoint(around):
                self.neighbours.add_edge(atom, min(ends, key=lambda other: molecule.distance(atom, other)))

    def add_ends_of_long_bonds(self) -> None:
        labels = self.bonding.molecule.labels
        for ends in self.long_bonds:
            if self.neighbours.has_edge(*ends):
                raise InputError(f"{labels[ends[0]]} and {labels[ends[1]]} are neighbours, so theirs is no long bond.")
            spaces = [np.hstack([self.sites[atom], self.spare(atom)]) for atom in ends]
            for atom, space, other in zip(ends, spaces, spaces[::-1], strict=True):
                if not space.size:
                    raise InputError(f"{labels[atom]} has no orbital to spare for a long bond.")
                self._add(atom, self._by_coupling(space, [other])[1][:, :1])
