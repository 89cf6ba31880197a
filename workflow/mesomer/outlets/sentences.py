"""The sentences that the paragraphs of methods share."""

from collections.abc import Iterable, Iterator

import pyscf
from pyscf import gto

from mesomer.core.basis.mole import from_pyscf
from mesomer.core.citations import Sentence
from mesomer.core.integrals.solvent import Solvent
from mesomer.core.notices import Notice
from mesomer.core.version import __version__

MAYER = "I. Mayer, Chem. Phys. Lett. 1983, 97, 270."
_PYSCF = "Q. Sun et al., J. Chem. Phys. 2026, 165, 102502."
_XTB = "C. Bannwarth, S. Ehlert and S. Grimme, J. Chem. Theory Comput. 2019, 15, 1652."
_PCM = "E. Cancès, B. Mennucci and J. Tomasi, J. Chem. Phys. 1997, 107, 3032."
_GEOMETRIC = "L.-P. Wang and C. Song, J. Chem. Phys. 2016, 144, 214108."
_WEIGHTS = "B. H. Chirgwin and C. A. Coulson, Proc. R. Soc. Lond. A 1950, 201, 196."
CHIRGWIN_COULSON: Sentence = ("Weights are those of Chirgwin and Coulson", _WEIGHTS)
OPTIMISED: Sentence = ("The geometries were optimised by geomeTRIC, and no frequencies were calculated", _GEOMETRIC)


def opening_sentences(notices: Iterable[Notice]) -> Iterator[Sentence]:
    yield f"The calculation was made with mesomer {__version__} on PySCF {pyscf.__version__}", _PYSCF
    codes = {notice.code for notice in notices}
    if "xtb-geometry" in codes:
        yield "The geometry was optimised by GFN2-xTB, with any conjugated nitrogen held planar", _XTB
    if codes & {"bond-held", "shape-held"}:
        yield "The bonds or angles that the warnings and remarks name were held too", None
    if "force-field-geometry" in codes:
        yield "The geometry is that of the force field of RDKit that the warnings name", None


def basis_sentence(mol: gto.Mole, basis: str, is_fitted: bool) -> Sentence:
    cored = dict.fromkeys(symbol for atom, symbol in enumerate(from_pyscf(mol).symbols) if mol.atom_nelec_core(atom))
    words = f"The basis was {basis}, with {'Cartesian' if mol.cart else 'spherical'} functions"
    if cored:
        words += f" and a core potential on {' and '.join(cored)}"
    return f"{words}, and the repulsion integrals were density-fitted" if is_fitted else words, None


def solvent_sentence(solvent: Solvent, ending: str = "") -> Sentence:
    words = f"The solvent was {solvent.name} with ε = {solvent.permittivity:g}, by IEF-PCM in PySCF's default cavity"
    return f"{words}, with electrostatic terms only{ending}", _PCM
