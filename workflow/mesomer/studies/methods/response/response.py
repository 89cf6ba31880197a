"""York's response model: fitted to the probes or given, then its properties and its errors."""

import numpy as np
import xarray as xr

from mesomer.analyses.charges.response import ResponseModel
from mesomer.analyses.charges.response_basis import (
    KEYS,
    GaussianProbes,
    ParameterTable,
    ResponseBasis,
    equivalence_classes,
    parameters_by_atom,
)
from mesomer.analyses.charges.response_fit import DipoleFit
from mesomer.core.arrays import Array, Matrix
from mesomer.core.molecule import Molecule
from mesomer.core.units import ANGSTROM
from mesomer.io.store import variable
from mesomer.studies.scans import Settings, atoms_of


def response(
    molecule: Settings,
    parameters: ParameterTable | None,
    functions: str,
    folds: int,
    added_electrons: float,
    reference: xr.Dataset | None = None,
) -> xr.Dataset:
    geometry = Molecule.from_dict(molecule)
    given = None if parameters is None else parameters_by_atom(geometry, parameters)
    if reference is None:
        assert given is not None
        return _properties(geometry, given, ResponseBasis(geometry).model(given), added_electrons)
    probes = GaussianProbes(
        reference.probe_position.values, reference.probe_charge.values, float(reference.probe_exponent)
    )
    basis = ResponseBasis(geometry, probes)
    fit = DipoleFit(basis, equivalence_classes(geometry), reference.lda_induced.values)
    values = fit.fit(functions == "sp") if given is None else given
    model, potentials = basis.model(values), basis.potentials(values)
    result = xr.merge([_properties(geometry, values, model, added_electrons), _errors(model, potentials, reference)])
    if folds and given is None:
        error = _rms(fit.held_out(functions == "sp", folds) - fit.dipoles)
        result["held_out_rms_dipole"] = variable("", error, "e bohr", "rms dipole error on probes left out of the fit")
    return result.drop_attrs(deep=False)


def _rms(values: Array) -> float:
    return float(np.sqrt(np.mean(np.square(values))))


def _properties(molecule: Molecule, parameters: Matrix, model: ResponseModel, added_electrons: float) -> xr.Dataset:
    atoms, alpha = len(molecule.symbols), model.polarizability / ANGSTROM**3
    fukui = (model.fukui * model.populations)[:atoms]
    lines = [
        f"{molecule.labels[atom]}: "
        f"{{{', '.join(f'{k}: {v!r}' for k, v in zip(KEYS, parameters[:, atom].tolist(), strict=False))}}}\n"
        for atom in np.unique(equivalence_classes(molecule))
    ]
    header = f"# Response parameters of {molecule.formula}, in atomic units. An atom stands for all equivalent ones.\n"
    variables = {
        "alpha": variable("", np.trace(alpha) / 3, "angstrom^3", "mean polarizability", headline=True),
        "principal_alpha": variable(
            "principal_axis", np.linalg.eigvalsh(alpha), "angstrom^3", "principal polarizabilities"
        ),
        "hardness": variable("", model.hardness, "hartree", "hardness"),
        "mu_shift": variable("", added_electrons * model.hardness, "hartree", "change of μ with the added electrons"),
        "fukui": variable("atom", fukui, "1", "condensed Fukui function"),
        "charge_shift": variable("atom", -added_electrons * fukui, "e", "change of charge with the added electrons"),
        "hardness_matrix": variable("site other_site", model.hardness_matrix, "hartree", "hardness matrix"),
        "response_matrix": variable("site other_site", model.response_matrix, "1/hartree", "response matrix"),
        "parameter_file": variable("", header + "".join(lines), "1", "the parameters, as a YAML file"),
    }
    for key, values in zip(KEYS, parameters, strict=False):
        variables[key] = variable("atom", values, "1/bohr" if key.endswith("zeta") else "hartree", key)
    return xr.Dataset(variables, atoms_of(molecule))


def _errors(model: ResponseModel, potentials: Matrix, reference: xr.Dataset) -> xr.Dataset:
    """Return the statistics of Table I. Its rms is by Cartesian component, and relative to the total dipole."""
    induced, mu = model.induced_dipole(potentials), float(reference.homo) + model.chemical_potential_shift(potentials)
    dipole_error, mu_error = _rms(induced - reference.lda_induced.values), _rms(mu - reference.lda_mu.values)
    total = reference.lda_induced.values + reference.dipole.values
    return reference.assign(
        induced=variable("probe axis", induced, "e bohr", "induced dipole of the model"),
        mu=variable("probe", mu, "hartree", "chemical potential of the model"),
        rms_dipole=variable("", dipole_error, "e bohr", "rms error of a dipole component", headline=True),
        relative_dipole=variable("", dipole_error / _rms(total), "1", "error relative to the total dipole"),
        relative_induced=variable(
            "", dipole_error / _rms(reference.lda_induced.values), "1", "error relative to the induced dipole"
        ),
        rms_mu=variable("", mu_error, "hartree", "rms error of the chemical potential"),
        relative_mu=variable(
            "", mu_error / _rms(reference.lda_mu.values), "1", "relative error of the chemical potential"
        ),
    )
