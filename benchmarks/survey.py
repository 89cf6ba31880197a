"""Sets up over a hundred molecules from a few words, and checks each: ``python benchmarks/survey.py [WORD ...]``.

It also turns each, runs all advice, compares relative energies with CASSCF and follows reactions.
A word keeps the cases that have it in their kind or name. The exit status is 1 if a case fails in silence, or is
refused.
"""

from mesomer.core.threads import use_one_thread

use_one_thread()

import sys  # noqa: E402
import warnings  # noqa: E402
from collections import Counter  # noqa: E402
from collections.abc import Iterator  # noqa: E402
from dataclasses import replace  # noqa: E402
from multiprocessing import Pool  # noqa: E402

import networkx as nx  # noqa: E402
import numpy as np  # noqa: E402
from mesomer import MesomerError, VBResult, to_pyscf, valence_bond  # noqa: E402
from mesomer.analyses.vb.path import plan_path  # noqa: E402
from mesomer.analyses.vb.request import Request  # noqa: E402
from mesomer.core.numerics.linear import complement, lowdin, project_out, span  # noqa: E402
from mesomer.core.units import KCAL_PER_MOL  # noqa: E402
from pyscf import mcscf, scf  # noqa: E402
from scipy.spatial.transform import Rotation  # noqa: E402
from survey_cases import Case, cases  # noqa: E402
from survey_energies import Pair, pairs  # noqa: E402
from survey_reactions import Reaction, reactions  # noqa: E402

MOST_ABOVE_HARTREE_FOCK = 15 * KCAL_PER_MOL
SAME_WEIGHT, SAME_ENERGY = 2e-3, 0.05 * KCAL_PER_MOL
SAME_GAP = 3 * KCAL_PER_MOL
# In hartree: a diabatic state that lies further above the ground state is not the reactants, or not the products.
AT_ITS_END = 0.05
TURN = Rotation.from_rotvec([0.4, -0.7, 1.1])
Row = tuple[str, list[str]]


def symmetries(case: Case) -> Iterator[dict[int, int]]:
    """Yield the permutations of the atoms that keep every distance."""
    molecule, graph = case.molecule, nx.complete_graph(len(case.molecule.symbols))
    nx.set_node_attributes(graph, dict(enumerate(molecule.symbols)), "symbol")
    nx.set_edge_attributes(graph, {edge: molecule.distance(*edge) for edge in graph.edges}, "length")
    yield from nx.isomorphism.GraphMatcher(
        graph, graph, lambda a, b: a == b, lambda a, b: abs(a["length"] - b["length"]) < 2e-3
    ).isomorphisms_iter()


def asymmetry(case: Case, result: VBResult) -> float:
    """Return the largest difference between the weights of two drawings that a symmetry exchanges."""

    def totals(image: dict[int, int]) -> Counter:
        found: Counter = Counter()
        for lewis, weight in zip(result.wave_function.lewis, result.weights["chirgwin_coulson"], strict=True):
            pairs = [*lewis.bonds, *((atom, atom) for atom in lewis.lone_pairs), *((atom,) for atom in lewis.radicals)]
            found[tuple(sorted(tuple(sorted(image[atom] for atom in pair)) for pair in pairs))] += weight
        return found

    def orbitals_by_atom(image: dict[int, int]) -> list[int]:
        return sorted(image[int("".join(filter(str.isdigit, label))) - 1] for label in result.active["orbitals"])

    same = {atom: atom for atom in range(len(case.molecule.symbols))}
    unmoved = totals(same)
    images = [totals(image) for image in symmetries(case) if orbitals_by_atom(image) == orbitals_by_atom(same)]
    return max(abs(unmoved[key] - image[key]) for image in images for key in unmoved)


def casscf_energy(result: VBResult, cycles: int = 2) -> float:
    """Return PySCF's CASSCF of the same size, after some cycles from the result's orbitals. It only falls further."""
    mol, size = result.mol, len(result.active["orbitals"])
    overlap = mol.intor("int1e_ovlp")
    core = lowdin(result.orbitals[:, :-size], overlap)
    occupied = np.hstack([core, lowdin(project_out(result.orbitals[:, -size:], core, overlap), overlap)])
    casscf = mcscf.CASSCF(scf.RHF(mol), size, result.active["electrons"]).set(conv_tol=1e-5, max_cycle_macro=cycles)
    # In local orbitals, a Davidson from a few determinants can miss the lowest root.
    casscf.fcisolver.pspace_size = 1500
    if not mol.spin:
        casscf.fix_spin_(ss=0)
    return casscf.kernel(np.hstack([occupied, complement(span(np.eye(mol.nao), overlap), occupied, overlap)]))[0]


def faults(case: Case, result: VBResult, casscf: float) -> Iterator[str]:
    if result.mean_field_energy is None or result.energy > result.mean_field_energy + MOST_ABOVE_HARTREE_FOCK:
        yield "above Hartree-Fock"
    if result.energy < casscf - 1e-6:
        yield "below CASSCF"
    if asymmetry(case, result) > SAME_WEIGHT:
        yield "unequal weights"
    if result.formal_charges is None:
        yield "no formal charges"
    elif any(sum(charges) != case.molecule.charge for charges in result.formal_charges):
        yield "the formal charges do not add up"


def solve(case: Case) -> VBResult:
    return valence_bond(to_pyscf(case.molecule, case.basis), active=case.active)


def doubts(*results: VBResult) -> list[str]:
    """That a state is degenerate is a fact, and no doubt."""
    return [text for result in results for text in result.warnings if text.code != "degenerate-state"]


def repeated_faults(case: Case, result: VBResult) -> Iterator[str]:
    """No warning excuses a result that hangs on the axes, or advice that does not run."""
    turned = solve(
        replace(case, molecule=replace(case.molecule, coordinates=TURN.apply(np.array(case.molecule.coordinates))))
    )
    weights = [np.sort(each.weights["chirgwin_coulson"])[-20:] for each in (result, turned)]
    if abs(turned.energy - result.energy) > SAME_ENERGY or np.abs(np.subtract(*weights)).max() > SAME_WEIGHT:
        yield "changes when turned"
    for words in {warning.advice.get("active") for warning in result.warnings} - {None}:
        try:
            solve(replace(case, active=words))
        except MesomerError as error:
            yield f"the advice {words} fails: {error}"


def check_case(case: Case) -> Row:
    result = solve(case)
    casscf = casscf_energy(result)
    found, inexcusable = list(faults(case, result, casscf)), list(repeated_faults(case, result))
    loud = doubts(result) or found == ["no formal charges"]
    leading = int(np.argmax(result.weights["chirgwin_coulson"].round(4)))
    gaps = [
        (result.energy - (energy or np.nan)) / KCAL_PER_MOL
        for energy in (result.mean_field_energy, result.unconfined_energy or casscf)
    ]
    return "FAILS" if inexcusable or (found and not loud) else "warns" if loud else "passes", [
        f"{case.active}: {result.active['electrons']} in {len(result.active['orbitals'])}",
        f"{gaps[0]:+.0f} to HF, {gaps[1]:+.0f} to CASSCF",
        f"{result.weights['chirgwin_coulson'][leading]:.0%} {result.structures[leading]}",
        "; ".join([*inexcusable, *found, *result.warnings]),
    ]


def check_pair(pair: Pair) -> Row:
    first, second = solve(pair.first), solve(pair.second)
    gap, casscf = second.energy - first.energy, casscf_energy(second, 50) - casscf_energy(first, 50)
    verdict = "warns" if doubts(first, second) else "FAILS" if abs(gap - casscf) > SAME_GAP else "passes"
    costs = " and ".join(
        f"{(solved.energy - (solved.unconfined_energy or np.nan)) / KCAL_PER_MOL:.1f}" for solved in (first, second)
    )
    return verdict, [
        f"{pair.first.active}: {first.active['electrons']} in {len(first.active['orbitals'])}",
        f"{gap / KCAL_PER_MOL:.1f}, and by CASSCF {casscf / KCAL_PER_MOL:.1f}",
        f"confinement costs {costs}",
        "; ".join(doubts(first, second)),
    ]


def check_reaction(reaction: Reaction) -> Row:
    """Each diabatic state must lie above the ground state, meet it at its own end, and cross the other once."""
    path = plan_path([to_pyscf(point.molecule, point.basis) for point in reaction.points], Request(active="reacting"))
    solved = dict(path.solve(list(path.diabatic.values())))
    results = [solved[index] for index in sorted(solved)]
    above = np.array([list(result.resonance_energies.values()) for result in results])
    crossings = np.count_nonzero(np.diff(np.sign(above[:, 0] - above[:, 1] + 1e-6)))
    is_sound = len(results) == len(reaction.points) and above.min() > -1e-6 and crossings == 1
    is_sound = is_sound and max(above[0, 0], above[-1, 1]) < AT_ITS_END
    return "FAILS" if not is_sound else "warns" if doubts(*results) else "passes", [
        f"reacting: {results[0].active['electrons']} in {len(results[0].active['orbitals'])}",
        " ".join(f"{(result.energy - results[0].energy) / KCAL_PER_MOL:.0f}" for result in results),
        f"diabatic states above it: {(above.T / KCAL_PER_MOL).round().tolist()}",
        "; ".join(dict.fromkeys(doubts(*results))),
    ]


def survey(item: Case | Pair | Reaction) -> tuple[str, str]:
    """Return the verdict and a row of the table. A result that has a warning does not pass."""
    warnings.simplefilter("ignore")
    try:
        verdict, cells = {Case: check_case, Pair: check_pair, Reaction: check_reaction}[type(item)](item)
    except MesomerError as error:
        verdict, cells = "refuses", ["", "", "", str(error)]
    return verdict, f"| {' | '.join([item.name, verdict, *cells])} |"


if __name__ == "__main__":
    every = [*cases(), *pairs(), *reactions()]
    chosen = [item for item in every if any(word in f"{item.kind} {item.name}" for word in sys.argv[1:] or [""])]
    print("| Case | Verdict | Active | kcal/mol | Result | Remarks |")
    print("|---" * 6 + "|")
    verdicts: Counter[str] = Counter()
    with Pool() as pool:
        for verdict, row in pool.imap(survey, chosen):
            verdicts[verdict] += 1
            print(row, flush=True)
    print(f"\nOf {len(chosen)} cases: {', '.join(f'{count} {verdict}' for verdict, count in verdicts.items())}.")
    sys.exit(verdicts["FAILS"] + verdicts["refuses"] > 0)
