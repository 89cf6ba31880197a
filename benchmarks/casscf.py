"""What a chemist would run in place of VB: PySCF's RHF and CASSCF, with the active orbitals chosen by AVAS."""

import json
import sys

from pyscf import gto, mcscf, scf
from pyscf.mcscf import avas

atoms, basis, cartesian, orbitals, electrons, labels = json.loads(sys.argv[1])
rhf = scf.RHF(gto.M(atom=atoms, unit="bohr", basis=basis, cart=cartesian, verbose=0)).run()
size, count, guess = avas.avas(rhf, labels, canonicalize=False)
casscf = mcscf.CASSCF(rhf, size, count).run(guess)
if (size, count) != (orbitals, electrons) or not casscf.converged:
    sys.exit(f"CASSCF({count},{size}) is not the space that was asked for, or did not converge.")
