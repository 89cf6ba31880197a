"""How weighted structures are stored, with all that it takes to draw them."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict

import numpy as np
import xarray as xr

from mesomer.chemistry.lewis.structure import Lewis, WeightedStructures
from mesomer.core.arrays import Array
from mesomer.core.molecule import Molecule
from mesomer.io.store import labels, variable

_DRAWING = "atoms and structures, as JSON"


def structure_dataset(
    molecule: Molecule,
    structures: Sequence[Lewis],
    coefficients: Array,
    weights: Mapping[str, Array],
    dims: str = "structure",
) -> xr.Dataset:
    """``weights`` is the Chirgwin-Coulson kind, and the others are named ``lowdin_weights`` and so on."""
    drawing = json.dumps({"molecule": molecule.to_dict(), "structures": [asdict(lewis) for lewis in structures]})
    variables = {
        "structure_label": variable("structure", [lewis.text for lewis in structures], "1", "structure"),
        "coefficients": variable(dims, coefficients, "1", "coefficient"),
        "weights": variable(dims, weights["chirgwin_coulson"], "1", "Chirgwin-Coulson weight", headline=True),
        **{
            f"{kind}_weights": variable(dims, w, "1", f"{kind} weight")
            for kind, w in weights.items()
            if kind != "chirgwin_coulson"
        },
        "drawing": variable("", drawing, "1", _DRAWING),
    }
    return xr.Dataset(variables, {"structure": labels("structure", range(1, len(structures) + 1))})


def stored_structures(case: xr.Dataset) -> tuple[Molecule, list[Lewis]]:
    data = json.loads(case["drawing"].item())
    return Molecule.from_dict(data["molecule"]), [Lewis(**fields) for fields in data["structures"]]


def stored_systems(molecule: Molecule, systems: Sequence[WeightedStructures]) -> xr.Variable:
    """Return the drawing of several conjugated systems, whose weights it holds too."""
    listed = [[[asdict(lewis) for lewis in structures], weights.tolist()] for structures, weights in systems]
    return variable("", json.dumps({"molecule": molecule.to_dict(), "systems": listed}), "1", _DRAWING)


def systems_in(case: xr.Dataset) -> tuple[Molecule, list[WeightedStructures]] | None:
    data = json.loads(case["drawing"].item())
    systems = [([Lewis(**own) for own in listed], np.array(weights)) for listed, weights in data.get("systems", ())]
    return (Molecule.from_dict(data["molecule"]), list(systems)) if systems else None
