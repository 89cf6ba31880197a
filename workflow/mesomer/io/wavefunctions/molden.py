"""The Molden format, as ORCA, Turbomole, Molpro, Psi4, Q-Chem, OpenMolcas and others write it."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mesomer.core.arrays import Array, Matrix, Vector
from mesomer.core.basis.density import Density
from mesomer.core.basis.mole import from_pyscf
from mesomer.core.errors import InputError, located, quote
from mesomer.core.molecule import ATOMIC_NUMBERS, Molecule, element, ghost_element
from mesomer.core.notices import announce, collected_notices, warn
from mesomer.core.units import ANGSTROM
from mesomer.io.atoms import Atom, ChargeAndSpin
from mesomer.io.text import integer, real, reals
from mesomer.io.wavefunctions.centres import NO_ELEMENT, PERIODIC, Centres, arranged
from mesomer.io.wavefunctions.electrons import check_state, checked_density, core_electrons
from mesomer.io.wavefunctions.localised import warn_if_localised
from mesomer.io.wavefunctions.shells import CARTESIAN_ORDERS, MatchedBasis, Shell, matched_basis

_SECTION = re.compile(r"^[ \t]*\[([^]\n]+)\](.*)$", re.MULTILINE)
_ORBITAL = re.compile(r"((?:^[ \t]*[A-Za-z]\w*[ \t]*=.*\n\s*?)+)", re.MULTILINE)
_ORDERS = CARTESIAN_ORDERS | {4: "xxxx yyyy zzzz xxxy xxxz yyyx yyyz zzzx zzzy xxyy xxzz yyzz xxyz yyxz zzxy"}
_LETTERS = "spdfghi"
# The angular momenta that each mark makes spherical.
_SPHERICAL = {"5d": {2, 3}, "5d7f": {2, 3}, "5d10f": {2}, "7f": {3}, "9g": {4, 5, 6}}
# In electrons: how far a relaxed density's orbitals may pass full and empty, and how far rounding goes.
_OVERSHOOT, _ROUNDING = 0.1, 1e-4
_OF_A_CELL = {"cell", "cellaxis", "lattice", "spacegroup"}
# The sections of vibrations and of optimisations, with which a file that has no orbitals may end.
_OF_A_GEOMETRY = {"freq", "fr-coord", "fr-norm-coord", "int", "rmass", "geoconv", "geometries", "forces", "scfconv"}
_DUMMIES = ("", "X", "Xx", "Bq", "Q", "Du", "Gh", "Ghost")
_BETA = re.compile(r"spin[ \t]*=[ \t]*beta", re.IGNORECASE)
_CUT_SHORT = "The file may be cut short."

Sections = dict[str, tuple[str, str]]


class _Orbital(NamedTuple):
    is_beta: bool
    occupation: float
    functions: np.ndarray
    coefficients: Vector


def _sections(text: str) -> Sections:
    """Return, by its name, the rest of each heading's line and the text under it."""
    _, *parts = _SECTION.split(text + "\n")
    names = [name.strip().lower() for name in parts[::3]]
    sections = dict(zip(names, zip(parts[1::3], parts[2::3], strict=True), strict=True))
    lists = [body for name, body in zip(names, parts[2::3], strict=True) if name == "mo"]
    is_one_for_each_spin = sorted(bool(_BETA.search(body)) for body in lists) == [False, True]
    if is_one_for_each_spin:
        sections["mo"] = ("", "".join(lists))
    single = ("atoms", "gto") if is_one_for_each_spin else ("atoms", "gto", "mo")
    if repeated := [name for name in single if names.count(name) > 1]:
        raise InputError(f"it has more than one [{repeated[0].upper()}] section. Keep one calculation in it.")
    if _OF_A_CELL.intersection(sections):
        raise InputError(PERIODIC)
    return sections


@contextmanager
def _reading(text: str, name: str) -> Iterator[None]:
    """Name the file in any refusal, and the likely cause if the file stops within a line."""
    with located(name):
        try:
            yield
        except InputError as error:
            if text.endswith("\n") or "cut short" in str(error):
                raise
            raise InputError(f"{error} Its last line has no end, so it may be cut short.") from None


def _body(sections: Sections, name: str) -> str:
    if name not in sections:
        instead = " Its Slater functions cannot be read." if "sto" in sections else f" {_CUT_SHORT}"
        raise InputError(f"it has no [{name.upper()}] section.{instead}")
    return sections[name][1]


def _rows(sections: Sections, name: str) -> list[list[str]]:
    return [words for line in _body(sections, name).splitlines() if (words := line.replace(":", " ").split())]


def parse_molden(text: str, name: str, given: ChargeAndSpin) -> Molecule:
    """The format states no charge, so it is counted from the orbitals, unless the user gives it."""
    with _reading(text, name):
        sections = _sections(text)
        molecule = _centres(sections, name)[0].molecule
        if "mo" not in sections:
            _check_geometry_alone(sections, molecule, given, name)
    stated = _counted_state(text, name, given) if "mo" in sections else ChargeAndSpin()
    charge, multiplicity = given.over(stated)
    with located(name):
        return replace(molecule, charge=charge, multiplicity=multiplicity)


def _counted_state(text: str, name: str, given: ChargeAndSpin) -> ChargeAndSpin:
    """The user's multiplicity settles what the file leaves open, unless it asks for another state."""
    for multiplicity in dict.fromkeys((given.multiplicity, None)):
        try:
            with collected_notices() as notices:
                found = from_pyscf(molden_density(text, name, ChargeAndSpin(None, multiplicity)).mol)
            break
        except InputError as error:
            refusal = f"{error} To take its geometry alone, give the charge."
    else:
        if given.charge is None:
            raise InputError(refusal)
        return ChargeAndSpin()
    doubts = {"assumed-charge", "assumed-core-potential"} if given.charge is None else set()
    if given.multiplicity is None and given.charge in (None, found.charge):
        doubts.add("assumed-spin")
    announce(notice for notice in notices if notice.code in doubts)
    return ChargeAndSpin(found.charge, found.multiplicity)


def _check_geometry_alone(sections: Sections, molecule: Molecule, given: ChargeAndSpin, name: str) -> None:
    """Nothing marks the end of a file, so one that stops before its orbitals looks like a geometry."""
    if (last := list(sections)[-1]) in _OF_A_GEOMETRY:
        return
    finding = f"ends in its [{last.upper()}] section, with no orbitals, so it may be cut short."
    if given.charge is None:
        raise InputError(f"it {finding} To take its geometry alone, which is {molecule.formula}, give the charge.")
    warn("unfinished-calculation", f"{name}: It {finding} Its atoms are taken as they stand: {molecule.formula}.")


def _centres(sections: Sections, name: str) -> tuple[Centres, list[int]]:
    """Return the atoms and their stated cores. Some programs write the charge that a core leaves as the number."""
    rows, atoms, cores = _rows(sections, "atoms"), [], []
    unit = re.sub(r"\W", "", sections["atoms"][0]).lower()
    if not rows:
        raise InputError(f"its [Atoms] section is empty. {_CUT_SHORT}")
    if not unit.startswith(("au", "bohr", "ang")):
        raise InputError('its [Atoms] line does not say whether the unit is "AU" or "Angs".')
    for words in rows:
        if len(words) < 6:
            raise InputError(f"expected a name, two numbers and three coordinates, found {quote(' '.join(words))}.")
        charge = round(real(words[2]))
        symbol = _symbol(words[0], charge)
        atoms.append(Atom(symbol, [real(word) for word in words[3:6]], not charge))
        cores.append(ATOMIC_NUMBERS.get(symbol, 0) - charge)
    for atom, count in _stated_cores(sections, atoms):
        cores[atom] = count
    is_basis_whole = "gto" in sections and "mo" in sections
    with_functions = {shell.atom for shell in _shells(sections)} if is_basis_whole else None
    centres = arranged(atoms, with_functions, ANGSTROM if unit.startswith("ang") else 1, (0, None), name)
    return centres, centres.of_atoms(cores)


def _symbol(label: str, charge: int) -> str:
    letters = re.sub("^(ghost|x)-|[^a-z].*", "", label.lower()).capitalize()
    if ATOMIC_NUMBERS.get(letters, -1) >= charge:
        return letters
    if charge:
        return element(str(charge))
    return NO_ELEMENT if letters in _DUMMIES else ghost_element(label) or element(label)


def _stated_cores(sections: Sections, atoms: list[Atom]) -> Iterator[tuple[int, int]]:
    """[Core] counts the electrons that are replaced, and the others those that are left. Each row names an atom by its
    number, or all those of an element."""
    for section in filter(sections.__contains__, ("nval", "pseudo", "core")):
        for *_, label, word in (words for words in _rows(sections, section) if len(words) > 1):
            with located(f"[{section.capitalize()}]"):
                count = round(real(word))
                if label.isalpha():
                    named = [index for index, atom in enumerate(atoms) if atom.symbol == element(label)]
                elif 0 < integer(label) <= len(atoms):
                    named = [integer(label) - 1]
                else:
                    raise InputError(f"it names atom {label}, which the file does not have.")
            for index in named:
                yield index, count if section == "core" else ATOMIC_NUMBERS.get(atoms[index].symbol, 0) - count


def _shells(sections: Sections) -> Iterator[Shell]:
    rows, atom = iter(_rows(sections, "gto")), -1
    spherical = set().union(*(momenta for mark, momenta in _SPHERICAL.items() if mark in sections))
    for label, *words in rows:
        if label.isdecimal():
            atom = integer(label) - 1
            continue
        letters = ["s", "p"] if label.lower() == "sp" else [label.lower()]
        if letters[0] not in tuple(_LETTERS) or not words:
            raise InputError(f"expected a shell in [GTO], found {quote(' '.join([label, *words]))}.")
        table = [reals(row) for _, row in zip(range(integer(words[0])), rows, strict=False)]
        if {len(row) for row in table} != {1 + len(letters)} or len(table) != integer(words[0]):
            raise InputError(f"a shell of atom {atom + 1} lacks some of its {words[0]} primitives.")
        exponents, *columns = np.transpose(table)
        scale = (real(words[1]) if len(words) > 1 else 1) or 1
        for momentum, column in zip(map(_LETTERS.index, letters), columns, strict=True):
            yield Shell(atom, momentum, momentum in spherical, exponents * scale**2, column)


def _orbitals(sections: Sections) -> list[_Orbital]:
    _, *parts = _ORBITAL.split(_body(sections, "mo"))
    orbitals = []
    for number, (heading, table) in enumerate(zip(parts[::2], parts[1::2], strict=True), 1):
        keys = {key.lower(): value for key, value in re.findall(r"(\w+)[ \t]*=[ \t]*(\S*)", heading)}
        with located(f"orbital {number}"):
            values = reals(re.sub(r"(?m)^(\s*[0-9]+)-", r"\1 -", table))
            functions = values[::2].round().astype(int) - 1
            if "occup" not in keys or len(values) % 2 or np.any(functions != values[::2] - 1) or np.any(functions < 0):
                raise InputError(f"needs an occupation, and a function's number before each coefficient. {_CUT_SHORT}")
            orbitals.append(
                _Orbital(keys.get("spin", "").lower() == "beta", real(keys["occup"]), functions, values[1::2])
            )
    _check_last_orbitals(orbitals)
    if not any(orbital.occupation > 0 for orbital in orbitals):
        raise InputError("none of its orbitals is occupied.")
    return orbitals


def _check_last_orbitals(orbitals: list[_Orbital]) -> None:
    """Some programs leave out zeros or empty orbitals, so the last ones are judged by those before them."""
    if not orbitals:
        raise InputError(f"its [MO] section is empty. {_CUT_SHORT}")
    *earlier, last = orbitals
    sizes, size = {len(orbital.functions) for orbital in earlier}, len(last.functions)
    if len(sizes) == 1 and size < min(sizes) and np.array_equal(last.functions, np.arange(size)):
        raise InputError(f"its last orbital has {size} coefficients, and the others {min(sizes)}. It is cut short.")
    alpha = [orbital.occupation for orbital in orbitals if not orbital.is_beta]
    beta = [orbital.occupation for orbital in orbitals if orbital.is_beta]
    if 0 < len(beta) < len(alpha) and min(alpha) < _ROUNDING < min(beta):
        raise InputError(f"it lists {len(alpha)} α orbitals, and only {len(beta)} β ones, none empty. {_CUT_SHORT}")


def _in_the_form_used(shells: list[Shell], highest: int) -> list[list[Shell]]:
    """Some programs leave out the marks of spherical functions, or write them wrongly. The count then tells."""
    forms = [shells, *([replace(shell, is_spherical=form) for shell in shells] for form in (True, False))]
    sizes = {sum(shell.size for shell in form): form for form in forms[::-1]}
    if highest > max(sizes):
        raise InputError(f"its orbitals have {highest} coefficients, and its basis has at most {max(sizes)} functions.")
    return [sizes[highest]] if highest in sizes else [sizes[size] for size in sorted(sizes) if size > highest]


def _matched(centres: Centres, sections: Sections) -> tuple[MatchedBasis, list[tuple[Matrix, Vector]]]:
    orbitals, failures = _orbitals(sections), []
    for shells in _in_the_form_used(
        centres.renumbered(_shells(sections)), max(orbital.functions.max(initial=0) for orbital in orbitals) + 1
    ):
        matrix = np.zeros((sum(shell.size for shell in shells), len(orbitals)))
        for column, orbital in zip(matrix.T, orbitals, strict=True):
            column[orbital.functions] = orbital.coefficients
        occupations, is_beta = (
            np.array([orbital.occupation for orbital in orbitals]),
            np.array([o.is_beta for o in orbitals]),
        )
        spins = [(matrix[:, of_spin], occupations[of_spin]) for of_spin in (~is_beta, is_beta) if of_spin.any()]
        try:
            basis = matched_basis(centres.molecule, shells, _ORDERS, spins)
            return basis, [(basis.functions @ columns, numbers) for columns, numbers in spins]
        except InputError as error:
            failures.append(error)
    raise failures[0]


def molden_density(text: str, name: str, given: ChargeAndSpin) -> Density:
    with _reading(text, name):
        sections = _sections(text)
        centres, stated_cores = _centres(sections, name)
        molecule = centres.molecule
        basis, spins = _matched(centres, sections)
        charge, fullest = given.charge, max(numbers.max() for _, numbers in spins)
        if len(spins) == 2 and fullest > 1 + _OVERSHOOT and not spins[1][1].any():
            del spins[1]
        is_one_spin = len(spins) == 1 and fullest < 1 + _ROUNDING
        if is_one_spin and _is_half_a_closed_shell(molecule, round(spins[0][1].sum()), given, name):
            spins = spins * 2
            charge = (charge or 0) if max(molecule.numbers) > 2 else charge
        if fullest > 2 / len(spins) + _OVERSHOOT or min(numbers.min() for _, numbers in spins) < -_OVERSHOOT:
            raise InputError("its occupations are not those of a state. They may be amplitudes, or a difference.")
        if len(spins) == 2:
            matrices = np.array([(columns * numbers) @ columns.T for columns, numbers in spins])
        else:
            matrices = _by_spin(*spins[0], given.multiplicity, name)
        cores = core_electrons(molecule, basis, matrices[0] + matrices[1], stated_cores, name)
        density = checked_density(molecule, basis, matrices, cores, charge, "the orbitals of its file")
        check_state(density, given)
        if charge is None:
            _check_counted_charge(density.mol.charge, spins[-1][1], name)
    warn_if_localised(basis.mol, spins, name)
    return density


def _is_half_a_closed_shell(molecule: Molecule, electrons: int, given: ChargeAndSpin, name: str) -> bool:
    """Q-Chem and CFOUR list only a closed shell's α orbitals. A file that has lost its β orbitals looks the same.

    Without a 1s core, so does a state that has no β electron: H2+ looks like H2. The more neutral reading is taken.
    """
    is_closed = True
    if max(molecule.numbers) <= 2:
        as_listed = sum(molecule.numbers) - electrons
        if given.charge is not None:
            return given.charge == as_listed - electrons
        if given.multiplicity is not None or not as_listed:
            return given.multiplicity == 1
        is_closed = abs(as_listed - electrons) < abs(as_listed)
    reading = "those of a closed shell" if is_closed else "all its electrons"
    warn("assumed-spin", f"{name}: It lists only α orbitals of one electron each, which are taken as {reading}.")
    return is_closed


def _check_counted_charge(charge: int, last_occupations: Vector, name: str) -> None:
    """A list that stops before its first empty orbital may have lost some occupied ones."""
    may_be_cut = charge > 0 and last_occupations.min() > 1 - _OVERSHOOT
    if may_be_cut and charge > 1:
        raise InputError(
            f"its orbitals make the charge {charge:+d}, and none is empty. {_CUT_SHORT} If not, state the charge."
        )
    if may_be_cut or abs(charge) > 1:
        warn("assumed-charge", f"{name}: Its orbitals make the charge {charge:+d}. If that is wrong, some are missing.")


def _by_spin(orbitals: Matrix, occupations: Vector, multiplicity: int | None, name: str) -> Array:
    """Give the excess of α spin to the orbitals that are nearest to one electron. Occupations do not tell how many."""
    distances, electrons = np.abs(occupations - 1), round(occupations.sum())
    lowest, half_full = electrons % 2, int(np.sum(distances < 0.5))
    unpaired = half_full if np.allclose(occupations, occupations.round(), atol=_ROUNDING) else lowest
    if multiplicity and 0 <= multiplicity - 1 <= half_full and (electrons - multiplicity) % 2:
        unpaired = multiplicity - 1
    elif half_full > lowest + 1:
        warn(
            "assumed-spin",
            f"{name}: Its {half_full} half-full orbitals do not tell the multiplicity. Without one, it is taken as "
            f"{unpaired + 1}.",
        )
    radicals = orbitals[:, np.argsort(distances)[:unpaired]]
    total, spin = (orbitals * occupations) @ orbitals.T, radicals @ radicals.T
    return np.array([total + spin, total - spin]) / 2
