"""A result as HTML: a page that needs no other file, or a cell of a notebook."""

import base64
import io
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from mesomer.chemistry.lewis.structure import WEAKEST_BOND
from mesomer.chemistry.mo.relaxation import changed_bonds
from mesomer.core.citations import Sentence
from mesomer.core.units import ANGSTROM, EV, KCAL_PER_MOL
from mesomer.core.version import __version__
from mesomer.outlets import text
from mesomer.outlets.sentences import opening_sentences
from mesomer.outlets.templating import template_environment


def render(view: Any, template: str) -> str:
    result = view.result
    environment = template_environment(result._analysis.package)
    environment.filters.update(fixed=text.typeset, length_of=np.linalg.norm, pairs=text.pairs, embedded=_embedded)
    environment.globals.update(KCAL_PER_MOL=KCAL_PER_MOL, EV=EV, ANGSTROM=ANGSTROM, WEAKEST=WEAKEST_BOND)
    environment.globals.update(heaviest=text.heaviest, changed_bonds=changed_bonds, MOST_ROWS=text.MOST_ROWS)
    positions = result.mol.atom_coords() if hasattr(result, "mol") else view.molecule.coordinates
    return environment.get_template(template).render(
        view=view,
        result=result,
        molecule=view.molecule,
        atoms=view.atoms,
        positions=positions,
        drawing=(figure := view.drawing()) and _embedded(figure),
        methods=lambda: _paragraph([*opening_sentences([*result.warnings, *result.remarks]), *view.sentences()]),
        version=__version__,
    )


def _embedded(figure: Figure, kind: str = "svg") -> str:
    buffer = io.BytesIO()
    figure.savefig(buffer, format=kind, dpi=160, metadata={"Date": None} if kind == "svg" else None)
    return f"data:image/{'svg+xml' if kind == 'svg' else kind};base64,{base64.b64encode(buffer.getvalue()).decode()}"


def _paragraph(sentences: Sequence[Sentence]) -> tuple[str, list[str]]:
    """Return the text, and the sources that its numbers in brackets stand for."""
    cited = list(dict.fromkeys(source for _, source in sentences if source))
    return " ".join(words + (f" [{cited.index(source) + 1}]." if source else ".") for words, source in sentences), cited
