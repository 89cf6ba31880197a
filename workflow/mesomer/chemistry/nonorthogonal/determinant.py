"""The energy of one determinant of nonorthogonal orbitals, by Hartree-Fock or any functional.

Each spin has the density D = C (C'SC)⁻¹ C' and the Kohn-Sham matrix F, so that dE/dC = 2 (1 - SD) F C (C'SC)⁻¹
(Mo, Song and Lin, J. Phys. Chem. A 2007, 111, 8291).

The model has one structure of pairs. If it is unrestricted, it has one such structure for the orbitals of each spin,
since those mix freely among themselves, just as pairs do.
"""

from dataclasses import dataclass

import numpy as np

from mesomer.chemistry.mo.scf import SCF
from mesomer.chemistry.nonorthogonal.blocks import core_frame
from mesomer.chemistry.nonorthogonal.model import Model
from mesomer.core.arrays import Array, Matrix, Vector
from mesomer.core.numerics.linear import eigenvectors_within


@dataclass(frozen=True, eq=False)
class DeterminantEvaluation:
    """``occupied`` holds orthonormal orbitals, and ``focks`` the Kohn-Sham matrix, for each structure of the model.

    The ``gradient`` is by these very ``orbitals``, which need not be normalised.
    """

    orbitals: Matrix
    energy: float
    gradient: Matrix
    spins: Array
    occupied: list[Matrix]
    focks: Array
    slack = 0.0

    @property
    def density(self) -> Matrix:
        return self.spins[0] + self.spins[1]

    def electrons(self, model: Model) -> Vector:
        return np.full(len(model.orbitals), 2 / len(model.structures))

    def as_field(self, field: SCF) -> SCF:
        """Return a copy of PySCF's ``field`` that holds this determinant, as its nuclear gradient needs it."""
        size, spins = len(self.density), len(self.occupied)
        levels, occupations, orbitals = np.zeros((spins, size)), np.zeros((spins, size)), np.zeros((spins, size, size))
        for spin, (occupied, fock) in enumerate(zip(self.occupied, self.focks, strict=True)):
            count = occupied.shape[1]
            levels[spin, :count], orbitals[spin, :, :count] = eigenvectors_within(occupied, fock)
            occupations[spin, :count] = 2 / spins
        which = 0 if spins == 1 else slice(None)
        return field.copy().set(mo_energy=levels[which], mo_coeff=orbitals[which], mo_occ=occupations[which])


class DeterminantEnergy:
    """``field`` is PySCF's, with its functional and any solvent. It is unrestricted if the model is."""

    def __init__(self, model: Model, field: SCF) -> None:
        self.model, self.field, self.core = model, field, field.get_hcore()

    def fock(self, evaluation: DeterminantEvaluation) -> Matrix:
        return evaluation.focks.mean(axis=0)

    def polarisation(self, density: Matrix) -> Vector:
        """PySCF's solvent follows the density by itself."""
        return np.zeros(0)

    def __call__(self, orbitals: Matrix, *_: object, **__: object) -> DeterminantEvaluation:
        overlap, members = self.model.overlap, [list(structure.doubles) for structure in self.model.structures]
        mixings = [core_frame(orbitals[:, spin], len(spin), overlap) for spin in members]
        occupied: list[Matrix] = [orbitals[:, spin] @ mixing for spin, mixing in zip(members, mixings, strict=True)]
        spins = np.array([filled @ filled.T for filled in (occupied[0], occupied[-1])])
        density = self.field.make_rdm1(*_padded(occupied))
        potential = self.field.get_veff(self.field.mol, density)
        focks = np.reshape(self.field.get_fock(self.core, overlap, potential, density), (-1, *overlap.shape))
        gradient = np.zeros_like(orbitals)
        for columns, mixing, orthonormal, fock in zip(members, mixings, occupied, focks, strict=True):
            images = fock @ orthonormal
            residual = images - overlap @ orthonormal @ (orthonormal.T @ images)
            gradient[:, columns] = 4 / len(members) * residual @ mixing.T
        energy = float(self.field.energy_tot(density, self.core, potential))
        return DeterminantEvaluation(orbitals, energy, gradient, spins, occupied, focks)


def _padded(occupied: list[Matrix]) -> tuple[Array, Array]:
    """Return the orbitals and occupations as PySCF takes them. It builds the fields faster from those."""
    width = max(filled.shape[1] for filled in occupied)
    orbitals = np.array([np.pad(filled, ((0, 0), (0, width - filled.shape[1]))) for filled in occupied])
    occupations = np.array([np.arange(width) < filled.shape[1] for filled in occupied]) * 2 / len(occupied)
    return (orbitals[0], occupations[0]) if len(occupied) == 1 else (orbitals, occupations)
