"""A molecule from any source that we read. The format is told from the content."""

import re
from pathlib import Path

from mesomer.decoding import MAX_FILE_BYTES, read_text
from mesomer.errors import InputError
from mesomer.formats.xyz import parse_xyz
from mesomer.molecule import Molecule

SMILES = "smiles:"
_MAX_OUTPUT_BYTES = 512 * 2**20
_OUTPUT = re.compile(r"Entering Gaussian System|Gaussian, Inc\.|\* O +R +C +A \*")
_MOL = re.compile(r"^M +END\b|^[ 0-9]{6}.*V[23]000\s*$", re.MULTILINE | re.IGNORECASE)
_ORCA = re.compile(
    r"^[ \t]*(\*[ \t]*(xyz|xyzfile|int|internal|gzmt|gzmtfile|pdbfile)[ \t]+[-+0-9]|%coords\b)",
    re.MULTILINE | re.IGNORECASE,
)
# A route, a title and the charge with the multiplicity, each after a blank line.
_PARAGRAPH = r"([ \t]*\S.*\n){1,20}[ \t]*\n"
_GAUSSIAN = re.compile(rf"^(?=[ \t]*#){_PARAGRAPH * 2} *[-+]?[0-9]+[ \t,]+[0-9][-+0-9 \t,]*(!.*)?$", re.MULTILINE)
_EXPECTED = {".mol": "a MOL file", ".sdf": "an SDF file", ".inp": "an input of Gaussian or ORCA"}
_EXPECTED |= dict.fromkeys((".log", ".out"), "an output of Gaussian or ORCA from its first line on")


def read_molecule(source: Path | str, charge: int | None = None, multiplicity: int | None = None) -> Molecule:
    """Read "smiles:NC=O", an xyz, MOL or SDF file, or the last geometry of a Gaussian or ORCA input or output.

    ``charge`` and ``multiplicity`` outrank what the source says. A geometry that is only a force field's comes with a
    warning, which also says how its atoms are numbered.
    """
    return parse_molecule(source_text(str(source)), str(source), Path(source).parent, charge, multiplicity)


def is_smiles(source: str) -> bool:
    return source[: len(SMILES)].lower() == SMILES


def source_text(source: str, folder: Path = Path()) -> str:
    if is_smiles(source):
        return source[len(SMILES) :]
    path = folder / source
    return read_text(path, _MAX_OUTPUT_BYTES if path.suffix.lower() in (".log", ".out") else MAX_FILE_BYTES)


def parse_molecule(
    text: str,
    name: str,
    folder: Path,
    charge: int | None = None,
    multiplicity: int | None = None,
    unit: str | None = None,
) -> Molecule:
    """``folder`` is where a file that the text names is found."""
    kind = format_of(text, name)
    if kind == "xyz":
        try:
            return parse_xyz(text, name, charge, multiplicity, unit)
        except InputError as error:
            if expected := _EXPECTED.get(Path(name).suffix.lower()):
                raise InputError(f"{name}: is not {expected}. Nor is it xyz: {error}") from None
            raise
    if unit:
        raise InputError(f'{name}: this format has a unit of its own, so leave out "unit".')
    if kind in ("smiles", "mol"):
        from mesomer.formats.connections import parse_mol, parse_smiles

        return (parse_smiles if kind == "smiles" else parse_mol)(text, name, charge, multiplicity)
    if kind == "output":
        from mesomer.formats.outputs import parse_output

        return parse_output(text, name, charge, multiplicity)
    if kind == "orca":
        from mesomer.formats.orca import parse_orca

        return parse_orca(text, name, folder, charge, multiplicity)
    from mesomer.formats.gaussian import parse_gaussian

    return parse_gaussian(text, name, charge, multiplicity)


def format_of(text: str, name: str) -> str:
    suffix = Path(name).suffix.lower()
    if is_smiles(name):
        return "smiles"
    if _OUTPUT.search(text[:100_000]):
        return "output"
    if _MOL.search(text):
        return "mol"
    if _ORCA.search(text):
        return "orca"
    has_route = suffix in (".gjf", ".com", ".gau") and re.match(r"\s*[%#]", text)
    return "gaussian" if has_route or _GAUSSIAN.search(text) else "xyz"
