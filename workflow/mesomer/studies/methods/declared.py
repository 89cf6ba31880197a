"""The method of a study that the declaration of an analysis gives."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, ClassVar, Literal

from pydantic import create_model, field_validator

from mesomer.chemistry.mo.functionals import read_functional
from mesomer.chemistry.mo.tight_binding import valence_mole
from mesomer.core.integrals.solvent import read_solvent
from mesomer.core.options import DEFAULT_BASIS, KohnShamOptions, check_no_basis, is_xtb
from mesomer.io.orbital_files import reads_the_density
from mesomer.outlets.analysis import Analysis, Takes
from mesomer.studies.job import Cost, Job
from mesomer.studies.keys import keys_of
from mesomer.studies.sections import InBasis, Scannable, Threads, xtb_cost

_SCF_PASSES = 200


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
        if not (cls.takes_xtb and is_xtb(value)):
            (read_functional if info.field_name == "functional" else read_solvent)(value)
        return value

    @classmethod
    def shared_level(cls, settings: Mapping[str, Any]) -> dict[str, Any] | None:
        """Every analysis spells a level in one way, and so they share its job."""
        if (
            not issubclass(cls.analysis.options, KohnShamOptions)
            or settings.get("scan")
            or is_xtb(settings.get("functional"))
        ):
            return None
        return {
            "basis": settings.get("basis", DEFAULT_BASIS),
            "cartesian": settings.get("cartesian", False),
            "functional": read_functional(settings.get("functional")),
            "solvent": settings.get("solvent"),
        }

    def job(self) -> Job:
        analysis, file = self.analysis, self.molecule.orbitals
        if analysis.takes is Takes.DENSITY and file:
            stated = self.model_fields_set.intersection((*KohnShamOptions.declared(), "basis", "cartesian", "scan"))
            if reads_the_density(
                file["name"], {key: getattr(self, key) for key in stated} | {"select": self.molecule.select}
            ):
                state = self.molecule.model_dump(include={"charge", "multiplicity"})
                return self._job({"file": file | state}, Cost(), "orbital_files:of_file")
        if is_xtb(getattr(self, "functional", None)):
            check_no_basis(self.model_fields_set)
            valence_mole(self.geometry)
            return self._job(self.settings("scan"), xtb_cost(len(self.geometry.symbols), self.points))
        passes = analysis.passes * self.energies(analysis.options(**self.options()))
        cost = replace(self.cost(passes, 3, "b3lyp"), threads=self.threads)
        inputs = self.starting_orbitals() if analysis.takes is Takes.START else {}
        if level := self.shared_level(self.model_dump(mode="json")):
            scf_cost = replace(self.cost(_SCF_PASSES, 3, "b3lyp"), threads=self.threads)
            inputs = {"field": Job("reference", "methods.mo.field:field", self.settings() | level, inputs, scf_cost)}
        return self._job(self.settings("scan", "basis", "cartesian"), cost, "analyse:of_molecule", **inputs)


def method_of(analysis: Analysis) -> Any:
    bases = (keys_of(analysis.options), OnAtoms if analysis.takes is Takes.ATOMS else OnMole)
    name: Any = Literal[analysis.name]
    method = create_model(analysis.name.title(), __base__=bases, __doc__=analysis.options.__doc__, method=(name, ...))
    method.analysis, method.takes_ghosts = analysis, analysis.takes is Takes.DENSITY  # type: ignore[attr-defined]
    method.takes_xtb = analysis.takes is Takes.DENSITY  # type: ignore[attr-defined]
    return method
