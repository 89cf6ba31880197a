"""The block-localised wave function."""

from dataclasses import fields, replace
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from mesomer.analyses.blw.request import BLWRequest, atom_list
from mesomer.chemistry.nonorthogonal.optimise import MAX_ITERATIONS
from mesomer.studies.job import Job
from mesomer.studies.sections import KohnSham, Movable, Text

Atoms = Annotated[
    list[int],
    BeforeValidator(
        lambda value: atom_list(str(value)) if isinstance(value, str | int) else value,
        json_schema_input_type=list[int] | int | str,
    ),
]


class BlockLocalised(Movable, KohnSham):
    """The energy of one Lewis structure with its resonance energy, or the parts of an interaction."""

    method: Literal["blw"]
    structure: Text | None = Field(
        default=None, description='as resonance gives it, such as "1=2 3:"; by default the heaviest at each geometry'
    )
    active: Text | None = Field(default=None, description='σ bonds and lone pairs to add, as in "1-2 3:"')
    fragments: list[Atoms] = Field(default=[], description="the atoms of each fragment. The others are one more")
    fragment_charges: list[int] = Field(default=[], description="in the same order; by default from the density")
    fragment_multiplicities: list[int] = Field(
        default=[], description="a negative one has the opposite spin; by default from the density"
    )
    max_iterations: int = Field(default=MAX_ITERATIONS, ge=1, description="evaluations allowed for the orbitals")

    def job(self) -> Job:
        names = [field.name for field in fields(BLWRequest)]
        BLWRequest(**self.model_dump(include=set(names))).check(self.geometry)
        settings = self.own("scan", "basis", "cartesian", "max_iterations", *names) | {"task": self.geometry_task()}
        cost = replace(self.cost(600 * self.calculations, 3, "b3lyp"), threads=self.threads)
        return Job("solve", "methods.blw.tasks:blw", settings, cost=cost)
