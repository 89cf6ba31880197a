"""York's response model."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, ValidationInfo

from mesomer.analyses.charges.response_basis import parameters_by_atom
from mesomer.core.errors import InputError
from mesomer.core.notices import warn
from mesomer.io.yaml import read_yaml
from mesomer.studies.job import STARTUP_SECONDS, Cost, Job
from mesomer.studies.keys import LowerCase, Section
from mesomer.studies.sections import Basis, InBasis, resolve

Table = dict[str, dict[str, float]]


class Probe(Section):
    """Gaussian charges on the solvent-accessible surface. The defaults are York's."""

    charge: float = Field(default=0.5, gt=0, le=2, description="of each probe, in e")
    exponent: float = Field(default=1.0, ge=0.1, le=50, description="of its Gaussian, in 1/bohr²")
    radius: float = Field(default=2.65, ge=0, le=20, description="in bohr, added to the Bondi radii")
    density: float = Field(default=0.05, gt=0, le=0.5, description="points to the square bohr")


def _table(value: Any, info: ValidationInfo) -> Any:
    return read_yaml(resolve(value, info)).data if isinstance(value, str) else value


class Response(InBasis):
    """Fits the model to LDA dipoles or, given ``parameters``, tests them. ``probe: null`` skips the LDA."""

    method: Literal["response"]
    basis: Basis = Field(default="aug-cc-pvdz", description="of the LDA")
    probe: Probe | None = Field(default=Probe(), description="the charges that polarise the molecule")
    parameters: Annotated[Table | None, BeforeValidator(_table, json_schema_input_type=Table | str | None)] = Field(
        default=None, description="zeta and f by element or atom, or a YAML file of them, to test and not to fit"
    )
    functions: Annotated[Literal["s", "sp"], LowerCase] = Field(
        default="s", description="on each atom; a planar molecule needs sp"
    )
    folds: Literal[0, 2, 3, 4] = Field(default=0, description="also refit with each of this many folds left out")
    added_electrons: float = Field(
        default=0.0, description="also give the change of μ and of the charges when this many are added"
    )

    def job(self) -> Job:
        parameters_by_atom(self.geometry, self.parameters or {symbol: {"zeta": 2} for symbol in self.geometry.symbols})
        settings, atoms = (
            self.settings("parameters", "functions", "folds", "added_electrons"),
            len(self.geometry.symbols),
        )
        if self.parameters and (self.folds or self.functions != "s"):
            warn(
                "unused-option",
                '"functions" and "folds" are not used. They belong to a fit, and the parameters are given.',
            )
        if self.probe is None:
            if not self.parameters:
                raise InputError("without probes there is nothing to fit to, so give the parameters.")
            return Job("solve", "methods.response.response:response", settings)
        if self.geometry.unpaired:
            raise InputError("the probes need a closed-shell molecule.")
        passes = 150 + 300 * self.probe.density * (3 + atoms)
        probed = Job(
            "reference",
            "methods.response.probes:probed",
            self.settings("basis", "cartesian", "probe"),
            cost=self.cost(passes, 4),
        )
        fitting = 0 if self.parameters else len(self.functions) ** 2 * (0.3 + atoms**3 / 1000)
        cost = Cost(500 + atoms**2 / 5, STARTUP_SECONDS + 0.1 + fitting)
        return Job("solve", "methods.response.response:response", settings, {"reference": probed}, cost)
