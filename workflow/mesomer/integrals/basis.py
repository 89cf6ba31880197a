"""Between our molecules and PySCF's, with a clear message for a basis that does not exist."""

import re
import warnings
from functools import cache
from pathlib import Path

from pyscf import gto

from mesomer.errors import InputError, quote
from mesomer.molecule import Molecule

DEFAULT_BASIS = "6-31g*"
_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9+*(),_ -]{0,59}")


@cache
def _shells_and_core(basis: str, symbol: str) -> tuple[list, list]:
    """Return an element's shells, and the core potential that they were made for, if any."""
    unknown = InputError(
        f"the basis {quote(basis)} is unknown, or lacks {symbol}. Use a name from PySCF or the "
        "Basis Set Exchange, such as 6-31g*, cc-pvdz or def2-tzvp."
    )
    # PySCF would also read a file of that name, or take the text for the shells themselves.
    if not _NAME.fullmatch(basis) or Path(basis).is_file():
        raise unknown
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            shells = gto.format_basis({symbol: basis})[symbol]
        except (RuntimeError, LookupError, OSError, ValueError):
            raise unknown from None
        try:
            return shells, gto.basis.load_ecp(basis, symbol) if gto.charge(symbol) > 10 else []
        except (RuntimeError, LookupError, OSError, TypeError, ValueError):
            return shells, []


def check_basis(molecule: Molecule, basis: str) -> None:
    for symbol in dict.fromkeys(molecule.symbols):
        _shells_and_core(basis, symbol)


def to_pyscf(molecule: Molecule, basis: str = DEFAULT_BASIS, cartesian: bool = False) -> gto.Mole:
    """Return the PySCF molecule in a named basis, with the core potentials that the basis was made for."""
    found = {symbol: _shells_and_core(basis, symbol) for symbol in molecule.symbols}
    mol = gto.M(
        atom=list(zip(molecule.symbols, molecule.coordinates.tolist(), strict=True)),
        unit="bohr",
        basis={symbol: shells for symbol, (shells, _) in found.items()},
        ecp={symbol: core for symbol, (_, core) in found.items() if core},
        charge=molecule.charge,
        spin=molecule.unpaired,
        cart=cartesian,
        verbose=0,
        parse_arg=False,
    )
    if not 0 < mol.nelec[0] <= mol.nao:
        raise InputError(f"{mol.nelectron} electrons do not make a state in {mol.nao} basis functions.")
    return mol


def from_pyscf(mol: gto.Mole) -> Molecule:
    symbols = tuple(mol.atom_pure_symbol(atom) for atom in range(mol.natm))
    return Molecule(symbols, mol.atom_coords(), mol.charge, abs(mol.spin) + 1)


def as_molecule(molecule: Molecule | gto.Mole) -> Molecule:
    if not isinstance(molecule, Molecule | gto.Mole):
        raise InputError(f"expected a Molecule, as read_xyz gives, or a PySCF Mole, not a {type(molecule).__name__}.")
    return molecule if isinstance(molecule, Molecule) else from_pyscf(molecule)


def moved(mol: gto.Mole, molecule: Molecule) -> gto.Mole:
    """Return ``mol`` with its basis, at the geometry of ``molecule``."""
    copy = mol.copy()
    copy.symmetry, copy.unit, copy.verbose = False, "bohr", 0
    copy.atom = [(mol.atom_symbol(atom), position) for atom, position in enumerate(molecule.coordinates.tolist())]
    return copy.build(parse_arg=False)
