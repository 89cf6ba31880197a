"""Block-localised calculations in Python."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from pyscf import gto

from mesomer.block_localised.request import BLWRequest
from mesomer.block_localised.solution import BLWSolution
from mesomer.block_localised.solve import solve_blw
from mesomer.errors import InputError
from mesomer.mo.relaxation import MAX_STEPS, GeometryTask, Progress
from mesomer.notes import note_doubts
from mesomer.vb.engine.optimise import MAX_ITERATIONS, Monitor

if TYPE_CHECKING:
    import xarray as xr


class BLWResult(BLWSolution):
    __doc__ = BLWSolution.__doc__

    def to_xarray(self) -> "xr.Dataset":
        """Return the dataset that a study would store, with named dimensions and units."""
        from mesomer.block_localised.dataset import blw_dataset

        return blw_dataset(self)

    def _repr_html_(self) -> str:
        from mesomer.block_localised.page import notebook_view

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

    The ``structure`` is typed as ``resonance`` gives it, as in "1=2 3:", and is by default the heaviest. ``active``,
    ``functional`` and ``solvent`` are as there. Or give ``fragments``, each a list of atoms from 1, to split their
    interaction; the other atoms are one more. Their charges and multiplicities are found, unless they are given in
    the same order. The other arguments are as in ``valence_bond``.
    """
    if not isinstance(mol, gto.Mole):
        raise InputError(f"expected a PySCF Mole, as to_pyscf(molecule, basis) gives, not a {type(mol).__name__}.")
    if not all(isinstance(own, Sequence) for own in fragments):
        raise InputError(f"each fragment is a list of atoms, as in [[6], [7, 8, 9]], not {list(fragments)}.")
    request = BLWRequest(structure, active, fragments, fragment_charges, fragment_multiplicities, functional, solvent)
    solution = solve_blw(mol, request, GeometryTask(gradient, optimise, max_steps), Monitor(progress, max_iterations))
    note_doubts(solution.warnings)
    return BLWResult(**vars(solution))
