"""What a user writes for a basis: a name, a file, or one for each element, as in ``def2-svp; I=iodine.nw``."""

import hashlib
import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from urllib.parse import unquote, urlsplit

from mesomer.core.basis.cores import ElementBasis, holds_core
from mesomer.core.basis.dialects import unused_nwchem_blocks
from mesomer.core.basis.library import named_basis
from mesomer.core.decoding import read_text
from mesomer.core.errors import InputError, located, quote
from mesomer.core.molecule import element
from mesomer.core.notices import warn

_OTHERS = ""


def as_text(basis: object) -> object:
    """Write a path, or a mapping from elements with "default" for the rest, as a user would on the command line."""
    if isinstance(basis, Mapping):
        return "; ".join(f"{as_text(v)}" if key == "default" else f"{key}={as_text(v)}" for key, v in basis.items())
    return str(basis.absolute()) if isinstance(basis, Path) else basis


def element_basis(basis: str, symbol: str) -> ElementBasis:
    """Return an element's shells and the core potential that they were made for, or refuse them."""
    sources = _sources(basis)
    if (source := sources.get(symbol, sources.get(_OTHERS))) is None:
        raise InputError(f'the basis {quote(basis)} names none for {symbol}. Put one first, as in "6-31g*; I=...".')
    if _is_file(source):
        from mesomer.core.basis.files import basis_in

        path, text = _read(source)
        with located(source := str(path)):
            found = basis_in(text, symbol)
    else:
        found = named_basis(source, symbol)
    if not found.potential and not holds_core(found.shells, symbol):
        raise InputError(
            f"the basis {quote(source)} cannot hold the 1s electrons of {symbol}, and comes with no core potential. "
            "It was made for a potential or a relativistic Hamiltonian that we lack. Choose another, such as def2-svp."
        )
    return found


def warn_of_unused_parts(basis: str, cartesian: bool, form_matters: bool) -> None:
    """Point out a file's fitting sets, and its asking for the other of Cartesian and spherical functions."""
    other = "spherical" if cartesian else "cartesian"
    for source in filter(_is_file, _sources(basis).values()):
        path, text = _read(source)
        if form_matters and re.search(rf"^\s*(basis\b.*)?\b{other}\b", text, re.IGNORECASE | re.MULTILINE):
            warn(
                "unused-input",
                f"{path}: Its word {other.upper()} is not used. The setting cartesian decides, and is {cartesian}.",
            )
        for name in unused_nwchem_blocks(text):
            warn(
                "unused-input", f"{path}: Its block {quote(name)} is not used. Only the basis of the orbitals is read."
            )


def pinned_basis(basis: str, folder: Path) -> str:
    """Return the same choice in words that hold in any folder, and that change whenever one of its files does."""
    parts = []
    for symbol, source in sorted(_sources(basis).items()):
        if _is_file(source):
            path, text = _read(source, folder)
            source = f"{path.resolve().as_uri()}#{_digest(text)}"
        parts.append(f"{symbol}={source}" if symbol else source)
    return "; ".join(parts)


@cache
def _sources(basis: str) -> dict[str, str]:
    sources: dict[str, str] = {}
    for part in filter(str.strip, basis.split(";")):
        match = re.fullmatch(r"\s*(?:([A-Za-z]{1,2}[0-9]*)\s*=)?\s*(.*?)\s*", part, re.DOTALL)
        label, source = (match[1], match[2]) if match else (None, part)
        if label and not label.isalpha():
            raise InputError(f"a basis goes by element, not by atom as in {quote(label)}.")
        symbol = element(label) if label else _OTHERS
        if symbol in sources:
            raise InputError(f"{quote(basis)} names two bases for {symbol or 'all the elements'}. Keep one.")
        sources[symbol] = source if _is_file(source) else source.lower()
    return sources


def _is_file(source: str) -> bool:
    """No name holds a dot or a slash."""
    return "\n" not in source and bool(re.search(r"[./]", source))


def _read(source: str, folder: Path = Path()) -> tuple[Path, str]:
    if not source.startswith("file:///"):
        return folder / source, read_text(folder / source)
    address = urlsplit(source)
    text = read_text(path := Path(unquote(address.path)))
    if address.fragment != _digest(text):
        raise InputError(f"{path}: has changed since the run began. Run it again.")
    return path, text


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]
