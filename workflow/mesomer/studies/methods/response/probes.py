"""York's reference data: one LDA calculation without a probe, and one for each probe on the molecule's surface."""

import numpy as np
import xarray as xr

from mesomer.analyses.charges.probes import PerturbedLda, favourable_signs, probe_matrix
from mesomer.analyses.charges.surface import accessible_surface
from mesomer.core.basis.mole import to_pyscf
from mesomer.core.molecule import Molecule
from mesomer.core.units import ANGSTROM
from mesomer.io.store import labels, variable
from mesomer.studies.scans import Settings


def probed(molecule: Settings, basis: str, cartesian: bool, probe: Settings) -> xr.Dataset:
    mol = to_pyscf(Molecule.from_dict(molecule), basis, cartesian)
    lda, positions = PerturbedLda(mol), accessible_surface(mol, probe["radius"], probe["density"])
    matrices = np.array([probe_matrix(mol, position, probe["exponent"]) for position in positions])
    charges = probe["charge"] * favourable_signs(mol, lda.ground.density, positions, matrices)
    names = [
        f"with probe {number} ({charge:+g} e at {(position / ANGSTROM).round(2).tolist()} angstrom)"
        for number, (position, charge) in enumerate(zip(positions, charges, strict=True), 1)
    ]
    states = lda.solve_many(dict(zip(names, -charges[:, None, None] * matrices, strict=True)))
    induced = [state.dipole - lda.ground.dipole for state in states]
    alpha = np.trace(lda.polarizability()) / 3 / ANGSTROM**3
    variables = {
        "dipole": variable("axis", lda.ground.dipole, "e bohr", "LDA dipole with no probe"),
        "homo": variable("", lda.ground.highest_level, "hartree", "highest occupied level with no probe"),
        "lda_alpha": variable("", alpha, "angstrom^3", "mean LDA polarizability, by finite fields"),
        "probe_position": variable("probe axis", positions, "bohr", "position of the probe"),
        "probe_charge": variable("probe", charges, "e", "charge of the probe"),
        "probe_exponent": variable("", probe["exponent"], "1/bohr^2", "exponent of the probes"),
        "lda_induced": variable("probe axis", induced, "e bohr", "LDA induced dipole"),
        "lda_mu": variable("probe", [state.highest_level for state in states], "hartree", "highest occupied level"),
    }
    return xr.Dataset(
        variables, {"axis": labels("axis", list("xyz")), "probe": labels("probe", range(1, len(states) + 1))}
    )
