"""Bond dissociation energies, and plain molecular-orbital energies."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from mesomer.errors import InputError
from mesomer.integrals.basis import to_pyscf
from mesomer.pipeline.job import Cost, Job
from mesomer.pipeline.methods.base import Basis, Bond, InBasis, LowerCase, Scannable, Text
from mesomer.pipeline.methods.reference import Level
from mesomer.pipeline.methods.vb import Correlated
from mesomer.reference.correlated import LEVELS
from mesomer.vb.methods.correlators import Correlating
from mesomer.vb.request import Request

OrbitalLevel = Literal["rhf", "lda", "b3lyp", "b3lyp5", "ccsd", "ccsd(t)"]
VBLevel = Literal["hl", "gvb", "vbscf", "l-bovb", "d-bovb", "sl-bovb", "sd-bovb", "vbcis", "vbcisd", "vbpt2", "vb-pdft"]


class Energy(Scannable, InBasis):
    """The energy at a molecular-orbital level."""

    method: OrbitalLevel
    takes_ghosts: ClassVar[bool] = True

    def job(self) -> Job:
        settings = self.own("scan", "basis", "cartesian") | {"level": self.method}
        return Job(
            "reference",
            "energy:energy",
            settings,
            cost=self.cost(self.points * (20 if self.method == "rhf" else 300), 3, self.method),
        )


class Dissociation(Correlated, InBasis):
    """D_e of a single bond, to two neutral radicals."""

    method: Literal["dissociation"]
    bond: Bond = Field(description="the two atoms, counted from 1")
    level: Annotated[Literal[OrbitalLevel, VBLevel], LowerCase] = Field(description="the method of the energies")
    relax: Level | None = Field(default="mp2", description="the level at which the radicals are optimised, or null")
    relax_basis: Basis | None = Field(default=None, description="the basis for that; by default the calculation's")
    structures: str | list[Text] | None = Field(default=None, description="as for vbscf; by default as the level says")
    inactive: Annotated[Literal["local", "delocalised"] | None, LowerCase] = Field(
        default=None, description="as for vbscf"
    )
    hybrids: bool | None = Field(default=None, description="hybrids of fixed direction, in place of two fragments")

    def job(self) -> Job:
        molecule, memory = self.geometry, 0.0
        Request(bond=self.bond).check(molecule)
        ends = molecule.atom_indices(self.bond)
        sides, graph = molecule.sides(*ends), molecule.bond_graph()
        in_ring = any({a, b} != set(ends) and (a in sides[0]) != (b in sides[0]) for a, b in graph.edges)
        if in_ring or molecule.charge or molecule.unpaired or not all(molecule.part(side).unpaired for side in sides):
            raise InputError("this needs a single bond, outside any ring, of a neutral closed-shell molecule.")
        settings = self.own("bond", "level", "basis", "cartesian")
        correlating = Correlating(self.variant, self.functional)
        correlating.correlator(self.level)
        if self.level not in LEVELS:
            request = Request(
                self.level,
                bond=self.bond,
                structures=self.structures,
                inactive=self.inactive,
                correlating=correlating,
                hybrids=bool(self.hybrids),
            )
            request.check(molecule)
            memory = request.memory(to_pyscf(molecule, self.basis, self.cartesian))
            settings |= (
                self.own("structures", "inactive")
                | self.model_dump(include={"hybrids"}, exclude_none=True)
                | self.correlating()
            )
        elif self.hybrids:
            raise InputError(f'"hybrids" is a setting of the valence-bond levels, and not of {self.level}.')
        inputs = {}
        if self.relax and len(molecule.symbols) > 2:
            basis = self.relax_basis or self.basis
            to_pyscf(molecule, basis)
            relaxation = self.own("bond", "cartesian") | {"level": self.relax, "basis": basis}
            inputs["relaxed"] = Job("reference", "fragments:relax", relaxation, cost=self.cost(500))
        cost = self.cost(30 if self.level in ("rhf", "vbscf") else 800, 3)
        return Job(
            "solve",
            "dissociation:dissociation",
            settings,
            inputs,
            Cost(cost.memory_mb + 2 * memory / 2**20, cost.seconds),
        )
