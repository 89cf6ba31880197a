"""A result's heaviest structures, drawn."""

from matplotlib.figure import Figure

from mesomer.analyses.vb.solution import Solution
from mesomer.chemistry.drawing.structures import draw_weighted
from mesomer.core.basis.mole import from_pyscf


def draw_result(result: Solution) -> Figure:
    weights = [state.weights["chirgwin_coulson"] for state in result.states] or [result.weights["chirgwin_coulson"]]
    titles = [f"State {state.root}" for state in result.states]
    return draw_weighted(from_pyscf(result.mol), result.wave_function.lewis, weights, titles)
