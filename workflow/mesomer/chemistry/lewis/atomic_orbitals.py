"""Atomic valence orbitals, in which a mean-field density reads like a Lewis structure."""

from collections.abc import Container
from functools import cache, cached_property

import numpy as np
from pyscf import gto
from pyscf.data.elements import CONFIGURATION

from mesomer.chemistry.lewis.radial_shells import by_energy, without_core_nodes
from mesomer.core.arrays import Indices, Matrix, Vector
from mesomer.core.basis.angular import atom_functions, axial_functions
from mesomer.core.basis.mole import from_pyscf
from mesomer.core.errors import InputError
from mesomer.core.molecule import NOBLE_GASES, is_transition_metal, period
from mesomer.core.numerics.linear import eigenvectors_within, lowdin, span

# The electrons of each closed core, and its s, p, d and f shells.
_CORES = {
    0: (0, 0, 0, 0),
    2: (1, 0, 0, 0),
    10: (2, 1, 0, 0),
    18: (3, 2, 0, 0),
    28: (3, 2, 1, 0),
    36: (4, 3, 1, 0),
    46: (4, 3, 2, 0),
    54: (5, 4, 2, 0),
    78: (5, 4, 3, 1),
    86: (6, 5, 3, 1),
}
_HEAVIEST = 96


class AtomicOrbitals:
    """The free atoms' occupied shells, each fitted in its own atom's functions, then orthonormalised.

    ``empty_p`` adds the p shell with which an alkaline-earth or transition metal makes its hybrids.
    ``outer`` marks the valence orbitals, and ``inner`` those that a frozen core holds.
    """

    def __init__(self, mol: gto.Mole, empty_p: bool = False) -> None:
        self.mol = mol
        self.overlap = mol.intor_symmetric("int1e_ovlp")
        symbols = from_pyscf(mol).symbols
        atoms = [(f"{symbol}{atom}", mol.atom_coord(atom)) for atom, symbol in enumerate(symbols)]
        counts = [_shell_counts(symbol, mol.atom_nelec_core(atom), empty_p) for atom, symbol in enumerate(symbols)]
        shells = {
            label: _shells(symbol, *count) for (label, _), symbol, count in zip(atoms, symbols, counts, strict=True)
        }
        self.minimal = gto.M(atom=atoms, unit="bohr", basis=shells, spin=None, verbose=0, parse_arg=False)
        self.outer = np.concatenate([_outer(symbol, *count) for symbol, count in zip(symbols, counts, strict=True)])
        self.inner = np.concatenate([_inner(symbol, *count) for symbol, count in zip(symbols, counts, strict=True)])
        cartesian = self.minimal.copy()
        cartesian.cart = mol.cart
        cross = gto.intor_cross("int1e_ovlp", mol, cartesian)
        if mol.cart:
            cross = cross @ self.minimal.cart2sph_coeff()
        self.overlap_with_minimal = cross
        bases = [span(atom_functions(mol, [atom]), self.overlap) for atom in range(len(symbols))]
        self.owners = np.array([label[0] for label in self.minimal.ao_labels(fmt=False)])
        self.local = np.hstack([basis @ basis.T @ cross[:, self.owners == atom] for atom, basis in enumerate(bases)])
        self.orthonormal = lowdin(self.local, self.overlap)

    @cached_property
    def kernels(self) -> Indices:
        """Return each atom's valence electrons."""
        cores = np.bincount(self.owners, ~self.outer).astype(int)
        return self.mol.atom_charges()[: len(cores)] - 2 * cores

    def valence(self, atom: int, axis: Vector, m: int, shell_l: int | None = None) -> Matrix:
        """Return the atom's outermost s and p orbitals that have ``m`` about ``axis``."""
        functions, all_l, all_m = axial_functions(self.minimal, atom, axis)
        outer = np.abs(functions[self.outer]).sum(axis=0) > 0
        wanted = outer & (all_m == m) & (all_l < 2 if shell_l is None else all_l == shell_l)
        return self.orthonormal @ functions[:, wanted]

    def bond_hybrids(self, first: int, second: int, density: Matrix, spin: Matrix) -> Matrix:
        """Return the σ hybrids of two atoms that share the most density, or failing that the most spin."""
        axis = self.mol.atom_coord(second) - self.mol.atom_coord(first)
        sides = [self.valence(atom, axis, 0) for atom in (first, second)]
        shared, unpaired = (self.overlap @ matrix @ self.overlap for matrix in (density, spin))
        hybrids = []
        for side, other in (sides, sides[::-1]):
            bonding = shared @ other @ other.T @ shared + unpaired @ side @ side.T @ unpaired / 4
            hybrids.append(eigenvectors_within(side, bonding)[1][:, 0])
        return np.column_stack(hybrids)


def has_empty_p_shell(symbol: str) -> bool:
    return gto.charge(symbol) - 2 in NOBLE_GASES[1:] or is_transition_metal(symbol)


def _shell_counts(symbol: str, core_electrons: int, empty_p: bool) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """Return, for s, p, d and f, how many shells a core potential replaces, and how many the atom has in all."""
    number = gto.charge(symbol)
    counts = [-(-electrons // (4 * momentum + 2)) for momentum, electrons in enumerate(CONFIGURATION[number])]
    counts[0] = period(symbol)
    if empty_p and has_empty_p_shell(symbol):
        counts[1] = period(symbol) - 1
    if is_transition_metal(symbol):
        counts[2] = period(symbol) - 3
    return tuple(gto.ecp.core_configuration(core_electrons, symbol)), tuple(counts)


def _outer(symbol: str, replaced: tuple[int, ...], counts: tuple[int, ...]) -> list[bool]:
    number, metal = gto.charge(symbol), is_transition_metal(symbol)
    open_f = metal and CONFIGURATION[number][3] % 14 > 0
    valence = (True, counts[1] == period(symbol) - 1, metal, open_f)
    return [
        valence[momentum] and shell == count - 1
        for momentum, (first, count) in enumerate(zip(replaced, counts, strict=True))
        for shell in range(first, count)
        for _ in range(2 * momentum + 1)
    ]


def _inner(symbol: str, replaced: tuple[int, ...], counts: tuple[int, ...]) -> list[bool]:
    core = _CORES[_core_electrons(gto.charge(symbol))]
    return [
        shell < core[momentum]
        for momentum, (first, count) in enumerate(zip(replaced, counts, strict=True))
        for shell in range(first, count)
        for _ in range(2 * momentum + 1)
    ]


def _core_electrons(number: int) -> int:
    return max(electrons for electrons in _CORES if electrons < number)


@cache
def _shells(symbol: str, replaced: tuple[int, ...], counts: tuple[int, ...]) -> list:
    """Take PySCF's minimal basis where it has all the shells. Past krypton it has no core, so take ANO-RCC's."""
    number = gto.charge(symbol)
    if number <= 36 and symbol != "K" and not any(replaced) and counts == _shell_counts(symbol, 0, False)[1]:
        return gto.basis.load("minao", symbol)
    if number > _HEAVIEST:
        raise InputError(f"there are no atomic orbitals for {symbol}, so its bonds cannot be set up.")
    shells = []
    for momentum, *rows in gto.basis.load("ano", symbol):
        if momentum < 4 and counts[momentum] > replaced[momentum]:
            occupied = by_energy(number, momentum, [row[: 1 + counts[momentum]] for row in rows])
            wanted = [[row[0], *row[1 + replaced[momentum] :]] for row in occupied]
            shells.append([momentum, *(without_core_nodes(momentum, wanted) if replaced[momentum] else wanted)])
    return shells


def core_orbitals(mol: gto.Mole, atoms: Container[int] | None = None) -> int:
    """Return the number of orbitals below the valence shells, filled d shells included, of some atoms or of all."""
    inner = enumerate(map(_core_electrons, from_pyscf(mol).numbers))
    return sum(max(0, count - mol.atom_nelec_core(a)) // 2 for a, count in inner if atoms is None or a in atoms)
