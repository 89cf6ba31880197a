"""Finds a molecule's π system: its atoms, their p orbitals and its electrons."""

from collections.abc import Sequence
from dataclasses import dataclass

import networkx as nx
import numpy as np
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation

from mesomer.chemistry.lewis.atomic_orbitals import AtomicOrbitals
from mesomer.chemistry.lewis.bonding import Bonding
from mesomer.core.arrays import Matrix, Vector
from mesomer.core.basis.angular import linear_axis
from mesomer.core.basis.mole import from_pyscf
from mesomer.core.errors import InputError
from mesomer.core.molecule import SKELETON_STRETCH, Molecule, is_transition_metal

# In bohr: how far from a mirror plane an atom in it may lie.
_FLAT = 0.02
# The cosine of 140 degrees: a dipole that bends in a transition state keeps both its π planes.
_LINEAR = -0.766
# Cosines between two p orbitals: above the first they share a mirror plane, and below the others they are tilted apart
# or at right angles.
_PARALLEL = 0.9
_TILTED = 0.75
_CROSSED = 0.5
# A molecular orbital belongs to the π system if its p orbitals hold this share of it.
_MOSTLY_PI = 0.55
# In bohr: points that spread less across their line do not fix a plane.
_NARROWEST_PLANE = 0.1
# The sine of the least angle between a bond and the common normal at which that still gives an atom its own.
_OFF_THE_BOND = 0.3
# Two π planes differ if one has this many more unpaired electrons.
_UNEQUAL_PLANES = 0.1


@dataclass(frozen=True, eq=False)
class PiSystem:
    """``normals`` holds the direction of each atom's p orbital. ``mirror`` says if they share a mirror plane."""

    atoms: tuple[int, ...]
    normals: Matrix
    mirror: bool

    def p_orbitals(self, atomic: AtomicOrbitals) -> Matrix:
        return np.hstack(
            [atomic.valence(atom, normal, 0, 1) for atom, normal in zip(self.atoms, self.normals, strict=True)]
        )


def pi_system(molecule: Molecule, numbers: Sequence[int] = (), in_plane: bool = False) -> PiSystem:
    """Take the atoms ``numbers``, from 1, or all that are unsaturated or have a lone pair next to those.

    A bent cumulene has a second π system, ``in_plane`` of its chain.
    """
    graph = molecule.bond_graph(SKELETON_STRETCH)
    atoms = molecule.atom_indices(list(numbers)) or _conjugated(molecule, graph)
    for atom in atoms:
        if molecule.numbers[atom] < 3 or graph.degree[atom] > 3:
            raise InputError(f"{molecule.labels[atom]} has no p orbital to give to a π system.")
    if len(atoms) < 2:
        raise InputError("there is no π system of two or more atoms. Name its atoms, or choose a σ bond.")
    atoms = _in_chain_order(graph.subgraph(atoms), atoms) if not numbers else atoms
    points = molecule.coordinates
    normal = _common_normal(points, atoms, graph)
    if in_plane:
        normal = np.cross(_plane(points[list(atoms)])[0], points[atoms[-1]] - points[atoms[0]])
        normal /= np.linalg.norm(normal)
    normals = np.array([_local_normal(points, atom, graph, normal) for atom in atoms])
    if _is_mirror(molecule, normal, atoms) and np.abs(normals @ normal).min() > _PARALLEL:
        return PiSystem(atoms, np.tile(normal, (len(atoms), 1)), True)
    return PiSystem(atoms, normals * np.where(normals @ normal < 0, -1, 1)[:, None], False)


def has_second_plane(molecule: Molecule, system: PiSystem) -> bool:
    """Tell whether a linear stretch, as in N2, CO2 or an alkyne, has π bonds at right angles to these."""
    graph = molecule.bond_graph(SKELETON_STRETCH)
    return any(_is_axial(molecule, graph, atom) for atom in system.atoms)


def count_pi_electrons(system: PiSystem, atomic: AtomicOrbitals, orbitals: Matrix, occupations: Vector) -> int:
    """Count the electrons of the mean-field orbitals that lie mostly within the p orbitals."""
    inside = system.p_orbitals(atomic).T @ atomic.overlap @ orbitals
    electrons = 0.0
    for occupation in np.unique(occupations[occupations > 0]):
        electrons += occupation * np.sum(
            np.linalg.svd(inside[:, occupations == occupation], compute_uv=False) ** 2 > _MOSTLY_PI
        )
    if not 0 < round(electrons) <= 2 * len(system.atoms) or abs(electrons - round(electrons)) > 0.01:
        raise InputError(
            f"the p orbitals of {from_pyscf(atomic.mol).formula} hold {electrons:.1f} electrons. Check the charge and "
            "spin."
        )
    return round(electrons)


def _conjugated(molecule: Molecule, graph: nx.Graph) -> tuple[int, ...]:
    candidates = {atom for atom in graph if molecule.numbers[atom] > 4 and 0 < graph.degree[atom] < 4}
    candidates -= {atom for atom in graph if is_transition_metal(molecule.symbols[atom])}
    usual_bonds = {5: 4, 6: 4, 7: 3, 8: 2, 13: 4, 14: 4, 15: 3, 16: 2, 32: 4, 33: 3, 34: 2}
    unsaturated = {atom for atom in candidates if graph.degree[atom] < usual_bonds.get(molecule.numbers[atom], 1)}
    return tuple(sorted(a for a in candidates if (unsaturated if a not in unsaturated else candidates) & set(graph[a])))


def _in_chain_order(graph: nx.Graph, atoms: tuple[int, ...]) -> tuple[int, ...]:
    """Order the atoms along the chain or round the rim, so that Rumer's structures are the ones a chemist draws."""
    rim: list[int] = max(nx.simple_cycles(graph), key=len, default=[]) if len(atoms) <= 24 else []
    if len(rim) == len(atoms):
        graph = nx.cycle_graph(rim)
    start = min(atoms, key=lambda atom: (graph.degree[atom] > 1, atom))
    order = list(nx.dfs_preorder_nodes(graph, start, sort_neighbors=sorted))
    return (*order, *(atom for atom in atoms if atom not in order))


def _plane(points: Matrix) -> tuple[Vector, bool]:
    """Return the normal of the best plane, and whether the points span one."""
    _, extents, axes = np.linalg.svd(np.vstack([points - points.mean(axis=0), np.zeros((2, 3))]))
    return axes[2], bool(extents[1] > _NARROWEST_PLANE)


def _common_normal(points: Matrix, atoms: tuple[int, ...], graph: nx.Graph) -> Vector:
    """Use the π atoms or, if they are on a line, their neighbours too. Any plane serves a linear molecule."""
    with_neighbours = sorted({*atoms, *(other for atom in atoms for other in graph[atom])})
    for group in (list(atoms), with_neighbours, list(range(len(points)))):
        normal, spans = _plane(points[group])
        if spans:
            break
    # In a slightly bent chain, a trigonal atom knows better.
    trigonal = [_local_normal(points, atom, graph, normal) for atom in atoms if graph.degree[atom] == 3]
    return trigonal[0] if trigonal and all(abs(local @ normal) < _TILTED for local in trigonal) else normal


def _is_mirror(molecule: Molecule, normal: Vector, atoms: tuple[int, ...]) -> bool:
    heights = (molecule.coordinates - molecule.coordinates[atoms[0]]) @ normal
    gaps, images = KDTree(molecule.coordinates).query(molecule.coordinates - 2 * np.outer(heights, normal))
    same = np.array_equal(np.take(molecule.numbers, images), molecule.numbers)
    return bool(same and gaps.max() < 2 * _FLAT and np.abs(heights[list(atoms)]).max() < _FLAT)


def _local_normal(points: Matrix, atom: int, graph: nx.Graph, fallback: Vector) -> Vector:
    """Return the normal at an atom with three neighbours, or else the common one made perpendicular to a bond."""
    bonds = points[list(graph[atom])] - points[atom]
    if len(bonds) == 3:
        return _plane(bonds / np.linalg.norm(bonds, axis=1)[:, None])[0]
    if len(bonds) == 0:
        return fallback
    along = bonds[0] - bonds[1] if len(bonds) == 2 else bonds[0]
    normal = fallback - along * (along @ fallback) / (along @ along)
    return (
        normal / np.linalg.norm(normal)
        if np.linalg.norm(normal) > _OFF_THE_BOND
        else _plane(np.vstack([bonds, np.zeros(3)]))[0]
    )


def pi_directions(
    molecule: Molecule, numbers: Sequence[int], planes: int, in_plane: bool = False
) -> list[tuple[int, Vector]]:
    """Return the atom and direction of each p orbital. With two ``planes``, the atoms of a linear group have two."""
    system, graph = pi_system(molecule, numbers, in_plane), molecule.bond_graph(SKELETON_STRETCH)
    normals, seconds = dict(zip(system.atoms, system.normals, strict=True)), []
    axial = [atom for atom in system.atoms if _is_axial(molecule, graph, atom)]
    if planes == 2 and not axial:
        raise InputError("there is no linear group, and so no second π plane. Write pi.")
    for chain in nx.connected_components(graph.subgraph(axial)) if planes == 2 else ():
        trigonal = [other for other in nx.node_boundary(graph, chain) if graph.degree[other] == 3]
        fallback = normals[min(chain)]
        common = _local_normal(molecule.coordinates, min(trigonal), graph, fallback) if trigonal else fallback
        for atom in sorted(chain, key=system.atoms.index):
            bonds = molecule.coordinates[list(graph[atom])] - molecule.coordinates[atom]
            normals[atom] = _local_normal(molecule.coordinates, atom, graph, common)
            seconds.append((atom, np.cross(bonds[0] - bonds[1] if len(bonds) == 2 else bonds[0], normals[atom])))
    return [*normals.items(), *seconds]


def has_crossed_planes(molecule: Molecule, system: PiSystem) -> bool:
    """Tell whether a linear group joins two p orbitals at right angles, as in allene."""
    graph = molecule.bond_graph(SKELETON_STRETCH)
    normals = dict(zip(system.atoms, system.normals, strict=True))
    for chain in nx.connected_components(graph.subgraph(a for a in system.atoms if _is_axial(molecule, graph, a))):
        ends = [atom for atom in nx.node_boundary(graph, chain) if atom in normals and graph.degree[atom] == 3]
        if len(chain) % 2 and len(ends) == 2 and abs(normals[ends[0]] @ normals[ends[1]]) < _CROSSED:
            return True
    return False


def _is_linear(molecule: Molecule, graph: nx.Graph, atom: int) -> bool:
    bonds = molecule.coordinates[list(graph[atom])] - molecule.coordinates[atom]
    return len(bonds) == 2 and bool(bonds[0] @ bonds[1] < _LINEAR * np.prod(np.linalg.norm(bonds, axis=1)))


def _is_axial(molecule: Molecule, graph: nx.Graph, atom: int) -> bool:
    """Tell whether an atom is in a linear group, or at its free end."""
    if graph.degree[atom] != 1:
        return _is_linear(molecule, graph, atom)
    (neighbour,) = graph[atom]
    return graph.degree[neighbour] == 1 or _is_linear(molecule, graph, neighbour)


def turn_towards_spin(bonding: Bonding, normal: Vector) -> Matrix:
    """Return the turn about a linear molecule's axis that takes ``normal`` into the plane of the unpaired electron.

    Any plane serves such a molecule, until a Π state has chosen one.
    """
    minimal = bonding.atomic.minimal
    if (axis := linear_axis(minimal)) is None:
        return np.eye(3)
    plane = np.array([normal, np.cross(axis, normal)])
    p_shells = np.reshape(minimal.search_ao_label("p[xyz]"), (-1, 3))
    spin = plane @ sum((bonding.unpaired[np.ix_(shell, shell)] for shell in p_shells), np.zeros((3, 3))) @ plane.T
    shares, directions = np.linalg.eigh(spin)
    angle = np.arctan2(directions[1, 1], directions[0, 1]) * (shares[1] - shares[0] > _UNEQUAL_PLANES)
    return Rotation.from_rotvec(angle * axis).as_matrix()
