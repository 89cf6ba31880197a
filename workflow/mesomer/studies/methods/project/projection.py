"""The structures of a projection, and the projection itself."""

import json
from dataclasses import asdict, astuple
from typing import Any

import numpy as np
import xarray as xr
from pyscf import gto

from mesomer.analyses.project.huckel import huckel_projection
from mesomer.analyses.project.orbitals import active_structures
from mesomer.analyses.project.projector import StructureSet
from mesomer.analyses.project.result import ProjectedStates
from mesomer.analyses.project.solve import active_layout, project_states, request_of
from mesomer.analyses.vb.interpret.lewis import StructureLabeller
from mesomer.analyses.vb.optimisation import check_subsets
from mesomer.analyses.vb.setup.selection import Choice
from mesomer.chemistry.lewis.frame import Frame
from mesomer.chemistry.lewis.stored import DRAWING, WEIGHT, WEIGHTS, structures_text
from mesomer.chemistry.nonorthogonal.space import StructureSpace
from mesomer.chemistry.nonorthogonal.structures import Structure
from mesomer.chemistry.nonorthogonal.weights import all_weights
from mesomer.core.arrays import Matrix
from mesomer.core.basis.mole import to_pyscf
from mesomer.core.integrals.hamiltonian import build_hamiltonian
from mesomer.core.molecule import Molecule
from mesomer.core.notices import announce
from mesomer.io.store import labels, variable
from mesomer.studies.methods.project.rasscf import stored_states
from mesomer.studies.scans import Settings


def structure_set(
    molecule: Settings,
    basis: str,
    cartesian: bool,
    active: str | None,
    pi: list[int],
    structures: Choice | None,
    orbitals: str,
    root: int,
) -> xr.Dataset:
    integrals = build_hamiltonian(to_pyscf(Molecule.from_dict(molecule), basis, cartesian))
    found = active_structures(*active_layout(integrals, request_of(active, pi)), structures, orbitals, root)
    text = json.dumps(_plain(found))
    return xr.Dataset(
        {
            "orbitals": variable("function orbital", found.orbitals, "1", "orbital coefficients"),
            "structures": variable("", text, "1", "each structure's orbitals and drawing, as JSON"),
        }
    )


def _plain(found: StructureSet) -> dict[str, Any]:
    space = found.structures if isinstance(found.structures, StructureSpace) else None
    labeller = found.labeller
    return {key: getattr(found, key) for key in ("active", "symmetries", "texts")} | {
        "space": space and asdict(space) | {"orders": space.orders and sorted(space.orders)},
        "structures": [] if space else [astuple(structure) for structure in found.structures],
        "bare": [astuple(structure) for structure in found.bare],
        "labeller": [labeller.homes, labeller.frame and astuple(labeller.frame), labeller.suffixes, labeller.sigma],
    }


def _stored_set(molecule: Molecule, mol: gto.Mole, orbitals: Matrix, data: dict[str, Any]) -> StructureSet:
    listed, bare = (
        [Structure(tuple(doubles), tuple(map(tuple, bonds)), tuple(free)) for doubles, bonds, free, _ in data.pop(key)]
        for key in ("structures", "bare")
    )
    space, (homes, frame, *names) = data.pop("space"), data.pop("labeller")
    labeller = StructureLabeller(molecule, homes, frame and Frame(*frame), *names)
    return StructureSet(mol, orbitals, StructureSpace(**space) if space else listed, labeller, bare, **data)


def project(
    molecule: Settings,
    basis: str,
    cartesian: bool,
    subsets: dict[str, list[int]],
    determinants: bool,
    groups: dict[str, list[int]],
    reference: xr.Dataset,
    onto: xr.Dataset,
) -> xr.Dataset:
    geometry = Molecule.from_dict(molecule)
    mol = to_pyscf(geometry, basis, cartesian)
    basis_set = _stored_set(geometry, mol, onto.orbitals.values, json.loads(onto["structures"].item()))
    integrals, states = build_hamiltonian(mol), stored_states(mol, reference)
    results = project_states(states, basis_set, integrals)
    dataset = ProjectedStates.of(results).to_xarray()
    if subsets:
        chosen = [
            basis_set.subset([n - 1 for n in subset])
            for subset in check_subsets(list(subsets.values()), len(basis_set.structures))
        ]
        parts = [project_states(states, subset, integrals) for subset in chosen]
        dataset = dataset.assign(
            subset_tau=variable("subset state", [[p.tau for p in part] for part in parts], "1", "trust factor"),
            subset_energy=variable("subset state", [[p.energy for p in part] for part in parts], "hartree", "energy"),
        ).assign_coords(subset=labels("subset", list(subsets)))
    if determinants:
        results = project_states(states, basis_set.determinants(), integrals)
        dataset = dataset.assign(
            determinant_coefficients=variable(
                "state determinant", [p.coefficients for p in results], "1", "coefficient"
            ),
            determinant_tau=variable("state", [p.tau for p in results], "1", "trust factor on the determinants"),
        ).assign_coords(determinant=labels("determinant", range(1, len(results[0].structures) + 1)))
    if groups:
        check_subsets(list(groups.values()), len(results[0].structures))
        regrouped = np.array([result.regroup(list(groups.values())) for result in results])
        dataset = dataset.assign(
            group_coefficients=variable("state group", regrouped[:, 0], "1", "coefficient"),
            group_weights=variable("state group", regrouped[:, 1], "1", "Chirgwin-Coulson weight"),
        ).assign_coords(group=labels("group", list(groups)))
    return dataset


def huckel(molecule: Settings, pi: list[int], structures: Choice | None) -> xr.Dataset:
    geometry = Molecule.from_dict(molecule)
    result = huckel_projection(geometry, pi, structures)
    announce(result.warnings)
    variables = {
        "structure_label": variable("structure", [lewis.text for lewis in result.lewis], "1", "structure"),
        "coefficients": variable("structure", result.coefficients, "1", "coefficient"),
        "drawing": variable("", structures_text(geometry, result.lewis), "1", DRAWING),
        "huckel_tau": variable("", result.tau, "1", "trust factor"),
    }
    for kind, weights in all_weights(result.coefficients, result.overlap).items():
        is_main = kind == "chirgwin_coulson"
        label = WEIGHT if is_main else f"{kind} weight"
        variables[WEIGHTS[kind]] = variable("structure", weights, "1", label, headline=is_main)
    return xr.Dataset(variables, {"structure": labels("structure", range(1, len(result.lewis) + 1))})
