"""Resonance structures in Python."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pyscf import gto

from mesomer.analyses.resonance.request import ResonanceRequest
from mesomer.analyses.resonance.solution import ResonanceSolution
from mesomer.chemistry.mo.densities import density_of
from mesomer.core.notices import collected_notes, note_doubts
from mesomer.io.molecules import read_density

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr


class Resonance(ResonanceSolution):
    __doc__ = ResonanceSolution.__doc__

    def to_xarray(self) -> "xr.Dataset":
        """Return the dataset that a study would store, with named dimensions and units."""
        from mesomer.analyses.resonance.dataset import resonance_dataset

        return resonance_dataset(self)

    def to_pandas(self) -> "pd.DataFrame":
        """Return a row for each listed structure, with its system, weight and SMILES string."""
        return self.to_xarray()[["system", "weights", "smiles"]].to_dataframe()

    def _repr_html_(self) -> str:
        from mesomer.analyses.resonance.page import notebook_view

        return notebook_view(self)


def resonance(
    source: gto.Mole | Any | Path | str,
    *,
    active: str | None = None,
    long_bonds: Sequence[Sequence[int]] = (),
    functional: str | None = None,
    solvent: str | float | None = None,
) -> Resonance:
    """Return the resonance structures of every conjugated system, with the weights that fit the density best.

    Args:
        source: a Mole, whose DFT is then run; a finished PySCF calculation; or the path of an fchk or Molden file
        active: σ bonds and lone pairs to add to the π systems, as in "1-2 3:"
        long_bonds: pairs of atoms, from 1, that are no neighbours and may pair their electrons
        functional: for a Mole: any functional of PySCF, or "hf"; by default B3LYP
        solvent: for a Mole: a name such as "water", or a relative permittivity; by default the gas phase
    """
    request = ResonanceRequest(active, long_bonds, functional, solvent)
    with collected_notes() as notes:
        if isinstance(source, gto.Mole):
            solution = request.of_molecule(source)
        else:
            solution = request.of_density(
                read_density(source) if isinstance(source, Path | str) else density_of(source)
            )
    result = replace(Resonance(**vars(solution)), warnings=notes + solution.warnings)
    note_doubts(result.warnings)
    return result
