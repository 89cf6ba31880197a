"""What a user asks of a block-localised calculation."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from mesomer.analyses.blw.fragments import partition
from mesomer.analyses.blw.structure import read_structure
from mesomer.analyses.resonance.request import ResonanceRequest
from mesomer.chemistry.lewis.notation import ActiveSpace
from mesomer.chemistry.mo.kohn_sham import read_functional
from mesomer.core.arrays import Array
from mesomer.core.errors import InputError, quote
from mesomer.core.integrals.solvent import read_solvent
from mesomer.core.molecule import Molecule
from mesomer.io.text import integer, plain


@dataclass(frozen=True)
class BLWRequest:
    """The SCF starts from the α and the β ``density``, if there is one."""

    structure: str | None = None
    active: str | None = None
    fragments: Sequence[Sequence[int]] = ()
    fragment_charges: Sequence[int] = ()
    fragment_multiplicities: Sequence[int] = ()
    functional: str | None = None
    solvent: str | float | None = None
    density: Array | None = None

    def words(self, molecule: Molecule) -> ActiveSpace:
        return ResonanceRequest(self.active).sites(molecule)[0]

    def check(self, molecule: Molecule) -> None:
        """Refuse what can be seen to be wrong before any calculation."""
        read_functional(self.functional)
        read_solvent(self.solvent)
        self.words(molecule)
        if self.structure is not None:
            read_structure(molecule, self.structure)
        if self.fragments and (self.structure is not None or self.active):
            raise InputError("give fragments or a Lewis structure, and not both.")
        count = len(partition(molecule, self.fragments)) if self.fragments else 0
        for name, stated in (("charges", self.fragment_charges), ("multiplicities", self.fragment_multiplicities)):
            if len(stated) > count:
                raise InputError(f"{len(stated)} {name} are given for {count} fragments.")
        if 0 in self.fragment_multiplicities:
            raise InputError("a multiplicity is 2S + 1, and so cannot be 0.")


def whole_numbers(text: str) -> list[int]:
    return [integer(word) for word in plain(text).replace(",", " ").split()]


def atom_list(text: str) -> list[int]:
    """Read "7,8,9" or "7-9"."""
    atoms: list[int] = []
    for word in re.sub(r"\s*-\s*", "-", plain(text)).replace(",", " ").split():
        ends = re.fullmatch("([0-9]{1,5})(?:-([0-9]{1,5}))?", word)
        if not ends or int(ends[1]) > int(ends[2] or ends[1]):
            raise InputError(f'{quote(word)} is no atom number. Write atoms as in "7,8,9" or "7-9".')
        atoms += range(int(ends[1]), int(ends[2] or ends[1]) + 1)
    return atoms
