"""Spherical atoms, and the Hartree-Fock-Heitler-London methods for diatomics."""

from typing import Annotated, Literal

from pydantic import Field

from mesomer.analyses.hfhl.coupling import check_state, molecular_function
from mesomer.analyses.hfhl.functions import Coupling, atomic_mixture, dissociation_limit, state_pairs
from mesomer.analyses.hfhl.hole import HoleRange
from mesomer.analyses.hfhl.terms import AtomicState, read_configuration, read_state, read_term
from mesomer.core.basis.choice import element_basis
from mesomer.core.errors import InputError, quote
from mesomer.studies.job import STARTUP_SECONDS, Cost, Job
from mesomer.studies.keys import LowerCase
from mesomer.studies.sections import Basis, Method, Scannable

HoleRangeKey = Annotated[
    HoleRange, LowerCase, Field(description="one range in the whole atom, or one that follows the shell")
]
States = Annotated[
    list[str], Field(min_length=1, max_length=60, description='such as "O 3P 2s2 2p4" or "O- 2P 2s2 2p5"')
]


def _check_basis(symbols: tuple[str, ...], basis: str) -> None:
    for symbol in symbols:
        if element_basis(basis, symbol).core_electrons:
            raise InputError(
                f"atomic states count every electron, and {quote(basis)} has a core potential for {symbol}."
            )


def _atom_job(states: list[AtomicState], basis: str, exact_energy: float | None, hole_range: HoleRange) -> Job:
    _check_basis((states[0].symbol,), basis)
    settings = {"states": [state.text for state in states], "basis": basis, "exact_energy": exact_energy}
    if exact_energy is not None:
        settings["hole_range"] = hole_range
    return Job("reference", "methods.hfhl.tasks:atom", settings, cost=Cost(700, STARTUP_SECONDS + 0.3))


class Atom(Method):
    """A spherical atom in the first of ``states``, mixed with any others of the same term."""

    method: Literal["atom"]
    states: States = Field(description='atomic states, such as "O 3P 2s2 2p4"')
    basis: Basis = Field(default="cc-pvtz")
    exact_energy: float | None = Field(default=None, description="hartree; calibrates the Coulomb hole")
    hole_range: HoleRangeKey = "atom"

    def job(self) -> Job:
        states = [read_state(text) for text in self.states]
        if not states[0].shells:
            raise InputError("an atom needs an electron.")
        for state in states:
            check_state(state)
        if self.hole_range != "atom" and self.exact_energy is None:
            raise InputError('"hole_range" needs "exact_energy", to calibrate the hole on.')
        return _atom_job(atomic_mixture(states[0], states), self.basis, self.exact_energy, self.hole_range)


class HfHl(Scannable):
    """A diatomic's ``term`` from atomic ``states``, from a ``configuration`` of molecular orbitals, or from both."""

    method: Literal["hf", "atomic-hl", "hf-hl", "hf*-hl"]
    term: str = Field(description="the molecular term, such as 1Sigma_g+ or 2Pi")
    states: States = Field(description='the atomic states, such as "O 3P 2s2 2p4" or "O- 2P 2s2 2p5"')
    configuration: str | None = Field(default=None, description='such as "1sg2 1su2 2sg2", with s for σ and p for π')
    coupling: Annotated[Coupling, LowerCase] = Field(
        default="terms",
        description="pure atomic terms, or bond diagrams over the states' configurations: all of them, those occupied "
        "so as to make the most bonds, or of these only the perfect pairing",
    )
    shared_orbitals: bool = Field(default=False, description="give neutral atoms and ion pairs the same orbitals")
    basis: Basis = Field(default="cc-pvtz")
    highest_l: int | None = Field(default=None, ge=1, description="leave out the shells above this l")
    polarisation: Basis | None = Field(default=None, description="another basis to take the polarisation shells from")
    jointly: bool = Field(default=False, description="optimise the atomic orbitals in the mixture too")
    starts: int = Field(default=1, ge=1, le=100, description="keep the lowest HL function of this many starts")
    coulomb_hole: dict[str, float] | None = Field(default=None, description="exact atomic energies to calibrate it on")
    hole_range: HoleRangeKey = "atom"

    def job(self) -> Job:
        molecule, states = self.geometry, tuple(read_state(text) for text in self.states)
        if len(molecule.symbols) != 2 or molecule.ghosts or (self.scan and not self.scan.bond):
            raise InputError("these methods are for two atoms without ghosts, at one distance or along their bond.")
        homonuclear = len(set(molecule.symbols)) == 1
        term = read_term(self.term, homonuclear)
        limit = dissociation_limit(molecule.symbols, molecule.charge, states, term, self.coupling)
        if self.method != "atomic-hl":
            configuration = read_configuration(self.configuration or "", homonuclear)
            if sum(configuration.values()) != molecule.electrons:
                raise InputError(f'give a "configuration" of {molecule.electrons} electrons, such as "1sg2 1su2 2sg2".')
            molecular_function(configuration, term)
        for basis in filter(None, (self.basis, self.polarisation)):
            _check_basis(molecule.symbols, basis)
        inputs: dict[str, Job | list[Job]] = {"atoms": [self._atom(state, states) for state in limit if state.shells]}
        if self.coulomb_hole is None and self.hole_range != "atom":
            raise InputError('"hole_range" needs "coulomb_hole", the exact atomic energies to calibrate it on.')
        if self.coulomb_hole is not None:
            if len(set(molecule.symbols) - {"H"}) > 1:
                raise InputError("the Coulomb hole has one exponent, so it needs two equal atoms, or a hydride.")
            heavier = max(limit, key=lambda state: sum(count for _, count in state.shells))
            inputs["calibration"] = self._atom(heavier if heavier.symbol != "H" else read_state("He 1S 1s2"), states)
        settings = self.settings("scan", "basis", "polarisation", "term", "states", "configuration", "jointly")
        settings |= self.settings("coupling", "shared_orbitals", "highest_l") | (
            self.settings("starts") if self.starts > 1 else {}
        )
        charges = len(list(state_pairs(molecule.symbols, molecule.charge, states)))
        configurations = len({state.shells for state in states if not state.charge})
        seconds = STARTUP_SECONDS + (self.points + self.starts - 1) * charges**2 * max(configurations, 1)
        return Job(
            "solve",
            "methods.hfhl.tasks:hfhl",
            settings | {"method": self.method.removeprefix("atomic-")},
            inputs,
            Cost(1000, seconds),
        )

    def _atom(self, state: AtomicState, others: tuple[AtomicState, ...]) -> Job:
        exact = None
        if self.coulomb_hole is not None and sum(count for _, count in state.shells) > 1:
            if state.symbol not in self.coulomb_hole or state.charge:
                raise InputError(f"the Coulomb hole needs neutral atoms, and the exact energy of {state.symbol}.")
            exact = self.coulomb_hole[state.symbol]
        return _atom_job(atomic_mixture(state, others, self.coupling), self.basis, exact, self.hole_range)
