"""Charges as text, and their paragraph of methods."""

from collections.abc import Iterator

from mesomer.analyses.charges.result import Charges
from mesomer.core.citations import Sentence
from mesomer.outlets.text import rounded
from mesomer.outlets.view import View

_QEQ = "A. K. Rappé and W. A. Goddard III, J. Phys. Chem. 1991, 95, 3358."
_MODELS = {
    "qeq": ("charge equilibration (QEq)", _QEQ),
    "gce": ("generalised charge equilibration (VB/GCE)", "J. A. Morales, J. Phys. Chem. A 2009, 113, 6004."),
    "qtpie": ("the overlap-weighted model QTPIE", "J. Chen and T. J. Martínez, Chem. Phys. Lett. 2007, 438, 315."),
}


class ChargeView(View[Charges]):
    def title(self) -> str:
        model = "perturbed gce" if self.options and self.options.perturbed else self.result.model
        return f"{model} charges of {self.molecule.species}"

    def text(self) -> Iterator[str]:
        yield f"{self.title()} (e)"
        for atom, charge in zip([*self.atoms, "total"], [*self.result.charges, self.result.charges.sum()], strict=True):
            yield f"  {atom:<8}{rounded(charge, 4):+9.4f}"

    def sentences(self) -> Iterator[Sentence]:
        name, source = _MODELS[self.result.model]
        yield f"The charges are those of {name}, over Slater orbitals", source
        if self.options.perturbed:
            yield "The electronegativities were the perturbed ones, χ* = χ − V − J", None
        if self.options.parameters:
            yield f"The parameters of {', '.join(self.options.parameters)} were given by the user", None
        if "H" in self.molecule.symbols and self.result.model != "qtpie":
            yield f"Hydrogen's size {'followed its charge' if self.options.hydrogen_iteration else 'was fixed'}", None


VIEW = ChargeView
