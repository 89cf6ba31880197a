"""Chooses how a model's energy is evaluated: by pairs of nonorthogonal strings, or as a CI in orthonormal orbitals."""

from dataclasses import replace
from math import comb

import numpy as np

from mesomer.chemistry.nonorthogonal.blocks import MAX_STRINGS, group_structures
from mesomer.chemistry.nonorthogonal.energy import Evaluation, evaluate
from mesomer.chemistry.nonorthogonal.model import Model
from mesomer.chemistry.nonorthogonal.orthogonal import OrthogonalEnergy, OrthogonalEvaluation
from mesomer.chemistry.nonorthogonal.space import StructureSpace
from mesomer.core.arrays import Matrix
from mesomer.core.integrals.embedding import EmbeddedHamiltonian
from mesomer.core.integrals.hamiltonian import Hamiltonian

AnyEvaluation = Evaluation | OrthogonalEvaluation
# Up to this many strings of one spin, which six orbitals have, their pairs cost next to nothing.
_FEW_STRINGS = 20


class StringEnergy:
    """Evaluates any model. Elements among frozen blocks are taken from an ``earlier`` evaluation."""

    def __init__(self, model: Model, integrals: Hamiltonian) -> None:
        self.model, self.integrals, self.blocks = model, integrals, group_structures(model.structures)
        self.resting = [block for block in self.blocks if all(model.orbitals[i].frozen for i in block.orbitals)]

    def __call__(self, orbitals: Matrix, earlier: AnyEvaluation | None = None, slack: float = 0) -> Evaluation:
        unchanged = (earlier, self.resting) if isinstance(earlier, Evaluation) and self.resting else None
        return evaluate(self.integrals, self.blocks, orbitals, self.model.roots, unchanged)


class EmbeddedEnergy:
    """Evaluates a model without its frozen pairs, in the small basis of its region, and carries the result back."""

    def __init__(self, model: Model, integrals: EmbeddedHamiltonian) -> None:
        self.integrals: Hamiltonian = integrals
        self.kept = [index for index in range(len(model.orbitals)) if index not in model.outside.orbitals]
        self.images = integrals.overlap @ integrals.basis
        structures = model.structures
        if isinstance(structures, StructureSpace):
            structures = replace(structures, inactive=structures.inactive - len(model.outside.orbitals))
        else:
            structures = [structure.within(self.kept) for structure in structures]
        inner = Model(integrals.inner_mol, tuple(model.orbitals[index] for index in self.kept), structures, model.roots)
        self.energy = energy_function(inner, integrals.inner)

    def __call__(self, orbitals: Matrix, earlier: AnyEvaluation | None = None, slack: float = 0) -> AnyEvaluation:
        assert isinstance(self.integrals, EmbeddedHamiltonian)
        frozen, basis, self.energy.integrals = self.integrals.frozen, self.integrals.basis, self.integrals.inner
        inner = self.energy(self.images.T @ orbitals[:, self.kept], earlier, slack)
        gradient, populations = np.zeros_like(orbitals), np.full(orbitals.shape[1], 2.0)
        gradient[:, self.kept] = self.images @ inner.gradient
        whole = replace(inner, gradient=gradient, density=2 * frozen @ frozen.T + basis @ inner.density @ basis.T)
        if isinstance(whole, Evaluation):
            padding = np.eye(len(populations))[self.kept]
            density, lagrangian = (padding.T @ matrix @ padding for matrix in (whole.orbital_density, whole.lagrangian))
            return replace(whole, orbital_density=density, lagrangian=lagrangian)
        populations[self.kept] = whole.populations
        return replace(whole, populations=populations, basis=np.hstack([frozen, basis @ whole.basis]))


def energy_function(model: Model, integrals: Hamiltonian) -> StringEnergy | OrthogonalEnergy | EmbeddedEnergy:
    if isinstance(integrals, EmbeddedHamiltonian):
        return EmbeddedEnergy(model, integrals)
    return OrthogonalEnergy(model, integrals) if fills_its_space(model) else StringEnergy(model, integrals)


def fills_its_space(model: Model) -> bool:
    """Tell whether structures with shared orbitals use so many of their strings that the whole space is cheaper."""
    if isinstance(model.structures, StructureSpace):
        return True
    active = model.shared_active
    copies = any(orbital.copy_of is not None for orbital in model.orbitals)
    if copies or any(structure.terms for structure in model.structures) or len(active) > model.mol.nao:
        return False
    core = sum(index not in active for index in model.structures[0].doubles)
    strings = max(comb(len(active), count - core) for count in model.mol.nelec)
    if strings <= _FEW_STRINGS or len(active) + core > model.mol.nao:
        return False
    return _uses_more_strings(model, min(strings // 2, MAX_STRINGS))


def fits_strings(model: Model) -> bool:
    """Tell whether the matrices over the structures can be had by pairs of strings."""
    if isinstance(model.structures, StructureSpace):
        return False
    return not fills_its_space(model) or not _uses_more_strings(model, MAX_STRINGS)


def _uses_more_strings(model: Model, count: int) -> bool:
    used: set[frozenset[int]] = set()
    for structure in model.structures:
        used.update(frozenset(term.alpha) for term in structure.determinants())
        if len(used) > count:
            return True
    return False
