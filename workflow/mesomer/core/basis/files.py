"""Basis files, in the formats that the Basis Set Exchange reads."""

from collections.abc import Callable
from functools import cache
from typing import Any

from basis_set_exchange import readers, writers
from pyscf import gto

from mesomer.core.basis.cores import ElementBasis
from mesomer.core.basis.dialects import refuse_repeated_elements, strict_gamess, strict_gaussian, strict_nwchem
from mesomer.core.errors import InputError

_FORMATS: dict[str, Callable[[str], str]] = {
    "nwchem": strict_nwchem,
    "gaussian94": strict_gaussian,
    "turbomole": str,
    "gamess_us": strict_gamess,
    "cfour": str,
    "json": str,
}


def basis_in(text: str, symbol: str) -> ElementBasis:
    """Return an element's shells and core potential from the text of a file."""
    basis = _parse(text)
    if not (shells := _as_nwchem(basis, symbol, "electron_shells")):
        raise InputError(f"has no shells for {symbol}. Add them, or name another basis for it.")
    return ElementBasis(gto.format_basis({symbol: gto.basis.parse(shells)})[symbol], potential_of(basis, symbol))


def potential_of(basis: dict[str, Any], symbol: str) -> list:
    text = _as_nwchem(basis, symbol, "ecp_potentials", "ecp_electrons")
    return gto.basis.parse_ecp(text, symbol) if text else []


def _as_nwchem(basis: dict[str, Any], symbol: str, *parts: str) -> str:
    """Write some parts of one element afresh, so that PySCF's parser, which evaluates text, sees only numbers."""
    number = str(gto.charge(symbol))
    entry = basis["elements"].get(number, {})
    if parts[0] not in entry:
        return ""
    alone = {"elements": {number: {part: entry[part] for part in parts}}, "function_types": ["gto"]}
    return writers.write_formatted_basis_str(alone, "nwchem")


@cache
def _parse(text: str) -> dict[str, Any]:
    for form, rewrite in _FORMATS.items():
        content = rewrite(text)
        try:
            basis = readers.read_formatted_basis_str(content, form)
            if _is_whole(basis):
                return basis
        except Exception:  # Each reader fails in its own way on another's format.
            continue
    refuse_repeated_elements(text)
    raise InputError(
        "is not a basis file that we can read. Save it from the Basis Set Exchange, in the format of NWChem, "
        "Gaussian, Turbomole, GAMESS or CFOUR."
    )


def _is_whole(basis: dict[str, Any]) -> bool:
    shells = [shell for entry in basis["elements"].values() for shell in entry.get("electron_shells", ())]
    return bool(shells) and all(
        all(0 < float(exponent) < 1e15 for exponent in shell["exponents"])
        and all(any(map(float, column)) and len(column) == len(shell["exponents"]) for column in shell["coefficients"])
        for shell in shells
    )
