"""Charge equilibration, and the response model."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from mesomer.core.options import Options, Syntax, option
from mesomer.outlets.analysis import Analysis, Takes

Parameters = Mapping[str, Mapping[str, float]]


def _read_parameters(name: str) -> Parameters:
    from mesomer.analyses.charges.parameter_file import read_parameters

    return read_parameters(Path(name))


@dataclass(frozen=True, kw_only=True)
class ChargeOptions(Options):
    """Give atomic charges by charge equilibration."""

    model: str = option("qeq", "the model; gce is for neutral diatomics", choices=("qeq", "gce", "qtpie"))
    parameters: Parameters | None = option(
        None, "your own chi (eV), eta (eV) and zeta (1/bohr), by element", syntax=Syntax("FILE.yaml", _read_parameters)
    )
    hydrogen_iteration: bool = option(
        True,
        "for qeq and gce: hydrogen's size and hardness follow its charge",
        flag="--hydrogen-iteration/--fixed-hydrogen",
    )
    equilibrium: float | None = option(
        None, "for gce: the bond length, in angstrom, at which it equals qeq", "experiment's, or else the radii's"
    )
    perturbed: bool = option(False, "for gce: use χ* = χ − V − J, and keep its charges even where it breaks down")


ANALYSIS = Analysis(
    ChargeOptions,
    "Charges",
    Takes.ATOMS,
    public={
        "charges": "solve",
        "Charges": "result",
        "qeq": "qeq",
        "gce": "gce",
        "qtpie": "qtpie",
        "response_model": "response_basis",
        "ResponseModel": "response",
    },
)
