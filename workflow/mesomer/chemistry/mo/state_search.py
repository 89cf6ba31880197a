"""Finds the lowest mean field, or the one that was asked for. An SCF alone stops at whichever state lies nearest."""

from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import combinations, product

import numpy as np
from pyscf import gto

from mesomer.chemistry.lewis.occupations import is_closed, is_empty, is_open
from mesomer.chemistry.lewis.sites import COUNTER_IONS
from mesomer.chemistry.mo.configurations import Classifier, Configuration
from mesomer.chemistry.mo.meanfield import MeanField, downhill, holding, mean_field, natural_field
from mesomer.chemistry.mo.symmetry import asymmetries, cylindrical_mean, is_degenerate, operations
from mesomer.core.arrays import Indices, Matrix, Vector
from mesomer.core.errors import InputError, quote
from mesomer.core.integrals.hamiltonian import Hamiltonian
from mesomer.core.numerics.linear import eigenvectors_within
from mesomer.core.units import KCAL_PER_MOL

# Hartree-Fock cannot order states that lie closer than this.
CLOSE_STATES = 15 * KCAL_PER_MOL
# In hartree: a closed shell with a wider gap is taken as stable, and two fields that differ by less are one state.
_WIDE_GAP, _SAME_ENERGY = 0.25, 2e-4
# Two determinants are different states if an orbital of one overlaps those of the other by less than this.
_ANOTHER_STATE = 0.6
# The relative change of a density that breaks a symmetry.
_BROKEN = 0.02
# The orbitals whose occupations are varied: those with this share in a metal's s and d, or this many frontier ones.
_ON_THE_METAL, _FRONTIER = 0.4, 4
# In each round the best few occupations of each number of d electrons are converged, if they lie within this reach.
_ROUNDS, _BEST_FEW, _REACH = 4, 3, 0.6


@dataclass(frozen=True, eq=False)
class FoundState:
    """``rivals`` are the other states that were converged, each with its energy above this one."""

    configuration: Configuration | None = None
    rivals: tuple[tuple[Configuration, float], ...] = ()
    degenerate: bool = False
    was_chosen: bool = False

    @property
    def name(self) -> str:
        return str(self.configuration or "")


def find_state(
    integrals: Hamiltonian, words: str | None = None, start: Matrix | None = None
) -> tuple[MeanField, FoundState]:
    """Follow the SCF's instabilities. Then try other occupations of a metal's shells, or those of the ``words``.

    ``start`` is a density to begin with.
    """
    mol, classifier = integrals.mol, Classifier(integrals.mol)
    wanted = None if words is None else classifier.read(words)
    field = mean_field(integrals, converged=True, start=None if start is None else natural_field(integrals, start))
    if not mol.spin and is_open(field.occupations).any():
        if words is not None:
            raise InputError(f"{quote(words)} cannot be chosen in a singlet with a partly filled level. Use root.")
        return field, FoundState(degenerate=True)
    if not (mol.spin or classifier.metals or wanted or _gap(field) < _WIDE_GAP):
        return field, FoundState()
    group = operations(mol)
    stable = _stable(integrals, field, group)
    # The hole of an anion beside a metal ion, as in LiO, has states as close as those of a d shell.
    has_close_states = classifier.metals or (mol.spin and COUNTER_IONS.intersection(mol.elements))
    found = _other_occupations(integrals, stable, classifier, None, group) if has_close_states else [stable]
    if wanted:
        found += _other_occupations(integrals, found[0], classifier, wanted, group)
        found.sort(key=lambda solution: solution.energy or np.inf)
    if stable is not field and field.energy and stable.energy:
        # Hartree-Fock often misorders the close states of small linear molecules, as in B2. The SCF's own then stays.
        stays = classifier.axis is not None and not classifier.metals and field.energy < stable.energy + CLOSE_STATES
        found = [field, *found] if stays and not wanted else [*found, field]
    named = [(classifier.classify(solution.orbitals, solution.occupations), solution) for solution in found]
    fitting = [(name, solution) for name, solution in named if wanted is None or name.fits(wanted)]
    if not fitting:
        known = "; ".join(dict.fromkeys(str(name) for name, _ in named))
        raise InputError(f"Hartree-Fock finds no {quote(words)} state of this multiplicity. It finds: {known}.")
    name, field = fitting[0]
    degenerate = is_degenerate(mol, field.unpaired_density)
    rivals = _rivals(named, name, field)
    if degenerate and classifier.axis is not None and name.terms == ("sigma",):
        field, degenerate = _cylindrical(integrals, field, classifier.axis), False
    state = FoundState(name, rivals, degenerate, wanted is not None)
    return replace(field, is_held=field.is_held or len(found) > 1), state


def _rivals(
    named: list[tuple[Configuration, MeanField]], name: Configuration, field: MeanField
) -> tuple[tuple[Configuration, float], ...]:
    """Return the lowest of each other state whose words would not choose this one again."""
    gaps: dict[Configuration, float] = {}
    for other, state in named:
        gap = (state.energy or np.inf) - (field.energy or -np.inf)
        if _SAME_ENERGY < abs(gap) < np.inf and not name.fits(replace(other, terms=())):
            gaps[other] = min(gap, gaps.get(other, np.inf))
    return tuple(sorted(gaps.items(), key=lambda rival: rival[1]))


def _cylindrical(integrals: Hamiltonian, field: MeanField, axis: Vector) -> MeanField:
    """A Σ state has equal π planes, which one determinant may lower its energy by giving up, as in FeO+."""
    images = integrals.overlap @ cylindrical_mean(integrals.mol, field.density, axis) @ integrals.overlap
    return holding(integrals, eigenvectors_within(field.orbitals, images)[1], np.sort(field.occupations)[::-1])


def _gap(field: MeanField) -> float:
    levels = np.sum(field.orbitals * (field.fock @ field.orbitals), axis=0)
    empty = is_empty(field.occupations)
    return float(levels[empty].min(initial=np.inf) - levels[~empty].max(initial=-np.inf))


def _stable(integrals: Hamiltonian, field: MeanField, group: list[Matrix]) -> MeanField:
    """A descent that only breaks a symmetry, as allyl's does, is an artefact of one determinant, and is not taken."""
    for _ in range(_ROUNDS):
        lower = downhill(integrals, field)
        if lower is None or not _lies_below(lower, field):
            break
        is_another_state = integrals.mol.spin and _likeness(field, lower, integrals.overlap) < _ANOTHER_STATE
        if _breaks_symmetry(integrals.mol, field, lower, group) and not is_another_state:
            break
        field = lower
    return field


def _breaks_symmetry(mol: gto.Mole, field: MeanField, other: MeanField, group: list[Matrix]) -> bool:
    """A lost symmetry shows best in the spin density or, for a closed shell, in the change of the density."""
    densities = (field.unpaired_density, other.unpaired_density)
    densities = densities if mol.spin else (field.density, other.density - field.density)
    before, after = (asymmetries(mol, density, group) > _BROKEN for density in densities)
    return bool(np.any(after & ~before))


def _lies_below(field: MeanField, other: MeanField) -> bool:
    return field.energy is not None and (other.energy is None or field.energy < other.energy - _SAME_ENERGY)


def _likeness(first: MeanField, second: MeanField, overlap: Matrix) -> float:
    """Return the least overlap between corresponding orbitals, of either spin."""
    blocks = (
        first.orbitals[:, first.occupations > least].T @ overlap @ second.orbitals[:, second.occupations > least]
        for least in (0.5, 1.5)
    )
    return min(np.linalg.svd(block, compute_uv=False).min() for block in blocks if block.size)


def _other_occupations(
    integrals: Hamiltonian, field: MeanField, classifier: Classifier, wanted: Configuration | None, group: list[Matrix]
) -> list[MeanField]:
    """Return the states that were converged, the lowest first. Each round starts from the best so far."""
    found, tried = [field], set[Configuration]()
    for _ in range(_ROUNDS):
        orbitals, window = _window(field, classifier)
        for name, occupations in _promising(integrals, orbitals, field.occupations, window, classifier, wanted):
            if name not in tried or not name.open_shells:
                tried.add(name)
                trial = holding(integrals, orbitals, occupations)
                if trial.energy and (integrals.mol.spin or not _breaks_symmetry(integrals.mol, field, trial, group)):
                    found.append(trial)
        found.sort(key=lambda state: state.energy or np.inf)
        fitting = (o for o in found if wanted is None or classifier.classify(o.orbitals, o.occupations).fits(wanted))
        if (best := next(fitting, field)) is field or not _lies_below(best, field):
            break
        field = best
    return found


def _window(field: MeanField, classifier: Classifier) -> tuple[Matrix, Indices]:
    """Turn the orbitals within each occupation, so that a few of pure symmetry are those worth refilling."""
    orbitals, window = field.orbitals.copy(), []
    by_symmetry = sum(
        (rank * projector for rank, (_, projector) in enumerate(classifier.species.values())), np.zeros_like(field.fock)
    )
    for kind, sign in ((is_closed, 1), (is_open, 0), (is_empty, -1)):
        places = np.flatnonzero(kind(field.occupations))
        on_metal = sign and classifier.metals
        measure = classifier.shells["d"] + classifier.shells["s"] if on_metal else sign * field.fock
        shares, orbitals[:, places] = eigenvectors_within(orbitals[:, places], measure)
        places = places[: np.sum(shares > _ON_THE_METAL) if on_metal else _FRONTIER if sign else None]
        orbitals[:, places] = eigenvectors_within(orbitals[:, places], 10 * by_symmetry + field.fock)[1]
        window += places.tolist()
    return orbitals, np.array(window, dtype=int)


def _promising(
    integrals: Hamiltonian,
    orbitals: Matrix,
    occupations: Vector,
    window: Indices,
    classifier: Classifier,
    wanted: Configuration | None,
) -> list[tuple[Configuration, Vector]]:
    """Rank the window's other fillings. Each number of d electrons relaxes differently, so it has its own ranking."""
    in_window = orbitals[:, window]
    fillings = _refilled(occupations[window])
    if not len(fillings):
        return []
    energies = _frozen_energies(integrals, orbitals, occupations, window, fillings)
    labels, are_d = np.array(classifier.labels(in_window)), classifier.are_d(in_window)
    best: dict[int | None, list[tuple[float, Configuration, Vector]]] = defaultdict(list)
    for index in np.argsort(energies):
        name = classifier.named(labels[fillings[index] == 1].tolist(), fillings[index] @ are_d)
        rank = best[name.d_electrons]
        is_new = all(abs(energies[index] - e) > _SAME_ENERGY and (name != n or not n.open_shells) for e, n, _ in rank)
        if len(rank) < _BEST_FEW and is_new and (name.fits(wanted) if wanted else energies[index] < _REACH):
            filled = occupations.copy()
            filled[window] = fillings[index]
            rank.append((energies[index], name, filled))
    return [(name, filled) for rank in best.values() for _, name, filled in rank]


def _refilled(occupations: Vector) -> Matrix:
    """Return the fillings of the same spin that moving one electron or two gives."""
    moves = [np.zeros(len(occupations))]
    moves += [
        np.eye(len(occupations))[[i, j]].T @ (sign, -sign)
        for (i, j), sign in product(combinations(range(len(occupations)), 2), (1, -1))
    ]
    steps = np.array(moves)
    fillings = np.unique((occupations.round() + steps[:, None] + steps).reshape(-1, len(occupations)), axis=0)
    same_spin = np.sum(fillings == 1, axis=1) == np.sum(occupations == 1)
    return fillings[same_spin & (np.abs(fillings - 1).max(axis=1) <= 1) & np.any(fillings != occupations, axis=1)]


def _frozen_energies(
    integrals: Hamiltonian, orbitals: Matrix, occupations: Vector, window: Indices, fillings: Matrix
) -> Vector:
    """Return E = Σ n_i h_i + ½ Σ n_i n_j J_ij - ½ Σ (α_i α_j + β_i β_j) K_ij of each filling, above the present."""
    in_window = orbitals[:, window]
    outside = occupations.copy()
    outside[window] = 0
    levels = np.sum(in_window * (integrals.fock((orbitals * outside) @ orbitals.T) @ in_window), axis=0)
    fields = np.array([integrals.coulomb_exchange(np.outer(orbital, orbital)) for orbital in in_window.T])
    coulomb, exchange = np.einsum("ikmn,mj,nj->kij", fields, in_window, in_window, optimize=True)
    electrons = np.vstack([occupations[window], fillings])
    repulsion = np.sum(electrons @ coulomb * electrons, axis=1)
    repulsion -= sum(np.sum(spin @ exchange * spin, axis=1) for spin in (electrons > 0.5, electrons > 1.5))
    energies = electrons @ levels + repulsion / 2
    return energies[1:] - energies[0]
