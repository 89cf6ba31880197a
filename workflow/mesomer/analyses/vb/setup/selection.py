"""Which structures a calculation takes: a whole kind, or a list."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

from mesomer.chemistry.ci.casci import require_room
from mesomer.chemistry.nonorthogonal.space import StructureSpace
from mesomer.chemistry.nonorthogonal.structures import Structure, count_structures, rumer_structures
from mesomer.core.errors import InputError, located, quote

# More structures than this are never written out, and a result lists only the leading ones.
MAX_STRUCTURES = 2500
MAX_ACTIVE_ORBITALS = 62

Choice = str | Sequence[str]
_KIND = re.compile(r"all|covalent|ionic:((?:[0-9]{1,2}(?:-[0-9]{1,2})?,?)+)")


def generate(
    orbitals: int, electrons: int, unpaired: int, orders: Collection[int] | None, spectators: int = 0
) -> Sequence[Structure]:
    """Return the Rumer structures of some ionic orders, or refuse at once if they cannot fit in memory.

    The ``spectators`` are further orbitals, with an unpaired electron each.
    """
    if orbitals + spectators > MAX_ACTIVE_ORBITALS:
        raise InputError(f"{orbitals + spectators} active orbitals pass the limit of {MAX_ACTIVE_ORBITALS}.")
    if count_structures(orbitals, electrons, unpaired, orders) > MAX_STRUCTURES:
        require_room(orbitals + spectators, ((electrons + unpaired) // 2 + spectators, (electrons - unpaired) // 2))
        return StructureSpace(
            orbitals, electrons, unpaired, None if orders is None else frozenset(orders), 0, spectators
        )
    fixed = tuple(range(orbitals, orbitals + spectators))
    return [replace(s, unpaired=s.unpaired + fixed) for s in rumer_structures(orbitals, electrons, unpaired, orders)]


def _entries(choice: Choice) -> list[str]:
    entries = [entry.strip().lower() for entry in (choice.split(";") if isinstance(choice, str) else choice)]
    if len(entries) > MAX_STRUCTURES:
        raise InputError(f"{len(entries)} structures pass the limit of {MAX_STRUCTURES}.")
    return [re.sub("(?<=[0-9])sigma", "σ", re.sub("(?<=[0-9])pi", "π", entry)) for entry in entries]


def is_kind(choice: Choice) -> bool:
    """Tell a whole kind of structures from a list."""
    return len(entries := _entries(choice)) == 1 and bool(_KIND.fullmatch(entries[0]))


def choose(
    choice: Choice, names: Sequence[str], electrons: int, unpaired: int, spectators: int = 0
) -> Sequence[Structure]:
    """Return structures over the active orbitals ``names``. The last ``spectators`` always hold one electron.

    ``choice`` is "all", "covalent", "ionic:0-1", or structures such as "1-2 3:", with "3." for a radical.
    """
    entries = _entries(choice)
    kind = _KIND.fullmatch(entries[0]) if len(entries) == 1 else None
    count, fixed = len(names) - spectators, tuple(range(len(names) - spectators, len(names)))
    if kind is not None:
        spans = [[int(end) for end in part.split("-")] for part in (kind[1] or "0").strip(",").split(",")]
        orders = None if entries[0] == "all" else {order for ends in spans for order in range(ends[0], ends[-1] + 1)}
        return generate(count, electrons - spectators, unpaired - spectators, orders, spectators)
    texts = [_without_spectators(entry, names[:count], spectators) for entry in entries]
    structures = [_parse(text, names[:count], electrons - spectators, unpaired - spectators) for text in texts]
    return [replace(structure, unpaired=structure.unpaired + fixed) for structure in structures]


def _number(name: str, names: Sequence[str]) -> str:
    """Return "1" for the printed names "o1" and "o1a"."""
    return name if name in names else re.sub("^[a-z]{1,2}(?=[0-9])|(?<=[0-9])a$", "", name)


def _without_spectators(text: str, names: Sequence[str], spectators: int) -> str:
    """A printed structure also names the radicals outside the bond, which a list may leave out."""
    words = text.split()
    outside = [word for word in words if word.endswith(".") and _number(word[:-1], names) not in names]
    return " ".join(word for word in words if word not in outside) if len(outside) == spectators else text


def _parse(text: str, names: Sequence[str], electrons: int, unpaired: int) -> Structure:
    def index(name: str) -> int:
        if (number := _number(name, names)) not in names:
            raise InputError(f"there is no active orbital {quote(name)}. They are {', '.join(names)}.")
        return names.index(number)

    paired: list[int] = []
    single: list[int] = []
    with located(f"structure {quote(text)}"):
        for word in re.sub(r"\[.*\]", "", text[:1000]).split():
            if match := re.fullmatch(r"(\w+)-(\w+)|(\w+):", word):
                paired += [index(match[1] or match[3]), index(match[2] or match[3])]
            elif word.endswith("."):
                single.append(index(word[:-1]))
            else:
                raise InputError(
                    'write "all", "covalent", "ionic:0-1", or bonds, pairs and radicals as in "1-2 3: 4.".'
                )
        if (len(paired) + len(single), len(single)) != (electrons, unpaired):
            raise InputError(f"it must hold {electrons} electrons, {unpaired} of them unpaired.")
        return Structure.from_electrons(paired + single, unpaired)
