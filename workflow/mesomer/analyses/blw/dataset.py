"""A block-localised result as a dataset."""

import numpy as np
import xarray as xr

from mesomer.analyses.blw.solution import BLWSolution
from mesomer.chemistry.lewis.stored import stored_systems
from mesomer.chemistry.mo.stored import atom_coordinates, geometry_variables, property_variables
from mesomer.core.basis.mole import from_pyscf
from mesomer.io.store import labels, variable


def blw_dataset(result: BLWSolution) -> xr.Dataset:
    data = xr.Dataset(
        {
            "energy": variable("", result.energy, "hartree", "localised energy"),
            "delocalised_energy": variable("", result.delocalised_energy, "hartree", "delocalised energy"),
            "resonance_energy": variable("", result.resonance_energy, "hartree", "resonance energy", headline=True),
            "evaluations": variable("", result.evaluations, "1", "evaluations of energy and gradient"),
            **property_variables(result.properties),
            **property_variables(result.delocalised_properties, "delocalised_"),
            **geometry_variables(result.gradient, result.relaxed),
            **geometry_variables(None, result.delocalised_relaxed, "delocalised_"),
        },
        atom_coordinates(result.mol),
        {"warnings": "\n".join(result.warnings)},
    )
    if (adiabatic := result.adiabatic_resonance_energy) is not None:
        data["adiabatic_resonance_energy"] = variable("", adiabatic, "hartree", "adiabatic resonance energy")
    if result.lewis:
        data["lewis_structure"] = variable("", result.lewis.text, "1", "localised structure")
        data["drawing"] = stored_systems(from_pyscf(result.mol), [([result.lewis], np.ones(1))])
    if result.decomposition:
        data["decomposition"] = variable(
            "term", list(result.decomposition.values()), "hartree", "energy", headline=True
        )
        for name in ("charge", "multiplicity"):
            data[f"fragment_{name}"] = variable(
                "fragment", [float(getattr(own, name)) for own in result.fragments], "1", name
            )
        numbers = range(1, len(result.fragments) + 1)
        data.coords.update(
            {"term": labels("term", list(result.decomposition)), "fragment": labels("fragment", numbers)}
        )
    return data
