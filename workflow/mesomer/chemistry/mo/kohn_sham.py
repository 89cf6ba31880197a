"""Hartree-Fock or Kohn-Sham with the functional and the solvent that a user names. A radical is unrestricted."""

from collections.abc import Iterator

import numpy as np
from pyscf import dft, gto, scf

from mesomer.chemistry.mo.footprint import check_level
from mesomer.chemistry.mo.functionals import HARTREE_FOCK, functional_warnings
from mesomer.chemistry.mo.quadrature import store_grid
from mesomer.chemistry.mo.scf import SCF, SMALL_GAP, converge, follow_instabilities, new_scf
from mesomer.core.arrays import Array, Matrix
from mesomer.core.basis.cores import check_cores
from mesomer.core.integrals.fitting import fitting_molecule
from mesomer.core.integrals.hamiltonian import is_fitted
from mesomer.core.integrals.solvent import Solvent, check_cavity, continuum
from mesomer.core.notices import Notice
from mesomer.core.units import EV

# In hartree: about what Hartree-Fock adds to the gap of a diradical.
_GAP_BY_EXCHANGE = 0.3


def new_field(
    mol: gto.Mole,
    functional: str,
    solvent: Solvent | None,
    density_fitting: bool | None = None,
    is_unrestricted: bool = False,
) -> SCF:
    """Return the mean field, not yet run."""
    check_cores(mol)
    check_level(mol, functional)
    field = new_scf(mol, None if functional == HARTREE_FOCK else functional, is_unrestricted or bool(mol.spin))
    if is_fitted(mol, density_fitting):
        field = field.density_fit(auxbasis=fitting_molecule(mol).basis)
    if solvent:
        check_cavity(mol)
        field = field.PCM(continuum(mol, solvent))
    return field.set(conv_tol=1e-8, conv_check=False)


def self_consistent(
    mol: gto.Mole,
    functional: str,
    solvent: Solvent | None,
    density_fitting: bool | None = None,
    spins: Array | None = None,
) -> SCF:
    """Return the converged mean field, from the densities ``spins`` if there are any.

    Kohn-Sham takes its first iterations on the coarsest grid.
    """
    field = new_field(mol, functional, solvent, density_fitting)
    start = spins if spins is None or mol.spin else spins.sum(axis=0)
    if functional != HARTREE_FOCK:
        rough = field.copy().set(conv_tol=1e-4, grids=dft.Grids(mol).set(level=0))
        store_grid(rough).kernel(start)
        start, field._eri = rough.make_rdm1() if rough.converged else None, rough._eri
        store_grid(field).set(diis_start_cycle=0)
    field = converge(field, start)
    # The test for stability is as dear as the SCF, and a saddle point nearly always has a small gap.
    return follow_instabilities(field) if frontier_gap(field) < SMALL_GAP else field


def field_gradient(field: SCF) -> Matrix:
    """The grid moves with the atoms, and the energy that is printed follows it."""
    gradients = field.nuc_grad_method().set(verbose=0)
    return (gradients.set(grid_response=True) if hasattr(field, "xc") else gradients).kernel()


def frontier_gap(field: SCF) -> float:
    """Return the least gap between the occupied and the empty orbitals of one spin."""
    spins = zip(np.atleast_2d(field.mo_energy), np.atleast_2d(field.mo_occ) > 0, strict=True)
    return min(levels[~full].min(initial=np.inf) - levels[full].max(initial=-np.inf) for levels, full in spins)


def field_warnings(field: SCF) -> Iterator[Notice]:
    if hasattr(field, "xc"):
        yield from functional_warnings(field.xc)
    if (gap := frontier_gap(field)) < SMALL_GAP:
        yield (
            Notice(
                "small-gap",
                f"The gap above the occupied orbitals is only {max(gap / EV, 0):.1f} eV. The molecule may be a "
                "diradical, or have a lower state of another multiplicity. One determinant would then describe it "
                "poorly.",
            )
        )
    elif _has_a_lower_triplet(field, gap):
        yield (
            Notice(
                "diradical",
                "A triplet in the same orbitals lies below this singlet. The molecule is a diradical, which one closed "
                "shell describes poorly.",
            ).advising("Try {}, or valence bond.", multiplicity=3)
        )


def _has_a_lower_triplet(field: SCF, gap: float) -> bool:
    """Exact exchange keeps the gap of a diradical wide, as in twisted ethene. So move one electron across it."""
    exact = dft.libxc.hybrid_coeff(field.xc) if hasattr(field, "xc") else 1
    if np.ndim(field.mo_occ) > 1 or gap > 2 * SMALL_GAP + _GAP_BY_EXCHANGE * exact:
        return False
    pairs = field.mol.nelec[0]
    triplet = np.array([field.mo_coeff[:, :count] @ field.mo_coeff[:, :count].T for count in (pairs + 1, pairs - 1)])
    return bool(scf.addons.convert_to_uhf(field).energy_tot(triplet) < field.e_tot)


def level_name(field: SCF, solvent: Solvent | None) -> str:
    """Return words such as "unrestricted B3LYP in water"."""
    name = field.xc.upper() if hasattr(field, "xc") else "Hartree-Fock"
    name = f"unrestricted {name}" if isinstance(field, scf.uhf.UHF) else name
    return f"{name} in {solvent}" if solvent else name
