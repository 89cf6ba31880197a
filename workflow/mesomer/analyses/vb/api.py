"""Valence-bond calculations in Python."""

from collections.abc import Sequence
from pathlib import Path

from pyscf import gto

from mesomer.analyses.vb import ANALYSIS
from mesomer.analyses.vb.decks.run import run_deck
from mesomer.analyses.vb.optimisation import Subsets
from mesomer.analyses.vb.result import VBResult
from mesomer.analyses.vb.setup.selection import Choice
from mesomer.core.arrays import Matrix
from mesomer.core.notices import announce
from mesomer.core.options import MAX_ITERATIONS, MAX_STEPS, Progress
from mesomer.outlets.subject import Subject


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
    A geometry optimisation that stops short raises NotRelaxedError.

    Args:
        mol: a PySCF Mole, as ``to_pyscf`` gives
        progress: a function that is called as ``progress(stage, count, energy)`` after each evaluation
    """
    return ANALYSIS.call(Subject(mol), locals() | {"pi": () if pi is True else None if pi is False else pi})


def run_xmi(path: Path | str) -> VBResult:
    """Run an input deck of the valence-bond program XMVB.

    Args:
        path: the .xmi file
    """
    result = run_deck(str(path), {})
    announce([*result.warnings, *result.remarks])
    return result
