"""A valence-bond result as a dataset."""

from collections.abc import Mapping, Sequence

import numpy as np
import xarray as xr

from mesomer.analyses.vb.interpret.lewis import active_indices
from mesomer.analyses.vb.solution import Solution
from mesomer.chemistry.lewis.stored import structure_dataset
from mesomer.chemistry.mo.stored import atom_coordinates, geometry_variables, property_variables, stacked_properties
from mesomer.chemistry.nonorthogonal.evaluators import fits_strings
from mesomer.core.basis.mole import from_pyscf
from mesomer.io.store import labels, variable


def vb_dataset(result: Solution, diabatic: Mapping[str, Sequence[int]] | None = None) -> xr.Dataset:
    """``diabatic`` gives names to the result's diabatic states."""
    model = result.wave_function.model
    active = result.orbitals[:, active_indices(model)]
    dataset = structure_dataset(
        from_pyscf(result.mol), result.wave_function.lewis, result.coefficients, result.weights
    ).assign(
        energy=variable(
            "", result.energy, "hartree", "mean energy" if result.states else "energy", headline=not result.states
        ),
        mean_field_energy=variable("", result.mean_field_energy or np.nan, "hartree", "Hartree-Fock energy"),
        unconfined_energy=variable("", result.unconfined_energy or np.nan, "hartree", "CASSCF in the same space"),
        mean_field_state=variable("", result.electronic_state, "1", "state of the mean field"),
        active_electrons=variable("", result.active["electrons"], "1", "active electrons"),
        active_orbitals=variable("", ", ".join(result.active["orbitals"]), "1", "active orbitals"),
        setup=variable("", result.setup, "1", "how the active orbitals are confined"),
        evaluations=variable("", result.evaluations, "1", "evaluations of energy and gradient"),
        structure_count=variable("", result.structure_count, "1", "structures, listed or not"),
        weights_by_pairs=variable("pairs", result.weights_by_pairs, "1", "weight by doubly occupied active orbitals"),
        active_overlap=variable(
            "site other_site", active.T @ model.overlap @ active, "1", "overlap of the active orbitals"
        ),
        orbitals=variable("function orbital", result.orbitals, "1", "orbital coefficients"),
    )
    dataset.coords["pairs"] = labels("pairs", range(len(result.weights_by_pairs)))
    if fits_strings(model):
        energies = result.hamiltonian.diagonal()
        dataset["structure_energy"] = variable("structure", energies, "hartree", "energy in these orbitals")
    if result.davidson_correction is not None:
        dataset["davidson_correction"] = variable("", result.davidson_correction, "hartree", "Davidson correction")
    if result.correlation and result.reference_energy is not None:
        dataset["correlation"] = variable("", result.correlation, "1", "kind of correlation")
        dataset["reference_energy"] = variable("", result.reference_energy, "hartree", "energy before the correlation")
    if result.ci_structures:
        dataset["excited_structures"] = variable("", result.ci_structures, "1", "structures in the CI")
    if result.region:
        dataset["relaxed_region"] = variable("", result.region.sentence(result.mol), "1", "atoms whose orbitals relax")
    if result.solvent:
        dataset["solvent_model"] = variable("", result.solvent, "1", "solvent")
    dataset = dataset.assign(
        property_variables(result.properties) | geometry_variables(result.gradient, result.relaxed)
    )
    dataset = dataset.assign_coords(atom_coordinates(result.mol))
    if result.properties.method != result.method:
        dataset["properties_method"] = variable("", result.properties.method, "1", "method of the properties")
    if result.states:
        dataset.update(_averaged_states(result))
    if result.diabatic_energies:
        dataset.update(
            _diabatic_states(result, diabatic or {"+".join(map(str, key)): key for key in result.diabatic_energies})
        )
    return dataset.assign_attrs(warnings="\n".join(result.warnings))


def _averaged_states(result: Solution) -> xr.Dataset:
    states = result.states
    weights = [state.weights["chirgwin_coulson"] for state in states]
    variables = {
        "state_energy": variable(
            "state", [state.energy for state in states], "hartree", "energy of each state", headline=True
        ),
        "state_coefficients": variable("state structure", [state.coefficients for state in states], "1", "coefficient"),
        "state_weights": variable(
            "state structure", weights, "1", "Chirgwin-Coulson weight in each state", headline=True
        ),
        **stacked_properties([state.properties for state in states], "state_", "state"),
    }
    return xr.Dataset(variables, {"state": labels("state", [state.root for state in states])})


def _diabatic_states(result: Solution, subsets: Mapping[str, Sequence[int]]) -> xr.Dataset:
    keys = [tuple(sorted(set(subset))) for subset in subsets.values()]
    each = [result.diabatic_properties[key] for key in keys]
    variables = {
        "diabatic_energy": variable(
            "diabat", [result.diabatic_energies[key] for key in keys], "hartree", "diabatic energy"
        ),
        "resonance_energy": variable(
            "diabat", [result.resonance_energies[key] for key in keys], "hartree", "resonance energy"
        ),
        "diabatic_active_overlap": variable(
            "diabat site other_site", [own.active_overlaps for own in each], "1", "overlap of the active orbitals"
        ),
        **stacked_properties(each, "diabatic_", "diabat"),
    }
    if result.diabatic_gradients:
        gradients = [result.diabatic_gradients[key] for key in keys]
        variables["diabatic_gradient"] = variable("diabat atom axis", gradients, "hartree/bohr", "nuclear gradient")
    if result.diabatic_relaxed:
        energies, files = zip(
            *((result.adiabatic_resonance_energies[k], result.diabatic_relaxed[k].xyz) for k in keys), strict=True
        )
        variables["adiabatic_resonance_energy"] = variable("diabat", energies, "hartree", "adiabatic resonance energy")
        variables["diabatic_xyz"] = variable("diabat", files, "angstrom", "the relaxed geometry, as an xyz file")
    return xr.Dataset(variables, {"diabat": labels("diabat", list(subsets))})
