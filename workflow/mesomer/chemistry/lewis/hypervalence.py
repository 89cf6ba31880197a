"""Atoms whose bonds cannot all be two-centre ones."""

import networkx as nx

from mesomer.chemistry.lewis.bonding import Bonding
from mesomer.core.molecule import is_transition_metal

_OCTET = 8


def hypervalent_atoms(bonding: Bonding, skeleton: nx.Graph) -> list[int]:
    return [atom for atom in skeleton if skeleton.degree[atom] > max(4, bonding.valence(atom).shape[1])]


def electron_rich_atoms(bonding: Bonding, skeleton: nx.Graph) -> list[int]:
    """Return the main-group atoms whose lone pairs take them past an octet, as in SF4. A lone pair has their s."""
    symbols, valence = bonding.molecule.symbols, bonding.atomic.kernels
    return [
        atom
        for atom, bonds in skeleton.degree
        if not is_transition_metal(symbols[atom]) and bonds <= 4 and valence[atom] + bonds > _OCTET
    ]
