"""The active orbitals as a chemist sees them: their atoms, σ or π, which face each other, and which are equivalent."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, islice

import networkx as nx
import numpy as np
from pyscf import gto
from scipy.spatial.distance import cdist

from mesomer.core.arrays import Matrix, Vector
from mesomer.core.basis.angular import axial_functions
from mesomer.core.basis.mole import from_pyscf
from mesomer.core.molecule import SKELETON_STRETCH, is_transition_metal
from mesomer.core.numerics.linear import normalise, span

# In bohr. A file with three decimals is off by up to 0.003.
_SAME_DISTANCE = 5e-3
_SAME_ORBITAL = 0.03
_MOST_SYMMETRIES = 400
# Such an ion can sit on the face of a π system without making its orbitals σ ones.
COUNTER_IONS = frozenset(("Li", "Na", "K", "Rb", "Cs", "Mg", "Ca", "Sr", "Ba"))
# An orbital with more than this share along any bond is a σ orbital.
_SIGMA_SHARE = 0.2
# In bohr: atoms whose distances differ by less are equally near.
_AS_NEAR = 0.1
# Of an atom's several orbitals, one that overlaps less with a neighbour's makes no bond with it.
_LEAST_OVERLAP = 0.02


def kind_of(mol: gto.Mole, orbital: Vector, atom: int, neighbours: Sequence[int]) -> str:
    """Return "sigma" unless the orbital's part on ``atom`` has nodes along every bond: "pi" one, "delta" two."""
    first, last, start, stop = mol.aoslice_by_atom()[atom]
    overlap, part = mol.intor("int1e_ovlp", shls_slice=(first, last) * 2), orbital[start:stop]

    def share(axis: Vector, wanted: int) -> float:
        functions, _, m = axial_functions(mol, atom, axis)
        axial = functions[start:stop, m == wanted]
        return np.sum((span(axial, overlap).T @ overlap @ part) ** 2) / (part @ overlap @ part) if axial.size else 0.0

    axes = _bond_axes(mol, atom, neighbours)
    if not axes or any(share(axis, 0) > _SIGMA_SHARE for axis in axes):
        return "sigma"
    return "delta" if all(share(axis, 2) > 1 - _SIGMA_SHARE for axis in axes) else "pi"


def _bond_axes(mol: gto.Mole, atom: int, neighbours: Sequence[int]) -> list[Vector]:
    """A metal's bond to the side of a ligand, such as an alkene, points at the middle of the atoms that it touches."""
    ligands = [{other} for other in neighbours]
    if len(neighbours) > 1 and is_transition_metal(mol.atom_pure_symbol(atom)):
        ligands = list(nx.connected_components(from_pyscf(mol).bond_graph().subgraph(neighbours)))
    return [mol.atom_coords()[list(ligand)].mean(axis=0) - mol.atom_coord(atom) for ligand in ligands]


@dataclass(frozen=True, eq=False)
class Sites:
    """``orbitals`` sit on the atoms ``homes``. A set-up that knows their kinds or their bonds states them."""

    mol: gto.Mole
    orbitals: Matrix
    homes: Sequence[int]
    stated_kinds: Sequence[str] = ()
    stated_bonds: Sequence[tuple[int, int]] = ()

    @cached_property
    def distances(self) -> Matrix:
        return cdist(*(self.mol.atom_coords()[list(self.homes)],) * 2)

    @cached_property
    def overlap(self) -> Matrix:
        metric = self.mol.intor_symmetric("int1e_ovlp")
        orbitals = normalise(self.orbitals, metric)
        return np.abs(orbitals.T @ metric @ orbitals)

    @cached_property
    def _neighbours(self) -> dict[int, list[int]]:
        """An active atom is also bonded to the nearest other one, if it has no other bond or there are only two."""
        molecule, atoms = from_pyscf(self.mol), set(self.homes)
        graph = molecule.bond_graph(SKELETON_STRETCH)
        for atom in atoms if len(atoms) > 1 else ():
            if not atoms.intersection(graph[atom]):
                others = {other: molecule.distance(atom, other) for other in atoms - {atom}}
                graph.add_edges_from(
                    (atom, other) for other in others if others[other] < min(others.values()) + _AS_NEAR
                )
        ions = {atom for atom, symbol in enumerate(molecule.symbols) if symbol in COUNTER_IONS} - atoms
        return {atom: [other for other in graph[atom] if other not in ions] for atom in atoms}

    @cached_property
    def adjacent(self) -> Matrix:
        pairs = [{self.homes[i], self.homes[j]} for i, j in self.stated_bonds]
        return np.array([[b in self._neighbours[a] or {a, b} in pairs for b in self.homes] for a in self.homes])

    @cached_property
    def kinds(self) -> list[str]:
        return [*self.stated_kinds] + [
            kind_of(self.mol, self.orbitals[:, index], atom, self._neighbours[atom])
            for index, atom in enumerate(self.homes)
            if index >= len(self.stated_kinds)
        ]

    @cached_property
    def bonds(self) -> set[tuple[int, int]]:
        """Return the stated pairs, and those on neighbouring atoms that overlap more than any rival."""
        homes, overlap = np.array(self.homes), self.overlap
        facing = {
            (i, j)
            for i, j in combinations(range(len(homes)), 2)
            if homes[j] in self._neighbours[homes[i]]
            and overlap[i, j] > max(overlap[i, homes == homes[j]].max(), overlap[homes == homes[i], j].max()) - 1e-9
            and self.kinds[i] == self.kinds[j]
            and (overlap[i, j] > _LEAST_OVERLAP or len(set(self.homes)) == len(homes))
        }
        return facing | {(min(pair), max(pair)) for pair in self.stated_bonds}

    @cached_property
    def symmetries(self) -> list[tuple[int, ...]]:
        """Return the permutations of the orbitals that keep their distances, overlaps and surroundings."""
        mol, homes, size = self.mol, list(self.homes), len(self.homes)
        molecule = from_pyscf(mol)
        reach = cdist(molecule.coordinates[homes], molecule.coordinates)
        surroundings = np.sort(reach + 1e3 * np.array(molecule.numbers), axis=1)
        alike = cdist(surroundings, surroundings, "chebyshev") < _SAME_DISTANCE
        tests = [(self.distances, _SAME_DISTANCE)]
        # Equivalent atoms with one orbital each stay equivalent where a solution breaks the symmetry.
        if len(set(homes)) < size:
            orbitals = normalise(self.orbitals, mol.intor_symmetric("int1e_ovlp"))
            levels = np.einsum("mi,mi->i", orbitals, mol.intor_symmetric("int1e_nuc") @ orbitals)
            alike &= (np.abs(levels - levels[:, None]) < _SAME_ORBITAL) & np.equal.outer(self.kinds, self.kinds)
            tests.append((self.overlap, _SAME_ORBITAL))

        def extend(image: list[int]) -> Iterator[tuple[int, ...]]:
            done = len(image)
            if done == size:
                yield tuple(image)
                return
            fits = alike[done].copy()
            fits[image] = False
            for matrix, tolerance in tests:
                fits &= np.all(np.abs(matrix[:, image] - matrix[done, :done]) < tolerance, axis=1)
            for target in np.flatnonzero(fits).tolist():
                yield from extend([*image, target])

        return list(islice(extend([]), _MOST_SYMMETRIES))
