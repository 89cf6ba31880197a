"""From a molecule to the block-localised energy, its decomposition, its gradient and its geometry."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from mesomer.analyses.blw import BLWOptions
from mesomer.analyses.blw.fragments import Fragment, FragmentBlocks, find_fragments, partition
from mesomer.analyses.blw.lewis_blocks import lewis_blocks
from mesomer.analyses.blw.result import BLWResult
from mesomer.analyses.blw.states import Level, Localised, localise
from mesomer.analyses.blw.structure import ChosenStructure, choose_structure, read_structure
from mesomer.analyses.blw.warnings import basis_warnings, fragment_warnings, structure_warnings
from mesomer.analyses.resonance.solve import further_sites
from mesomer.analyses.resonance.warnings import degenerate_state
from mesomer.chemistry.lewis.intrinsic import intrinsic_density
from mesomer.chemistry.mo.densities import density_of
from mesomer.chemistry.mo.functionals import read_functional
from mesomer.chemistry.mo.kohn_sham import field_gradient, field_warnings, level_name, self_consistent
from mesomer.chemistry.mo.properties import density_properties
from mesomer.chemistry.mo.relaxation import GRADIENT_TIGHTNESS, Relaxed, check_movable, relax, relaxation_warnings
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
from mesomer.core.notices import Notice, announce, warn
from mesomer.core.numerics.linear import eigenvectors_within, independent_functions
from mesomer.outlets.subject import Subject

# In hartree: a localised determinant that lies further below the SCF shows that the SCF missed its lowest state.
_BELOW = 1e-6


def solve(subject: Subject, options: BLWOptions) -> BLWResult:
    mol = with_alpha_excess(subject.mol)
    check(from_pyscf(mol), options)
    level = Level(read_functional(options.functional), read_solvent(options.solvent), is_fitted(mol, None))
    monitor = Monitor(options.progress, options.max_iterations, GRADIENT_TIGHTNESS if options.needs_gradients else 1)
    if subject.density:
        field = level.delocalised(mol, subject.density.spins)
    else:
        field = self_consistent(mol, level.functional, level.solvent, level.is_fitted, subject.start)
    minimum = None
    if options.optimise:
        # What is asked is checked against the density before the long part.
        (_fragments_of if options.fragments else _structure_of)(density_of(field), options)
        minimum, field = _relax_delocalised(level, field, options)
    result, state = (_of_fragments if options.fragments else _of_structure)(level, field, options, monitor)
    if minimum:
        result = replace(result, relaxed=(relaxed := _relax_localised(level, state, monitor, options)))
        announce(relaxation_warnings(from_pyscf(mol), minimum, [relaxed]))
    return replace(result, gradient=state.gradient if options.gradient else None, delocalised_relaxed=minimum)


def check(molecule: Molecule, options: BLWOptions) -> None:
    """Refuse what can be seen to be wrong before any calculation."""
    further_sites(molecule, options)
    if options.needs_gradients:
        check_movable(molecule)
    if options.structure is not None:
        read_structure(molecule, options.structure)
    if not all(isinstance(atoms, Sequence) for atoms in options.fragments):
        raise InputError(f"each fragment is a list of atoms, as in [[6], [7, 8, 9]], not {list(options.fragments)}.")
    if options.fragments and (options.structure is not None or options.active):
        raise InputError("give fragments or a Lewis structure, and not both.")
    count = len(partition(molecule, options.fragments)) if options.fragments else 0
    for name, stated in (("charges", options.fragment_charges), ("multiplicities", options.fragment_multiplicities)):
        if len(stated) > count:
            raise InputError(f"{len(stated)} {name} are given for {count} fragments.")
    if 0 in options.fragment_multiplicities:
        raise InputError("a multiplicity is 2S + 1, and so cannot be 0.")


def scan_warnings(first: BLWResult, result: BLWResult) -> Iterator[Notice]:
    if (result.structure, result.fragments) != (first.structure, first.fragments):
        yield Notice(
            "step-in-scan",
            "The structure, or the fragments' charges and spins, are not those of the first point, so the curve may "
            "have a step. State them to keep them.",
        )


def _structure_of(density: Density, options: BLWOptions) -> ChosenStructure:
    return choose_structure(density, further_sites(from_pyscf(density.mol), options), options.structure)


def _fragments_of(density: Density, options: BLWOptions) -> list[Fragment]:
    parts = partition(from_pyscf(density.mol), options.fragments)
    return find_fragments(intrinsic_density(density), parts, options.fragment_charges, options.fragment_multiplicities)


def _of_structure(level: Level, field: SCF, options: BLWOptions, monitor: Monitor) -> tuple[BLWResult, Localised]:
    density = density_of(field)
    chosen = _structure_of(density, options)
    blocks = lewis_blocks(chosen)
    state = localise(level, blocks, blocks.guess(density), monitor, field)
    announce(structure_warnings(chosen, further_sites(from_pyscf(field.mol), options), state))
    result = _compared(level, state, field, monitor)
    return replace(result, structure=chosen.lewis.text, lewis=chosen.lewis), state


def _of_fragments(level: Level, field: SCF, options: BLWOptions, monitor: Monitor) -> tuple[BLWResult, Localised]:
    density = density_of(field)
    blocks = FragmentBlocks(field.mol, fragments := _fragments_of(density, options))
    apart, orbitals = _free_fragments(level, blocks, density)
    state = localise(level, blocks, orbitals, monitor, field)
    announce(fragment_warnings(blocks))
    result = _compared(level, state, field, monitor)
    decomposition = {
        "frozen": state.first_energy - apart,
        "polarisation": result.energy - state.first_energy,
        "charge_transfer": -result.resonance_energy,
        "total": result.delocalised_energy - apart,
    }
    return replace(result, fragments=fragments, decomposition=decomposition), state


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
            eigenvectors_within(basis, overlap @ share @ overlap)[1][:, :n]
            for share, n in zip(shares, counts, strict=True)
        ]
        field = level.delocalised(mol, np.array([orbitals @ orbitals.T for orbitals in start]))
        energy += field.e_tot
        for spin, found in enumerate(spins):
            orbitals, filled = (
                (field.mo_coeff[spin], field.mo_occ[spin]) if fragment.spin else (field.mo_coeff, field.mo_occ)
            )
            found.append(atom_functions(blocks.mol, fragment.indices) @ orbitals[:, filled > 0])
    return float(energy), np.hstack([part for found in spins[: len(blocks.model.structures)] for part in found])


def _compared(level: Level, state: Localised, field: SCF, monitor: Monitor) -> BLWResult:
    mol, energy = field.mol, state.evaluation.energy
    if energy < field.e_tot - _BELOW:
        field = level.delocalised(mol, state.evaluation.spins)
        warn("scf-restarted", "The first SCF lay above the localised state, so it was run again from that.")
        if energy < field.e_tot - _BELOW:
            raise CalculationError("the SCF finds no state below the localised one, so there is no resonance energy.")
    name, density = level_name(field, level.solvent), density_of(field)
    return BLWResult(
        level=name,
        energy=energy,
        delocalised_energy=float(field.e_tot),
        evaluations=monitor.evaluations,
        properties=density_properties(f"block-localised {name}", mol, state.evaluation.spins),
        delocalised_properties=density_properties(name, mol, density.spins),
        warnings=[*field_warnings(field), *degenerate_state(density), *basis_warnings(mol)],
        mol=mol,
    )


def _relax_delocalised(level: Level, field: SCF, options: BLWOptions) -> tuple[Relaxed, SCF]:
    start = field.mol

    def surface(molecule: Molecule) -> tuple[float, Matrix]:
        nonlocal field
        field = level.delocalised(moved(start, molecule), density_of(field).spins)
        return float(field.e_tot), field_gradient(field)

    return relax(from_pyscf(start), surface, options, "the delocalised state", "delocalised"), field


def _relax_localised(level: Level, state: Localised, monitor: Monitor, options: BLWOptions) -> Relaxed:
    start = state.confinement.model.mol

    def surface(molecule: Molecule) -> tuple[float, Matrix]:
        nonlocal state
        confinement = state.confinement.at(moved(start, molecule))
        state = localise(level, confinement, confinement.model.confine(state.orbitals), monitor)
        return state.evaluation.energy, state.gradient

    return relax(from_pyscf(start), surface, options, "the localised state")
