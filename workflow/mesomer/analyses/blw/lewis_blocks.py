"""Confines each bond, lone pair and radical of a Lewis structure to its own atoms. The σ frame is not confined.

A block's support is the sites of its atoms, the further basis functions of those atoms and of the saturated ones
nearest to them, and the antibonds of the frame. In a flat molecule that leaves it exactly its atoms' π functions.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import networkx as nx
import numpy as np
from pyscf import gto

from mesomer.analyses.blw.confinement import determinant_model
from mesomer.analyses.blw.hybrids import Hybrids, hybrids_of_greatest_overlap
from mesomer.analyses.blw.structure import ChosenStructure
from mesomer.chemistry.lewis.atomic_orbitals import AtomicOrbitals
from mesomer.chemistry.nonorthogonal.model import Model, Support
from mesomer.core.arrays import Matrix
from mesomer.core.basis.angular import atom_functions
from mesomer.core.basis.density import Density
from mesomer.core.numerics.linear import complement, eigenvectors_within, independent_functions, normalise

Block = tuple[int, ...]
# In bohr: the step of the differences that give the hybrids' response.
_STEP = 1e-3


@dataclass(frozen=True, eq=False)
class LewisBlocks:
    """``blocks`` has the atoms of each pair and then of each radical. ``cells`` has the atoms nearest to each block.

    ``is_localised`` marks the hybrids that the blocks share out. ``seeds`` are rough orbitals, over the minimal ones.
    """

    atomic: AtomicOrbitals
    hybrids: Hybrids
    is_localised: np.ndarray
    blocks: list[Block]
    seeds: Matrix
    radicals: int
    cells: dict[Block, list[int]]

    @cached_property
    def model(self) -> Model:
        atomic, mol = self.atomic, self.atomic.mol
        bases = [independent_functions(atom_functions(mol, [atom]), atomic.overlap) for atom in range(mol.natm)]
        further = [
            complement(basis, atomic.local[:, atomic.owners == k], atomic.overlap) for k, basis in enumerate(bases)
        ]
        supports = {
            block: Support(
                np.hstack([atomic.local @ self._minimal(block, self.hybrids), *(further[k] for k in cell)]), block
            )
            for block, cell in self.cells.items()
        }
        spins = [
            [supports[block] for block in blocks] + [self._whole] * (count - len(blocks))
            for blocks, count in self._by_spin()
        ]
        return determinant_model(mol, spins)

    @cached_property
    def _whole(self) -> Support:
        return Support(np.eye(self.atomic.mol.nao), tuple(range(self.atomic.mol.natm)))

    def _by_spin(self) -> list[tuple[list[Block], int]]:
        """Return the blocks of each spin, with all its electrons. Those of a closed shell stand once."""
        mol, pairs = self.atomic.mol, self.blocks[: len(self.blocks) - self.radicals]
        return list(zip((self.blocks, pairs), mol.nelec, strict=True))[: 1 + bool(mol.spin)]

    def _sites(self, block: Block, hybrids: Hybrids) -> Matrix:
        return hybrids.vectors[:, self.is_localised & np.isin(hybrids.homes, block)]

    def _minimal(self, block: Block, hybrids: Hybrids) -> Matrix:
        return np.hstack([self._sites(block, hybrids), hybrids.antibonds])

    def guess(self, density: Density) -> Matrix:
        """Start each block from its sites, as the density spreads them, and give the frame the rest of the density."""
        overlap, columns = self.atomic.overlap, []
        alpha, beta = overlap @ density.spins @ overlap
        seeds = normalise(self.atomic.local @ self.seeds, overlap)
        basis = independent_functions(np.eye(len(overlap)), overlap)
        for (blocks, count), filling in zip(self._by_spin(), (alpha, beta), strict=False):
            occupied, starts = eigenvectors_within(basis, filling)[1][:, :count], seeds[:, : len(blocks)]
            columns += [starts + occupied @ (occupied.T @ overlap @ starts), complement(occupied, starts, overlap)]
        return self.model.confine(np.hstack(columns))

    def at(self, mol: gto.Mole) -> Self:
        atomic = AtomicOrbitals(mol, empty_p=True)
        return replace(self, atomic=atomic, hybrids=self.hybrids.settled(atomic.minimal))

    def response(self, orbitals: Matrix, by_orbitals: Matrix) -> Matrix:
        """Each orbital turns with its hybrids. They need only overlap integrals, so differences of them cost little."""
        atomic, confined = self.atomic, []
        for orbital, column, slope in zip(self.model.orbitals, orbitals.T, by_orbitals.T, strict=True):
            if (block := orbital.support.atoms) in self.cells and orbital.support is not self._whole:
                minimal = self._minimal(block, self.hybrids)
                mixing = np.linalg.lstsq(orbital.support.functions, column)[0][: minimal.shape[1]]
                confined.append((block, minimal @ mixing, slope @ atomic.local))

        def energy_change(coordinates: Matrix) -> float:
            hybrids = self.hybrids.settled(atomic.minimal.set_geom_(coordinates, "bohr", inplace=False))
            spaces = ((self._minimal(block, hybrids), part, slope) for block, part, slope in confined)
            # The columns are orthogonal, and an antibond's squared length is 2.
            return sum(slope @ space @ (part @ space / np.sum(space**2, axis=0)) for space, part, slope in spaces)

        start = atomic.minimal.atom_coords()
        steps = _STEP * np.eye(start.size).reshape(-1, *start.shape)
        slopes = [(energy_change(start + step) - energy_change(start - step)) / (2 * _STEP) for step in steps]
        return np.reshape(slopes, start.shape)


def lewis_blocks(structure: ChosenStructure) -> LewisBlocks:
    picture, layout = structure.picture, structure.picture.layout
    hybrids = hybrids_of_greatest_overlap(picture)
    localised = [orbital for system in structure.systems for orbital in system.part.orbitals]
    filled = sorted(structure.orbitals(), key=lambda orbital: not orbital[1])
    blocks: list[Block] = [tuple(sorted(layout.homes[site] for site in sites)) for sites, _ in filled]
    spaces = (layout.orbitals[:, list(sites)] for sites, _ in filled)
    seeds = np.column_stack([eigenvectors_within(space, picture.density.bonding.density)[1][:, 0] for space in spaces])
    graph = picture.layout.neighbours
    nearest = nx.multi_source_dijkstra_path_length(graph, set(structure.atoms))
    cells = {
        block: [
            k for k, steps in nx.multi_source_dijkstra_path_length(graph, set(block)).items() if steps == nearest[k]
        ]
        for block in blocks
    }
    is_localised = np.isin(np.arange(len(hybrids.homes)), localised)
    return LewisBlocks(
        picture.density.atomic, hybrids, is_localised, blocks, seeds, len(structure.placement.radicals), cells
    )
