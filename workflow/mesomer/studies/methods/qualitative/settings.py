"""Methods that need no molecule."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from mesomer.core.errors import InputError
from mesomer.studies.job import Cost, Job
from mesomer.studies.keys import Section, Text
from mesomer.studies.sections import Method

Sum = Annotated[
    dict[str, float],
    BeforeValidator(
        lambda value: {value: 1} if isinstance(value, str) else value, json_schema_input_type=str | dict[str, float]
    ),
]


class MolecularDeterminant(Section):
    """Molecular orbitals, each as its coefficients."""

    doubles: list[list[float]] = Field(default=[], description="the doubly occupied orbitals")
    singles: list[list[float]] = Field(default=[], description="the orbitals with one α electron")


class Qualitative(Method):
    """Energies in β and S, overlaps and spin densities, derived symbolically."""

    method: Literal["qualitative"]
    orbitals: list[Text] = Field(description="their names")
    neighbours: list[tuple[Text, Text]] | None = Field(
        default=None, description="the pairs of orbitals that overlap; by default each pair has its own symbols"
    )
    functions: dict[str, Sum] = Field(
        default={}, max_length=50, description='by name: "a-b c." or {structure: coefficient}'
    )
    determinants: dict[str, MolecularDeterminant] = Field(
        default={}, max_length=50, description="by name: molecular-orbital determinants to expand"
    )

    def job(self) -> Job:
        from mesomer.analyses.qualitative.symbolic import QualitativeVB

        model = QualitativeVB(self.orbitals, self.neighbours)
        if not self.functions and not self.determinants:
            raise InputError('give some "functions" or "determinants".')
        for function in self.functions.values():
            model.determinants(function)
        rows = [row for determinant in self.determinants.values() for row in determinant.doubles + determinant.singles]
        if any(len(row) != len(self.orbitals) for row in rows):
            raise InputError(f"each molecular orbital needs {len(self.orbitals)} coefficients.")
        return Job(
            "solve",
            "methods.qualitative.tasks:qualitative",
            self.model_dump(mode="json", exclude={"method"}),
            cost=Cost(500, 4.0 ** len(self.orbitals) / 10),
        )


class Rumer(Method):
    """The numbers of covalent and of all Rumer structures."""

    method: Literal["rumer"]
    orbitals: int = Field(ge=1, le=200, description="how many orbitals")
    electrons: int | None = Field(
        default=None, ge=1, le=400, description="how many electrons; by default one an orbital"
    )
    multiplicity: int | None = Field(default=None, ge=1, le=401, description="2S + 1; by default the lowest")

    def job(self) -> Job:
        electrons = self.electrons or self.orbitals
        multiplicity = self.multiplicity or 1 + electrons % 2
        if (electrons + multiplicity) % 2 == 0 or multiplicity > electrons + 1 or electrons > 2 * self.orbitals:
            raise InputError(
                f"{electrons} electrons in {self.orbitals} orbitals cannot have multiplicity {multiplicity}."
            )
        return Job(
            "solve",
            "methods.qualitative.tasks:rumer",
            {"orbitals": self.orbitals, "electrons": electrons, "multiplicity": multiplicity},
        )
