"""Numbers a molecule's atoms by a SMARTS pattern, so that one option names the same atoms in a whole series."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np
from rdkit import Chem, rdBase
from rdkit.Chem import rdDetermineBonds
from scipy.spatial.distance import cdist

from mesomer.core.errors import InputError, listed, quote
from mesomer.core.molecule import Molecule
from mesomer.core.notices import Remark, announce, warn
from mesomer.core.units import ANGSTROM
from mesomer.io.connections import mol_table
from mesomer.io.embedding.standard_form import skeleton_ranks
from mesomer.io.recognition import SMILES, format_of, is_smiles

_LONGEST_PATTERN = 500
# In bohr: two atoms lie alike if their mean distances from all the atoms differ by less.
_ALIKE = 0.05
# RDKit's search for bond orders grows exponentially where there is no answer.
_MOST_ASSIGNMENTS = 20_000


def read_pattern(smarts: str) -> tuple[Chem.Mol, list[int]]:
    """Return the pattern and its named atoms in order: those with a number, as in [N:1], or else all."""
    with rdBase.BlockLogs():
        is_one_word = len(smarts.split()) == 1 and len(smarts) < _LONGEST_PATTERN and smarts.isascii()
        if not is_one_word or (query := Chem.MolFromSmarts(smarts.strip())) is None:
            raise InputError(f'{quote(smarts)} is not a SMARTS pattern. Write one such as "[NH2:1][c:2]".')
    numbered = sorted((atom.GetAtomMapNum(), atom.GetIdx()) for atom in query.GetAtoms() if atom.GetAtomMapNum())
    if [number for number, _ in numbered] != list(range(1, len(numbered) + 1)):
        raise InputError(f"the atoms of {quote(smarts)} need the numbers 1, 2, 3 and so on, each once.")
    return query, [atom for _, atom in numbered] or list(range(query.GetNumAtoms()))


def pattern_order(molecule: Molecule, smarts: str, source: str, text: str = "") -> list[int]:
    """Return the atoms that the pattern names, and then the others. The molecule was read from ``text``."""
    query, named = read_pattern(smarts)
    table, has_orders = bond_table(molecule, source, text)
    matches = sorted({tuple(match[k] for k in named) for match in table.GetSubstructMatches(query, uniquify=False)})
    if not matches:
        hint = "" if has_orders else " Its geometry gives no bond orders, so write any bond as ~ and a carbon as [#6]."
        raise InputError(f"{source}: the pattern {quote(smarts)} is not in it.{hint}")
    first, ranks = matches[0], skeleton_ranks(table)
    atoms = listed(molecule.labels[atom] for atom in first)
    is_ambiguous = len({tuple(ranks[atom] for atom in match) for match in matches}) > 1
    if not is_smiles(source):
        # A geometry tells apart what its bonds do not, as the donor and the acceptor of a water dimer.
        remoteness = cdist(molecule.coordinates, molecule.coordinates).mean(axis=1)
        is_ambiguous |= bool(np.ptp(remoteness[np.array(matches)], axis=0).max() > _ALIKE)
    if is_ambiguous:
        warn("ambiguous-pattern", f"{source}: The pattern fits in several different ways. It was taken on {atoms}.")
    remark = f"{source}: The pattern's atoms, which were {atoms}, are numbered first. The others follow in their order."
    announce([Remark("pattern-atoms", remark)])
    return [*first, *(atom for atom in range(len(molecule.symbols)) if atom not in first)]


def bond_table(molecule: Molecule, source: str, text: str = "") -> tuple[Chem.Mol, bool]:
    """Return the bonds that are stated, or else that the geometry shows, and whether they have their orders."""
    with rdBase.BlockLogs():
        if is_smiles(source):
            table = Chem.MolFromSmiles(source[len(SMILES) :].strip(), sanitize=False)
            Chem.SanitizeMol(table, Chem.SANITIZE_ALL ^ Chem.SANITIZE_PROPERTIES)
            return Chem.AddHs(table), True
        if text and format_of(text, source) == "mol":
            table = mol_table(text)
            Chem.SanitizeMol(table, Chem.SANITIZE_ALL ^ Chem.SANITIZE_PROPERTIES, catchErrors=True)
            return Chem.AddHs(table), True
        table = _skeleton(molecule, list(molecule.bond_graph().edges))
        with suppress(ValueError, RuntimeError):
            if not molecule.unpaired:
                ordered = Chem.Mol(table)
                rdDetermineBonds.DetermineBondOrders(ordered, molecule.charge, maxIterations=_MOST_ASSIGNMENTS)
                return ordered, True
        return table, False


def _skeleton(molecule: Molecule, bonds: Sequence[tuple[int, int]]) -> Chem.Mol:
    table, conformer = Chem.RWMol(), Chem.Conformer(len(molecule.symbols))
    for symbol in molecule.symbols:
        table.GetAtomWithIdx(table.AddAtom(Chem.Atom(symbol))).SetNoImplicit(True)
    for first, second in bonds:
        table.AddBond(int(first), int(second), Chem.BondType.SINGLE)
    conformer.SetPositions(molecule.coordinates / ANGSTROM)
    table.AddConformer(conformer)
    table.UpdatePropertyCache(strict=False)
    Chem.SanitizeMol(table, Chem.SANITIZE_SYMMRINGS)
    return table.GetMol()
