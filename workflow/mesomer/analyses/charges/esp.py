"""Charges that are fitted to the electrostatic potential, on the shells of Merz and Kollman."""

import numpy as np
from pyscf import gto
from scipy import linalg
from scipy.spatial.distance import cdist

from mesomer.analyses.charges.surface import bondi_radii, exposed_points
from mesomer.chemistry.mo.populations import dipole_moment
from mesomer.core.arrays import Matrix, Vector

_MERZ_KOLLMAN_SHELLS = (1.4, 1.6, 1.8, 2.0)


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
