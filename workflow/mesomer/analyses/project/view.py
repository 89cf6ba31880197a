"""Projected states as text, as a drawing and as a page."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from mesomer.analyses.project.result import ProjectedStates, Projection
from mesomer.core.citations import Sentence
from mesomer.core.errors import counted
from mesomer.core.integrals.hamiltonian import is_fitted
from mesomer.core.units import EV
from mesomer.outlets import text
from mesomer.outlets.sentences import CHIRGWIN_COULSON, basis_sentence
from mesomer.outlets.view import View

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_PROJECTION = "J. Racine, D. Hagebaum-Reignier, Y. Carissan and S. Humbel, J. Comput. Chem. 2016, 37, 771."


class ProjectView(View[ProjectedStates]):
    template = "project.html"

    def __init__(self, result: ProjectedStates | Projection, *arguments: Any) -> None:
        super().__init__(ProjectedStates.of([result]) if isinstance(result, Projection) else result, *arguments)
        self.states = self.result.states

    def title(self) -> str:
        return f"{self.molecule.species} as Lewis structures"

    def summary(self) -> str:
        return f"{self.title()}, with a trust factor of {self.states[0].tau:.1%}"

    def headings(self) -> list[str]:
        lowest = self.states[0].reference_energy
        return [
            f"State {number}: {(state.reference_energy - lowest) / EV:.2f} eV, trust factor {state.tau:.1%}"
            for number, state in enumerate(self.states)
        ]

    def text(self) -> Iterator[str]:
        count, active = len(self.states), self.states[0].active
        averaged = f", with orbitals averaged over {count} states, so that none is at its best" if count > 1 else ""
        yield f"CASSCF/{self.basis} of {self.molecule.species}{averaged}"
        yield text.active_line(active["electrons"], active["orbitals"])
        for heading, state in zip(self.headings(), self.states, strict=True):
            yield f"\n{heading}\nCASSCF {state.reference_energy:.8f} hartree, projected {state.energy:.8f}\n"
            rows = [[index] for index in text.heaviest(state.weights)[: text.MOST_ROWS_OF_SEVERAL]]
            yield from text.structure_lines(
                state.structures, state.coefficients, state.weights, rows, state.structure_count
            )
            if state.structure_count > len(rows):
                yield text.weights_by_pairs_line(state.weights_by_pairs)
        yield f"\n{text.LEGEND}"

    def facts(self) -> Iterator[tuple[str, str]]:
        active = self.states[0].active
        yield "Active", f"{active['electrons']} electrons in {', '.join(active['orbitals'])}"

    def drawing(self) -> "Figure":
        from mesomer.chemistry.drawing.structures import draw_weighted

        weights = [state.weights["chirgwin_coulson"] for state in self.states]
        titles = self.headings() if self.options else ()
        return draw_weighted(self.molecule, self.states[0].lewis, weights, titles, self.style)

    def sentences(self) -> Iterator[Sentence]:
        yield f"The reference was CASSCF, with orbitals optimised for {counted(len(self.states), 'state')}", None
        yield basis_sentence(self.result.mol, self.basis, is_fitted(self.result.mol, None))
        yield "Each state was projected on structures in the orbitals of VBSCF", _PROJECTION
        yield CHIRGWIN_COULSON


VIEW = ProjectView
