"""Points on the surface of a molecule."""

import numpy as np
from pyscf import gto
from pyscf.data.radii import VDW
from scipy.cluster.vq import kmeans2
from scipy.spatial.distance import cdist

from mesomer.core.arrays import Matrix, Vector


def bondi_radii(mol: gto.Mole) -> Vector:
    return VDW[[gto.charge(mol.atom_pure_symbol(atom)) for atom in range(mol.natm)]]


def unit_sphere(count: int) -> Matrix:
    """Return evenly spread directions, on a golden-angle spiral."""
    z = 1 - (2 * np.arange(count) + 1) / count
    angle = np.pi * (3 - np.sqrt(5)) * np.arange(count)
    return np.column_stack([np.sqrt(1 - z**2) * np.cos(angle), np.sqrt(1 - z**2) * np.sin(angle), z])


def exposed_points(mol: gto.Mole, radii: Vector, per_atom: int) -> Matrix:
    """Return the points of each atom's sphere that no other sphere covers."""
    points = (mol.atom_coords()[:, None] + radii[:, None, None] * unit_sphere(per_atom)).reshape(-1, 3)
    return points[np.all(cdist(points, mol.atom_coords()) > radii - 1e-9, axis=1)]


def accessible_surface(mol: gto.Mole, probe_radius: float, density: float) -> Matrix:
    """Return evenly spaced points, ``density`` of them to the square bohr, on the solvent-accessible surface.

    They are the centres of a k-means clustering of a fine, uniform cover, moved back onto that cover.
    """
    radii, fine = bondi_radii(mol) + probe_radius, 100 * max(density, 0.05)
    spheres = [
        centre + radius * unit_sphere(round(4 * np.pi * radius**2 * fine))
        for centre, radius in zip(mol.atom_coords(), radii, strict=True)
    ]
    cover = np.vstack(spheres)
    cover = cover[np.all(cdist(cover, mol.atom_coords()) > radii - 1e-9, axis=1)]
    chosen, gaps = [], np.linalg.norm(cover - cover.mean(axis=0), axis=1) + 1e3
    for _ in range(max(4, round(len(cover) * density / fine))):
        chosen.append(cover[gaps.argmax()])
        gaps = np.minimum(gaps, np.linalg.norm(cover - chosen[-1], axis=1))
    centres = kmeans2(cover, np.array(chosen), iter=40, minit="matrix")[0]
    return cover[cdist(centres, cover).argmin(axis=1)]
