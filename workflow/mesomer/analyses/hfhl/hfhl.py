"""The Hartree-Fock-Heitler-London method (G. Corongiu, 2007): Ψ = c_HF Ψ_HF + Σ b_t Ψ_HL(t) (eq 3)."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
from pyscf import gto

from mesomer.analyses.hfhl.coupling import atomic_functions, molecular_function
from mesomer.analyses.hfhl.functions import Coupled, atomic_mixture
from mesomer.analyses.hfhl.orbitals import Symmetry
from mesomer.analyses.hfhl.space import functions_of
from mesomer.analyses.hfhl.terms import AtomicState, Term
from mesomer.analyses.vb.methods.breathing import radial_partner
from mesomer.chemistry.nonorthogonal.blocks import group_structures
from mesomer.chemistry.nonorthogonal.energy import evaluate
from mesomer.chemistry.nonorthogonal.model import Model, Orbital, Support
from mesomer.chemistry.nonorthogonal.optimise import Monitor, Optimum, optimise
from mesomer.chemistry.nonorthogonal.structures import Structure
from mesomer.chemistry.nonorthogonal.weights import chirgwin_coulson
from mesomer.core.arrays import Matrix, Vector
from mesomer.core.errors import CalculationError
from mesomer.core.integrals.axial import axial_hamiltonian
from mesomer.core.integrals.hamiltonian import Hamiltonian

METHODS = ("hf", "hl", "hf-hl", "hf*-hl")
# The energy is then within about 1e-4 hartree of its minimum. The last digits of these flat minima cost as much again.
TOLERANCE = 4e-3
_DETERMINANT_TOLERANCE = TOLERANCE / 40
_NEARLY_DEGENERATE = 5e-3
# A further start adds about this many radial partners to an orbital, each of which has the length 0.15.
_RESIZING = 5.0
# Such a start may lie far from any minimum: one of N2 takes a thousand evaluations.
_MAX_ITERATIONS = 3000


def _model(mol: gto.Mole, supports: Sequence[Support], structures: Sequence[Structure], roots: int = 1) -> Model:
    """An orbital is inactive if every structure that has it fills it."""
    open_somewhere = {i for structure in structures for i in structure.orbitals if i not in structure.doubles}
    orbitals = tuple(Orbital(support, index in open_somewhere) for index, support in enumerate(supports))
    return Model(mol, orbitals, tuple(structures), (1 / roots,) * roots)


def _converge(
    model: Model, integrals: Hamiltonian, orbitals: Matrix, name: str, tolerance: float = TOLERANCE
) -> Optimum:
    optimum = optimise(
        model, integrals, model.confine(orbitals), Monitor(max_iterations=_MAX_ITERATIONS), name, tolerance
    )
    if not optimum.converged:
        raise CalculationError(f"the {name} orbitals did not converge.")
    return optimum


def _lowest(optimum: Optimum, integrals: Hamiltonian) -> Optimum:
    """Optimise for each nearly degenerate root too. Far apart, the orbitals cling to the one that rounding favours."""
    model, evaluation, found = optimum.model, optimum.evaluation, [optimum]
    for root in np.flatnonzero(evaluation.energies < evaluation.energies[0] + _NEARLY_DEGENERATE)[1:]:
        weights = chirgwin_coulson(evaluation.states[:, root], evaluation.overlap)
        submodel = model.subset(np.flatnonzero(np.abs(weights) > 1e-3).tolist())
        orbitals = optimise(submodel, integrals, optimum.orbitals, Monitor(max_iterations=8), "HL", TOLERANCE).orbitals
        found.append(_converge(model, integrals, orbitals, "HL"))
    return min(found, key=energy_of)


def spherical_atom(mol: gto.Mole, states: Sequence[AtomicState]) -> Optimum:
    """Return the atom in the first state, mixed with any others of its term, averaged over its 2L + 1 components."""
    ground, alike = states[0], atomic_mixture(states[0], states)
    functions, symmetry, integrals = functions_of(alike, 0), Symmetry(mol), axial_hamiltonian(mol)
    structures = [structure for state in alike for structure in atomic_functions(state, functions)]
    model = _model(mol, [symmetry.atomic(f, spherical=True) for f in functions], structures, 2 * ground.momentum + 1)
    return _converge(model, integrals, symmetry.atomic_guess(functions, integrals), f'"{ground.text}"', 5e-5)


class HartreeFockHeitlerLondon:
    """The four methods for one term, at any bond length.

    The HF and the HL orbitals are first optimised apart. HF-HL mixes the two functions, and HF*-HL optimises the
    molecular orbitals again in the mixture. With ``jointly``, both optimise the atomic orbitals there too.

    The HL function is the lowest from several ``starts``, whose energies are left in ``minima``.
    """

    def __init__(
        self,
        mol: gto.Mole,
        coupled: Coupled,
        term: Term,
        configuration: Mapping[tuple[int, int, int], int] | None,
        jointly: bool = False,
        starts: int = 1,
    ) -> None:
        self.symmetry, self.coupled, self.jointly, self.starts = Symmetry(mol), coupled, jointly, starts
        self.minima: list[float] = []
        self.molecular = molecular_function(configuration, term) if configuration else None

    def solve(
        self, integrals: Hamiltonian, methods: Sequence[str], start: Mapping[str, Optimum] | None = None
    ) -> dict[str, Optimum]:
        """Return ``methods`` and those on the way to them. ``start`` holds the same at a nearby distance."""
        mol, found, functions = integrals.mol, {}, self.coupled.functions
        if set(methods) - {"hf"}:
            model = _model(mol, [self.symmetry.atomic(function) for function in functions], self.coupled.structures)
            if start:
                found["hl"] = _converge(model, integrals, start["hl"].orbitals, "HL")
            else:
                minima = [_converge(model, integrals, orbitals, "HL") for orbitals in self._starts(model, integrals)]
                found["hl"], self.minima = _lowest(min(minima, key=energy_of), integrals), list(map(energy_of, minima))
        if set(methods) - {"hl"}:
            assert self.molecular is not None
            model = _model(
                mol, [self.symmetry.molecular(function) for function in self.molecular[0]], self.molecular[1]
            )
            guess = start["hf"].orbitals if start else self.symmetry.molecular_guess(self.molecular[0], integrals)
            found["hf"] = _converge(model, integrals, guess, "HF", _DETERMINANT_TOLERANCE)
        if set(methods) - {"hf", "hl"}:
            found["hf-hl"] = self._mix(found["hf"], found["hl"], integrals)
        if "hf*-hl" in methods:
            found["hf*-hl"] = self._free_determinant(found["hf-hl"], integrals)
        return found

    def _starts(self, model: Model, integrals: Hamiltonian) -> Iterator[Matrix]:
        """Yield the ions' own orbitals, and then the atoms' with each ion's valence shells resized at random.

        Orbitals that a symmetry exchanges are resized alike.
        """
        functions = self.coupled.functions
        atoms = self.symmetry.atomic_guess(functions, integrals)
        yield self._as_ions(model, integrals, atoms)
        looser = np.column_stack(
            [radial_partner(model, o.support, atoms[:, [k]]) for k, o in enumerate(model.orbitals)]
        )
        kinds = [(f.shell, f.axis in ("x", "y"), sign) for f, sign in zip(functions, self._charges(model), strict=True)]
        for seed in range(self.starts - 1):
            random = np.random.default_rng(seed)
            sizes = {kind: random.normal() * abs(kind[2]) for kind in dict.fromkeys(kinds)}
            yield atoms + _RESIZING * looser * [sizes[kind] for kind in kinds]

    def _charges(self, model: Model) -> Vector:
        """Return the sign of the charge of each orbital's atom in the structures that hold it, or 0 for a core."""
        functions, nuclei = self.coupled.functions, model.mol.atom_charges()
        owners = np.array([function.owner for function in functions])
        charges = (nuclei - model.occupations @ np.eye(2)[owners])[(model.occupations > 0).argmax(axis=0), owners]
        return np.sign(charges.round()) * [f.shell[0] > 1 or nuclei[f.owner] <= 2 for f in functions]

    def _as_ions(self, model: Model, integrals: Hamiltonian, orbitals: Matrix) -> Matrix:
        """Let each distribution of charge move towards its own orbitals first, so that an ion pair starts as one."""
        blocks = group_structures(model.structures)
        for block in blocks if len(blocks) > 1 else ():
            orbitals = optimise(
                model.subset(block.members), integrals, orbitals, Monitor(max_iterations=8), "HL", TOLERANCE
            ).orbitals
        return orbitals

    def _mix(self, hf: Optimum, hl: Optimum, integrals: Hamiltonian) -> Optimum:
        table = [replace(orbital, frozen=not self.jointly) for orbital in hl.model.orbitals]
        shifted = [structure.renumbered(len(table).__add__) for structure in hf.model.structures]
        table += [replace(orbital, frozen=True) for orbital in hf.model.orbitals]
        model, orbitals = (
            Model(integrals.mol, tuple(table), (*hl.model.structures, *shifted)),
            np.hstack([hl.orbitals, hf.orbitals]),
        )
        if self.jointly:
            return _converge(model, integrals, orbitals, "HF-HL")
        return Optimum(model, orbitals, evaluate(integrals, group_structures(model.structures), orbitals, [0.0]), True)

    def _free_determinant(self, mixture: Optimum, integrals: Hamiltonian) -> Optimum:
        """Optimise the molecular orbitals in the mixture.

        Their gradient is proportional to c_HF. So a determinant that hardly mixes starts on a plateau, which only a
        tight tolerance tells from a minimum.
        """

        def freeing(atomic: bool) -> Model:
            count = len(self.coupled.functions)
            table = [
                replace(orbital, frozen=k < count and not atomic) for k, orbital in enumerate(mixture.model.orbitals)
            ]
            return replace(mixture.model, orbitals=tuple(table))

        freed = _converge(freeing(atomic=False), integrals, mixture.orbitals, "HF-HL", _DETERMINANT_TOLERANCE)
        return _converge(freeing(atomic=True), integrals, freed.orbitals, "HF-HL") if self.jointly else freed


def energy_of(optimum: Optimum) -> float:
    return float(optimum.evaluation.energies[0])
