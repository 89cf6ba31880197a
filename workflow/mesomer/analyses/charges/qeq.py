"""Charge equilibration of Rappé and Goddard (J. Phys. Chem. 1991, 95, 3358)."""

from collections.abc import Sequence

import numpy as np
from pyscf import gto

from mesomer.analyses.charges.equalise import equalise, iterate_hydrogens, require_physical, warn_of_runaway
from mesomer.analyses.charges.pairs import coulomb_matrix, distance_matrix
from mesomer.analyses.charges.parameters import AtomParameters, Overrides, atom_parameters
from mesomer.core.arrays import Vector
from mesomer.core.basis.mole import as_molecule
from mesomer.core.molecule import Molecule


def qeq(
    molecule: Molecule | gto.Mole, parameters: Overrides | None = None, *, hydrogen_iteration: bool = True
) -> Vector:
    """Return the charges that make E = Σ (χ_A Q_A + η_A Q_A²) + Σ_{A<B} J_AB Q_A Q_B stationary (Morales, eq 3).

    Args:
        molecule: a ``Molecule`` or a PySCF Mole
        parameters: changes to the parameters of some elements, as in {"O": {"chi": 8.7, "eta": 6.7}}, in eV, and "zeta"
            in 1/bohr
        hydrogen_iteration: let hydrogen's size and hardness follow its charge
    """
    molecule = as_molecule(molecule)
    distances = distance_matrix(molecule)

    def charges_for(atoms: Sequence[AtomParameters]) -> Vector:
        chi = np.array([atom.chi for atom in atoms])
        one_group = np.zeros(len(atoms), dtype=int)
        return equalise(chi, coulomb_matrix(atoms, distances), one_group, np.array([molecule.charge], float))

    atoms = atom_parameters(molecule.symbols, parameters)
    charges = iterate_hydrogens(charges_for, atoms) if hydrogen_iteration else charges_for(atoms)
    require_physical(charges, molecule.symbols)
    if hydrogen_iteration:
        warn_of_runaway(charges, molecule.symbols)
    return charges
