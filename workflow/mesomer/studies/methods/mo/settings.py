"""Molecular-orbital methods."""

from typing import Annotated, Any, ClassVar, Literal

from pydantic import Field

from mesomer.chemistry.mo.functionals import read_functional
from mesomer.core.errors import InputError
from mesomer.core.integrals.solvent import read_solvent
from mesomer.core.options import SolventOptions, check_no_basis, is_xtb
from mesomer.io.recognition import is_smiles
from mesomer.studies.job import Job
from mesomer.studies.keys import LowerCase, Section, Text, keys_of
from mesomer.studies.sections import Bond, InBasis, Scannable, xtb_cost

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


_SolventKey: Any = keys_of(SolventOptions)


class Optimise(_SolventKey, Scannable, InBasis):
    """A geometry optimisation, or a search for the transition state near the given geometry.

    It keeps the symmetry of a file's geometry. The nitrogens of a SMILES string are free to become pyramidal. In a
    scan, the bond or the torsion is held and all else relaxes.
    """

    method: Literal["optimise"]
    level: Level = Field(default="b3lyp", description="the method of the gradients")
    functional: Text | None = Field(default=None, description="in place of level: any functional, or xtb")
    takes_xtb: ClassVar[bool] = True
    transition_state: bool = Field(default=False, description="seek a saddle point, and confirm it by its frequencies")

    def job(self) -> Job:
        if len(self.geometry.symbols) < 2 + self.transition_state:
            raise InputError("there are too few atoms for that.")
        if self.functional is not None or self.solvent is not None or self.scan:
            return self._relaxation()
        if self.transition_state and (self.level in ("mp2", "ccsd") or self.geometry.unpaired):
            raise InputError("a transition state needs a closed shell, at the rhf level or with a functional.")
        settings = self.settings("basis", "cartesian", "level", "transition_state")
        if is_smiles(self.molecule.file or "") and not self.transition_state:
            settings["held_flat"] = True
        return Job("reference", "methods.mo.optimise:optimise", settings, cost=self.cost(4000, 3, self.level))

    def _relaxation(self) -> Job:
        if self.functional is not None and "level" in self.model_fields_set:
            raise InputError('give "level" or "functional", and not both.')
        if self.transition_state or self.level in ("mp2", "ccsd") or (self.scan and self.scan.through):
            raise InputError(
                "a functional, a solvent or a scan goes only with a search for a minimum, by Hartree-Fock, DFT or "
                "xTB. The scan is of a bond or a torsion."
            )
        read_solvent(self.solvent)
        if is_xtb(functional := self.functional or self.level):
            check_no_basis(self.model_fields_set)
            cost = xtb_cost(len(self.geometry.symbols), 100 * self.points)
        else:
            functional, cost = read_functional(functional), self.cost(4000 * self.points, 3, "b3lyp")
        settings = self.settings("scan", "basis", "cartesian", "solvent")
        settings |= {"functional": functional, "held_flat": is_smiles(self.molecule.file or "")}
        return Job("reference", "methods.mo.relaxed:relaxed", settings, cost=cost)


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
