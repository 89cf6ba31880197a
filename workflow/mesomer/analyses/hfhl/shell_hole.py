"""A Coulomb hole whose range follows the shell: exp(-α r12²)/r12 with α = κ ρ(r).

The hole is short beside the shell, so it acts as 2π/α times a δ function, and E = -(2π/κ) ∫ Π(r)/ρ(r) dr, with Π
the density of pairs whose electrons are both at r. The first power of ρ gives a pair the same energy whatever its
size, as the two-electron ions from He to Ne have to within a tenth.
"""

import numpy as np
from pyscf import dft, gto

from mesomer.chemistry.nonorthogonal.blocks import group_structures
from mesomer.chemistry.nonorthogonal.energy import evaluate
from mesomer.chemistry.nonorthogonal.optimise import Optimum
from mesomer.core.arrays import Matrix, Vector
from mesomer.core.integrals.hamiltonian import Hamiltonian

_RADII, _LATITUDES = 45, 16
# With the two mirror planes, these average exactly over products of four σ and π orbitals.
_LONGITUDES = np.pi / 8 * np.array([1, 3])


def axial_grid(mol: gto.Mole) -> tuple[Matrix, Vector]:
    """Return Becke's points and weights for atoms on the z axis. The longitude runs fastest."""
    heights, shares = np.polynomial.legendre.leggauss(_LATITUDES)
    around = np.sqrt(1 - heights**2)[:, None] * np.exp(1j * _LONGITUDES)
    directions = np.column_stack([around.real.ravel(), around.imag.ravel(), np.repeat(heights, 2)])
    spheres = {}
    for atom in range(mol.natm):
        radii, steps = dft.radi.treutler(_RADII, gto.charge(mol.atom_pure_symbol(atom)))
        volumes = np.outer(np.pi * radii**2 * steps, np.repeat(shares, 2))
        spheres[mol.atom_symbol(atom)] = (radii[:, None, None] * directions).reshape(-1, 3), volumes.ravel()
    return dft.gen_grid.get_partition(mol, spheres)


class ShellHole:
    def __init__(self, integrals: Hamiltonian, kappa: float) -> None:
        points, self.weights = axial_grid(integrals.mol)
        self.integrals, self.kappa, self.values = integrals, kappa, dft.numint.eval_ao(integrals.mol, points)

    def energy(self, optimum: Optimum) -> float:
        """The density is averaged about the axis, and an atom's over its components too.

        So open p shells, which a molecule orients, do not quite reach the atoms' energy far apart.
        """
        blocks, orbitals, roots = group_structures(optimum.model.structures), optimum.orbitals, optimum.model.roots
        evaluation = optimum.evaluation
        if any(orbital.frozen for orbital in optimum.model.orbitals):
            # The optimiser leaves frozen structures out of its density.
            evaluation = evaluate(self.integrals, blocks, orbitals, roots)
        density = np.einsum("gm,gm->g", self.values @ evaluation.density, self.values)
        density = np.repeat(density.reshape(-1, 2).mean(axis=1), 2)
        kept = self.weights * density > 1e-10
        strengths = 2 * np.pi * self.weights[kept] / (self.kappa * density[kept])
        values = (strengths[:, None] ** 0.25 * self.values[kept] @ orbitals).T
        # Over the orbitals themselves, a contact interaction has one factor for each point.
        overlap = orbitals.T @ self.integrals.overlap @ orbitals
        contact = Hamiltonian(self.integrals.mol, overlap, 0 * overlap, values[:, :, None] * values.T, 0.0)
        matrix, states = evaluate(contact, blocks, np.eye(len(overlap)), [0.0]).hamiltonian, evaluation.states
        return -float(sum(share * states[:, k] @ matrix @ states[:, k] for k, share in enumerate(roots)))
