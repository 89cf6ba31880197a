"""SMILES strings and MOL or SDF files, through RDKit. Where they have no geometry, a force field gives one."""

import re

from rdkit import Chem, rdBase

from mesomer.errors import InputError, located, quote
from mesomer.formats.force_field import force_field_geometry
from mesomer.molecule import Molecule
from mesomer.notes import note
from mesomer.units import ANGSTROM

MAX_EMBEDDED_ATOMS = 200


def parse_smiles(text: str, name: str, charge: int | None, multiplicity: int | None) -> Molecule:
    """Atoms are numbered as they are written, and the hydrogens that are not written follow."""
    name, text = name if len(name) < 70 and name.isprintable() else quote(name), text.strip()
    with located(name), rdBase.BlockLogs():
        plain = re.fullmatch(r"[!-~]{1,2000}", text)
        if not plain or (table := Chem.MolFromSmiles(text, sanitize=False)) is None:
            raise InputError("this is not a SMILES string. Write one without blanks, as in smiles:NC=O.")
        table = _embedded(_checked(table), name)
        return _molecule(table, name, charge, multiplicity)


def parse_mol(text: str, name: str, charge: int | None, multiplicity: int | None) -> Molecule:
    records = [record for record in re.split(r"^\$\$\$\$.*\n?", text, flags=re.MULTILINE) if record.strip()]
    with located(name), rdBase.BlockLogs():
        if len(records) > 1:
            raise InputError(f"holds {len(records)} molecules. Keep one in the file.")
        table = Chem.MolFromMolBlock(_from_its_header(records[0]), sanitize=False, removeHs=False)
        if table is None or not table.GetNumAtoms():
            raise InputError("RDKit cannot read it as a MOL file, whose columns must stand just as they were written.")
        if not table.GetConformer().Is3D():
            table = _checked(table)
            Chem.AssignChiralTypesFromBondDirs(table)
            Chem.SetDoubleBondNeighborDirections(table, table.GetConformer())
            note(f"{name}: It is a drawing in two dimensions, so its coordinates are not used.")
            return _molecule(_embedded(table, name), name, charge, multiplicity)
        # A geometry may well have valences that RDKit would not allow, as a transition state has.
        table.UpdatePropertyCache(strict=False)
        Chem.SanitizeMol(table, Chem.SANITIZE_ALL ^ Chem.SANITIZE_PROPERTIES, catchErrors=True)
        whole = Chem.AddHs(table, addCoords=True)
        if added := whole.GetNumAtoms() - table.GetNumAtoms():
            note(f"{name}: Its valences leave room for {added} more H, placed by RDKit. {_numbering(whole)}")
        return _molecule(whole, name, charge, multiplicity)


def _from_its_header(record: str) -> str:
    """The counts must stand on the fourth line, and an empty title is easily lost."""
    lines = re.sub(r"v([23]000\s*)$", r"V\1", record, flags=re.MULTILINE).split("\n")
    counts = next((k for k, line in enumerate(lines) if re.search(r"V[23]000\s*$", line)), 3)
    return "\n".join(["", "", "", *lines][counts:]) + "\n"


def _checked(table: Chem.Mol) -> Chem.Mol:
    for problem in Chem.DetectChemistryProblems(table):
        if problem.GetType() == "AtomValenceException":
            atom = table.GetAtomWithIdx(problem.GetAtomIdx())
            raise InputError(f"{_label(atom)} has more bonds than RDKit allows. Check its charge, or give a geometry.")
        raise InputError("its aromatic atoms fit no Kekulé structure. Check their hydrogens, as in [nH], and charges.")
    Chem.SanitizeMol(table)
    return table


def _embedded(table: Chem.Mol, name: str) -> Chem.Mol:
    _require_elements(table)
    if len(Chem.GetMolFrags(table)) > 1:
        raise InputError("it has several molecules, and does not say where they lie. Give their geometry in a file.")
    Chem.AssignStereochemistry(table, cleanIt=True, force=True)
    table = Chem.AddHs(table)
    if table.GetNumAtoms() > MAX_EMBEDDED_ATOMS:
        raise InputError(f"it passes the limit of {MAX_EMBEDDED_ATOMS} atoms for a force field's geometry.")
    field, placed = force_field_geometry(table)
    note(
        f"{name}: The geometry is only a force field's ({field}), which knows little of resonance. Optimise it before "
        f"you quote a number. {_numbering(placed)}"
    )
    return placed


def _label(atom: Chem.Atom) -> str:
    return f"{atom.GetSymbol()}{atom.GetIdx() + 1}"


def _numbering(table: Chem.Mol) -> str:
    """Return a sentence that lists the atoms, each with its hydrogens in brackets."""
    parts = []
    for atom in [atom for atom in table.GetAtoms() if atom.GetAtomicNum() > 1] or table.GetAtoms():
        held = [_label(other) for other in atom.GetNeighbors() if other.GetAtomicNum() == 1 < atom.GetAtomicNum()]
        parts.append(_label(atom) + f" ({' '.join(held)})" * bool(held))
    return f"The atoms are {', '.join(parts)}."


def _require_elements(table: Chem.Mol) -> None:
    for atom in table.GetAtoms():
        if not atom.GetAtomicNum() or atom.HasQuery():
            raise InputError(f"atom {atom.GetIdx() + 1} stands for a group or for any atom. Write it out.")


def _molecule(table: Chem.Mol, name: str, charge: int | None, multiplicity: int | None) -> Molecule:
    _require_elements(table)
    radicals = sum(atom.GetNumRadicalElectrons() for atom in table.GetAtoms())
    if charge in (None, Chem.GetFormalCharge(table)):
        charge = Chem.GetFormalCharge(table)
        if multiplicity is None and radicals > 1:
            multiplicity = radicals + 1
            note(f"{name}: Its {radicals} unpaired electrons were taken as parallel. A multiplicity changes that.")
    symbols = tuple(atom.GetSymbol() for atom in table.GetAtoms())
    return Molecule(symbols, table.GetConformer().GetPositions() * ANGSTROM, charge, multiplicity)
