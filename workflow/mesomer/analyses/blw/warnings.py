"""Warnings for a block-localised energy that may not be what was meant."""

from collections.abc import Iterator

import networkx as nx
import numpy as np
from pyscf import gto

from mesomer.analyses.blw.fragments import FragmentBlocks
from mesomer.analyses.blw.states import Localised
from mesomer.analyses.blw.structure import ChosenStructure
from mesomer.analyses.resonance.skeleton import ions
from mesomer.analyses.resonance.warnings import idle_words, left_out_pairs, metals_as_ions, poor_fits
from mesomer.chemistry.lewis.intrinsic import intrinsic_density
from mesomer.chemistry.lewis.notation import ActiveSpace
from mesomer.core.basis.density import Density
from mesomer.core.basis.mole import from_pyscf
from mesomer.core.errors import listed, plural
from mesomer.core.notices import Notice
from mesomer.core.numerics.linear import norms, project_out

# The length that a block's orbital keeps outside all the others.
_INDEPENDENT = 0.3
# In electrons. Two methyl groups give 0.24 to the empty orbital of a cation.
_FROM_THE_FRAME = 0.35
# Over Z²: a function of C, N, O or F with a smaller exponent reaches well over its neighbours.
_DIFFUSE = 0.0018


def structure_warnings(chosen: ChosenStructure, words: ActiveSpace, state: Localised) -> Iterator[Notice]:
    labels = chosen.picture.density.bonding.molecule.labels
    for system in chosen.others:
        yield Notice(
            "system-stays-delocalised",
            f"The system of {listed(labels[atom] for atom in sorted(set(system.homes)))} stays delocalised.",
        )
    if chosen.is_heaviest:
        yield from poor_fits([system.unexplained for system in chosen.systems])
    if chosen.is_heaviest and (pairs := left_out_pairs(chosen.picture.density, chosen.picture.layout)):
        yield (
            Notice(
                "diradical",
                f"The molecule is partly a diradical, on {'; '.join(pairs.values())}, so the heaviest of its usual "
                "structures may lie far above it.",
            ).advising("To pair those electrons, type their bond in {}.", structure=...)
        )
    if chosen.is_heaviest:
        yield from _nothing_to_localise(chosen)
    yield from idle_words(labels, words, set(chosen.atoms))
    yield from metals_as_ions(chosen.picture.density, chosen.picture.layout)
    yield from _changed_by_the_frame(chosen, state)
    model = state.confinement.model
    for members in (list(structure.doubles) for structure in model.structures):
        blocks = [k for k in members if model.orbitals[k].support.atoms != tuple(range(model.mol.natm))]
        others = (state.orbitals[:, [k for k in members if k != block]] for block in blocks)
        lengths = [
            norms(project_out(state.orbitals[:, [k]], rest, model.overlap), model.overlap)[0]
            for k, rest in zip(blocks, others, strict=True)
        ]
        if min(lengths, default=1) < _INDEPENDENT:
            yield Notice(
                "sliding-orbital", "A localised orbital has slid into the others, so the resonance energy is too small."
            )
            return


def _nothing_to_localise(chosen: ChosenStructure) -> Iterator[Notice]:
    """A localised bond is free to be polar. So where it is a system's only one, that system loses nothing."""
    if not all(len(system.homes) == 2 and system.heaviest.bonds for system in chosen.systems):
        return
    labels = chosen.picture.describer.labels
    pairs = [system.homes[np.argmax(system.fit.electrons)] for system in chosen.systems]
    yield Notice(
        "nothing-to-localise",
        "The heaviest structure has only lone double bonds, which are localised as they stand, so this is no "
        f"resonance energy. Their electrons could be confined to {listed(labels[atom] for atom in pairs)}.",
    ).advising("For that, give {}.", structure=" ".join(f"{atom + 1}:" for atom in pairs))


def _changed_by_the_frame(chosen: ChosenStructure, state: Localised) -> Iterator[Notice]:
    """An atom's sites hold its pairs and radicals, and anything from none to all of its bonds' electrons."""
    layout, placement = chosen.picture.layout, chosen.placement
    sites = [orbital for system in chosen.systems for orbital in system.part.orbitals]
    localised = intrinsic_density(Density(state.field.mol, state.evaluation.spins, "the localised state"))
    held = np.bincount(np.take(layout.homes, sites), localised.electrons(layout.orbitals[:, sites]).sum(axis=0))
    for atom in chosen.atoms:
        least = 2 * placement.pairs.count(atom) + placement.radicals.count(atom)
        most = least + 2 * sum(atom in ends for ends in placement.bonds)
        if abs(excess := held[atom] - np.clip(held[atom], least, most)) > _FROM_THE_FRAME:
            yield (
                Notice(
                    "frame-changes-structure",
                    f"The σ frame changes the electrons of {localised.bonding.molecule.labels[atom]} by "
                    f"{excess:+.2f}, so the structure is not quite the one that is drawn, and its energy is too low.",
                )
            )


def fragment_warnings(blocks: FragmentBlocks) -> Iterator[Notice]:
    molecule = from_pyscf(blocks.mol)
    graph = nx.restricted_view(molecule.bond_graph(), ions(molecule), [])
    cut = sorted({tuple(sorted(ends)) for part in blocks.fragments for ends in nx.edge_boundary(graph, part.indices)})
    if cut:
        bonds = listed("-".join(molecule.labels[atom] for atom in ends) for ends in cut)
        yield (
            Notice(
                "fragments-cut-bond",
                f"The fragments cut the covalent {plural(len(cut), 'bond')} {bonds}. The terms then depend on the "
                "charges and spins that the fragments get, and charge transfer holds the pairing of their electrons "
                "too.",
            )
        )


def basis_warnings(mol: gto.Mole) -> Iterator[Notice]:
    numbers = [gto.charge(mol.atom_pure_symbol(mol.bas_atom(shell))) for shell in range(mol.nbas)]
    if any(mol.bas_exp(shell).min() < _DIFFUSE * number**2 for shell, number in enumerate(numbers) if 6 <= number <= 9):
        yield (
            Notice(
                "diffuse-basis",
                "The basis has diffuse functions, with which a block can imitate its neighbours. So the resonance or "
                "charge-transfer energy comes out too small. Compare it with that of a compact basis.",
            )
        )
