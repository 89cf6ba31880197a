"""Confines every orbital to the basis functions of one fragment, which splits an interaction into three terms.

The *frozen* energy is that of the free fragments' orbitals side by side. *Polarisation* relaxes each within its own
functions, and *charge transfer* is the rest (Mo, Gao and Peyerimhoff, J. Chem. Phys. 2000, 112, 5530; Khaliullin and
others, J. Phys. Chem. A 2007, 111, 8753).
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import Self

import numpy as np
from pyscf import gto

from mesomer.analyses.blw.confinement import determinant_model
from mesomer.chemistry.lewis.intrinsic import IntrinsicDensity
from mesomer.chemistry.nonorthogonal.model import Model, Support
from mesomer.core.arrays import Matrix
from mesomer.core.basis.angular import atom_functions
from mesomer.core.basis.density import Density
from mesomer.core.errors import InputError
from mesomer.core.molecule import Molecule
from mesomer.core.quantities import quantity

# A wrong spin counts for less than a wrong charge, so that a covalent bond is cut into two radicals.
_SPIN_COUNTS = 0.7
# How far from its population a fragment's electrons of one spin are sought.
_REACH = 3


@dataclass(frozen=True)
class Fragment:
    """A negative multiplicity has its unpaired electrons opposite to the molecule's."""

    atoms: tuple[int, ...] = quantity("its atoms, from 1", stored=False)
    charge: int = quantity("charge")
    multiplicity: int = quantity("multiplicity")

    @property
    def indices(self) -> list[int]:
        return [atom - 1 for atom in self.atoms]

    @property
    def spin(self) -> int:
        """Return the α less the β electrons."""
        return self.multiplicity - (1 if self.multiplicity > 0 else -1)

    def electrons(self, mol: gto.Mole) -> tuple[int, int]:
        total = int(mol.atom_charges()[self.indices].sum()) - self.charge
        return (total + self.spin) // 2, (total - self.spin) // 2

    def alone(self, mol: gto.Mole) -> gto.Mole:
        alone = mol.copy().set(charge=self.charge, spin=self.spin, unit="bohr", symmetry=False, verbose=0)
        alone.atom = [(mol.atom_symbol(atom), mol.atom_coord(atom)) for atom in self.indices]
        return alone.build(parse_arg=False)


def partition(molecule: Molecule, named: Sequence[Sequence[int]]) -> list[tuple[int, ...]]:
    """Return the atoms of each fragment, from 1. Those that are not named are one more."""
    everything = [atom for atoms in named for atom in atoms]
    molecule.atom_indices(everything)
    rest = tuple(atom for atom in range(1, len(molecule.symbols) + 1) if atom not in everything)
    parts = [tuple(sorted(atoms)) for atoms in named] + ([rest] if rest else [])
    if len(parts) < 2 or not all(parts):
        raise InputError("there must be two fragments or more, each with some atoms.")
    if molecule.ghosts:
        raise InputError("a ghost atom belongs to no fragment. Remove the ghosts.")
    return parts


def find_fragments(
    density: IntrinsicDensity, parts: Sequence[tuple[int, ...]], charges: Sequence[int], multiplicities: Sequence[int]
) -> list[Fragment]:
    """Give each part the whole charge and spin nearest to its populations, where those add up to the molecule's.

    ``charges`` and ``multiplicities`` overrule those of the first parts.
    """
    mol, owners = density.atomic.mol, density.atomic.owners
    best: dict[tuple[int, int], tuple[float, list[Fragment]]] = {(0, 0): (0.0, [])}
    for place, atoms in enumerate(parts):
        alpha, beta = (matrix.diagonal()[np.isin(owners + 1, atoms)].sum() for matrix in density.spins)
        nuclei = int(mol.atom_charges()[np.subtract(atoms, 1)].sum())
        near = np.arange(-2 * _REACH, 2 * _REACH + 1)
        spins = (round(alpha - beta) + near).tolist()
        options = product(
            charges[place : place + 1] or (round(nuclei - alpha - beta) + near).tolist(),
            multiplicities[place : place + 1] or [spin + (1 if spin >= 0 else -1) for spin in spins],
        )
        earlier, best = best, {}
        for part in (Fragment(atoms, *option) for option in options):
            if (nuclei - part.charge - part.spin) % 2 or min(part.electrons(mol)) < 0:
                continue
            misfit = (nuclei - part.charge - alpha - beta) ** 2 + _SPIN_COUNTS * (part.spin - alpha + beta) ** 2
            for (charge, spin), (so_far, found) in earlier.items():
                key = (charge + part.charge, spin + part.spin)
                if so_far + misfit < best.get(key, (np.inf,))[0] - 1e-6:
                    best[key] = (so_far + misfit, [*found, part])
    if (mol.charge, mol.spin) not in best:
        raise InputError(
            f"the fragments' charges and multiplicities do not fit their electrons, or do not add up to the molecule's "
            f"{mol.charge:+d} and {mol.spin + 1}. A negative multiplicity turns a fragment's spin over."
        )
    return best[mol.charge, mol.spin][1]


@dataclass(frozen=True, eq=False)
class FragmentBlocks:
    mol: gto.Mole
    fragments: Sequence[Fragment]

    @cached_property
    def model(self) -> Model:
        supports = [Support(atom_functions(self.mol, part.indices), tuple(part.indices)) for part in self.fragments]
        counts = np.transpose([part.electrons(self.mol) for part in self.fragments])
        spins = [
            [support for support, n in zip(supports, of_spin, strict=True) for _ in range(n)] for of_spin in counts
        ]
        return determinant_model(self.mol, spins[: 1 + any(part.spin for part in self.fragments)])

    def share_of(self, density: Density, fragment: Fragment) -> np.ndarray:
        """Return the molecule's α and β density on a fragment's functions. It points a radical's hole the right way."""
        functions, overlap = atom_functions(self.mol, fragment.indices), self.model.overlap
        onto = np.linalg.solve(functions.T @ overlap @ functions, functions.T @ overlap)
        return onto @ density.spins @ onto.T

    def at(self, mol: gto.Mole) -> Self:
        return replace(self, mol=mol)

    def response(self, orbitals: Matrix, by_orbitals: Matrix) -> Matrix:
        return np.zeros((self.mol.natm, 3))
