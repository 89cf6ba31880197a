"""Valence-bond Monte Carlo."""

from dataclasses import replace
from typing import Annotated, Literal

from pydantic import Field

from mesomer.integrals.basis import to_pyscf
from mesomer.pipeline.job import STARTUP_SECONDS, Cost, Job
from mesomer.pipeline.methods.base import LowerCase
from mesomer.pipeline.methods.vb import OrbitalMethod, VBSettings
from mesomer.vb.engine.optimise import MAX_ITERATIONS
from mesomer.vb.methods.sampling import Sampling

DEFAULT_RUNS = 4


class MonteCarlo(VBSettings):
    """A Jastrow factor times a valence-bond function. More ``runs`` add to those that are done."""

    method: Literal["vb-qmc"]
    reference: Annotated[OrbitalMethod, LowerCase] = Field(default="vbscf", description="the method of the orbitals")
    samples: int | None = Field(
        default=None,
        description="in each run, and about as many in the optimisation; by default enough for a first try",
    )
    runs: int = Field(default=DEFAULT_RUNS, ge=1, le=10_000, description="independent jobs, whose samples are pooled")
    seed: int = Field(default=0, description="of the random numbers")
    jastrow: bool = Field(default=True, description="false samples the reference as it is")
    max_iterations: int = Field(
        default=MAX_ITERATIONS, ge=1, description="evaluations allowed for each stage of the reference"
    )

    def job(self) -> Job:
        sampling = self.model_dump(include={"samples", "seed", "jastrow"})
        mol = to_pyscf(self.geometry, self.basis, self.cartesian)
        count, orbitals = Sampling(**sampling).count(mol), self.vb_cost(self.reference, 1)
        samples, each = self.samples or count // DEFAULT_RUNS, 2e-5 + 1e-5 * mol.nelectron**2
        function = Job(
            "solve",
            "sampling:trial",
            self.request(self.reference) | self.own("max_iterations") | {"sampling": sampling},
            cost=replace(orbitals, memory_mb=orbitals.memory_mb + 500, seconds=orbitals.seconds + 3 * count * each),
        )
        settings = self.own("basis", "cartesian", "seed") | {"samples": samples}
        cost = Cost(1000, STARTUP_SECONDS + 2 * samples * each)
        runs = [
            Job("project", "sampling:run", settings | {"number": number}, {"function": function}, cost)
            for number in range(self.runs)
        ]
        return Job("project", "sampling:pool", {}, {"function": function, "runs": runs})
