"""Checks the resonance structures of a hundred molecules: ``python benchmarks/resonance_survey.py [WORD...]``.

The density is B3LYP/6-31G. A molecule fails if its charges do not add up, if a SMILES string is another molecule, if
the structures miss a site's electrons, or if two that a symmetry exchanges differ in weight. With the word ``blw``, the
heaviest structure of each molecule is localised instead, by Hartree-Fock, and must converge above the molecule. With
``xtb``, the three leading weights of each system are compared with GFN2-xTB's.
"""

import sys
import warnings
from collections import Counter
from collections.abc import Iterator
from itertools import chain
from multiprocessing import Pool

from mesomer.core.threads import use_one_thread

use_one_thread()

import numpy as np  # noqa: E402
from mesomer import MesomerError, Molecule, Resonance, blw, read_molecule, resonance, to_pyscf  # noqa: E402
from mesomer.analyses.resonance.picture import lewis_picture  # noqa: E402
from mesomer.chemistry.lewis.notation import ActiveSpace  # noqa: E402
from mesomer.chemistry.mo.densities import density_of  # noqa: E402
from mesomer.chemistry.mo.kohn_sham import field_warnings, self_consistent  # noqa: E402
from mesomer.chemistry.mo.symmetry import operations  # noqa: E402
from mesomer.core.units import KCAL_PER_MOL  # noqa: E402
from rdkit import Chem  # noqa: E402
from rdkit.Chem.rdMolDescriptors import CalcMolFormula  # noqa: E402
from resonance_cases import CASES  # noqa: E402
from scipy.spatial.distance import cdist  # noqa: E402

# The grid of the DFT and the geometry are not quite symmetric.
EQUAL_WEIGHTS = 0.001
SAME_ELECTRONS = 0.02


def weight_gaps(molecule: Molecule, result: Resonance) -> Iterator[float]:
    """Yield how much each structure's weight differs from that of each of its images.

    Where a list of structures ends, an image may be left off. It then has at most the last weight of that list.
    """
    weights = {
        (lewis.bonds, lewis.lone_pairs, tuple(sorted(lewis.radicals))): weight
        for system in result.systems
        for lewis, weight in zip(system.lewis, system.weights, strict=True)
    }
    last = {atom - 1: system.weights[-1] for system in result.systems for atom in system.atoms}
    offsets = molecule.coordinates - molecule.coordinates.mean(axis=0)
    for turn in operations(result.mol):
        image = cdist(offsets @ turn.T, offsets).argmin(axis=1).tolist()
        for (bonds, *lone), weight in weights.items():
            turned = tuple(sorted(tuple(sorted((image[a], image[b]))) for a, b in bonds))
            key = (turned, *(tuple(sorted(image[a] for a in atoms)) for atoms in lone))
            atom = next(chain(*turned, *key[1:]))
            yield abs(weight - weights.get(key, min(weight, last[atom])))


def formula(smiles: str) -> str:
    table = Chem.MolFromSmiles(smiles, sanitize=False)
    table.UpdatePropertyCache(strict=False)
    return CalcMolFormula(table)


def survey(case: tuple[str, str]) -> tuple[str, str]:
    (name, smiles), _ = case, warnings.simplefilter("ignore")
    try:
        molecule = read_molecule(f"smiles:{smiles}")
        result = resonance(field := self_consistent(to_pyscf(molecule, "6-31g"), "b3lyp", None))
    except MesomerError as error:
        return "refuses", f"| {name} | refuses | | | | {error} |"
    gap, first = max(weight_gaps(molecule, result)), result.systems[0]
    systems = lewis_picture(density_of(field), ActiveSpace()).systems
    error = max(np.abs(system.fit.electrons - system.targets.electrons).max() for system in systems)
    is_sound = gap < EQUAL_WEIGHTS and error < SAME_ELECTRONS
    is_sound &= np.isclose(result.properties.iao_charges.sum(), molecule.charge)
    is_sound &= all(formula(drawn) == formula(smiles) for system in result.systems for drawn in system.smiles)
    warned = [*field_warnings(field), *result.warnings]
    verdict = "FAILS" if not is_sound else "warns" if warned else "passes"
    cells = [f"{first.weights[0]:.1%} {first.smiles[0]}", f"{error:.3f}", f"{100 * gap:.2f}"]
    return verdict, f"| {' | '.join([name, verdict, *cells, ' '.join(warned)])} |"


def localise(case: tuple[str, str]) -> tuple[str, str]:
    (name, smiles), _ = case, warnings.simplefilter("ignore")
    try:
        result = blw(to_pyscf(read_molecule(f"smiles:{smiles}"), "6-31g"), functional="hf")
    except MesomerError as error:
        return "refuses", f"| {name} | refuses | | | | {error} |"
    verdict = "FAILS" if result.resonance_energy < -1e-6 else "warns" if result.warnings else "passes"
    cells = [str(result.structure), f"{result.resonance_energy / KCAL_PER_MOL:.1f}", str(result.evaluations)]
    return verdict, f"| {' | '.join([name, verdict, *cells, ' '.join(result.warnings)])} |"


def compare_xtb(case: tuple[str, str]) -> tuple[str, str]:
    (name, smiles), _ = case, warnings.simplefilter("ignore")
    mol = to_pyscf(read_molecule(f"smiles:{smiles}"), "6-31g")
    dft, xtb = (resonance(mol, functional=functional).systems for functional in ("b3lyp", "xtb"))
    quick = {text: weight for system in xtb for text, weight in zip(system.structures, system.weights, strict=True)}
    leading = (pair for system in dft for pair in zip(system.structures[:3], system.weights, strict=False))
    points = 100 * max(abs(weight - quick.get(text, 0)) for text, weight in leading)
    verdict = "within 2 points" if points < 2 else "further off"
    return verdict, f"| {name} | {verdict} | {dft[0].weights[0]:.1%} | {xtb[0].weights[0]:.1%} | {points:.1f} | |"


MODES = {
    "": (survey, "A site's electrons differ by | Equivalent weights differ by"),
    "blw": (localise, "kcal/mol | Evaluations"),
    "xtb": (compare_xtb, "By xTB | Largest difference"),
}

if __name__ == "__main__":
    check, columns = MODES[next((word for word in sys.argv[1:] if word in MODES), "")]
    words = [word for word in sys.argv[1:] if word not in MODES] or [""]
    chosen = [case for kind, rows in CASES.items() for case in rows.items() if any(w in kind + case[0] for w in words)]
    print(f"| Molecule | Verdict | Heaviest | {columns} | Remarks |\n" + "|---" * 6 + "|")
    verdicts: Counter[str] = Counter()
    with Pool() as pool:
        for verdict, row in pool.imap(check, chosen):
            verdicts[verdict] += 1
            print(row, flush=True)
    print(f"\nOf {len(chosen)} molecules: {', '.join(f'{count} {verdict}' for verdict, count in verdicts.items())}.")
    sys.exit(verdicts["FAILS"] + verdicts["refuses"] > 0)
