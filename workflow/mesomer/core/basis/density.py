"""A molecule's one-electron density in its basis, wherever it came from."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from pyscf import gto

from mesomer.core.arrays import Array, Matrix

_DEPENDENT = 1e-9


@dataclass(frozen=True, eq=False)
class Density:
    """``spins`` holds the α and the β density matrix. ``source`` says in a few words how it was made."""

    mol: gto.Mole
    spins: Array
    source: str
    energy: float | None = None

    @property
    def total(self) -> Matrix:
        return self.spins[0] + self.spins[1]

    def reordered(self, atoms: list[int]) -> Self:
        """Put the atoms into this order. Any that are not listed, as ghosts are not, follow."""
        old, mol = self.mol, self.mol.copy()
        atoms = [*atoms, *(atom for atom in range(old.natm) if atom not in atoms)]
        slices, places = old.aoslice_by_atom()[atoms], np.argsort(atoms)
        mol._atm, mol._atom = old._atm[atoms], [old._atom[atom] for atom in atoms]
        mol._bas = np.vstack([old._bas[first:last] for first, last, _, _ in slices])
        mol.atom, mol.unit = mol._atom, "bohr"
        for shells in (mol._bas, mol._ecpbas):
            shells[:, gto.ATOM_OF] = places[shells[:, gto.ATOM_OF]]
        functions = np.concatenate([np.arange(start, stop) for *_, start, stop in slices])
        return replace(self, mol=mol, spins=self.spins[:, functions][:, :, functions])

    def projected(self, mol: gto.Mole) -> Array:
        """Return the α and the β density over another basis of the same atoms, as a start for its SCF."""
        # PySCF's mixed overlaps need both bases Cartesian or both spherical.
        left, right = (np.eye(basis.nao) if basis.cart else basis.cart2sph_coeff() for basis in (mol, self.mol))
        mixed = left.T @ gto.intor_cross("int1e_ovlp_cart", mol, self.mol) @ right
        projection = np.linalg.pinv(mol.intor_symmetric("int1e_ovlp"), _DEPENDENT, hermitian=True) @ mixed
        return projection @ self.spins @ projection.T
