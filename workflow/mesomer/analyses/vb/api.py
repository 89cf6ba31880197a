"""Valence-bond calculations on a PySCF molecule."""

from collections.abc import Sequence
from pathlib import Path

from pyscf import gto

from mesomer.analyses.vb.decks.deck import read_xmi
from mesomer.analyses.vb.options import ABOUT
from mesomer.analyses.vb.prepare import set_up
from mesomer.analyses.vb.request import Request
from mesomer.analyses.vb.result import VBResult, delivered
from mesomer.analyses.vb.setup.selection import Choice
from mesomer.analyses.vb.solve import Subsets, solve_problem
from mesomer.analyses.vb.surface import solve_with_geometry
from mesomer.chemistry.mo.relaxation import MAX_STEPS, GeometryTask, Progress
from mesomer.chemistry.nonorthogonal.optimise import MAX_ITERATIONS, Monitor
from mesomer.core.arrays import Matrix
from mesomer.core.basis.mole import with_alpha_excess
from mesomer.core.errors import InputError
from mesomer.core.notices import collected_notes, note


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
    """Describe what is active by Lewis structures. Atoms and structures count from 1.

    A run that does not converge raises NotConvergedError, which holds its last result.

    Args:
        mol: a PySCF Mole, as ``to_pyscf`` gives
        diabatic: lists of structure numbers, each of which is also optimised alone, as in [[1], [2, 3]]
        gradient: also give the nuclear gradient of each energy
        optimise: first relax the geometry, and that of each diabatic state
        restart: the ``orbitals`` of an earlier result, to go on from
        max_steps: the most steps of each geometry optimisation. One that stops short raises NotRelaxedError
        max_iterations: the most evaluations of the energy in each stage
        progress: a function that is called as ``progress(stage, count, energy)`` after each evaluation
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
    """Run an input deck of the valence-bond program XMVB.

    Args:
        path: the .xmi file
    """
    with collected_notes() as notes:
        problem = read_xmi(path)
    for message in notes:
        note(message)
    return delivered(lambda: solve_problem(problem), notes)
