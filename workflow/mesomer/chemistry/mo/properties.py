"""What a state's density says of the molecule: charges, spins, bond orders and the dipole."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from pyscf import gto
from pyscf.data.nist import AU2DEBYE

from mesomer.chemistry.mo import populations
from mesomer.core.arrays import Array, Matrix, Vector
from mesomer.core.quantities import quantity


@dataclass(frozen=True, eq=False)
class Properties:
    """Charges, Mulliken's spin populations and Mayer's bond orders are by atom, with any ghosts last.

    ``dipole`` is a vector in debye, about the centre of nuclear charge. ``active_overlaps`` is over the active
    orbitals of a valence-bond function, and NaN for one that no structure uses. In BOVB each is taken from the first
    structure that has it. ``method`` names the function that they belong to: after VBPT2, VB-PDFT or VB-QMC that is
    the reference.
    """

    method: str = quantity("the function that they belong to", stored=False)
    mulliken_charges: Vector = quantity("Mulliken charge", "e", "atom")
    lowdin_charges: Vector = quantity("Löwdin charge", "e", "atom")
    spin_populations: Vector = quantity("spin population", "1", "atom")
    bond_orders: Matrix = quantity("Mayer bond order", "1", "atom other_atom")
    dipole: Vector = quantity("dipole moment", "debye", "axis")
    active_overlaps: Matrix = quantity("overlap of the active orbitals", "1", "site other_site", stored=False)


def density_properties(method: str, mol: gto.Mole, spins: Array, whole: gto.Mole | None = None) -> Properties:
    """``whole`` has the basis before its unused shells were dropped, on which Löwdin's charges depend."""
    density, spin = spins[0] + spins[1], spins[0] - spins[1]
    widen = np.eye(mol.nao)
    if whole is not None and whole.nao > mol.nao:
        widen = np.linalg.solve(whole.intor_symmetric("int1e_ovlp"), gto.intor_cross("int1e_ovlp", whole, mol))
    centre = np.average(mol.atom_coords(), axis=0, weights=[gto.charge(symbol) for symbol in mol.elements])
    return Properties(
        method,
        populations.mulliken_charges(mol, density),
        populations.lowdin_charges(whole or mol, widen @ density @ widen.T),
        populations.mulliken_populations(mol, spin),
        populations.mayer_bond_orders(mol, density) + populations.mayer_bond_orders(mol, spin),
        AU2DEBYE * (populations.dipole_moment(mol, density) - mol.charge * centre),
        np.zeros((0, 0)),
    )


def mean_properties(each: Sequence[Properties]) -> Properties:
    arrays = (name for name, value in vars(each[0]).items() if isinstance(value, np.ndarray))
    return replace(each[0], **{name: np.mean([getattr(state, name) for state in each], axis=0) for name in arrays})
