"""Warnings for a density that Lewis structures describe poorly."""

from collections.abc import Iterator, Sequence
from itertools import combinations

import networkx as nx
import numpy as np

from mesomer.analyses.resonance.lattice import Edge
from mesomer.analyses.resonance.sites import SiteLayout
from mesomer.analyses.resonance.skeleton import ions
from mesomer.chemistry.lewis.intrinsic import IntrinsicDensity
from mesomer.chemistry.lewis.notation import ActiveSpace
from mesomer.chemistry.mo.symmetry import is_degenerate
from mesomer.core.arrays import Array
from mesomer.core.basis.density import Density
from mesomer.core.errors import listed
from mesomer.core.molecule import is_transition_metal
from mesomer.core.notices import Notice

# Elements of the density between atoms that make no bond. The ends of allyl have 0.5, and those of ozone 0.67.
_WITHIN_A_SYSTEM, _BETWEEN_SYSTEMS = 0.6, 0.35
# The share of a system's squared density.
_MOST_UNEXPLAINED = 0.25
# A natural orbital whose electrons are this near to one holds an unpaired electron.
_UNPAIRED = 0.4
_MOST_ADVISED = 4


def left_out_pairs(density: IntrinsicDensity, layout: SiteLayout) -> dict[Edge, str]:
    """Return the atoms that share much density and that no structure bonds, each with words that name them."""
    molecule, homes = density.bonding.molecule, np.array(layout.homes)
    elements = layout.orbitals.T @ density.bonding.density @ layout.orbitals
    conjugated = nx.Graph([(layout.homes[i], layout.homes[j]) for i, j in layout.edges])
    conjugated.add_nodes_from(layout.homes)
    metals, found = set(ions(molecule)), {}
    for ends in combinations(sorted(set(layout.homes)), 2):
        if conjugated.has_edge(*ends) or layout.neighbours.has_edge(*ends) or len(metals.intersection(ends)) == 1:
            continue
        element = float(np.linalg.norm(elements[np.ix_(homes == ends[0], homes == ends[1])], 2))
        if element > _WITHIN_A_SYSTEM or (element > _BETWEEN_SYSTEMS and not nx.has_path(conjugated, *ends)):
            found[ends] = element
    pairs = sorted(sorted(found, key=lambda ends: -found[ends])[:_MOST_ADVISED])
    return {(a, b): f"{molecule.labels[a]} and {molecule.labels[b]} ({found[a, b]:.2f})" for a, b in pairs}


def missing_bonds(density: IntrinsicDensity, layout: SiteLayout) -> Iterator[Notice]:
    if pairs := left_out_pairs(density, layout):
        named = "; ".join(pairs.values())
        yield Notice(
            "diradical", f"The structures leave out a strong pairing, as in a diradical, between {named}."
        ).advising("To let those atoms pair their electrons, add {}.", long_bonds=[(a + 1, b + 1) for a, b in pairs])


def poor_fits(unexplained: Sequence[float]) -> Iterator[Notice]:
    for number, share in enumerate(unexplained, 1):
        if share > _MOST_UNEXPLAINED:
            yield Notice(
                "poor-fit", f"System {number} has {share:.0%} of its density unexplained, so its weights say little."
            )


def further_radicals(systems: Sequence[tuple[Array, tuple[int, int]]]) -> Iterator[Notice]:
    """Each system comes as its α and β densities and electrons."""
    for number, (spins, (alpha, beta)) in enumerate(systems, 1):
        unpaired = int(np.sum(np.abs(np.linalg.eigvalsh(spins[0] + spins[1]) - 1) < _UNPAIRED))
        if unpaired > abs(alpha - beta) + 1:
            yield (
                Notice(
                    "diradical",
                    f"System {number} has {unpaired} unpaired electrons where its spin needs {abs(alpha - beta)}, as "
                    "in a diradical or an excited state. Ionic structures may stand in for them here, so use valence "
                    "bond.",
                )
            )


def degenerate_state(density: Density) -> Iterator[Notice]:
    if density.mol.spin and is_degenerate(density.mol, density.spins[0] - density.spins[1]):
        yield Notice(
            "degenerate-state",
            "The state is degenerate. The weights are those of one component, and may change with the axes.",
        )


def metals_as_ions(density: IntrinsicDensity, layout: SiteLayout) -> Iterator[Notice]:
    molecule = density.bonding.molecule
    metals = [a for a in ions(molecule) if is_transition_metal(molecule.symbols[a]) and not layout.neighbours.degree[a]]
    if metals and len(molecule.symbols) > 1:
        yield (
            Notice(
                "metal-as-ion",
                f"The structures take {listed(molecule.labels[atom] for atom in metals)} as an ion or a free atom, "
                "with no bond and no back-donation.",
            ).advising("To see a metal's bonds, name them with {}.", active=...)
        )


def idle_words(labels: Sequence[str], words: ActiveSpace, varying: set[int]) -> Iterator[Notice]:
    if idle := [labels[atom] for atom in words.atoms if atom not in varying]:
        yield Notice(
            "idle-word", f"What is named on {listed(idle)} has no partner, so it is the same in every structure."
        )
