"""Block-localised calculations in Python."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from pyscf import gto

from mesomer.analyses.blw.request import BLWRequest
from mesomer.analyses.blw.solution import BLWSolution
from mesomer.analyses.blw.solve import solve_blw
from mesomer.chemistry.mo.relaxation import MAX_STEPS, GeometryTask, Progress
from mesomer.chemistry.nonorthogonal.optimise import MAX_ITERATIONS, Monitor
from mesomer.core.errors import InputError
from mesomer.core.notices import note_doubts

if TYPE_CHECKING:
    import xarray as xr


class BLWResult(BLWSolution):
    __doc__ = BLWSolution.__doc__

    def to_xarray(self) -> "xr.Dataset":
        """Return the dataset that a study would store, with named dimensions and units."""
        from mesomer.analyses.blw.dataset import blw_dataset

        return blw_dataset(self)

    def _repr_html_(self) -> str:
        from mesomer.analyses.blw.page import notebook_view

        return notebook_view(self)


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

    Args:
        mol: a PySCF Mole, as ``to_pyscf`` gives
        structure: typed as ``resonance`` gives it, as in "1=2 3:"; by default the heaviest
        active: σ bonds and lone pairs that the heaviest structure is to hold too, as in "1-2 3:"
        fragments: lists of atoms, from 1, whose interaction is to be split. The other atoms are one more fragment
        fragment_charges: their charges, in the same order; by default they are found
        fragment_multiplicities: their multiplicities likewise, where a minus sign turns a spin over
        functional: any functional of PySCF, or "hf"; by default B3LYP
        solvent: a name such as "water", or a relative permittivity; by default the gas phase
        gradient: also give the nuclear gradient of the localised state
        optimise: first relax the geometry of the real molecule, and then that of the localised state
        max_steps: the most steps of each geometry optimisation. One that stops short raises NotRelaxedError
        max_iterations: the most evaluations of the energy in each stage
        progress: a function that is called as ``progress(stage, count, energy)`` after each evaluation
    """
    if not isinstance(mol, gto.Mole):
        raise InputError(f"expected a PySCF Mole, as to_pyscf(molecule, basis) gives, not a {type(mol).__name__}.")
    if not all(isinstance(own, Sequence) for own in fragments):
        raise InputError(f"each fragment is a list of atoms, as in [[6], [7, 8, 9]], not {list(fragments)}.")
    request = BLWRequest(structure, active, fragments, fragment_charges, fragment_multiplicities, functional, solvent)
    solution = solve_blw(mol, request, GeometryTask(gradient, optimise, max_steps), Monitor(progress, max_iterations))
    note_doubts(solution.warnings)
    return BLWResult(**vars(solution))
