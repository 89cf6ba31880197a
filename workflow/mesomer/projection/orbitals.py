"""Orbitals for the structures of a projection: shared, each structure's own, or made for one state."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from mesomer.arrays import Matrix
from mesomer.errors import CalculationError
from mesomer.integrals.basis import from_pyscf
from mesomer.integrals.hamiltonian import Hamiltonian
from mesomer.integrals.linear import matrix_power
from mesomer.projection.notation import read_structures
from mesomer.projection.project import StructureSet
from mesomer.reference.meanfield import MeanField
from mesomer.reference.pi import pi_system
from mesomer.reference.state import MOState
from mesomer.vb.analysis.lewis import describe
from mesomer.vb.engine.model import Model, Orbital, Support, single_root
from mesomer.vb.engine.optimise import Monitor, optimise
from mesomer.vb.methods.breathing import breathe, radial_partner
from mesomer.vb.request import Request, build_problem
from mesomer.vb.setup.guess import starting_orbitals
from mesomer.vb.setup.pi import pi_layout
from mesomer.vb.setup.selection import Choice, generate


def pi_structures(
    integrals: Hamiltonian,
    field: MeanField,
    atoms: Sequence[int] = (),
    structures: Choice | None = None,
    kind: str = "shared",
    root: int = 0,
) -> StructureSet:
    """Return π structures in optimised orbitals.

    "shared" is VBSCF of ``root``. "each" optimises every structure alone in a σ frame of its own, and keeps the π
    orbitals that an earlier structure has shaped. "state" goes on from there, with all together, for ``root``.
    """
    mol, molecule = integrals.mol, from_pyscf(integrals.mol)
    system = pi_system(molecule, atoms)
    layout = pi_layout(mol, field, system)
    notation = read_structures(structures or "all", layout.names, layout.electrons, mol.spin)
    atomic = build_problem(mol, layout, Request(structures="covalent")).model
    frame, p_orbitals = np.split(
        starting_orbitals(atomic, integrals, field, layout.seeds), [len(layout.inactive)], axis=1
    )
    table, columns = list(atomic.orbitals[: len(layout.inactive)]), list(frame.T)
    for centres, shape in zip(notation.centres, notation.shapes, strict=True):
        parts = [layout.active[centre] for centre in centres]
        joined = Support(np.hstack([part.functions for part in parts]), tuple(a for part in parts for a in part.atoms))
        table.append(Orbital(parts[0] if len(parts) == 1 else joined, active=True))
        vector = p_orbitals[:, centres].sum(axis=1)
        columns.append(vector + shape * radial_partner(atomic, parts[0], vector[:, None]) if shape else vector)
    model = Model(
        mol, tuple(table), tuple(s.behind(len(layout.inactive)) for s in notation.structures), single_root(root)
    )
    orbitals = model.confine(np.column_stack(columns))
    if kind != "shared":
        model, orbitals = breathe(model, orbitals, lambda orbital: not orbital.active)
        orbitals = _one_by_one(model, integrals, orbitals)
    if kind != "each":
        orbitals = _converged(model, integrals, orbitals)
    return StructureSet(mol, orbitals, model.structures, notation.lewis(molecule, system.atoms))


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
    home = {index: int(np.bincount(atom_of, column**2).argmax()) for index, column in enumerate((lowdin @ mixing).T)}
    structures = generate(size, state.alpha.shape[1] + state.beta.shape[1], state.unpaired, None)
    orbitals = np.hstack([state.core, state.active @ mixing])
    return StructureSet(
        mol, orbitals, tuple(s.behind(core) for s in structures), describe(from_pyscf(mol), home, structures)
    )
