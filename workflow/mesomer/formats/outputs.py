"""The last geometry in an output of Gaussian or ORCA, through cclib."""

import io
import logging
import re

from mesomer.errors import InputError, located, quote
from mesomer.molecule import Molecule
from mesomer.notes import note
from mesomer.units import ANGSTROM

_NORMAL_END = re.compile(r"Normal termination of Gaussian|ORCA TERMINATED NORMALLY")
_SOLVENT = re.compile(r"Polarizable Continuum Model|CPCM SOLVATION MODEL|COSMO INITIALIZATION")
# Each of these makes the atoms that cclib lists something other than one whole molecule.
_NOT_A_MOLECULE = {
    "ghost atoms": r"^ *[A-Z][a-z]?-Bq\b|^ *[A-Z][a-z]? ?: +-?[0-9]+\.[0-9]+ +-?[0-9]+\.|Counterpoise corrected",
    "layers of ONIOM or QM/MM": r"^ ONIOM:|\bQM/MM\b.*calculation",
    "a periodic cell": r"^ *Lengths of translation vectors",
}


def parse_output(text: str, name: str, charge: int | None, multiplicity: int | None) -> Molecule:
    from cclib.parser import ORCA, Gaussian

    with located(name):
        for what, pattern in _NOT_A_MOLECULE.items():
            if re.search(pattern, text, re.MULTILINE):
                raise InputError(f"its calculation has {what}. Write the atoms that you mean in an xyz file.")
        program = ORCA if re.search(r"\* O +R +C +A \*", text) else Gaussian
        parser = program(io.StringIO(text), loglevel=logging.CRITICAL, logstream=io.StringIO())
        try:
            data = parser.parse()
        except Exception as error:
            raise InputError(f"cclib cannot read it ({quote(error)}). Write its geometry in an xyz file.") from None
        if not all(hasattr(data, key) for key in ("atomnos", "atomcoords")):
            raise InputError(f"this output of {program.__name__} holds no geometry.")
        charge = getattr(data, "charge", None) if charge is None else charge
        if multiplicity is None and charge == getattr(data, "charge", None):
            multiplicity = getattr(data, "mult", None)
        if charge is None:
            raise InputError("it ends before it states a charge. Give the charge and the multiplicity yourself.")
        molecule = Molecule(tuple(map(str, data.atomnos)), data.atomcoords[-1] * ANGSTROM, int(charge), multiplicity)
    if not _NORMAL_END.search(text[-3000:]) or not getattr(data, "optdone", True):
        note(f"{name}: Its calculation did not finish, so the last geometry may be far from a stationary point.")
    if _SOLVENT.search(text):
        note(f"{name}: Its solvent is not used: only the last geometry, the charge and the multiplicity are read.")
    return molecule
