"""The structures of a projection, and the projection itself."""

import json
from dataclasses import asdict, astuple
from typing import Any

import numpy as np
import xarray as xr
from pyscf import gto

from mesomer.analyses.project.api import active_layout, project_states, request_of
from mesomer.analyses.project.huckel import huckel_projection
from mesomer.analyses.project.orbitals import active_structures
from mesomer.analyses.project.project import Projection, StructureSet
from mesomer.analyses.vb.interpret.lewis import StructureLabeller
from mesomer.analyses.vb.setup.selection import Choice
from mesomer.analyses.vb.solve import check_subsets
from mesomer.chemistry.lewis.frame import Frame
from mesomer.chemistry.lewis.stored import structure_dataset
from mesomer.chemistry.nonorthogonal.space import StructureSpace
from mesomer.chemistry.nonorthogonal.structures import Structure
from mesomer.chemistry.nonorthogonal.weights import all_weights
from mesomer.core.arrays import Matrix
from mesomer.core.basis.mole import to_pyscf
from mesomer.core.integrals.hamiltonian import build_hamiltonian
from mesomer.core.molecule import Molecule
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
    return {key: getattr(found, key) for key in ("active", "symmetries", "texts", "remarks")} | {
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
    dataset = _dataset(geometry, results)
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


def _dataset(molecule: Molecule, results: list[Projection]) -> xr.Dataset:
    def each(name: str) -> np.ndarray:
        return np.array([getattr(result, name) for result in results])

    weights = {kind: np.array([result.weights[kind] for result in results]) for kind in results[0].weights}
    dataset = structure_dataset(molecule, results[0].lewis, each("coefficients"), weights, "state structure").assign(
        tau=variable("state", each("tau"), "1", "trust factor", headline=True),
        state_energy=variable("state", each("energy"), "hartree", "energy of the projected function"),
        reference_energy=variable("state", each("reference_energy"), "hartree", "energy of the reference"),
        eigenvalue=variable("state", each("eigenvalue"), "hartree", "nearest eigenvalue in the structures"),
        eigenvector=variable("state structure", each("eigenvector"), "1", "its eigenvector"),
        structure_count=variable("", results[0].structure_count, "1", "structures, listed or not"),
        weights_by_pairs=variable("state pairs", each("weights_by_pairs"), "1", "weight by doubly occupied orbitals"),
    )
    dataset.coords["pairs"] = labels("pairs", range(dataset.sizes["pairs"]))
    if results[0].overlap is not None:
        dataset["overlap"] = variable("structure other_structure", results[0].overlap, "1", "overlap")
    warnings = [f"State {number}: {warning}" for number, result in enumerate(results) for warning in result.warnings]
    return dataset.assign_coords(state=labels("state", range(len(results)))).assign_attrs(warnings="\n".join(warnings))


def huckel(molecule: Settings, pi: list[int], structures: Choice | None) -> xr.Dataset:
    geometry = Molecule.from_dict(molecule)
    result = huckel_projection(geometry, pi, structures)
    dataset = structure_dataset(
        geometry, result.lewis, result.coefficients, all_weights(result.coefficients, result.overlap)
    )
    return dataset.assign(huckel_tau=variable("", result.tau, "1", "trust factor")).assign_attrs(
        warnings="\n".join(result.warnings)
    )
