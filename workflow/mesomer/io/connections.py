"""SMILES strings and MOL or SDF files, through RDKit. Where they have no geometry, one is made."""

import re

import numpy as np
from rdkit import Chem, rdBase

from mesomer.core.arrays import Matrix
from mesomer.core.errors import InputError, located, quote
from mesomer.core.molecule import Molecule, is_transition_metal, period
from mesomer.core.notices import Notice, Remark, announce, warn
from mesomer.core.units import ANGSTROM
from mesomer.io.atoms import ChargeAndSpin
from mesomer.io.embedding.embed import embed
from mesomer.io.embedding.polyhedra import unshared_electrons
from mesomer.io.plausibility import is_flat, is_flattened, is_shrunken

MAX_SMILES_LENGTH = 2000
# Bonds of different kinds whose lengths differ by less than this fraction were drawn, and not calculated.
_DRAWN_ALIKE = 0.002
_VALENCE_PROBLEM = "AtomValenceException"
_DATA_ITEM = r"^>.*<(?:{})>.*\n *([-+]?[0-9]{{1,2}})(?:\.0*)? *$"
_CHARGE_ITEM, _MULTIPLICITY_ITEM = "(?:(?:real|total|net|formal)[ _])?charge", "(?:spin[ _])?mult(?:iplicity)?"


def parse_smiles(text: str, name: str, given: ChargeAndSpin) -> Molecule:
    """Atoms are numbered as they are written, and the hydrogens that are not written follow."""
    name, text = name if len(name) < 70 and name.isprintable() else quote(name), text.strip()
    with located(name), rdBase.BlockLogs():
        if len(text) > MAX_SMILES_LENGTH:
            raise InputError(f"it passes the limit of {MAX_SMILES_LENGTH} characters. Give a geometry in a file.")
        if not re.fullmatch(r"[!-~]+", text) or (table := Chem.MolFromSmiles(text, sanitize=False)) is None:
            raise InputError("this is not a SMILES string. Write one without blanks, as in smiles:NC=O.")
        _require_elements(table)
        return _embedded(_checked(table), name, _state(table, name, given, ChargeAndSpin()))


def parse_mol(text: str, name: str, given: ChargeAndSpin) -> Molecule:
    records = [record for record in re.split(r"^\$\$\$\$.*\n?", text, flags=re.MULTILINE) if record.strip()]
    with located(name), rdBase.BlockLogs():
        if len(records) > 1:
            raise InputError(f"holds {len(records)} molecules. Keep one in the file, or give it as a sheet.")
        table = mol_table(records[0])
        stated, singlets = _data_items(records[0]), _singlet_centres(records[0])
        if _is_drawing(table):
            table = _checked(table)
            Chem.AssignChiralTypesFromBondDirs(table)
            Chem.SetDoubleBondNeighborDirections(table, table.GetConformer())
            warn("flat-geometry", f"{name}: It is a drawing in two dimensions, so its coordinates are not used.")
            return _embedded(table, name, _state(table, name, given, stated, singlets))
        # A geometry may well have valences that RDKit would not allow, as a transition state has.
        if given.charge is None and stated.charge is None and (atom := _overbonded(table)):
            warn(
                "assumed-charge",
                f"{name}: {_label(atom)} has more bonds than its stated charge allows, so this may be an ion. The "
                f"charge was taken as {Chem.GetFormalCharge(table)}.",
            )
        Chem.SanitizeMol(table, Chem.SANITIZE_ALL ^ Chem.SANITIZE_PROPERTIES, catchErrors=True)
        whole = Chem.AddHs(table, addCoords=True)
        if added := whole.GetNumAtoms() - table.GetNumAtoms():
            warn("added-hydrogens", f"{name}: Its valences leave room for {added} more H, placed by RDKit.")
            announce([_numbering(whole).at(name)])
        return _molecule(whole, _positions(whole), *_state(whole, name, given, stated, singlets))


def mol_table(record: str) -> Chem.Mol:
    table = Chem.MolFromMolBlock(_from_its_header(record), sanitize=False, removeHs=False)
    if table is None or not table.GetNumAtoms():
        raise InputError("RDKit cannot read it as a MOL file, whose columns must stand just as they were written.")
    _require_elements(table)
    table.UpdatePropertyCache(strict=False)
    return table


def _is_drawing(table: Chem.Mol) -> bool:
    """Some programs flag a drawing as three-dimensional, so its shape is looked at too."""
    if not table.GetConformer().Is3D() or (table.GetNumAtoms() > 1 and not _positions(table).any()):
        return True
    molecule = _molecule(table, _positions(table))
    if table.GetNumBonds() < 2 or not is_flat(molecule):
        return False
    lengths = [molecule.distance(bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()) for bond in table.GetBonds()]
    kinds = {frozenset((bond.GetBeginAtom().GetSymbol(), bond.GetEndAtom().GetSymbol())) for bond in table.GetBonds()}
    # The bonds of a bare carbon ring may well be equal, but those of a chain with double bonds are not.
    orders = {bond.GetBondType() for bond in table.GetBonds() if not bond.IsInRing()}
    are_alike = np.ptp(lengths) < _DRAWN_ALIKE * max(lengths) and (len(kinds) > 1 or len(orders) > 1)
    return are_alike or is_shrunken(molecule) or is_flattened(molecule)


def _data_items(record: str) -> ChargeAndSpin:
    """Return the charge and the multiplicity that an SDF file states after its atoms."""
    found = (re.search(_DATA_ITEM.format(key), record, re.I | re.M) for key in (_CHARGE_ITEM, _MULTIPLICITY_ITEM))
    return ChargeAndSpin(*(int(item[1]) if item else None for item in found))


def _singlet_centres(record: str) -> int:
    """Count the atoms whose two radical electrons are stated to be paired. RDKit reads them as a triplet."""
    codes = [code for line in re.findall(r"^M  RAD(.*)", record, re.MULTILINE) for code in line.split()[2::2]]
    return [*codes, *re.findall(r"^M  V30 .*\bRAD=([0-9])", record, re.MULTILINE)].count("1")


def _from_its_header(record: str) -> str:
    """The counts must stand on the fourth line, and an empty title is easily lost."""
    lines = re.sub(r"v([23]000\s*)$", r"V\1", record, flags=re.MULTILINE).split("\n")
    # xtb writes the elements in lower case.
    lines = [re.sub(r"^([-0-9. ]{31})([a-z])", lambda atom: atom[1] + atom[2].upper(), line) for line in lines]
    counts = next((k for k, line in enumerate(lines) if re.search(r"V[23]000\s*$", line)), 3)
    return "\n".join(["", "", "", *lines][counts:]) + "\n"


def _overbonded(table: Chem.Mol) -> Chem.Atom | None:
    problems = (found for found in Chem.DetectChemistryProblems(table) if found.GetType() == _VALENCE_PROBLEM)
    atoms = (table.GetAtomWithIdx(problem.GetAtomIdx()) for problem in problems)
    return next((atom for atom in atoms if not _expands_its_octet(atom)), None)


def _expands_its_octet(atom: Chem.Atom) -> bool:
    """RDKit lacks valences such as chlorine's in ClF3, where a heavy atom shares whole lone pairs."""
    atom.UpdatePropertyCache(strict=False)
    return period(atom.GetSymbol()) > 2 and unshared_electrons(atom) in (0, 2, 4, 6)


def _checked(table: Chem.Mol) -> Chem.Mol:
    if atom := _overbonded(table):
        raise InputError(f"{_label(atom)} has more bonds than RDKit allows. Check its charge, or give a geometry.")
    if any(found.GetType() != _VALENCE_PROBLEM for found in Chem.DetectChemistryProblems(table)):
        raise InputError("its aromatic atoms fit no Kekulé structure. Check their hydrogens, as in [nH], and charges.")
    Chem.SanitizeMol(table, Chem.SANITIZE_ALL ^ Chem.SANITIZE_PROPERTIES)
    return table


def _embedded(table: Chem.Mol, name: str, state: tuple[int, int | None]) -> Molecule:
    Chem.AssignStereochemistry(table, cleanIt=True, force=True)
    table, (charge, multiplicity) = Chem.AddHs(table), state
    if charge == Chem.GetFormalCharge(table):
        is_written = multiplicity in range(_radicals(table) + 1, 0, -2)
        coordinates, notices = embed(table, multiplicity, multiplicity if is_written else None)
    else:
        coordinates, notices = embed(table, None, None)
        text = f"The geometry is that of the charge that is written, {Chem.GetFormalCharge(table)}, and not {charge}."
        notices.append(Notice("geometry-of-other-state", text))
    announce(notice.at(name) for notice in (*notices, _numbering(table)))
    return _molecule(table, coordinates, charge, multiplicity)


def _label(atom: Chem.Atom) -> str:
    return f"{atom.GetSymbol()}{atom.GetIdx() + 1}"


def _numbering(table: Chem.Mol) -> Remark:
    """Return a sentence that lists the atoms, each with its hydrogens in brackets."""
    parts = []
    for atom in [atom for atom in table.GetAtoms() if atom.GetAtomicNum() > 1] or table.GetAtoms():
        held = [_label(other) for other in atom.GetNeighbors() if other.GetAtomicNum() == 1 < atom.GetAtomicNum()]
        parts.append(f"{_label(atom)} ({' '.join(held)})" if held else _label(atom))
    return Remark("atom-numbers", f"The atoms are {', '.join(parts)}.")


def _require_elements(table: Chem.Mol) -> None:
    for atom in table.GetAtoms():
        if not atom.GetAtomicNum() or atom.HasQuery():
            raise InputError(f"atom {atom.GetIdx() + 1} stands for a group or for any atom. Write it out.")


def _radicals(table: Chem.Mol) -> int:
    """Count the unpaired electrons, or return 0 beside a transition metal, of whose spin RDKit knows nothing."""
    if any(atom.GetDegree() and is_transition_metal(atom.GetSymbol()) for atom in table.GetAtoms()):
        return 0
    return sum(atom.GetNumRadicalElectrons() for atom in table.GetAtoms())


def _state(
    table: Chem.Mol, name: str, given: ChargeAndSpin, stated: ChargeAndSpin, singlets: int = 0
) -> tuple[int, int | None]:
    """Return the charge and the multiplicity: those ``given``, else those ``stated``, else those of the atoms."""
    charge, multiplicity = given.over(ChargeAndSpin(*stated.over(ChargeAndSpin(Chem.GetFormalCharge(table)))))
    if multiplicity is None and charge == Chem.GetFormalCharge(table) and _radicals(table) > 1:
        multiplicity = (unpaired := _radicals(table) - 2 * singlets) + 1
        if unpaired > 1:
            notice = Notice("assumed-spin", f"{name}: Its {unpaired} unpaired electrons were taken as parallel.")
            announce([notice.advising("To pair two of them, give {}.", multiplicity=unpaired - 1)])
    return charge, multiplicity


def _positions(table: Chem.Mol) -> Matrix:
    return table.GetConformer().GetPositions() * ANGSTROM


def _molecule(table: Chem.Mol, coordinates: Matrix, charge: int = 0, multiplicity: int | None = None) -> Molecule:
    return Molecule(tuple(atom.GetSymbol() for atom in table.GetAtoms()), coordinates, charge, multiplicity)
