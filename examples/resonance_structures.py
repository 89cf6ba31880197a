"""Which resonance structures does my finished DFT calculation hold?"""

from mesomer import resonance
from pyscf import dft, gto

formate = gto.M(atom="C 0 0 0; O 1.13 .52 0; O -1.13 .52 0; H 0 -1.14 0", charge=-1, basis="6-31g", verbose=0)
(system,) = resonance(dft.RKS(formate, xc="pbe").run()).systems
for weight, smiles in zip(system.weights, system.smiles, strict=True):
    print(f"{weight:.1%}  {smiles}")
