"""RASSCF, and the projection of its states on structures."""

from dataclasses import replace
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from mesomer.analyses.project import ANALYSIS, ProjectOptions
from mesomer.analyses.project.huckel import huckel_projection
from mesomer.analyses.project.solve import check_pi_structures, request_of
from mesomer.analyses.vb.optimisation import check_subsets
from mesomer.analyses.vb.setup.selection import is_kind
from mesomer.chemistry.lewis.pi import pi_system
from mesomer.chemistry.mo.rasscf import check_size
from mesomer.chemistry.mo.spaces import GROUPS, irrep_number, with_symmetry
from mesomer.core.basis.mole import to_pyscf
from mesomer.core.errors import InputError, quote, suggest
from mesomer.outlets.analysis import Analysis
from mesomer.studies.job import Cost, Job
from mesomer.studies.keys import LowerCase, Section, Text, keys_of
from mesomer.studies.methods.vb.settings import PiAtoms, Subsets, Threads, in_words, with_active_space
from mesomer.studies.sections import Bond, InBasis, OnMolecule, Scannable

ByIrrep = dict[str, Annotated[int, Field(ge=0, le=1000)]]
_ProjectKeys: Any = keys_of(ProjectOptions, ["states", "structures"])


def _group(name: str) -> str:
    if name.capitalize() not in GROUPS:
        raise InputError(f"{quote(name)} is not D2h or a subgroup of it. {suggest(name, GROUPS)}")
    return name.capitalize()


class Reference(Section):
    """The CASSCF of what is ``active`` or of the ``pi`` system, or spaces by irrep.

    ``states`` are averaged, from ``root`` up."""

    active: str | None = Field(default=None, description='bonds, as in "1-2 2=3"')
    pi: PiAtoms | None = Field(
        default=None, description="true for the whole π system, or its atoms; with no other key, the whole"
    )
    symmetry: Annotated[str, AfterValidator(_group)] = Field(
        default="C1", description="D2h or a subgroup, whose irreps name the spaces"
    )
    core: ByIrrep = Field(
        default={}, description="the orbitals that stay doubly occupied, by irrep, as in {Ag: 3, B1u: 2}"
    )
    ras1: ByIrrep = Field(default={}, description="the orbitals that may have a few holes, by irrep")
    ras2: ByIrrep = Field(default={}, description="the orbitals that may hold any electrons, by irrep")
    ras3: ByIrrep = Field(default={}, description="the orbitals that may hold a few electrons, by irrep")
    holes: int = Field(default=1, ge=0, le=62, description="the most holes in ras1")
    particles: int = Field(default=1, ge=0, le=62, description="the most electrons in ras3")
    irrep: str | None = Field(
        default=None, description="the symmetry of the states; by default the totally symmetric one"
    )
    root: int = Field(default=0, ge=0, le=1000, description="the first state that is optimised; 0 is the lowest")
    states: int = Field(default=1, ge=1, le=1000, description="how many states are averaged")
    saddle: bool = Field(default=False, description="take the nearest stationary point, by Newton's steps")
    start: "Reference | None" = Field(
        default=None, description="a state to run first, whose natural orbitals seed this one"
    )

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        spaces = self.core or self.ras1 or self.ras2 or self.ras3
        if self.pi is None and self.active is None and not spaces:
            self.pi = []
        if self.active is not None and self.pi == []:
            self.active, self.pi = f"{self.active} pi", None
        if self.in_words and (spaces or self.start or self.irrep or self.symmetry != "C1"):
            raise InputError('give either "active" or "pi", or else a symmetry with its spaces.')
        if self.start and (self.start.symmetry != self.symmetry or self.start.in_words):
            raise InputError('"start" needs spaces of the same symmetry.')
        return self

    @property
    def in_words(self) -> bool:
        return self.pi is not None or self.active is not None

    def job(self, owner: InBasis) -> Job:
        if self.active is not None:
            request_of(self.active, self.pi).check(owner.geometry)
        elif self.pi is not None:
            atoms, spin = len(pi_system(owner.geometry, self.pi).atoms), owner.geometry.unpaired
            check_size((0, 0, atoms, 0), (atoms + spin) // 2, max(0, (atoms - spin) // 2), 0, 0)
        else:
            mol = with_symmetry(to_pyscf(owner.geometry, owner.basis, owner.cartesian), self.symmetry)
            spaces = (self.core, self.ras1, self.ras2, self.ras3)
            for name in [*(name for space in spaces for name in space), *filter(None, [self.irrep])]:
                irrep_number(self.symmetry, name)
            check_size(
                [sum(space.values()) for space in spaces],
                mol.nelec[0],
                mol.nelec[1],
                self.holes,
                self.particles,
                self.symmetry != "C1",
            )
        settings = owner.settings("basis", "cartesian") | {"state": self.model_dump(mode="json", exclude={"start"})}
        inputs = {"seed": self.start.job(owner)} if self.start else {}
        return Job(
            "reference",
            "methods.project.rasscf:rasscf",
            settings,
            inputs,
            owner.cost(3000 if self.saddle else 300, 2),
        )


class Rasscf(Scannable, InBasis):
    """RASSCF, or the CASSCF of a π system."""

    method: Literal["rasscf"]
    reference: Reference = Field(
        default=Reference(), description="the spaces and the states; by default the CASSCF of the π system"
    )

    def job(self) -> Job:
        job = self.reference.job(self)
        if self.scan is None:
            return job
        return replace(
            job,
            task="methods.project.rasscf:rasscf_scan",
            settings={**job.settings, **self.settings("scan")},
            cost=self.cost(300 * self.points, 2),
        )


class PiOnly(Section):
    pi: PiAtoms = Field(default=[], description="the atoms of the π system; by default it is found")


class Projected(PiOnly):
    words: str | None = Field(default=None, description='as in "1-2 2=3 4: pi"; plain text stands for this')
    bond: Bond | list[Bond] | None = Field(default=None, description=ProjectOptions.declared()["bond"].help)

    @model_validator(mode="after")
    def _in_words(self) -> Self:
        if self.bond:
            bonds = self.bond if isinstance(self.bond, list) else [self.bond]
            self.words = " ".join([self.words or "", *(f"{first}-{second}" for first, second in bonds)]).strip()
        if self.words is not None and "pi" in self.model_fields_set and not self.pi:
            self.words += " pi"
        return self


class Project(_ProjectKeys, InBasis):
    """Reads the states of a ``reference`` as structures of what is ``active``, by default the π system."""

    analysis: ClassVar[Analysis] = ANALYSIS
    method: Literal["project"]
    active: Annotated[Projected, BeforeValidator(in_words, json_schema_input_type=str | Projected)] = Field(
        default=Projected(), description="the electrons that the structures describe; by default the π system"
    )
    reference: Reference | None = Field(
        default=None, description="the states to read; by default the CASSCF of what is active"
    )
    orbitals: Annotated[Literal["shared", "each", "state"], LowerCase] = Field(
        default="shared",
        description="shared are VBSCF's; each optimises every structure alone, and state then all together",
    )
    root: int = Field(default=0, ge=0, le=1000, description="the root that shared or state orbitals are optimised for")
    subsets: Subsets = Field(default={}, description="also project on these structures alone")
    determinants: bool = Field(default=False, description="also project on the structures' determinants")
    groups: Subsets = Field(default={}, description="sums of structures, or of determinants if those are asked for")
    threads: Threads = 1

    def job(self) -> Job:
        request_of(self.active.words, self.active.pi).check(self.geometry)
        if self.active.words is None:
            check_pi_structures(self.geometry, self.active.pi, self.structures)
        if isinstance(self.structures, list) and not is_kind(self.structures):
            check_subsets(list(self.subsets.values()), len(self.structures))
        if self.reference and self.states > 1:
            raise InputError('with a reference of your own, put "states" inside it.')
        state = self.reference or Reference(active=self.active.words, pi=self.active.pi or None, states=self.states)
        reference = state.job(self)
        settings = self.settings("basis", "cartesian", "structures", "orbitals", "root") | {
            "active": self.active.words,
            "pi": self.active.pi,
        }
        size = request_of(self.active.words, self.active.pi).orbital_count(self.geometry)

        def sized(cost: Cost) -> Cost:
            return with_active_space(cost, size, self.states, self.threads)

        cost = self.cost(30 if self.orbitals == "shared" else 600, 2)
        inputs = {
            "reference": replace(reference, cost=sized(reference.cost)),
            "onto": Job("solve", "methods.project.projection:structure_set", settings, cost=sized(cost)),
        }
        settings = self.settings("basis", "cartesian", "subsets", "determinants", "groups")
        return Job("project", "methods.project.projection:project", settings, inputs, sized(self.cost(10, 2)))


class Huckel(OnMolecule):
    """Projects the Hückel ground state of a hydrocarbon on Lewis structures."""

    method: Literal["huckel"]
    active: PiOnly = Field(default=PiOnly(), description="the π system")
    structures: str | list[Text] | None = Field(
        default=None, description="as for vbscf; by default those with the most double bonds"
    )

    def job(self) -> Job:
        huckel_projection(self.geometry, self.active.pi, self.structures)
        return Job("project", "methods.project.projection:huckel", self.settings("structures") | {"pi": self.active.pi})
