"""Molden files of valence-bond orbitals."""

from pathlib import Path

import numpy as np
from pyscf.tools import molden

from mesomer.analyses.vb.result import VBResult
from mesomer.core.arrays import Vector


def write_molden(result: VBResult, path: Path | str) -> None:
    """Write the orbitals, named ``active`` or ``inactive``, with occupations weighted over the structures.

    Args:
        result: what ``valence_bond`` or ``run_xmi`` has returned
        path: the file to write
    """
    model = result.wave_function.model
    used = np.flatnonzero(model.occupations.any(axis=0)).tolist()
    electrons: Vector
    if "lowdin" in result.weights:
        electrons = result.weights["lowdin"] @ model.occupations
    else:
        electrons = result.wave_function.optimum.evaluation.electrons(model)
    molden.from_mo(
        result.mol,
        str(path),
        result.orbitals[:, used],
        symm=[
            ("active" if model.orbitals[index].active else "inactive") + str(model.origin(index) + 1) for index in used
        ],
        ene=np.arange(len(used), dtype=float),
        occ=electrons[used],
    )
