"""PySCF's own SCF in 6-31G*, for timing: ``python benchmarks/scf.py FILE.xyz FUNCTIONAL [FITTING_BASIS]``."""

import sys

from pyscf import gto

mol = gto.M(atom=sys.argv[1], basis="6-31g*", verbose=0)
field = mol.RHF() if sys.argv[2] == "hf" else mol.RKS(xc=sys.argv[2])
field = field.density_fit(sys.argv[3]).set(max_memory=16_000) if sys.argv[3:] else field
sys.exit(not field.run().converged)
