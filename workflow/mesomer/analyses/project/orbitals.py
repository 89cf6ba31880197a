"""Orbitals for the structures of a projection: shared, each structure's own, or made for one state."""

from dataclasses import replace

import numpy as np

from mesomer.analyses.project.notation import read_structures
from mesomer.analyses.project.projector import StructureSet
from mesomer.analyses.vb.interpret.lewis import StructureLabeller, active_summary, labeller_of, sites_of
from mesomer.analyses.vb.methods.breathing import breathe, radial_partner
from mesomer.analyses.vb.setup.guess import starting_orbitals
from mesomer.analyses.vb.setup.guide import MeanFieldGuide
from mesomer.analyses.vb.setup.pairings import chemical_set, with_chemical_pairings
from mesomer.analyses.vb.setup.record import SetupRecord
from mesomer.analyses.vb.setup.selection import Choice, generate, is_kind
from mesomer.chemistry.lewis.frame import inactive_frame
from mesomer.chemistry.lewis.sites import Sites
from mesomer.chemistry.mo.state import MOState
from mesomer.chemistry.nonorthogonal.model import Model, Orbital, Support, single_root
from mesomer.chemistry.nonorthogonal.optimise import Monitor, optimise
from mesomer.chemistry.nonorthogonal.space import StructureSpace, with_inactive_pairs
from mesomer.chemistry.nonorthogonal.structures import Structure
from mesomer.core.arrays import Matrix
from mesomer.core.basis.mole import from_pyscf, real_atoms
from mesomer.core.errors import CalculationError
from mesomer.core.integrals.hamiltonian import Hamiltonian
from mesomer.core.notices import announce
from mesomer.core.numerics.linear import matrix_power


def active_structures(
    guide: MeanFieldGuide, record: SetupRecord, structures: Choice | None = None, kind: str = "shared", root: int = 0
) -> StructureSet:
    """Return structures in optimised orbitals.

    "shared" is VBSCF of ``root``. "each" optimises every structure alone with inactive orbitals of its own, and keeps
    the active ones that an earlier structure has shaped. "state" goes on from there, with all together, for ``root``.
    """
    layout = record.layout
    assert layout
    mol, integrals, inactive = guide.mol, guide.integrals, len(layout.inactive)
    notation = read_structures(structures or "all", layout.names, layout.electrons, mol.spin, layout.spectators)
    atomic = layout.model(mol, [Structure().with_inactive_pairs(inactive)])
    start = starting_orbitals(atomic, integrals, guide.field, layout.seeds)
    sites = sites_of(atomic, start, layout)
    if is_kind(structures or "all"):
        notation = replace(notation, structures=with_chemical_pairings(notation.structures, sites, layout))
    frame, hybrids = np.split(start, [inactive], axis=1)
    table, columns = list(atomic.orbitals[:inactive]), list(frame.T)
    for centres, shape in zip(notation.centres, notation.shapes, strict=True):
        parts = [layout.active[centre] for centre in centres]
        joined = Support(np.hstack([part.functions for part in parts]), tuple(a for part in parts for a in part.atoms))
        table.append(Orbital(parts[0] if len(parts) == 1 else joined, active=True))
        vector = hybrids[:, centres].sum(axis=1)
        columns.append(vector + shape * radial_partner(atomic, parts[0], vector[:, None]) if shape else vector)
    model = Model(
        mol, tuple(table), with_inactive_pairs(notation.structures, inactive), single_root(root), atomic.restraints
    )
    orbitals = model.confine(np.column_stack(columns))
    if kind != "shared":
        model, orbitals = breathe(model, orbitals, lambda orbital: not orbital.active)
        orbitals = _one_by_one(model, integrals, orbitals)
    if kind != "each":
        orbitals = _converged(model, integrals, orbitals)
    announce(record.warnings)
    labeller = labeller_of(atomic, start, sites, layout)
    active = active_summary(labeller, sites, layout.electrons)
    bare = [] if isinstance(model.structures, StructureSpace) else notation.on_sites()
    return StructureSet(mol, orbitals, model.structures, labeller, bare, active, sites.symmetries, notation.texts)


def _one_by_one(model: Model, integrals: Hamiltonian, orbitals: Matrix) -> Matrix:
    shaped: set[int] = set()
    for index, structure in enumerate(model.structures):
        table = tuple(replace(orbital, frozen=number in shaped) for number, orbital in enumerate(model.orbitals))
        orbitals = _converged(replace(model.subset([index]), orbitals=table), integrals, orbitals)
        shaped.update(structure.orbitals)
    return orbitals


def _converged(model: Model, integrals: Hamiltonian, orbitals: Matrix) -> Matrix:
    optimum = optimise(model, integrals, orbitals, Monitor(), "structures")
    if not optimum.converged:
        raise CalculationError("the orbitals of the structures did not converge.")
    return optimum.orbitals


def own_structures(state: MOState) -> StructureSet:
    """Return all structures on the state's own active orbitals, made as local as their span allows."""
    mol, core, size = state.mol, state.core.shape[1], state.active.shape[1]
    lowdin = matrix_power(mol.intor_symmetric("int1e_ovlp"), 0.5) @ state.active
    atom_of = np.array([label[0] for label in mol.ao_labels(fmt=False)])
    mixing = np.linalg.eigh(lowdin.T @ (atom_of[:, None] * lowdin))[1]
    homes = [int(np.bincount(atom_of, column**2)[: real_atoms(mol)].argmax()) for column in (lowdin @ mixing).T]
    rumer = generate(size, state.alpha.shape[1] + state.beta.shape[1], state.unpaired, None)
    sites = Sites(mol, state.active @ mixing, homes)
    bare = [] if isinstance(rumer, StructureSpace) else chemical_set(rumer, sites, keep_if_sound=True)
    labeller = StructureLabeller(from_pyscf(mol), homes, inactive_frame(state.core, sites))
    orbitals = np.hstack([state.core, state.active @ mixing])
    active = active_summary(labeller, sites, mol.nelectron - 2 * core)
    return StructureSet(
        mol, orbitals, with_inactive_pairs(bare or rumer, core), labeller, bare, active, sites.symmetries
    )
