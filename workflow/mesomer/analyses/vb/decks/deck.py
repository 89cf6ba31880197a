"""XMVB's ``.xmi`` input decks."""

from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace
from pathlib import Path

import numpy as np

from mesomer.analyses.vb import VBOptions
from mesomer.analyses.vb.decks.coordinates import read_geometry
from mesomer.analyses.vb.decks.functions import function_order, without_unused_shells
from mesomer.analyses.vb.decks.guess import given_orbitals, named_orbitals
from mesomer.analyses.vb.decks.syntax import (
    MAX_NUMBERS,
    Line,
    indices,
    keywords,
    sections,
    stream,
    with_literal_basis,
)
from mesomer.analyses.vb.methods.stages import Breathe
from mesomer.analyses.vb.problem import Problem
from mesomer.analyses.vb.setup.record import SetupRecord
from mesomer.analyses.vb.setup.selection import MAX_STRUCTURES, generate
from mesomer.analyses.vb.table import DECK_BOVB, METHODS, VBSCF, Method
from mesomer.chemistry.nonorthogonal.model import Model, Orbital, Support, single_root
from mesomer.chemistry.nonorthogonal.space import with_inactive_pairs
from mesomer.chemistry.nonorthogonal.structures import Structure
from mesomer.core.arrays import Matrix
from mesomer.core.basis.choice import pinned_basis
from mesomer.core.basis.mole import to_pyscf
from mesomer.core.basis.type_words import select_functions
from mesomer.core.decoding import read_text
from mesomer.core.errors import InputError, located, quote
from mesomer.core.integrals.solvent import read_solvent
from mesomer.core.notices import warn
from mesomer.core.units import ANGSTROM
from mesomer.io.atoms import build_molecule
from mesomer.io.plausibility import check_geometry
from mesomer.io.text import integer, integers, is_integer, is_real, real

Space = tuple[frozenset[int], tuple[int, ...]]
_NO_OPTIONS = VBOptions()
_METHOD_KEYWORDS = {"bovb": DECK_BOVB} | {keyword: METHODS[keyword] for keyword in ("vbcis", "vbcisd", "vbpt2")}


def read_xmi(path: Path | str, options: VBOptions = _NO_OPTIONS) -> Problem:
    """Of the ``options``, a deck takes a solvent, and a method that adds correlation to its own."""
    return _Deck(read_deck(Path(path)), str(path), guess_beside(Path(path))).problem(options)


def read_deck(path: Path) -> str:
    """Return a deck's text, with any basis file named so that it is found from every folder."""
    text = read_text(path)
    with located(path):
        return with_literal_basis(text, lambda basis: f'"{pinned_basis(basis, path.parent)}"')


def guess_beside(path: Path) -> str | None:
    """Return the ``.gus`` file that belongs to a deck, if there is one."""
    beside = path.with_suffix(".gus")
    return read_text(beside) if beside.is_file() else None


def parse_xmi(text: str, name: str, guess: str | None = None) -> Problem:
    return _Deck(text, name, guess).problem(_NO_OPTIONS)


class _Deck:
    def __init__(self, text: str, name: str, guess: str | None) -> None:
        self.name = name
        self.sections = sections(text, name)
        if guess is not None and "gus" not in self.sections:
            self.sections |= sections(f"\n$gus {guess}", f"{name} (its .gus file)")
        self.keys = keywords(self.section("ctrl"))
        self.choice("wfntyp", "str", "det")
        self.fitted = self.choice("int", "libcint", "xint", "ri", "read", "calc") == "ri"
        geometry = self.section("geo", "A deck that depends on another program's integrals cannot run alone.")
        if "basis" not in self.keys:
            raise InputError(f"{name}: $CTRL needs a basis, as in basis=6-31g*.")
        atoms = read_geometry(geometry, self.keys["basis"].text)
        unit = 1.0 if self.choice("unit", "angs", "bohr", "angstrom") == "bohr" else ANGSTROM
        charge, multiplicity = self.number("ncharge", 0, lowest=-99), self.number("nmul", 1)
        with located(name):
            molecule = build_molecule(atoms, unit, charge, multiplicity)
        check_geometry(molecule, name, vouched_for="unit" in self.keys)
        with self.at("basis"):
            self.mol = to_pyscf(molecule, self.keys["basis"].text, cartesian=True)
        self.frozen: set[int] = set()

    def section(self, key: str, advice: str = "") -> list[Line]:
        if not self.sections.get(key):
            raise InputError(f"{self.name}: the section ${key.upper()} is missing or empty. {advice}".strip())
        return self.sections[key]

    def at(self, key: str) -> AbstractContextManager[None]:
        return located(f"{self.keys[key].place}: {key}" if key in self.keys else self.name)

    def unused(self, part: str, reason: str) -> None:
        warn(
            "unused-input",
            f"{self.keys[part].place if part in self.keys else self.name}: {quote(part)} is not used. {reason}",
        )

    def number(self, key: str, default: int, lowest: int = 0) -> int:
        with self.at(key):
            value = integer(self.keys[key].text) if key in self.keys else default
            if key in self.keys and value < lowest:
                raise InputError(f"must be at least {lowest}, not {value}.")
        return value

    def choice(self, key: str, *allowed: str) -> str:
        value = self.keys[key].text if key in self.keys else allowed[0]
        if value not in allowed:
            with self.at(key):
                raise InputError(f"{quote(value)} is not supported. Choose from: {', '.join(allowed)}.")
        return value

    def methods(self, options: VBOptions) -> tuple[Method, Method | None]:
        """Return the method of the orbitals or the CI, and the one that adds correlation to it."""
        named = [method for keyword, method in _METHOD_KEYWORDS.items() if keyword in self.keys]
        methods = list(dict.fromkeys([*named, options.chosen] if options.chosen.correlator else named))
        names = " and ".join(method.name for method in methods)
        added = methods.pop() if methods and methods[-1].correlator else None
        level = methods[0] if methods else VBSCF
        if len(methods) > 1 or (methods and added and (level.adds_correlation or "reference" not in added.takes)):
            raise InputError(f"{self.name}: {names} exclude each other.")
        if "ncor" in self.keys and "frozen_core" not in (added or level).takes:
            self.unused("ncor", "Only VBCI and VBPT2 have a frozen core.")
        return level, added

    def problem(self, options: VBOptions) -> Problem:
        level, added = self.methods(options)
        # XMVB freezes nothing unless ncor says so.
        has_own_core = "frozen_core" in (added or level).takes and ("ncor" in self.keys or "vbpt2" in self.keys)
        as_ours = added or (level if level.name in METHODS else VBSCF)
        options = replace(options, method=as_ours.name, frozen_core=self.number("ncor", 0) if has_own_core else None)
        with located(self.name):
            options.check_options()
        correlator = options.correlator()
        spaces = self.spaces()
        structures, inactive = self.structures(len(spaces))
        with self.at("frzorb"):
            self.frozen |= set(
                indices(integers(self.keys["frzorb"].text) if "frzorb" in self.keys else [], len(spaces), "orbital")
            )
        if self.number("itmax", 1) == 0:
            self.frozen = set(range(len(spaces)))
        start, molecular = self.guess(len(spaces))
        used = (
            set(range(self.mol.nao))
            if correlator and correlator.excites
            else set().union(*(functions for functions, _ in spaces))
        )
        mol, kept = without_unused_shells(self.mol, used)
        supports = {space: Support(np.eye(self.mol.nao)[kept][:, sorted(space[0])], space[1]) for space in spaces}
        orbitals = tuple(
            Orbital(supports[space], i not in inactive, i in self.frozen) for i, space in enumerate(spaces)
        )
        with located(self.name):
            return Problem(
                Model(mol, orbitals, structures, self.roots()),
                level,
                stages=(Breathe(),) if level.breathes else (),
                start=None if start is None else start[kept],
                molecular_orbitals=molecular,
                record=SetupRecord(basis=self.keys["basis"].text, full_molecule=self.mol),
                density_fitting=self.fitted or None,
                frozen_core=self.number("ncor", 0),
                max_iterations=self.number("itmax", 0) or None,
                added=added,
                correlator=correlator,
                solvent=read_solvent(options.solvent),
            )

    def roots(self) -> tuple[float, ...]:
        if "wstate" not in self.keys:
            return single_root(self.number("nstate", 0))
        if self.number("nstate", 0):
            self.unused("nstate", "The weights of wstate choose the states.")
        weights = np.zeros(100)
        for entry in self.keys["wstate"].text.split():
            first, _, values = entry.rpartition(":")
            for state, word in enumerate(values.split(","), integer(first or "1")):
                if not 1 <= state <= len(weights) or not 0 <= real(word) < 1e9:
                    raise InputError("wstate takes weights of 0 or more, for states from 1 to 100.")
                weights[state - 1] = real(word)
        if not weights.any():
            raise InputError("wstate needs a weight above 0.")
        return tuple(np.trim_zeros(weights / weights.sum(), "b").tolist())

    def space(self, numbers: list[int], word: str | None = None) -> Space:
        atoms = indices(numbers, self.mol.natm, "atom")
        return frozenset(select_functions(self.mol, atoms, word)), tuple(dict.fromkeys(atoms))

    def fragments(self) -> list[Space]:
        typed = self.choice("frgtyp", "atom", "sao") == "sao"
        if "frag" not in self.sections and not typed:
            return [self.space([atom + 1]) for atom in range(self.mol.natm)]
        head, *lines = self.section("frag")
        if not typed:
            return [self.space(atoms) for atoms in _cut(head, lines, "fragments", self.mol.natm)]
        counts = stream([head])
        if len(lines) != len(counts):
            raise InputError(f"{head.place}: announces {len(counts)} fragments, but {len(lines)} follow.")
        fragments = []
        for line, count in zip(lines, counts, strict=True):
            with located(line.place):
                word, *rest = line.text.split(maxsplit=1)
                if len(atoms := integers("".join(rest))) != count:
                    raise InputError(f"the first line of $FRAG gives this fragment {count} atoms, not {len(atoms)}.")
                fragments.append(self.space(atoms, word))
        return fragments

    def spaces(self) -> list[Space]:
        """Return the functions and the atoms of each orbital."""
        everything = self.space(list(range(1, self.mol.natm + 1)))
        kind = self.choice("orbtyp", *(["hao"] if "actorb" in self.sections else ["gen", "hao", "oeo"]))
        if "actorb" in self.sections and "orb" in self.sections:
            self.unused("$ORB", "$ACTORB takes its place.")
        if "frag" in self.sections and ("actorb" in self.sections or kind == "oeo"):
            self.unused("$FRAG", "It serves only $ORB, with orbtyp=hao.")
        if "actorb" in self.sections:
            active = []
            for line in self.section("actorb"):
                with located(line.place):
                    active.append(self.space(integers(line.text)))
            return [everything] * self.inactive_count() + active
        if kind == "oeo":
            if "orb" in self.sections:
                return [everything] * len(stream(self.section("orb")[:1]))
            listed = [max(stream([_without_coefficient(line)]), default=0) for line in self.sections.get("str", [])]
            count = max(listed) if listed and "nao" not in self.keys else self.inactive_count() + self.number("nao", 0)
            return [everything] * min(count, self.mol.nao + self.mol.nelectron)
        if kind == "gen" and "frag" in self.sections:
            raise InputError(f"{self.name}: $FRAG has no effect without orbtyp=hao. Add that, or remove $FRAG.")
        if kind == "gen":
            owners = [label[0] for label in self.mol.ao_labels(fmt=False)]
            parts = [(frozenset([index]), (owners[index],)) for index in function_order(self.mol)]
        else:
            parts = self.fragments()  # type: ignore[assignment]
        head, *lines = self.section("orb")
        spaces = []
        for index, numbers in enumerate(_cut(head, lines, "orbitals", len(parts))):
            chosen = [parts[number - 1] for number in numbers]
            functions = frozenset().union(*(part[0] for part in chosen))
            if numbers and not functions:
                raise InputError(f"{head.place}: the fragments of orbital {index + 1} hold no function of this basis.")
            if not numbers:
                self.frozen.add(index)
            spaces.append(
                (functions, tuple(dict.fromkeys(a for part in chosen for a in part[1]))) if numbers else everything
            )
        return spaces

    def inactive_count(self) -> int:
        with self.at("nae"):
            if "nae" not in self.keys or "nao" not in self.keys:
                raise InputError("this deck needs nao and nae, the numbers of active orbitals and electrons.")
        electrons = self.number("nae", 0)
        if not self.mol.spin <= electrons <= self.mol.nelectron or (self.mol.nelectron - electrons) % 2:
            with self.at("nae"):
                raise InputError(f"{electrons} of {self.mol.nelectron} electrons leave no closed inactive shell.")
        return (self.mol.nelectron - electrons) // 2

    def structures(self, orbitals: int) -> tuple[Sequence[Structure], set[int]]:
        """Return the structures, and the orbitals that are inactive."""
        if "str" not in self.keys:
            structures = tuple(self.listed_structures(orbitals))
            always_double = set.intersection(*(set(structure.doubles) for structure in structures))
            last = orbitals - self.number("nao", 0)
            inactive_orbitals = {index for index in always_double if index < last}
            left = self.mol.nelectron - 2 * len(inactive_orbitals)
            if "nao" in self.keys and self.number("nae", left) != left:
                self.unused("nae", f"The structures of $STR have {left} active electrons.")
            return structures, inactive_orbitals
        inactive, active, kind = self.inactive_count(), self.number("nao", 0), self.keys["str"].text
        with self.at("str"):
            if self.sections.get("str"):
                raise InputError("generates the structures, so the deck cannot have a $STR section too.")
            if inactive + active != orbitals:
                raise InputError(
                    f"{inactive} inactive and {active} active orbitals are not the {orbitals} of the deck."
                )
            if kind not in ("full", "cov") and not kind.startswith("ion("):
                raise InputError(f"{quote(kind)} is not supported. Write full, cov or ion(0-2).")
            orders = None if kind == "full" else [0] if kind == "cov" else integers(kind[4:].rstrip(")"))
            generated = generate(active, self.mol.nelectron - 2 * inactive, self.mol.spin, orders)
        if self.number("nstr", len(generated)) != len(generated):
            self.unused("nstr", f"str={kind} gives {len(generated)} structures.")
        if self.choice("wfntyp", "str", "det") == "det":
            self.unused("wfntyp", f"str={kind} gives structures.")
        return with_inactive_pairs(generated, inactive), set(range(inactive))

    def listed_structures(self, orbitals: int) -> Iterator[Structure]:
        lines = self.section("str", "List the structures, or generate them with str=full.")
        if len(lines) > MAX_STRUCTURES:
            raise InputError(f"{self.name}: lists {len(lines)} structures, and the limit is {MAX_STRUCTURES}.")
        if self.number("nstr", len(lines)) != len(lines):
            with self.at("nstr"):
                raise InputError(f"announces {self.keys['nstr'].text} structures, but $STR has {len(lines)}.")
        for line in lines:
            with located(line.place):
                if self.choice("wfntyp", "str", "det") == "det":
                    raise InputError("wfntyp=det is not supported. List structures instead.")
                electrons = indices(integers(_without_coefficient(line).text), orbitals, "orbital")
                if len(electrons) != self.mol.nelectron:
                    raise InputError(
                        f"the structure has {len(electrons)} electrons, and the molecule {self.mol.nelectron}."
                    )
                yield Structure.from_electrons(electrons, self.mol.spin)

    def guess(self, orbitals: int) -> tuple[Matrix | None, dict[int, list[int]]]:
        """Return the orbitals that the deck gives, or the molecular orbitals that it names for them."""
        kind = self.choice("guess", "auto", "unit", "read", "mo", "nbo", "rdci")
        lines = self.sections.get("gus", [])
        # XMVB contracts the correlation-consistent sets differently, so their coefficients carry over only roughly.
        rough = "cc-" in self.keys["basis"].text
        if self.frozen and (kind != "read" or not lines or rough):
            raise InputError(
                f"{self.name}: frozen orbitals (frzorb, a count of 0, or itmax=0) must be given with guess=read, "
                "in a basis other than cc-pVXZ."
            )
        if kind == "mo" and lines:
            return None, named_orbitals(lines, orbitals)
        if kind == "read" and lines:
            return given_orbitals(lines, orbitals, self.mol), {}
        if kind != "auto":
            lack = "There is no $GUS section or .gus file" if kind in ("read", "mo") else f"We lack guess={kind}"
            self.unused("guess", f"{lack}, so the orbitals start from the mean field.")
        elif lines:
            self.unused("$GUS", "Add guess=read or guess=mo to start from it.")
        return None, {}


def _without_coefficient(line: Line) -> Line:
    *rest, last = line.text.split()
    return Line(line.place, " ".join(rest)) if is_real(last) and not is_integer(last) else line


def _cut(head: Line, lines: list[Line], kind: str, highest: int) -> list[list[int]]:
    """Cut a stream of numbers into pieces of the lengths that its first line gives."""
    counts, numbers = stream([head]), stream(lines)
    with located(head.place):
        if min(counts, default=-1) < 0 or sum(counts) != len(numbers) or len(counts) > MAX_NUMBERS // 1000:
            raise InputError(f"these {len(counts)} {kind} need {sum(counts)} numbers, but {len(numbers)} follow.")
        indices(numbers, highest, "such entry as")
    ends = np.cumsum(counts).tolist()
    return [numbers[end - count : end] for count, end in zip(counts, ends, strict=True)]
