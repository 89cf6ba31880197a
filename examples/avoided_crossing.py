"""At what distance does lithium fluoride stop being an ion pair?"""

from mesomer import valence_bond
from pyscf import gto

for distance in (2, 3, 4, 5):
    molecule = gto.M(atom=f"Li 0 0 0; F 0 0 {distance}", basis="6-31+g")
    ground, excited = valence_bond(molecule, "l-bovb", bond=(1, 2), states=2).states
    charge = ground.properties.mulliken_charges[0]
    print(f"{distance} angstrom: Li has {charge:+.2f}, and the gap is {excited.energy - ground.energy:.3f} hartree")
