"""The last geometry in an output of ORCA, with the charge and multiplicity of the job that printed it."""

import re
from pathlib import Path

from mesomer.core.errors import InputError, located
from mesomer.core.molecule import Molecule
from mesomer.core.units import ANGSTROM
from mesomer.io.atoms import ChargeAndSpin, build_molecule, read_atom
from mesomer.io.orca import parse_orca
from mesomer.io.outputs import ENDING, last_match, refuse_any, warn_of_job

# The blank line after the atoms shows that none was cut off.
_GEOMETRY = r"^CARTESIAN COORDINATES \(ANGSTROEM\) *\n-+ *\n((?: *\S.*\n)+) *\n"
_STATE = r"^ *Total Charge +Charge +\.+ +(-?[0-9]+) *\n *Multiplicity +Mult +\.+ +([0-9]+)"
_STATE_IN_INPUT = r"(?i)^\s*\*\s*(?:xyz|int|gzmt|pdb)\w* +([-+]?[0-9]+) +([0-9]+)"
_NEXT_JOB = r"^\$+ +JOB NUMBER|^ *COMPOUND JOB +[0-9]"
_NO_ATOMS = ("-", "XX", "DA", "Q")
_IN_BOHR = r"^CARTESIAN COORDINATES \(A\.U\.\) *\n-+ *\n(?: *\S.*\n)*?"
_NOT_A_MOLECULE = {
    "embedding potentials": r"^ +[A-Z][a-z]? ?> +-?[0-9]+\.[0-9]+ +-?[0-9]",
    # Only the table in bohr has the nuclear charges.
    "ghost atoms": _IN_BOHR + r" *[0-9]+ +(?!XX|DA|Q )[A-Z][a-z]? ?:? +0\.0000\b",
    "layers of ONIOM or QM/MM": r"^Size of QMMM System|^Preparing ONIOM calculation",
}
_UNUSED = {
    "solvent": r"CPCM SOLVATION MODEL|COSMO INITIALIZATION",
    "field of point charges": r"^Reading (?:the )?point charge|^ +Q +-?[0-9]+\.[0-9]+ +-?[0-9]",
}
_PATH = r"RELAXED SURFACE SCAN|Parameter Scan Calculation|Intrinsic Reaction Coordinate Calculation|^NEB settings"


def parse_orca_output(text: str, name: str, folder: Path, given: ChargeAndSpin) -> Molecule:
    echoed_input = "\n".join(re.findall(r"^\| *[0-9]+> ?(.*)", text, re.MULTILINE))
    with located(name):
        refuse_any(_NOT_A_MOLECULE, text)
    if geometry := last_match(_GEOMETRY, text):
        with located(name):
            stated = _state_of_job(text, geometry.start(), echoed_input)
            if stated.charge is None and given.charge is None:
                raise InputError("it ends before it states a charge. Give the charge and the multiplicity yourself.")
            rows = map(str.split, geometry[1].splitlines())
            atoms = [read_atom(row) for row in rows if row[0] not in _NO_ATOMS]
            molecule = build_molecule(atoms, ANGSTROM, *given.over(stated))
    elif last_match(_STATE_IN_INPUT, echoed_input):
        # At its lowest print level, ORCA shows the geometry of a single point only in its copy of the input.
        molecule = parse_orca(echoed_input, f"{name} (its copy of the input)", folder, given)
    else:
        raise InputError(f"{name}: this output of ORCA holds no geometry.")
    last_optimisation = last_match(r"THE OPTIMIZATION HAS CONVERGED|(The optimization did not converge)", text)
    warn_of_job(
        name,
        finished="ORCA TERMINATED NORMALLY" in text[-ENDING:] and not (last_optimisation and last_optimisation[1]),
        is_path=bool(last_match(_PATH, text)),
        later_job=bool(geometry and last_match(_NEXT_JOB, text[geometry.end() :])),
        unused=[what for what, pattern in _UNUSED.items() if last_match(pattern, text)],
    )
    return molecule


def _state_of_job(text: str, position: int, echoed_input: str) -> ChargeAndSpin:
    """Return what the job at ``position`` states. One that is silent has it in its input, if all the jobs agree."""
    start = last_match(_NEXT_JOB, text[:position])
    job = re.split(_NEXT_JOB, text[start.end() if start else 0 :], maxsplit=1, flags=re.MULTILINE)[0]
    if found := re.search(_STATE, job, re.MULTILINE):
        return ChargeAndSpin(int(found[1]), int(found[2]))
    states = {ChargeAndSpin(*map(int, pair)) for pair in re.findall(_STATE_IN_INPUT, echoed_input, re.MULTILINE)}
    return states.pop() if len(states) == 1 else ChargeAndSpin()
