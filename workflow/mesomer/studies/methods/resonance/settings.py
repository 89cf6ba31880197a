"""Resonance structures from a density."""

from dataclasses import asdict, replace
from typing import Any, ClassVar, Literal, Self

from pydantic import Field, PrivateAttr, ValidationInfo, model_validator

from mesomer.analyses.resonance.request import ResonanceRequest, reads_the_density
from mesomer.io.molecules import holds_density, source_text
from mesomer.studies.job import Job
from mesomer.studies.sections import Bond, KohnSham, Scannable, Text, resolve


class Resonance(Scannable, KohnSham):
    """The textbook's resonance structures, with weights that fit a density. An fchk or Molden file brings its own."""

    method: Literal["resonance"]
    takes_ghosts: ClassVar[bool] = True
    active: Text | None = Field(default=None, description='σ bonds and lone pairs to add, as in "1-2 3:"')
    long_bonds: list[Bond] = Field(default=[], description="pairs of atoms that are no neighbours, and may bond")
    _file: dict[str, Any] | None = PrivateAttr(default=None)

    @model_validator(mode="after")
    def _read_density(self, info: ValidationInfo) -> Self:
        name = self.molecule.file
        if name and holds_density(text := source_text(name, resolve("", info)), name):
            keys = self.model_fields_set.intersection(("functional", "basis", "cartesian", "solvent", "scan"))
            if reads_the_density(
                name, {key: getattr(self, key) for key in sorted(keys)} | {"select": self.molecule.select}
            ):
                self._file = {
                    "text": text,
                    "name": name,
                    **self.molecule.model_dump(include={"charge", "multiplicity"}),
                }
        return self

    def job(self) -> Job:
        request = ResonanceRequest(self.active, self.long_bonds, self.functional, self.solvent)
        request.sites(self.geometry)
        if self._file:
            return Job("solve", "methods.resonance.tasks:of_file", {"file": self._file, **asdict(request)})
        cost = replace(self.cost(300 * self.points, 3, "b3lyp"), threads=self.threads)
        settings = self.own("scan", "basis", "cartesian") | asdict(request)
        return Job("solve", "methods.resonance.tasks:of_molecule", settings, cost=cost)
