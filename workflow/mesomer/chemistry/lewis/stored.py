"""How weighted structures are stored, with all that it takes to draw them."""

import json
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from mesomer.chemistry.lewis.structure import Lewis, WeightedStructures
from mesomer.core.molecule import Molecule

if TYPE_CHECKING:
    import xarray as xr

DRAWING = "atoms and structures, as JSON"
WEIGHT = "Chirgwin-Coulson weight"
# The variable of each kind of weight.
WEIGHTS = {"chirgwin_coulson": "weights"} | {
    kind: f"{kind}_weights" for kind in ("lowdin", "inverse", "renormalized", "hiberty")
}


def structures_text(molecule: Molecule, structures: Sequence[Lewis]) -> str:
    return json.dumps({"molecule": molecule.to_dict(), "structures": [vars(lewis) for lewis in structures]})


def stored_structures(case: "xr.Dataset") -> tuple[Molecule, list[Lewis]]:
    data = json.loads(case["drawing"].item())
    return Molecule.from_dict(data["molecule"]), [Lewis(**fields) for fields in data["structures"]]


def systems_text(molecule: Molecule, systems: Sequence[WeightedStructures]) -> str:
    """Return the drawing of several conjugated systems, whose weights it holds too."""
    listed = [[[vars(lewis) for lewis in structures], weights.tolist()] for structures, weights in systems]
    return json.dumps({"molecule": molecule.to_dict(), "systems": listed})


def systems_in(case: "xr.Dataset") -> tuple[Molecule, list[WeightedStructures]] | None:
    data = json.loads(case["drawing"].item())
    systems = [([Lewis(**each) for each in listed], np.array(weights)) for listed, weights in data.get("systems", ())]
    return (Molecule.from_dict(data["molecule"]), list(systems)) if systems else None
