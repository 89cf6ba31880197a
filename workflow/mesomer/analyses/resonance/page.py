"""Resonance structures as a drawing, as a page that needs no other file, or in a notebook."""

from collections.abc import Iterator

from matplotlib.figure import Figure

from mesomer.analyses.resonance.fit import TEMPERATURE
from mesomer.analyses.resonance.solution import ResonanceSolution
from mesomer.chemistry.drawing import pages
from mesomer.chemistry.drawing.structures import draw_resonance
from mesomer.core.basis.mole import from_pyscf
from mesomer.core.integrals.hamiltonian import is_fitted
from mesomer.core.integrals.solvent import Solvent
from mesomer.core.notices import Sentence

_MOST_ROWS = 30
_IAO = "G. Knizia, J. Chem. Theory Comput. 2013, 9, 4834."
_NRT = "E. D. Glendening and F. Weinhold, J. Comput. Chem. 1998, 19, 593."


def draw_systems(result: ResonanceSolution) -> Figure:
    return draw_resonance(from_pyscf(result.mol), result.drawn)


def resonance_page(result: ResonanceSolution, source: str, basis: str | None, solvent: Solvent | None) -> str:
    """``source`` and ``basis`` are as the user gave them. A density from a file has no ``basis``."""
    return pages.render(
        __package__,
        "resonance.html",
        result.mol,
        result=result,
        source=source,
        basis=basis,
        drawing=pages.embedded(draw_systems(result)),
        most_rows=_MOST_ROWS,
        **pages.methods_paragraph(_sentences(result, basis, solvent), result.warnings),
    )


def notebook_view(result: ResonanceSolution) -> str:
    heading = f"Resonance structures of {from_pyscf(result.mol).species}, from {result.source}"
    drawing = pages.embedded(draw_systems(result))
    return pages.render(
        __package__, "notebook.html", result.mol, heading=heading, drawing=drawing, warnings=result.warnings
    )


def _sentences(result: ResonanceSolution, basis: str | None, solvent: Solvent | None) -> Iterator[Sentence]:
    yield f"The density came from {result.source}", None
    if basis:
        yield pages.basis_sentence(result.mol, basis, is_fitted(result.mol, None))
    if solvent:
        yield pages.solvent_sentence(solvent)
    yield "It was written in intrinsic atomic orbitals, which also give the IAO charges", _IAO
    yield "The weights fit that density by least squares, which is the principle of natural resonance theory", _NRT
    yield f"The fit was over all Lewis structures of each system, with an entropy term of T = {TEMPERATURE:g}", None
    yield "Mayer's bond orders are those of the density itself", pages.MAYER
