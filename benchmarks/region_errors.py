"""What freezing the distant pairs costs in accuracy: ``python benchmarks/region_errors.py [METHOD [NAME...]]``."""

import sys
import warnings

from mesomer.core.threads import use_one_thread

use_one_thread()

import numpy as np  # noqa: E402
from mesomer import read_molecule, to_pyscf, valence_bond  # noqa: E402
from mesomer.core.units import KCAL_PER_MOL  # noqa: E402

# Each has its SMILES, what is active, and the structure whose resonance energy is compared.
CASES = {
    "N-decylacetamide": ("CC(=O)NCCCCCCCCCC", {"pi": True}, 3),
    "6-tridecene": ("CCCCC/C=C/CCCCCC", {"pi": True}, 1),
    "a tricyclic ketone": ("O=C1CCC2CCC3CCCCC3C2C1", {"active": "1=2"}, 1),
    "lidocaine": ("CCN(CC)CC(=O)Nc1c(C)cccc1C", {"pi": [7, 8, 9]}, 3),
    "a tripeptide": ("CC(=O)NCC(=O)NC(C)C(=O)NCC(=O)NC", {"pi": [6, 7, 8]}, 3),
    "laurate": ("[O-]C(=O)CCCCCCCCCCC", {"pi": True}, 3),
    "an allyl radical": ("[CH2]/C=C/CCCCCCCCCC", {"pi": True}, 1),
    "1-chlorododecane": ("ClCCCCCCCCCCCC", {"bond": (1, 2)}, 1),
    "menthyl tert-butyl ether": ("CC(C)(C)OC1CC(C)CCC1C(C)C", {"active": "2-5"}, 1),
    "an iminium ion": ("C=[N+](C)CCCCCCc1ccccc1", {"pi": [1, 2]}, 1),
}


def row(name: str, method: str) -> str:
    smiles, active, structure = CASES[name]
    mol = to_pyscf(read_molecule(f"smiles:{smiles}"), "6-31g*")
    near, whole = (valence_bond(mol, method, region=scope, diabatic=[[structure]], **active) for scope in (None, "all"))
    resonance = [result.resonance_energies[structure,] / KCAL_PER_MOL for result in (near, whole)]
    weights = 100 * np.abs(near.weights["chirgwin_coulson"] - whole.weights["chirgwin_coulson"]).max()
    frozen, energy = near.region.frozen if near.region else 0, (near.energy - whole.energy) / KCAL_PER_MOL
    errors = f"{energy:.2f} | {resonance[0] - resonance[1]:+.2f} | {weights:.2f}"
    return f"| {name} | {mol.nao} | {frozen} of {min(mol.nelec)} | {resonance[1]:.1f} | {errors} |"


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    print("| Molecule | Functions | Frozen pairs | Resonance energy ", end="")
    print("| Error in the total energy | In the resonance energy | In a weight |")
    print("|---" * 7 + "|")
    for chosen in sys.argv[2:] or CASES:
        print(row(chosen, sys.argv[1] if sys.argv[1:] else "vbscf"), flush=True)
