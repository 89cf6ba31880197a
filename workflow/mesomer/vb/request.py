"""What a user asks for, and all that can be seen to be wrong with it before any work is done."""

import operator
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from itertools import product
from typing import Any

import networkx as nx
import numpy as np
from pyscf import gto

from mesomer.errors import InputError, quote, suggest
from mesomer.integrals.basis import from_pyscf
from mesomer.integrals.solvent import read_solvent
from mesomer.molecule import Molecule
from mesomer.reference.pi import has_crossed_planes, pi_directions, pi_system
from mesomer.reference.valence import core_orbitals
from mesomer.vb.engine.model import averaged_roots
from mesomer.vb.methods.breathing import check_breathing
from mesomer.vb.methods.ci import RANKS, check_space
from mesomer.vb.methods.correlators import CORRELATORS, Correlating
from mesomer.vb.methods.perturbation import check_room
from mesomer.vb.methods.solvation import check_solvated
from mesomer.vb.setup.bond import check_bond
from mesomer.vb.setup.layout import Layout
from mesomer.vb.setup.notation import ActiveSpace, read_active
from mesomer.vb.setup.selection import Choice, choose

ORBITAL_METHODS = ("vbscf", "hl", "coulson-fischer", "gvb", "l-bovb", "d-bovb", "sl-bovb", "sd-bovb")
METHODS = (*ORBITAL_METHODS, *RANKS, *CORRELATORS)
_PLAIN = Correlating()
_COVALENT_METHODS = ("hl", "coulson-fischer", "gvb")


@dataclass(frozen=True)
class Request:
    """What a user asks for. Atoms count from 1, and an empty ``pi`` finds its own.

    ``active``, ``bond`` (one or several) and ``pi`` add up. ``layout`` spells it all out instead. With
    ``hybrids``, one bond or one π plane has the hybrids of fixed direction that everything else has.
    """

    method: str = "vbscf"
    _: KW_ONLY
    active: str | None = None
    bond: Sequence[int] | Sequence[Sequence[int]] | None = None
    pi: Sequence[int] | None = None
    layout: Callable[[gto.Mole], Layout] | None = None
    structures: Choice | None = None
    inactive: str | None = None
    root: int = 0
    states: int = 1
    solvent: str | float | None = None
    density_fitting: bool | None = None
    frozen_core: int | None = None
    in_plane: bool = False
    hybrids: bool = False
    breathing: str | None = None
    correlating: Correlating = _PLAIN

    @property
    def level(self) -> str:
        """Return the method that gives the orbitals."""
        return (self.correlating.reference or "vbscf").lower() if self.method in CORRELATORS else self.method

    @property
    def roots(self) -> tuple[float, ...]:
        return averaged_roots(self.states, self.root)

    @property
    def choice(self) -> Choice:
        return self.structures or ("covalent" if self.level in _COVALENT_METHODS else "all")

    @property
    def delocalises(self) -> bool:
        return self.inactive == "delocalised" if self.inactive else self.level in ("d-bovb", "sd-bovb", *RANKS)

    def words(self, molecule: Molecule) -> ActiveSpace | None:
        if self.layout is not None:
            return None
        if self.active is None and self.bond is None and self.pi is None:
            raise InputError('choose what is active: --bond I J, --pi, or any bonds with --active, as in "1-2 2=3".')
        if not isinstance(self.active, str | None):
            raise InputError(f'what is active is text, as in "1-2 2=3", not {quote(self.active)}.')
        return replace(read_active(molecule, self.active or "", _bond_list(self.bond), self.pi), in_plane=self.in_plane)

    def cuts_in_two(self, molecule: Molecule) -> bool:
        """Tell whether this is one ``bond`` with a fragment on each side. A ring is cut only for local orbitals."""
        if self.hybrids or self.active is not None or self.pi is not None or len(bonds := _bond_list(self.bond)) != 1:
            return False
        ends = molecule.atom_indices(bonds[0])
        return self.inactive == "local" or not nx.has_path(nx.restricted_view(molecule.bond_graph(), [], [ends]), *ends)

    def check(self, molecule: Molecule) -> None:
        """Refuse at once whatever can be seen to be wrong without a calculation."""
        if self.method in ("hf-hl", "hf*-hl"):
            raise InputError(f"{self.method} needs a term and atomic states, so write it as a study for mesomer run.")
        if self.method not in METHODS:
            raise InputError(f"{quote(self.method)} is not a method. {suggest(self.method, METHODS)}")
        self.correlating.correlator(self.method, self.frozen_core)
        if self.method in CORRELATORS and self.level not in ORBITAL_METHODS:
            raise InputError(f"{quote(self.level)} cannot be a reference. {suggest(self.level, ORBITAL_METHODS)}")
        if self.inactive not in (None, "local", "delocalised"):
            raise InputError(f'the inactive orbitals are "local" or "delocalised", not {quote(self.inactive)}.')
        roots = self.roots
        if self.states > 1 and self.method not in ORBITAL_METHODS:
            raise InputError(f'{self.method} takes one state, and not an average. Choose one with "root".')
        if read_solvent(self.solvent):
            check_solvated(self.method, roots)
        words = self.words(molecule)
        if words is None:
            return
        if self.active is None and len(words.bonds) == 1:
            check_bond(molecule, *words.bonds[0].ends)
        if words.planes:
            pi_directions(molecule, words.pi_numbers, words.planes)
        if self.cuts_in_two(molecule):
            self._check_structures([str(atom + 1) for atom in words.bonds[0].ends], molecule)
        elif words.is_one_pi_plane and not self.hybrids:
            if not has_crossed_planes(molecule, system := pi_system(molecule, words.pi_numbers)):
                self._check_structures([str(atom + 1) for atom in system.atoms], molecule)
        elif self.inactive == "local":
            raise InputError(
                '"local" inactive orbitals need one --bond. With other active orbitals they are unconfined.'
            )

    def orbital_count(self, molecule: Molecule) -> int:
        """Return about how many orbitals will be active."""
        if (words := self.words(molecule)) is None:
            return 0
        in_planes = len(pi_directions(molecule, words.pi_numbers, words.planes)) if words.planes else 0
        return in_planes + sum(2 + 2 * bond.pi for bond in words.bonds) + len(words.lone_pairs) + len(words.radicals)

    def memory(self, mol: gto.Mole) -> float:
        """Return roughly the bytes that VBCI or VBPT2 will need, or refuse it before any work is done."""
        molecule = from_pyscf(mol)
        if self.method not in (*RANKS, "vbpt2") or self.layout is not None:
            return 0.0
        active = self.orbital_count(molecule)
        inactive = max(mol.nelec[0] - (active + 1) // 2 - mol.spin // 2, 0)
        frozen = min(core_orbitals(mol) if self.frozen_core is None else self.frozen_core, inactive)
        if self.method == "vbpt2":
            # Only the set-up knows whether a list is complete, and the problem checks that again.
            complete = self.choice == "all" or self.correlating.variant == "nevpt2"
            return check_room(mol, frozen, inactive, active, complete, self.correlating.variant)
        return check_space(mol.nao, frozen, inactive, active, mol.nelec, 1, RANKS[self.method])

    def _check_structures(self, names: list[str], molecule: Molecule) -> None:
        """Only the mean field knows the number of active electrons, so pass what works for a likely one."""
        size, spin = len(names), molecule.unpaired
        spins = [spin] if self.bond is None else range(min(spin, 2), -1, -1)
        counts = [size, size + 1, size - 1] if isinstance(self.choice, str) and self.choice.isalpha() else []
        counts = counts or sorted(range(1, 2 * size + 1), key=lambda count: abs(count - size))
        errors = []
        for electrons, unpaired in product(counts, spins):
            if electrons >= unpaired and (electrons - unpaired) % 2 == 0:
                try:
                    outside = spin - unpaired
                    structures = choose(self.choice, names + ["radical"] * outside, electrons + outside, spin, outside)
                    check_breathing(len(structures) * self.level.endswith("bovb"))
                    return
                except InputError as error:
                    errors.append(error)
        if errors:
            raise errors[0]


def _bond_list(bond: Any) -> list[list[int]]:
    """Read one bond or several."""
    if bond is None:
        return []
    try:
        several = [list(part) for part in bond] if np.iterable(next(iter(bond), None)) else [list(bond)]
        return [[operator.index(atom) for atom in part] for part in several]
    except TypeError:
        raise InputError(f"a bond is two atom numbers, as in (1, 2), not {quote(bond)}.") from None
