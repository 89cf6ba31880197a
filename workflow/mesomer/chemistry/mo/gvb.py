"""GVB(1/2), which is CASSCF(2,2) on the σ pair of one bond, along that bond's dissociation."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from pyscf import fci, gto, mcscf

from mesomer.chemistry.lewis.atomic_orbitals import AtomicOrbitals
from mesomer.chemistry.mo.footprint import check_level
from mesomer.chemistry.mo.scf import hartree_fock, new_scf, total_density
from mesomer.core.arrays import Matrix
from mesomer.core.basis.mole import from_pyscf, moved
from mesomer.core.errors import CalculationError
from mesomer.core.numerics.linear import complement, lowdin, project_out, span
from mesomer.core.units import ANGSTROM


@dataclass(frozen=True, eq=False)
class PairState:
    """A converged CASSCF(2,2). ``orbitals`` holds the core and then the two active ones."""

    energy: float
    orbitals: Matrix
    density: Matrix


def gvb_curve(mols: Sequence[gto.Mole], bond: tuple[int, int]) -> list[PairState]:
    """Return the lowest singlet at each geometry.

    PySCF's default active space turns π at short range and triplet at long range. So we start from the σ
    hybrids at a normal bond length and carry the orbitals outwards. An ionic solution can outlive its
    crossing with the covalent one, so a second pass comes in from the separate atoms.
    """
    check_level(mols[0], "casscf")
    molecule = from_pyscf(mols[0])
    normal = float(molecule.covalent_radii[list(bond)].sum())
    lengths = np.array([from_pyscf(mol).distance(*bond) for mol in mols])
    start = _sigma_guess(moved(mols[0], molecule.with_bond_length(*bond, normal)), bond)
    order = np.argsort(lengths).tolist()
    longer = [index for index in order if lengths[index] >= normal]
    states: dict[int, PairState] = {}
    for leg in (longer, [index for index in reversed(order) if index not in longer]):
        orbitals = start
        for index in leg:
            states[index] = _optimise(mols[index], orbitals, bond)
            orbitals = states[index].orbitals
    if longer and lengths[longer[-1]] > 1.5 * normal:
        orbitals = _optimise(mols[longer[-1]], states[longer[-1]].orbitals, bond, triplet=True).orbitals
        for index in reversed(longer):
            state = _optimise(mols[index], orbitals, bond)
            if state.energy > states[index].energy + 1e-6:
                break
            states[index], orbitals = state, state.orbitals
    return [states[index] for index in range(len(mols))]


def _sigma_guess(mol: gto.Mole, bond: tuple[int, int]) -> Matrix:
    field = hartree_fock(mol)
    atomic = AtomicOrbitals(mol)
    density = total_density(field)
    hybrids = atomic.bond_hybrids(*bond, density, np.zeros_like(density))
    occupied = field.mo_coeff[:, field.mo_occ > 0]
    pair = occupied @ np.linalg.svd(occupied.T @ atomic.overlap @ hybrids)[0][:, :1]
    return np.hstack([complement(occupied, pair, atomic.overlap), hybrids])


def _optimise(mol: gto.Mole, guess: Matrix, bond: tuple[int, int], triplet: bool = False) -> PairState:
    overlap = mol.intor_symmetric("int1e_ovlp")
    core = lowdin(guess[:, :-2], overlap)
    occupied = np.hstack([core, lowdin(project_out(guess[:, -2:], core, overlap), overlap)])
    casscf = mcscf.CASSCF(new_scf(mol), 2, (2, 0) if triplet else (1, 1))
    if not triplet:
        # For two electrons, a symmetric CI matrix is a singlet.
        casscf.fcisolver = fci.direct_spin0.FCI(mol)
    casscf.conv_tol, casscf.max_cycle_macro, casscf.chkfile = 1e-9, 12, None
    casscf.kernel(np.hstack([occupied, complement(span(np.eye(mol.nao), overlap), occupied, overlap)]))
    if not casscf.converged:
        # The one-step solver circles for ever where the second orbital is almost empty.
        casscf.max_cycle_macro = 200
        casscf.mc2step(casscf.mo_coeff)
    if not casscf.converged:
        molecule = from_pyscf(mol)
        length = molecule.distance(*bond) / ANGSTROM
        raise CalculationError(f"CASSCF(2,2) of {molecule.formula} did not converge at {length:.3f} angstrom.")
    orbitals = casscf.mo_coeff[:, : occupied.shape[1]]
    return PairState(float(casscf.e_tot), orbitals, casscf.make_rdm1())
