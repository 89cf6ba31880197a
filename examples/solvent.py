"""Does water make the bond of hydrogen chloride more ionic?"""

from mesomer import valence_bond
from pyscf import gto

molecule = gto.M(atom="H 0 0 0; Cl 0 0 1.275", basis="6-31g*")
for solvent in ("gas", "water"):
    result = valence_bond(molecule, bond=(1, 2), solvent=solvent)
    ionic = result.formal_charges.index([1, -1])
    print(f"{solvent:<6} H+ Cl- has {result.weights['chirgwin_coulson'][ionic]:.1%}")
