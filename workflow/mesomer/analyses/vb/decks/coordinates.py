"""The ``$GEO`` section of a deck: ``symbol x y z`` or ``symbol Z x y z``."""

from mesomer.analyses.vb.decks.syntax import Line
from mesomer.core.basis.choice import element_basis
from mesomer.core.errors import InputError, located, quote
from mesomer.core.molecule import ATOMIC_NUMBERS
from mesomer.io.atoms import MAX_ATOMS, Atom, columns, read_atom
from mesomer.io.text import real


def read_geometry(lines: list[Line], basis: str) -> list[Atom]:
    atoms = []
    for line in lines[: MAX_ATOMS + 1]:
        with located(line.place):
            words = columns(line.text)
            if len(words) > 5:
                raise InputError(f"expected an element, a nuclear charge or none, and x y z, found {quote(line.text)}.")
            atom = read_atom([words[0], *words[2:]] if len(words) == 5 else words)
            atoms.append(_with_charge(atom, real(words[1]), basis) if len(words) == 5 else atom)
    return atoms


def _with_charge(atom: Atom, charge: float, basis: str) -> Atom:
    """A charge of zero makes a ghost, and so does GAMESS's negative one."""
    number = ATOMIC_NUMBERS[atom.symbol]
    if charge in (0, -number):
        return atom._replace(is_ghost=True)
    if charge != number and charge != number - element_basis(basis, atom.symbol).core_electrons:
        raise InputError(
            f"the nuclear charge {charge:g} is not that of {atom.symbol}, with or without the core potential of "
            f"this basis. Write {number}, or 0 for a ghost."
        )
    return atom
