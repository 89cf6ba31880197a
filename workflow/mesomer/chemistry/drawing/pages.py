"""What the pages of all calculations share: their pictures, their numbers and their paragraph of methods."""

import base64
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import Any

import numpy as np
import pyscf
from matplotlib.figure import Figure
from pyscf import gto

from mesomer.chemistry.drawing.templating import template_environment
from mesomer.chemistry.lewis.structure import WEAKEST_BOND
from mesomer.core.arrays import Matrix
from mesomer.core.basis.mole import atom_labels, from_pyscf
from mesomer.core.integrals.solvent import Solvent
from mesomer.core.notices import Sentence
from mesomer.core.units import ANGSTROM, EV, KCAL_PER_MOL
from mesomer.core.version import __version__

MAYER = "I. Mayer, Chem. Phys. Lett. 1983, 97, 270."
_PYSCF = "Q. Sun et al., J. Chem. Phys. 2026, 165, 102502."
_XTB = "C. Bannwarth, S. Ehlert and S. Grimme, J. Chem. Theory Comput. 2019, 15, 1652."
_PCM = "E. Cancès, B. Mennucci and J. Tomasi, J. Chem. Phys. 1997, 107, 3032."


def render(package: str, template: str, mol: gto.Mole, **values: Any) -> str:
    environment = template_environment(package)
    environment.filters.update(fixed=_fixed, length_of=np.linalg.norm, pairs=_pairs)
    environment.globals.update(KCAL_PER_MOL=KCAL_PER_MOL, EV=EV, ANGSTROM=ANGSTROM, WEAKEST=WEAKEST_BOND)
    own = {"molecule": from_pyscf(mol), "atoms": atom_labels(mol), "coordinates": mol.atom_coords() / ANGSTROM}
    return environment.get_template(template).render(version=__version__, **own, **values)


def embedded(figure: Figure, kind: str = "svg") -> str:
    buffer = io.BytesIO()
    figure.savefig(buffer, format=kind, dpi=160, metadata={"Date": None} if kind == "svg" else None)
    return f"data:image/{'svg+xml' if kind == 'svg' else kind};base64,{base64.b64encode(buffer.getvalue()).decode()}"


def _fixed(value: float, digits: int) -> str:
    return f"{round(value, digits) + 0.0:.{digits}f}".replace("-", "−")


def _pairs(matrix: Matrix, names: Sequence[str]) -> list[tuple[str, float]]:
    pairs = combinations(range(min(len(names), len(matrix))), 2)
    return [(f"{names[i]}–{names[j]}", matrix[i, j]) for i, j in pairs if abs(matrix[i, j]) >= WEAKEST_BOND]


def methods_paragraph(sentences: Iterable[Sentence], warnings: Sequence[str]) -> dict[str, Any]:
    """Return the "paragraph", and the "sources" that its numbers in brackets stand for."""
    made = (f"The calculation was made with mesomer {__version__} on PySCF {pyscf.__version__}", _PYSCF)
    whole = [made, *_geometry_sentences(warnings), *sentences]
    cited = list(dict.fromkeys(source for _, source in whole if source))
    text = " ".join(words + (f" [{cited.index(source) + 1}]." if source else ".") for words, source in whole)
    return {"paragraph": text, "sources": cited}


def _geometry_sentences(warnings: Sequence[str]) -> Iterator[Sentence]:
    """A geometry that mesomer made is known by the warning that comes with it."""
    for origin in filter(None, (re.search(r"The geometry is only (GFN2|.*?\((\w+)\))", text) for text in warnings)):
        if origin[2]:
            yield f"The geometry is that of RDKit's force field {origin[2]}", None
        else:
            yield "The geometry was optimised by GFN2-xTB, with any conjugated nitrogen held planar", _XTB


def basis_sentence(mol: gto.Mole, basis: str, is_fitted: bool) -> Sentence:
    cored = dict.fromkeys(symbol for atom, symbol in enumerate(from_pyscf(mol).symbols) if mol.atom_nelec_core(atom))
    words = f"The basis was {basis}, with {'Cartesian' if mol.cart else 'spherical'} functions"
    words += f" and a core potential on {' and '.join(cored)}" * bool(cored)
    return words + ", and the repulsion integrals were density-fitted" * is_fitted, None


def solvent_sentence(solvent: Solvent, remark: str = "") -> Sentence:
    words = f"The solvent was {solvent.name} with ε = {solvent.permittivity:g}, by IEF-PCM in PySCF's default cavity"
    return f"{words}, with electrostatic terms only{remark}", _PCM
