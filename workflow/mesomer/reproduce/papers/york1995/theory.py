"""The paper's identities, and the older models as special cases, on water with its printed parameters."""

from collections.abc import Iterator

import numpy as np
import xarray as xr
from scipy.optimize import minimize
from scipy.spatial.distance import cdist

from mesomer.analyses.charges.equalise import equalise
from mesomer.analyses.charges.parameters import atom_parameters
from mesomer.analyses.charges.qeq import qeq
from mesomer.analyses.charges.response import ResponseModel
from mesomer.analyses.charges.response_basis import response_model
from mesomer.core.arrays import Vector
from mesomer.core.integrals import slater
from mesomer.core.locations import CONFIG
from mesomer.core.molecule import Molecule
from mesomer.core.units import EV
from mesomer.io.xyz import read_xyz
from mesomer.reproduce.scoring.exhibits import Exhibit, Value
from mesomer.studies.labels import settings_of


def finite_field_polarizability(model: ResponseModel, field: float = 0.01) -> Vector:
    """Return the diagonal of α from the minimum of eq 10a in a uniform field, found without eq 13."""
    conserved = {"type": "eq", "fun": lambda c: c @ model.populations}
    start = np.zeros(len(model.populations))
    minima = [
        minimize(model.energy, start, (field * moment,), method="SLSQP", constraints=conserved, tol=1e-16).fun
        for moment in model.moments.T
    ]
    return -2 * np.array(minima) / field**2


def distance_from_qeq(molecule: Molecule) -> float:
    """Take f = 0 and the neutral atoms' valence densities as φ. An electron on atom A has the potential -χ_A."""
    atoms, distances = atom_parameters(molecule.symbols), cdist(molecule.coordinates, molecule.coordinates)
    coulomb = np.array(
        [
            [slater.coulomb(a.orbital, b.orbital, r) for b, r in zip(atoms, row, strict=True)]
            for a, row in zip(atoms, distances, strict=True)
        ]
    )
    model = ResponseModel(coulomb, np.ones(len(atoms)), molecule.coordinates)
    self_repulsion = {
        atom.symbol: {"eta": value / 2 / EV} for atom, value in zip(atoms, coulomb.diagonal(), strict=True)
    }
    charges = -model.induced_density(-np.array([atom.chi for atom in atoms]), -molecule.charge)
    return float(np.abs(charges - qeq(molecule, self_repulsion, hydrogen_iteration=False)).max())


def distance_from_eem(molecule: Molecule) -> float:
    """Shrink φ to points, with an empirical self-energy. Mortier's model has 1/R between the atoms."""
    atoms, distances = atom_parameters(molecule.symbols), cdist(molecule.coordinates, molecule.coordinates)
    chi, self_energy = np.array([atom.chi for atom in atoms]), np.diag([4 * atom.eta for atom in atoms])
    point, apart = slater.Cloud(0, 1e3), distances > 0
    model = ResponseModel(
        self_energy + apart * slater.cloud_repulsion(point, point, distances), np.ones(len(atoms)), molecule.coordinates
    )
    mortier = equalise(
        chi, self_energy + apart / (distances + ~apart), np.zeros(len(atoms), int), np.array([float(molecule.charge)])
    )
    return float(np.abs(model.induced_density(-chi, -molecule.charge) + mortier).max())


def identities(printed: xr.Dataset) -> Iterator[Exhibit]:
    settings = settings_of(printed)
    water = read_xyz(CONFIG / "papers" / settings["molecule"]["file"])
    model, stored = response_model(water, settings["parameters"]), printed.isel(name=0)
    residuals = {
        "eq21/fukui_normalised": np.abs(printed.fukui.sum("atom") - 1).max(),
        "eq24/response_conserves_charge": np.abs(stored.response_matrix.values[:3, :3] @ model.populations).max(),
        "eq28/matches_finite_field": np.abs(finite_field_polarizability(model) - model.polarizability.diagonal()).max(),
        "text/planar_has_no_normal_response": abs(stored.principal_alpha.min()),
        "text/reduces_to_qeq": distance_from_qeq(water),
        "text/reduces_to_eem": distance_from_eem(water),
    }
    for id, residual in residuals.items():
        yield Value(id, float(residual) < 1e-6, "printed", f"The residual is {float(residual):.0e}.")
