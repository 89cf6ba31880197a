"""Mean-field calculations that converge or say so."""

from typing import Any

from pyscf import gto, scf
from pyscf.scf.stability import rhf_internal, uhf_internal

from mesomer.core.arrays import Matrix
from mesomer.core.basis.mole import from_pyscf
from mesomer.core.errors import CalculationError
from mesomer.core.progress import LARGE_BASIS, tell

# One of PySCF's Hartree-Fock or Kohn-Sham objects, which have no type annotations.
SCF = Any

# B3LYP takes its local correlation from VWN3 in Gaussian, and from VWN5 in GAMESS.
FUNCTIONALS = {"lda": "slater,vwn5", "b3lyp": "b3lypg", "b3lyp5": "b3lyp5"}
# In hartree. A Kohn-Sham solution with a smaller gap may be unstable, as at a stretched bond.
SMALL_GAP = 0.05
_MAX_DESCENTS = 6


def new_scf(mol: gto.Mole, functional: str | None = None, is_unrestricted: bool = False) -> SCF:
    """Return Hartree-Fock, or Kohn-Sham with ``functional``, not yet run."""
    if functional is None:
        field = (scf.uhf.UHF if is_unrestricted else scf.RHF)(mol)
    else:
        from pyscf import dft

        field = (dft.uks.UKS if is_unrestricted else dft.RKS)(mol, xc=functional)
    field.chkfile, field.verbose = None, 0
    # PySCF looks this up, and a missing attribute makes it import all its modules.
    field.gcp = None
    if mol.nao >= LARGE_BASIS:
        field.callback = _tell_cycle
    return field


def _tell_cycle(state: dict[str, Any]) -> None:
    """``state`` has the variables of PySCF's first-order or second-order loop."""
    tell(f"SCF: cycle {state.get('cycle', state.get('imacro', 0)) + 1}, energy {state['e_tot']:.8f}")


def converge(field: SCF, density: Matrix | None = None) -> SCF:
    """Run a mean field, by second-order steps if DIIS does not get there."""
    field.kernel(dm0=density)
    if not field.converged:
        second_order = field.newton()
        second_order.kernel(field.mo_coeff, field.mo_occ)
        field = second_order.undo_soscf()
    if not field.converged:
        raise CalculationError(f"the SCF of {from_pyscf(field.mol).formula} did not converge.")
    return field


def follow_instabilities(field: SCF) -> SCF:
    """Follow instabilities downhill, but for those of ROHF. At a stretched bond DIIS often ends on a saddle point."""
    is_unrestricted = isinstance(field, scf.uhf.UHF)
    if (field.mol.spin and not is_unrestricted) or field.mo_occ.all():
        return field
    analysis = uhf_internal if is_unrestricted else rhf_internal
    for _ in range(_MAX_DESCENTS):
        orbitals, stable = analysis(field, with_symmetry=False, return_status=True, nroots=1)
        if stable:
            return field
        lower = field.newton()
        lower.kernel(orbitals, field.mo_occ)
        if not lower.converged:
            break
        if lower.e_tot > field.e_tot - 1e-7:
            return field
        field = lower.undo_soscf()
    raise CalculationError(f"the SCF of {from_pyscf(field.mol).formula} found no stable solution.")


def hartree_fock(mol: gto.Mole) -> SCF:
    return converge(new_scf(mol))


def total_density(field: SCF) -> Matrix:
    return (field.mo_coeff * field.mo_occ) @ field.mo_coeff.T
