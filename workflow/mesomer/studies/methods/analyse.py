"""Runs any declared analysis, at one geometry or along a scan."""

from importlib import import_module

import xarray as xr

from mesomer.chemistry.mo.tight_binding import valence_mole
from mesomer.core.basis.density import Density
from mesomer.core.basis.mole import to_pyscf
from mesomer.core.molecule import Molecule
from mesomer.core.options import KohnShamOptions
from mesomer.outlets.analysis import Takes
from mesomer.outlets.subject import Subject
from mesomer.studies.scans import Settings, at_each_point, keeping_the_last_geometry


def of_molecule(
    package: str,
    options: Settings,
    molecule: Settings,
    scan: Settings | None,
    basis: str | None = None,
    cartesian: bool = False,
    start: xr.Dataset | None = None,
    field: xr.Dataset | None = None,
) -> xr.Dataset:
    """``field`` is the finished SCF at the level that the options ask for."""
    analysis, first = import_module(package).ANALYSIS, None
    if field and analysis.takes is Takes.DENSITY:
        options = {name: value for name, value in options.items() if name not in KohnShamOptions.declared()}

    def subject_at(point: Molecule) -> Subject | Molecule:
        if analysis.takes is Takes.ATOMS:
            return point
        mol = to_pyscf(point, basis, cartesian) if basis else valence_mole(point)
        if field:
            return Subject.of_density(Density(mol, field.density.values, field.level.item(), field.energy.item()))
        return Subject(mol, start["density"].values if start else None)

    def solve(point: Molecule) -> xr.Dataset:
        nonlocal first
        with keeping_the_last_geometry():
            result = analysis.run(subject_at(point), analysis.options(**options))
        first = first or result
        result.warnings.extend(analysis.ask("scan_warnings", first, result) or ())
        return result.to_xarray()

    return at_each_point(solve, molecule, scan)
