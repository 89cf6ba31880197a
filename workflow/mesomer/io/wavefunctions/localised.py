"""Recognises localised orbitals, such as NBOs, that a file lists as if they were natural ones.

Their occupations are only the diagonal of the density matrix. The elements between a donor and its acceptor, which are
the resonance, are lost. Natural orbitals can be localised too, as in allene or in two distant double bonds, but only
where nothing couples them: a coupling would mix them. So the sign is a donor and an acceptor, on different atoms, with
a large element of the kinetic energy between them.
"""

from collections.abc import Sequence
from itertools import product

import numpy as np
from pyscf import gto

from mesomer.core.arrays import Matrix, Vector
from mesomer.core.notices import warn

# In electrons, from 0, 1 and 2. Correlation alone takes about 0.02 from a σ bond.
_CLEARLY_FRACTIONAL = 0.04
# Of an orbital's Mulliken population, on one atom or two.
_MIN_LOCAL_SHARE = 0.95
# In hartree.
_MIN_COUPLING = 0.02


def warn_if_localised(mol: gto.Mole, spins: Sequence[tuple[Matrix, Vector]], name: str) -> None:
    """``spins`` has the orbitals and occupations of each spin, or of both together."""
    if any(_has_coupled_pair(mol, orbitals, occupations * len(spins)) for orbitals, occupations in spins):
        warn(
            "localised-orbitals",
            f"{name}: Its partly filled orbitals each lie on one or two atoms, as NBOs do. Such orbitals and their "
            "occupations do not give the density: the resonance between them is lost. Write the canonical or the "
            "natural orbitals instead.",
        )


def _has_coupled_pair(mol: gto.Mole, orbitals: Matrix, occupations: Vector) -> bool:
    is_fractional = np.abs(occupations - occupations.round()) > _CLEARLY_FRACTIONAL
    if not is_fractional.any():
        return False
    orbitals, is_donor = orbitals[:, is_fractional], occupations[is_fractional] > 1
    by_function = orbitals * (mol.intor_symmetric("int1e_ovlp") @ orbitals)
    homes = [_home(shares) for shares in np.add.reduceat(by_function, mol.aoslice_by_atom()[:, 2]).T]
    couplings = np.abs(orbitals.T @ mol.intor_symmetric("int1e_kin") @ orbitals)
    return any(
        homes[donor] and homes[acceptor] and homes[donor].isdisjoint(homes[acceptor])
        for donor, acceptor in product(np.flatnonzero(is_donor), np.flatnonzero(~is_donor))
        if couplings[donor, acceptor] > _MIN_COUPLING
    )


def _home(shares: Vector) -> set[int]:
    """Return the one or two atoms that hold nearly all of an orbital, or none."""
    ranked = np.argsort(-shares).tolist()
    return next((set(ranked[:size]) for size in (1, 2) if shares[ranked[:size]].sum() > _MIN_LOCAL_SHARE), set())
