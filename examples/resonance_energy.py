"""How much of the F2 bond comes from the mixing of its covalent and ionic structures?"""

from mesomer import valence_bond
from pyscf import gto
from scipy.constants import N_A, calorie, value

KCAL_PER_MOL = value("Hartree energy") * N_A / (1000 * calorie)

fluorine = gto.M(atom="F 0 0 0; F 0 0 1.43", basis="6-31g*")
result = valence_bond(fluorine, "l-bovb", bond=(1, 2), diabatic=[[1]])
print(f"{result.structures[0]} alone lies {result.resonance_energies[1,] * KCAL_PER_MOL:.1f} kcal/mol above the whole")
