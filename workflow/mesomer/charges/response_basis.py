"""York's response functions: a Slater ns on each atom and, beyond the paper, a set of 2p."""

from collections.abc import Mapping
from dataclasses import dataclass

import networkx as nx
import numpy as np
from pyscf import gto

from mesomer.arrays import Indices, Matrix, Vector
from mesomer.charges.parameters import period
from mesomer.charges.response import ResponseModel
from mesomer.errors import InputError, quote, suggest
from mesomer.integrals.basis import as_molecule
from mesomer.integrals.form_factors import EXPONENTS, Pairs, p_form_factor, s_charge, s_form_factor, wave_numbers
from mesomer.integrals.slater import Slater
from mesomer.molecule import Molecule

KEYS = ("zeta", "f", "p_zeta", "p_f")
MAX_ATOMS = 100
ParameterTable = Mapping[str, Mapping[str, float]]


def equivalence_classes(molecule: Molecule) -> Indices:
    """Return for each atom the first atom that the bond graph cannot tell from it."""
    rounds = len(molecule.symbols)
    hashes = nx.weisfeiler_lehman_subgraph_hashes(molecule.bond_graph(), node_attr="symbol", iterations=rounds)
    colours = [hashes[atom][-1] for atom in range(rounds)]
    return np.array([colours.index(colour) for colour in colours])


def parameters_by_atom(molecule: Molecule, table: ParameterTable) -> Matrix:
    """Return rows of ζ and f, and of p_ζ and p_f if any is given. ``H`` sets an element, and ``H3`` an atom's class."""
    if len(molecule.symbols) > MAX_ATOMS:
        raise InputError(f"the response model takes up to {MAX_ATOMS} atoms, not {len(molecule.symbols)}.")
    classes = equivalence_classes(molecule)
    values = np.tile([np.nan, 0.0, np.nan, 0.0], (len(classes), 1))
    for label in sorted(table, key=lambda label: label[-1:].isdigit()):
        name = label.capitalize()
        if name not in (*molecule.labels, *molecule.symbols):
            raise InputError(
                f"{quote(label)} is no atom or element of {molecule.formula}. {suggest(label, molecule.labels)}"
            )
        atoms = (
            classes == classes[molecule.labels.index(name)]
            if name in molecule.labels
            else np.equal(molecule.symbols, name)
        )
        for key, value in table[label].items():
            if key.lower() not in KEYS:
                raise InputError(f"{label} has the unknown parameter {quote(key)}. {suggest(key, KEYS)}")
            if key.lower().endswith("zeta") and not EXPONENTS[0] <= value <= EXPONENTS[1]:
                raise InputError(f"{key} of {label} must be from {EXPONENTS[0]:g} to {EXPONENTS[1]:g}, not {value:g}.")
            values[atoms, KEYS.index(key.lower())] = value
    values = values[:, :2] if np.isnan(values[:, 2]).all() else values
    for atom, column in np.argwhere(np.isnan(values)):
        raise InputError(f"{molecule.labels[atom]} has no {KEYS[column]}.")
    return values.T


@dataclass(frozen=True, eq=False)
class GaussianProbes:
    """Charges ``charges`` at ``positions``, each spread as exp(-exponent r²) (eq 29)."""

    positions: Matrix
    charges: Vector
    exponent: float


class ResponseBasis:
    """Builds the model, and the probes' potentials, for any parameters at one geometry."""

    def __init__(self, molecule: Molecule, probes: GaussianProbes | None = None) -> None:
        self.centres, self.probes = molecule.coordinates, probes
        self.shells = [period(symbol) for symbol in molecule.symbols]
        points = self.centres if probes is None else np.vstack([self.centres, probes.positions])
        self.k = wave_numbers(float(np.linalg.norm(np.ptp(points, axis=0))))
        self.pairs = Pairs(self.centres, self.centres, self.k)
        if probes is not None:
            k = self.k[self.k**2 < 120 * probes.exponent]
            self.probe_pairs = Pairs(probes.positions, self.centres, k)
            self.probe_factors = -np.outer(probes.charges, 4 * np.pi / k**2 * np.exp(-(k**2) / (4 * probes.exponent)))

    def _factors(self, parameters: Matrix) -> tuple[list[Slater], Matrix, Matrix | None]:
        orbitals = [Slater(n, zeta) for n, zeta in zip(self.shells, parameters[0], strict=True)]
        p = np.array([p_form_factor(zeta, self.k) for zeta in parameters[2]]) if len(parameters) > 2 else None
        return orbitals, np.array([s_form_factor(orbital, self.k) for orbital in orbitals]), p

    def model(self, parameters: Matrix) -> ResponseModel:
        """Return the model with η_ij = (f_i + f_j) <φ_i|φ_j>/2 + (φ_i|φ_j) (eq 16)."""
        orbitals, s, p = self._factors(parameters)

        def matrix(kernel: Vector | float) -> Matrix:
            if p is None:
                return self.pairs.s_s(s * kernel, s)
            mixed = self.pairs.s_p(s * kernel, p)
            return np.block([[self.pairs.s_s(s * kernel, s), mixed], [mixed.T, self.pairs.p_p(p * kernel, p)]])

        populations = np.array([s_charge(orbital) for orbital in orbitals])
        f, moments = parameters[1], populations[:, None] * self.centres
        if p is not None:
            f = np.concatenate([f, np.repeat(parameters[3], 3)])
            moments = np.vstack([moments, *(p_form_factor(zeta, 0.0) * np.eye(3) for zeta in parameters[2])])
            populations = np.pad(populations, (0, 3 * len(p)))
        hardness = matrix(4 * np.pi / self.k**2)
        if f.any():
            overlap = matrix(1.0)
            np.fill_diagonal(overlap, 1)
            hardness += np.add.outer(f, f) / 2 * overlap
        return ResponseModel(hardness, populations, moments)

    def potentials(self, parameters: Matrix) -> Matrix:
        """Return <φ_i|δv> (eq 11b), with a row for each probe."""
        _, s, p = self._factors(parameters)
        size = self.probe_factors.shape[1]
        on_s = self.probe_pairs.s_s(self.probe_factors, s[:, :size])
        return on_s if p is None else np.hstack([on_s, self.probe_pairs.s_p(self.probe_factors, p[:, :size])])


def response_model(molecule: Molecule | gto.Mole, parameters: ParameterTable) -> ResponseModel:
    """Return York's model: first each atom's s function, then any p functions as x, y, z by atom."""
    molecule = as_molecule(molecule)
    return ResponseBasis(molecule).model(parameters_by_atom(molecule, parameters))
