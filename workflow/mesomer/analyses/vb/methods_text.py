"""A paragraph that says how a valence-bond result was calculated, with the sources to cite."""

from collections.abc import Iterator

from mesomer.analyses.vb.methods.ci import frozen_count
from mesomer.analyses.vb.methods.stages import Breathe, Delocalise
from mesomer.analyses.vb.problem import Problem
from mesomer.analyses.vb.result import VBResult
from mesomer.core.basis.mole import from_pyscf
from mesomer.core.citations import Sentence
from mesomer.core.errors import counted
from mesomer.core.integrals.hamiltonian import is_fitted
from mesomer.outlets.sentences import CHIRGWIN_COULSON, MAYER, OPTIMISED, basis_sentence, solvent_sentence


def methods_sentences(result: VBResult, problem: Problem, basis: str) -> Iterator[Sentence]:
    level, mol, count = result.wave_function.level, result.mol, result.structure_count
    yield f"The wave function was optimised by {level.title} ({level.name.upper()})", level.source
    yield (
        (
            f"It has {counted(count, 'structure')} of {result.active['electrons']} active electrons in "
            f"{len(result.active['orbitals'])} orbitals. {_orbitals(result, problem)}"
        ),
        None,
    )
    yield basis_sentence(mol, basis, is_fitted(mol, problem.density_fitting))
    yield from _constraints(result, problem)
    roots = problem.model.roots
    if result.states:
        shares = ", ".join(f"{state.root} ({roots[state.root]:.0%})" for state in result.states)
        yield f"The orbitals minimise the average energy of the states {shares}, where 0 is the ground state", None
    elif len(roots) > 1:
        yield f"The orbitals were optimised for excited state {len(roots) - 1}", None
    yield from _correlation(result, problem)
    if problem.solvent:
        frozen = ", and its charges were frozen while the correlation was added"
        yield solvent_sentence(problem.solvent, frozen if problem.correlator else "")
    if result.diabatic_energies:
        yield f"Each diabatic state has orbitals{' and surface charges' if problem.solvent else ''} of its own", None
    if result.relaxed:
        yield OPTIMISED
    if problem.record.state.was_chosen:
        yield f"The start was the mean-field state {result.electronic_state}", None
    if components := result.wave_function.components:
        yield f"Weights and properties are means over the {len(components)} components of the degenerate state", None
    yield CHIRGWIN_COULSON
    yield (
        f"Charges, dipoles and Mayer's bond orders are those of the {result.properties.method.upper()} density",
        MAYER,
    )


def _orbitals(result: VBResult, problem: Problem) -> str:
    """Say how far the final orbitals may reach."""
    symbols, orbitals = from_pyscf(result.mol).symbols, result.wave_function.model.orbitals

    def reach(active: bool) -> str:
        supports = [set(orbital.support.atoms) for orbital in orbitals if orbital.active == active]
        whole = [atoms >= set(range(len(symbols))) for atoms in supports]
        if any(whole):
            return "delocalised over the molecule" if all(whole) else "partly delocalised and partly local"
        if all(len(atoms) == 1 for atoms in supports):
            hybrids = "hybrids of fixed direction, each on one atom and the antibonds of the inactive frame"
            return hybrids if problem.record.plan else "confined to one atom each"
        if all(sum(result.mol.elements[atom] != "H" for atom in atoms) == 1 for atoms in supports):
            return "each confined to one atom with its hydrogens"
        return "confined to fragments"

    kinds = [active for active in (True, False) if any(orbital.active == active for orbital in orbitals)]
    return "The " + ", and the ".join(
        f"{'active' if kind else 'inactive'} orbitals are {reach(kind)}" for kind in kinds
    )


def _constraints(result: VBResult, problem: Problem) -> Iterator[Sentence]:
    """Say what, besides their supports, kept the orbitals from the lowest energy."""
    final = result.wave_function.model
    if any(not restraint.attracts for restraint in problem.model.restraints):
        yield (
            "A penalty, which no energy includes, kept the inactive orbitals off the active lone pairs and atoms",
            None,
        )
    if any(restraint.attracts for restraint in final.restraints) or _tethers_on_the_way(problem):
        yield (
            "A penalty, which no energy includes, tethered the orbitals of each structure under 10% to their start",
            None,
        )
    for refinement in problem.refinements:
        moved = "inactive orbitals were delocalised" if isinstance(refinement, Delocalise) else "ionic pairs were split"
        yield f"The {moved} while all the other orbitals were frozen", None
    if result.region:
        yield f"The orbitals relaxed only on {result.region.sentence(result.mol)} as the mean field has them", None
    if frozen := sum(orbital.frozen for orbital in problem.model.orbitals):
        yield f"{frozen} of the orbitals stayed as they were given", None


def _tethers_on_the_way(problem: Problem) -> bool:
    return bool(problem.refinements) and any(isinstance(stage, Breathe) and stage.tethered for stage in problem.stages)


def _correlation(result: VBResult, problem: Problem) -> Iterator[Sentence]:
    method = problem.method
    if method.adds_correlation:
        yield f"Dynamic correlation was added by {method.title} ({method.name.upper()})", method.source
    if result.ci_structures:
        frozen = frozen_count(result.wave_function.model, problem.frozen_core)
        yield f"It spans {result.ci_structures} structures, with {frozen} of the orbitals in a frozen core", None
    yield from result.wave_function.correlation_details
