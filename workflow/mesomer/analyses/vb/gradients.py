"""The derivative of a valence-bond energy by the nuclear positions.

Where every orbital is optimised within fixed functions, it is the derivative at fixed coefficients. Hybrids follow the
mean field, and a frozen step or added correlation is not stationary in all its orbitals. Those take central
differences of whole calculations.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from scipy.linalg import null_space

from mesomer.analyses.vb.problem import Problem
from mesomer.analyses.vb.setup.layout import SetUp
from mesomer.chemistry.nonorthogonal.model import Model
from mesomer.chemistry.nonorthogonal.nuclear import energy_derivatives
from mesomer.chemistry.nonorthogonal.optimise import Optimum
from mesomer.core.arrays import Matrix, Vector
from mesomer.core.integrals.derivatives import nuclear_gradient
from mesomer.core.integrals.hamiltonian import Hamiltonian, is_fitted
from mesomer.core.integrals.solvent import solvent_gradient

ANALYTIC, BY_DIFFERENCES = "analytic", "by central differences"
# In bohr. The error of a difference is then about 5e-6 hartree per bohr.
_STEP = 5e-3
# In hartree: a larger torque shows that the supports follow a direction of the molecule, and that this matters.
_NO_TORQUE = 2e-5
# In bohr: atoms that lie closer to a plane or a line feel no force away from it.
_EXACTLY_FLAT = 1e-5


def analytic_gradient(problem: Problem, optimum: Optimum, integrals: Hamiltonian) -> Matrix | None:
    """Return None where the derivative at fixed coefficients is not that of the energy."""
    model = optimum.model
    is_stationary = not (problem.refinements or problem.method.adds_correlation or model.restraints)
    if problem.record.has_fixed_directions or not is_stationary or any(structure.terms for structure in model.sample):
        return None
    has_fixed_supports = _has_fixed_supports(problem, model)
    # The points of a cavity do not turn with the molecule, so a solvent has a torque of its own.
    if problem.solvent and not has_fixed_supports:
        return None
    density = optimum.evaluation.density
    derivatives = energy_derivatives(optimum, integrals.polarised(integrals.polarisation(density)))
    gradient = nuclear_gradient(model.mol, derivatives, is_fitted(model.mol, problem.density_fitting))
    if problem.solvent:
        gradient += solvent_gradient(model.mol, problem.solvent, density)
    torque = np.cross(model.mol.atom_coords(), gradient).sum(axis=0)
    return gradient if has_fixed_supports or np.abs(torque).max() < _NO_TORQUE else None


def _has_fixed_supports(problem: Problem, model: Model) -> bool:
    """They are spelled out, or are whole atoms, or are chosen by a line or a plane that holds every atom."""
    is_whole = all(np.sum(support.functions.any(axis=1)) == basis.shape[1] for support, basis in model.bases.items())
    dimensions, set_up = len(_spanned_axes(model.mol.atom_coords())), problem.record.set_up
    return is_whole or set_up is SetUp.GIVEN or dimensions <= (2 if set_up is SetUp.PI_PLANE else 1)


@dataclass(frozen=True, eq=False)
class Displacements:
    """The orthonormal ways in which some atoms can move and change their energy."""

    coordinates: Matrix
    can_turn: bool

    def __iter__(self) -> Iterator[Matrix]:
        offsets = self.coordinates - self.coordinates.mean(axis=0)
        axes = np.eye(3) if self.can_turn else _spanned_axes(self.coordinates)
        allowed = np.kron(np.eye(len(offsets)), axes)
        rigid = [np.tile(axis, len(offsets)) for axis in np.eye(3)]
        rigid += [] if self.can_turn else [np.cross(axis, offsets).ravel() for axis in np.eye(3)]
        for mixing in null_space(rigid @ allowed.T, rcond=1e-4).T:
            yield (mixing @ allowed).reshape(-1, 3)


def _spanned_axes(coordinates: Matrix) -> Matrix:
    offsets = coordinates - coordinates.mean(axis=0)
    axes = np.linalg.svd(offsets)[2]
    return axes[np.abs(offsets @ axes.T).max(axis=0) > _EXACTLY_FLAT]


def central_differences(energies: Callable[[Matrix], Vector], displacements: Displacements) -> np.ndarray:
    """Return the gradient of each of the ``energies`` that some coordinates give."""
    start = displacements.coordinates
    slopes = [
        np.multiply.outer((energies(start + _STEP * way) - energies(start - _STEP * way)) / (2 * _STEP), way)
        for way in displacements
    ]
    return np.sum(slopes, axis=0)
