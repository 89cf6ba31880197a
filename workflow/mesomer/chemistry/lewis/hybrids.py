"""Turns the words of an active space into hybrids: each word claims orbitals, and claims that coincide are merged."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import combinations

import networkx as nx
import numpy as np

from mesomer.chemistry.lewis.bonding import NO_BOND, Bonding
from mesomer.chemistry.lewis.notation import ActiveSpace, Bond
from mesomer.chemistry.lewis.pi import pi_directions, turn_towards_spin
from mesomer.core.arrays import Matrix, Vector
from mesomer.core.errors import InputError
from mesomer.core.molecule import is_transition_metal
from mesomer.core.numerics.linear import eigenvectors_within, lowdin

# Two hybrids of one atom that overlap more than this are one orbital, which makes a three-centre bond.
SAME_HYBRID = 0.6
# The least eigenvalue that the overlaps of one atom's hybrids may have.
INDEPENDENT = 0.15
# The cosine of 139 degrees, past which two bonds of a hypervalent atom are one three-centre bond.
_OPPOSITE = -0.75
# The electrons that an orbital needs to be a lone pair.
_LONE_PAIR = 1.3
# In no special direction, so that it settles a degenerate choice in the same way all along a scan.
_ANY_DIRECTION = np.array([0.8, 0.53, 0.28])

SYMBOLS = {"sigma": "σ", "pi": "π", "delta": "δ"}

Groups = tuple[tuple[int, ...], ...]
# In electrons: two orbitals make no bond if both hold more than the first, or less than the second.
_FULL = 1.8
_EMPTY = 0.3
# Two π orbitals with a lower bond order belong to other bonds, unless they hold unpaired electrons.
_WEAKEST_PI_BOND = 0.05
# Less than this counts as no electron.
_HALF_AN_ELECTRON = 0.5
# The cosine of 154 degrees, above which A=B=C is too bent for two π planes.
_CUMULATED = -0.9
# A p orbital is free for a π system if the σ bonds leave this much of its length.
_MOSTLY_FREE = 0.5
# An orbital with this share along a bond makes no π bond.
_ALONG = 0.95
# The unpaired electrons that an orbital needs to be a radical's.
_LEAST_SPIN = 0.15
# What counts for an orbital beside its bonding: lying across the bond, out of the plane, and high in energy.
_ACROSS = 0.1
_OUT_OF_PLANE = 1e-3
_HIGH_LYING = 0.02
# Two π planes of a Π state are the one with the unpaired electron and the one without, whatever the axes.
_WITH_THE_SPIN = 0.05
# An acceptor holds fewer electrons than this.
_ACCEPTOR = 0.7


@dataclass(frozen=True, eq=False)
class WantedHybrid:
    """An orbital that one word asks of an atom. ``kind`` is a key of SYMBOLS, or None if its shape must tell.

    The claims of a ``bond`` come in twos, one for each end. ``strength`` is its weight if it is merged. A
    lone pair, a radical or an acceptor knows its ``word``.
    """

    atom: int
    vector: Vector
    kind: str | None
    bond: Bond | None = None
    strength: float = 1.0
    word: str = ""


def wanted_hybrids(active: ActiveSpace, bonding: Bonding, skeleton: nx.Graph, fock: Matrix) -> list[WantedHybrid]:
    """Return the claims in an order that depends on the words alone. ``fock`` is over the minimal orbitals."""
    return _HybridFinder(active, bonding, skeleton, fock).claims


class _HybridFinder:
    def __init__(self, active: ActiveSpace, bonding: Bonding, skeleton: nx.Graph, fock: Matrix) -> None:
        self.active, self.bonding, self.skeleton, self.fock = active, bonding, skeleton, fock
        self.labels, self.pair = bonding.molecule.labels, cache(bonding.sigma_hybrids)
        self.claims: list[WantedHybrid] = []
        self.p_directions = (
            pi_directions(bonding.molecule, active.pi_numbers, active.planes, active.in_plane) if active.planes else []
        )
        for bond in active.bonds:
            if bond.sigma:
                self.add_bonds(bond, "sigma", [(self.sigma(*bond.ends), self.sigma(*bond.ends[::-1]))])
            if bond.pi:
                self.add_bonds(bond, "pi", list(self.pi_bonds(bond)))
            for kind, m in [("sigma", 0)] * (bond.sigma - 1) + [("delta", 2)] * bond.delta:
                self.add_bonds(bond, kind, [self.further_bond(bond, kind, m)])
        if active.planes:
            self.claims += self.pi_system()
        for atom in active.radicals:
            self.claims.append(WantedHybrid(atom, self.radical(atom), None, word=f"{atom + 1}."))
        for atom in active.lone_pairs:
            self.claims.append(WantedHybrid(atom, self.lone_pair(atom), None, word=f"{atom + 1}:"))
        for atom in active.acceptors:
            self.claims.append(WantedHybrid(atom, self.acceptor(atom), None, word=f"empty:{atom + 1}"))

    def sigma(self, atom: int, partner: int) -> Vector:
        return self.pair(min(atom, partner), max(atom, partner))[atom > partner]

    def on(self, atom: int) -> list[Vector]:
        return [claim.vector for claim in self.claims if claim.atom == atom]

    def add_bonds(self, bond: Bond, kind: str, pairs: list[tuple[Vector, Vector]]) -> None:
        """One of two π planes may be full, as in superoxide."""
        faults = [self.fault(np.column_stack(pair), kind) for pair in pairs]
        if all(faults) and not bond.changing:
            first, second = (self.labels[atom] for atom in bond.ends)
            raise InputError(
                f"{first} and {second} share no {SYMBOLS[kind]} bond: their orbitals for it are {faults[0]}."
            )
        for one, other in pairs:
            shared = float(one @ self.bonding.density @ other)
            for atom, vector in zip(bond.ends, (one, np.copysign(1, shared) * other), strict=True):
                self.claims.append(WantedHybrid(atom, vector, kind, bond, shared**2 + NO_BOND))

    def fault(self, pair: Matrix, kind: str) -> str:
        block = pair.T @ self.bonding.density @ pair
        least, most = np.linalg.eigvalsh(block)
        if least > _FULL or most < _EMPTY:
            return "both full" if least > _FULL else "both empty"
        uncoupled = (
            block[0, 1] ** 2 < _WEAKEST_PI_BOND and np.trace(pair.T @ self.bonding.unpaired @ pair) < _HALF_AN_ELECTRON
        )
        return "used for other bonds" if kind == "pi" and uncoupled and not self.active.planes else ""

    def further_bond(self, bond: Bond, kind: str, m: int) -> tuple[Vector, Vector]:
        """Return the most bonded of the two atoms' spare orbitals that have ``m`` about the bond."""
        spaces = []
        for atom in bond.ends:
            axial = self.bonding.axial(atom, self.bonding.axis(*bond.ends), m)
            others = [self.sigma(atom, other) for other in self.skeleton[atom] if other not in bond.ends]
            shares, vectors = eigenvectors_within(self.bonding.rest(atom, self.on(atom) + others), axial @ axial.T)
            if not np.any(shares > _MOSTLY_FREE):
                raise InputError(f"{self.labels[atom]} has no orbital left for a further {SYMBOLS[kind]} bond.")
            spaces.append(vectors[:, shares > _MOSTLY_FREE])
        first = eigenvectors_within(spaces[0], self.bonding.pull(spaces[1]))[1][:, :1]
        return first[:, 0], eigenvectors_within(spaces[1], self.bonding.pull(first))[1][:, 0]

    def shared_sigma(self, atom: int) -> list[int]:
        """Return the partners whose σ bond to the atom may use one of its π orbitals, as in an addition.

        So may a metal that sits on the side of its π bond.
        """
        bonds = [bond for bond in self.active.bonds if atom in bond.ends]
        for_pi = max(sum(bond.pi for bond in bonds), sum(other == atom for other, _ in self.p_directions))
        crowded = self.skeleton.degree[atom] + for_pi > self.bonding.valence(atom).shape[1]
        named = [sum(bond.ends) - atom for bond in bonds if bond.sigma and not bond.pi and (crowded or bond.changing)]
        bridging = {other for bond in bonds if bond.pi for other in nx.common_neighbors(self.skeleton, *bond.ends)}
        symbols = self.bonding.molecule.symbols
        return named + [other for other in sorted(bridging - set(named)) if is_transition_metal(symbols[other])]

    def pi_space(self, atom: int) -> Matrix:
        shared = self.shared_sigma(atom)
        return self.bonding.rest(
            atom, [self.sigma(atom, other) for other in self.skeleton[atom] if other not in shared]
        )

    def across(self, atom: int, bond: Bond) -> Matrix:
        """Return the orbitals for a π bond. One along the bond, like B2's outer σ, serves only for want of others."""
        space, axial = self.pi_space(atom), self.bonding.axial(atom, self.bonding.axis(*bond.ends), 0)
        shares, vectors = eigenvectors_within(space, axial @ axial.T)
        return vectors[:, shares < _ALONG] if np.sum(shares < _ALONG) >= bond.pi else space

    def pi_bonds(self, bond: Bond) -> Iterator[tuple[Vector, Vector]]:
        # The end that takes part in a further bond knows best which plane is meant.
        ends = sorted(bond.ends, key=lambda atom: not (self.shared_sigma(atom) or self.cumulated(atom)))
        spaces = [self.across(atom, bond) for atom in ends]
        for atom, space in zip(ends, spaces, strict=True):
            if space.shape[1] < bond.pi:
                fewer = replace(bond, pi=space.shape[1]).text
                raise InputError(
                    f"{self.labels[atom]} has too few orbitals for {bond.text}: its {self.skeleton.degree[atom]} σ "
                    f"bonds leave {space.shape[1]}." + (f" Write {fewer}." if fewer else "")
                )
        axis = self.bonding.axis(*ends)
        scores = [self.pi_preference(atom, axis) for atom in ends]
        plane = eigenvectors_within(spaces[0], self.bonding.pull(spaces[1]) + scores[0])[1][:, : bond.pi]
        remaining = spaces[1]
        for orbital in eigenvectors_within(plane, scores[0] + _WITH_THE_SPIN * self.bonding.unpaired)[1].T:
            vectors = eigenvectors_within(remaining, self.bonding.pull(orbital[:, None]) + scores[1] / 10)[1]
            remaining = vectors[:, 1:]
            yield (orbital, vectors[:, 0]) if ends[0] == bond.first else (vectors[:, 0], orbital)

    def cumulated(self, atom: int) -> list[Vector]:
        """Return the π orbital that the middle atom of A=B=C has already given to its other double bond."""
        doubles = [bond for bond in self.active.bonds if atom in bond.ends and bond.pi == 1 and not bond.changing]
        if (
            len(doubles) != 2
            or self.skeleton.degree[atom] != 2
            or _cosine(self.bonding, atom, *self.skeleton[atom]) > _CUMULATED
        ):
            return []
        return [claim.vector for claim in self.claims if claim.atom == atom and claim.kind == "pi"]

    def pi_preference(self, atom: int, axis: Vector) -> Matrix:
        """Prefer what is across the bond, then the orbital of a forming bond, then the one out of the plane."""
        across = self.bonding.axial(atom, axis, 1)
        offsets = self.bonding.molecule.coordinates - self.bonding.molecule.coordinates[atom]
        directions = np.vstack([offsets, 1e-2 * _ANY_DIRECTION])
        directions -= np.outer(directions @ axis, axis) / (axis @ axis)
        inward = self.bonding.axial(atom, np.linalg.svd(directions)[2][0], 0, 1)
        score = _ACROSS * across @ across.T - _OUT_OF_PLANE * inward @ inward.T
        for other in self.shared_sigma(atom):
            score += np.outer(self.sigma(atom, other), self.sigma(atom, other))
        for used in self.cumulated(atom):
            score -= 2 * np.outer(used, used)
        return score

    def pi_system(self) -> list[WantedHybrid]:
        claims, turn = [], turn_towards_spin(self.bonding, self.p_directions[0][1])
        for atom, normal in self.p_directions:
            space, orbital = self.pi_space(atom), self.bonding.axial(atom, turn @ normal, 0, 1)
            if not orbital.size or np.linalg.norm(space.T @ orbital) < _MOSTLY_FREE:
                raise InputError(f"{self.labels[atom]} has no p orbital to give to a π system.")
            vector = space @ space.T @ orbital[:, 0]
            claims.append(WantedHybrid(atom, vector / np.linalg.norm(vector), "pi"))
        return claims

    def free(self, atom: int) -> Matrix:
        """Return what the atom's claims and σ bonds leave. A bond to an active hybrid may be a third centre's."""
        bonded = [
            self.sigma(atom, other)
            for other in self.skeleton[atom]
            if all(abs(self.sigma(other, atom) @ vector) < SAME_HYBRID for vector in self.on(other))
        ]
        return self.bonding.rest(atom, self.on(atom) + bonded)

    def radical(self, atom: int) -> Vector:
        """In a closed shell, the electrons of a diradical are those that the lowest empty orbital would take."""
        spin = self.bonding.unpaired
        if np.trace(spin) < _HALF_AN_ELECTRON and len(self.active.radicals) > 1:
            numbers, natural = eigenvectors_within(self.bonding.identity, self.bonding.density)
            lowest = eigenvectors_within(natural[:, numbers < _HALF_AN_ELECTRON], -self.fock)[1][
                :, : len(self.active.radicals) // 2
            ]
            spin = lowest @ lowest.T
            numbers, spare = eigenvectors_within(self.free(atom), self.bonding.density)
            spare = spare[:, np.abs(numbers - 1) < _HALF_AN_ELECTRON]
            # Where the lowest empty orbital is another bond's, as in C2, a spare orbital that is half full tells.
            if np.sum((self.free(atom).T @ lowest) ** 2) < _LEAST_SPIN:
                spin = spin + 2 * spare @ spare.T
        for space in (self.free(atom), np.transpose(self.on(atom)).reshape(len(spin), -1)):
            shares, vectors = eigenvectors_within(space, spin)
            if shares.size and shares[0] > _LEAST_SPIN:
                return vectors[:, 0]
        raise InputError(f"{self.labels[atom]} has no unpaired electron. Check the charge and the multiplicity.")

    def coupling_to_others(self, atom: int) -> Matrix:
        others = np.transpose([claim.vector for claim in self.claims if claim.atom != atom]).reshape(len(self.fock), -1)
        images = self.bonding.density @ others
        return images @ images.T

    def acceptor(self, atom: int) -> Vector:
        """Take the empty orbital that the other active orbitals give most to, or else the lowest."""
        numbers, vectors = eigenvectors_within(self.free(atom), self.bonding.density)
        if not np.any(numbers < _ACCEPTOR):
            raise InputError(f"{self.labels[atom]} has no empty valence orbital to spare.")
        preference = self.coupling_to_others(atom) - _HIGH_LYING * self.fock
        return eigenvectors_within(vectors[:, numbers < _ACCEPTOR], preference)[1][:, 0]

    def lone_pair(self, atom: int) -> Vector:
        """Take the pair that is conjugated with the other active orbitals, or else the highest."""
        numbers, vectors = eigenvectors_within(self.free(atom), self.bonding.density)
        if np.any(numbers > _LONE_PAIR):
            preference = self.coupling_to_others(atom) + _HIGH_LYING * self.fock
            return eigenvectors_within(vectors[:, numbers > _LONE_PAIR], preference)[1][:, 0]
        for claim in self.claims:
            if claim.atom == atom and claim.kind and claim.vector @ self.bonding.density @ claim.vector > _LONE_PAIR:
                return claim.vector
        further = " further" if any(claim.atom == atom and claim.kind is None for claim in self.claims) else ""
        raise InputError(
            f"{self.labels[atom]} has no{further} lone pair. One that it gives to a neighbour counts as their bond."
        )


def _cosine(bonding: Bonding, atom: int, first: int, second: int) -> float:
    one, other = bonding.axis(atom, first), bonding.axis(atom, second)
    return float(one @ other / np.linalg.norm(one) / np.linalg.norm(other))


def are_opposite(bonding: Bonding, atom: int, first: int, second: int) -> bool:
    return _cosine(bonding, atom, first, second) < _OPPOSITE


def merge(claims: Sequence[WantedHybrid], bonding: Bonding, hypervalent: Collection[int] = ()) -> Groups:
    """Return the claims that make each orbital. The ``hypervalent`` atoms have one for two opposite bonds."""
    groups: list[tuple[int, ...]] = []
    for atom in dict.fromkeys(claim.atom for claim in claims):
        here = [index for index, claim in enumerate(claims) if claim.atom == atom]
        likeness = {(i, j): abs(float(claims[i].vector @ claims[j].vector)) for i, j in combinations(here, 2)}
        if atom in hypervalent:
            partners = {
                i: sum(bond.ends) - atom for i in here if (bond := claims[i].bond) and claims[i].kind == "sigma"
            }
            for i, j in combinations(partners, 2):
                likeness[i, j] += are_opposite(bonding, atom, partners[i], partners[j])
        for threshold in np.arange(SAME_HYBRID, -0.1, -0.1):
            graph = nx.Graph([(i, i) for i in here] + [pair for pair, value in likeness.items() if value > threshold])
            found = [tuple(sorted(group)) for group in nx.connected_components(graph)]
            vectors = np.column_stack([_merged(claims, group) for group in found])
            if np.linalg.eigvalsh(vectors.T @ vectors)[0] > INDEPENDENT:
                break
        groups += found
    return tuple(sorted(groups))


def _merged(claims: Sequence[WantedHybrid], group: Sequence[int]) -> Vector:
    vectors = np.column_stack([claims[index].vector * np.sqrt(claims[index].strength) for index in group])
    leading = np.linalg.svd(vectors, full_matrices=False)[0][:, 0]
    return leading if leading @ vectors[:, 0] > 0 else -leading


def hybrids_of(claims: Sequence[WantedHybrid], groups: Groups) -> Matrix:
    """Return an orthonormal hybrid for each group of claims."""
    vectors = np.column_stack([_merged(claims, group) for group in groups])
    return lowdin(vectors, np.eye(len(vectors)))
