"""Turbomole's coord file: x, y, z and an element on each line of ``$coord``, in bohr unless it says ``angs``."""

import re

from mesomer.core.errors import InputError, located, quote
from mesomer.core.molecule import Molecule
from mesomer.core.units import ANGSTROM
from mesomer.io.atoms import ChargeAndSpin, build_molecule, read_atom
from mesomer.io.text import integer, plain

_UNITS = {"": 1.0, "bohr": 1.0, "angs": ANGSTROM}
_FROZEN = re.compile("f|[xyz]{1,3}", re.IGNORECASE)


def parse_coord(text: str, name: str, given: ChargeAndSpin) -> Molecule:
    """The charge and spin are those of ``$eht charge=1 unpaired=1``, or of ``$chrg`` and ``$spin``, as xtb writes."""
    lines = [plain(line.partition("#")[0]) for line in text.split("\n")]
    groups = {index: line.lower() for index, line in enumerate(lines) if line.startswith("$")}
    starts = [index for index, line in groups.items() if line.split()[0] == "$coord"]
    with located(name):
        if len(starts) > 1:
            raise InputError(f"holds {len(starts)} geometries. Keep one in the file.")
        if any(re.match(r"\$(periodic +[1-3]|cell|lattice)", line) for line in groups.values()):
            raise InputError("it has a periodic cell. Write the atoms that you mean in an xyz file.")
        option = re.sub(r"\$coord|natoms *= *[0-9]+", "", groups[starts[0]]).strip()
        if option.startswith("file"):
            raise InputError("is Turbomole's control file. Give the coord file that it names.")
        if option not in _UNITS:
            raise InputError(f'$coord takes "bohr" or "angs", not {quote(option)}.')
        stated = _state("\n".join(groups.values()))
    atoms = []
    for index in range(starts[0] + 1, min((start for start in groups if start > starts[0]), default=len(lines))):
        with located(f"{name}, line {index + 1}"):
            if words := lines[index].split():
                if len(words) < 4 or not all(map(_FROZEN.fullmatch, words[4:])):
                    raise InputError(f"expected three coordinates and an element, found {quote(lines[index])}.")
                atoms.append(read_atom([words[3], *words[:3]]))
    with located(name):
        return build_molecule(atoms, _UNITS[option], *given.over(stated))


def _state(groups: str) -> ChargeAndSpin:
    charge, unpaired = (
        re.search(rf"^\$(?:eht\b.*\b{key} *=|{short}\b) *(\S+)", groups, re.MULTILINE)
        for key, short in (("charge", "chrg"), ("unpaired", "spin"))
    )
    return ChargeAndSpin(integer(charge[1]) if charge else 0, integer(unpaired[1]) + 1 if unpaired else None)
