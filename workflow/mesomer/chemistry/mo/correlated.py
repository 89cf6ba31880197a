"""Total energies at the molecular-orbital levels that bond energies are compared with."""

import numpy as np
from pyscf import cc, gto

from mesomer.chemistry.lewis.atomic_orbitals import core_orbitals
from mesomer.chemistry.lewis.inner_shells import inner_shells_first, unmixing
from mesomer.chemistry.mo.congruence import congruent
from mesomer.chemistry.mo.footprint import check_level
from mesomer.chemistry.mo.quadrature import store_grid
from mesomer.chemistry.mo.scf import FUNCTIONALS, SCF, SMALL_GAP, converge, follow_instabilities, hartree_fock, new_scf
from mesomer.core.basis.mole import from_pyscf
from mesomer.core.errors import CalculationError
from mesomer.core.numerics.linear import eigenvectors_within

LEVELS = ("rhf", "lda", "b3lyp", "b3lyp5", "ccsd", "ccsd(t)")


def orbital_field(mol: gto.Mole, level: str) -> SCF:
    """Return the Kohn-Sham solution of a functional, and else the Hartree-Fock one."""
    check_level(mol, level)
    if level not in FUNCTIONALS:
        return follow_instabilities(hartree_fock(mol))
    field = _kohn_sham(mol, FUNCTIONALS[level])
    # The test for stability is dear in DFT, where a stretched bond shows as a small gap.
    return follow_instabilities(field) if not mol.spin and np.ptp(frontier_energies(field)) < SMALL_GAP else field


def total_energy(mol: gto.Mole, level: str, field: SCF | None = None) -> float:
    """Radicals are ROHF, with unrestricted amplitudes in coupled cluster, and unrestricted in DFT."""
    field, frozen = field or orbital_field(mol, level), core_orbitals(mol)
    if level in ("rhf", *FUNCTIONALS) or mol.nelectron - 2 * frozen < 2:
        return float(field.e_tot)
    field = with_inner_shells_first(field)
    if mol.spin and level == "ccsd(t)":
        field = _semicanonical(field.to_uhf(), frozen)
    cluster = cc.CCSD(field, frozen=frozen).run(max_cycle=100)
    if not cluster.converged:
        raise CalculationError(f"the CCSD of {from_pyscf(mol).formula} did not converge.")
    return float(cluster.e_tot + (cluster.ccsd_t() if level == "ccsd(t)" and mol.nelectron - 2 * frozen > 2 else 0))


def with_inner_shells_first(field: SCF) -> SCF:
    """Return a restricted solution whose first orbitals are those that a frozen core should hold."""
    mixing, pairs = np.eye(len(field.mo_occ)), field.mol.nelec[1]
    turn = unmixing(field.mol, field.mo_coeff[:, :pairs], field.mo_energy[:pairs])
    mixing[:pairs, :pairs] = turn[:, inner_shells_first(field.mol, field.mo_coeff[:, :pairs] @ turn)]
    return field.copy().set(mo_coeff=field.mo_coeff @ mixing, mo_energy=field.mo_energy @ mixing**2)


def radicals_energy(first: gto.Mole, second: gto.Mole, level: str) -> float:
    """Return the sum for the two halves of a molecule. Congruent halves are calculated once."""
    energy = total_energy(first, level)
    return energy + (energy if congruent(from_pyscf(first), from_pyscf(second)) else total_energy(second, level))


def _kohn_sham(mol: gto.Mole, functional: str) -> SCF:
    """A closed shell takes its first iterations on the coarsest grid."""
    # A grid is not quite spherical, so an atom's open p shell goes on turning in it for ever.
    field = new_scf(mol, functional).set(conv_tol=1e-7)
    if mol.spin:
        return converge(field.to_uks())
    rough = new_scf(mol, functional).set(conv_tol=1e-5, conv_check=False)
    rough.grids.level = 0
    store_grid(rough).kernel()
    field.set(_eri=rough._eri, conv_check=False, diis_start_cycle=0)
    return converge(store_grid(field), rough.make_rdm1() if rough.converged else None)


def frontier_energies(field: SCF) -> tuple[float, float]:
    """Return a closed shell's HOMO and LUMO, which is infinite if no orbital is empty."""
    pairs = field.mol.nelec[0]
    return float(field.mo_energy[pairs - 1]), float(field.mo_energy[pairs:].min(initial=np.inf))


def _semicanonical(field: SCF, frozen: int) -> SCF:
    """The triples correction assumes that each spin's Fock matrix is diagonal among its occupied and empty orbitals."""
    field.mo_coeff = [orbitals.copy() for orbitals in field.mo_coeff]
    for orbitals, fock, count in zip(field.mo_coeff, field.get_fock(), field.mol.nelec, strict=True):
        for block in (slice(frozen, count), slice(count, None)):
            orbitals[:, block] = eigenvectors_within(orbitals[:, block], -fock)[1]
    return field
