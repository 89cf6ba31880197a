"""The formatted checkpoint file of Gaussian, which Q-Chem and Psi4 write too."""

import re
from dataclasses import replace

import numpy as np
from pyscf import lib

from mesomer.core.arrays import Array, Indices, Matrix, Vector
from mesomer.core.basis.density import Density
from mesomer.core.errors import InputError, located, quote
from mesomer.core.molecule import Molecule, element
from mesomer.core.notices import warn
from mesomer.io.atoms import Atom, ChargeAndSpin
from mesomer.io.text import is_real, reals
from mesomer.io.wavefunctions.centres import NO_ELEMENT, PERIODIC, Centres, arranged
from mesomer.io.wavefunctions.electrons import WHOLE, check_state, checked_density, core_electrons
from mesomer.io.wavefunctions.shells import CARTESIAN_ORDERS, MatchedBasis, Shell, cartesian_powers, matched_basis

_HEADING = re.compile(r"^[ \t]*([A-Za-z].*?)[ \t]+[IRCLH][ \t]+(N=)?[ \t]*(\S+)[ \t]*$", re.MULTILINE)
_ORDERS = CARTESIAN_ORDERS | {momentum: " ".join(cartesian_powers(momentum)[::-1]) for momentum in (4, 5, 6)}
# The densities that a file may hold, the most correlated first.
_LEVELS = ("CC", "QCI", "CI", "MP4", "MP3", "MP2")
_DENSITY = re.compile(r"Total (.+) Density", re.IGNORECASE)
_CORRELATED_METHOD = re.compile(r"(RO|R|U)?(MP[2-5]|CC|QCI|CI[SD])\S*", re.IGNORECASE)
# A relaxed density's natural orbitals may pass 0 and 2 electrons by this much.
_OVERSHOOT = 0.1


class _Fields:
    """The file's numbers by their headings. Of two that have one heading, the later counts."""

    def __init__(self, text: str) -> None:
        headings = list(_HEADING.finditer(text))
        ends = [heading.start() for heading in headings[1:]] + [len(text)]
        self.text, self.places = text, {h[1].lower(): (h, end) for h, end in zip(headings, ends, strict=False)}

    def __contains__(self, heading: str) -> bool:
        return heading.lower() in self.places

    @property
    def method(self) -> str:
        """Return the method, such as UB3LYP, which the line before the first heading names after the kind of job."""
        first = _HEADING.search(self.text)
        words = self.text[: first.start() if first else 0].rstrip().rpartition("\n")[2].split()
        return words[1] if len(words) > 1 else ""

    @property
    def last(self) -> re.Match[str]:
        return max((heading for heading, _ in self.places.values()), key=re.Match.start)

    def check_end(self) -> None:
        """Refuse a file that stops within its last field or within the next heading."""
        last = self.last
        if not re.search(r"\s[IR]\s", self.text[last.end(1) : last.start(3)]):
            return
        words = self.text[last.end() :].split()
        stated = int(last[3]) if last[2] and last[3].isdecimal() else 0
        is_cut = len(words) < stated or last[3] == "N="
        if not self.text.endswith("\n") and words:
            is_cut |= len(words) > stated or not is_real(words[-1])
            is_cut |= len(words) > 1 and "E" in words[-2].upper() and not re.search(r"[-+][0-9]{2,3}$", words[-1])
        if is_cut:
            raise InputError(f"it is cut short, in or just after {quote(last[1])}.")

    def numbers(self, heading: str, count: int | None = None) -> Vector:
        if heading not in self:
            raise InputError(f'it has no "{heading}". The file may be cut short or edited.')
        match, end = self.places[heading.lower()]
        if end == len(self.text):
            self.check_end()
        with located(f'"{heading}"'):
            values = reals(match[3])
            stated = int(values[0]) if match[2] else 1
            # Q-Chem writes the title of a further job straight after the last array.
            values = reals(self.text[match.end() : end].split()[:stated]) if match[2] else values
        if len(values) != stated or count not in (None, stated):
            raise InputError(
                f'"{heading}" has {len(values)} numbers, and needs {count or stated}. The file may be cut short.'
            )
        return values

    def integers(self, heading: str, count: int | None = None) -> Indices:
        return self.numbers(heading, count).round().astype(int)

    def integer(self, heading: str) -> int:
        return int(self.integers(heading, 1)[0])


def parse_fchk(text: str, name: str, given: ChargeAndSpin) -> Molecule:
    with located(name):
        return _centres(_Fields(text), given, name).molecule


def _centres(fields: _Fields, given: ChargeAndSpin, name: str) -> Centres:
    numbers = fields.integers("Atomic numbers")
    positions = fields.numbers("Current cartesian coordinates", 3 * len(numbers)).reshape(-1, 3).tolist()
    if "Number of translation vectors" in fields and fields.integer("Number of translation vectors"):
        raise InputError(PERIODIC)
    symbols = [element(str(number)) if number else NO_ELEMENT for number in numbers]
    is_ghost = (numbers == 0) | (_nuclear_charges(fields) == 0)
    knows_functions = is_ghost.any() and "Shell to atom map" in fields
    with_functions = set((fields.integers("Shell to atom map") - 1).tolist()) if knows_functions else None
    stated = ChargeAndSpin(fields.integer("Charge"), abs(fields.integer("Multiplicity")))
    return arranged(list(map(Atom, symbols, positions, is_ghost)), with_functions, 1, given.over(stated), name)


def _nuclear_charges(fields: _Fields) -> Indices:
    numbers = fields.integers("Atomic numbers")
    return fields.integers("Nuclear charges", len(numbers)) if "Nuclear charges" in fields else numbers


def fchk_density(text: str, name: str, given: ChargeAndSpin) -> Density:
    """Take the most correlated density that is stored, or else that of the first orbitals."""
    with located(name):
        fields = _Fields(text)
        centres = _centres(fields, ChargeAndSpin(), name)
        fields.check_end()
        molecule, shells = centres.molecule, centres.renumbered(_shells(fields))
        orbitals = _orbitals(fields, sum(shell.size for shell in shells))
        basis = matched_basis(molecule, shells, _ORDERS, orbitals)
        filled = np.array(
            [(columns * n) @ columns.T for columns, n in ((basis.functions @ columns, n) for columns, n in orbitals)]
        )
        spins, level = _stored_density(fields, basis, filled, name)
        stated = centres.of_atoms((fields.integers("Atomic numbers") - _nuclear_charges(fields)).tolist())
        cores = core_electrons(molecule, basis, spins[0] + spins[1], stated, name)
        density = checked_density(molecule, basis, spins, cores, molecule.charge, f"the {level} density of its file")
        check_state(density, given)
    return replace(density, energy=float(fields.numbers("Total Energy", 1)[0]) if "Total Energy" in fields else None)


def _shells(fields: _Fields) -> list[Shell]:
    """A negative type is spherical, but for -1, which is an s and a p shell with the same exponents."""
    types = fields.integers("Shell types")
    counts = fields.integers("Number of primitives per shell", len(types))
    atoms = fields.integers("Shell to atom map", len(types)) - 1

    def by_shell(heading: str) -> list[Vector]:
        return np.split(fields.numbers(heading, counts.sum()), counts.cumsum()[:-1])

    exponents, coefficients = by_shell("Primitive exponents"), by_shell("Contraction coefficients")
    of_p = by_shell("P(S=P) Contraction coefficients") if -1 in types else coefficients
    shells = []
    for kind, atom, powers, first, second in zip(
        types.tolist(), atoms.tolist(), exponents, coefficients, of_p, strict=True
    ):
        parts = [(0, first), (1, second)] if kind == -1 else [(abs(kind), first)]
        shells += [Shell(atom, momentum, kind < -1, powers, contraction) for momentum, contraction in parts]
    return shells


def _orbitals(fields: _Fields, size: int) -> list[tuple[Matrix, Vector]]:
    spins = []
    for spin in ("Alpha", "Beta"):
        heading = f"{spin} MO coefficients"
        values = fields.numbers(heading if heading in fields else "Alpha MO coefficients")
        electrons = fields.integer(f"Number of {spin.lower()} electrons")
        if len(values) % size or not electrons <= len(values) // size <= size:
            raise InputError(
                f"its {len(values)} coefficients are not real orbitals of one spin in its {size} functions."
            )
        spins.append((values.reshape(-1, size).T, 1.0 * (np.arange(len(values) // size) < electrons)))
    return spins


def _stored_density(fields: _Fields, basis: MatchedBasis, filled: Array, name: str) -> tuple[Array, str]:
    """A stored density outranks the orbitals, which may be natural or localised ones, if it holds their electrons."""
    overlap, size = basis.mol.intor_symmetric("int1e_ovlp"), basis.functions.shape[1]

    def stored(heading: str, electrons: float) -> Matrix | None:
        if heading not in fields or len(values := fields.numbers(heading)) != size * (size + 1) // 2:
            return None
        matrix = basis.functions @ (basis.functions @ lib.unpack_tril(values)).T
        occupations = np.linalg.eigvals(matrix @ overlap).real
        lowest = -1 if heading.startswith("Spin") else 0
        is_sound = lowest - _OVERSHOOT < occupations.min() and occupations.max() < 2 + lowest + _OVERSHOOT
        return matrix if is_sound and abs(occupations.sum() - electrons) < WHOLE else None

    alpha, beta = np.sum(filled * overlap, axis=(1, 2))
    levels, unknown = _levels(fields)
    spins, used = None, "SCF"
    for level in levels:
        if (total := stored(heading := f"Total {level} Density", alpha + beta)) is not None:
            spin = stored(f"Spin {level} Density", alpha - beta)
            spin = filled[0] - filled[1] if spin is None else spin
            spins, used = np.array([total + spin, total - spin]) / 2, level
            break
        if heading in fields and level != "SCF":
            warn("unused-orbitals", f'{name}: Its "{heading}" does not hold its electrons, and is not used.')
    for level in unknown:
        warn("unused-density", f'{name}: Its "Total {level} Density" is not used. The {used} density is.')
    _check_nothing_is_lost(fields, used, name)
    return filled if spins is None else spins, used


def _levels(fields: _Fields) -> tuple[list[str], list[str]]:
    """Return the levels to try in turn, and those whose rank is not known. A sole correlated one needs no rank."""
    found = [match[1] for heading, _ in fields.places.values() if (match := _DENSITY.fullmatch(heading[1]))]
    known = [level for level in _LEVELS if f"Total {level} Density" in fields]
    # Gaussian writes a level's unrelaxed density, as in "CI Rho(1)", beside its relaxed one.
    others = [level for level in found if level.split()[0].upper() not in (*known, "SCF")]
    return ([*others, "SCF"], []) if len(others) == 1 and not known else ([*known, "SCF"], others)


def _check_nothing_is_lost(fields: _Fields, level: str, name: str) -> None:
    """A file that is cut between two fields looks whole, but for what its method leads one to expect."""
    last, method = fields.last[1].lower(), fields.method
    is_unrestricted = method.upper().startswith("U") or "Beta Orbital Energies" in fields
    if is_unrestricted and last == "alpha mo coefficients" and "Beta MO coefficients" not in fields:
        raise InputError("its calculation is unrestricted, but it ends before the β orbitals. It may be cut short.")
    if level == "SCF" and _CORRELATED_METHOD.fullmatch(method) and last.endswith(("mo coefficients", "scf density")):
        warn(
            "unused-density",
            f"{name}: Its method is {method}, but it ends before any such density, and may be cut short. The SCF "
            "density is used.",
        )
