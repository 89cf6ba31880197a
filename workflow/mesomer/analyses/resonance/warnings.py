"""Warnings for a density that Lewis structures describe poorly."""

from collections.abc import Container, Iterable, Iterator, Sequence
from itertools import combinations

import networkx as nx
import numpy as np

from mesomer.analyses.resonance.donation import Donation
from mesomer.analyses.resonance.lattice import Edge
from mesomer.analyses.resonance.sites import SiteLayout
from mesomer.analyses.resonance.skeleton import ions
from mesomer.chemistry.lewis.intrinsic import IntrinsicDensity
from mesomer.chemistry.lewis.notation import ActiveSpace
from mesomer.chemistry.mo.symmetry import is_degenerate
from mesomer.core.arrays import Matrix
from mesomer.core.basis.density import Density
from mesomer.core.errors import listed
from mesomer.core.molecule import is_transition_metal
from mesomer.core.notices import Notice
from mesomer.core.numerics.linear import independent_functions

# Elements of the density between atoms that make no bond. The ends of allyl have 0.5, azide 0.63, ozone 0.67.
_WITHIN_A_SYSTEM, _BETWEEN_SYSTEMS = 0.65, 0.35
# The share of a system's squared density. One-electron bonds leave 26% in the cation of butadiene.
_MOST_UNEXPLAINED = 0.3
# A natural orbital whose electrons are this near to one holds an unpaired electron.
_UNPAIRED = 0.4
_MOST_ADVISED = 4
# Overlap populations. The ends of the allyl cation have 0.04, and the bridgeheads of methano[10]annulene 0.10.
_THROUGH_SPACE, _ANTIBONDING = 0.06, 0.1
_PAIR_THEM = "To let those atoms pair their electrons, give {}."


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
    pairs = left_out_pairs(density, layout)
    yield from _through_space(density, layout, advised=pairs)
    if pairs:
        named = "; ".join(pairs.values())
        yield Notice(
            "diradical", f"The structures leave out a strong pairing, as in a diradical, between {named}."
        ).advising(_PAIR_THEM, long_bonds=_numbered([*layout.long_bonds, *pairs]))


def poor_fits(unexplained: Sequence[float]) -> Iterator[Notice]:
    for number, share in enumerate(unexplained, 1):
        if share > _MOST_UNEXPLAINED:
            yield Notice(
                "poor-fit", f"System {number} has {share:.0%} of its density unexplained, so its weights say little."
            )


def _through_space(density: IntrinsicDensity, layout: SiteLayout, advised: Container[Edge]) -> Iterator[Notice]:
    """Homoconjugation, as across the bridge of methano[10]annulene, is a bond between sites that are no neighbours."""
    labels, populations = density.bonding.molecule.labels, _overlap_populations(density, layout.orbitals)
    strong = np.argwhere(np.triu(populations[: layout.count, : layout.count], 1) > _THROUGH_SPACE)
    ends = {(layout.homes[i], layout.homes[j]) for i, j in strong if layout.homes[i] != layout.homes[j]}
    unbonded = (pair for pair in ends if not layout.neighbours.has_edge(*pair) and pair not in layout.long_bonds)
    if pairs := sorted(pair for pair in unbonded if pair not in advised):
        named = "; ".join(f"{labels[a]} and {labels[b]}" for a, b in pairs)
        yield Notice(
            "through-space-bond", f"{named} bond through space, and charged structures stand in for that."
        ).advising(_PAIR_THEM, long_bonds=_numbered([*layout.long_bonds, *pairs]))


def _overlap_populations(density: IntrinsicDensity, orbitals: Matrix) -> Matrix:
    """Return P_ab S_ab, with the overlap of the free atoms' orbitals. It is negative where a and b are antibonding."""
    overlap = density.atomic.minimal.intor_symmetric("int1e_ovlp")
    return (orbitals.T @ density.bonding.density @ orbitals) * (orbitals.T @ overlap @ orbitals)


def _numbered(pairs: Iterable[Edge]) -> list[Edge]:
    return [(a + 1, b + 1) for a, b in pairs]


def filled_antibonds(density: IntrinsicDensity, layout: SiteLayout) -> Iterator[Notice]:
    """A pair in an antibonding orbital has the Wiberg index of a bond, so only its phase tells them apart."""
    of_sites, of_frame = (_overlap_populations(density, each) for each in (layout.orbitals, layout.frame_hybrids))
    bonds = [((layout.homes[i], layout.homes[j]), of_sites[i, j]) for i, j in layout.edges]
    bonds += [(ends, of_frame[2 * k, 2 * k + 1]) for k, ends in enumerate(layout.frame)]
    if antibonded := [ends for ends, population in bonds if population < -_ANTIBONDING]:
        labels = density.bonding.molecule.labels
        named = listed(dict.fromkeys(f"{labels[a]}-{labels[b]}" for a, b in antibonded))
        yield Notice(
            "excited-state",
            f"The electrons of {named} are antibonding, as in an excited state. The structures draw them as a bond.",
        )


def unpaired_electrons(density: Density) -> Iterator[Notice]:
    """Count them in the whole density, since an excited electron may lie outside the valence orbitals."""
    overlap = density.mol.intor_symmetric("int1e_ovlp")
    basis = independent_functions(np.eye(len(overlap)), overlap)
    numbers = np.linalg.eigvalsh(basis.T @ overlap @ density.total @ overlap @ basis)
    unpaired, needed = int(np.sum(np.abs(numbers - 1) < _UNPAIRED)), density.mol.spin
    if unpaired > needed + 1:
        yield Notice(
            "diradical",
            f"The density has {unpaired} unpaired electrons where its spin needs {needed}, as in a diradical or an "
            "excited state. No Lewis structure here shows them, so use valence bond.",
        )


def left_out_donors(labels: Sequence[str], found: Sequence[Donation], words: ActiveSpace) -> Iterator[Notice]:
    if not found:
        return
    findings = (
        f"{'an orbital' if each.excess > 0 else 'a pair'} on {labels[each.atom]} "
        f"{'gains' if each.excess > 0 else 'gives away'} {abs(each.excess):.2f} electrons"
        for each in found
    )
    # Each of an atom's lone pairs takes a word of its own, and a bond takes one in all.
    own_words = [each.words[0] for each in found if "-" not in each.words[0]]
    partners = dict.fromkeys(word for each in found for word in each.words if word not in own_words)
    active = " ".join(filter(None, [words.text, *own_words, *partners]))
    yield Notice(
        "left-out-donation", f"The structures leave out a strong donation: {listed(dict.fromkeys(findings))}."
    ).advising("To take it in, give {}.", active=active)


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
