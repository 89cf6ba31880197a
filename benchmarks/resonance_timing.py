"""Prints the seconds that a density takes, and then its analysis: ``python resonance_timing.py caffeine|C60``."""

import json
import sys
import time
from itertools import product

import numpy as np
from mesomer import Molecule, read_molecule, resonance, to_pyscf
from mesomer.chemistry.mo.kohn_sham import self_consistent
from mesomer.core.units import ANGSTROM
from pyscf import scf


def buckminsterfullerene() -> Molecule:
    """Cut the corners off an icosahedron, so that the bonds are 1.40 and 1.45 angstrom."""
    golden, short, long = (1 + 5**0.5) / 2, 1.40, 1.45
    corners = np.array([np.roll([0, a, b * golden], k) for a, b, k in product((1, -1), (1, -1), range(3))]) / 2
    edges = [(one, other) for one, other in product(corners, repeat=2) if np.isclose(np.linalg.norm(one - other), 1)]
    return Molecule(("C",) * 60, ANGSTROM * np.array([(short + 2 * long) * a + long * (b - a) for a, b in edges]))


def density(case: str) -> scf.hf.SCF:
    if case == "caffeine":
        return self_consistent(to_pyscf(read_molecule("smiles:Cn1cnc2c1c(=O)n(C)c(=O)n2C")), "b3lyp", None)
    field = scf.RHF(to_pyscf(buckminsterfullerene(), "sto-3g"))
    # Little memory keeps the integrals out of it, so that the process's peak is that of the analysis.
    return field.run(max_memory=200, direct_scf_tol=1e-9, conv_tol=1e-5, conv_check=False, chkfile=None)


if __name__ == "__main__":
    start = time.process_time()
    field = density(sys.argv[1])
    middle = time.process_time()
    resonance(field, fit="density")
    print(json.dumps([middle - start, time.process_time() - middle]))
