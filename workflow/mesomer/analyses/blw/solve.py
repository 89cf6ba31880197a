"""From a request to the block-localised energy, its decomposition, its gradient and its geometry."""

from dataclasses import replace

import numpy as np
from pyscf import gto

from mesomer.analyses.blw.fragments import Fragment, FragmentBlocks, find_fragments, partition
from mesomer.analyses.blw.lewis_blocks import lewis_blocks
from mesomer.analyses.blw.request import BLWRequest
from mesomer.analyses.blw.solution import BLWSolution
from mesomer.analyses.blw.states import Level, Localised, field_gradient, localise
from mesomer.analyses.blw.structure import ChosenStructure, choose_structure
from mesomer.analyses.blw.warnings import basis_warnings, fragment_warnings, structure_warnings
from mesomer.analyses.resonance.warnings import degenerate_state
from mesomer.chemistry.lewis.intrinsic import intrinsic_density
from mesomer.chemistry.mo.densities import density_of
from mesomer.chemistry.mo.kohn_sham import gap_warnings, level_name, read_functional, self_consistent
from mesomer.chemistry.mo.properties import density_properties
from mesomer.chemistry.mo.relaxation import GeometryTask, Relaxed, check_movable, relax, relaxation_warnings
from mesomer.chemistry.mo.scf import SCF
from mesomer.chemistry.nonorthogonal.optimise import Monitor
from mesomer.core.arrays import Matrix
from mesomer.core.basis.angular import atom_functions
from mesomer.core.basis.density import Density
from mesomer.core.basis.mole import from_pyscf, moved, with_alpha_excess
from mesomer.core.errors import CalculationError, InputError
from mesomer.core.integrals.hamiltonian import is_fitted
from mesomer.core.integrals.solvent import read_solvent
from mesomer.core.molecule import Molecule
from mesomer.core.numerics.linear import eigenvectors_within, independent_functions

LOCALISED, DELOCALISED = "the localised state", "the delocalised state"
# In hartree: a localised determinant that lies further below the SCF shows that the SCF missed its lowest state.
_BELOW = 1e-6


def solve_blw(mol: gto.Mole, request: BLWRequest, task: GeometryTask, monitor: Monitor) -> BLWSolution:
    mol = with_alpha_excess(mol)
    request.check(from_pyscf(mol))
    level = Level(read_functional(request.functional), read_solvent(request.solvent), is_fitted(mol, None))
    if task:
        check_movable(from_pyscf(mol))
        monitor = replace(monitor, tightness=GeometryTask.TIGHTNESS)
    field, minimum = self_consistent(mol, level.functional, level.solvent, level.is_fitted, request.density), None
    if task.optimise:
        # What is asked is checked against the density before the long part.
        (_fragments_of if request.fragments else _structure_of)(density_of(field), request)
        minimum, field = _relax_delocalised(level, field, monitor, task)
    solution, state = (_of_fragments if request.fragments else _of_structure)(level, field, request, monitor)
    if minimum:
        relaxed = _relax_localised(level, state, monitor, task)
        doubted = relaxation_warnings(from_pyscf(mol), minimum, [relaxed])
        solution = replace(solution, relaxed=relaxed, warnings=[*solution.warnings, *doubted])
    return replace(solution, gradient=state.gradient if task.gradient else None, delocalised_relaxed=minimum)


def _structure_of(density: Density, request: BLWRequest) -> ChosenStructure:
    return choose_structure(density, request.words(from_pyscf(density.mol)), request.structure)


def _fragments_of(density: Density, request: BLWRequest) -> list[Fragment]:
    parts = partition(from_pyscf(density.mol), request.fragments)
    return find_fragments(intrinsic_density(density), parts, request.fragment_charges, request.fragment_multiplicities)


def _of_structure(level: Level, field: SCF, request: BLWRequest, monitor: Monitor) -> tuple[BLWSolution, Localised]:
    density = density_of(field)
    chosen = _structure_of(density, request)
    blocks = lewis_blocks(chosen)
    state = localise(level, blocks, blocks.guess(density), monitor, field)
    warnings = structure_warnings(chosen, request.words(from_pyscf(field.mol)), state)
    solution = _compared(level, state, field, monitor, list(warnings))
    return replace(solution, structure=chosen.lewis.text, lewis=chosen.lewis), state


def _of_fragments(level: Level, field: SCF, request: BLWRequest, monitor: Monitor) -> tuple[BLWSolution, Localised]:
    density = density_of(field)
    blocks = FragmentBlocks(field.mol, fragments := _fragments_of(density, request))
    apart, orbitals = _free_fragments(level, blocks, density)
    state = localise(level, blocks, orbitals, monitor, field)
    solution = _compared(level, state, field, monitor, list(fragment_warnings(blocks)))
    decomposition = {
        "frozen": state.first_energy - apart,
        "polarisation": solution.energy - state.first_energy,
        "charge_transfer": -solution.resonance_energy,
        "total": solution.delocalised_energy - apart,
    }
    return replace(solution, fragments=fragments, decomposition=decomposition), state


def _free_fragments(level: Level, blocks: FragmentBlocks, density: Density) -> tuple[float, Matrix]:
    """Return the sum of their energies, and their occupied orbitals in the order of the model's."""
    energy, spins = 0.0, (list[Matrix](), list[Matrix]())
    for fragment in blocks.fragments:
        mol, counts = fragment.alone(blocks.mol), fragment.electrons(blocks.mol)
        if not any(counts):
            if level.solvent:
                raise InputError("a fragment without electrons has no meaningful energy in a solvent.")
            energy += mol.energy_nuc()
            continue
        overlap = mol.intor_symmetric("int1e_ovlp")
        basis = independent_functions(np.eye(mol.nao), overlap)
        if max(counts) > basis.shape[1]:
            raise InputError(f"the fragment {from_pyscf(mol).species} has too few functions for its electrons.")
        shares = blocks.share_of(density, fragment)
        shares = shares if fragment.spin else np.array([shares.mean(axis=0)] * 2)
        start = [
            eigenvectors_within(basis, overlap @ own @ overlap)[1][:, :n] for own, n in zip(shares, counts, strict=True)
        ]
        field = level.delocalised(mol, np.array([own @ own.T for own in start]))
        energy += field.e_tot
        for spin, found in enumerate(spins):
            own, filled = (
                (field.mo_coeff[spin], field.mo_occ[spin]) if fragment.spin else (field.mo_coeff, field.mo_occ)
            )
            found.append(atom_functions(blocks.mol, fragment.indices) @ own[:, filled > 0])
    return float(energy), np.hstack([own for found in spins[: len(blocks.model.structures)] for own in found])


def _compared(level: Level, state: Localised, field: SCF, monitor: Monitor, warnings: list[str]) -> BLWSolution:
    mol, energy = field.mol, state.evaluation.energy
    if energy < field.e_tot - _BELOW:
        field = level.delocalised(mol, state.evaluation.spins)
        warnings = [*warnings, "The first SCF lay above the localised state, so it was run again from that."]
        if energy < field.e_tot - _BELOW:
            raise CalculationError("the SCF finds no state below the localised one, so there is no resonance energy.")
    name, density = level_name(field, level.solvent), density_of(field)
    return BLWSolution(
        level=name,
        energy=energy,
        delocalised_energy=float(field.e_tot),
        evaluations=monitor.evaluations,
        structure=None,
        fragments=[],
        decomposition=None,
        properties=density_properties(f"block-localised {name}", mol, state.evaluation.spins),
        delocalised_properties=density_properties(name, mol, density.spins),
        warnings=[*warnings, *gap_warnings(field), *degenerate_state(density), *basis_warnings(mol)],
        mol=mol,
        lewis=None,
    )


def _relax_delocalised(level: Level, field: SCF, monitor: Monitor, task: GeometryTask) -> tuple[Relaxed, SCF]:
    start = field.mol

    def surface(molecule: Molecule) -> tuple[float, Matrix]:
        nonlocal field
        field = level.delocalised(moved(start, molecule), density_of(field).spins)
        return float(field.e_tot), field_gradient(field)

    return relax(from_pyscf(start), surface, DELOCALISED, task, monitor.progress), field


def _relax_localised(level: Level, state: Localised, monitor: Monitor, task: GeometryTask) -> Relaxed:
    start = state.confinement.model.mol

    def surface(molecule: Molecule) -> tuple[float, Matrix]:
        nonlocal state
        confinement = state.confinement.at(moved(start, molecule))
        state = localise(level, confinement, confinement.model.confine(state.orbitals), monitor)
        return state.evaluation.energy, state.gradient

    return relax(from_pyscf(start), surface, LOCALISED, task, monitor.progress)
