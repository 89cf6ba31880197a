"""The Hartree-Fock-Heitler-London method (G. Corongiu, 2007): Ψ = c_HF Ψ_HF + Σ b_t Ψ_HL(t) (eq 3)."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain, combinations_with_replacement, product

import numpy as np
from pyscf import gto

from mesomer.arrays import Matrix
from mesomer.errors import CalculationError, InputError
from mesomer.hfhl.coupling import Function, atomic_functions, couple, functions_of, molecular_function
from mesomer.hfhl.orbitals import Symmetry
from mesomer.hfhl.terms import AtomicState, Term
from mesomer.integrals.axial import axial_hamiltonian
from mesomer.integrals.hamiltonian import Hamiltonian
from mesomer.vb.engine.blocks import group_structures
from mesomer.vb.engine.energy import evaluate
from mesomer.vb.engine.model import Model, Orbital, Support
from mesomer.vb.engine.optimise import Monitor, Optimum, optimise
from mesomer.vb.engine.structures import Structure

METHODS = ("hf", "hl", "hf-hl", "hf*-hl")
MAX_FUNCTIONS = 28
# The energy is then within about 1e-4 hartree of its minimum. The last digits of these flat minima cost as much again.
TOLERANCE = 4e-3

Pair = tuple[AtomicState, AtomicState]


@dataclass(frozen=True)
class Coupled:
    """Functions over their orbitals. Each distribution of charge has orbitals of its own."""

    functions: tuple[Function, ...]
    structures: tuple[Structure, ...]
    labels: tuple[str, ...]


def state_pairs(
    symbols: Sequence[str], charge: int, states: Sequence[AtomicState]
) -> Iterator[tuple[list[Function], list[Pair]]]:
    """Yield the orbitals and the pairs of states of each distribution of charge, from the most even one on."""
    for first_charge in sorted({state.charge for state in states}, key=lambda q: (abs(2 * q - charge), -q)):
        first, second = (
            [s for s in states if (s.symbol, s.charge) == (symbol, q)]
            for symbol, q in zip(symbols, (first_charge, charge - first_charge), strict=True)
        )
        own = functions_of(first, 0) + functions_of(second, 1)
        if len(own) > MAX_FUNCTIONS:
            raise InputError(f"these states use {len(own)} orbitals, and the limit is {MAX_FUNCTIONS}.")
        yield own, list(combinations_with_replacement(first, 2) if first == second else product(first, second))


def dissociation_limit(symbols: Sequence[str], charge: int, states: Sequence[AtomicState], term: Term) -> Pair:
    """Return the first pair of states that can give the term. A state that no pair can use is an error."""
    allowed: list[Pair] = []
    reasons: dict[AtomicState, InputError] = {}
    for own, pairs in state_pairs(symbols, charge, states):
        for pair in pairs:
            try:
                if not set(pair) <= set(chain(*allowed)):
                    couple(*pair, term, own)
                    allowed.append(pair)
            except InputError as error:
                reasons = dict.fromkeys(pair, error) | reasons
    for state in states:
        if state not in chain(*allowed):
            raise reasons.get(state) or InputError(
                f'no other state makes {"".join(symbols)} with charge {charge} from "{state.text}".'
            )
    return allowed[0]


def heitler_london(symbols: Sequence[str], charge: int, states: Sequence[AtomicState], term: Term) -> Coupled:
    """Couple every pair of ``states`` that has the molecule's charge and can give the term."""
    dissociation_limit(symbols, charge, states, term)
    functions: list[Function] = []
    structures: list[Structure] = []
    labels: list[str] = []
    for own, pairs in state_pairs(symbols, charge, states):
        before = len(structures)
        for pair in pairs:
            with suppress(InputError):
                found = couple(*pair, term, own)
                structures += [structure.renumbered(len(functions).__add__) for structure in found]
                labels += [" + ".join(state.text for state in pair)] * len(found)
        functions += own * (len(structures) > before)
    return Coupled(tuple(functions), tuple(structures), tuple(labels))


def _model(mol: gto.Mole, supports: Sequence[Support], structures: Sequence[Structure], roots: int = 1) -> Model:
    """An orbital is inactive if every structure that has it fills it."""
    open_somewhere = {i for structure in structures for i in structure.orbitals if i not in structure.doubles}
    orbitals = tuple(Orbital(support, index in open_somewhere) for index, support in enumerate(supports))
    return Model(mol, orbitals, tuple(structures), (1 / roots,) * roots)


def _converge(
    model: Model, integrals: Hamiltonian, orbitals: Matrix, name: str, tolerance: float = TOLERANCE
) -> Optimum:
    optimum = optimise(model, integrals, model.confine(orbitals), Monitor(), name, tolerance)
    if not optimum.converged:
        raise CalculationError(f"the {name} orbitals did not converge.")
    return optimum


def same_term(states: Sequence[AtomicState]) -> list[AtomicState]:
    """Return the states that can mix with the first."""

    def kind(state: AtomicState) -> tuple:
        parity = sum(shell[1] * count for shell, count in state.shells) % 2
        return state.symbol, state.charge, state.unpaired, state.momentum, parity

    return [state for state in states if kind(state) == kind(states[0])]


def spherical_atom(mol: gto.Mole, states: Sequence[AtomicState]) -> Optimum:
    """Return the atom in the first state, mixed with any others of its term, averaged over its 2L + 1 components."""
    ground, alike = states[0], same_term(states)
    functions, symmetry, integrals = functions_of(alike, 0), Symmetry(mol), axial_hamiltonian(mol)
    structures = [structure for state in alike for structure in atomic_functions(state, functions)]
    model = _model(mol, [symmetry.atomic(f, spherical=True) for f in functions], structures, 2 * ground.momentum + 1)
    return _converge(model, integrals, symmetry.atomic_guess(functions, integrals), f'"{ground.text}"', 5e-5)


class HartreeFockHeitlerLondon:
    """The four methods for one term, at any bond length.

    The HF and the HL orbitals are first optimised apart. HF-HL mixes the two functions, and HF*-HL optimises the
    molecular orbitals again in the mixture. With ``jointly``, both optimise the atomic orbitals there too.
    """

    def __init__(
        self,
        mol: gto.Mole,
        coupled: Coupled,
        term: Term,
        configuration: Mapping[tuple[int, int, int], int] | None,
        jointly: bool = False,
    ) -> None:
        self.symmetry, self.coupled, self.jointly = Symmetry(mol), coupled, jointly
        self.molecular = molecular_function(configuration, term) if configuration else None

    def solve(
        self, integrals: Hamiltonian, methods: Sequence[str], start: Mapping[str, Optimum] | None = None
    ) -> dict[str, Optimum]:
        """Return ``methods`` and those on the way to them. ``start`` holds the same at a nearby distance."""
        mol, found, functions = integrals.mol, {}, self.coupled.functions
        if set(methods) - {"hf"}:
            model = _model(mol, [self.symmetry.atomic(function) for function in functions], self.coupled.structures)
            found["hl"] = _converge(
                model, integrals, start["hl"].orbitals if start else self._atomic_start(model, integrals), "HL"
            )
        if set(methods) - {"hl"}:
            assert self.molecular is not None
            model = _model(
                mol, [self.symmetry.molecular(function) for function in self.molecular[0]], self.molecular[1]
            )
            guess = start["hf"].orbitals if start else self.symmetry.molecular_guess(self.molecular[0], integrals)
            found["hf"] = _converge(model, integrals, guess, "HF", TOLERANCE / 40)
        if set(methods) - {"hf", "hl"}:
            found["hf-hl"] = self._mix(found["hf"], found["hl"], integrals, free_molecular=False)
        if "hf*-hl" in methods:
            orbitals = found["hf-hl"].orbitals
            found["hf*-hl"] = self._mix(
                found["hf"], replace(found["hl"], orbitals=orbitals[:, : len(functions)]), integrals, True
            )
        return found

    def _atomic_start(self, model: Model, integrals: Hamiltonian) -> Matrix:
        """Let each distribution of charge move towards its own orbitals first, so that an ion pair starts as one."""
        orbitals, blocks = (
            self.symmetry.atomic_guess(self.coupled.functions, integrals),
            group_structures(model.structures),
        )
        for block in blocks if len(blocks) > 1 else ():
            orbitals = optimise(
                model.subset(block.members), integrals, orbitals, Monitor(max_iterations=8), "HL", TOLERANCE
            ).orbitals
        return orbitals

    def _mix(self, hf: Optimum, hl: Optimum, integrals: Hamiltonian, free_molecular: bool) -> Optimum:
        table = [replace(orbital, frozen=not self.jointly) for orbital in hl.model.orbitals]
        shifted = [structure.renumbered(len(table).__add__) for structure in hf.model.structures]
        table += [replace(orbital, frozen=not free_molecular) for orbital in hf.model.orbitals]
        model, orbitals = (
            Model(integrals.mol, tuple(table), (*hl.model.structures, *shifted)),
            np.hstack([hl.orbitals, hf.orbitals]),
        )
        if self.jointly or free_molecular:
            return _converge(model, integrals, orbitals, "HF-HL")
        return Optimum(model, orbitals, evaluate(integrals, group_structures(model.structures), orbitals, [0.0]), True)


def energy_of(optimum: Optimum) -> float:
    return float(optimum.evaluation.energies[0])
