"""A geometry for a molecule of which only the bonds are known."""

from dataclasses import replace

import numpy as np
from rdkit import Chem

from mesomer.core.arrays import Matrix
from mesomer.core.errors import CalculationError, InputError
from mesomer.core.molecule import Molecule
from mesomer.core.notices import Notice, Remark
from mesomer.core.units import ANGSTROM
from mesomer.io.embedding.force_field import force_field_geometry
from mesomer.io.embedding.standard_form import standard_form
from mesomer.io.embedding.tight_binding import MAX_RELAXED_ATOMS, has_tight_binding, relaxed

MAX_EMBEDDED_ATOMS = 200
_OPTIMISE = "Optimise it before you quote a number."


def embed(table: Chem.Mol, multiplicity: int | None) -> tuple[Matrix, Notice]:
    """Return coordinates in bohr for a table with all its hydrogens, and a notice of where they come from."""
    if len(Chem.GetMolFrags(table)) > 1:
        raise InputError("it has several molecules, and does not say where they lie. Give their geometry in a file.")
    if table.GetNumAtoms() > MAX_EMBEDDED_ATOMS:
        raise InputError(f"it passes the limit of {MAX_EMBEDDED_ATOMS} atoms for a geometry that mesomer makes.")
    if not has_tight_binding():
        field, placed = force_field_geometry(table)
        reason = "tblite, the library of GFN2-xTB, is not installed"
        return placed.GetConformer().GetPositions() * ANGSTROM, _by_force_field(field, reason)
    standard, order = standard_form(table)
    field, placed = force_field_geometry(standard)
    symbols = tuple(atom.GetSymbol() for atom in placed.GetAtoms())
    molecule = Molecule(symbols, placed.GetConformer().GetPositions() * ANGSTROM, Chem.GetFormalCharge(table))
    try:
        if len(symbols) > MAX_RELAXED_ATOMS:
            raise CalculationError(f"GFN2-xTB would be slow for more than {MAX_RELAXED_ATOMS} atoms")
        molecule = relaxed(replace(molecule, multiplicity=multiplicity))
        origin: Notice = Remark("xtb-geometry", f"The geometry is only GFN2-xTB's. {_OPTIMISE}")
    except CalculationError as error:
        origin = _by_force_field(field, str(error))
    return molecule.coordinates[np.argsort(order)], origin


def _by_force_field(field: str, reason: str) -> Notice:
    return Notice(
        "force-field-geometry",
        f"The geometry is only a force field's ({field}), which favours one resonance form: {reason}. {_OPTIMISE}",
    )
