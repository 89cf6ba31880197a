"""From a molecule and a few words to a problem that is ready to solve."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from itertools import product

import networkx as nx
import numpy as np
from pyscf import gto

from mesomer.arrays import Matrix
from mesomer.errors import InputError, quote, suggest
from mesomer.integrals.basis import from_pyscf, moved
from mesomer.integrals.hamiltonian import Hamiltonian, build_hamiltonian
from mesomer.molecule import Molecule
from mesomer.reference.meanfield import MeanField, mean_field
from mesomer.reference.pi import pi_system
from mesomer.reference.valence import core_orbitals
from mesomer.vb.engine.model import single_root
from mesomer.vb.engine.structures import Structure
from mesomer.vb.methods.breathing import check_breathing
from mesomer.vb.methods.ci import RANKS, check_space
from mesomer.vb.methods.stages import Breathe, Delocalise, Refinement, Split, Stage, Widen, split_alone
from mesomer.vb.problem import Problem
from mesomer.vb.setup.bond import bond_layout, check_bond
from mesomer.vb.setup.guess import starting_orbitals
from mesomer.vb.setup.layout import Layout
from mesomer.vb.setup.pi import pi_layout
from mesomer.vb.setup.selection import Choice, choose

METHODS = ("vbscf", "hl", "coulson-fischer", "gvb", "l-bovb", "d-bovb", "sl-bovb", "sd-bovb", *RANKS)
_COVALENT_METHODS = ("hl", "coulson-fischer", "gvb")
# In units of the sum of the covalent radii. Past the first, the mean field is no guide to a bond.
_STRETCHED, NORMAL_BOND = 1.6, 1.15


@dataclass(frozen=True)
class Request:
    """What a user asks for. Atoms count from 1, and an empty ``pi`` finds its own. ``layout`` spells it all out."""

    method: str = "vbscf"
    _: KW_ONLY
    bond: Sequence[int] | None = None
    pi: Sequence[int] | None = None
    layout: Callable[[gto.Mole], Layout] | None = None
    structures: Choice | None = None
    inactive: str | None = None
    root: int = 0
    density_fitting: bool | None = None
    frozen_core: int | None = None
    in_plane: bool = False
    breathing: str | None = None

    @property
    def choice(self) -> Choice:
        return self.structures or ("covalent" if self.method in _COVALENT_METHODS else "all")

    @property
    def delocalises(self) -> bool:
        return self.inactive == "delocalised" if self.inactive else self.method in ("d-bovb", "sd-bovb", *RANKS)

    def check(self, molecule: Molecule) -> None:
        """Refuse at once whatever can be seen to be wrong without a calculation."""
        if self.method in ("hf-hl", "hf*-hl"):
            raise InputError(f"{self.method} needs a term and atomic states, so write it as a study for mesomer run.")
        if self.method not in METHODS:
            raise InputError(f"{quote(self.method)} is not a method. {suggest(self.method, METHODS)}")
        if self.inactive not in (None, "local", "delocalised"):
            raise InputError(f'the inactive orbitals are "local" or "delocalised", not {quote(self.inactive)}.')
        if sum(part is not None for part in (self.bond, self.pi, self.layout)) != 1:
            raise InputError("choose what is active: either a bond (--bond I J) or the π system (--pi).")
        single_root(self.root)
        if self.bond is not None:
            if len(self.bond) != 2:
                raise InputError(f"a bond has two atoms, not {list(self.bond)}.")
            check_bond(molecule, *molecule.atom_indices(list(self.bond)))
            self._check_structures([str(atom) for atom in self.bond], molecule)
        elif self.pi is not None:
            self._check_structures([str(atom + 1) for atom in pi_system(molecule, self.pi).atoms], molecule)

    def memory(self, mol: gto.Mole) -> float:
        """Return roughly the bytes that a VBCI will need, or refuse it before any work is done."""
        if self.method not in RANKS or self.layout is not None:
            return 0.0
        active = 2 if self.bond is not None else len(pi_system(from_pyscf(mol), self.pi or ()).atoms)
        inactive = max(mol.nelec[0] - (active + 1) // 2 - mol.spin // 2, 0)
        frozen = min(core_orbitals(mol) if self.frozen_core is None else self.frozen_core, inactive)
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
                    check_breathing(len(structures) * self.method.endswith("bovb"))
                    return
                except InputError as error:
                    errors.append(error)
        if errors:
            raise errors[0]


def set_up(mol: gto.Mole, request: Request) -> tuple[Problem, Hamiltonian]:
    """Return the problem with its starting orbitals, and the integrals."""
    molecule = from_pyscf(mol)
    request.check(molecule)
    request.memory(mol)
    if request.bond is not None:
        first, second = molecule.atom_indices(list(request.bond))
        radii = molecule.covalent_radii[[first, second]].sum()
        if molecule.distance(first, second) > _STRETCHED * radii:
            # Local orbitals keep their coefficients when their fragment moves.
            problem = set_up(moved(mol, molecule.with_bond_length(first, second, NORMAL_BOND * radii)), request)[0]
            return at_geometry(problem, mol), build_hamiltonian(mol, request.density_fitting)
    integrals = build_hamiltonian(mol, request.density_fitting)
    field = mean_field(integrals)
    layout = _layout(mol, field, request)
    problem = build_problem(mol, layout, request, _electron_poor(layout, field, integrals.overlap))
    local = layout.model(mol, problem.model.structures)
    return replace(problem, start=starting_orbitals(local, integrals, field, layout.seeds)), integrals


def _electron_poor(layout: Layout, field: MeanField, overlap: Matrix) -> frozenset[int]:
    """Return the positive ends of polar bonds. A pair there is a minor structure, which collapses if it is split."""
    if layout.seeds is None:
        return frozenset()
    images = overlap @ layout.seeds
    electrons = np.einsum("mi,mi->i", images, field.density @ images)
    return frozenset((np.flatnonzero(electrons < 0.8) + len(layout.inactive)).tolist())


def at_geometry(problem: Problem, mol: gto.Mole) -> Problem:
    return replace(problem, model=replace(problem.model, mol=mol))


def _layout(mol: gto.Mole, field: MeanField, request: Request) -> Layout:
    if request.layout is not None:
        return request.layout(mol)
    if request.bond is not None:
        return bond_layout(mol, field, request.bond[0] - 1, request.bond[1] - 1, for_ci=request.method in RANKS)
    return pi_layout(mol, field, pi_system(from_pyscf(mol), request.pi or (), request.in_plane))


def build_problem(mol: gto.Mole, layout: Layout, request: Request, unsplit: frozenset[int] = frozenset()) -> Problem:
    structures = choose(request.choice, layout.names, layout.electrons, mol.spin, layout.spectators)
    if request.method == "coulson-fischer" and not request.structures:
        structures = [_kekule(mol, layout, structures)]
    stages, refinements = _stages(layout, request, unsplit)
    wide = request.delocalises and not layout.freezes_to_delocalise
    model = layout.model(mol, [structure.behind(len(layout.inactive)) for structure in structures], wide)
    return Problem(
        replace(model, roots=single_root(request.root)),
        request.method,
        stages,
        refinements,
        density_fitting=request.density_fitting,
        frozen_core=request.frozen_core,
    )


def _stages(
    layout: Layout, request: Request, unsplit: frozenset[int]
) -> tuple[tuple[Stage, ...], tuple[Refinement, ...]]:
    """Return what the method does after VBSCF."""
    if request.method in ("coulson-fischer", "gvb"):
        inactive, active = layout.unconfined
        wide = [replace(active, atoms=(*own.atoms, *active.atoms)) for own in layout.active]
        return (Widen([inactive] * len(layout.inactive) + wide),), ()
    stages: list[Stage] = []
    refinements: list[Refinement] = []
    if request.method.endswith("bovb"):
        by_default = request.delocalises or not layout.shares_frame
        stages.append(Breathe(request.breathing == "all" if request.breathing else by_default))
    if request.method in ("sl-bovb", "sd-bovb"):
        if layout.freezes_to_split:
            refinements.append(split_alone)
        else:
            stages.append(Split(unsplit))
    if request.delocalises and layout.freezes_to_delocalise:
        refinements.append(Delocalise(layout.delocalised + layout.active))
    return tuple(stages), tuple(refinements)


def _kekule(mol: gto.Mole, layout: Layout, structures: list[Structure]) -> Structure:
    """Return the structure with the most, and then the shortest, bonds between neighbours."""
    molecule, atom = from_pyscf(mol), [support.atoms[0] for support in layout.active]
    graph: nx.Graph = molecule.bond_graph()

    def rank(structure: Structure) -> tuple[int, float]:
        ends = [(atom[i], atom[j]) for i, j in structure.bonds]
        return -sum(graph.has_edge(*pair) for pair in ends), round(
            float(np.sum([molecule.distance(*p) for p in ends])), 4
        )

    return min(structures, key=rank)
