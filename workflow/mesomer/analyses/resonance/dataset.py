"""Resonance structures as a dataset. Structures and bonds are labelled by their text, so that a scan lines them up."""

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from mesomer.analyses.resonance.solution import ResonanceSolution
from mesomer.chemistry.lewis.stored import stored_systems
from mesomer.chemistry.mo.stored import atom_coordinates, property_variables
from mesomer.core.basis.mole import from_pyscf
from mesomer.io.store import labels, variable


def resonance_dataset(result: ResonanceSolution) -> xr.Dataset:
    systems, bonds = result.systems, result.varying_bonds
    numbers = [number for number, own in enumerate(systems, 1) for _ in own.weights]
    weights = [weight for own in systems for weight in own.weights]
    variables = {
        "energy": variable("", np.nan if result.energy is None else result.energy, "hartree", "energy"),
        "weights": variable("resonance_structure", weights, "1", "weight", headline=True),
        "system": variable("resonance_structure", np.array(numbers, float), "1", "conjugated system"),
        "smiles": variable(
            "resonance_structure", np.array([s for own in systems for s in own.smiles], str), "1", "SMILES"
        ),
        "unexplained": variable("conjugated_system", [own.unexplained for own in systems], "1", "unexplained density"),
        "structure_count": variable(
            "conjugated_system", [float(own.structure_count) for own in systems], "1", "structures"
        ),
        "lewis_bond_orders": variable("bond", list(bonds.values()), "1", "mean bond order", headline=True),
        "iao_charges": variable("atom", result.properties.iao_charges, "e", "IAO charge"),
        "drawing": stored_systems(from_pyscf(result.mol), result.drawn),
        **property_variables(result.properties),
    }
    coordinates: dict[str, ArrayLike] = {
        "resonance_structure": np.array([text for own in systems for text in own.structures], str),
        "conjugated_system": np.arange(1, len(systems) + 1),
        "bond": np.array(list(bonds), str),
    }
    named = {dim: labels(dim, values, dim.replace("_", " ")) for dim, values in coordinates.items()}
    return xr.Dataset(variables, named | atom_coordinates(result.mol), {"warnings": "\n".join(result.warnings)})
