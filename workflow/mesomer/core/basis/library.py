"""The basis sets that PySCF and the Basis Set Exchange know by name, each with the core potential it was made for."""

import re
import warnings
from functools import cache
from pathlib import Path

from pyscf import gto

from mesomer.core.basis.cores import ElementBasis, holds_core
from mesomer.core.errors import InputError, quote

_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9+*(),_! -]{0,59}")
_LOOKUP_ERRORS = (RuntimeError, LookupError, OSError, TypeError, ValueError)
# Gaussian's names for the sets of Dunning and Hay.
_OTHER_NAMES = {"d95": "dz (dunning-hay)", "d95v": "sv (dunning-hay)"}
_NOT_FOR_ORBITALS = re.compile(
    r".*(fit.*|ri[j+]?)|weigend.*|demon|ahlrichs|(aug)?admm.*|sap(grasp|helfem).*|pb\d.*|epc.*"
)
# PySCF keeps the potentials of these families apart from their shells.
_FAMILIES = {
    r"(ccecp(?:he|reg|28|36)?)(?:aug)?ccpv.z": r"\1",
    r"bfdv.z": "bfd",
    r"(?:aug)?ccp(?:wc)?v.zpp": "ccpvdzpp",
    r"(?:ma)?def2.*": "def2-svp",
}


@cache
def named_basis(name: str, symbol: str) -> ElementBasis:
    name = _OTHER_NAMES.get(name.lower(), name)
    unknown = InputError(
        f"the basis {quote(name)} is unknown, or lacks {symbol}. Use a name from PySCF or the "
        "Basis Set Exchange, such as 6-31g*, cc-pvdz or def2-tzvp, or a file."
    )
    # PySCF would take other text for the shells themselves, and a file of that name before its own.
    if not _NAME.fullmatch(name):
        raise unknown
    if Path(name).is_file():
        raise InputError(f"{quote(name)} is also a file here. Write ./{name} to read it, or else move it away.")
    key = re.sub("[-_ ]", "", name.lower())
    if _NOT_FOR_ORBITALS.fullmatch(key):
        raise InputError(f"the basis {quote(name)} was not made for the electrons' orbitals. Choose one that was.")
    if "gth" in key:
        raise InputError(
            f"the basis {quote(name)} needs a GTH pseudopotential, which depends on a density functional. "
            "Use a basis with its own core potential, such as ccecp-cc-pvdz."
        )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            shells = gto.format_basis({symbol: name})[symbol]
        except _LOOKUP_ERRORS:
            raise unknown from None
        return ElementBasis(shells, _potential(name, key, symbol, shells))


def _potential(name: str, key: str, symbol: str, shells: list) -> list:
    """Look in PySCF's file of the shells, then in the Basis Set Exchange, then under the family's name."""
    if key in gto.basis.ALIAS and (potential := _load_potential(name, symbol)):
        return potential
    family = next((match.expand(to) for form, to in _FAMILIES.items() if (match := re.fullmatch(form, key))), None)
    # Importing the Basis Set Exchange takes time, so PySCF's all-electron sets do without it.
    if (key in gto.basis.ALIAS or key[0].isdigit()) and holds_core(shells, symbol):
        return _load_potential(family, symbol) if family else []
    published = _exchange_potential(name, symbol)
    if published or family is None:
        return published
    return _load_potential(family, symbol) or _exchange_potential(family, symbol)


def _load_potential(name: str, symbol: str) -> list:
    try:
        return gto.basis.load_ecp(name, symbol)
    except _LOOKUP_ERRORS:
        return []


def _exchange_potential(name: str, symbol: str) -> list:
    import basis_set_exchange

    from mesomer.core.basis.files import potential_of

    try:
        return potential_of(basis_set_exchange.get_basis(name, elements=[symbol]), symbol)
    except KeyError:
        return []
