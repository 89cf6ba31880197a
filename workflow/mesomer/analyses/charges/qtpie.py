"""QTPIE, the polyatomic overlap-weighted model of Chen and Martínez (Chem. Phys. Lett. 2007, 438, 315)."""

import numpy as np
from pyscf import gto
from scipy.sparse.csgraph import connected_components

from mesomer.analyses.charges.equalise import equalise, require_physical
from mesomer.analyses.charges.pairs import coulomb_matrix, distance_matrix, overlap_matrix
from mesomer.analyses.charges.parameters import Overrides, atom_parameters
from mesomer.core.arrays import Vector
from mesomer.core.basis.mole import as_molecule
from mesomer.core.errors import InputError
from mesomer.core.molecule import Molecule

SMALLEST_CONDUCTING_OVERLAP = 1e-3


def qtpie(molecule: Molecule | gto.Mole, parameters: Overrides | None = None) -> Vector:
    """Return the charges that equalise the voltages v_A = Σ_B (χ_A - χ_B) S_AB / Σ_B S_AB.

    Charge moves only between atoms that overlap. One constraint on the total would still let it leak
    between distant molecules, so each overlapping cluster conserves its own.

    Args:
        molecule: a ``Molecule`` or a PySCF Mole
        parameters: changes to the parameters of some elements, as in {"O": {"chi": 8.7, "eta": 6.7}}, in eV, and "zeta"
            in 1/bohr
    """
    molecule = as_molecule(molecule)
    atoms = atom_parameters(molecule.symbols, parameters)
    distances = distance_matrix(molecule)
    overlap = overlap_matrix(atoms, distances)
    count, clusters = connected_components(overlap > SMALLEST_CONDUCTING_OVERLAP)
    if count > 1 and molecule.charge:
        raise InputError(
            f"QTPIE cannot tell which of {count} separate molecules carries the charge of "
            f"{molecule.charge:+d}. Run each on its own, or use the qeq model."
        )
    chi = np.array([atom.chi for atom in atoms])
    voltage = chi - overlap @ chi / overlap.sum(axis=1)
    charges = equalise(voltage, coulomb_matrix(atoms, distances), clusters, np.full(count, float(molecule.charge)))
    return require_physical(charges, molecule.symbols)
