"""LDA calculations of one molecule in many external potentials."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from pyscf import df, dft, gto, lib

from mesomer.analyses.charges.nearby_lda import NearbyLda
from mesomer.chemistry.mo.populations import dipole_moment
from mesomer.chemistry.mo.scf import FUNCTIONALS, new_scf
from mesomer.core.arrays import Array, Matrix, Vector
from mesomer.core.basis.mole import from_pyscf
from mesomer.core.errors import CalculationError
from mesomer.core.memory import require_memory

_FIELD = 2e-3

# The functions' values on the grid are held in this many arrays. A carbon atom has about this many points.
_GRID_ARRAYS, _POINTS_PER_ATOM = 3, 11_000


@dataclass(frozen=True, eq=False)
class LdaState:
    """``orbitals`` and their ``levels`` may end with the last occupied one."""

    orbitals: Matrix
    levels: Vector
    density: Matrix
    dipole: Vector
    highest_level: float


class PerturbedLda:
    """A potential changes only the one-electron matrix, so the integrals and the grid are made once."""

    def __init__(self, mol: gto.Mole, max_cycles: int = 80) -> None:
        needed = _GRID_ARRAYS * 8 * _POINTS_PER_ATOM * mol.natm * int(mol.nao)
        require_memory(needed, f"the LDA probes in {mol.nao} basis functions", "Choose a smaller basis.")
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
        return self._state(self.field.mo_coeff, self.field.mo_energy)

    def _state(self, orbitals: Matrix, levels: Vector) -> LdaState:
        pairs = self.mol.nelec[0]
        density = 2 * orbitals[:, :pairs] @ orbitals[:, :pairs].T
        return LdaState(orbitals, levels, density, dipole_moment(self.mol, density), levels[pairs - 1])

    @cached_property
    def ground(self) -> LdaState:
        rough = new_scf(self.mol, self.field.xc).set(conv_tol=1e-4, conv_check=False)
        rough.grids.level = 0
        rough.kernel()
        self.field._eri = rough._eri
        return self.solve(start=np.asarray(rough.make_rdm1()))

    @cached_property
    def _nearby(self) -> NearbyLda:
        return NearbyLda(self.field, self.ground.orbitals, self.ground.levels, self.weights, self.values)

    def solve_many(self, potentials: Mapping[str, Matrix]) -> list[LdaState]:
        """Solve for potentials by their names: the weak ones together, and any others one by one."""
        found = self._nearby.solve(np.array(list(potentials.values())))
        return [
            self.solve(potential, self.ground.density, name) if result is None else self._state(*result)
            for (name, potential), result in zip(potentials.items(), found, strict=True)
        ]

    def polarizability(self) -> Matrix:
        """Return dμ/dE by central differences."""
        fields = {
            f"in a field along {sign}{axis}": strength * position
            for axis, position in zip("xyz", self.mol.intor_symmetric("int1e_r"), strict=True)
            for sign, strength in (("+", _FIELD), ("-", -_FIELD))
        }
        dipoles = np.array([state.dipole for state in self.solve_many(fields)])
        return (dipoles[::2] - dipoles[1::2]) / (2 * _FIELD)


def probe_matrix(mol: gto.Mole, position: Vector, exponent: float) -> Matrix:
    """Return the potential of a unit Gaussian charge, between the basis functions."""
    probe = gto.fakemol_for_charges(position[None, :], expnt=exponent)
    probe.cart = mol.cart
    return df.incore.aux_e2(mol, probe)[:, :, 0]


def favourable_signs(mol: gto.Mole, density: Matrix, positions: Matrix, matrices: Array) -> Vector:
    """Return the sign of the charge that the unperturbed molecule attracts at each position, given its probe matrix."""
    nuclear = 1 / np.linalg.norm(positions[:, None] - mol.atom_coords(), axis=2) @ mol.atom_charges()
    return np.where(nuclear > np.tensordot(matrices, density), -1.0, 1.0)
