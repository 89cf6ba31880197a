"""A closed shell's exchange and correlation, from basis functions that are put on the grid once."""

from typing import Any

import numpy as np
from pyscf import dft, gto

from mesomer.chemistry.mo.scf import SCF
from mesomer.core.arrays import Array, Matrix

# Blocks of this many points stay in the processor's cache between the density and the potential.
_POINTS_AT_ONCE = 512
_MOST_STORED_VALUES = 1.5e8


class StoredGrid(dft.numint.NumInt):
    """PySCF evaluates the basis again in every iteration, which is most of the time of a small molecule."""

    def __init__(self, mol: gto.Mole, grids: dft.Grids) -> None:
        super().__init__()
        starts = range(0, len(grids.weights), _POINTS_AT_ONCE)
        self.weights = [grids.weights[start : start + _POINTS_AT_ONCE] for start in starts]
        self.values: list[Array] = [
            self.eval_ao(mol, grids.coords[start : start + _POINTS_AT_ONCE], deriv=1).transpose(0, 2, 1)
            for start in starts
        ]

    def nr_rks(
        self, mol: gto.Mole, grids: Any, xc: str, density: Any, *_: Any, **__: Any
    ) -> tuple[float, float, Matrix]:
        """Return the electrons, the energy and the potential of a gradient-corrected functional."""
        occupations, orbitals = np.linalg.eigh(density)
        kept = np.abs(occupations) > 1e-12
        electrons, energy, potential = 0.0, 0.0, np.zeros_like(density, subok=False)
        for weights, values in zip(self.weights, self.values, strict=True):
            on_grid = orbitals[:, kept].T @ values
            rho = np.einsum("kig,ig->kg", on_grid, occupations[kept, None] * on_grid[0]) * [[1], [2], [2], [2]]
            per_electron, slopes = self.eval_xc_eff(xc, rho, deriv=1, xctype="GGA")[:2]
            electrons, energy = electrons + weights @ rho[0], energy + weights @ (rho[0] * per_electron)
            potential += values[0] @ np.einsum("kig,kg->ig", values, weights * slopes * [[0.5], [1], [1], [1]]).T
        return electrons, energy, potential + potential.T


def store_grid(field: SCF) -> SCF:
    """Keep the grid of a closed shell with a gradient-corrected functional, if that takes a gigabyte or less."""
    if not field.mol.spin and dft.libxc.xc_type(field.xc) == "GGA":
        field.grids.build()
        if 4 * field.grids.weights.size * field.mol.nao < _MOST_STORED_VALUES:
            field._numint = StoredGrid(field.mol, field.grids)
    return field
