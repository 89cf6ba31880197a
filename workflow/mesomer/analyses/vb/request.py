"""What a user asks for, which set-up that gets, and all that can be seen to be wrong with it before any work."""

import operator
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import combinations, product
from typing import Any

import networkx as nx
import numpy as np
from pyscf import gto

from mesomer.analyses.vb import WHOLE_MOLECULE, VBOptions
from mesomer.analyses.vb.methods.breathing import check_bovb_size
from mesomer.analyses.vb.methods.ci import check_space
from mesomer.analyses.vb.methods.solvation import check_solvated
from mesomer.analyses.vb.setup.bond import check_bond
from mesomer.analyses.vb.setup.layout import Layout, SetUp
from mesomer.analyses.vb.setup.selection import Choice, choose
from mesomer.analyses.vb.table import Step
from mesomer.chemistry.lewis.atomic_orbitals import core_orbitals
from mesomer.chemistry.lewis.notation import ActiveSpace, Bond, read_active
from mesomer.chemistry.lewis.pi import has_crossed_planes, pi_directions, pi_system
from mesomer.chemistry.nonorthogonal.model import averaged_roots
from mesomer.core.arrays import Array
from mesomer.core.basis.mole import from_pyscf
from mesomer.core.errors import InputError, quote
from mesomer.core.integrals.hamiltonian import is_screened
from mesomer.core.integrals.solvent import read_solvent
from mesomer.core.molecule import Molecule
from mesomer.core.notices import spelled

# The cosine of 160 degrees.
_IN_A_LINE = -0.94


@dataclass(frozen=True)
class Request(VBOptions):
    """The options, for a molecule. A ``layout`` spells out every orbital, in place of the words of what is active.

    The SCF starts from the α and the β ``density``, if there is one.
    """

    layout: Callable[[gto.Mole], Layout] | None = field(default=None, kw_only=True)
    density: Array | None = field(default=None, kw_only=True, compare=False)

    @property
    def roots(self) -> tuple[float, ...]:
        return averaged_roots(self.states, self.root)

    @property
    def choice(self) -> Choice:
        return self.structures or self.level.structures

    @property
    def delocalises(self) -> bool:
        return self.inactive == "delocalised" if self.inactive else Step.DELOCALISE in self.level.steps

    @property
    def region_bonds(self) -> int | None:
        return None if self.region in (None, WHOLE_MOLECULE) else int(self.region or 0)

    def seeks_region(self, mol: gto.Mole) -> bool:
        if self.region is None:
            return self.layout is None and is_screened(mol, self.density_fitting)
        return self.region != WHOLE_MOLECULE

    def words(self, molecule: Molecule) -> ActiveSpace | None:
        if self.layout is not None:
            return None
        if self.active is None and self.bond is None and self.pi is None:
            raise InputError(
                f"choose what is active: one bond as in {spelled(bond=[(1, 2)])}, the π system with "
                f"{spelled(pi=True)}, or any bonds as in {spelled(active='1-2 2=3')}."
            )
        if not isinstance(self.active, str | None):
            raise InputError(f'what is active is text, as in "1-2 2=3", not {quote(self.active)}.')
        return replace(read_active(molecule, self.active or "", _bond_list(self.bond), self.pi), in_plane=self.in_plane)

    def set_up_for(self, molecule: Molecule) -> SetUp:
        """Choose the set-up. ``hybrids`` overrules what follows, where the other set-up can be had.

        One π plane keeps its mirror, unless it lies in the plane of a chain. One ``bond`` has a fragment on each side,
        unless that would cut a ring and local orbitals were not asked for. All else has hybrids of fixed direction.
        """
        if (words := self.words(molecule)) is None:
            return SetUp.GIVEN
        if self.hybrids or (self.in_plane and self.hybrids is None):
            return SetUp.HYBRIDS
        if words.is_one_pi_plane:
            crossed = has_crossed_planes(molecule, pi_system(molecule, words.pi_numbers, self.in_plane))
            return SetUp.HYBRIDS if crossed else SetUp.PI_PLANE
        if not words.bonds or words != ActiveSpace((Bond(*(ends := words.bonds[0].ends)),)):
            return SetUp.HYBRIDS
        in_ring = nx.has_path(nx.restricted_view(molecule.bond_graph(), [], [ends]), *ends)
        by_default = self.active is None and (self.inactive == "local" or not in_ring)
        return SetUp.FRAGMENTS if by_default or self.hybrids is False else SetUp.HYBRIDS

    def check(self, molecule: Molecule) -> None:
        """Refuse at once whatever can be seen to be wrong without a calculation."""
        self.check_options()
        roots = self.roots
        if read_solvent(self.solvent):
            check_solvated(roots)
        words = self.words(molecule)
        if words is None:
            return
        if self.in_plane and not words.is_one_pi_plane:
            raise InputError('"in_plane" goes with "pi" alone.')
        if self.active is None and len(words.bonds) == 1:
            check_bond(molecule, *words.bonds[0].ends)
        if words.planes:
            pi_directions(molecule, words.pi_numbers, words.planes)
        set_up = self.set_up_for(molecule)
        if set_up is SetUp.FRAGMENTS:
            self._check_structures(words.bonds[0].ends, molecule, has_spectators=True)
        elif set_up is SetUp.PI_PLANE:
            self._check_structures(pi_system(molecule, words.pi_numbers).atoms, molecule, has_spectators=False)
        elif self.inactive == "local":
            raise InputError(
                f'"local" inactive orbitals need one bond, as in {spelled(bond=[(1, 2)])}. With other active '
                "orbitals they are unconfined."
            )

    def orbital_count(self, molecule: Molecule) -> int:
        """Return about how many orbitals will be active."""
        if (words := self.words(molecule)) is None:
            return 0
        in_planes = len(pi_directions(molecule, words.pi_numbers, words.planes)) if words.planes else 0
        on_atoms = len(words.lone_pairs) + len(words.radicals) + len(words.acceptors)
        # An atom between two bonds in a line, as in F3-, has one orbital for both.
        shared = sum(_are_opposite(molecule, *pair) for pair in combinations(words.bonds, 2))
        return in_planes + sum(2 * bond.order for bond in words.bonds) + on_atoms - shared

    def memory(self, mol: gto.Mole) -> float:
        """Return roughly the bytes that the correlation will need, or refuse it before any work is done."""
        if not self.chosen.adds_correlation or self.layout is not None or self.seeks_region(mol):
            return 0.0
        active = self.orbital_count(from_pyscf(mol))
        inactive = max(mol.nelec[0] - (active + 1) // 2 - mol.spin // 2, 0)
        frozen = min(core_orbitals(mol) if self.frozen_core is None else self.frozen_core, inactive)
        if correlator := self.correlator():
            return correlator.rough_memory(mol, frozen, inactive, active, self.choice == "all")
        return check_space(mol.nao, frozen, inactive, active, mol.nelec, 1, self.chosen.ci_rank)

    def _check_structures(self, atoms: tuple[int, ...], molecule: Molecule, has_spectators: bool) -> None:
        """Only the mean field knows the number of active electrons, so pass what works for a likely one."""
        names, size, spin = [str(atom + 1) for atom in atoms], len(atoms), molecule.unpaired
        spins = range(min(spin, 2), -1, -1) if has_spectators else [spin]
        counts = [size, size + 1, size - 1] if isinstance(self.choice, str) and self.choice.isalpha() else []
        counts = counts or sorted(range(1, 2 * size + 1), key=lambda count: abs(count - size))
        errors = []
        for electrons, unpaired in product(counts, spins):
            if electrons >= unpaired and (electrons - unpaired) % 2 == 0:
                try:
                    outside = spin - unpaired
                    structures = choose(self.choice, names + ["radical"] * outside, electrons + outside, spin, outside)
                    if self.level.breathes:
                        check_bovb_size(len(structures))
                    return
                except InputError as error:
                    errors.append(error)
        if errors:
            raise errors[0]


def _are_opposite(molecule: Molecule, first: Bond, second: Bond) -> bool:
    shared, ends = set(first.ends) & set(second.ends), set(first.ends) ^ set(second.ends)
    if not shared or first.pi or second.pi:
        return False
    arms = molecule.coordinates[list(ends)] - molecule.coordinates[shared.pop()]
    return bool(arms[0] @ arms[1] < _IN_A_LINE * np.prod(np.linalg.norm(arms, axis=1)))


def _bond_list(bond: Any) -> list[list[int]]:
    """Read one bond or several."""
    if bond is None:
        return []
    try:
        several = [list(part) for part in bond] if np.iterable(next(iter(bond), None)) else [list(bond)]
        return [[operator.index(atom) for atom in part] for part in several]
    except TypeError:
        raise InputError(f"a bond is two atom numbers, as in (1, 2), not {quote(bond)}.") from None
