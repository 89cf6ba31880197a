"""The survey's relative energies: two conformers, or two spin states, in one active space."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from mesomer import Molecule
from mesomer.core.units import ANGSTROM
from rdkit import Chem
from rdkit.Chem import AllChem, rdMolTransforms
from survey_cases import ETHENE, FORMALDEHYDE, Case, case, centre, line, ring, two_ends


@dataclass(frozen=True)
class Pair:
    kind: str
    name: str
    first: Case
    second: Case


def twisted(smiles: str, dihedral: tuple[int, ...], angle: float) -> Molecule:
    """Return MMFF's geometry with one dihedral angle turned rigidly. Atoms count from 1, with the hydrogens last."""
    graph = Chem.AddHs(Chem.MolFromSmiles(smiles))
    AllChem.EmbedMolecule(graph, randomSeed=1)
    AllChem.MMFFOptimizeMolecule(graph)
    rdMolTransforms.SetDihedralDeg(graph.GetConformer(), *(number - 1 for number in dihedral), angle)
    symbols = tuple(atom.GetSymbol() for atom in graph.GetAtoms())
    return Molecule(symbols, np.array(graph.GetConformer().GetPositions()) * ANGSTROM, Chem.GetFormalCharge(graph))


CONFORMERS = [
    ("fluoromethanol", "FCO", (1, 2, 3, 6), (65, 180), "3: 1-2"),
    ("chloromethanol", "ClCO", (1, 2, 3, 6), (65, 180), "3: 1-2"),
    ("fluoromethylamine", "FCN", (1, 2, 3, 6), (60, 180), "3: 1-2"),
    ("methanediol", "OCO", (1, 2, 3, 7), (65, 180), "3: 1-2"),
    ("fluoromethanethiol", "FCS", (1, 2, 3, 6), (65, 180), "3: 1-2"),
    ("ethane", "CC", (3, 1, 2, 6), (60, 0), "1-2"),
    ("difluoroethane", "FCCF", (1, 2, 3, 4), (65, 180), "1-2 3-4"),
    ("hydrogen peroxide", "OO", (3, 1, 2, 4), (115, 0), "1-2"),
    ("disulfane", "SS", (3, 1, 2, 4), (90, 180), "1-2"),
    ("hydrazine", "NN", (3, 1, 2, 5), (90, 180), "1-2"),
    ("hydroxylamine", "NO", (3, 1, 2, 5), (120, 300), "1-2 1:"),
    ("formic acid", "O=CO", (1, 2, 3, 5), (0, 180), "1=2 3:"),
    ("formic acid, twisted", "O=CO", (1, 2, 3, 5), (0, 90), "1=2 3:"),
    ("vinyl alcohol", "C=CO", (1, 2, 3, 7), (0, 90), "pi:1-2 3:"),
    ("butadiene", "C=CC=C", (1, 2, 3, 4), (180, 90), "pi:1-2 pi:3-4"),
    ("acrolein", "C=CC=O", (1, 2, 3, 4), (180, 0), "pi:1-2 pi:3-4"),
    ("nitrous acid", "O=NO", (1, 2, 3, 4), (0, 180), "2-3"),
]
SPIN_GAPS = [
    ("methylene", centre("C", "H", 2, 1.1, 58), "1-2 1-3 1: empty:1", "1-2 1-3 1. 1."),
    ("silylene", centre("Si", "H", 2, 1.5, 52), "1-2 1-3 1: empty:1", "1-2 1-3 1. 1."),
    ("imidogen", line("N", 1.04, "H"), "1-2 1. 1.", "1-2 1. 1."),
    ("dioxygen", line("O", 1.21, "O"), "1#2", "1#2"),
    ("sulfur monoxide", line("S", 1.48, "O"), "1#2", "1#2"),
    ("ethene", ETHENE, "1=2", "1=2"),
    ("twisted ethene", two_ends("C", 1.46, "C", 2, 1.08, 121.5, 90), "1. 2.", "1. 2."),
    ("formaldehyde", FORMALDEHYDE, "1=2 2:", "1=2 2."),
    ("p-benzyne", [atom for k, atom in enumerate(ring("C C C C C C", 1.39)) if k not in (6, 9)], "1. 4.", "1. 4."),
    ("m-benzyne", [atom for k, atom in enumerate(ring("C C C C C C", 1.39)) if k not in (6, 8)], "1. 3.", "1. 3."),
]


def pairs() -> Iterator[Pair]:
    for name, smiles, dihedral, angles, active in CONFORMERS:
        first, second = (Case("", name, twisted(smiles, dihedral, angle), active, "6-31g*") for angle in angles)
        yield Pair("conformers", name, first, second)
    for name, atoms, singlet, triplet in SPIN_GAPS:
        first, second = case("", name, atoms, singlet, 0, 1), case("", name, atoms, triplet, 0, 3)
        yield Pair("spin gaps", name, *(replace(state, basis="6-31g*") for state in (first, second)))
