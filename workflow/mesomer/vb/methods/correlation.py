"""Dynamic correlation on top of a finished valence-bond function."""

from dataclasses import dataclass
from typing import ClassVar, Protocol

from mesomer.arrays import Vector
from mesomer.integrals.hamiltonian import Hamiltonian
from mesomer.vb.engine.model import Model
from mesomer.vb.engine.optimise import Optimum


@dataclass(frozen=True, eq=False)
class Correlation:
    """``kind`` says in a few words what was calculated."""

    energy: float
    kind: str
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False, kw_only=True)
class Sampled(Correlation):
    """What Monte Carlo adds: standard errors, and weights of its own."""

    energy_error: float
    coefficients: Vector
    weights: Vector
    weight_errors: Vector


class Correlator(Protocol):
    name: ClassVar[str]

    def check(self, model: Model) -> None:
        """Refuse, before any work is done, a function that cannot be treated."""

    def check_diabatic(self) -> list[str]:
        """Refuse diabatic states, or return what a user should know of them."""

    def __call__(self, optimum: Optimum, integrals: Hamiltonian) -> Correlation: ...
