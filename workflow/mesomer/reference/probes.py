"""LDA calculations of one molecule in many external potentials."""

from dataclasses import dataclass

import numpy as np
from pyscf import df, dft, gto, lib

from mesomer.arrays import Matrix, Vector
from mesomer.errors import CalculationError
from mesomer.integrals.basis import from_pyscf
from mesomer.reference.populations import dipole_moment
from mesomer.reference.scf import FUNCTIONALS, new_scf

_FIELD = 2e-3


@dataclass(frozen=True, eq=False)
class LdaState:
    density: Matrix
    dipole: Vector
    highest_level: float


class PerturbedLda:
    """A potential changes only the one-electron matrix, so the integrals and the grid are made once."""

    def __init__(self, mol: gto.Mole, max_cycles: int = 80) -> None:
        self.mol, self.field = mol, new_scf(mol, FUNCTIONALS["lda"])
        self.core = self.field.get_hcore()
        grids = dft.Grids(mol)
        grids.level = 2
        grids.build()
        self.weights, self.values = grids.weights, dft.numint.eval_ao(mol, grids.coords)
        self.field.get_veff, self.field.conv_tol, self.field.max_cycle = self._potential, 1e-9, max_cycles

    def _potential(self, mol: gto.Mole, density: Matrix, *_: object) -> Matrix:
        on_grid = np.einsum("gi,gi->g", self.values @ density, self.values)
        energy, (potential, *_) = dft.libxc.eval_xc(self.field.xc, on_grid)[:2]  # type: ignore[assignment]
        coulomb = self.field.get_j(mol, density)
        # The LDA potential is negative everywhere, which makes its matrix a cheap symmetric product.
        scaled = self.values * np.sqrt(np.abs(self.weights * potential))[:, None]
        negative = scaled[self.weights < 0]
        total = coulomb - scaled.T @ scaled + 2 * negative.T @ negative
        return lib.tag_array(
            total, ecoul=np.vdot(coulomb, density) / 2, exc=self.weights @ (on_grid * energy), vj=coulomb, vk=None
        )

    def solve(
        self, potential: Matrix | float = 0.0, start: Matrix | None = None, name: str = "with no probe"
    ) -> LdaState:
        self.field.get_hcore = lambda *_: self.core + potential
        self.field.kernel(dm0=start)
        if not self.field.converged:
            raise CalculationError(f"the LDA calculation of {from_pyscf(self.mol).formula} {name} did not converge.")
        density = np.asarray(self.field.make_rdm1())
        return LdaState(density, dipole_moment(self.mol, density), self.field.mo_energy[self.field.mo_occ > 0].max())

    def polarizability(self, start: Matrix) -> Matrix:
        """Return dμ/dE by central differences."""
        rows = []
        for axis, position in zip("xyz", self.mol.intor_symmetric("int1e_r"), strict=True):
            along, against = (
                self.solve(sign * _FIELD * position, start, f"in a field along {axis}") for sign in (1, -1)
            )
            rows.append((along.dipole - against.dipole) / (2 * _FIELD))
        return np.array(rows)


def probe_matrix(mol: gto.Mole, position: Vector, exponent: float) -> Matrix:
    """Return the potential of a unit Gaussian charge, between the basis functions."""
    probe = gto.fakemol_for_charges(position[None, :], expnt=exponent)
    probe.cart = mol.cart
    return df.incore.aux_e2(mol, probe)[:, :, 0]


def favourable_signs(mol: gto.Mole, density: Matrix, positions: Matrix, exponent: float) -> Vector:
    """Return the sign of the charge that the unperturbed molecule attracts at each position."""
    nuclear = 1 / np.linalg.norm(positions[:, None] - mol.atom_coords(), axis=2) @ mol.atom_charges()
    electronic = np.array([np.vdot(probe_matrix(mol, position, exponent), density) for position in positions])
    return np.where(nuclear > electronic, -1.0, 1.0)
