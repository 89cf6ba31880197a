"""RASSCF and CASSCF states."""

import numpy as np
import xarray as xr
from pyscf import gto

from mesomer.analyses.project.solve import active_layout, active_partition, request_of
from mesomer.chemistry.mo import rasscf as solver
from mesomer.chemistry.mo.meanfield import mean_field
from mesomer.chemistry.mo.spaces import carried, irrep_number, repartition, symmetry_partition
from mesomer.chemistry.mo.state import MOState
from mesomer.core.basis.mole import to_pyscf
from mesomer.core.integrals.hamiltonian import Hamiltonian, build_hamiltonian
from mesomer.core.molecule import Molecule
from mesomer.io.store import labels, variable
from mesomer.studies.scans import Settings, along, geometries


def _start(integrals: Hamiltonian, state: Settings, seed: xr.Dataset | None) -> solver.Partition:
    counts = [state[space] for space in ("core", "ras1", "ras2", "ras3")]
    if state["pi"] is not None or state["active"] is not None:
        return active_partition(*active_layout(integrals, request_of(state["active"], state["pi"])))
    if seed is None:
        return symmetry_partition(integrals, mean_field(integrals), state["symmetry"], counts)
    return repartition(
        solver.Partition(seed.natural_orbitals.values, (), seed.irreps.values), state["symmetry"], counts
    )


def _solve(integrals: Hamiltonian, start: solver.Partition, state: Settings) -> solver.RasResult:
    irrep = irrep_number(state["symmetry"], state["irrep"]) if state["irrep"] else 0
    roots = [0.0] * state["root"] + [1 / state["states"]] * state["states"]
    return solver.rasscf(integrals, start, roots, irrep, state["holes"], state["particles"], state["saddle"])


def _energies(result: solver.RasResult) -> xr.Dataset:
    energies = variable("state", [state.energy for state in result.states], "hartree", "energy", headline=True)
    return xr.Dataset({"state_energy": energies}, {"state": labels("state", range(len(result.states)))})


def rasscf_scan(
    molecule: Settings, scan: Settings, basis: str, cartesian: bool, state: Settings, seed: xr.Dataset | None = None
) -> xr.Dataset:
    """Each point starts from the last one's orbitals."""
    points, start = [], None
    for geometry in geometries(molecule, scan):
        integrals = build_hamiltonian(to_pyscf(geometry, basis, cartesian))
        result = _solve(integrals, carried(start or _start(integrals, state, seed), integrals.overlap), state)
        points.append(_energies(result))
        start = result.natural
        del integrals
    return along(points, scan)


def rasscf(
    molecule: Settings, basis: str, cartesian: bool, state: Settings, seed: xr.Dataset | None = None
) -> xr.Dataset:
    mol = to_pyscf(Molecule.from_dict(molecule), basis, cartesian)
    integrals = build_hamiltonian(mol)
    result = _solve(integrals, _start(integrals, state, seed), state)
    first = result.states[0]
    with mol.with_common_origin(mol.atom_charges() @ mol.atom_coords() / mol.atom_charges().sum()):
        moments = np.tensordot(mol.intor_symmetric("int1e_rr")[::4], result.density)
    return (
        _energies(result)
        .assign(
            {
                "determinants": variable("", result.determinants, "1", "determinants"),
                "second_moment": variable(
                    "axis", moments, "bohr^2", "sum over the electrons of the squared coordinate"
                ),
                "core_orbitals": variable("function core", first.core, "1", "core orbitals"),
                "active_orbitals": variable("function active", first.active, "1", "active orbitals"),
                "alpha_strings": variable("alpha_string alpha_electron", first.alpha, "1", "α strings"),
                "beta_strings": variable("beta_string beta_electron", first.beta, "1", "β strings"),
                "amplitudes": variable(
                    "state alpha_string beta_string", [s.amplitudes for s in result.states], "1", "CI vectors"
                ),
                "natural_orbitals": variable(
                    "function natural", result.natural.orbitals, "1", "natural orbitals of each space"
                ),
                "irreps": variable("natural", result.natural.irreps, "1", "irreps, as PySCF numbers them"),
            },
        )
        .assign_coords(axis=labels("axis", list("xyz")))
    )


def stored_states(mol: gto.Mole, data: xr.Dataset) -> list[MOState]:
    shared = [data[name].values for name in ("core_orbitals", "active_orbitals", "alpha_strings", "beta_strings")]
    return [
        MOState(mol, float(energy), shared[0], shared[1], shared[2], shared[3], amplitudes)
        for energy, amplitudes in zip(data.state_energy.values, data.amplitudes.values, strict=True)
    ]
