"""Which Lewis structure of ozone weighs most?"""

from mesomer import valence_bond
from pyscf import gto

ozone = gto.M(atom="O 0 1.0885 0.6672; O 0 0 0; O 0 -1.0885 0.6672", basis="6-31g*")
table = valence_bond(ozone, pi=True).to_pandas()
print(table.sort_values("weights", ascending=False)[["structure_label", "weights"]].round(3))
