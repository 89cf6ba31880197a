"""The methods that add dynamic correlation to a finished function, and which settings each takes."""

from dataclasses import asdict, dataclass
from typing import Any

from mesomer.errors import InputError
from mesomer.vb.methods.correlation import Correlator
from mesomer.vb.methods.ontop import OnTop
from mesomer.vb.methods.perturbation import Perturbation
from mesomer.vb.methods.sampling import Sampling

CORRELATORS = (Perturbation.name, OnTop.name, Sampling.name)
_OWNERS = {"variant": Perturbation.name, "functional": OnTop.name}


@dataclass(frozen=True)
class Correlating:
    """Settings that a user may give. ``variant`` is vbpt2's, ``functional`` vb-pdft's, and the others vb-qmc's."""

    variant: str | None = None
    functional: str | None = None
    reference: str | None = None
    samples: int | None = None
    seed: int | None = None
    jastrow: bool | None = None

    def correlator(self, method: str, frozen_core: int | None = None) -> Correlator | None:
        stated = {key: value for key, value in asdict(self).items() if value is not None}
        given: dict[str, Any] = {key: v.lower() if isinstance(v, str) else v for key, v in stated.items()}
        for key in given:
            if method != (owner := _OWNERS.get(key, Sampling.name)):
                raise InputError(f'"{key}" is a setting of {owner}, and not of {method}.')
        if method in (OnTop.name, Sampling.name) and frozen_core:
            raise InputError(f"{method} has no frozen core.")
        given.pop("reference", None)
        if method == Perturbation.name:
            return Perturbation(frozen_core, **given)
        return OnTop(**given) if method == OnTop.name else Sampling(**given) if method == Sampling.name else None
