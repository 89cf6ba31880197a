"""A geometry for a molecule of which only the bonds are known."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np
from rdkit import Chem

from mesomer.core.arrays import Matrix
from mesomer.core.errors import CalculationError, InputError
from mesomer.core.molecule import Molecule
from mesomer.core.notices import Notice, Remark
from mesomer.core.units import ANGSTROM
from mesomer.io.embedding.bond_changes import Pair, is_possible
from mesomer.io.embedding.force_field import force_field_geometry
from mesomer.io.embedding.minima import Minimum, lowest_minimum, nearest_minimum
from mesomer.io.embedding.packing import packed
from mesomer.io.embedding.springs import spring_geometries
from mesomer.io.embedding.standard_form import standard_form
from mesomer.io.embedding.tight_binding import MAX_RELAXED_ATOMS, has_tight_binding

MAX_EMBEDDED_ATOMS = 200
_OPTIMISE = "Optimise it before you quote a number."
_NOT_INSTALLED = "tblite, the library of GFN2-xTB, is not installed"
# Without a force field to rank conformers, GFN2-xTB relaxes several, unless there are more atoms than this.
_STARTS, _MANY_ATOMS = 4, 30
# In bohr: the distance between the parts of a salt before they are packed.
_FAR_APART = 1000.0


def embed(table: Chem.Mol, multiplicity: int | None, written: int | None) -> tuple[Matrix, list[Notice]]:
    """Return coordinates in bohr for a table with all its hydrogens, and notices of where they come from.

    They are for this ``multiplicity``. If that has no minimum, they are for the one that is ``written``.
    """
    if table.GetNumAtoms() > MAX_EMBEDDED_ATOMS:
        raise InputError(f"it passes the limit of {MAX_EMBEDDED_ATOMS} atoms for a geometry that mesomer makes.")
    if not has_tight_binding():
        if not (found := _by_force_field(table)):
            raise InputError(f"no force field can build it, and {_NOT_INSTALLED}. Give a geometry in a file.")
        return found[1], [_force_field_notice(found[0], _NOT_INSTALLED)]
    standard, order = standard_form(table)
    found, back = _by_force_field(standard), np.argsort(order)
    starts = [found[1]] if found else _rough_geometries(standard)
    reason, doubts = "", list[Notice]()
    for tried in dict.fromkeys([multiplicity, written]):
        molecules = [Molecule(_symbols(standard), start, Chem.GetFormalCharge(table), tried) for start in starts]
        try:
            if found and len(order) > MAX_RELAXED_ATOMS:
                raise CalculationError(f"GFN2-xTB would be slow for more than {MAX_RELAXED_ATOMS} atoms")
            minimum = nearest_minimum(standard, molecules[0]) if found else lowest_minimum(standard, molecules)
        except CalculationError as error:
            reason, doubts = str(error), [_other_state_notice(str(error))]
        else:
            return minimum.molecule.coordinates[back], [*_notices(standard, minimum, order), *doubts]
    if not found:
        raise InputError(f"no force field can build it, and {reason}. Give a geometry in a file.")
    return found[1][back], [_force_field_notice(found[0], reason)]


def _symbols(table: Chem.Mol) -> tuple[str, ...]:
    return tuple(atom.GetSymbol() for atom in table.GetAtoms())


def _by_force_field(table: Chem.Mol) -> tuple[str, Matrix] | None:
    """A force field may take an atom for another kind, and then gives bonds such as a C-Br of 1 angstrom."""
    if found := force_field_geometry(Chem.Mol(table)):
        field, coordinates = found[0], found[1].GetConformer().GetPositions() * ANGSTROM
        with suppress(InputError):
            if is_possible(table, Molecule(_symbols(table), coordinates)):
                return field, coordinates
    return None


def _rough_geometries(table: Chem.Mol) -> list[Matrix]:
    count, parts = _STARTS if table.GetNumAtoms() <= _MANY_ATOMS else 1, Chem.GetMolFrags(table)
    if len(parts) == 1:
        return spring_geometries(table, count)
    points = np.zeros((table.GetNumAtoms(), 3))
    for number, (atoms, part) in enumerate(zip(parts, Chem.GetMolFrags(table, True, False), strict=True)):
        Chem.SanitizeMol(part, Chem.SANITIZE_SYMMRINGS)
        found = _by_force_field(part)
        points[list(atoms)] = (found[1] if found else spring_geometries(part, 1)[0]) + number * _FAR_APART
    apart = Molecule(_symbols(table), points)
    return [packed(table, apart, seed) for seed in range(count)]


def _notices(table: Chem.Mol, minimum: Minimum, order: Sequence[int]) -> list[Notice]:
    def named(pairs: Sequence[Pair]) -> str:
        ends = (sorted((order[atom] + 1, minimum.molecule.symbols[atom]) for atom in pair) for pair in pairs)
        return ", ".join("-".join(f"{symbol}{number}" for number, symbol in pair) for pair in sorted(ends))

    notices: list[Notice] = [Remark("xtb-geometry", f"The geometry is only GFN2-xTB's. {_OPTIMISE}")]
    if minimum.formed:
        text = f"GFN2-xTB forms a bond that is not written: {named(minimum.formed)}. The geometry has that bond."
        notices.append(Notice("bond-formed", text))
    if minimum.held:
        text = f"In the gas phase GFN2-xTB would rearrange it, so these bonds were held: {named(minimum.held)}."
        notices.append(Notice("bond-held", text))
    if minimum.shaped:
        atoms = ", ".join(f"{minimum.molecule.symbols[atom]}{order[atom] + 1}" for atom in minimum.shaped)
        text = f"The angles at {atoms} were held near those of the textbook's shape, which GFN2-xTB does not find."
        notices.append(Remark("shape-held", text))
    charges = [sum(table.GetAtomWithIdx(atom).GetFormalCharge() for atom in part) for part in Chem.GetMolFrags(table)]
    if len(charges) == 2 and charges[0] * charges[1] < 0:
        notices.append(Remark("ion-pair", "Its two ions were put in contact, as a pair in the gas phase."))
    elif len(charges) > 1:
        text = f"It does not say where its {len(charges)} parts lie. They were put in contact, in one of many ways."
        notices.append(Notice("assumed-arrangement", text))
    return notices


def _other_state_notice(reason: str) -> Notice:
    text = f"The geometry is that of the spin that is written. With the multiplicity that you gave, {reason}."
    return Notice("geometry-of-other-state", text)


def _force_field_notice(field: str, reason: str) -> Notice:
    return Notice(
        "force-field-geometry",
        f"The geometry is only a force field's ({field}), which favours one resonance form: {reason}. {_OPTIMISE}",
    )
