"""Total energies at the molecular-orbital levels that bond energies are compared with."""

import numpy as np
from pyscf import cc, gto

from mesomer.errors import CalculationError
from mesomer.integrals.basis import from_pyscf
from mesomer.integrals.linear import eigenvectors_within
from mesomer.reference.scf import FUNCTIONALS, SCF, converge, hartree_fock, new_scf, settle
from mesomer.reference.valence import core_orbitals

LEVELS = ("rhf", "lda", "b3lyp", "b3lyp5", "ccsd", "ccsd(t)")
_SMALL_GAP = 0.05


def total_energy(mol: gto.Mole, level: str) -> float:
    """Radicals are ROHF, with unrestricted amplitudes in coupled cluster, and unrestricted in DFT."""
    if level in FUNCTIONALS:
        field = new_scf(mol, FUNCTIONALS[level])
        # A grid is not quite spherical, so an atom's open p shell goes on turning in it for ever.
        field = converge((field.to_uks() if mol.spin else field).set(conv_tol=1e-7))
        # The test for stability is dear in DFT, where a stretched bond shows as a small gap.
        if not mol.spin and _gap(field) < _SMALL_GAP:
            field = settle(field)
        return float(field.e_tot)
    field, frozen = settle(hartree_fock(mol)), core_orbitals(mol)
    if level == "rhf" or mol.nelectron - 2 * frozen < 2:
        return float(field.e_tot)
    if mol.spin and level == "ccsd(t)":
        field = _semicanonical(field.to_uhf(), frozen)
    cluster = cc.CCSD(field, frozen=frozen).run(max_cycle=100)
    if not cluster.converged:
        raise CalculationError(f"the CCSD of {from_pyscf(mol).formula} did not converge.")
    return float(cluster.e_tot + (cluster.ccsd_t() if level == "ccsd(t)" and mol.nelectron - 2 * frozen > 2 else 0))


def _gap(field: SCF) -> float:
    """Return a closed shell's LUMO less its HOMO, which is infinite if no orbital is empty."""
    pairs = field.mol.nelec[0]
    return float(field.mo_energy[pairs:].min(initial=np.inf) - field.mo_energy[pairs - 1])


def _semicanonical(field: SCF, frozen: int) -> SCF:
    """The triples correction assumes that each spin's Fock matrix is diagonal among its occupied and empty orbitals."""
    field.mo_coeff = [orbitals.copy() for orbitals in field.mo_coeff]
    for orbitals, fock, count in zip(field.mo_coeff, field.get_fock(), field.mol.nelec, strict=True):
        for block in (slice(frozen, count), slice(count, None)):
            orbitals[:, block] = eigenvectors_within(orbitals[:, block], -fock)[1]
    return field
