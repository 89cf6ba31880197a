"""A block-localised result as a drawing, as a page that needs no other file, or in a notebook."""

from collections.abc import Iterator

from matplotlib.figure import Figure

from mesomer.analyses.blw.solution import BLWSolution
from mesomer.chemistry.drawing import pages
from mesomer.chemistry.drawing.structures import draw_localised
from mesomer.chemistry.mo.relaxation import OPTIMISED, changed_bonds
from mesomer.core.basis.mole import from_pyscf
from mesomer.core.integrals.hamiltonian import is_fitted
from mesomer.core.integrals.solvent import Solvent
from mesomer.core.notices import Sentence
from mesomer.core.units import KCAL_PER_MOL

_BLW = "Y. Mo, L. Song and Y. Lin, J. Phys. Chem. A 2007, 111, 8291."
_DECOMPOSITION = "Y. Mo, J. Gao and S. D. Peyerimhoff, J. Chem. Phys. 2000, 112, 5530."


def draw_structure(result: BLWSolution) -> Figure:
    assert result.lewis
    return draw_localised(from_pyscf(result.mol), result.lewis, result.resonance_energy)


def blw_page(result: BLWSolution, source: str, basis: str, solvent: Solvent | None) -> str:
    """``source`` and ``basis`` are as the user gave them."""
    minima = [own for own in (result.delocalised_relaxed, result.relaxed) if own]
    return _render(
        "blw.html",
        result,
        source=source,
        basis=basis,
        minima=minima,
        bond_lengths=changed_bonds(minima),
        **pages.methods_paragraph(_sentences(result, basis, solvent), result.warnings),
    )


def notebook_view(result: BLWSolution) -> str:
    terms = ", ".join(f"{name.lower()} {energy / KCAL_PER_MOL:.2f}" for name, energy in result.named_energies.items())
    heading = f"{from_pyscf(result.mol).species} by block-localised {result.level}: {terms} kcal/mol"
    return _render("notebook.html", result, heading=heading, warnings=result.warnings)


def _render(template: str, result: BLWSolution, **values: object) -> str:
    drawing = pages.embedded(draw_structure(result)) if result.lewis else None
    return pages.render(__package__, template, result.mol, result=result, drawing=drawing, **values)


def _sentences(result: BLWSolution, basis: str, solvent: Solvent | None) -> Iterator[Sentence]:
    yield f"The block-localised wave function (BLW) and its reference were optimised by {result.level}", _BLW
    yield pages.basis_sentence(result.mol, basis, is_fitted(result.mol, None))
    if result.fragments:
        yield (
            "Each orbital was confined to the functions of one fragment, with no counterpoise correction",
            _DECOMPOSITION,
        )
    else:
        yield "Each bond, lone pair and radical of the structure was confined to hybrids on its own atoms", None
        yield "It could also use the antibonds of the σ frame, whose own orbitals were not confined", None
    if solvent:
        yield pages.solvent_sentence(solvent, ", and each state had surface charges of its own")
    if result.relaxed:
        yield OPTIMISED
