"""The Hückel-Lewis projection of Racine et al., Appendix 3: one Hückel determinant on Lewis structures."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import networkx as nx
import numpy as np

from mesomer.analyses.project.notation import Notation, read_structures
from mesomer.analyses.project.projector import solve_projection
from mesomer.analyses.vb.interpret.lewis import StructureLabeller
from mesomer.analyses.vb.setup.selection import Choice
from mesomer.chemistry.lewis.frame import hydrocarbon_frame
from mesomer.chemistry.lewis.pi import pi_system
from mesomer.chemistry.lewis.structure import Lewis
from mesomer.chemistry.nonorthogonal.structures import Structure
from mesomer.core.arrays import Matrix, Vector
from mesomer.core.errors import InputError
from mesomer.core.molecule import Molecule
from mesomer.core.notices import Notice

MAX_ATOMS = 20


@dataclass(frozen=True, eq=False)
class HuckelProjection:
    lewis: list[Lewis]
    coefficients: Vector
    overlap: Matrix
    tau: float
    warnings: list[Notice]


def huckel_projection(
    molecule: Molecule, numbers: Sequence[int] = (), structures: Choice | None = None
) -> HuckelProjection:
    """Project the ground state of a hydrocarbon, by default on the structures with the most double bonds."""
    atoms = pi_system(molecule, numbers).atoms
    if len(atoms) > MAX_ATOMS or any(molecule.symbols[atom] != "C" for atom in atoms):
        raise InputError(f"the Hückel projection takes π systems of up to {MAX_ATOMS} carbon atoms.")
    graph, electrons = molecule.bond_graph().subgraph(atoms), len(atoms) - molecule.charge
    levels, orbitals = np.linalg.eigh(-nx.to_numpy_array(graph, atoms))
    counts = (electrons + molecule.unpaired) // 2, (electrons - molecule.unpaired) // 2
    if any(0 < count < len(atoms) and levels[count] - levels[count - 1] < 1e-8 for count in counts):
        raise InputError(
            "the highest Hückel level is degenerate and partly filled, so one determinant cannot describe it."
        )
    names = [str(atom + 1) for atom in atoms]
    notation = read_structures(structures or _kekule(graph, *counts), names, electrons, molecule.unpaired)
    terms = [_terms(notation, structure, len(atoms)) for structure in notation.structures]
    overlap = np.array([[_overlap(bra, ket) for ket in terms] for bra in terms])
    images = np.array([_overlap(bra, [(orbitals[:, : counts[0]], orbitals[:, : counts[1]])]) for bra in terms])
    norms = np.sqrt(overlap.diagonal())
    overlap /= np.outer(norms, norms)
    coefficients, tau, warnings = solve_projection(overlap, images / norms)
    labeller = StructureLabeller(molecule, atoms, hydrocarbon_frame(molecule, atoms))
    return HuckelProjection(
        labeller.describe(notation.on_sites(), notation.texts), coefficients, overlap, tau, warnings
    )


def _kekule(graph: nx.Graph, alpha: int, beta: int) -> list[str]:
    bonds = min(len(nx.max_weight_matching(graph, maxcardinality=True)), beta, len(graph) - alpha)
    found = []
    for edges in combinations(graph.edges, bonds):
        if len(rest := set(graph).difference(*edges)) == len(graph) - 2 * bonds:
            for radicals in combinations(sorted(rest), alpha - beta):
                for pairs in combinations(sorted(rest.difference(radicals)), beta - bonds):
                    words = [f"{a + 1}={b + 1}" for a, b in edges] + [f"{a + 1}:" for a in pairs]
                    found.append(" ".join(words + [f"{a + 1}." for a in radicals]))
    return found


def _terms(notation: Notation, structure: Structure, size: int) -> list[tuple[Matrix, Matrix]]:
    orbitals = np.array([np.isin(range(size), centres) for centres in notation.centres], dtype=float).T
    return [(orbitals[:, list(term.alpha)], orbitals[:, list(term.beta)]) for term in structure.determinants()]


def _overlap(bra: list[tuple[Matrix, Matrix]], ket: list[tuple[Matrix, Matrix]]) -> float:
    return float(sum(np.linalg.det(a.T @ c) * np.linalg.det(b.T @ d) for a, b in bra for c, d in ket))
