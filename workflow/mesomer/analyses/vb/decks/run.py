"""Runs a deck, with what little may be asked beside it."""

from collections.abc import Callable, Mapping
from typing import Any

from mesomer.analyses.vb import VBOptions
from mesomer.analyses.vb.decks.deck import read_xmi
from mesomer.analyses.vb.optimisation import solve_problem
from mesomer.analyses.vb.result import VBResult
from mesomer.analyses.vb.table import METHODS
from mesomer.chemistry.nonorthogonal.optimise import Monitor
from mesomer.core.errors import InputError, located
from mesomer.core.notices import collected_notices, spelled
from mesomer.core.options import MAX_ITERATIONS

_OF_THE_RUN = {"solvent", "diabatic", "restart", "max_iterations", "progress"}


def run_deck(name: str, stated: Mapping[str, Any], on_size: Callable[[int, int], None] | None = None) -> VBResult:
    """``on_size`` is told the numbers of basis functions and of active orbitals before the work starts."""
    _check_beside_deck(name, stated)
    options = VBOptions(**stated)
    with collected_notices() as notices:
        problem = read_xmi(name, options)
    if on_size:
        on_size(problem.model.mol.nao, len(problem.model.shared_active))
    monitor = Monitor(options.progress, stated.get("max_iterations") or problem.max_iterations or MAX_ITERATIONS)
    with located(name):
        return solve_problem(problem, None, monitor, options.diabatic, options.restart)._with_notices(notices)


def _check_beside_deck(name: str, stated: Mapping[str, Any]) -> None:
    """A deck takes a solvent, and a method that adds correlation, with what options only such methods have."""
    if "gradient" in stated or "optimise" in stated:
        raise InputError(f"{name}: a deck's orbitals are tied to its axes, so it takes no gradient or optimisation.")
    adding = [method for method in METHODS.values() if method.correlator]
    allowed = {*_OF_THE_RUN, *(option for method in adding for option in method.takes)} - {"frozen_core", "reference"}
    if str(stated.get("method")).lower() in (method.name for method in adding):
        allowed.add("method")
    for option in (option for option in stated if option not in allowed):
        raise InputError(f"{name}: a deck sets everything itself, so leave out {spelled(**{option: ...})}.")
