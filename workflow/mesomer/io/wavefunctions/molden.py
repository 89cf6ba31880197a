"""The Molden format, as ORCA, Turbomole, Molpro, Psi4, Q-Chem, OpenMolcas and others write it."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mesomer.core.arrays import Array, Matrix, Vector
from mesomer.core.basis.density import Density
from mesomer.core.basis.mole import from_pyscf
from mesomer.core.errors import InputError, located, quote
from mesomer.core.molecule import ATOMIC_NUMBERS, Molecule, element
from mesomer.core.notices import announce, collected_notices, warn
from mesomer.core.units import ANGSTROM
from mesomer.io.atoms import Atom, ChargeAndSpin, build_molecule
from mesomer.io.text import integer, real, reals
from mesomer.io.wavefunctions.electrons import check_state, checked_density, core_electrons
from mesomer.io.wavefunctions.shells import CARTESIAN_ORDERS, MatchedBasis, Shell, matched_basis

_SECTION = re.compile(r"^[ \t]*\[([^]\n]+)\](.*)$", re.MULTILINE)
_ORBITAL = re.compile(r"((?:^[ \t]*[A-Za-z]\w*[ \t]*=.*\n\s*?)+)", re.MULTILINE)
_ORDERS = CARTESIAN_ORDERS | {4: "xxxx yyyy zzzz xxxy xxxz yyyx yyyz zzzx zzzy xxyy xxzz yyzz xxyz yyxz zzxy"}
_LETTERS = "spdfghi"
# The angular momenta that each mark makes spherical.
_SPHERICAL = {"5d": {2, 3}, "5d7f": {2, 3}, "5d10f": {2}, "7f": {3}, "9g": {4, 5, 6}}
# In electrons: how far a relaxed density's orbitals may pass full and empty, and how far rounding goes.
_OVERSHOOT, _ROUNDING = 0.1, 1e-4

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
    if repeated := [name for name in ("atoms", "gto", "mo") if names.count(name) > 1]:
        raise InputError(f"it has more than one [{repeated[0].upper()}] section. Keep one calculation in it.")
    return dict(zip(names, zip(parts[1::3], parts[2::3], strict=True), strict=True))


def _body(sections: Sections, name: str) -> str:
    if name not in sections:
        instead = " Its Slater functions cannot be read." if "sto" in sections else ""
        raise InputError(f"it has no [{name.upper()}] section.{instead}")
    return sections[name][1]


def _rows(sections: Sections, name: str) -> list[list[str]]:
    return [words for line in _body(sections, name).splitlines() if (words := line.replace(":", " ").split())]


def parse_molden(text: str, name: str, given: ChargeAndSpin) -> Molecule:
    """The format states no charge, so it is counted from the orbitals, unless the user gives it."""
    with located(name):
        sections = _sections(text)
        molecule = _atoms(sections)[0]
    stated = ChargeAndSpin()
    try:
        with collected_notices() as notices:
            found = from_pyscf(molden_density(text, name, ChargeAndSpin()).mol) if "mo" in sections else molecule
        stated = ChargeAndSpin(found.charge, found.multiplicity)
    except InputError as error:
        if given.charge is None:
            raise InputError(f"{error} To take its geometry alone, give the charge.") from None
    if given.charge is None:
        announce(notices)
    charge, multiplicity = given.over(stated)
    with located(name):
        return replace(molecule, charge=charge, multiplicity=multiplicity)


def _atoms(sections: Sections) -> tuple[Molecule, list[int]]:
    """Return the atoms and their stated cores. Some programs write the charge that a core leaves as the number."""
    rows, atoms, cores = _rows(sections, "atoms"), [], []
    unit = re.sub(r"\W", "", sections["atoms"][0]).lower()
    if not unit.startswith(("au", "bohr", "ang")):
        raise InputError('its [Atoms] line does not say whether the unit is "AU" or "Angs".')
    for words in rows:
        if len(words) < 6:
            raise InputError(f"expected a name, two numbers and three coordinates, found {quote(' '.join(words))}.")
        charge, letters = round(real(words[2])), re.sub("^(ghost|x)-|[^a-z].*", "", words[0].lower()).capitalize()
        symbol = letters if ATOMIC_NUMBERS.get(letters, -1) >= charge else element(str(charge) if charge else words[0])
        atoms.append(Atom(symbol, [real(word) for word in words[3:6]], not charge))
        cores.append(ATOMIC_NUMBERS[symbol] - charge)
    for section in {"core", "pseudo"}.intersection(sections):
        for *_, number, count in (words for words in _rows(sections, section) if len(words) > 1):
            if not 0 <= (atom := integer(number) - 1) < len(atoms):
                raise InputError(f"its [{section.capitalize()}] section names atom {number}, which it does not have.")
            cores[atom] = round(real(count) if section == "core" else ATOMIC_NUMBERS[atoms[atom].symbol] - real(count))
    molecule = build_molecule(atoms, ANGSTROM if unit.startswith("ang") else 1, 0, None)
    return molecule, cores[: len(molecule.symbols)]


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
                raise InputError("needs an occupation, and a function's number before each coefficient.")
            orbitals.append(
                _Orbital(keys.get("spin", "").lower() == "beta", real(keys["occup"]), functions, values[1::2])
            )
    if not any(orbital.occupation > 0 for orbital in orbitals):
        raise InputError("none of its orbitals is occupied.")
    return orbitals


def _in_the_form_used(shells: list[Shell], highest: int) -> list[list[Shell]]:
    """Some programs leave out the marks of spherical functions, or write them wrongly. The count then tells."""
    forms = [shells, *([replace(shell, is_spherical=form) for shell in shells] for form in (True, False))]
    sizes = {sum(shell.size for shell in form): form for form in forms[::-1]}
    if highest > max(sizes):
        raise InputError(f"its orbitals have {highest} coefficients, and its basis has at most {max(sizes)} functions.")
    return [sizes[highest]] if highest in sizes else [sizes[size] for size in sorted(sizes) if size > highest]


def _matched(molecule: Molecule, sections: Sections) -> tuple[MatchedBasis, list[tuple[Matrix, Vector]]]:
    orbitals, failures = _orbitals(sections), []
    for shells in _in_the_form_used(
        list(_shells(sections)), max(orbital.functions.max(initial=0) for orbital in orbitals) + 1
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
            basis = matched_basis(molecule, shells, _ORDERS, spins)
            return basis, [(basis.functions @ columns, numbers) for columns, numbers in spins]
        except InputError as error:
            failures.append(error)
    raise failures[0]


def molden_density(text: str, name: str, given: ChargeAndSpin) -> Density:
    with located(name):
        sections = _sections(text)
        molecule, stated_cores = _atoms(sections)
        basis, spins = _matched(molecule, sections)
        charge, fullest = given.charge, max(numbers.max() for _, numbers in spins)
        if len(spins) == 2 and fullest > 1 + _OVERSHOOT and not spins[1][1].any():
            del spins[1]
        if len(spins) == 1 and fullest < 1 + _ROUNDING and max(molecule.numbers) > 2:
            # Q-Chem lists only the α orbitals of a closed shell. A file that has lost its β orbitals looks the same.
            spins, charge = spins * 2, charge or 0
            warn(
                "assumed-spin",
                f"{name}: It lists only α orbitals of one electron each, which are taken as those of a closed shell.",
            )
        if fullest > 2 / len(spins) + _OVERSHOOT or min(numbers.min() for _, numbers in spins) < -_OVERSHOOT:
            raise InputError("its occupations are not those of a state. They may be amplitudes, or a difference.")
        if len(spins) == 2:
            matrices = np.array([(columns * numbers) @ columns.T for columns, numbers in spins])
        else:
            matrices = _by_spin(*spins[0], given.multiplicity, name)
        cores = core_electrons(molecule, basis, matrices[0] + matrices[1], stated_cores, name)
        density = checked_density(molecule, basis, matrices, cores, charge, "the orbitals of its file")
        check_state(density, given)
    if charge is None and abs(density.mol.charge) > 1:
        warn(
            "assumed-charge",
            f"{name}: Its orbitals make the charge {density.mol.charge:+d}. If that is wrong, some are missing.",
        )
    return density


def _by_spin(orbitals: Matrix, occupations: Vector, multiplicity: int | None, name: str) -> Array:
    """Give the excess of α spin to the orbitals that are nearest to one electron. Natural ones do not tell how many."""
    distances, electrons = np.abs(occupations - 1), round(occupations.sum())
    unpaired, half_full = electrons % 2, int(np.sum(distances < 0.5))
    if np.allclose(occupations, occupations.round(), atol=_ROUNDING):
        unpaired = half_full
    elif multiplicity and 0 <= multiplicity - 1 <= half_full and (electrons - multiplicity) % 2:
        unpaired = multiplicity - 1
    elif half_full > unpaired + 1:
        warn(
            "assumed-spin",
            f"{name}: Natural orbitals do not tell the multiplicity. Without one, it is taken as {unpaired + 1}.",
        )
    radicals = orbitals[:, np.argsort(distances)[:unpaired]]
    total, spin = (orbitals * occupations) @ orbitals.T, radicals @ radicals.T
    return np.array([total + spin, total - spin]) / 2
