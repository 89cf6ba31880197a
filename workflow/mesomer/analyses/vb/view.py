"""A valence-bond result as text, as a drawing and as a page."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from mesomer.analyses.vb.interpret.properties import active_orbitals
from mesomer.analyses.vb.methods_text import methods_sentences
from mesomer.analyses.vb.result import VBResult
from mesomer.analyses.vb.surface import WHOLE, state_name
from mesomer.chemistry.mo.properties import Properties
from mesomer.chemistry.mo.relaxation import Relaxed
from mesomer.core.arrays import Matrix
from mesomer.core.citations import Sentence
from mesomer.core.errors import counted
from mesomer.core.units import EV, KCAL_PER_MOL
from mesomer.outlets import text
from mesomer.outlets.text import heaviest, structure_lines, typeset
from mesomer.outlets.view import View

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_ORBITALS = 16


class VBView(View[VBResult]):
    template = "vb.html"

    def title(self) -> str:
        return f"{self.molecule.species} by {self.result.method.upper()}"

    def summary(self) -> str:
        ending = "" if self.result.converged else " (not converged)"
        return f"{self._name}: {typeset(self.result.energy, 8)} hartree{self._average}{ending}"

    @property
    def _name(self) -> str:
        name = f"{self.result.method} of {self.molecule.species}"
        return f"{name} in {self.result.solvent}" if self.result.solvent else name

    @property
    def _average(self) -> str:
        return f", the average of {len(self.result.states)} states" if self.result.states else ""

    @property
    def _energy(self) -> str:
        energy, error = self.result.energy, self.result.energy_error
        number = f"{energy:.8f}" if error is None else f"{energy:.5f} ± {error:.5f}"
        return f"{number} hartree" + (f", by {self.result.correlation}" if self.result.correlation else self._average)

    @property
    def _mean_field(self) -> str:
        return "ROHF" if self.result.mol.spin else "RHF"

    def text(self) -> Iterator[str]:
        result = self.result
        yield f"{self._name}: {counted(result.structure_count, 'structure')}, {result.mol.nao} basis functions"
        yield from self._energy_lines()
        yield text.active_line(result.active["electrons"], result.active["orbitals"])
        if result.region:
            yield f"Region {result.region.sentence(result.mol)}"
        yield f"Set-up {result.setup}"
        yield from self._state_lines() if result.states else self._structure_lines()
        yield f"\n{text.LEGEND}"
        if result.correlation and result.weight_errors is None:
            yield f"The weights are those of VBSCF, which {result.method} leaves as they are."
        if result.formal_charges is None:
            yield "There are no formal charges, since the inactive electrons fit no one Lewis structure."
        for subset, resonance in result.resonance_energies.items():
            yield (
                f"{state_name(subset).capitalize()} alone: {result.diabatic_energies[subset]:.8f} hartree, "
                f"resonance energy {text.rounded(resonance / KCAL_PER_MOL, 1):.1f} kcal/mol"
            )
        for subset, energy in result.adiabatic_resonance_energies.items():
            yield f"The adiabatic resonance energy of {state_name(subset)} is {energy / KCAL_PER_MOL:.1f} kcal/mol"

    def _energy_lines(self) -> Iterator[str]:
        result, converged = self.result, f"converged in {self.result.evaluations} evaluations"
        if result.correlation:
            yield f"Energy {self._energy}\nBefore {result.reference_energy:.8f} hartree, {converged}"
        else:
            yield f"Energy {self._energy}, {converged}"
        if result.davidson_correction is not None:
            yield f"With the Davidson correction {result.energy + result.davidson_correction:.8f} hartree"
        if result.mean_field_energy is None:
            yield f"{self._mean_field} did not converge, so there is nothing to compare with"
        else:
            energy, what = (
                (result.states[0].energy, "the lowest state") if result.states else (result.energy, "this result")
            )
            gap = (energy - result.mean_field_energy) / KCAL_PER_MOL
            place = f"{what} lies {abs(gap):.1f} kcal/mol {'above' if gap > 0 else 'below'} it"
            yield f"{self._mean_field:<6} {result.mean_field_energy:.8f} hartree; {place}"
        if result.electronic_state:
            yield f"State  {result.electronic_state}"
        if result.unconfined_energy is not None:
            yield f"CASSCF {result.unconfined_energy:.5f} hartree, for the same active space with no orbital confined"

    def _structure_lines(self) -> Iterator[str]:
        result, count = self.result, self.result.structure_count
        groups = [[index] for index in heaviest(result.weights)]
        if count > text.MOST_ROWS:
            groups = [[number - 1 for number in group] for group in result.equivalent_structures[: text.MOST_ROWS]]
        columns = result.weights | ({} if result.weight_errors is None else {"error": result.weight_errors})
        yield ""
        yield from structure_lines(result.structures, result.coefficients, columns, groups, count)
        if count > text.MOST_ROWS:
            yield text.weights_by_pairs_line(result.weights_by_pairs)

    def _state_lines(self) -> Iterator[str]:
        result, lowest = self.result, self.result.states[0]
        for state in result.states:
            rows = [[index] for index in heaviest(state.weights)[: text.MOST_ROWS_OF_SEVERAL]]
            above = "" if state is lowest else f", {(state.energy - lowest.energy) / EV:.3f} eV above"
            yield f"\nState {state.root}: {state.energy:.8f} hartree{above}"
            yield from structure_lines(
                result.structures, state.coefficients, state.weights, rows, result.structure_count
            )

    def facts(self) -> Iterator[tuple[str, str]]:
        result = self.result
        yield "Medium", result.solvent or "The gas phase"
        yield "Active", f"{result.active['electrons']} electrons in {', '.join(result.active['orbitals'])}"
        yield "Set-up", result.setup.capitalize()
        if result.electronic_state:
            yield "Mean-field state", result.electronic_state
        if result.unconfined_energy is not None:
            yield "CASSCF in the same space", f"{typeset(result.unconfined_energy, 5)} hartree"
        yield "Energy", self._energy.replace("-", "−", 1)
        if result.reference_energy is not None:
            yield result.wave_function.level.name.upper(), f"{typeset(result.reference_energy, 8)} hartree"
        if result.davidson_correction is not None:
            yield "Davidson", f"{typeset(result.energy + result.davidson_correction, 8)} hartree with that correction"
        mean_field = result.mean_field_energy
        yield self._mean_field, "Did not converge" if mean_field is None else f"{typeset(mean_field, 8)} hartree"

    def drawing(self) -> "Figure":
        from mesomer.chemistry.drawing.structures import draw_weighted

        states = self.result.states
        weights = [state.weights["chirgwin_coulson"] for state in states] or [self.result.weights["chirgwin_coulson"]]
        return draw_weighted(
            self.molecule, self.result.wave_function.lewis, weights, [f"State {s.root}" for s in states], self.style
        )

    def orbital_surfaces(self) -> tuple["Figure | None", float, int]:
        """Return their picture, the value on the surfaces, and how many orbitals it leaves out."""
        from mesomer.chemistry.drawing.isosurfaces import LEVEL, draw_orbitals

        result, orbitals = self.result, active_orbitals(self.result.wave_function.optimum)
        shown = np.flatnonzero(np.isfinite(orbitals[0]))[:_MOST_ORBITALS].tolist()
        titles = [result.active["orbitals"][k].replace("sigma", "σ").replace("pi", "π") for k in shown]
        homes = [result.wave_function.sites.homes[k] for k in shown]
        figure = draw_orbitals(result.mol, orbitals[:, shown], homes, titles) if shown else None
        return figure, LEVEL, len(self.sites()) - len(shown)

    def properties(self) -> dict[str, Properties]:
        result, level = self.result, self.result.properties.method
        named = {f"state {state.root}": state.properties for state in result.states}
        suffix = "" if level == result.method else f", by {level}"
        return (named or {f"the {level} function": result.properties}) | {
            f"{state_name(subset)} alone{suffix}": found for subset, found in result.diabatic_properties.items()
        }

    def sites(self) -> list[str]:
        return list(self.result.wave_function.labeller.names.values())

    def gradients(self) -> dict[str, Matrix]:
        result = self.result
        found = {} if result.gradient is None else {WHOLE: result.gradient} | result.diabatic_gradients
        return {f"{state_name(subset)} ({result.gradient_kind})": gradient for subset, gradient in found.items()}

    def minima(self) -> list[Relaxed]:
        return self.result.minima

    def sentences(self) -> Iterator[Sentence]:
        assert self.result.wave_function.problem
        return methods_sentences(self.result, self.result.wave_function.problem, self.basis)

    def report(self, path: Path) -> None:
        """A deck names its own basis."""
        problem = self.result.wave_function.problem
        self.basis = (problem and problem.record.basis) or self.basis
        super().report(path)

    def molden(self, path: Path) -> None:
        from mesomer.analyses.vb.molden import write_molden

        write_molden(self.result, path)


VIEW = VBView
