"""Compares a geometry that mesomer has made with the bonds that were written."""

from collections.abc import Iterable

import networkx as nx
from rdkit import Chem

from mesomer.core.molecule import Molecule
from mesomer.io.embedding.polyhedra import states_its_polyhedron
from mesomer.io.embedding.standard_form import skeleton_ranks
from mesomer.io.plausibility import has_short_contact, is_metal

Pair = tuple[int, int]

# In units of the sum of the covalent radii: a bond that has grown past the first is broken, and parts that are further
# apart than the second do not touch.
_BROKEN, _ADRIFT = 1.35, 3.5


def written_bonds(table: Chem.Mol) -> list[Pair]:
    ends = ((bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()) for bond in table.GetBonds())
    return [(min(pair), max(pair)) for pair in ends]


def broken_bonds(table: Chem.Mol, molecule: Molecule) -> list[Pair]:
    graph = molecule.bond_graph(_BROKEN)
    return [pair for pair in written_bonds(table) if not graph.has_edge(*pair)]


def bonds_like(table: Chem.Mol, pairs: Iterable[Pair]) -> list[Pair]:
    ranks = skeleton_ranks(table)
    kinds = [{ranks[atom] for atom in pair} for pair in pairs]
    return [pair for pair in written_bonds(table) if {ranks[atom] for atom in pair} in kinds]


def formed_bonds(table: Chem.Mol, start: Molecule, molecule: Molecule) -> list[Pair]:
    """Atoms that a small ring holds close from the start have formed no bond, and nor has a metal with its anion."""
    near, parts = start.bond_graph(_BROKEN), Chem.GetMolFrags(table)
    part_of = {atom: part for part in parts for atom in part}

    def is_new(first: int, second: int) -> bool:
        if part_of[first] == part_of[second]:
            return not near.has_edge(first, second)
        return not (is_metal(molecule.symbols[first]) or is_metal(molecule.symbols[second]))

    return [pair for pair in molecule.bond_graph().edges if is_new(*pair)]


def acidic_bonds(molecule: Molecule, pairs: Iterable[Pair]) -> list[Pair]:
    """Return those that join a hydrogen to an atom other than carbon, boron or a metal."""
    partners = {pair: {molecule.symbols[atom] for atom in pair} for pair in pairs}
    return [
        pair
        for pair, symbols in partners.items()
        if "H" in symbols and symbols != {"H"} and symbols.isdisjoint({"C", "B"}) and not any(map(is_metal, symbols))
    ]


def is_possible(table: Chem.Mol, molecule: Molecule) -> bool:
    return not has_short_contact(molecule) and not broken_bonds(table, molecule)


def is_adrift(molecule: Molecule) -> bool:
    return not nx.is_connected(molecule.bond_graph(_ADRIFT))


def is_other_isomer(table: Chem.Mol, molecule: Molecule) -> bool:
    """Say if a centre or a double bond whose configuration is written has another one."""
    built, conformer = Chem.Mol(table), Chem.Conformer(table.GetNumAtoms())
    for atom, position in enumerate(molecule.coordinates):
        conformer.SetAtomPosition(atom, position.tolist())
    built.RemoveAllConformers()
    built.AddConformer(conformer)
    Chem.AssignStereochemistryFrom3D(built)
    return not built.HasSubstructMatch(table, useChirality=True) or any(
        _polyhedron(atom) != _polyhedron(built.GetAtomWithIdx(atom.GetIdx()))
        for atom in filter(states_its_polyhedron, table.GetAtoms())
    )


def _polyhedron(atom: Chem.Atom) -> tuple[Chem.ChiralType, int | None]:
    return atom.GetChiralTag(), atom.GetPropsAsDict(True, True).get("_chiralPermutation")
