"""One valence-bond result as HTML: a page that needs no other file, or a cell of a notebook."""

from typing import Any

import numpy as np

from mesomer.analyses.vb.interpret.properties import active_orbitals
from mesomer.analyses.vb.presentation.drawing import draw_result
from mesomer.analyses.vb.presentation.methods_text import methods_sentences
from mesomer.analyses.vb.problem import Problem
from mesomer.analyses.vb.solution import Solution, named_properties
from mesomer.chemistry.drawing import isosurfaces, pages
from mesomer.chemistry.mo.relaxation import changed_bonds
from mesomer.core.basis.mole import from_pyscf

MOST_ROWS = 30
_WEIGHTS = {
    "chirgwin_coulson": "Chirgwin-Coulson",
    "lowdin": "Löwdin",
    "inverse": "Inverse",
    "renormalized": "Renormalised",
    "hiberty": "Hiberty",
}
_MOST_ORBITALS = 16


def calculation_page(result: Solution, problem: Problem, source: str, basis: str) -> str:
    """``source`` and ``basis`` are as the user gave them."""
    function = result.wave_function
    sites, orbitals = list(function.labeller.names.values()), active_orbitals(function.optimum)
    shown = np.flatnonzero(np.isfinite(orbitals[0]))[:_MOST_ORBITALS].tolist()
    titles = [result.active["orbitals"][k].replace("sigma", "σ").replace("pi", "π") for k in shown]
    homes = [function.sites.homes[k] for k in shown]
    surfaces = isosurfaces.draw_orbitals(result.mol, orbitals[:, shown], homes, titles) if shown else None
    return _render(
        "calculation.html",
        result,
        source=source,
        basis=basis,
        sites=sites,
        properties=named_properties(result),
        orbitals=surfaces and pages.embedded(surfaces, "png"),
        level=isosurfaces.LEVEL,
        hidden_orbitals=len(sites) - len(shown),
        bond_lengths=changed_bonds(result.minima),
        heaviest=_heaviest,
        WEIGHTS=_WEIGHTS,
        **pages.methods_paragraph(methods_sentences(result, problem, basis), result.warnings),
    )


def notebook_view(result: Solution) -> str:
    heading = f"{result.method} of {from_pyscf(result.mol).species}" + f" in {result.solvent}" * bool(result.solvent)
    heading += f": {result.energy:.8f} hartree".replace("-", "−")
    heading += f", the average of {len(result.states)} states" * bool(result.states)
    return _render(
        "notebook.html", result, heading=heading + " (not converged)" * (not result.converged), warnings=result.warnings
    )


def _render(template: str, result: Solution, **values: Any) -> str:
    drawing = pages.embedded(draw_result(result))
    return pages.render(__package__, template, result.mol, result=result, drawing=drawing, **values)


def _heaviest(weights: dict[str, Any]) -> list[int]:
    return np.argsort(-weights["chirgwin_coulson"].round(5), kind="stable")[:MOST_ROWS].tolist()
