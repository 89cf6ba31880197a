"""Resonance structures in Python."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from pyscf import gto

from mesomer.analyses.resonance import ANALYSIS, DEFAULT_FIT
from mesomer.analyses.resonance.result import Resonance
from mesomer.chemistry.mo.densities import density_of
from mesomer.core.notices import collected_notices
from mesomer.io.molecules import source_text
from mesomer.io.orbital_files import parse_density
from mesomer.outlets.subject import Subject


def resonance(
    source: gto.Mole | Any | Path | str,
    *,
    active: str | None = None,
    long_bonds: Sequence[Sequence[int]] = (),
    fit: str = DEFAULT_FIT,
    functional: str | None = None,
    solvent: str | float | None = None,
) -> Resonance:
    """Return the resonance structures of every conjugated system, with the weights that follow the density.

    Args:
        source: a Mole, whose DFT is then run (xTB takes only its atoms); a finished PySCF calculation; or the path
            of an fchk or Molden file
    """
    with collected_notices() as notices:
        if isinstance(source, gto.Mole):
            subject = Subject(source)
        elif isinstance(source, Path | str):
            subject = Subject.of_density(parse_density(source_text(str(source)), str(source)))
        else:
            subject = Subject.of_density(density_of(source))
    return ANALYSIS.call(subject, locals(), notices)
