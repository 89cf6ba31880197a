"""Block-localised calculations in Python."""

from collections.abc import Sequence

from pyscf import gto

from mesomer.analyses.blw import ANALYSIS
from mesomer.analyses.blw.result import BLWResult
from mesomer.core.options import MAX_ITERATIONS, MAX_STEPS, Progress
from mesomer.outlets.subject import Subject


def blw(
    mol: gto.Mole,
    *,
    structure: str | None = None,
    active: str | None = None,
    fragments: Sequence[Sequence[int]] = (),
    fragment_charges: Sequence[int] = (),
    fragment_multiplicities: Sequence[int] = (),
    functional: str | None = None,
    solvent: str | float | None = None,
    gradient: bool = False,
    optimise: bool = False,
    max_steps: int = MAX_STEPS,
    max_iterations: int = MAX_ITERATIONS,
    progress: Progress | None = None,
) -> BLWResult:
    """Return the energy of one Lewis structure as a block-localised wave function, and its resonance energy.

    A geometry optimisation that stops short raises NotRelaxedError.

    Args:
        mol: a PySCF Mole, as ``to_pyscf`` gives
        progress: a function that is called as ``progress(stage, count, energy)`` after each evaluation
    """
    return ANALYSIS.call(Subject(mol), locals())
