"""The Coulomb hole's energy in a wave function, to first order, and its calibration on an atom."""

from typing import Literal

import numpy as np
from scipy.optimize import root_scalar

from mesomer.analyses.hfhl.shell_hole import ShellHole
from mesomer.chemistry.nonorthogonal.blocks import group_structures
from mesomer.chemistry.nonorthogonal.energy import evaluate
from mesomer.chemistry.nonorthogonal.optimise import Optimum
from mesomer.core.errors import CalculationError
from mesomer.core.integrals.axial import AxialHamiltonian, axial_hamiltonian
from mesomer.core.integrals.coulomb_hole import hole_integrals

# Hydrogen has no pair to calibrate on. It takes helium's α, scaled by the square of the 1s exponents' ratio.
HYDROGEN_SCALE = (16 / 27) ** 2

HoleRange = Literal["atom", "shell"]


class CoulombHole:
    """The hole exp(-α r12²)/r12 with one α."""

    def __init__(self, integrals: AxialHamiltonian, alpha: float) -> None:
        self.repulsion = integrals.interaction(lambda functions: hole_integrals(functions, alpha))

    def energy(self, optimum: Optimum) -> float:
        """Return -<Ψ| Σ exp(-α r²)/r |Ψ>."""
        blocks, state = group_structures(optimum.model.structures), optimum.evaluation.states[:, 0]
        return -float(state @ evaluate(self.repulsion, blocks, optimum.orbitals, [0.0]).hamiltonian @ state)


def hole_of(integrals: AxialHamiltonian, hole_range: HoleRange, parameter: float) -> CoulombHole | ShellHole:
    """``parameter`` is α for a hole with one range in the whole atom, and κ for one that follows the shell."""
    return (CoulombHole if hole_range == "atom" else ShellHole)(integrals, parameter)


def calibrate(atom: Optimum, exact_energy: float, hole_range: HoleRange = "atom") -> float:
    """Return the parameter with which the hole makes up the rest of an atom's exact energy."""
    missing = exact_energy - atom.evaluation.energy
    if missing >= 0:
        raise CalculationError(
            f"the exact energy {exact_energy} is not below the calculated {atom.evaluation.energy:.6f}."
        )
    integrals = axial_hamiltonian(atom.model.mol)
    if hole_range == "shell":
        if (kappa := ShellHole(integrals, 1.0).energy(atom) / missing) < 1e-6:
            raise CalculationError("this Coulomb hole needs two electrons of opposite spin to be calibrated on.")
        return kappa

    def mismatch(log_alpha: float) -> float:
        return float(np.log(CoulombHole(integrals, np.exp(log_alpha)).energy(atom) / missing))

    start = np.log(8.0 * atom.model.mol.atom_charge(0) ** 2)
    found = root_scalar(mismatch, x0=start, x1=start + mismatch(start), method="secant", xtol=1e-4, maxiter=20)
    if not found.converged:
        raise CalculationError("the calibration of the Coulomb hole did not converge.")
    return float(np.exp(found.root))
