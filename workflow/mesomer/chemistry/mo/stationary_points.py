"""Minima and transition states, by geomeTRIC."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from pyscf import cc, dft, gto, mp, scf
from pyscf.data import nist
from pyscf.geomopt import geometric_solver
from pyscf.hessian.thermo import harmonic_analysis

from mesomer.chemistry.lewis.atomic_orbitals import core_orbitals
from mesomer.chemistry.lewis.inner_shells import inner_shells_first
from mesomer.chemistry.mo.footprint import check_level
from mesomer.chemistry.mo.scf import FUNCTIONALS, converge
from mesomer.core.arrays import Vector
from mesomer.core.basis.mole import from_pyscf, to_pyscf
from mesomer.core.errors import CalculationError
from mesomer.core.molecule import Molecule

# Smaller imaginary frequencies, in 1/cm, are the noise of the integration grid.
_IMAGINARY = 50.0
_COARSE_GRID, _FINE_GRID = 1, 3
# In bohr: how far a nitrogen is lifted above its neighbours, which is about half of what an amine has.
_LIFT = 0.3
# In hartree: a pyramidal form that gains less is the flat one, not quite converged.
LEAST_GAIN = 1e-5
# In hartree per bohr: a force that the coarse grid cannot explain. A bond that is 0.01 Å too long has about this one.
_NOT_STATIONARY = 8e-3
_WAVENUMBER, _KELVIN = 1 / nist.HARTREE2WAVENUMBER, nist.BOLTZMANN / nist.HARTREE2J


@dataclass(frozen=True, eq=False)
class Stationary:
    """``frequencies`` are in 1/cm, with imaginary ones negative. Only a transition state gets them."""

    molecule: Molecule
    energy: float
    frequencies: Vector


def _method(mol: gto.Mole, level: str) -> Any:
    """Radicals are restricted, but for the correlated levels, whose gradients need an unrestricted reference."""
    if level in FUNCTIONALS:
        field = dft.RKS(mol, xc=FUNCTIONALS[level])
    else:
        field = scf.RHF(mol) if level == "rhf" else scf.HF(mol)
    field.chkfile = None
    if level in ("mp2", "ccsd"):
        field = converge(field)
        spins = zip(np.reshape(field.mo_coeff, (-1, *np.shape(field.mo_coeff)[-2:])), mol.nelec, strict=False)
        frozen = [inner_shells_first(mol, spin[:, :count])[: core_orbitals(mol)].tolist() for spin, count in spins]
        return (mp.MP2 if level == "mp2" else cc.CCSD)(field, frozen=frozen if len(frozen) > 1 else frozen[0])
    return field


def _frequencies(field: Any, grid: int = _COARSE_GRID) -> Vector:
    """Only their signs and their sum matter, so a coarse grid will do."""
    if hasattr(field, "grids"):
        field.grids.level = grid
        field.grids.build()
    converge(field, None if field.mo_coeff is None else field.make_rdm1())
    return harmonic_analysis(field.mol, field.Hessian().kernel(), imaginary_freq=False)["freq_wavenumber"]


def count_imaginary(frequencies: Vector) -> int:
    return int(np.sum(frequencies < -_IMAGINARY))


def harmonic_enthalpy(mol: gto.Mole, level: str, temperature: float) -> tuple[float, Vector]:
    """Return H - E of an ideal gas of rigid rotors with harmonic vibrations, and the frequencies.

    H - E = (5 + r) kT/2 + Σ hν (1/2 + 1/(exp(hν/kT) - 1)), with r rotations. An imaginary frequency adds nothing.
    """
    check_level(mol, level)
    field = _method(mol, level).density_fit().set(conv_tol_cpscf=1e-4)
    frequencies = _frequencies(field)
    if (force := np.linalg.norm(field.nuc_grad_method().kernel(), axis=1).max()) > _NOT_STATIONARY:
        raise CalculationError(
            f"The geometry is not stationary by {level} in this basis: an atom feels {force:.3f} hartree per bohr. "
            "Relax it first, by method: optimise."
        )
    quanta, thermal = frequencies[frequencies > 0] * _WAVENUMBER, temperature * _KELVIN
    rotations = 3 * mol.natm - 3 - len(frequencies)
    return float((5 + rotations) * thermal / 2 + np.sum(quanta * (0.5 + 1 / np.expm1(quanta / thermal)))), frequencies


def with_lifted_nitrogens(molecule: Molecule) -> Molecule:
    """Lift each flat nitrogen out of the plane of its three neighbours."""
    coordinates = molecule.coordinates.copy()
    for atom, neighbours in molecule.bond_graph().adjacency():
        if molecule.symbols[atom] == "N" and len(neighbours) == 3:
            first, second, third = molecule.coordinates[list(neighbours)]
            normal = np.cross(second - first, third - first)
            normal /= np.linalg.norm(normal)
            if abs(height := normal @ (coordinates[atom] - first)) < _LIFT:
                coordinates[atom] += (np.copysign(_LIFT, height) - height) * normal
    return replace(molecule, coordinates=coordinates)


def optimise(mol: gto.Mole, level: str, transition_state: bool = False) -> Stationary:
    """Go downhill, or to the nearest saddle point and confirm its one imaginary frequency.

    Going downhill keeps the symmetry of the start, so flat ammonia stays flat.
    """
    check_level(mol, level)
    molecule, method = from_pyscf(mol), _method(mol, level)
    if transition_state:
        # The Hessian that confirms the result is dear, so the search uses density fitting and a coarser grid.
        method = method.density_fit().set(conv_tol_cpscf=1e-4)
        if level in FUNCTIONALS:
            method.grids.level = 2
    scanner = method.nuc_grad_method().as_scanner()
    options: dict[str, Any] = {"convergence_set": "GAU" if transition_state or mol.natm > 8 else "GAU_TIGHT"}
    if level in FUNCTIONALS and not transition_state:
        # The grid's noise would keep tighter limits from being met.
        options = {
            "convergence_grms": 5e-5,
            "convergence_gmax": 1e-4,
            "convergence_drms": 6e-4,
            "convergence_dmax": 1e-3,
        }
    if transition_state:
        # A cheap Hessian is enough to tell which way is uphill.
        rough = converge(_method(to_pyscf(molecule, "3-21g"), "rhf")).set(conv_tol_cpscf=1e-4).Hessian().kernel()
        start = rough.transpose(0, 2, 1, 3).reshape(3 * mol.natm, -1).tolist()
        options |= {"transition": True, "hess_data": start, "frequency": False, "trust": 0.03, "tmax": 0.1}
    converged, final = geometric_solver.kernel(scanner, maxsteps=100, **options)
    if not converged:
        raise CalculationError(f"the geometry of {molecule.formula} did not converge in 100 steps.")
    frequencies: Vector = np.zeros(0)
    if transition_state:
        frequencies = _frequencies(scanner.base)
        if count_imaginary(frequencies) > 1 and level in FUNCTIONALS:
            # The coarse grid can turn the softest modes of a loose transition state imaginary.
            frequencies = _frequencies(scanner.base, _FINE_GRID)
        if (count := count_imaginary(frequencies)) != 1:
            raise CalculationError(
                f"the search ended at {count} imaginary frequencies, and a transition state has one."
            )
    return Stationary(replace(molecule, coordinates=final.atom_coords()), float(scanner.e_tot), frequencies)


def flat_or_pyramidal(mol: gto.Mole, level: str) -> Stationary:
    """Optimise as the molecule is, then again with its flat nitrogens lifted, and return the lower minimum."""
    flat = optimise(mol, level)
    lifted = with_lifted_nitrogens(flat.molecule).coordinates
    if np.array_equal(lifted, flat.molecule.coordinates):
        return flat
    pyramidal = optimise(mol.set_geom_(lifted, unit="bohr", inplace=False), level)
    return pyramidal if pyramidal.energy < flat.energy - LEAST_GAIN else flat
