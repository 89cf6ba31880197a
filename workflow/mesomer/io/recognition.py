"""Tells a file's format from its content, and names those that are not read."""

import re
from pathlib import Path

SMILES = "smiles:"
READABLE = "xyz, MOL, SDF, mol2, PDB, fchk, Molden, Turbomole's coord, and the inputs and outputs of Gaussian and ORCA"
# A program's banner stands within this many characters of the start.
_HEAD = 100_000
# A route, a title and the charge with the multiplicity, each after a blank line.
_PARAGRAPH = r"([ \t]*\S.*\n){1,20}[ \t]*\n"
_BANNERS = {"orca output": r"\* O +R +C +A \*", "gaussian output": r"Entering Gaussian System|Gaussian, Inc\."}
_WAVE_FUNCTIONS = {
    "fchk": r"^[ \t]*(Atomic numbers[ \t]+I[ \t]+N=|Number of (atoms|electrons)[ \t]+I[ \t]+[0-9])",
    "molden": r"\A\s*\[Molden Format\]|^[ \t]*\[Atoms\][ \t(]*(AU|Ang)",
}
_MARKS = {
    "mol": r"^M +END\b|^[ 0-9]{6}.*V[23]000\s*$",
    "mol2": r"^[ \t]*@<TRIPOS>ATOM\b",
    "pdb": r"^(ATOM  |HETATM)[ 0-9A-Z*-]{5} .{18}[ 0-9-]{2,3}[0-9]\.[0-9]",
    "coord": r"\A(\s*([$#].*)\n)*?\s*\$coord\b",
    "orca": r"^[ \t]*(\*[ \t]*(xyz|xyzfile|int|internal|gzmt|gzmtfile|pdbfile)[ \t]+[-+0-9]|%coords\b)",
    "gaussian": rf"^(?=[ \t]*#){_PARAGRAPH * 2} *[-+]?[0-9]+[ \t,]+[0-9][-+0-9 \t,]*(!.*)?$",
}
# The first that fits gives the name, so outputs come before the inputs that they echo.
_OTHER_FORMATS = {
    "a CIF file": r"^ *_(atom_site|cell_length)",
    "a CML or other XML file": r"\A\s*<(\?xml|cml|molecule)",
    "a JSON file": r"\A\s*[{\[]\s*[\"{]",
    "an output of Turbomole": r"TURBOMOLE (V|rev)|Quantum Chemistry Group\s+University +of Karlsruhe",
    "an output of GAMESS": r"GAMESS VERSION|Firefly version|PC GAMESS|G A M E S S",
    "an output of GAMESS-UK": r"GAMESS-UK",
    "an output of CP2K": r"^ CP2K\| version",
    "an output of NWChem": r"Northwest Computational Chemistry Package",
    "an output of Q-Chem": r"Welcome to Q-Chem",
    "an output of Molpro": r"PROGRAM SYSTEM MOLPRO",
    "an output of Molcas": r"^.*(OpenMolcas|MOLCAS) .*(version|executing)|pymolcas",
    "an output of Psi4": r"Psi[34]: An Open-Source",
    "an output of Dalton": r"Dalton - An Electronic Structure Program",
    "an output of MOPAC": r"\bMOPAC ?(20|v2)[0-9]",
    "an output of ADF": r"Amsterdam (Density Functional|Modeling Suite)",
    "an output of Jaguar": r"Jaguar version",
    "an output of CFOUR": r"CFOUR Coupled-Cluster",
    "an output of CREST": r"C R E S T",
    "an output of xtb": r"\| +x T B +\|",
    "an input of Q-Chem": r"^\s*\$(molecule|rem)\b",
    "an input of GAMESS": r"^ +\$(contrl|data)\b",
    "an input of Jaguar": r"^\s*&zmat\b",
    "an input of Molcas": r"^\s*&(gateway|seward)\b",
    "an input of CP2K": r"^\s*&force_eval\b",
    "an input of Quantum ESPRESSO": r"^\s*atomic_positions\b",
    "an input of Psi4": r"^\s*molecule\b.*\{",
    "an input of Molpro": r"^\s*(geometry\s*=|\*\*\*,)",
    "an input of NWChem": r"^\s*task +\w+",
    "an input of Dalton": r"^\*\*DALTON|^\s*Atomtypes\s*=",
    "an input of CFOUR": r"^\*(CFOUR|ACES2)\b",
    "an input of ADF": r"^\s*atoms\b.*\n(.*\n)+?\s*end\b",
    "an input of MOPAC": r"\A.*\b(AM1|PM[367]|MNDO|RM1)\b",
    "an XMVB deck (mesomer vb runs one whose name ends in .xmi)": r"^\s*\$ctrl\b",
    "a POSCAR file of VASP": r"\A.*\n *[-0-9.]+ *\n(( +[-0-9.e]+){3} *\n){3}",
}
_OTHER_SUFFIXES = {
    ".cube": "a cube file",
    ".wfn": "a wfn file",
    ".wfx": "a wfx file",
    ".gro": "a GROMACS file",
    ".mae": "a Maestro file",
    **dict.fromkeys((".smi", ".csv", ".tsv"), 'a sheet of molecules (a study takes one under "molecules")'),
}


def is_smiles(source: str) -> bool:
    return source[: len(SMILES)].lower() == SMILES


def format_of(text: str, name: str) -> str:
    """Return the key of a format that we read. xyz has no mark of its own, so it stands for all that is left."""
    if is_smiles(name):
        return "smiles"
    for kind, banner in _BANNERS.items():
        if re.search(banner, text[:_HEAD]):
            return kind
    for kind, mark in _WAVE_FUNCTIONS.items():
        if re.search(mark, text[:_HEAD], re.MULTILINE | re.IGNORECASE):
            return kind
    for kind, mark in _MARKS.items():
        # Another program's output may echo an input of ours.
        if re.search(mark, text, re.MULTILINE | re.IGNORECASE) and not (other_format(text, "") or "").startswith(
            "an out"
        ):
            return kind
    has_route = Path(name).suffix.lower() in (".gjf", ".com", ".gau") and re.match(r"\s*(%.*\s*)*#", text)
    return "gaussian" if has_route else "xyz"


def other_format(text: str, name: str) -> str | None:
    """Return the name of a format that we know and do not read."""
    marked = (
        kind for kind, mark in _OTHER_FORMATS.items() if re.search(mark, text[:_HEAD], re.MULTILINE | re.IGNORECASE)
    )
    return next(marked, _OTHER_SUFFIXES.get(Path(name).suffix.lower()))
