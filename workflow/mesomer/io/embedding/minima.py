"""Which of GFN2-xTB's minima may stand for the molecule that was written."""

from collections.abc import Sequence
from dataclasses import dataclass

from rdkit import Chem

from mesomer.core.errors import CalculationError
from mesomer.core.molecule import Molecule
from mesomer.io.embedding import bond_changes
from mesomer.io.embedding.bond_changes import Pair
from mesomer.io.embedding.polyhedra import lost_shapes
from mesomer.io.embedding.tight_binding import relaxed
from mesomer.io.plausibility import has_short_contact

# In hartree: a later start must be lower by this much, so that rounding does not choose among equal ones.
_LOWER = 1e-5


class _RearrangedError(CalculationError):
    """Holding the ``bonds`` may prevent it."""

    def __init__(self, text: str, bonds: Sequence[Pair]) -> None:
        super().__init__(text)
        self.bonds = bonds


@dataclass(frozen=True)
class Minimum:
    """``formed`` are bonds that were not written, and ``held`` those that were kept from breaking.

    ``shaped`` are the atoms whose angles were held.
    """

    molecule: Molecule
    energy: float
    formed: Sequence[Pair]
    held: Sequence[Pair]
    shaped: Sequence[int]


def nearest_minimum(table: Chem.Mol, start: Molecule) -> Minimum:
    """Only a cation may bridge. A diradical or a zwitterion that closes a ring has become another molecule."""
    minimum = _minimum(table, start)
    if minimum.formed and start.charge <= 0:
        raise CalculationError("GFN2-xTB makes a bond in it")
    return minimum


def lowest_minimum(table: Chem.Mol, starts: Sequence[Molecule]) -> Minimum:
    """Prefer a minimum with just the written bonds. Raises the first start's CalculationError if none has any."""
    minima, errors = [], []
    for start in starts:
        try:
            minimum = _with_its_bonds(table, start)
            if bond_changes.is_other_isomer(table, minimum.molecule):
                raise CalculationError("GFN2-xTB finds no minimum for the stereoisomer that is written")
            minima.append(minimum)
        except CalculationError as error:
            errors.append(error)
    if not minima:
        raise errors[0]
    minima = [minimum for minimum in minima if not (minimum.formed or minimum.held)] or minima
    lowest = min(minimum.energy for minimum in minima)
    return next(minimum for minimum in minima if minimum.energy < lowest + _LOWER)


def _with_its_bonds(table: Chem.Mol, start: Molecule) -> Minimum:
    try:
        return _minimum(table, start)
    except _RearrangedError as error:
        return _minimum(table, start, error.bonds)


def _minimum(table: Chem.Mol, start: Molecule, held: Sequence[Pair] = ()) -> Minimum:
    molecule, energy = relaxed(start, held, {})
    # GFN2-xTB bends ZnCl2, and opens the T of ClF3 to a triangle.
    if cosines := lost_shapes(table, molecule):
        molecule, energy = relaxed(start, held, cosines)
    broken, formed = bond_changes.broken_bonds(table, molecule), bond_changes.formed_bonds(table, start, molecule)
    if bond_changes.acidic_bonds(molecule, [*broken, *formed]):
        acidic = bond_changes.acidic_bonds(start, bond_changes.written_bonds(table))
        raise _RearrangedError("GFN2-xTB moves a proton in it", acidic)
    if broken:
        elements = "-".join(molecule.symbols[atom] for atom in broken[0])
        raise _RearrangedError(f"GFN2-xTB breaks a bond in it ({elements})", bond_changes.bonds_like(table, broken))
    if has_short_contact(molecule):
        raise CalculationError("GFN2-xTB gives it an impossibly short bond")
    if bond_changes.is_adrift(molecule):
        raise CalculationError("its parts do not stay together in GFN2-xTB")
    return Minimum(molecule, energy, formed, held, sorted({atom for _, atom, _ in cosines}))
