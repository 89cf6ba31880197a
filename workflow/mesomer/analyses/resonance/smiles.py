"""A Lewis structure as a SMILES string."""

from collections import Counter
from collections.abc import Collection, Sequence

from rdkit import Chem

from mesomer.analyses.resonance.lattice import Edge
from mesomer.chemistry.lewis.structure import Lewis


def smiles_of(symbols: Sequence[str], lewis: Lewis, long_bonds: Collection[Edge] = ()) -> str:
    """It starts from the first atom, and has no stereochemistry. A long bond is written as two radicals."""
    orders = Counter(ends for ends in (*lewis.inactive_bonds, *lewis.bonds) if ends not in long_bonds)
    neighbours = Counter(atom for ends in orders for atom in ends)
    hydrogens = Counter[int]()
    hidden = set()
    for first, second in (pair for ends in orders for pair in (ends, ends[::-1])):
        if symbols[first] == "H" != symbols[second] and neighbours[first] == 1:
            hidden.add(first)
            hydrogens[second] += 1
    table, places = Chem.RWMol(), {}
    for atom in (atom for atom in range(len(symbols)) if atom not in hidden):
        rdkit_atom = Chem.Atom(symbols[atom])
        rdkit_atom.SetNoImplicit(True)
        rdkit_atom.SetNumExplicitHs(hydrogens[atom])
        rdkit_atom.SetFormalCharge(lewis.charges[atom])
        places[atom] = table.AddAtom(rdkit_atom)
    for (first, second), order in sorted(orders.items()):
        if hidden.isdisjoint((first, second)):
            table.AddBond(places[first], places[second], Chem.BondType.values[min(order, 4)])
    table.UpdatePropertyCache(strict=False)
    # Without this, RDKit would give hydrogens to a radical or a carbene.
    Chem.AssignRadicals(table)
    return Chem.MolToSmiles(table, canonical=False, isomericSmiles=False)
