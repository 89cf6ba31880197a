"""VB-QMC in three steps: the trial function, its independent runs, and their pooled result."""

from dataclasses import fields
from typing import Any

import xarray as xr

from mesomer.analyses.vb.methods.sampling import Sampling
from mesomer.analyses.vb.methods.trial import Trial, estimate
from mesomer.analyses.vb.optimisation import solve_problem
from mesomer.analyses.vb.prepare import set_up
from mesomer.chemistry.nonorthogonal.optimise import Monitor
from mesomer.core.basis.mole import to_pyscf
from mesomer.core.molecule import Molecule
from mesomer.io.store import variable, with_notices
from mesomer.studies.methods.vb.requests import request_for
from mesomer.studies.scans import Settings

_PARTS = [field.name for field in fields(Trial)]


def trial(
    molecule: Settings, basis: str, cartesian: bool, sampling: Settings, start: xr.Dataset | None = None, **options: Any
) -> xr.Dataset:
    request = request_for(**options, density=start["density"].values if start else None)
    problem, integrals = set_up(to_pyscf(Molecule.from_dict(molecule), basis, cartesian), request)
    Sampling(**sampling).check(problem.model)
    result = solve_problem(problem, integrals, Monitor(None, request.max_iterations))
    function, dataset = Sampling(**sampling).trial(result.wave_function.optimum, integrals), result.to_xarray()
    for part in _PARTS:
        values = getattr(function, part)
        dims = " ".join(f"trial_{part}_{axis}" for axis in range(values.ndim))
        dataset[f"trial_{part}"] = variable(dims, values, "1", f"{part} of the trial function")
    return dataset


def _stored(function: xr.Dataset) -> Trial:
    return Trial(*(function[f"trial_{part}"].values for part in _PARTS))


def run(
    molecule: Settings, basis: str, cartesian: bool, samples: int, seed: int, number: int, function: xr.Dataset
) -> xr.Dataset:
    from mesomer.analyses.vb.methods.qmc import sample

    means = sample(to_pyscf(Molecule.from_dict(molecule), basis, cartesian), _stored(function), samples, seed, number)
    return xr.Dataset({"means": variable("chain mean", means, "1", "each chain's energy, and then its weights")})


def pool(function: xr.Dataset, runs: list[xr.Dataset]) -> xr.Dataset:
    found = estimate(_stored(function), [each["means"].values for each in runs], function["energy"].item())
    kept = ["structure_label", "drawing", "mean_field_energy", "active_electrons", "active_orbitals", "setup"]
    pooled = function[kept].assign(
        energy=variable("", found.energy, "hartree", "energy", headline=True),
        energy_error=variable("", found.energy_error, "hartree", "standard error of the energy", headline=True),
        reference_energy=variable("", function["energy"].item(), "hartree", "energy before the correlation"),
        correlation=variable("", found.kind, "1", "kind of correlation"),
        coefficients=variable("structure", found.coefficients, "1", "coefficient"),
        weights=variable("structure", found.weights, "1", "Chirgwin-Coulson weight", headline=True),
        weight_errors=variable("structure", found.weight_errors, "1", "standard error of the weight"),
        reference_weights=variable("structure", function["weights"].values, "1", "weight before the correlation"),
    )
    return with_notices(pooled, found.warnings)
