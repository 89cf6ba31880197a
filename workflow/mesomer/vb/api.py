"""Valence-bond calculations on a PySCF molecule."""

from collections.abc import Sequence
from pathlib import Path

from pyscf import gto

from mesomer.arrays import Matrix
from mesomer.basis.mole import with_alpha_excess
from mesomer.errors import InputError
from mesomer.mo.relaxation import MAX_STEPS, GeometryTask, Progress
from mesomer.notes import collected_notes, note
from mesomer.vb.decks.deck import read_xmi
from mesomer.vb.engine.optimise import MAX_ITERATIONS, Monitor
from mesomer.vb.geometry import solve_with_geometry
from mesomer.vb.options import ABOUT
from mesomer.vb.prepare import set_up
from mesomer.vb.request import Request
from mesomer.vb.result import VBResult, delivered
from mesomer.vb.setup.selection import Choice
from mesomer.vb.solve import Subsets, solve_problem


def valence_bond(
    mol: gto.Mole,
    method: str = "vbscf",
    *,
    active: str | None = None,
    bond: Sequence[int] | Sequence[Sequence[int]] | None = None,
    pi: bool | Sequence[int] = False,
    in_plane: bool = False,
    hybrids: bool | None = None,
    structures: Choice | None = None,
    inactive: str | None = None,
    breathing: str | None = None,
    root: int = 0,
    states: int = 1,
    electronic_state: str | None = None,
    solvent: str | float | None = None,
    diabatic: Subsets = (),
    density_fitting: bool | None = None,
    region: int | str | None = None,
    frozen_core: int | None = None,
    variant: str | None = None,
    functional: str | None = None,
    reference: str | None = None,
    samples: int | None = None,
    seed: int | None = None,
    jastrow: bool | None = None,
    gradient: bool = False,
    optimise: bool = False,
    max_steps: int = MAX_STEPS,
    max_iterations: int = MAX_ITERATIONS,
    restart: Matrix | None = None,
    progress: Progress | None = None,
) -> VBResult:
    """Describe what is ``active`` by Lewis structures. Atoms and structures count from 1.

    Each list of structure numbers in ``diabatic`` is also optimised alone. Each stage may take ``max_iterations``
    evaluations, and shows each to ``progress(stage, count, energy)``. ``restart`` takes the ``orbitals`` of an earlier
    result. Raises NotConvergedError, which holds one.

    ``gradient`` adds the nuclear gradient of each energy. ``optimise`` first relaxes the geometry, and that of each
    diabatic state, in at most ``max_steps`` each. One that stops short raises NotRelaxedError.
    """
    options = {name: value for name, value in locals().items() if name in ABOUT}
    if not isinstance(mol, gto.Mole):
        raise InputError(f"expected a PySCF Mole, as to_pyscf(molecule, basis) gives, not a {type(mol).__name__}.")
    options["pi"] = () if pi is True else None if pi is False else pi
    request, monitor = Request(**options), Monitor(progress, max_iterations)
    problem, integrals = set_up(with_alpha_excess(mol), request)
    task = GeometryTask(gradient, optimise, max_steps)
    return delivered(lambda: solve_with_geometry(request, problem, integrals, monitor, task, diabatic, restart))


def run_xmi(path: Path | str) -> VBResult:
    """Run an XMVB deck."""
    with collected_notes() as notes:
        problem = read_xmi(path)
    for message in notes:
        note(message)
    return delivered(lambda: solve_problem(problem), notes)
