"""A block-localised result as text, as a drawing and as a page."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from mesomer.analyses.blw import BLWOptions
from mesomer.analyses.blw.result import BLWResult
from mesomer.chemistry.mo.properties import Properties
from mesomer.chemistry.mo.relaxation import Relaxed
from mesomer.core.arrays import Matrix
from mesomer.core.citations import Sentence
from mesomer.core.errors import InputError
from mesomer.core.integrals.hamiltonian import is_fitted
from mesomer.core.integrals.solvent import read_solvent
from mesomer.core.units import KCAL_PER_MOL
from mesomer.outlets.sentences import OPTIMISED, basis_sentence, solvent_sentence
from mesomer.outlets.text import rounded, typeset
from mesomer.outlets.view import View

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_BLW = "Y. Mo, L. Song and Y. Lin, J. Phys. Chem. A 2007, 111, 8291."
_EDA = "Y. Mo, J. Gao and S. D. Peyerimhoff, J. Chem. Phys. 2000, 112, 5530."
_KJ_PER_KCAL = 4.184


class BLWView(View[BLWResult]):
    template = "blw.html"
    basis_effect = "A larger basis moves energy from charge transfer to polarisation. Their sum changes much less."

    def title(self) -> str:
        return f"{self.molecule.species} by the block-localised wave function"

    def summary(self) -> str:
        terms = (f"{name.lower()} {energy / KCAL_PER_MOL:.2f}" for name, energy in self.result.named_energies.items())
        return f"{self.molecule.species} by block-localised {self.result.level}: {', '.join(terms)} kcal/mol"

    def text(self) -> Iterator[str]:
        result, species = self.result, self.molecule.species
        yield f"Block-localised wave function of {species}, by {result.level}, {result.mol.nao} basis functions"
        yield from (f"{name:<12} {words}" for name, words in self._blocks())
        if result.relaxed:
            yield "At the relaxed geometry of the delocalised state:"
        yield f"Localised    {result.energy:.8f} hartree, converged in {result.evaluations} evaluations"
        yield f"Delocalised  {result.delocalised_energy:.8f} hartree\n"
        for name, energy in result.named_energies.items():
            kcal = energy / KCAL_PER_MOL
            yield f"{name:<28}{rounded(kcal, 2):9.2f} kcal/mol{rounded(_KJ_PER_KCAL * kcal, 2):10.2f} kJ/mol"
        if result.decomposition:
            yield f"\n{self.basis_effect}"

    def facts(self) -> Iterator[tuple[str, str]]:
        yield "Level", self.result.level
        yield from self._blocks()
        yield "Localised", f"{typeset(self.result.energy, 8)} hartree"
        yield "Delocalised", f"{typeset(self.result.delocalised_energy, 8)} hartree"

    def _blocks(self) -> Iterator[tuple[str, str]]:
        if self.result.structure:
            yield "Structure", self.result.structure
        for number, fragment in enumerate(self.result.fragments, 1):
            atoms = ", ".join(self.atoms[atom] for atom in fragment.indices)
            yield f"Fragment {number}", f"charge {fragment.charge:+d}, multiplicity {fragment.multiplicity}: {atoms}"

    @staticmethod
    def check_drawing(options: BLWOptions) -> None:
        if options.fragments:
            raise InputError("--draw shows a Lewis structure, and fragments have none.")

    def drawing(self) -> "Figure | None":
        from mesomer.chemistry.drawing.structures import draw_localised

        lewis = self.result.lewis
        return draw_localised(self.molecule, lewis, self.result.resonance_energy, self.style) if lewis else None

    def properties(self) -> dict[str, Properties]:
        return {found.method: found for found in (self.result.properties, self.result.delocalised_properties)}

    def gradients(self) -> dict[str, Matrix]:
        where = " at the delocalised geometry" if self.result.relaxed else ""
        return {} if self.result.gradient is None else {f"the localised state{where} (analytic)": self.result.gradient}

    def minima(self) -> list[Relaxed]:
        return [minimum for minimum in (self.result.delocalised_relaxed, self.result.relaxed) if minimum]

    def sentences(self) -> Iterator[Sentence]:
        result = self.result
        yield f"The block-localised wave function (BLW) and its reference were optimised by {result.level}", _BLW
        yield basis_sentence(result.mol, self.basis, is_fitted(result.mol, None))
        if result.fragments:
            yield "Each orbital was confined to the functions of one fragment, with no counterpoise correction", _EDA
        else:
            yield "Each bond, lone pair and radical of the structure was confined to hybrids on its own atoms", None
            yield "It could also use the antibonds of the σ frame, whose own orbitals were not confined", None
        if solvent := read_solvent(self.options.solvent):
            yield solvent_sentence(solvent, ", and each state had surface charges of its own")
        if result.relaxed:
            yield OPTIMISED


VIEW = BLWView
