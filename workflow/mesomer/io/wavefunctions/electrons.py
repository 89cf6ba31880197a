"""Checks that a file's density holds the electrons of its atoms, and finds the cores that it leaves out."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from pyscf import gto

from mesomer.core.arrays import Array, Matrix
from mesomer.core.basis.cores import holds_core
from mesomer.core.basis.density import Density
from mesomer.core.errors import InputError, listed
from mesomer.core.molecule import Molecule
from mesomer.core.notices import warn
from mesomer.io.atoms import ChargeAndSpin
from mesomer.io.wavefunctions.shells import MatchedBasis, build_mole

# The electrons that the usual core potentials replace.
_CORES = (2, 10, 18, 28, 36, 46, 54, 60, 68, 78)
# A higher charge more likely means that orbitals are missing, unless the user or the file states it.
_HIGHEST_CHARGE = 4
# A list of natural orbitals may leave out this many electrons.
WHOLE = 0.05
# The electrons in a Gaussian that has 96% of a 1s orbital.
_FULL_1S = 1.4


def core_electrons(
    molecule: Molecule, basis: MatchedBasis, total: Matrix, stated: Sequence[int], name: str
) -> list[int]:
    """An atom whose basis cannot hold its 1s electrons has a core potential, even if the file does not say so."""
    by_function = np.sum(total * basis.mol.intor_symmetric("int1e_ovlp"), axis=1)
    cores, guessed = list(stated), dict[str, int]()
    for atom, (symbol, number) in enumerate(zip(molecule.symbols, molecule.numbers, strict=True)):
        if not cores[atom] and not holds_core(
            [shell.as_pyscf() for shell in basis.shells if shell.atom == atom], symbol
        ):
            lacking = number - by_function[slice(*basis.mol.aoslice_by_atom()[atom, 2:])].sum()
            # A lithium that has given its valence electron away still has its pair.
            cores[atom] = min((core for core in (0, *_CORES) if core < number), key=lambda core: abs(core - lacking))
            guessed |= {symbol: cores[atom]} if cores[atom] else {}
        if cores[atom] not in (0, *_CORES):
            raise InputError(
                f"the core potential of {symbol} replaces {cores[atom]} electrons, which is no closed shell."
            )
    if guessed:
        counts = listed(f"{count} electrons of {symbol}" for symbol, count in guessed.items())
        warn(
            "assumed-core-potential",
            f"{name}: It states no core potential. To judge by its orbitals, one replaces {counts}.",
        )
    return cores


def checked_density(
    molecule: Molecule, basis: MatchedBasis, spins: Array, cores: Sequence[int], charge: int | None, source: str
) -> Density:
    """``spins`` are over PySCF's functions. ``charge`` is what the file or the user states, if either does."""
    overlap = basis.mol.intor_symmetric("int1e_ovlp")
    alpha, beta = np.sum(spins * overlap, axis=(1, 2))
    electrons, unpaired = round(alpha + beta), round(abs(alpha - beta))
    found = sum(molecule.numbers) - sum(cores) - electrons
    if abs(alpha + beta - electrons) > WHOLE or electrons < 1 or (electrons - unpaired) % 2:
        raise InputError(
            f"its orbitals hold {alpha + beta:.2f} electrons, which is no state. The file may be cut short."
        )
    if charge is not None and found != charge:
        raise InputError(
            f"its orbitals hold {electrons} electrons, which makes the charge {found:+d} and not {charge:+d}. "
            "Check the charge, and that the file is not cut short."
        )
    if charge is None and abs(found) > _HIGHEST_CHARGE:
        raise InputError(
            f"its orbitals hold {electrons} electrons, which would make the charge {found:+d}. Some orbitals may be "
            "missing, such as a frozen core, or the file cut short. If the charge is right, state it."
        )
    mol = build_mole(replace(molecule, charge=found, multiplicity=unpaired + 1), basis.shells, cores)
    _check_inner_shells(molecule, mol, spins[0] + spins[1])
    return Density(mol, spins if alpha >= beta else spins[::-1], source)


def check_state(density: Density, given: ChargeAndSpin) -> None:
    found = (density.mol.charge, density.mol.spin + 1)
    if given.over(ChargeAndSpin(*found)) != found:
        raise InputError(
            f"its density has the charge {found[0]:+d} and the multiplicity {found[1]}, which cannot be changed. For "
            "another state, run a new calculation on its geometry."
        )


def _check_inner_shells(molecule: Molecule, mol: gto.Mole, total: Matrix) -> None:
    atoms = [atom for atom, number in enumerate(molecule.numbers) if number > 2 and not mol.atom_nelec_core(atom)]
    if not atoms:
        return
    probes = gto.M(
        atom=[(f"H{atom}", mol.atom_coord(atom)) for atom in atoms],
        basis={f"H{atom}": [[0, [8 / (9 * np.pi) * (molecule.numbers[atom] - 0.3) ** 2, 1]]] for atom in atoms},
        unit="bohr",
        spin=None,
        cart=mol.cart,
        verbose=0,
        parse_arg=False,
    )
    images = gto.intor_cross("int1e_ovlp", mol, probes)
    electrons = np.sum(images * (total @ images), axis=0)
    if electrons.min() < _FULL_1S:
        raise InputError(
            f"the 1s shell of {molecule.labels[atoms[electrons.argmin()]]} is not full, so these are not all the "
            "orbitals of a ground state. A frozen core may be missing, or they may be transition orbitals."
        )
