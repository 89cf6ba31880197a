"""The radicals that a bond breaks into."""

import xarray as xr

from mesomer.chemistry.mo.congruence import congruent, turn_between
from mesomer.chemistry.mo.stationary_points import optimise
from mesomer.core.arrays import Matrix
from mesomer.core.basis.mole import to_pyscf
from mesomer.core.molecule import Molecule
from mesomer.io.store import variable
from mesomer.studies.scans import Settings


def relax(molecule: Settings, bond: list[int], basis: str, cartesian: bool, level: str) -> xr.Dataset:
    """Return the coordinates of all atoms, with each radical optimised alone and its bonding atom held in place."""
    whole = Molecule.from_dict(molecule)
    ends, coordinates = whole.atom_indices(bond), whole.coordinates.copy()
    done: tuple[Molecule, Matrix] | None = None
    relaxed: Matrix
    for end, side in zip(ends, whole.sides(*ends), strict=True):
        if len(side) > 1:
            radical = whole.part(side)
            if done and congruent(done[0], radical):
                relaxed = done[1] @ turn_between(done[0], radical)
            else:
                relaxed = optimise(to_pyscf(radical, basis, cartesian), level).molecule.coordinates
            coordinates[side], done = relaxed - relaxed[side.index(end)] + coordinates[end], (radical, relaxed)
    return xr.Dataset({"coordinates": variable("atom axis", coordinates, "bohr", "coordinates")})
