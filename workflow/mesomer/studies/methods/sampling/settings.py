"""Valence-bond Monte Carlo."""

from dataclasses import replace
from typing import Any, Literal

from pydantic import Field

from mesomer.analyses.vb.methods.sampling import Sampling
from mesomer.analyses.vb.table import METHODS, VBSCF
from mesomer.core.basis.mole import to_pyscf
from mesomer.studies.job import STARTUP_SECONDS, Cost, Job
from mesomer.studies.methods.vb.settings import VBSettings, method_keys

DEFAULT_RUNS = 4
_METHODS = [method for method in METHODS.values() if method.is_sampled]
# With a Jastrow factor there is no other root, and with a statistical error no gradient.
_Keys: Any = method_keys(_METHODS, without=["root", "gradient", "optimise", "max_steps"])


class MonteCarlo(_Keys, VBSettings):
    """A Jastrow factor times a valence-bond function. More ``runs`` add to those that are done."""

    method: Literal[tuple(method.name for method in _METHODS)]  # type: ignore[valid-type]
    samples: int | None = Field(
        default=None,
        description="in each run, and about as many in the optimisation; by default enough for a first try",
    )
    runs: int = Field(default=DEFAULT_RUNS, ge=1, le=10_000, description="independent jobs, whose samples are pooled")

    def job(self) -> Job:
        options = self.options()
        sampling = {name: options.pop(name) for name in METHODS[self.method].takes if name in options}
        reference = sampling.pop("reference", VBSCF.name)
        mol = to_pyscf(self.geometry, self.basis, self.cartesian)
        count, orbitals = Sampling(**sampling).count(mol), self.vb_cost(reference, 1)
        samples, each = self.samples or count // DEFAULT_RUNS, 2e-5 + 1e-5 * mol.nelectron**2
        function = Job(
            "solve",
            "methods.sampling.tasks:trial",
            self.request(reference, **options) | {"sampling": sampling},
            self.starting_orbitals(),
            replace(orbitals, memory_mb=orbitals.memory_mb + 500, seconds=orbitals.seconds + 3 * count * each),
        )
        settings = self.settings("basis", "cartesian") | {"seed": Sampling(**sampling).seed, "samples": samples}
        cost = Cost(1000, STARTUP_SECONDS + 2 * samples * each)
        runs = [
            Job("project", "methods.sampling.tasks:run", settings | {"number": number}, {"function": function}, cost)
            for number in range(self.runs)
        ]
        return Job("project", "methods.sampling.tasks:pool", {}, {"function": function, "runs": runs})
