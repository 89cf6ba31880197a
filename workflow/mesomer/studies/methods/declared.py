"""The method of a study that the declaration of an analysis gives."""

from dataclasses import replace
from typing import Any, ClassVar, Literal

from pydantic import create_model, field_validator

from mesomer.chemistry.mo.functionals import read_functional
from mesomer.core.integrals.solvent import read_solvent
from mesomer.core.options import KohnShamOptions
from mesomer.io.orbital_files import reads_the_density
from mesomer.outlets.analysis import Analysis, Takes
from mesomer.studies.job import Cost, Job
from mesomer.studies.keys import keys_of
from mesomer.studies.sections import InBasis, Scannable, Threads


class OnAtoms(Scannable):
    analysis: ClassVar[Analysis]

    def options(self) -> dict[str, Any]:
        return self.model_dump(mode="json", include=set(self.analysis.options.declared()), exclude_defaults=True)

    def job(self) -> Job:
        pairs = len(self.geometry.symbols) ** 2
        return self._job(self.settings("scan"), Cost(500 + 1e-4 * pairs, 5 + 3e-6 * pairs * self.points))

    def _job(self, settings: dict[str, Any], cost: Cost, task: str = "analyse:of_molecule", **inputs: Job) -> Job:
        self.analysis.ask("check", self.geometry, self.analysis.options(**self.options()))
        settings |= {"package": self.analysis.package, "options": self.options()}
        return Job("solve", f"methods.{task}", settings, inputs, cost)


class OnMole(OnAtoms, InBasis):
    threads: Threads = 1

    @field_validator("functional", "solvent", check_fields=False)
    @classmethod
    def _check_level(cls, value: Any, info: Any) -> Any:
        (read_functional if info.field_name == "functional" else read_solvent)(value)
        return value

    def job(self) -> Job:
        analysis, file = self.analysis, self.molecule.orbitals
        if analysis.takes is Takes.DENSITY and file:
            stated = self.model_fields_set.intersection((*KohnShamOptions.declared(), "basis", "cartesian", "scan"))
            if reads_the_density(
                file["name"], {key: getattr(self, key) for key in stated} | {"select": self.molecule.select}
            ):
                state = self.molecule.model_dump(include={"charge", "multiplicity"})
                return self._job({"file": file | state}, Cost(), "orbital_files:of_file")
        passes = analysis.passes * self.energies(analysis.options(**self.options()))
        cost = replace(self.cost(passes, 3, "b3lyp"), threads=self.threads)
        inputs = self.starting_orbitals() if analysis.takes is Takes.START else {}
        return self._job(self.settings("scan", "basis", "cartesian"), cost, "analyse:of_molecule", **inputs)


def method_of(analysis: Analysis) -> Any:
    bases = (keys_of(analysis.options), OnAtoms if analysis.takes is Takes.ATOMS else OnMole)
    name: Any = Literal[analysis.name]
    method = create_model(analysis.name.title(), __base__=bases, __doc__=analysis.options.__doc__, method=(name, ...))
    method.analysis, method.takes_ghosts = analysis, analysis.takes is Takes.DENSITY  # type: ignore[attr-defined]
    return method
