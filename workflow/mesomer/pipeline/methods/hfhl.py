"""Spherical atoms, and the Hartree-Fock-Heitler-London methods for diatomics."""

from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from mesomer.errors import InputError
from mesomer.hfhl.coupling import check_state, molecular_function
from mesomer.hfhl.hfhl import dissociation_limit, same_term, state_pairs
from mesomer.hfhl.terms import AtomicState, read_configuration, read_state, read_term
from mesomer.integrals.basis import check_basis
from mesomer.molecule import Molecule
from mesomer.pipeline.job import Cost, Job
from mesomer.pipeline.methods.base import LowerCase, Method, Scannable

Basis = Annotated[str, LowerCase]
States = Annotated[
    list[str], Field(min_length=1, max_length=60, description='such as "O 3P 2s2 2p4" or "O- 2P 2s2 2p5"')
]


def _atom_job(states: list[AtomicState], basis: str, exact_energy: float | None) -> Job:
    check_basis(Molecule((states[0].symbol,), np.zeros((1, 3))), basis)
    check_state(states[0])
    settings = {"states": [state.text for state in same_term(states)], "basis": basis, "exact_energy": exact_energy}
    return Job("reference", "hfhl:atom", settings, cost=Cost(700, 20))


class Atom(Method):
    """A spherical atom in the first of ``states``, mixed with any others of the same term."""

    method: Literal["atom"]
    states: States = Field(description='atomic states, such as "O 3P 2s2 2p4"')
    basis: Basis = Field(default="cc-pvtz", description="a name")
    exact_energy: float | None = Field(default=None, description="hartree; calibrates the Coulomb hole")

    def job(self) -> Job:
        states = [read_state(text) for text in self.states]
        if not states[0].shells:
            raise InputError("an atom needs an electron.")
        return _atom_job(states, self.basis, self.exact_energy)


class HfHl(Scannable):
    """A diatomic's ``term`` from atomic ``states``, from a ``configuration`` of molecular orbitals, or from both."""

    method: Literal["hf", "atomic-hl", "hf-hl", "hf*-hl"]
    term: str = Field(description="the molecular term, such as 1Sigma_g+ or 2Pi")
    states: States = Field(description='the atomic states, such as "O 3P 2s2 2p4" or "O- 2P 2s2 2p5"')
    configuration: str | None = Field(default=None, description='such as "1sg2 1su2 2sg2", with s for σ and p for π')
    basis: Basis = Field(default="cc-pvtz", description="a name")
    polarisation: Basis | None = Field(default=None, description="another basis to take the polarisation shells from")
    jointly: bool = Field(default=False, description="optimise the atomic orbitals in the mixture too")
    coulomb_hole: dict[str, float] | None = Field(default=None, description="exact atomic energies to calibrate it on")

    def job(self) -> Job:
        molecule, states = self.geometry, tuple(read_state(text) for text in self.states)
        if len(molecule.symbols) != 2 or (self.scan and self.scan.through):
            raise InputError("these methods are for two atoms, at one distance or along their bond.")
        homonuclear = len(set(molecule.symbols)) == 1
        term = read_term(self.term, homonuclear)
        limit = dissociation_limit(molecule.symbols, molecule.charge, states, term)
        if self.method != "atomic-hl":
            configuration = read_configuration(self.configuration or "", homonuclear)
            if sum(configuration.values()) != molecule.electrons:
                raise InputError(f'give a "configuration" of {molecule.electrons} electrons, such as "1sg2 1su2 2sg2".')
            molecular_function(configuration, term)
        check_basis(molecule, self.polarisation or self.basis)
        inputs: dict[str, Job | list[Job]] = {"atoms": [self._atom(state, states) for state in limit if state.shells]}
        if self.coulomb_hole is not None:
            if len(set(molecule.symbols) - {"H"}) > 1:
                raise InputError("the Coulomb hole has one exponent, so it needs two equal atoms, or a hydride.")
            heavier = max(limit, key=lambda state: sum(count for _, count in state.shells))
            inputs["calibration"] = self._atom(heavier if heavier.symbol != "H" else read_state("He 1S 1s2"), states)
        settings = self.own("scan", "basis", "polarisation", "term", "states", "configuration", "jointly")
        pairs = sum(len(pairs) for _, pairs in state_pairs(molecule.symbols, molecule.charge, states))
        seconds = 10 + self.points * (5 + 4 * pairs)
        return Job(
            "solve",
            "hfhl:hfhl",
            settings | {"method": self.method.removeprefix("atomic-")},
            inputs,
            Cost(3000, seconds),
        )

    def _atom(self, state: AtomicState, others: tuple[AtomicState, ...]) -> Job:
        exact = None
        if self.coulomb_hole is not None and sum(count for _, count in state.shells) > 1:
            if state.symbol not in self.coulomb_hole or state.charge:
                raise InputError(f"the Coulomb hole needs neutral atoms, and the exact energy of {state.symbol}.")
            exact = self.coulomb_hole[state.symbol]
        return _atom_job([state, *(other for other in others if other != state)], self.basis, exact)
