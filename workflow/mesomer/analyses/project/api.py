"""Projection of a user's own PySCF calculation, or of the lowest states of a molecule."""

from collections.abc import Sequence
from typing import Any

from pyscf import gto

from mesomer.analyses.project.large import project_in_determinants
from mesomer.analyses.project.notation import Notation, read_structures
from mesomer.analyses.project.orbitals import active_structures, own_structures
from mesomer.analyses.project.project import Projection, StructureSet, check_match, project_by_strings
from mesomer.analyses.vb.prepare import lay_out
from mesomer.analyses.vb.request import Request
from mesomer.analyses.vb.setup.guide import MeanFieldGuide
from mesomer.analyses.vb.setup.record import SetupRecord
from mesomer.analyses.vb.setup.selection import Choice
from mesomer.analyses.vb.solution import Solution
from mesomer.chemistry.lewis.pi import pi_system
from mesomer.chemistry.mo.meanfield import mean_field
from mesomer.chemistry.mo.rasscf import Partition, rasscf
from mesomer.chemistry.mo.spaces import partition_around
from mesomer.chemistry.mo.state import MOState, states_of
from mesomer.chemistry.nonorthogonal.evaluators import fits_strings
from mesomer.core.basis.mole import from_pyscf
from mesomer.core.errors import InputError, quote
from mesomer.core.integrals.hamiltonian import Hamiltonian, build_hamiltonian, check_hamiltonian
from mesomer.core.molecule import Molecule
from mesomer.core.notices import note_doubts


def project(
    calculation: Any,
    onto: str | Solution = "pi",
    *,
    active: str | None = None,
    atoms: Sequence[int] = (),
    structures: Choice | None = None,
) -> list[Projection]:
    """Read each state of a finished PySCF calculation as structures.

    Args:
        calculation: a CASSCF, CASCI, RHF or ROHF object that has been run
        onto: "pi" for structures in VBSCF orbitals; "active" for all structures on the calculation's own localised
            active orbitals; or a result of ``valence_bond``
        active: what is active, in the words of ``valence_bond``; by default the π system
        atoms: the atoms of that π system, from 1; by default they are found
        structures: which structures, as in ``valence_bond``; by default all
    """
    if onto != "pi" and (active is not None or len(atoms) or structures is not None):
        raise InputError("onto already has its structures, so leave out active, atoms and structures.")
    states = states_of(calculation)
    if not isinstance(onto, Solution) and onto not in ("pi", "active"):
        raise InputError(f'onto is "pi", "active" or a VBResult, not {quote(onto)}.')
    projections: dict[MOState, Projection] = {}
    for unpaired in {state.unpaired for state in states}:
        chosen = [state for state in states if state.unpaired == unpaired]
        mol = calculation.mol.copy()
        mol.build(symmetry=False, spin=unpaired, verbose=0, parse_arg=False)
        integrals = build_hamiltonian(mol)
        if isinstance(onto, Solution):
            own = onto.wave_function
            basis = StructureSet(
                onto.mol,
                onto.orbitals,
                own.model.structures,
                own.labeller,
                own.parents,
                onto.active,
                own.sites.symmetries,
            )
        elif onto == "active":
            basis = own_structures(chosen[0])
        else:
            basis = active_structures(*active_layout(integrals, request_of(active, atoms)), structures)
        projections |= dict(zip(chosen, project_states(chosen, basis, integrals), strict=True))
    note_doubts(dict.fromkeys(text for state in states for text in projections[state].warnings))
    return [projections[state] for state in states]


def project_states(states: Sequence[MOState], onto: StructureSet, integrals: Hamiltonian) -> list[Projection]:
    for state in states:
        check_match(state, onto)
    return (project_by_strings if fits_strings(onto.model) else project_in_determinants)(states, onto, integrals)


def check_pi_structures(molecule: Molecule, atoms: Sequence[int], structures: Choice | None) -> Notation:
    """Refuse at once structures that fit no likely number of π electrons."""
    names = [str(atom + 1) for atom in pi_system(molecule, atoms).atoms]
    counts = sorted(range(molecule.unpaired or 2, 2 * len(names) + 1, 2), key=lambda count: abs(count - len(names)))
    errors = [InputError("the π system is too small for that spin.")] * (not counts)
    for electrons in counts if structures and not str(structures).isalpha() else counts[:2]:
        try:
            return read_structures(structures or "all", names, electrons, molecule.unpaired)
        except InputError as error:
            errors.append(error)
    raise errors[0]


def request_of(active: str | None, atoms: Sequence[int] | None = ()) -> Request:
    """Without ``active``, no ``atoms`` means the whole π system."""
    return Request(active=active, pi=atoms if active is None else atoms or None, structures="covalent")


def active_layout(integrals: Hamiltonian, request: Request) -> tuple[MeanFieldGuide, SetupRecord]:
    """Return the molecule's own mean field and the set-up of what is active."""
    molecule = from_pyscf(integrals.mol)
    request.check(molecule)
    guide = MeanFieldGuide(integrals, mean_field(integrals, converged=True))
    used, record = lay_out(integrals.mol, request, request.words(molecule), own=guide)
    return used if used.mol is guide.mol else guide, record


def active_partition(guide: MeanFieldGuide, record: SetupRecord) -> Partition:
    layout = record.layout
    assert layout and layout.seeds is not None
    core = (guide.mol.nelectron - layout.electrons) // 2
    return partition_around(guide.field, guide.integrals.overlap, layout.seeds, core)


def project_lowest(mol: gto.Mole, count: int, request: Request, structures: Choice | None = None) -> list[Projection]:
    """Project the lowest states of a state-averaged CASSCF."""
    check_hamiltonian(mol)
    if request.active is None and request.bond is None:
        check_pi_structures(from_pyscf(mol), request.pi or (), structures)
    guide, record = active_layout(build_hamiltonian(mol), request)
    onto = active_structures(guide, record, structures)
    states = rasscf(guide.integrals, active_partition(guide, record), [1 / count] * count).states
    return project_states(states, onto, guide.integrals)
