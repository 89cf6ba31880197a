"""Bond dissociation energies."""

from typing import Annotated, Any, Literal

from pydantic import Field

from mesomer.analyses.vb import VBOptions
from mesomer.analyses.vb.request import Request
from mesomer.analyses.vb.table import METHODS, methods_taking
from mesomer.chemistry.mo.correlated import LEVELS
from mesomer.core.basis.mole import to_pyscf
from mesomer.core.errors import InputError, listed
from mesomer.studies.job import Cost, Job
from mesomer.studies.keys import LowerCase, keys_of
from mesomer.studies.methods.mo.settings import Level
from mesomer.studies.sections import Basis, Bond, InBasis

_LEVELS = (*LEVELS, *(name for name, method in METHODS.items() if not method.is_sampled))
_OPTIONS = ("structures", "inactive", "hybrids", "region", "variant", "functional")
_Keys: Any = keys_of(VBOptions, _OPTIONS)


class Dissociation(_Keys, InBasis):
    """The energy that breaks a single bond into two neutral radicals: D_e, without the zero-point vibration."""

    method: Literal["dissociation"]
    bond: Bond = Field(description="the two atoms, counted from 1")
    level: Annotated[Literal[_LEVELS], LowerCase] = Field(description="the method of the energies")  # type: ignore[valid-type]
    relax: Level | None = Field(default="mp2", description="the level at which the radicals are optimised, or null")
    relax_basis: Basis | None = Field(default=None, description="the basis for that; by default the calculation's")

    def job(self) -> Job:
        molecule, memory = self.geometry, 0.0
        Request(bond=self.bond).check(molecule)
        ends = molecule.atom_indices(self.bond)
        sides, graph = molecule.sides(*ends), molecule.bond_graph()
        in_ring = any({a, b} != set(ends) and (a in sides[0]) != (b in sides[0]) for a, b in graph.edges)
        if in_ring or molecule.charge or molecule.unpaired or not all(molecule.part(side).unpaired for side in sides):
            raise InputError("this needs a single bond, outside any ring, of a neutral closed-shell molecule.")
        settings = self.settings("bond", "level", "basis", "cartesian")
        options = self.model_dump(mode="json", include=set(_OPTIONS), exclude_none=True)
        if self.level in METHODS:
            request = Request(self.level, bond=self.bond, **options)
            request.check(molecule)
            memory, settings = request.memory(to_pyscf(molecule, self.basis, self.cartesian)), settings | options
        # In a sweep over levels, the structures and the inactive orbitals are there for the valence-bond ones.
        elif foreign := [name for name, value in options.items() if value and name not in ("structures", "inactive")]:
            owners = listed(methods_taking(foreign[0]) or ["the valence-bond levels"])
            raise InputError(f'"{foreign[0]}" is a setting of {owners}, and not of {self.level}.')
        inputs = {}
        if self.relax and len(molecule.symbols) > 2:
            basis = self.relax_basis or self.basis
            to_pyscf(molecule, basis)
            relaxation = self.settings("bond", "cartesian") | {"level": self.relax, "basis": basis}
            inputs["relaxed"] = Job("reference", "methods.dissociation.radicals:relax", relaxation, cost=self.cost(500))
        is_quick = METHODS[self.level].is_quick if self.level in METHODS else self.level == "rhf"
        cost = self.cost(30 if is_quick else 800, 3)
        return Job(
            "solve",
            "methods.dissociation.dissociation:dissociation",
            settings,
            inputs,
            Cost(cost.memory_mb + 2 * memory / 2**20, cost.seconds),
        )
