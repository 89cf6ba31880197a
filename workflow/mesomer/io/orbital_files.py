"""The orbitals of an fchk or Molden file: as the density to analyse, or as the start of an SCF."""

import re
from collections.abc import Mapping

from pyscf import gto

from mesomer.core.arrays import Array
from mesomer.core.basis.density import Density
from mesomer.core.basis.mole import from_pyscf
from mesomer.core.errors import InputError, listed, quote
from mesomer.core.notices import collected_notices, warn
from mesomer.io.atoms import ChargeAndSpin
from mesomer.io.recognition import format_of
from mesomer.io.wavefunctions.fchk import fchk_density
from mesomer.io.wavefunctions.molden import molden_density


def holds_density(text: str, name: str) -> bool:
    """A Molden file may hold a geometry alone."""
    kind = format_of(text, name)
    return kind == "fchk" or (kind == "molden" and bool(re.search(r"^\s*\[MO\]", text, re.MULTILINE | re.IGNORECASE)))


def parse_density(
    text: str, name: str, charge: int | None = None, multiplicity: int | None = None, pattern: str | None = None
) -> Density:
    """``charge`` and ``multiplicity`` must be the file's own. They settle what it leaves open."""
    if not holds_density(text, name):
        raise InputError(f"{name}: holds no orbitals that can be read. Give an fchk or a Molden file, or a Mole.")
    reader = fchk_density if format_of(text, name) == "fchk" else molden_density
    density = reader(text, name, ChargeAndSpin(charge, multiplicity))
    if pattern is None:
        return density
    from mesomer.io.patterns import pattern_order

    return density.reordered(pattern_order(from_pyscf(density.mol), pattern, name))


def reads_the_density(name: str, settings: Mapping[str, object]) -> bool:
    """Tell whether a file's own density serves, or whether one of the ``settings`` asks for a new calculation."""
    if stated := sorted(quote(key) for key, value in settings.items() if value is not None and value is not False):
        warn(
            "unused-orbitals",
            f"{name}: Its orbitals are not used: a new calculation is run at its geometry, for {listed(stated)}.",
        )
    return not stated


def starting_density(text: str, name: str, mol: gto.Mole, pattern: str | None = None) -> Array | None:
    """Return a file's α and β density over the basis of ``mol``, if it has orbitals for just those electrons."""
    try:
        with collected_notices():
            density = parse_density(text, name, mol.charge, abs(mol.spin) + 1, pattern)
    except InputError as error:
        warn("unused-orbitals", f"{error} So only its molecule is read, and the SCF starts afresh.")
        return None
    if density.mol.nelec != mol.nelec:
        warn("unused-orbitals", f"{name}: Its orbitals are no start, since its core potentials are not this basis's.")
        return None
    return density.projected(mol)
