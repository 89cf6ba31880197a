"""The charge-equilibration models, and Morales's model 3."""

from typing import Annotated, Any, ClassVar, Literal

from pydantic import BeforeValidator, Field, ValidationInfo

from mesomer.analyses.charges import ANALYSIS, ChargeOptions
from mesomer.analyses.charges.gce import require_neutral_diatomic
from mesomer.analyses.charges.parameter_file import read_parameters
from mesomer.analyses.charges.parameters import atom_parameters, checked_overrides
from mesomer.outlets.analysis import Analysis
from mesomer.studies.job import Job
from mesomer.studies.keys import keys_of
from mesomer.studies.methods.declared import OnAtoms
from mesomer.studies.sections import resolve

Table = dict[str, dict[str, float]]
_QEqKeys: Any = keys_of(ChargeOptions, ["hydrogen_iteration"])
_GCEKeys: Any = keys_of(ChargeOptions, ["equilibrium", "hydrogen_iteration", "perturbed"])


def _table(value: Any, info: ValidationInfo) -> Table:
    return read_parameters(resolve(value, info)) if isinstance(value, str) else checked_overrides(value)


class ChargeModel(OnAtoms):
    analysis: ClassVar[Analysis] = ANALYSIS
    parameters: Annotated[Table, BeforeValidator(_table, json_schema_input_type=str | Table)] = Field(
        default={}, description=f"{ChargeOptions.declared()['parameters'].help}, or a YAML file of them"
    )

    def options(self) -> dict[str, Any]:
        return super().options() | {"model": self.method}


class QEq(_QEqKeys, ChargeModel):
    """Charge equilibration of Rappé and Goddard."""

    method: Literal["qeq"]


class Qtpie(ChargeModel):
    """The overlap-weighted model of Chen and Martínez."""

    method: Literal["qtpie"]


class Gce(_GCEKeys, ChargeModel):
    """Morales's VB/GCE model of a neutral diatomic."""

    method: Literal["gce"]


class Model3(ChargeModel):
    """The exact three-state VB model of two electrons in two Slater orbitals."""

    method: Literal["model3"]

    def job(self) -> Job:
        atom_parameters(self.geometry.symbols, self.parameters)
        require_neutral_diatomic(self.geometry)
        integrals = Job("integrals", "methods.charges.model3:slater_integrals", self.settings("scan", "parameters"))
        return Job(
            "solve", "methods.charges.model3:model3", self.model_dump(include={"scan"}), {"integrals": integrals}
        )
