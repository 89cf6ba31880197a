"""Molecular-orbital methods."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from mesomer.core.errors import InputError
from mesomer.io.recognition import is_smiles
from mesomer.studies.job import Job
from mesomer.studies.keys import LowerCase, Section
from mesomer.studies.sections import Bond, InBasis, Scannable

OrbitalLevel = Literal["rhf", "lda", "b3lyp", "b3lyp5", "ccsd", "ccsd(t)"]


class Energy(Scannable, InBasis):
    """The energy at a molecular-orbital level."""

    method: OrbitalLevel
    takes_ghosts: ClassVar[bool] = True

    def job(self) -> Job:
        settings = self.settings("scan", "basis", "cartesian") | {"level": self.method}
        return Job(
            "reference",
            "methods.mo.energy:energy",
            settings,
            cost=self.cost(self.points * (20 if self.method == "rhf" else 300), 3, self.method),
        )


class BondOnly(Section):
    bond: Bond = Field(description="two atoms, counted from 1")


class Casscf(Scannable, InBasis):
    """GVB(1/2), which is CASSCF(2,2) on the σ pair of a bond, with ESP and Mulliken charges."""

    method: Literal["casscf"]
    active: BondOnly = Field(description="the bond of the pair")

    def job(self) -> Job:
        self.geometry.atom_indices(self.active.bond)
        if self.geometry.unpaired:
            raise InputError("casscf on a bond needs a singlet. Use vbscf for other spins.")
        settings = self.settings("scan", "basis", "cartesian") | {"bond": self.active.bond}
        return Job("reference", "methods.mo.gvb:gvb", settings, cost=self.cost(200 * self.points, 2, "casscf"))


Level = Annotated[Literal["rhf", "lda", "b3lyp", "b3lyp5", "mp2", "ccsd"], LowerCase]


class Optimise(InBasis):
    """A geometry optimisation, or a search for the transition state near the given geometry.

    It keeps the symmetry of a file's geometry. The nitrogens of a SMILES string are free to become pyramidal.
    """

    method: Literal["optimise"]
    level: Level = Field(default="b3lyp", description="the method of the gradients")
    transition_state: bool = Field(default=False, description="seek a saddle point, and confirm it by its frequencies")

    def job(self) -> Job:
        if len(self.geometry.symbols) < 2 + self.transition_state:
            raise InputError("there are too few atoms for that.")
        if self.transition_state and (self.level in ("mp2", "ccsd") or self.geometry.unpaired):
            raise InputError("a transition state needs a closed shell, at the rhf level or with a functional.")
        settings = self.settings("basis", "cartesian", "level", "transition_state")
        if is_smiles(self.molecule.file or "") and not self.transition_state:
            settings["held_flat"] = True
        return Job("reference", "methods.mo.optimise:optimise", settings, cost=self.cost(4000, 3, self.level))


class Enthalpy(InBasis):
    """The harmonic frequencies, and what they add to the energy. The geometry must be stationary at this level."""

    method: Literal["enthalpy"]
    level: Annotated[Literal["rhf", "lda", "b3lyp", "b3lyp5"], LowerCase] = Field(
        default="b3lyp", description="the method of the frequencies"
    )
    temperature: float = Field(default=298.15, gt=0, le=5000, description="in kelvin")

    def job(self) -> Job:
        if len(self.geometry.symbols) < 2 or self.geometry.unpaired:
            raise InputError("frequencies need a closed shell of two atoms or more.")
        settings = self.settings("basis", "cartesian", "level", "temperature")
        return Job("reference", "methods.mo.optimise:enthalpy", settings, cost=self.cost(2000, 3, self.level))
