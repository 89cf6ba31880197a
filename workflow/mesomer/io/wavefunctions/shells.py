"""A file's basis functions as PySCF's.

Programs disagree on how their functions are normalised, and no file says which way it took. So every known way is
tried, and the one that makes the orbitals orthonormal is kept.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from math import prod

import numpy as np
from pyscf import gto
from scipy import sparse

from mesomer.core.arrays import Matrix, Vector
from mesomer.core.errors import InputError
from mesomer.core.molecule import Molecule

HIGHEST_MOMENTUM = 6
# The most that the occupied orbitals' overlaps may be off. Six decimals in a file give about 1e-5.
_ORTHONORMAL = 2e-3
# Both formats have these orders of Cartesian d and f functions.
CARTESIAN_ORDERS = {2: "xx yy zz xy xz yz", 3: "xxx yyy zzz xyy xxy xxz xzz yzz yyz xyz"}
# The length of x^a y^b z^c is (2a-1)!!(2b-1)!!(2c-1)!! to the first power, times (2l-1)!! to the second.
_CARTESIAN_LENGTHS = {"each of length 1": (0, 0), "Psi4": (0.5, -0.5), "CFOUR": (0.5, 0), "Turbomole": (0, 0.5)}


@dataclass(frozen=True, eq=False)
class Shell:
    atom: int
    momentum: int
    is_spherical: bool
    exponents: Vector
    coefficients: Vector

    def __post_init__(self) -> None:
        if self.momentum > HIGHEST_MOMENTUM or not (np.all(self.exponents > 0) and self.coefficients.any()):
            raise InputError(f"a shell of atom {self.atom + 1} has no functions that can be used.")

    @property
    def size(self) -> int:
        return 2 * self.momentum + 1 if self.is_spherical else (self.momentum + 1) * (self.momentum + 2) // 2

    @property
    def length(self) -> float:
        """Return that of the contraction over normalised primitives."""
        roots = np.sqrt(self.exponents)
        overlaps = (2 * np.outer(roots, roots) / np.add.outer(self.exponents, self.exponents)) ** (self.momentum + 1.5)
        return float(np.sqrt(self.coefficients @ overlaps @ self.coefficients))

    def without_primitive_norms(self) -> "Shell":
        """ORCA, and Psi4 before 1.0, multiply each coefficient by its primitive's normalising factor."""
        shell = replace(self, coefficients=self.coefficients / self.exponents ** (self.momentum / 2 + 0.75))
        return replace(shell, coefficients=shell.coefficients / shell.length)

    def as_pyscf(self) -> list:
        return [self.momentum, *np.column_stack([self.exponents, self.coefficients]).tolist()]


@dataclass(frozen=True, eq=False)
class MatchedBasis:
    """``functions`` has the file's functions as columns over those of ``mol``, which has no charge or spin yet."""

    mol: gto.Mole
    functions: sparse.csr_array
    shells: Sequence[Shell]


def matched_basis(
    molecule: Molecule, shells: Sequence[Shell], orders: Mapping[int, str], spins: Sequence[tuple[Matrix, Vector]]
) -> MatchedBasis:
    """``spins`` has the orbitals and occupations of each spin. ``orders`` names the Cartesian functions of each l."""
    trials = []
    for basis in _readings(molecule, shells, orders):
        overlap = basis.functions.T @ basis.mol.intor_symmetric("int1e_ovlp") @ basis.functions
        occupied = max(
            _misfit(orbitals * np.sqrt(np.abs(n).clip(max=1)), overlap, np.abs(n).clip(max=1)) for orbitals, n in spins
        )
        # The empty orbitals tell apart two readings that differ only in functions that hold next to no electrons.
        every = _misfit(spins[0][0], overlap, np.any(spins[0][0], axis=0).astype(float))
        trials.append((occupied > _ORTHONORMAL, every if occupied <= _ORTHONORMAL else occupied, basis))
        if max(occupied, every) < _ORTHONORMAL / 100:
            break
    has_failed, misfit, basis = min(trials, key=lambda trial: trial[:2])
    if has_failed or not np.isfinite(misfit):
        raise InputError(
            f"its orbitals are not orthonormal in its basis, by any program's normalisation: their overlaps are off by "
            f"{misfit:.2g}. The file may be cut short or edited, or hold orbitals that are not meant to be orthogonal."
        )
    return basis


def _misfit(orbitals: Matrix, overlap: Matrix, squared_lengths: Vector) -> float:
    return float(np.abs(orbitals.T @ overlap @ orbitals - np.diag(squared_lengths)).max(initial=0))


def _readings(molecule: Molecule, shells: Sequence[Shell], orders: Mapping[int, str]) -> Iterator[MatchedBasis]:
    high = [shell for shell in shells if shell.momentum > 1]
    lengths = list(_CARTESIAN_LENGTHS.values())[: None if any(not shell.is_spherical for shell in high) else 1]
    signs = (1, -1)[: 1 + any(shell.is_spherical and shell.momentum > 2 for shell in high)]
    for variant in (shells, [shell.without_primitive_norms() for shell in shells]):
        mol = build_mole(molecule, variant)
        rows = _rows(variant, mol)
        norms = np.sqrt(mol.intor_symmetric("int1e_ovlp").diagonal())
        scales = [np.ones(len(variant)), np.array([shell.length for shell in variant])]
        for scale, length, sign in product(scales[: 1 + (not np.allclose(scales[1], 1, atol=1e-5))], lengths, signs):
            blocks = [
                factor
                * (
                    _spherical(shell.momentum, sign, mol.cart)
                    if shell.is_spherical
                    else _cartesian(shell.momentum, orders, length) / norms[row, None]
                )
                for shell, factor, row in zip(variant, scale, rows, strict=True)
            ]
            transform = sparse.csr_array(sparse.block_diag(blocks))[np.argsort(np.concatenate(rows))]
            yield MatchedBasis(mol, transform, variant)


def build_mole(molecule: Molecule, shells: Sequence[Shell], cores: Sequence[int] = ()) -> gto.Mole:
    """Each atom has a basis of its own. Its ``cores`` are electrons that a potential replaces, which is not known."""
    atoms = [
        *zip(molecule.symbols, molecule.coordinates, strict=True),
        *((f"GHOST-{s}", p) for s, p in molecule.ghosts),
    ]
    labels = [f"{symbol}{number}" for number, (symbol, _) in enumerate(atoms, 1)]
    basis: dict[str, list] = {label: [] for label in labels}
    for shell in sorted(shells, key=lambda shell: shell.momentum):
        if not 0 <= shell.atom < len(atoms):
            raise InputError(f"it has functions on atom {shell.atom + 1}, and only {len(atoms)} atoms.")
        basis[labels[shell.atom]].append(shell.as_pyscf())
    if bare := [label for label in labels if not basis[label]]:
        raise InputError(f"it has no basis functions on {bare[0]}.")
    return gto.M(
        atom=[(label, tuple(position)) for label, (_, position) in zip(labels, atoms, strict=True)],
        unit="bohr",
        basis=basis,
        ecp={label: [core, []] for label, core in zip(labels, cores, strict=False) if core},
        charge=molecule.charge,
        spin=molecule.unpaired if cores else None,
        cart=any(shell.momentum > 1 and not shell.is_spherical for shell in shells),
        verbose=0,
        parse_arg=False,
    )


def _rows(shells: Sequence[Shell], mol: gto.Mole) -> list[np.ndarray]:
    """Return where each shell's functions stand in PySCF, which sorts the shells by atom and then by l."""
    order = sorted(range(len(shells)), key=lambda index: (shells[index].atom, shells[index].momentum))
    starts = mol.ao_loc_nr()
    return [np.arange(starts[place], starts[place + 1]) for place in np.argsort(order)]


def _spherical(momentum: int, sign: int, into_cartesian: bool) -> Matrix:
    """The files' order is m = 0, 1, -1, 2, -2 and so on. ORCA has the other ``sign`` where |m| is 3 or 4."""
    m = np.array([0, *(side * size for size in range(1, momentum + 1) for side in (1, -1))])
    if momentum < 2:
        return np.eye(len(m))
    block = np.eye(len(m))[:, m + momentum] * np.where(np.isin(np.abs(m), (3, 4)), sign, 1)
    return gto.cart2sph(momentum) @ block if into_cartesian else block


def cartesian_powers(momentum: int) -> list[str]:
    """Return PySCF's order, which is the alphabet's."""
    return [
        "x" * a + "y" * b + "z" * (momentum - a - b)
        for a in range(momentum, -1, -1)
        for b in range(momentum - a, -1, -1)
    ]


def _cartesian(momentum: int, orders: Mapping[int, str], length: tuple[float, float]) -> Matrix:
    ours = cartesian_powers(momentum)
    if momentum > 1 and momentum not in orders:
        raise InputError(f"it has Cartesian functions of l = {momentum}, whose order its format does not define.")
    theirs = ["".join(sorted(word)) for word in orders[momentum].split()] if momentum > 1 else ours
    factorials = np.array([prod(_double_factorial(word.count(axis)) for axis in "xyz") for word in theirs])
    lengths = factorials ** float(length[0]) * _double_factorial(momentum) ** length[1]
    return np.eye(len(ours))[:, [ours.index(word) for word in theirs]] * lengths


def _double_factorial(power: int) -> int:
    """Return (2 power - 1)!!."""
    return prod(range(1, 2 * power, 2))
