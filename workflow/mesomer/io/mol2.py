"""Tripos mol2 files. RDKit's reader takes only SYBYL's atom types and guesses the charge, so they are read here."""

import re

import numpy as np

from mesomer.core.errors import InputError, located, quote
from mesomer.core.molecule import ATOMIC_NUMBERS, Molecule
from mesomer.core.notices import warn
from mesomer.io.atoms import ChargeAndSpin
from mesomer.io.force_field_files import assemble
from mesomer.io.text import integer, is_integer, plain, real

# Partial charges are rounded, so their sum may miss a whole number by this much.
_ROUNDING = 0.1
# SYBYL's types of an ammonium, a carboxylate and a guanidinium ion.
_IONIC_TYPES = {"n.4", "o.co2", "c.cat"}

Section = list[tuple[int, list[str]]]


def parse_mol2(text: str, name: str, given: ChargeAndSpin) -> Molecule:
    """The charge is the sum of the formal charges that Open Babel writes, or else of the partial ones."""
    sections = _sections(text, name)
    types, positions, partial_charges = [], [], []
    for number, words in sections.get("ATOM", []):
        with located(f"{name}, line {number}"):
            if len(words) < 6:
                raise InputError(f"expected a number, a name, x, y, z and a type, found {quote(' '.join(words))}.")
            partial_charges.append(real(words[8]) if len(words) > 8 else 0.0)
            if words[5].lower() not in ("du", "lp"):
                types.append(words[5])
                positions.append([real(word) for word in words[2:5]])
    with located(name):
        counts = [words[0] for _, words in sections.get("MOLECULE", [])[:2] if all(map(is_integer, words))]
        if counts and int(counts[-1]) != len(partial_charges):
            raise InputError(f"it announces {counts[-1]} atoms, but {len(partial_charges)} follow.")
        formal = [
            integer(words[-1]) for _, words in sections.get("UNITY_ATOM_ATTR", []) if words[0].lower() == "charge"
        ]
        total = sum(formal) if formal else sum(partial_charges)
        if given.charge is None and abs(total - round(total)) > _ROUNDING:
            raise InputError(f"its partial charges add up to {total:+.2f}. Give the charge yourself.")
        # Some programs spread the charges as if every molecule were neutral.
        is_doubtful = not formal and not round(total) and bool(_IONIC_TYPES & {kind.lower() for kind in types})
        stated = ChargeAndSpin(round(total) if formal or (any(partial_charges) and not is_doubtful) else None)
        if len(types) < len(partial_charges):
            warn(
                "atoms-left-out",
                f"{name}: Its dummy atoms and lone pairs are left out, and do not count in the atoms' numbers.",
            )
        if "CRYSIN" in sections:
            warn(
                "unused-cell",
                f"{name}: Its cell is not used: the atoms are taken as one isolated system, just as they stand.",
            )
        symbols = [symbol if (symbol := kind.partition(".")[0]) in ATOMIC_NUMBERS else None for kind in types]
        return assemble(name, symbols, types, np.array(positions), stated, given)


def _sections(text: str, name: str) -> dict[str, Section]:
    sections: dict[str, Section] = {}
    current: Section = []
    for number, line in enumerate(map(plain, text.split("\n")), 1):
        if heading := re.match(r"@<TRIPOS>(\w+)", line, re.IGNORECASE):
            if (title := heading[1].upper()) in sections and title in ("MOLECULE", "ATOM"):
                raise InputError(f"{name}, line {number}: a second molecule starts here. Keep one in the file.")
            current = sections.setdefault(title, [])
        elif line and not line.startswith("#"):
            current.append((number, line.split()))
    return sections
