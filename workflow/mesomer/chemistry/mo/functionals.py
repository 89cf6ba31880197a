"""Reads the name of a functional, and refuses each that PySCF would not evaluate as its authors define it.

PySCF takes nearly any text: it reads a hyphen as a minus, and Libxc holds only the part of a functional that is local.
So the decision rests on the Libxc functionals that a name stands for, and never on its spelling.
"""

import ctypes
import re
from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum, IntFlag
from functools import cache

from pyscf.dft import libxc

from mesomer.chemistry.mo.scf import FUNCTIONALS
from mesomer.core.errors import InputError, quote
from mesomer.core.notices import Notice
from mesomer.core.options import is_xtb

DEFAULT_FUNCTIONAL = "b3lyp"
HARTREE_FOCK = "hf"
# Names that PySCF lacks, most of them Gaussian's. PySCF's own "lda" is exchange alone.
_OTHER_NAMES = {
    "lda": FUNCTIONALS["lda"],
    "svwn5": FUNCTIONALS["lda"],
    "lsda": "slater,vwn_rpa",
    "pbepbe": "pbe",
    "pbe0_1/3": "pbe0_13",
    "tpsstpss": "tpss",
    "revtpssrevtpss": "revtpss",
    "pw91pw91": "pw91",
    "bpw91": "b88,pw91",
    "mpw1pw91": "mpw1pw",
    "hseh1pbe": "hse06",
    "ohse2pbe": "hse03",
    "bmk": "hyb_mgga_x_bmk,gga_c_bmk",
    "m08hx": "hyb_mgga_x_m08_hx,mgga_c_m08_hx",
    "m08_hx": "hyb_mgga_x_m08_hx,mgga_c_m08_hx",
    "m11": "hyb_mgga_x_m11,mgga_c_m11",
}
_ADDS_DISPERSION = re.compile(r"[-_](d[234]?(bj|zero|op|\(\w+\))?\w*|3c)$|^(apfd|b97d3(bj)?|pw6b95d3)$")
# By Libxc's names: those fitted together with a pairwise dispersion, and those whose non-local kernel is not VV10.
_NEEDS_DISPERSION = re.compile(r"_(D|D3|3C|CF22D|COACH|S12[GH])$")
_OTHER_KERNEL = re.compile(r"RVV10|VDW|DF3_OPT")
_MINUS = re.compile(r"(?<=\w)-(?=\w)(?![\d.]+\*)")


class _Kind(IntEnum):
    EXCHANGE, CORRELATION, BOTH, KINETIC = range(4)


class _Flag(IntFlag):
    """The bits of Libxc's xc.h."""

    ENERGY = 1
    THREE_DIMENSIONS = 128
    YUKAWA = 512 | 4096
    LAPLACIAN = 32768


@dataclass(frozen=True)
class _Part:
    name: str
    kind: int
    flags: int

    @property
    def fault(self) -> str:
        faults = {
            "needs a dispersion correction, which is not supported": _NEEDS_DISPERSION.search(self.name),
            "needs a non-local correlation that PySCF lacks": _OTHER_KERNEL.search(self.name),
            "is a kinetic energy, and no model of exchange and correlation": self.kind == _Kind.KINETIC,
            "is a potential that has no energy": not self.flags & _Flag.ENERGY,
            "is made for one or two dimensions": not self.flags & _Flag.THREE_DIMENSIONS,
            "needs Yukawa's range separation, which PySCF lacks": self.flags & _Flag.YUKAWA,
            "needs the density's Laplacian, which PySCF lacks": self.flags & _Flag.LAPLACIAN,
        }
        return next((fault for fault, applies in faults.items() if applies), "")


def read_functional(name: str | None) -> str:
    """Return what PySCF is to be given, in lower case."""
    word = DEFAULT_FUNCTIONAL if name is None else str(name).strip().lower()
    if word in (HARTREE_FOCK, "rhf", "uhf"):
        return HARTREE_FOCK
    advice = "Name one such as b3lyp, pbe0 or hf."
    if is_xtb(word):
        raise InputError(f"{quote(name)} serves only for resonance structures and for geometries. {advice}")
    if _ADDS_DISPERSION.search(word):
        raise InputError(f"{quote(name)} adds dispersion, which is not supported. {advice}")
    # Gaussian's first letter for restricted or unrestricted is not needed, since the multiplicity decides.
    spellings = [_spelled_for_pyscf(text) for text in (word, re.sub("^[ru]", "", word))]
    description = next((text for text in spellings if _parsed(text)), None)
    if description is None:
        raise InputError(f"{quote(name)} is not a functional that PySCF can use. {advice}")
    exact_exchange, parts = _contents(description)
    if fault := next(filter(None, (part.fault for part in parts)), ""):
        raise InputError(f"{quote(name)} {fault}. {advice}")
    if not exact_exchange and all(part.kind == _Kind.CORRELATION for part in parts):
        raise InputError(f"{quote(name)} has no exchange. {advice}")
    return word if _parsed(word) == _parsed(description) else description


def functional_warnings(description: str) -> Iterator[Notice]:
    if all(part.kind == _Kind.EXCHANGE for part in _contents(description)[1]):
        yield Notice(
            "no-correlation",
            f"{description.upper()} is exchange alone. Correlation follows a comma, as in b88,lyp.",
        )


def _spelled_for_pyscf(word: str) -> str:
    """A hyphen within a name is no minus."""
    joined = _MINUS.sub("_", word)
    return _OTHER_NAMES.get(joined, joined)


def _parsed(description: str) -> tuple | None:
    try:
        exact_exchange, parts = libxc.parse_xc(description)
    except (KeyError, ValueError, IndexError, NotImplementedError, AssertionError):
        return None
    is_known = all(number in _libxc_names() for number, _ in parts) and not description.isdigit()
    return (exact_exchange, parts) if is_known and (any(exact_exchange) or parts) else None


def _contents(description: str) -> tuple[bool, list[_Part]]:
    exact_exchange, parts = libxc.parse_xc(description)
    return any(exact_exchange), [_part(int(number)) for number, _ in parts]


@cache
def _libxc_names() -> dict[int, str]:
    return {number: name for name, number in libxc.available_libxc_functionals().items()}


def _part(number: int) -> _Part:
    """PySCF passes on neither a functional's kind nor its flags, so ask its Libxc."""
    library, functional = libxc._itrf, libxc._get_xc(str(number))
    info = ctypes.c_void_p(library.xc_func_get_info(functional.xc_objs[0]))
    return _Part(_libxc_names()[number], library.xc_func_info_get_kind(info), library.xc_func_info_get_flags(info))
