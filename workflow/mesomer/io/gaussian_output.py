"""The last geometry in an output of Gaussian, with the charge and multiplicity of the job that printed it."""

import re

from mesomer.core.errors import InputError, located
from mesomer.core.molecule import Molecule
from mesomer.core.notices import warn
from mesomer.core.units import ANGSTROM
from mesomer.io.atoms import ChargeAndSpin, build_molecule, read_atom
from mesomer.io.outputs import ENDING, last_match, refuse_any, warn_of_job

# A heading, two lines of column titles between rules, the atoms, and the rule that shows that none was cut off.
_GEOMETRY = r"(?:Input|Standard|Z-Matrix) orientation: *\n *-+ *\n.*\n.*\n *-+ *\n((?: *[0-9].*\n)+) *---"
# The lines of fragments and of layers go on with "in fragment 1" and the like.
_STATE = r"^ *Charge *= *(-?[0-9]+) +Multiplicity *= *([0-9]+)(?: in supermolecule)? *$"
_DUMMY, _BARE_GHOST = "-1", "0"
_NOT_A_MOLECULE = {
    "ghost atoms": r"^ *[A-Z][a-z]?[0-9]*-Bq\b",
    "changed nuclear charges": r"^ *[A-Z][a-z]?[0-9]*\([^)\n]*(?i:znuc)",
    "layers of ONIOM": r"^ ONIOM:|level calculation on \w+ +system",
    "a periodic cell": r"^ *Lengths of translation vectors|^ *T[Vv] +-?[0-9]",
}
_UNUSED = {"solvent": r"Polarizable Continuum Model", "field of point charges": r"^ Point Charges:"}
_PATH = r"^ (?:Summary of (?:Optimized Potential Surface Scan|the potential surface scan)|IRC-IRC|TRJ-TRJ)"


def parse_gaussian_output(text: str, name: str, given: ChargeAndSpin) -> Molecule:
    with located(name):
        refuse_any(_NOT_A_MOLECULE, text)
        if not (geometry := last_match(_GEOMETRY, text)):
            raise InputError("this output of Gaussian holds no geometry.")
        found = last_match(_STATE, text[: geometry.start()])
        if not found and given.charge is None:
            raise InputError("it states no charge. Give the charge and the multiplicity yourself.")
        rows = [line.split() for line in geometry[1].splitlines()]
        atoms = [read_atom([*row[1:2], *row[2:][-3:]]) for row in rows if row[1:2] not in ([_DUMMY], [_BARE_GHOST])]
        stated = ChargeAndSpin(int(found[1]), int(found[2])) if found else ChargeAndSpin()
        molecule = build_molecule(atoms, ANGSTROM, *given.over(stated))
    electrons = re.search(r"([0-9]+) alpha electrons +([0-9]+) beta", text[geometry.end() :])
    if electrons and stated.multiplicity not in (None, abs(int(electrons[1]) - int(electrons[2])) + 1):
        warn(
            "assumed-spin",
            f"{name}: It states the multiplicity {stated.multiplicity}, but its calculation has {electrons[0]} ones.",
        )
    last_optimisation = last_match(r"^ Optimization (completed|stopped)", text)
    finished = "Normal termination of Gaussian" in text[-ENDING:]
    warn_of_job(
        name,
        finished=finished and not (last_optimisation and last_optimisation[1] == "stopped"),
        is_path=bool(re.search(_PATH, text, re.MULTILINE)),
        later_job=bool(last_match(_STATE, text[geometry.end() :])),
        unused=[what for what, pattern in _UNUSED.items() if last_match(pattern, text)]
        + (["ghost centre Bq"] if any(row[1] == _BARE_GHOST for row in rows) else []),
    )
    return molecule
