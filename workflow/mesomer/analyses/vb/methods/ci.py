"""VBCIS and VBCISD (Wu, Song, Cao, Zhang and Shaik, J. Phys. Chem. A 2002, 106, 2721), with no stored matrix.

Every excited structure lies in the orthonormal space of at most two holes and two particles about the active
orbitals, so H c = T' H_RAS T c.
"""

from dataclasses import dataclass
from math import comb

import numpy as np

from mesomer.analyses.vb.methods.excitations import Excitations, Virtuals
from mesomer.analyses.vb.methods.external import Amplitudes, ExternalHamiltonian, stand_in_space
from mesomer.analyses.vb.setup.selection import MAX_STRUCTURES
from mesomer.chemistry.ci.determinants import MAX_ORBITALS, count_determinants
from mesomer.chemistry.lewis.atomic_orbitals import core_orbitals
from mesomer.chemistry.lewis.inner_shells import inner_shells_first, unmixing
from mesomer.chemistry.nonorthogonal.energy import solve_structures
from mesomer.chemistry.nonorthogonal.model import Model
from mesomer.chemistry.nonorthogonal.optimise import Monitor, Optimum
from mesomer.chemistry.nonorthogonal.preconditioner import canonicalise
from mesomer.core.arrays import Array, Indices, Matrix, Vector
from mesomer.core.errors import CalculationError, InputError
from mesomer.core.integrals.hamiltonian import Hamiltonian
from mesomer.core.memory import require_memory
from mesomer.core.notices import spelled
from mesomer.core.numerics.davidson import lowest_roots
from mesomer.core.numerics.linear import (
    complement,
    eigenvectors_within,
    lowdin,
    project_out,
    projector,
)

# The energy has converged when it falls by under this many hartree in this many steps, or its residual vanishes.
_TOLERANCE, _SETTLING_STEPS, _EXACT = 6e-7, 3, 1e-8
_SUBSPACE = 40
# A direction with this share within the occupied orbitals is not a virtual one.
_OCCUPIED = 0.8
# In hartree: keeps the preconditioner from dividing by a small gap.
_LEVEL_SHIFT = 0.2


@dataclass(frozen=True, eq=False)
class CIState:
    """``coefficients`` and ``overlap`` are over the parents, each dressed with its own excited structures.

    ``densities`` are the α and the β one, over the basis functions.
    """

    energy: float
    davidson_correction: float
    coefficients: Vector
    overlap: Matrix
    hamiltonian: Matrix
    structures: int
    densities: Array

    @property
    def energies(self) -> Vector:
        return solve_structures(self.hamiltonian, self.overlap)[0]


def frozen_count(model: Model, frozen_core: int | None) -> int:
    """The pairs outside a region are never correlated, whether they are inner shells or not."""
    inactive, outside = sum(not orbital.active for orbital in model.orbitals), model.outside
    if frozen_core is not None and frozen_core > inactive:
        raise InputError(f"{frozen_core} orbitals cannot be frozen, since only {inactive} are inactive.")
    stated = core_orbitals(model.mol) if frozen_core is None else frozen_core
    return min(len(outside.orbitals) + max(0, stated - outside.inner_shells), inactive)


def frozen_first(model: Model, orbitals: Matrix) -> Indices:
    """Return the order in which canonical pairs are frozen: those outside a region, and then the inner shells."""
    count = len(model.outside.orbitals)
    return np.append(
        range(count), count + inner_shells_first(model.mol, orbitals[:, count:], model.outside.inner_shells)
    ).astype(int)


def check_space(
    functions: int, frozen: int, inactive: int, active: int, electrons: tuple[int, int], parents: int, rank: int
) -> float:
    """Return the bytes that a VBCI needs, or refuse it if they are not at hand. ``inactive`` includes ``frozen``."""
    internal, outer = inactive - frozen + active, max(functions - inactive - active, 0)
    alpha, beta = (count - frozen for count in electrons)
    counts = [
        sum(
            comb(level, up) * count_determinants([inactive - frozen, active, 0], alpha - up, beta - level + up, rank, 0)
            for up in range(level + 1)
        )
        for level in range(rank + 1)
    ]
    size, excited = (
        sum(count * outer**level for level, count in enumerate(counts)),
        parents * (internal * outer) ** rank / rank,
    )
    tables = max(counts) ** 2 + counts[-1] * counts[-2] * outer + 12 * sum(counts) * internal**3
    needed = 8.0 * (12 * size + 3 * _SUBSPACE * excited + 2 * tables + (rank - 1) * outer**4 + 40 * functions**3)
    advice = (
        f"Freeze more orbitals with {spelled(frozen_core=...)}, or ncor in a deck. Or use a smaller basis, vbcis or a "
        "BOVB method."
    )
    if internal + 2 > MAX_ORBITALS:
        raise InputError(
            f"this VBCI has {internal} correlated occupied orbitals, and the limit is {MAX_ORBITALS - 2}. {advice}"
        )
    require_memory(needed, f"this VBCI of {size:.2g} amplitudes", advice)
    return needed


def check_model(model: Model, frozen_core: int | None, rank: int) -> float:
    active = sum(orbital.active for orbital in model.orbitals)
    if len(model.structures) > MAX_STRUCTURES:
        raise InputError(f"VBCI takes at most {MAX_STRUCTURES} structures, not {len(model.structures)}. Choose fewer.")
    if model.is_average:
        raise InputError("VBCI takes one root, not an average.")
    inactive, frozen = len(model.orbitals) - active, frozen_count(model, frozen_core)
    return check_space(model.functions, frozen, inactive, active, model.mol.nelec, len(model.structures), rank)


def build(
    reference: Optimum, integrals: Hamiltonian, rank: int, frozen_core: int | None
) -> tuple[Excitations, float, Matrix, Matrix]:
    """Return the excited structures with their Hamiltonian, the frozen core's energy and orbitals, and the others."""
    model, overlap, fock = reference.model, integrals.overlap, integrals.fock(reference.evaluation.density)
    orbitals = canonicalise(model.unfrozen(), reference.orbitals, fock)
    levels = np.einsum("mi,mi->i", orbitals, fock @ orbitals)
    inactive = [index for index, orbital in enumerate(model.orbitals) if not orbital.active]
    inactive.sort(key=lambda index: (index not in model.outside.orbitals, levels[index]))
    for support in {model.orbitals[index].support for index in inactive}:
        alike = [k for k in inactive if model.orbitals[k].support == support and k not in model.outside.orbitals]
        orbitals[:, alike] = orbitals[:, alike] @ unmixing(model.mol, orbitals[:, alike], levels[alike])
    inactive = [inactive[place] for place in frozen_first(model, orbitals[:, inactive])]
    count = frozen_count(model, frozen_core)
    order = inactive[count:] + [index for index, orbital in enumerate(model.orbitals) if orbital.active]
    frozen = lowdin(orbitals[:, inactive[:count]], overlap)
    occupied, closed = project_out(orbitals[:, order], frozen, overlap), len(inactive) - count
    # Delocalised pairs can be nearly dependent, and the iterations would then creep.
    reach = [frozenset(model.orbitals[index].support.atoms) for index in order[:closed]]
    for atoms in set(reach):
        alike = [place for place, reached in enumerate(reach) if reached == atoms]
        occupied[:, alike] = lowdin(occupied[:, alike], overlap)
    levels[order] = np.einsum("mi,mi->i", occupied, fock @ occupied)
    core = lowdin(occupied[:, :closed], overlap)
    internal = np.hstack([core, lowdin(project_out(occupied[:, closed:], core, overlap), overlap)])
    mixing = internal.T @ overlap @ occupied
    if np.linalg.svd(mixing, compute_uv=False).min() < 1e-5:
        raise CalculationError("VBCI needs linearly independent occupied orbitals.")
    outer = complement(integrals.space, np.hstack([frozen, internal]), overlap)
    virtuals = []
    for index in order:
        energies, empty = eigenvectors_within(fragment_virtuals(model, index, orbitals), fock)
        parts = np.vstack([np.linalg.solve(mixing, internal.T @ overlap @ empty), outer.T @ overlap @ empty])
        virtuals.append(Virtuals(parts, np.abs(energies - levels[index])))
    coulomb, exchange = integrals.coulomb_exchange(2 * frozen @ frozen.T)
    field, basis = integrals.core + coulomb - exchange / 2, np.hstack([internal, outer])
    space = stand_in_space(closed, len(order) - closed, model.mol.nelec[0] - count, model.mol.nelec[1] - count, rank)
    hamiltonian = ExternalHamiltonian(*space, basis.T @ field @ basis, integrals.transformed(basis, basis))
    parents = [structure.within(order) for structure in model.structures]
    constant = integrals.constant + np.sum(frozen * ((integrals.core + field) @ frozen))
    return Excitations(hamiltonian, parents, virtuals, mixing, rank), float(constant), frozen, basis


def fragment_virtuals(model: Model, index: int, orbitals: Matrix) -> Matrix:
    """Return the functions of an orbital's own support, less the occupied orbitals that live there."""
    support = model.orbitals[index].support
    others = [
        i for i, orbital in enumerate(model.orbitals) if not orbital.active or model.contains(support, orbital.support)
    ]
    shares, vectors = eigenvectors_within(model.bases[support], projector(orbitals[:, others], model.overlap))
    return vectors[:, shares < _OCCUPIED]


def solve_ci(
    reference: Optimum, integrals: Hamiltonian, rank: int, frozen_core: int | None, monitor: Monitor
) -> CIState:
    """Return the root that grows from the VBSCF ``reference``."""
    excitations, constant, frozen, basis = build(reference, integrals, rank, frozen_core)
    parents, root = len(reference.model.structures), len(reference.model.roots) - 1
    shift = reference.evaluation.energy - constant

    def apply(coefficients: Vector) -> tuple[Vector, Vector]:
        """Return (H - E_VBSCF S) c and S c."""
        vector = excitations.forward(coefficients)
        image = Amplitudes(*(h - shift * v for h, v in zip(excitations.hamiltonian(vector), vector, strict=True)))
        return excitations.adjoint(image), excitations.adjoint(vector)

    above = reference.evaluation.hamiltonian.diagonal() - reference.evaluation.energy
    diagonal = excitations.norms * (excitations.gaps + np.abs(above)[excitations.parents] + _LEVEL_SHIFT)
    history: list[float] = []

    def has_settled(lowerings: Vector) -> bool:
        """Where two fragments' virtual orbitals nearly coincide, the residual is small before the energy settles."""
        history.append(float(lowerings[-1]))
        monitor.report("vbci", len(history), reference.evaluation.energy + history[-1])
        return len(history) > _SETTLING_STEPS and history[-1 - _SETTLING_STEPS] - history[-1] < _TOLERANCE

    def keep(rotation: Matrix, _: Matrix) -> Matrix:
        """Keep the parents, the roots up to two above this one, and the last two directions."""
        unit = np.eye(len(rotation))
        return np.linalg.qr(np.hstack([unit[:, :parents], rotation[:, : root + 3], unit[:, -2:]]))[0]

    found = lowest_roots(
        apply,
        lambda residual, _: residual / diagonal,
        np.eye(parents, len(diagonal)),
        # The lower roots only keep this one from falling, and need not converge.
        np.append(np.full(root, np.inf), _EXACT),
        largest_basis=parents + root + _SUBSPACE,
        keep=keep,
        has_settled=has_settled,
    )
    lowering, coefficients = history[-1], found[1][root]
    dressed = np.array([coefficients * (excitations.parents == parent) for parent in range(parents)])
    images, overlaps = map(np.array, zip(*map(apply, dressed), strict=True))
    overlap, hamiltonian = dressed @ overlaps.T, dressed @ images.T
    norms = np.sqrt(np.maximum(overlap.diagonal(), 1e-300))
    signs = np.where(coefficients[:parents] < 0, -1, 1)
    scale = np.outer(signs * norms, signs * norms)
    on_parents = overlaps.sum(axis=0)[:parents]
    bare = np.array([excitations.forward(unit).internal for unit in np.eye(parents, len(coefficients))])
    reference_weight = on_parents @ np.linalg.pinv(bare @ bare.T, 1e-10, hermitian=True) @ on_parents
    energy, state = reference.evaluation.energy, excitations.forward(coefficients)
    densities = np.array([excitations.hamiltonian.density(state, spin) for spin in (0, 1)])
    return CIState(
        energy + lowering,
        float((1 - reference_weight) * lowering),
        signs * norms,
        overlap / scale,
        (hamiltonian + energy * overlap) / scale,
        len(coefficients),
        frozen @ frozen.T + basis @ densities @ basis.T,
    )
