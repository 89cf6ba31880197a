"""Between our molecules and PySCF's. Ghost atoms come last, so the real ones have the same numbers in both."""

from collections.abc import Mapping
from pathlib import Path

from pyscf import gto

from mesomer.core.basis.choice import as_text, element_basis, warn_of_unused_parts
from mesomer.core.errors import InputError
from mesomer.core.molecule import GHOSTS_LAST, Molecule
from mesomer.core.options import DEFAULT_BASIS

_GHOST = "GHOST-"


def check_basis(molecule: Molecule, basis: str) -> None:
    for symbol in dict.fromkeys([*molecule.symbols, *(symbol for symbol, _ in molecule.ghosts)]):
        element_basis(basis, symbol)


def to_pyscf(
    molecule: Molecule, basis: str | Path | Mapping[str, str | Path] = DEFAULT_BASIS, cartesian: bool = False
) -> gto.Mole:
    """Return the PySCF molecule, with the core potentials that the basis was made for.

    Args:
        molecule: a ``Molecule``
        basis: a name, a file, or one of either for each element, as in "def2-svp; I=aug-cc-pvdz-pp" or {"default":
            "def2-svp", "I": "aug-cc-pvdz-pp"}
        cartesian: take six d and ten f functions, in place of five and seven
    """
    basis = str(as_text(basis))
    found = {symbol: element_basis(basis, symbol) for symbol in dict.fromkeys(molecule.symbols)}
    ghosts = {_GHOST + symbol: element_basis(basis, symbol).shells for symbol, _ in molecule.ghosts}
    electrons = molecule.electrons - sum(found[symbol].core_electrons for symbol in molecule.symbols)
    if electrons < max(molecule.unpaired, 1):
        raise InputError(f"{electrons} electrons do not make a state of multiplicity {molecule.unpaired + 1}.")
    if (electrons - molecule.unpaired) % 2:
        raise InputError("a core potential of this basis holds an open shell, so the spin has no meaning in it.")
    mol = gto.M(
        atom=[
            *zip(molecule.symbols, molecule.coordinates.tolist(), strict=True),
            *((_GHOST + symbol, position) for symbol, position in molecule.ghosts),
        ],
        unit="bohr",
        basis={symbol: shells for symbol, (shells, _) in found.items()} | ghosts,
        ecp={symbol: core for symbol, (_, core) in found.items() if core},
        charge=molecule.charge,
        spin=molecule.unpaired,
        cart=cartesian,
        verbose=0,
        parse_arg=False,
    )
    if mol.nelec[0] > mol.nao:
        raise InputError(f"{mol.nelectron} electrons do not make a state in {mol.nao} basis functions.")
    warn_of_unused_parts(basis, cartesian, form_matters=mol.nao_cart() != mol.nao_nr(cart=False))
    return mol


def real_atoms(mol: gto.Mole) -> int:
    """Return the number of atoms that are not ghosts."""
    is_ghost = [not gto.charge(mol.atom_pure_symbol(atom)) for atom in range(mol.natm)]
    if is_ghost != sorted(is_ghost):
        raise InputError(GHOSTS_LAST)
    return is_ghost.count(False)


def atom_labels(mol: gto.Mole) -> list[str]:
    """Return names such as ``O1``, and ``Bq4`` for a ghost."""
    return [f"{mol.atom_pure_symbol(k) if k < real_atoms(mol) else 'Bq'}{k + 1}" for k in range(mol.natm)]


def from_pyscf(mol: gto.Mole) -> Molecule:
    """A ghost that names no element, as one with bond functions, stays in the Mole alone."""
    count, symbols = real_atoms(mol), [mol.atom_pure_symbol(atom) for atom in range(mol.natm)]
    ghosts = tuple(
        (symbol.partition("-")[2], tuple(mol.atom_coord(atom))) for atom, symbol in enumerate(symbols) if "-" in symbol
    )
    return Molecule(tuple(symbols[:count]), mol.atom_coords()[:count], mol.charge, abs(mol.spin) + 1, ghosts)


def as_molecule(molecule: Molecule | gto.Mole) -> Molecule:
    """Return the molecule for a model that has no basis."""
    if not isinstance(molecule, Molecule | gto.Mole):
        raise InputError(f"expected a Molecule, as read_xyz gives, or a PySCF Mole, not a {type(molecule).__name__}.")
    molecule = molecule if isinstance(molecule, Molecule) else from_pyscf(molecule)
    if molecule.ghosts:
        raise InputError("a ghost atom only adds basis functions, and this model has none. Remove the ghosts.")
    return molecule


def with_alpha_excess(mol: gto.Mole) -> gto.Mole:
    """PySCF allows more β electrons than α, by a negative ``spin``. Return the same state with the spins exchanged."""
    return mol if mol.spin >= 0 else mol.copy().set(spin=-mol.spin)


def moved(mol: gto.Mole, molecule: Molecule) -> gto.Mole:
    """Return ``mol`` with its basis, at the geometry of ``molecule``. Its ghosts stay where they are."""
    copy = mol.copy()
    copy.symmetry, copy.unit, copy.verbose = False, "bohr", 0
    positions = molecule.coordinates.tolist() + mol.atom_coords()[len(molecule.symbols) :].tolist()
    copy.atom = [(mol.atom_symbol(atom), position) for atom, position in enumerate(positions)]
    return copy.build(parse_arg=False)
