"""Resonance structures as text, as a drawing and as a page."""

import textwrap
from collections.abc import Iterator
from typing import TYPE_CHECKING

from mesomer.analyses.resonance.result import ConjugatedSystem, Resonance
from mesomer.chemistry.mo.properties import Properties
from mesomer.core.citations import Sentence
from mesomer.core.errors import counted
from mesomer.core.integrals.hamiltonian import is_fitted
from mesomer.core.integrals.solvent import read_solvent
from mesomer.outlets.sentences import MAYER, basis_sentence, solvent_sentence
from mesomer.outlets.text import MOST_ROWS_OF_SEVERAL, rounded, typeset
from mesomer.outlets.view import View

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_WIDTH = 118
# Where even the heaviest structure has less, a list of weights says nothing.
_WORTH_LISTING = 1e-3
_FITS = {
    "populations": "The weights reproduce each site's electrons, and then fit the Wiberg bond indices",
    "density": "The weights fit the elements of that density by least squares",
}
_IAO = "G. Knizia, J. Chem. Theory Comput. 2013, 9, 4834."
_NRT = "E. D. Glendening and F. Weinhold, J. Comput. Chem. 1998, 19, 593."


class ResonanceView(View[Resonance]):
    template = "resonance.html"

    def title(self) -> str:
        return f"Resonance structures of {self.molecule.species}"

    def summary(self) -> str:
        return f"{self.title()}, from {self.result.source}"

    def text(self) -> Iterator[str]:
        result = self.result
        spin = f", multiplicity {result.mol.spin + 1}" if result.mol.spin else ""
        yield f"{self.summary()}, {result.mol.nao} basis functions{spin}"
        if result.energy is not None:
            yield f"Energy {result.energy:.8f} hartree"
        for number, system in enumerate(result.systems, 1):
            size = f"{counted(system.electrons, 'electron')} in {system.orbitals} orbitals"
            atoms = ", ".join(self.atoms[atom - 1] for atom in system.atoms)
            yield "\n" + _wrapped(f"System {number}: ", f"{size} on {atoms}")
            yield from _structure_lines(system)
            sites = (f"{atom}\0{held:.2f}\0({given:.2f})" for atom, held, given in self.site_rows(system))
            yield _wrapped("      Electrons in the density (and in the structures): ", ", ".join(sites), indent=6)
        if not result.systems:
            yield f"\n{self.without_systems()}: {result.smiles}"
        yield ""
        if orders := result.varying_bonds:
            yield _wrapped("Mean bond orders  ", ", ".join(f"{bond}\0{order:.2f}" for bond, order in orders.items()))
        charges = zip(self.atoms, result.properties.iao_charges, strict=True)
        yield _wrapped("Charges (IAO)     ", ", ".join(f"{atom}\0{rounded(q, 2):+.2f}" for atom, q in charges))
        if result.systems:
            yield "\nA=B is a double bond, A: a lone pair, A. an unpaired electron; formal charges follow in brackets."
            yield "The weights are in %, and follow the density. They are not those of a valence-bond wave function."

    def without_systems(self) -> str:
        if self.result.warnings:
            return "No conjugated system was found, but the warnings cast doubt on this Lewis structure"
        return "There is no conjugated system, so there is one Lewis structure"

    def site_rows(self, system: ConjugatedSystem) -> list[tuple[str, float, float]]:
        atoms = (self.atoms[atom - 1] for atom in system.sites)
        return list(zip(atoms, system.site_electrons, system.structure_electrons, strict=True))

    def facts(self) -> Iterator[tuple[str, str]]:
        yield "Density", f"From {self.result.source}"
        if self.result.energy is not None:
            yield "Energy", f"{typeset(self.result.energy, 8)} hartree"
        yield "SMILES", self.result.smiles

    def drawing(self) -> "Figure":
        from mesomer.chemistry.drawing.structures import draw_resonance

        return draw_resonance(self.molecule, self.result.drawn, self.style)

    def properties(self) -> dict[str, Properties]:
        return {"the density": self.result.properties}

    def sentences(self) -> Iterator[Sentence]:
        yield f"The density came from {self.result.source}", None
        if self.basis:
            yield basis_sentence(self.result.mol, self.basis, is_fitted(self.result.mol, None))
        if solvent := read_solvent(self.options.solvent):
            yield solvent_sentence(solvent)
        yield "It was written in intrinsic atomic orbitals, which also give the IAO charges", _IAO
        yield _FITS[self.options.fit], None
        yield "Weights that follow a density are the principle of natural resonance theory", _NRT
        yield (
            "The fit was over all Lewis structures of each system, and shared the weight evenly among equal ones",
            None,
        )
        yield "Mayer's bond orders are those of the density itself", MAYER


def _structure_lines(system: ConjugatedSystem) -> Iterator[str]:
    count = f"{system.structure_count:.3g}" if system.structure_count > 1e9 else f"{system.structure_count:,}"
    if system.weights[0] < _WORTH_LISTING:
        yield f"      It has {count} structures, and even the heaviest has only {100 * system.weights[0]:.2g}%."
        yield "      So no one structure describes it. Read the mean bond orders and the electrons instead."
        return
    rows = list(zip(system.weights, system.structures, system.smiles, strict=True))[:MOST_ROWS_OF_SEVERAL]
    width, digits = max(9, *(len(text) for _, text, _ in rows)), 1 if system.weights[0] > 0.01 else 3
    yield f"{'':>4}  weight  {'structure':<{width}}  SMILES"
    for number, (weight, text, smiles) in enumerate(rows, 1):
        yield f"{number:>4}  {100 * weight:6.{digits}f}  {text:<{width}}  {smiles}"
    rest = rounded(100 * (1 - system.weights[: len(rows)].sum()), 1)
    if system.structure_count > len(rows):
        yield f"      It has {count} structures, and those not listed have {rest:.1f}% together."
    yield f"      The structures leave {system.unexplained:.0%} of its density unexplained."


def _wrapped(heading: str, text: str, indent: int | None = None) -> str:
    """A null character is a blank at which no line breaks."""
    margin = " " * (indent or len(heading))
    lines = textwrap.fill(text, _WIDTH, initial_indent=heading, subsequent_indent=margin, break_on_hyphens=False)
    return lines.replace("\0", " ")


VIEW = ResonanceView
