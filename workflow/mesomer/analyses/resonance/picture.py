"""From a density to its conjugated systems, and to their structures and weights."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mesomer.analyses.resonance import DEFAULT_FIT
from mesomer.analyses.resonance.counting import Part, count_electrons
from mesomer.analyses.resonance.donation import Donation, donations
from mesomer.analyses.resonance.fit import Fit, fit_structures
from mesomer.analyses.resonance.lattice import Edge
from mesomer.analyses.resonance.result import ConjugatedSystem, Resonance, ResonanceProperties
from mesomer.analyses.resonance.sites import SiteLayout, lay_out_sites
from mesomer.analyses.resonance.smiles import smiles_of
from mesomer.analyses.resonance.structures import Describer, Placement, joined, leading_placements
from mesomer.analyses.resonance.targets import TARGETS, Targets
from mesomer.analyses.resonance.warnings import (
    degenerate_state,
    filled_antibonds,
    idle_words,
    left_out_donors,
    metals_as_ions,
    missing_bonds,
    poor_fits,
    unpaired_electrons,
)
from mesomer.chemistry.lewis.intrinsic import IntrinsicDensity, intrinsic_density, knizia_charges
from mesomer.chemistry.lewis.notation import ActiveSpace
from mesomer.chemistry.mo.properties import density_properties
from mesomer.core.arrays import Array, Matrix
from mesomer.core.basis.density import Density
from mesomer.core.notices import Notice


@dataclass(frozen=True, eq=False)
class System:
    """A part of the layout that has several structures. ``spins`` and ``edges`` are over its own orbitals."""

    part: Part
    homes: list[int]
    spins: Array
    edges: list[Edge]
    targets: Targets

    @cached_property
    def fit(self) -> Fit:
        return fit_structures(self.targets, self.edges, self.part.electrons)

    @cached_property
    def leading(self) -> dict[Placement, float]:
        return leading_placements(self.fit, self.homes)

    @property
    def unexplained(self) -> float:
        """Return |P - Σ w_K P_K|² / |P|², where a bond of a structure's density P_K is its two sites in equal parts."""
        total, spin = self.spins[0] + self.spins[1], self.spins[0] - self.spins[1]
        fitted = np.diag(self.fit.electrons)
        for (i, j), order in zip(self.edges, self.fit.bonds, strict=True):
            fitted[i, j] = fitted[j, i] = np.copysign(order, total[i, j])
        radicals = np.diag(self.fit.radicals) * np.sign(np.subtract(*self.part.electrons))
        return float(np.sum((total - fitted) ** 2 + (spin - radicals) ** 2) / np.sum(total**2 + spin**2))

    @property
    def heaviest(self) -> Placement:
        return next(iter(self.leading))


@dataclass(frozen=True, eq=False)
class LewisPicture:
    """The ``systems`` of a molecule, the largest first, and the parts that are ``fixed``."""

    density: IntrinsicDensity
    layout: SiteLayout
    systems: list[System]
    fixed: list[Part]

    @cached_property
    def lone_electrons(self) -> Placement:
        """Return those of the fixed parts, whose orbitals are all filled alike."""
        held = [(self.layout.homes[k], np.count_nonzero(part.electrons)) for part in self.fixed for k in part.orbitals]
        return Placement((), *(tuple(atom for atom, count in held if count == wanted) for wanted in (2, 1)))

    @property
    def donations(self) -> list[Donation]:
        return list(donations(self.density, self.layout, [system.part for system in self.systems], self.fixed))

    @cached_property
    def describer(self) -> Describer:
        return Describer(self.layout, self.density.bonding.molecule.labels, self.density.atomic.kernels.tolist())


def lewis_picture(
    density: Density, words: ActiveSpace, long_bonds: Sequence[Edge] = (), fit: str = DEFAULT_FIT
) -> LewisPicture:
    intrinsic = intrinsic_density(density)
    layout, systems, fixed = lay_out_sites(intrinsic, words, long_bonds), [], []
    for part in count_electrons(intrinsic, layout):
        if set(part.electrons) <= {0, len(part.orbitals)}:
            fixed.append(part)
            continue
        place, orbitals = {k: index for index, k in enumerate(part.orbitals)}, layout.orbitals[:, part.orbitals]
        edges = [(place[i], place[j]) for i, j in layout.edges if i in place]
        spins = _without_spin_polarisation(orbitals.T @ intrinsic.spins @ orbitals, part.electrons)
        systems.append(
            System(part, [layout.homes[k] for k in place], spins, edges, TARGETS[fit](spins, edges, part.electrons))
        )
    systems.sort(key=lambda system: (-len(set(system.homes)), min(system.homes)))
    return LewisPicture(intrinsic, layout, systems, fixed)


def _without_spin_polarisation(spins: Array, electrons: tuple[int, int]) -> Array:
    """Keep the spin of the singly occupied natural orbitals alone.

    No Lewis structure has spin of the wrong sign. Without that part, restricted and unrestricted densities agree.
    """
    total, spin = spins[0] + spins[1], spins[0] - spins[1]
    numbers, natural = np.linalg.eigh(total)
    singles = natural[:, np.argsort(np.abs(numbers - 1))[: abs(electrons[0] - electrons[1])]]
    spin = singles @ singles.T @ spin @ singles @ singles.T
    return np.array([total + spin, total - spin]) / 2


def analyse(density: Density, words: ActiveSpace, long_bonds: Sequence[Edge], fit: str) -> Resonance:
    picture = lewis_picture(density, words, long_bonds, fit)
    intrinsic, layout = picture.density, picture.layout
    systems = [_described(picture, system) for system in picture.systems]
    heaviest = systems[0].lewis[0] if systems else picture.describer.lewis(Placement(), picture.lone_electrons, ())
    common = density_properties(density.source, density.mol, density.spins)
    return Resonance(
        systems,
        smiles_of(intrinsic.bonding.molecule.symbols, heaviest, layout.long_bonds),
        _bond_orders(picture),
        ResonanceProperties(**vars(common), iao_charges=knizia_charges(density, intrinsic)),
        density.source,
        density.energy,
        mol=density.mol,
        heaviest=heaviest,
        double_bonds=_double_bonds(picture),
        warnings=list(_warnings(picture, density, words)),
    )


def _warnings(picture: LewisPicture, density: Density, words: ActiveSpace) -> Iterator[Notice]:
    intrinsic, layout, labels = picture.density, picture.layout, picture.describer.labels
    causes = [*missing_bonds(intrinsic, layout), *unpaired_electrons(density), *metals_as_ions(intrinsic, layout)]
    # Each of those also moves electrons in and out of the structures' orbitals, and has the better advice.
    yield from causes or left_out_donors(labels, picture.donations, words)
    yield from filled_antibonds(intrinsic, layout)
    yield from poor_fits([system.unexplained for system in picture.systems])
    yield from degenerate_state(density)
    yield from idle_words(labels, words, {atom for system in picture.systems for atom in system.homes})


def _described(picture: LewisPicture, system: System) -> ConjugatedSystem:
    """The other systems stand in their heaviest structures."""
    others = joined([picture.lone_electrons, *(other.heaviest for other in picture.systems if other is not system)])
    atoms, symbols = sorted(set(system.homes)), picture.density.bonding.molecule.symbols
    structures = [picture.describer.lewis(placement, others, atoms) for placement in system.leading]
    return ConjugatedSystem(
        [atom + 1 for atom in atoms],
        sum(system.part.electrons),
        len(system.homes),
        system.fit.count,
        np.array(list(system.leading.values())),
        [smiles_of(symbols, lewis, picture.layout.long_bonds) for lewis in structures],
        system.unexplained,
        lewis=structures,
        sites=[atom + 1 for atom in system.homes],
        site_electrons=system.spins.sum(axis=0).diagonal(),
        structure_electrons=system.fit.electrons,
    )


def _bond_orders(picture: LewisPicture) -> Matrix:
    orders = np.zeros((len(picture.layout.neighbours),) * 2)
    for ends in picture.layout.frame:
        orders[ends] = 1
    for system in picture.systems:
        for (i, j), mean in zip(system.edges, system.fit.bonds, strict=True):
            orders[system.homes[i], system.homes[j]] += mean
    return orders + orders.T


def _double_bonds(picture: LewisPicture) -> Matrix:
    """Return the summed weight of all the structures in which two atoms have just a double bond.

    With m the mean number of their varying bonds, and d that of pairs of them, one has m - 2d and two have d. That
    holds for up to two edges between the atoms, and the weight is NaN for more.
    """
    weights = np.zeros((len(picture.layout.neighbours),) * 2)
    for system in picture.systems:
        fit, moves = system.fit, defaultdict[Edge, list[int]](list)
        for (i, j), move in zip(system.edges, fit.moves.bonds, strict=True):
            moves[system.homes[i], system.homes[j]].append(move)
        means, has_two = fit.distribution.means, any(len(between) == 2 for between in moves.values())
        products = np.outer(means, means) + (fit.distribution.covariance() if has_two else 0)
        for ends, between in moves.items():
            both = products[tuple(between)] if len(between) == 2 else 0 if len(between) == 1 else np.nan
            weights[ends] = means[between].sum() - 2 * both if ends in picture.layout.frame else both
    return weights + weights.T
