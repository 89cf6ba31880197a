"""York's response functions: a Slater ns on each atom and, beyond the paper, a set of 2p."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray
from pyscf import gto

from mesomer.analyses.charges.response import ResponseModel
from mesomer.core.arrays import Indices, Matrix, Vector
from mesomer.core.basis.mole import as_molecule
from mesomer.core.errors import InputError, quote, suggest
from mesomer.core.integrals.form_factors import EXPONENTS, Pairs, p_form_factor, s_charge, s_form_factor, wave_numbers
from mesomer.core.integrals.slater import Slater
from mesomer.core.molecule import Molecule, period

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
    values = values[:, :2] if np.isnan(values[:, 2]).all() and not values[:, 3].any() else values
    for atom, column in np.argwhere(np.isnan(values)):
        raise InputError(f"{molecule.labels[atom]} has no {KEYS[column]}.")
    return values.T


@dataclass(frozen=True, eq=False)
class GaussianProbes:
    """Charges ``charges`` at ``positions``, each spread as exp(-exponent r²) (eq 29)."""

    positions: Matrix
    charges: Vector
    exponent: float


@dataclass(frozen=True, eq=False)
class ResponseFunctions:
    """The form factors of each atom's s and p function, and ∫φ_i and ∫rφ_i of every function."""

    s: Matrix
    p: Matrix | None
    populations: Vector
    moments: Matrix

    def model(self, coulomb: Matrix, overlap: Matrix, f: Vector) -> ResponseModel:
        """Return the model with η_ij = (f_i + f_j) <φ_i|φ_j>/2 + (φ_i|φ_j) (eq 16)."""
        return ResponseModel(coulomb + np.add.outer(f, f) / 2 * overlap, self.populations, self.moments)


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

    def functions(self, exponents: Matrix) -> ResponseFunctions:
        """Return the functions of a row of s exponents and, if there is a second row, of p exponents."""
        orbitals = [Slater(n, zeta) for n, zeta in zip(self.shells, exponents[0], strict=True)]
        forms = {orbital: s_form_factor(orbital, self.k) for orbital in set(orbitals)}
        s, populations = np.array([forms[o] for o in orbitals]), np.array([s_charge(o) for o in orbitals])
        moments = populations[:, None] * self.centres
        if len(exponents) == 1:
            return ResponseFunctions(s, None, populations, moments)
        dipoles = (p_form_factor(exponents[1], 0.0)[:, None, None] * np.eye(3)).reshape(-1, 3)
        p = p_form_factor(exponents[1][:, None], self.k)
        return ResponseFunctions(
            s, p, np.concatenate([populations, np.zeros(len(dipoles))]), np.vstack([moments, dipoles])
        )

    def _matrix(self, bra: ResponseFunctions, ket: ResponseFunctions, kernel: Vector | float) -> Matrix:
        s_s = self.pairs.s_s(bra.s * kernel, ket.s)
        if bra.p is None or ket.p is None:
            return s_s
        s_p = self.pairs.s_p(bra.s * kernel, ket.p)
        p_s = (s_p if bra is ket else self.pairs.s_p(ket.s * kernel, bra.p)).T
        return np.vstack([np.hstack([s_s, s_p]), np.hstack([p_s, self.pairs.p_p(bra.p * kernel, ket.p)])])

    def coulomb(self, bra: ResponseFunctions, ket: ResponseFunctions) -> Matrix:
        return self._matrix(bra, ket, 4 * np.pi / self.k**2)

    def overlap(self, functions: ResponseFunctions) -> Matrix:
        overlap = self._matrix(functions, functions, 1.0)
        np.fill_diagonal(overlap, 1)
        return overlap

    def model(self, parameters: Matrix) -> ResponseModel:
        functions = self.functions(parameters[::2])
        return functions.model(self.coulomb(functions, functions), self.overlap(functions), by_site(parameters[1::2]))

    def potentials(self, parameters: Matrix) -> Matrix:
        """Return <φ_i|δv> (eq 11b), with a row for each probe."""
        return self.potentials_on(self.functions(parameters[::2]))

    def potentials_on(self, functions: ResponseFunctions) -> Matrix:
        size = self.probe_factors.shape[1]
        on_s = self.probe_pairs.s_s(self.probe_factors, functions.s[:, :size])
        if functions.p is None:
            return on_s
        return np.hstack([on_s, self.probe_pairs.s_p(self.probe_factors, functions.p[:, :size])])


def by_site(by_atom: NDArray[Any]) -> NDArray[Any]:
    """Spread a row for the atoms' s functions, and any second row for their p functions, over all the functions."""
    return np.concatenate([by_atom[0], np.repeat(by_atom[1:].ravel(), 3)])


def response_model(molecule: Molecule | gto.Mole, parameters: ParameterTable) -> ResponseModel:
    """Return York's model: first each atom's s function, then any p functions as x, y, z by atom.

    Args:
        molecule: a ``Molecule``
        parameters: the exponent "zeta" and the parameter "f" of each element or labelled atom, as in {"O": {"zeta":
            1.8, "f": 0.0}}, in atomic units
    """
    molecule = as_molecule(molecule)
    return ResponseBasis(molecule).model(parameters_by_atom(molecule, parameters))
