"""The words that say what is active, such as ``1-2 2=3 4: pi``."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Self

import networkx as nx

from mesomer.core.errors import InputError, quote
from mesomer.core.molecule import SKELETON_STRETCH, Molecule

_MARKS = "-=#"
_ATOM = r"[a-z]{0,2}[0-9]{1,6}"
_SPELLINGS = str.maketrans(
    {"≡": "#", "π": "pi", "σ": "sigma", "δ": "delta", "−": "-", "–": "-", "·": ".", ",": " ", ";": " "}
)
_LONGEST = 2000
_HELP = (
    'Write bonds as 1-2, 1=2 or 1#2, a lone pair as 4:, an unpaired electron as "4.", or pi, pi2 or reacting. '
    "One further bond is sigma:1-2, pi:1-2 or delta:1-2, and an acceptor is empty:4."
)
_KINDS = ("sigma", "pi", "delta")
MOST_OF_A_KIND = 2


@dataclass(frozen=True)
class Bond:
    """How many σ, π and δ bonds are active between two atoms. ``changing`` is 1 if they form, and -1 if they break."""

    first: int
    second: int
    sigma: int = 1
    pi: int = 0
    changing: int = 0
    delta: int = 0

    @property
    def ends(self) -> tuple[int, int]:
        return self.first, self.second

    @property
    def text(self) -> str:
        first, second = self.first + 1, self.second + 1
        further = ["sigma"] * (self.sigma - 1) if self.sigma else ["pi"] * self.pi
        words = [f"{kind}:{first}-{second}" for kind in further + ["delta"] * self.delta]
        return " ".join([f"{first}{_MARKS[self.pi]}{second}", *words] if self.sigma else words)

    @property
    def order(self) -> int:
        return self.sigma + self.pi + self.delta


@dataclass(frozen=True)
class ActiveSpace:
    """Atoms are indices. ``planes`` is 1 for the π system, and 2 for both planes of its linear groups.

    ``pi_numbers`` names the π system's atoms, from 1, or is empty if it finds its own. It lies ``in_plane`` of a
    bent chain, or across it.
    """

    bonds: tuple[Bond, ...] = ()
    lone_pairs: tuple[int, ...] = ()
    radicals: tuple[int, ...] = ()
    planes: int = 0
    pi_numbers: tuple[int, ...] = ()
    reacting: bool = False
    in_plane: bool = False
    acceptors: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        pairs = [frozenset(bond.ends) for bond in self.bonds]
        for bond, pair in zip(self.bonds, pairs, strict=True):
            if pairs.count(pair) > 1:
                raise InputError(f"the bond between atoms {bond.first + 1} and {bond.second + 1} is named twice.")

    @property
    def atoms(self) -> list[int]:
        """Return the atoms that are named."""
        ends = [atom for bond in self.bonds for atom in bond.ends]
        return list(
            dict.fromkeys([*ends, *self.lone_pairs, *self.radicals, *self.acceptors, *(n - 1 for n in self.pi_numbers)])
        )

    @property
    def text(self) -> str:
        words = ["reacting"] if self.reacting else []
        words += [bond.text for bond in self.bonds if not bond.changing]
        words += [f"{atom + 1}:" for atom in self.lone_pairs] + [f"{atom + 1}." for atom in self.radicals]
        words += [f"empty:{atom + 1}" for atom in self.acceptors]
        return " ".join([*words, ["pi", "pi2"][self.planes - 1]] if self.planes else words)

    @property
    def is_one_pi_plane(self) -> bool:
        return self == ActiveSpace(planes=1, pi_numbers=self.pi_numbers, in_plane=self.in_plane)

    def with_bond(self, new: Bond) -> Self:
        """Add a bond, or put it in the place of the one between the same atoms."""
        bonds = {frozenset(bond.ends): bond for bond in (*self.bonds, new)}
        return replace(self, bonds=tuple(bonds.values()))

    def skeleton(self, molecule: Molecule) -> nx.Graph:
        """Return the graph of the molecule's bonds, with those that are named however long they are."""
        graph = molecule.bond_graph(SKELETON_STRETCH)
        graph.add_edges_from(bond.ends for bond in self.bonds)
        return graph


def read_active(
    molecule: Molecule, text: str = "", bonds: Sequence[Sequence[int]] = (), pi: Sequence[int] | None = None
) -> ActiveSpace:
    """Add up the words of ``text``, the σ ``bonds`` and the ``pi`` system. Their atoms count from 1."""
    if len(text) > _LONGEST:
        raise InputError(f"the active space passes the limit of {_LONGEST} characters.")
    found = [Bond(*two_atoms(molecule, bond)) for bond in bonds]
    pairs, radicals, planes, reacting = [], [], int(pi is not None), False
    acceptors, further = [], []
    plain = unicodedata.normalize("NFKC", text).lower().translate(_SPELLINGS)
    for word in re.sub(r"\s*([-=#])\s*", r"\1", plain).split():
        if word in ("pi", "pi2"):
            planes = max(planes, len(word) - 1)
        elif word == "reacting":
            reacting = True
        elif re.fullmatch(f"{_ATOM}:", word):
            pairs.append(_atom(molecule, word[:-1]))
        elif re.fullmatch(rf"{_ATOM}\.", word):
            radicals.append(_atom(molecule, word[:-1]))
        elif re.fullmatch(f"{_ATOM}([-=#]{_ATOM})+", word):
            found += _chain(molecule, word)
        elif re.fullmatch(f"empty:{_ATOM}", word):
            acceptors.append(_atom(molecule, word.partition(":")[2]))
        elif match := re.fullmatch(f"({'|'.join(_KINDS)}):({_ATOM}(-{_ATOM})+)", word):
            further += [(match[1], bond.ends) for bond in _chain(molecule, match[2])]
        else:
            raise InputError(f"{quote(word)} does not say what is active. {_HELP}")
    space = ActiveSpace(
        tuple(found), tuple(pairs), tuple(radicals), planes, tuple(pi or ()), reacting, acceptors=tuple(acceptors)
    )
    for kind, ends in further:
        space = space.with_bond(_one_more(molecule, space, kind, ends))
    if space == ActiveSpace():
        raise InputError(f"nothing is active. {_HELP}")
    return space


def _one_more(molecule: Molecule, space: ActiveSpace, kind: str, ends: tuple[int, int]) -> Bond:
    bond = next((bond for bond in space.bonds if set(bond.ends) == set(ends)), Bond(*ends, sigma=0))
    if (count := getattr(bond, kind)) == MOST_OF_A_KIND:
        raise InputError(f"{' and '.join(molecule.labels[atom] for atom in ends)} cannot have a third {kind} bond.")
    return replace(bond, **{kind: count + 1})


def two_atoms(molecule: Molecule, numbers: Sequence[int]) -> tuple[int, int]:
    if len(numbers) != 2:
        raise InputError(f"a bond has two atoms, not {list(numbers)}.")
    first, second = molecule.atom_indices(list(numbers))
    return first, second


def _atom(molecule: Molecule, word: str) -> int:
    """Read "3", or "c3" if that atom is a carbon."""
    symbol = word.rstrip("0123456789")
    (atom,) = molecule.atom_indices([int(word[len(symbol) :])])
    if symbol not in ("", molecule.symbols[atom].lower()):
        raise InputError(f"atom {atom + 1} is {molecule.symbols[atom]}, not {symbol.capitalize()}.")
    return atom


def _chain(molecule: Molecule, word: str) -> Iterator[Bond]:
    atoms = [_atom(molecule, part) for part in re.split("[-=#]", word)]
    for (first, second), mark in zip(pairwise(atoms), re.findall("[-=#]", word), strict=True):
        for atom in two_atoms(molecule, (first + 1, second + 1)):
            if mark != "-" and molecule.numbers[atom] < 3:
                raise InputError(f"{molecule.labels[atom]} has no p orbital to give to a π bond.")
        yield Bond(first, second, pi=_MARKS.index(mark))
