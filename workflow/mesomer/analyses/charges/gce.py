"""Morales's generalised charge equilibration of a neutral diatomic (J. Phys. Chem. A 2009, 113, 6004)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from pyscf import gto

from mesomer.analyses.charges.equalise import iterate_hydrogens, require_physical, warn_of_runaway
from mesomer.analyses.charges.parameters import AtomParameters, Overrides, atom_parameters
from mesomer.core.arrays import Vector
from mesomer.core.basis.mole import as_molecule
from mesomer.core.errors import CalculationError, InputError
from mesomer.core.integrals import slater
from mesomer.core.molecule import Molecule
from mesomer.core.units import ANGSTROM

MAPS = ("2-", "2'-", "2+", "2'+")

# r_e in angstrom: HF as Morales quotes it, the rest from Huber and Herzberg, Constants of Diatomic Molecules.
_BOND_LENGTHS = {
    "F H": 0.9171,
    "Cl H": 1.275,
    "Br H": 1.414,
    "H I": 1.609,
    "H Li": 1.596,
    "H Na": 1.887,
    "F Li": 1.564,
    "Cl Li": 2.021,
    "F Na": 1.926,
    "Cl Na": 2.361,
    "Cl K": 2.667,
    "Cl F": 1.628,
    "C O": 1.128,
    "N O": 1.151,
}


@dataclass(frozen=True)
class ChargeEnergy:
    """E(Q_A) = a + b Q_A + c Q_A² (eq 32), measured from the separate atoms.

    ``b_tilde`` replaces ``b`` in the "+" maps (eq 39), and ``scaled_overlap`` is S(R)/S(R0).
    """

    a: float
    b: float
    b_tilde: float
    c: float
    scaled_overlap: float

    @property
    def charges(self) -> Vector:
        """Return Q_A = -Q_B = -b/2c (eq 36)."""
        if self.b and abs(self.c) < 1e-10:
            raise CalculationError("η_A + η_B - J_AB is zero, so the system is singular. Check the parameters.")
        return np.array([-1.0, 1.0]) * (self.b and self.b / (2 * self.c))

    @property
    def mulliken_charges(self) -> Vector:
        """Return Q S(R)/S(R0) (eq 35)."""
        return self.charges * self.scaled_overlap

    def linear(self, name: str) -> float:
        return self.b if name.endswith("-") else self.b_tilde

    def stationary(self, name: str) -> tuple[float, float]:
        """Return a map's stationary charge and energy (eqs 41 and 42). For a primed map it is a maximum."""
        b = self.linear(name)
        if "'" in name:
            return b / (2 * self.c), self.a + self.c + b**2 / (4 * self.c)
        return -b / (2 * self.c), self.a - b**2 / (4 * self.c)

    def two_state(self, name: str) -> tuple[float, float]:
        """Return the charge (eq 48) and energy of the exact root of eq 49 that a map approximates."""
        coupling = self.linear(name) / 2
        energies, vectors = np.linalg.eigh([[self.a, coupling], [coupling, self.a + self.c]])
        root = int("'" in name)
        return float(vectors[1 - root, root] * np.sign(vectors[root, root])), float(energies[root])


def charge_energy(
    atoms: Sequence[AtomParameters], distance: float, scaled_overlap: float, *, perturbed: bool
) -> ChargeEnergy:
    """Return the coefficients of eqs 33 and 39, with χ* = χ - V - J (eq A8) if ``perturbed``."""
    first, second = atoms
    repulsion = float(slater.coulomb(first.orbital, second.orbital, distance))
    v_first, v_second = (-float(slater.nuclear_attraction(atom.orbital, distance)) for atom in atoms)
    unconventional = sum(atom.chi + atom.eta / 2 for atom in atoms) - v_first - v_second - repulsion / 2 - 1 / distance
    return ChargeEnergy(
        a=repulsion + v_first + v_second + 1 / distance,
        b=(first.chi - second.chi - perturbed * (v_first - v_second)) * scaled_overlap,
        b_tilde=-2 * unconventional * scaled_overlap,
        c=first.eta + second.eta - repulsion,
        scaled_overlap=scaled_overlap,
    )


def require_neutral_diatomic(molecule: Molecule) -> None:
    if len(molecule.symbols) != 2 or molecule.charge:
        raise InputError(
            f"this model is for neutral diatomics, and {molecule.formula} has {len(molecule.symbols)} atoms and "
            f"charge {molecule.charge}. Use qtpie, its polyatomic form, or qeq."
        )


def equilibrium_distance(molecule: Molecule) -> float:
    """Return the experimental bond length if we have it, or else the sum of the covalent radii."""
    known = _BOND_LENGTHS.get(" ".join(sorted(molecule.symbols)))
    return known * ANGSTROM if known else float(molecule.covalent_radii.sum())


def gce_energy(
    molecule: Molecule,
    parameters: Overrides | None = None,
    *,
    equilibrium: float | None = None,
    hydrogen_iteration: bool = True,
    perturbed: bool = False,
) -> ChargeEnergy:
    """Return the VB/GCE energy function. The overlap keeps the neutral atoms' exponents."""
    require_neutral_diatomic(molecule)
    atoms = atom_parameters(molecule.symbols, parameters)
    distance = molecule.distance(0, 1)
    lengths = [distance, equilibrium or equilibrium_distance(molecule)]
    here, at_equilibrium = slater.overlap(atoms[0].orbital, atoms[1].orbital, lengths)

    def energy_for(atoms: Sequence[AtomParameters]) -> ChargeEnergy:
        return charge_energy(atoms, distance, float(here / at_equilibrium), perturbed=perturbed)

    if hydrogen_iteration:
        charges = iterate_hydrogens(lambda atoms: energy_for(atoms).charges, atoms)
        if not perturbed:
            warn_of_runaway(charges, molecule.symbols)
        atoms = [atom.at_charge(charge) for atom, charge in zip(atoms, charges, strict=True)]
    return energy_for(atoms)


def gce(
    molecule: Molecule | gto.Mole,
    parameters: Overrides | None = None,
    *,
    equilibrium: float | None = None,
    hydrogen_iteration: bool = True,
) -> Vector:
    """Return the VB/GCE I charges of a diatomic (Morales, eq 36), which vanish as its bond breaks.

    Args:
        molecule: a ``Molecule`` or a PySCF Mole
        parameters: changes to the parameters of some elements, as in {"O": {"chi": 8.7, "eta": 6.7}}, in eV, and "zeta"
            in 1/bohr
        equilibrium: the distance in bohr at which they equal QEq's; by default the measured bond length if we have
            it, or else the sum of the covalent radii
        hydrogen_iteration: let hydrogen's size and hardness follow its charge
    """
    molecule = as_molecule(molecule)
    energy = gce_energy(molecule, parameters, equilibrium=equilibrium, hydrogen_iteration=hydrogen_iteration)
    return require_physical(energy.charges, molecule.symbols)
