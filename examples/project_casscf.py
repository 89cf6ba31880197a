"""Which structures are in a CASSCF that you have already run?"""

from mesomer import project
from pyscf import gto, mcscf

hydrogen = gto.M(atom="H 0 0 0; H 0 0 1.5", basis="cc-pvdz", verbose=0)
casscf = mcscf.CASSCF(hydrogen.RHF().run(), 2, 2).run()
(state,) = project(casscf, active="1-2")
print(f"trust factor {state.tau:.3f}")
for structure, weight in zip(state.structures, state.weights["chirgwin_coulson"], strict=True):
    print(f"{weight:6.1%}  {structure}")
