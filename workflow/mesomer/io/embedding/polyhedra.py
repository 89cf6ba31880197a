"""The angles round a hypervalent atom or a metal with two bonds, by the repulsion of electron pairs (VSEPR)."""

from itertools import combinations, permutations

import numpy as np
from rdkit import Chem

from mesomer.core.arrays import Matrix
from mesomer.core.molecule import Molecule, is_transition_metal, period

# Keyed by the neighbour with the lower index, the atom and the other neighbour.
Cosines = dict[tuple[int, int, int], float]

_AXIS = [(0.0, 0.0, 1.0), (0.0, 0.0, -1.0)]
# What counts against an arrangement, on the scale of ``_pull``: a multiple bond on an axis, and a ring that is spread.
_MULTIPLE_BOND, _SPREAD_RING = 4, 100
_LARGEST_TIGHT_RING = 6
_LINEAR_METALS = {"Be", "Mg", "Zn", "Cd", "Hg"}
_STATED_POLYHEDRA = (
    Chem.ChiralType.CHI_SQUAREPLANAR,
    Chem.ChiralType.CHI_TRIGONALBIPYRAMIDAL,
    Chem.ChiralType.CHI_OCTAHEDRAL,
)
# In degrees. Lone pairs close an angle by less than this, as SF4's from 120 to 102.
_DISTORTED = 24


def _equator(corners: int, *taken: int) -> list[tuple[float, float, float]]:
    return [(np.cos(angle), np.sin(angle), 0.0) for angle in 2 * np.pi / corners * np.array(taken)]


# The corners of each bipyramid. Lone pairs take the last ones.
_CORNERS = {
    5: np.array([*_AXIS, *_equator(3, 0, 1, 2)]),
    6: np.array([*_equator(4, 0, 2, 1, 3), *_AXIS]),
    7: np.array([*_equator(5, 0, 1, 2, 3, 4), *_AXIS]),
}


def unshared_electrons(atom: Chem.Atom) -> int:
    outer = Chem.GetPeriodicTable().GetNOuterElecs(atom.GetAtomicNum())
    dative = [bond for bond in atom.GetBonds() if bond.GetBondType() == Chem.BondType.DATIVE]
    donated = sum(bond.GetBeginAtomIdx() == atom.GetIdx() for bond in dative)
    return outer - atom.GetFormalCharge() - atom.GetTotalValence() - 2 * donated


def is_hypervalent(atom: Chem.Atom) -> bool:
    return atom.GetDegree() > 1 and _domains(atom) > 4


def states_its_polyhedron(atom: Chem.Atom) -> bool:
    """Say if a mark such as @SP1 tells how the neighbours of an atom that is no tetrahedron lie."""
    return atom.GetChiralTag() in _STATED_POLYHEDRA


def ideal_cosines(table: Chem.Mol) -> Cosines:
    """Return the angles at each such atom, unless the string itself says how its neighbours lie."""
    cosines = {}
    for atom in table.GetAtoms():
        if atom.GetSymbol() in _LINEAR_METALS and atom.GetDegree() == 2 and not atom.IsInRing():
            first, second = sorted(other.GetIdx() for other in atom.GetNeighbors())
            cosines[first, atom.GetIdx(), second] = -1.0
    for atom in filter(is_hypervalent, table.GetAtoms()):
        if _domains(atom) in _CORNERS and not states_its_polyhedron(atom):
            corners = _arranged(atom, _CORNERS[_domains(atom)][: atom.GetDegree()])
            neighbours = [bond.GetOtherAtomIdx(atom.GetIdx()) for bond in atom.GetBonds()]
            for (first, one), (second, other) in combinations(zip(neighbours, corners, strict=True), 2):
                cosines[min(first, second), atom.GetIdx(), max(first, second)] = float(np.clip(one @ other, -1, 1))
    return cosines


def lost_shapes(table: Chem.Mol, molecule: Molecule) -> Cosines:
    """Return the ideal angles of each atom that has another shape. An open d shell may truly prefer one."""
    ideal, distorted = ideal_cosines(table), set()
    for (first, atom, second), cosine in ideal.items():
        arms = molecule.coordinates[[first, second]] - molecule.coordinates[atom]
        angle = np.arctan2(np.linalg.norm(np.cross(*arms)), arms[0] @ arms[1])
        symbol = molecule.symbols[atom]
        obeys = symbol in _LINEAR_METALS or not is_transition_metal(symbol)
        if obeys and np.degrees(abs(angle - np.arccos(cosine))) > _DISTORTED:
            distorted.add(atom)
    return {atoms: cosine for atoms, cosine in ideal.items() if atoms[1] in distorted}


def _domains(atom: Chem.Atom) -> int:
    lone_pairs = 0 if is_transition_metal(atom.GetSymbol()) else max(0, unshared_electrons(atom)) // 2
    return atom.GetDegree() + lone_pairs


def _arranged(atom: Chem.Atom, corners: Matrix) -> Matrix:
    """Return a corner for each bond. Electronegative atoms face each other, and a small ring spans a right angle."""
    bonds, cosines = list(atom.GetBonds()), corners @ corners.T
    on_axis = np.isclose(cosines.min(axis=1), -1)
    pulls = np.array([_pull(bond, atom) for bond in bonds])
    rings = [ring for ring in atom.GetOwningMol().GetRingInfo().BondRings() if len(ring) <= _LARGEST_TIGHT_RING]
    tied = [
        (i, j)
        for i, j in combinations(range(len(bonds)), 2)
        if any(bonds[i].GetIdx() in ring and bonds[j].GetIdx() in ring for ring in rings)
    ]

    def cost(order: tuple[int, ...]) -> float:
        spread = sum(max(0, -cosines[order[i], order[j]]) for i, j in tied)
        return round(_SPREAD_RING * spread - pulls @ on_axis[list(order)], 6)

    return corners[list(min(permutations(range(len(bonds))), key=cost))]


def _pull(bond: Chem.Bond, centre: Chem.Atom) -> float:
    """Return a rough electronegativity of the neighbour, from its place in the periodic table."""
    other = bond.GetOtherAtom(centre)
    outer = 4 if other.GetAtomicNum() == 1 else Chem.GetPeriodicTable().GetNOuterElecs(other.GetAtomicNum())
    is_multiple = bond.GetBondTypeAsDouble() > 1 or other.GetFormalCharge() < 0
    return outer - period(other.GetSymbol()) / 2 - (_MULTIPLE_BOND if is_multiple else 0)
