"""The properties of a valence-bond state: those of its density, and the overlaps of its active orbitals."""

from dataclasses import replace

import numpy as np
from pyscf import gto

from mesomer.analyses.vb.interpret.lewis import active_indices
from mesomer.chemistry.mo.properties import Properties, density_properties
from mesomer.chemistry.nonorthogonal.density import spin_densities
from mesomer.chemistry.nonorthogonal.optimise import Optimum
from mesomer.core.arrays import Array, Matrix
from mesomer.core.numerics.linear import normalise


def properties_of(
    method: str, optimum: Optimum, root: int, whole: gto.Mole | None = None, ci: Array | None = None
) -> Properties:
    """``whole`` is as in density_properties. ``ci`` has the α and β densities of a CI on top of the ``optimum``."""
    spins = np.asarray(spin_densities(optimum, root) if ci is None else ci)
    return replace(
        density_properties(method, optimum.model.mol, spins, whole), active_overlaps=_active_overlaps(optimum)
    )


def active_orbitals(optimum: Optimum) -> Matrix:
    """Return each active orbital, or the first copy of it that a structure uses, or else NaN."""
    model = optimum.model
    first = {model.origin(index): index for index in np.flatnonzero(model.occupations.any(axis=0))[::-1]}
    orbitals, unused = normalise(optimum.orbitals, model.overlap), np.full(model.mol.nao, np.nan)
    columns = [orbitals[:, first[index]] if index in first else unused for index in active_indices(model)]
    return np.reshape(columns, (-1, model.mol.nao)).T


def _active_overlaps(optimum: Optimum) -> Matrix:
    orbitals = active_orbitals(optimum)
    return orbitals.T @ optimum.model.overlap @ orbitals
