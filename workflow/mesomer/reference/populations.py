"""Atomic charges and bond orders from a density matrix."""

import numpy as np
from pyscf import gto
from scipy import linalg
from scipy.spatial.distance import cdist

from mesomer.arrays import Matrix, Vector
from mesomer.reference.surface import bondi_radii, exposed_points

_MERZ_KOLLMAN_SHELLS = (1.4, 1.6, 1.8, 2.0)


def mulliken_charges(mol: gto.Mole, density: Matrix) -> Vector:
    """Return Z_A - Σ_{μ on A} (PS)_μμ."""
    populations = np.einsum("ij,ji->i", density, mol.intor_symmetric("int1e_ovlp"))
    return mol.atom_charges() - np.add.reduceat(populations, mol.aoslice_by_atom()[:, 2])


def dipole_moment(mol: gto.Mole, density: Matrix) -> Vector:
    return mol.atom_charges() @ mol.atom_coords() - np.tensordot(mol.intor_symmetric("int1e_r"), density)


def esp_charges(mol: gto.Mole, density: Matrix) -> Vector:
    """Fit charges to the electrostatic potential, keeping the total charge and the dipole.

    For a diatomic the constraints decide everything, and the charge is μ/R.
    """
    centre = mol.atom_coords().mean(axis=0)
    constraints = np.vstack([np.ones(mol.natm), (mol.atom_coords() - centre).T])
    moments = np.concatenate([[mol.charge], dipole_moment(mol, density) - mol.charge * centre])
    charges = linalg.lstsq(constraints, moments, cond=1e-4)[0]
    free = linalg.null_space(constraints, rcond=1e-4)
    if not free.size:
        return charges
    points = np.vstack([exposed_points(mol, scale * bondi_radii(mol), 110) for scale in _MERZ_KOLLMAN_SHELLS])
    inverse_distances = 1 / cdist(points, mol.atom_coords())
    potential = inverse_distances @ mol.atom_charges() - np.tensordot(mol.intor("int1e_grids", grids=points), density)
    return charges + free @ linalg.lstsq(inverse_distances @ free, potential - inverse_distances @ charges)[0]


def mayer_bond_order(mol: gto.Mole, density: Matrix, first: int, second: int) -> float:
    """Return Σ (DS)_μν (DS)_νμ over the functions μ and ν of two atoms, for a closed shell."""
    product = density @ mol.intor_symmetric("int1e_ovlp")
    one, other = (slice(*mol.aoslice_by_atom()[atom, 2:]) for atom in (first, second))
    return float(np.sum(product[one, other] * product[other, one].T))
