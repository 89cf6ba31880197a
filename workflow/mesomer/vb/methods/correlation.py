"""Dynamic correlation on top of a finished valence-bond function."""

from dataclasses import dataclass
from typing import ClassVar, Protocol

from mesomer.arrays import Vector
from mesomer.integrals.hamiltonian import Hamiltonian
from mesomer.vb.engine.model import Model
from mesomer.vb.engine.optimise import Optimum


@dataclass(frozen=True, eq=False)
class Correlation:
    """``kind`` says in a few words what was calculated. Only Monte Carlo has errors, and weights of its own."""

    energy: float
    kind: str
    warnings: tuple[str, ...] = ()
    energy_error: float | None = None
    coefficients: Vector | None = None
    weights: Vector | None = None
    weight_errors: Vector | None = None


class Correlator(Protocol):
    name: ClassVar[str]

    def check(self, model: Model) -> None:
        """Refuse, before any work is done, a function that cannot be treated."""

    def check_diabatic(self) -> list[str]:
        """Refuse diabatic states, or return what a user should know of them."""

    def __call__(self, optimum: Optimum, integrals: Hamiltonian) -> Correlation: ...
