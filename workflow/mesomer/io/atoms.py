"""The lines of a geometry, and its charge and spin, which all the formats share."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mesomer.core.errors import InputError, quote
from mesomer.core.molecule import GHOSTS_LAST, Molecule, element, ghost_element
from mesomer.io.text import real

MAX_ATOMS = 20_000


class Atom(NamedTuple):
    symbol: str
    position: list[float]
    is_ghost: bool


class ChargeAndSpin(NamedTuple):
    """A charge and a multiplicity, each None where it is left open."""

    charge: int | None = None
    multiplicity: int | None = None

    def over(self, stated: "ChargeAndSpin") -> tuple[int, int | None]:
        """Return what a user gave, or else what a file states. Its multiplicity holds only for its own charge."""
        stated_charge = stated.charge or 0
        charge = stated_charge if self.charge is None else self.charge
        keeps_spin = self.multiplicity is None and charge == stated_charge
        return charge, stated.multiplicity if keeps_spin else self.multiplicity


def columns(line: str) -> list[str]:
    line = re.sub(r"^([A-Za-z]{1,2})\s+:(?=\s)", r"\1:", line)
    blank_separated = re.sub(r"[;|]|,\s|,$", " ", line).split()
    return blank_separated if len(blank_separated) >= 4 else line.replace(",", " ").split()


def read_atom(words: Sequence[str]) -> Atom:
    """Read a label and the three coordinates that follow it."""
    if len(words) < 4:
        raise InputError(f"expected an element and three coordinates, found {quote(' '.join(words))}.")
    ghost = ghost_element(words[0])
    return Atom(ghost or element(words[0]), [real(word) for word in words[1:4]], bool(ghost))


def build_molecule(atoms: Sequence[Atom], unit: float, charge: int, multiplicity: int | None) -> Molecule:
    count = sum(not atom.is_ghost for atom in atoms)
    if any(atom.is_ghost for atom in atoms[:count]):
        raise InputError(GHOSTS_LAST)
    symbols = tuple(atom.symbol for atom in atoms)
    positions = np.clip([atom.position for atom in atoms], -1e9, 1e9).reshape(-1, 3) * unit
    ghosts = tuple(zip(symbols[count:], map(tuple, positions[count:]), strict=True))
    return Molecule(symbols[:count], positions[:count], charge, multiplicity, ghosts)
