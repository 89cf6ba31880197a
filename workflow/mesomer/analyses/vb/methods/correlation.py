"""Dynamic correlation on top of a finished valence-bond function."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

from pyscf import gto

from mesomer.chemistry.nonorthogonal.model import Model
from mesomer.chemistry.nonorthogonal.optimise import Optimum
from mesomer.core.arrays import Vector
from mesomer.core.citations import Sentence
from mesomer.core.integrals.hamiltonian import Hamiltonian
from mesomer.core.notices import Notice


@dataclass(frozen=True, eq=False)
class Correlation:
    """``kind`` says in a few words what was calculated, and ``details`` says it for a paragraph of methods."""

    energy: float
    kind: str
    warnings: tuple[Notice, ...] = ()
    details: tuple[Sentence, ...] = ()


@dataclass(frozen=True, eq=False, kw_only=True)
class Sampled(Correlation):
    """What Monte Carlo adds: standard errors, and weights of its own."""

    energy_error: float
    coefficients: Vector
    weights: Vector
    weight_errors: Vector


class Correlator(ABC):
    """Adds correlation to an optimum. One that ``excites`` needs the functions that no orbital uses too."""

    excites: ClassVar[bool] = False

    def rough_memory(self, mol: gto.Mole, frozen: int, inactive: int, active: int, complete: bool) -> float:
        """Return the bytes that it needs with about these orbitals, or refuse it before the set-up."""
        return 0.0

    @abstractmethod
    def check(self, model: Model) -> float:
        """Refuse, before any work is done, a function that cannot be treated. Return the bytes that it needs."""

    def check_diabatic(self) -> list[Notice]:
        """Refuse diabatic states, or return what a user should know of them."""
        return []

    @abstractmethod
    def __call__(self, optimum: Optimum, integrals: Hamiltonian) -> Correlation: ...
