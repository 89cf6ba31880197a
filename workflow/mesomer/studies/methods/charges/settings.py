"""The charge-equilibration models, and Morales's model 3."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, ValidationInfo, model_validator

from mesomer.analyses.charges.gce import require_neutral_diatomic
from mesomer.analyses.charges.parameter_file import read_parameters
from mesomer.analyses.charges.parameters import atom_parameters, checked_overrides
from mesomer.studies.job import Cost, Job
from mesomer.studies.sections import Length, Scannable, resolve

Table = dict[str, dict[str, float]]


def _table(value: Any, info: ValidationInfo) -> Table:
    return read_parameters(resolve(value, info)) if isinstance(value, str) else checked_overrides(value)


class ChargeModel(Scannable):
    parameters: Annotated[Table, BeforeValidator(_table, json_schema_input_type=str | Table)] = Field(
        default={}, description="chi (eV), eta (eV) and zeta (1/bohr) by element, or a YAML file of them"
    )

    @model_validator(mode="after")
    def _check_parameters(self) -> Self:
        atom_parameters(self.geometry.symbols, self.parameters)
        return self

    def solve(self, task: str, *keys: str) -> Job:
        pairs = len(self.geometry.symbols) ** 2
        cost = Cost(500 + 1e-4 * pairs, 5 + 3e-6 * pairs * self.points)
        return Job("solve", task, self.own("scan", "parameters", *keys), cost=cost)


class QEq(ChargeModel):
    """Charge equilibration of Rappé and Goddard."""

    method: Literal["qeq"]
    hydrogen_iteration: bool = Field(default=True, description="hydrogen's exponent follows its charge")

    def job(self) -> Job:
        return self.solve("methods.charges.qeq:qeq", "hydrogen_iteration")


class Qtpie(ChargeModel):
    """The overlap-weighted model of Chen and Martínez."""

    method: Literal["qtpie"]

    def job(self) -> Job:
        return self.solve("methods.charges.qtpie:qtpie")


class Gce(ChargeModel):
    """Morales's VB/GCE model of a neutral diatomic."""

    method: Literal["gce"]
    equilibrium: Length | None = Field(
        default=None,
        description="the bond length in angstrom at which it equals qeq; by default experiment's, or the radii's",
    )
    hydrogen_iteration: bool = Field(default=True, description="hydrogen's exponent follows its charge")
    perturbed: bool = Field(
        default=False, description="use the perturbed χ* = χ − V − J, and keep its charges even where it breaks down"
    )

    def job(self) -> Job:
        require_neutral_diatomic(self.geometry)
        return self.solve("methods.charges.gce:gce", "equilibrium", "hydrogen_iteration", "perturbed")


class Model3(ChargeModel):
    """The exact three-state VB model of two electrons in two Slater orbitals."""

    method: Literal["model3"]

    def job(self) -> Job:
        require_neutral_diatomic(self.geometry)
        integrals = Job("integrals", "methods.charges.model3:slater_integrals", self.own("scan", "parameters"))
        return Job(
            "solve", "methods.charges.model3:model3", self.model_dump(include={"scan"}), {"integrals": integrals}
        )
