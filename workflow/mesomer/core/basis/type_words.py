"""Chooses basis functions by their type, in words such as ``spz`` and ``pxdxz``."""

import re

from pyscf import gto

from mesomer.core.errors import InputError, quote

_LETTERS = "spdfgh"
_SPHERICAL = {"z^2": "zz", "x2-y2": "xx"}


def select_functions(mol: gto.Mole, atoms: list[int], word: str | None) -> set[int]:
    """Return the functions of ``atoms`` that a type word such as ``spzdxxdyydzz`` names, or all of them."""
    wanted = _components(word) if word else None
    return {
        index
        for index, (atom, _, shell, component) in enumerate(mol.ao_labels(fmt=False))
        if atom in atoms and (wanted is None or {shell[-1], shell[-1] + _SPHERICAL.get(component, component)} & wanted)
    }


def _components(word: str) -> set[str]:
    if not re.fullmatch(f"([{_LETTERS}][xyz]*)+", word):
        raise InputError(f"{quote(word)} is not a type of function. Write, for example, spz or pxdxz.")
    wanted = set()
    for letter, axes in re.findall(f"([{_LETTERS}])([xyz]*)", word):
        degree = _LETTERS.index(letter)
        if axes and (
            not degree
            or len(axes) < degree
            or (len(axes) % degree and set(axes[-(len(axes) % degree) :]) != {axes[-1]})
        ):
            raise InputError(f"{quote(letter + axes)} in {quote(word)} is not a Cartesian component.")
        pieces = [axes[start : start + degree] for start in range(0, len(axes), degree or 1)]
        wanted |= {letter + "".join(sorted(piece)) for piece in pieces if len(piece) == degree} or {letter}
    return wanted
