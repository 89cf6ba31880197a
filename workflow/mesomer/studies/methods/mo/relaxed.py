"""A geometry optimisation by any functional or by xTB, in a solvent, or at each point of a scan."""

import numpy as np
import xarray as xr

from mesomer.chemistry.mo.densities import density_of
from mesomer.chemistry.mo.kohn_sham import field_gradient, field_warnings, new_field, self_consistent
from mesomer.chemistry.mo.relaxation import Relaxed, Surface, relax, relaxation_warnings
from mesomer.chemistry.mo.scf import converge
from mesomer.chemistry.mo.stationary_points import LEAST_GAIN, with_lifted_nitrogens
from mesomer.chemistry.mo.tight_binding import xtb_gradient
from mesomer.core.arrays import Matrix
from mesomer.core.basis.mole import to_pyscf
from mesomer.core.integrals.solvent import Solvent, read_solvent
from mesomer.core.molecule import Molecule
from mesomer.core.notices import announce, collected_notices
from mesomer.core.options import GeometryOptions, is_xtb
from mesomer.io.store import variable, with_notices
from mesomer.studies.scans import Settings, at_each_point, keeping_the_last_geometry


def relaxed(
    molecule: Settings,
    scan: Settings | None,
    basis: str,
    cartesian: bool,
    functional: str,
    solvent: str | float | None,
    held_flat: bool,
) -> xr.Dataset:
    """``held_flat`` says that the start was made with flat nitrogens, whose symmetry nobody asked for."""
    medium, numbers = read_solvent(solvent), scan.get("bond") or scan["torsion"] if scan else []
    level = "xTB" if is_xtb(functional) else f"{functional}/{basis}"

    def minimum(start: Molecule) -> Relaxed:
        surface = _surface(basis, cartesian, functional, medium)
        with keeping_the_last_geometry():
            return relax(start, surface, GeometryOptions(), f"the {level} state", held=start.atom_indices(numbers))

    def solve(point: Molecule) -> xr.Dataset:
        with collected_notices() as notices:
            found = minimum(point)
            lifted = with_lifted_nitrogens(found.molecule)
            if held_flat and not np.array_equal(lifted.coordinates, found.molecule.coordinates):
                pyramidal = minimum(_at_its_point(lifted, point, numbers))
                found = pyramidal if pyramidal.energy < found.energy - LEAST_GAIN else found
            announce(relaxation_warnings(point, found, []))
        results = {
            "energy": variable("", found.energy, "hartree", "energy", headline=True),
            "xyz": variable("", found.xyz, "angstrom", "the geometry, as an xyz file"),
        }
        return with_notices(xr.Dataset(results), notices)

    return at_each_point(solve, molecule, scan)


def _at_its_point(moved: Molecule, point: Molecule, numbers: list[int]) -> Molecule:
    """Give the scanned bond or torsion back the value that it has at the ``point``."""
    atoms = point.atom_indices(numbers)
    if len(atoms) == 2:
        return moved.with_bond_length(*atoms, point.distance(*atoms))
    return moved.with_torsion(atoms, point.torsion(atoms)) if atoms else moved


def _surface(basis: str, cartesian: bool, functional: str, solvent: Solvent | None) -> Surface:
    """Each SCF but the first starts from the one before."""
    if is_xtb(functional):
        return lambda molecule: xtb_gradient(molecule, solvent)
    field = None

    def surface(molecule: Molecule) -> tuple[float, Matrix]:
        nonlocal field
        mol = to_pyscf(molecule, basis, cartesian)
        if field is None:
            field = self_consistent(mol, functional, solvent)
            announce(field_warnings(field))
        else:
            spins = density_of(field).spins
            field = converge(new_field(mol, functional, solvent), spins if mol.spin else spins.sum(axis=0))
        return float(field.e_tot), field_gradient(field)

    return surface
