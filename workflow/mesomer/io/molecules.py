"""A molecule from any source that we read."""

import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from mesomer.core.decoding import MAX_FILE_BYTES, read_text
from mesomer.core.errors import InputError, MesomerError
from mesomer.core.molecule import Molecule
from mesomer.core.notices import Notice, announce, collected_notices
from mesomer.io.atoms import ChargeAndSpin
from mesomer.io.gaussian import parse_gaussian
from mesomer.io.gaussian_output import parse_gaussian_output
from mesomer.io.mol2 import parse_mol2
from mesomer.io.orca import parse_orca
from mesomer.io.orca_output import parse_orca_output
from mesomer.io.pdb import parse_pdb
from mesomer.io.plausibility import check_geometry
from mesomer.io.recognition import READABLE, SMILES, format_of, is_smiles, other_format
from mesomer.io.turbomole import parse_coord
from mesomer.io.wavefunctions.fchk import parse_fchk
from mesomer.io.wavefunctions.molden import parse_molden
from mesomer.io.xyz import may_be_xyz, parse_xyz

_MAX_OUTPUT_BYTES = 512 * 2**20
_LARGE_FILES = re.compile(r"\.(log|out|fchk?|mld|molf)$|molden", re.IGNORECASE)


def read_molecule(
    source: Path | str, charge: int | None = None, multiplicity: int | None = None, pattern: str | None = None
) -> Molecule:
    """Read a molecule. The atoms of a SMILES string are numbered as they are written, and its hydrogens follow.

    Its geometry is only that of GFN2-xTB. A remark says so, and lists the atoms: see the logger "mesomer".

    Args:
        source: text such as "smiles:NC=O", or the path of an xyz, MOL, SDF, mol2, PDB, coord, fchk or Molden file, or
            of a file of Gaussian or ORCA
        charge: the total charge, which outranks what the source says
        multiplicity: 2S + 1, which outranks what the source says
        pattern: a SMARTS pattern, whose atoms are then numbered first
    """
    return parse_molecule(
        source_text(str(source)), str(source), Path(source).parent, charge, multiplicity, pattern=pattern
    )


def source_text(source: str, folder: Path = Path()) -> str:
    if is_smiles(source):
        return source[len(SMILES) :]
    path = folder / source
    return read_text(path, _MAX_OUTPUT_BYTES if _LARGE_FILES.search(path.name) else MAX_FILE_BYTES)


def parse_molecule(
    text: str,
    name: str,
    folder: Path,
    charge: int | None = None,
    multiplicity: int | None = None,
    unit: str | None = None,
    pattern: str | None = None,
) -> Molecule:
    """``folder`` is where a file that the text names is found."""
    if pattern is not None:
        with collected_notices() as notices:
            molecule = parse_molecule(text, name, folder, charge, multiplicity, unit)
        return by_pattern(molecule, pattern, name, text, notices)
    kind = format_of(text, name)
    if kind == "xyz":
        return _xyz_or_refusal(text, name, charge, multiplicity, unit)
    if unit:
        raise InputError(f'{name}: this format has a unit of its own, so leave out "unit".')
    molecule = _parse(kind, text, name, folder, ChargeAndSpin(charge, multiplicity))
    check_geometry(molecule, name)
    return molecule


def rough_symbols(source: str, text: str, folder: Path) -> tuple[str, ...]:
    """Return the atoms of a ``source``, or of a MOL file's ``text``, with no geometry made. A bad one has none."""
    from rdkit import Chem, rdBase

    from mesomer.io.connections import MAX_SMILES_LENGTH

    with rdBase.BlockLogs(), collected_notices(), suppress(MesomerError):
        if not text and not is_smiles(source):
            text = source_text(source, folder)
            if format_of(text, source) != "mol":
                return parse_molecule(text, source, (folder / source).parent).symbols
        read = Chem.MolFromMolBlock if text else Chem.MolFromSmiles
        if table := read(text or source[len(SMILES) :][:MAX_SMILES_LENGTH], sanitize=False):
            table.UpdatePropertyCache(strict=False)
            return tuple(atom.GetSymbol() for atom in Chem.AddHs(table).GetAtoms() if atom.GetAtomicNum())
    return ()


def by_pattern(molecule: Molecule, pattern: str, name: str, text: str, notices: Iterable[Notice]) -> Molecule:
    """Renumber a molecule, and announce those of its ``notices`` that then still hold."""
    from mesomer.io.patterns import pattern_order

    announce(notice for notice in notices if notice.code != "atom-numbers")
    return molecule.reordered(pattern_order(molecule, pattern, name, text))


def _parse(kind: str, text: str, name: str, folder: Path, given: ChargeAndSpin) -> Molecule:
    if kind in ("smiles", "mol"):
        # Loading RDKit takes longer than a small calculation.
        from mesomer.io.connections import parse_mol, parse_smiles

        return (parse_smiles if kind == "smiles" else parse_mol)(text, name, given)
    if kind in ("orca", "orca output"):
        return (parse_orca if kind == "orca" else parse_orca_output)(text, name, folder, given)
    readers = {
        "gaussian": parse_gaussian,
        "gaussian output": parse_gaussian_output,
        "coord": parse_coord,
        "pdb": parse_pdb,
        "mol2": parse_mol2,
        "fchk": parse_fchk,
        "molden": parse_molden,
    }
    return readers[kind](text, name, given)


def _xyz_or_refusal(text: str, name: str, charge: int | None, multiplicity: int | None, unit: str | None) -> Molecule:
    try:
        return parse_xyz(text, name, charge, multiplicity, unit)
    except InputError:
        if name == "atoms" or may_be_xyz(text):
            raise
        if other := other_format(text, name):
            raise InputError(
                f"{name}: is {other}, which is not read as a molecule. The formats are {READABLE}."
            ) from None
        if Path(name).suffix.lower() == ".xyz":
            raise
        raise InputError(f"{name}: is in none of the formats that are read, which are {READABLE}.") from None
