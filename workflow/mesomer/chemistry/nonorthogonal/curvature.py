"""A cheap model of the energy's second derivatives, which knows how the changes of nonorthogonal orbitals interact.

A change d_p of orbital p has a part v_p in the virtual space, and a part t_p among the active orbitals. With F the Fock
matrix, γ the density matrix over the orbitals and Λ the energy's derivative by their overlaps,

    δE = Σ_pq (γ_pq v_p'F v_q + Λ_pq v_p'v_q) + Σ_KL Σ_ij Δ_ij t_i'(2W_KL - D_KL) t_j.

The second sum moves electrons from the inactive orbitals i of structure K, and j of L, into what room the active ones
have: D_KL is the transition density, W_KL its weight, and Δ the gap. Two structures overlap, so their own copies of an
orbital are far stiffer when they move together than when they move apart. No diagonal scaling can express that.
"""

from collections import defaultdict
from collections.abc import Callable

import numpy as np
from scipy.sparse.linalg import LinearOperator, cg

from mesomer.chemistry.nonorthogonal.energy import Evaluation
from mesomer.chemistry.nonorthogonal.model import Model
from mesomer.chemistry.nonorthogonal.preconditioner import PreconditionedCoordinates
from mesomer.chemistry.nonorthogonal.restraint import in_force
from mesomer.chemistry.nonorthogonal.structures import count_structures
from mesomer.core.arrays import Array, Matrix, Vector
from mesomer.core.numerics.linear import complement, eigenvectors_within, project_out, span

# In hartree: an excited electron's attraction to its hole, the least gap, and what filling an active orbital adds.
_ATTRACTION, _LEAST_GAP, _FILLING = 0.15, 0.2, 0.5
# In hartree: the gap of mixing two active orbitals, which costs nothing if the set of structures is complete.
_MIXING = 0.3
# The curvature that every direction has at least, in units of that which the coordinates assume.
_FLOOR = 0.06
# This times the gradient is added to it, so that the first steps stay on the way to the nearest minimum.
_DAMPING = 3.0
# The equations are solved to this part of their first residual, in at most this many steps.
_RESIDUAL, _MOST_STEPS = 0.03, 40
# Directions of a smaller squared norm or occupation are dropped, and so are those of a smaller overlap between frames.
_FAINT, _LEAST_OVERLAP = 1e-7, 1e-2


Frames = dict[tuple[int, ...], list[int]]


class CurvatureModel:
    """The model within some ``coordinates``. It works in an orthonormal basis of all that they can reach."""

    def __init__(self, model: Model, coordinates: PreconditionedCoordinates, fock: Matrix, frames: Frames) -> None:
        self.model, self.coordinates, overlap = model, coordinates, model.overlap
        self.pairs = np.array(list(frames), dtype=int)
        self.holds = np.array([np.isin(range(len(model.structures)), members) for members in frames.values()], float)
        self.uses = self.holds @ model.occupations > 0
        self.active = [i for i, orbital in enumerate(model.orbitals) if orbital.active and self.uses[:, i].any()]
        self.size = len(set(map(model.origin, self.active)))
        is_complete = len(model.structures) >= count_structures(self.size, model.active_electrons, model.mol.spin)
        self.mixing = 0.0 if is_complete else _MIXING
        supports = dict.fromkeys(orbital.support for orbital in model.orbitals)
        reach = np.hstack([model.bases[support] for support in supports])
        reach = project_out(reach, coordinates.origin[:, model.outside.orbitals], overlap)
        basis = span(reach, overlap, _FAINT)
        self.images, self.fock = basis.T @ overlap, basis.T @ fock @ basis
        repelling = (restraint for restraint in in_force(model) if not restraint.attracts)
        self.repelling = [(list(restraint.members), self.images @ restraint.columns) for restraint in repelling]
        self.vectors = [self.images @ group.vectors for group in coordinates.groups]

    def _split(self, orbitals: Matrix, evaluation: Evaluation) -> tuple[Matrix, Vector]:
        """Return a basis of the active and then of the virtual space, and the levels of that."""
        unit, heaviest = (
            np.eye(len(orbitals)),
            np.argmax(self.holds @ evaluation.chirgwin_coulson(self.model.main_root)),
        )
        rest = complement(unit, orbitals[:, self.pairs[heaviest]], unit)
        natural = eigenvectors_within(rest, orbitals @ evaluation.orbital_density @ orbitals.T)[1]
        levels, virtual = eigenvectors_within(natural[:, self.size :], self.fock)
        return np.hstack([natural[:, : self.size], virtual]), levels

    def _gaps(self, orbitals: Matrix, active: Matrix) -> Array:
        """Return Δ for each two frames, whose orbitals are not orthonormal."""
        level = np.sum(active * (self.fock @ active)) / max(self.size, 1) + _FILLING
        rows, columns = self.pairs[:, None, :, None], self.pairs[None, :, None, :]
        overlap, fock = (orbitals.T @ orbitals)[rows, columns], (orbitals.T @ self.fock @ orbitals)[rows, columns]
        inverse = np.linalg.pinv(overlap, _LEAST_OVERLAP) if overlap.size else overlap
        return inverse @ (level * overlap - fock) @ inverse

    def _room(self, in_active: Matrix, evaluation: Evaluation) -> Array:
        """Return 2W - D over the active space, for each two frames."""
        parts = self.holds[:, :, None] * evaluation.states[:, : len(self.model.roots)] * np.sqrt(self.model.roots)
        weights = np.einsum("ksr,lsr->kl", parts, evaluation.overlap @ parts)
        in_frames = self.uses[:, None, :] * in_active
        densities = (in_frames @ evaluation.orbital_density)[:, None] @ in_frames.transpose(0, 2, 1)
        return 2 * weights[:, :, None, None] * np.eye(len(in_active)) - densities.transpose(0, 1, 3, 2)

    def product(self, point: Vector, evaluation: Evaluation, floor: float) -> Callable[[Vector], Vector]:
        """Return the function that multiplies a step from ``point`` by the second derivatives."""
        orbitals, density = self.images @ self.coordinates.orbitals(point), evaluation.orbital_density
        basis, levels = self._split(orbitals, evaluation)
        active, size = basis[:, : self.size], basis.shape[1] - len(levels)
        room, filling, unit = (
            self._room(active.T @ orbitals, evaluation),
            self._gaps(orbitals, active),
            np.eye(len(basis)),
        )
        groups = [
            (basis.T @ project_out(vectors, orbitals[:, group.fixed], unit), group)
            for vectors, group in zip(self.vectors, self.coordinates.groups, strict=True)
        ]
        numbers, natural = np.linalg.eigh(density)
        roots, natural = np.sqrt(numbers[numbers > _FAINT]), natural[:, numbers > _FAINT]
        # These are the energies of removing an electron, as in the extended Koopmans theorem.
        removal, turn = np.linalg.eigh(-(natural / roots).T @ evaluation.lagrangian @ (natural / roots))
        modes, gaps = natural * roots @ turn, np.maximum(levels[:, None] - removal - _ATTRACTION, _LEAST_GAP)
        repelling = [(members, basis.T @ columns) for members, columns in self.repelling]
        mixing = self.mixing * density.diagonal()[self.active]

        def multiply(step: Vector) -> Vector:
            change, result = np.zeros((basis.shape[1], len(density))), floor * step
            for projected, group in groups:
                change[:, group.members] = projected @ (group.scales * step[group.places])
            force = np.zeros_like(change)
            force[size:] = (change[size:] @ modes * gaps) @ modes.T
            force[:size, self.active] = change[:size, self.active] * mixing
            by_frame = change[:size, self.pairs].transpose(1, 0, 2)
            force[:size, self.pairs] = (room @ by_frame @ filling).sum(axis=1).transpose(1, 0, 2)
            for members, columns in repelling:
                force[:, members] += columns @ (columns.T @ change[:, members])
            for projected, group in groups:
                curvature = group.scales * (2 * projected.T @ force[:, group.members])
                result[group.places] += curvature + group.added * step[group.places]
            return result

        return multiply

    def inverse(self, point: Vector, slope: Vector, evaluation: Evaluation) -> Callable[[Vector], Vector]:
        """Return the function that divides by them. A solvent's coordinates, which come last, stay as they are."""
        size, floor = self.coordinates.size, _FLOOR + _DAMPING * float(np.linalg.norm(slope))
        hessian = LinearOperator((size, size), self.product(point, evaluation, floor), dtype=float)

        def divide(gradient: Vector) -> Vector:
            step = cg(hessian, gradient[:size], rtol=_RESIDUAL, maxiter=_MOST_STEPS)[0] if size else gradient[:0]
            return np.append(step, gradient[size:]) if step @ gradient[:size] > 0 else gradient

        return divide


def frames_of(model: Model) -> Frames | None:
    """Return the structures of each *frame*, or set of inactive orbitals, or None if two frames share any orbital."""
    frames = defaultdict(list)
    for number, structure in enumerate(model.structures):
        pairs = set(structure.doubles) - set(model.outside.orbitals)
        frames[tuple(sorted(index for index in pairs if not model.orbitals[index].active))].append(number)
    holders = np.sum([model.occupations[members].any(axis=0) for members in frames.values()], axis=0)
    are_apart = np.delete(holders, list(model.outside.orbitals)).max() == 1
    return frames if are_apart and len(set(map(len, frames))) == 1 else None
