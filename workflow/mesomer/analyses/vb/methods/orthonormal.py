"""A VBSCF function over orthonormal orbitals, as the CASCI object that PySCF's correlation methods take."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from pyscf import mcscf

from mesomer.analyses.vb.methods.ci import frozen_first
from mesomer.chemistry.lewis.inner_shells import unmixing
from mesomer.chemistry.mo.factorised import Factorised
from mesomer.chemistry.mo.scf import new_scf
from mesomer.chemistry.nonorthogonal.blocks import core_frame
from mesomer.chemistry.nonorthogonal.metric import Metric
from mesomer.chemistry.nonorthogonal.model import Model
from mesomer.chemistry.nonorthogonal.optimise import Optimum
from mesomer.chemistry.nonorthogonal.space import StructureSpace, expand
from mesomer.chemistry.nonorthogonal.structures import count_structures
from mesomer.core.arrays import Matrix
from mesomer.core.integrals.hamiltonian import Hamiltonian
from mesomer.core.numerics.linear import (
    complement,
    eigenvectors_within,
    matrix_power,
)


@dataclass(frozen=True, eq=False)
class OrthonormalState:
    """``amplitudes`` are over the strings of ``active``. ``core`` and ``virtual`` are canonical, inner shells first."""

    core: Matrix
    active: Matrix
    virtual: Matrix
    electrons: tuple[int, int]
    amplitudes: Matrix


def varying_orbitals(model: Model) -> list[int]:
    """Return the orbitals that are not doubly occupied throughout or, in a closed shell, the last."""
    return model.shared_active or [max(model.sample[0].doubles)]


def electrons_in(model: Model, active: list[int]) -> tuple[int, int]:
    core = len(set(model.sample[0].doubles) - set(active))
    return model.mol.nelec[0] - core, model.mol.nelec[1] - core


def is_complete(model: Model, spectators: int = 0) -> bool:
    """Tell whether the structures span the whole active space, but for radicals that are ``spectators``."""
    active = varying_orbitals(model)
    electrons = electrons_in(model, active)
    whole = count_structures(len(active) - spectators, sum(electrons) - spectators, model.mol.spin - spectators)
    if len(model.structures) < whole or isinstance(model.structures, StructureSpace):
        return len(model.structures) == whole
    return len(expand(model.structures, active, electrons).orthonormal()) == whole


def orthonormal_state(optimum: Optimum, integrals: Hamiltonian) -> OrthonormalState:
    model, overlap, active = optimum.model, integrals.overlap, varying_orbitals(optimum.model)
    core = [index for index in model.sample[0].doubles if index not in active]
    occupied = optimum.orbitals[:, core + active]
    closed, open_orbitals = np.split(occupied @ core_frame(occupied, len(core), overlap), [len(core)], axis=1)
    gram = open_orbitals.T @ overlap @ open_orbitals
    electrons = electrons_in(model, active)
    metric = Metric(expand(model.structures, active, electrons), matrix_power(gram, 0.5))
    coefficients = optimum.evaluation.states[:, model.main_root]
    amplitudes = metric.to_orthonormal(metric.expansion.forward(coefficients / metric.norms))
    outer = complement(integrals.space, occupied, overlap)
    fock = integrals.fock(optimum.evaluation.density)
    inner, virtual = (eigenvectors_within(space, -fock)[1] for space in (closed, outer))
    inside = inner[:, len(model.outside.orbitals) :]
    inside[:] = inside @ unmixing(model.mol, inside, np.sum(inside * (fock @ inside), axis=0))
    inner = inner[:, frozen_first(model, inner)]
    return OrthonormalState(inner, open_orbitals @ matrix_power(gram, -0.5), virtual, electrons, amplitudes)


def as_casci(state: OrthonormalState, integrals: Hamiltonian, frozen: int = 0) -> Any:
    """Return the state in our own integrals. The first ``frozen`` orbitals only lend their field."""
    inner = 2 * state.core[:, :frozen] @ state.core[:, :frozen].T
    coulomb, exchange = integrals.coulomb_exchange(inner)
    core = integrals.core + coulomb - exchange / 2
    constant = integrals.constant + np.sum(inner * (integrals.core + core)) / 2
    field = new_scf(integrals.mol).density_fit(with_df=Factorised(integrals))
    field.get_hcore, field.energy_nuc = lambda *_: core, lambda: constant
    field.mo_coeff = np.hstack([state.core[:, frozen:], state.active, state.virtual])
    field.mo_energy = np.zeros(field.mo_coeff.shape[1])
    casci = mcscf.CASCI(field, state.active.shape[1], state.electrons, ncore=state.core.shape[1] - frozen)
    casci.ci, casci.max_memory = state.amplitudes, 1e9
    return casci
