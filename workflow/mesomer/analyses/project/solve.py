"""Projects the lowest states of a state-averaged CASSCF."""

from collections.abc import Sequence

from mesomer.analyses.project import ProjectOptions
from mesomer.analyses.project.large import project_in_determinants
from mesomer.analyses.project.notation import Notation, read_structures
from mesomer.analyses.project.orbitals import active_structures
from mesomer.analyses.project.projector import StructureSet, check_match, project_by_strings
from mesomer.analyses.project.result import ProjectedStates, Projection
from mesomer.analyses.vb.prepare import lay_out
from mesomer.analyses.vb.request import Request
from mesomer.analyses.vb.setup.guide import MeanFieldGuide
from mesomer.analyses.vb.setup.record import SetupRecord
from mesomer.analyses.vb.setup.selection import Choice
from mesomer.chemistry.lewis.pi import pi_system
from mesomer.chemistry.mo.meanfield import mean_field
from mesomer.chemistry.mo.rasscf import Partition, rasscf
from mesomer.chemistry.mo.spaces import partition_around
from mesomer.chemistry.mo.state import MOState
from mesomer.chemistry.nonorthogonal.evaluators import fits_strings
from mesomer.core.basis.mole import from_pyscf
from mesomer.core.errors import InputError
from mesomer.core.integrals.hamiltonian import Hamiltonian, build_hamiltonian, check_hamiltonian
from mesomer.core.molecule import Molecule
from mesomer.outlets.subject import Subject


def solve(subject: Subject, options: ProjectOptions) -> ProjectedStates:
    mol, request = subject.mol, _request(options)
    check_hamiltonian(mol)
    if options.active is None and options.bond is None:
        check_pi_structures(from_pyscf(mol), options.pi or (), options.structures)
    guide, record = active_layout(build_hamiltonian(mol), request)
    onto = active_structures(guide, record, options.structures)
    states = rasscf(guide.integrals, active_partition(guide, record), [1 / options.states] * options.states).states
    return ProjectedStates.of(project_states(states, onto, guide.integrals))


def active_orbitals(molecule: Molecule, options: ProjectOptions) -> int:
    return _request(options).orbital_count(molecule)


def _request(options: ProjectOptions) -> Request:
    return Request(active=options.active, bond=options.bond, pi=options.pi, structures="covalent")


def project_states(states: Sequence[MOState], onto: StructureSet, integrals: Hamiltonian) -> list[Projection]:
    for state in states:
        check_match(state, onto)
    return (project_by_strings if fits_strings(onto.model) else project_in_determinants)(states, onto, integrals)


def check_pi_structures(molecule: Molecule, atoms: Sequence[int], structures: Choice | None) -> Notation:
    """Refuse at once structures that fit no likely number of π electrons."""
    names = [str(atom + 1) for atom in pi_system(molecule, atoms).atoms]
    counts = sorted(range(molecule.unpaired or 2, 2 * len(names) + 1, 2), key=lambda count: abs(count - len(names)))
    errors = [] if counts else [InputError("the π system is too small for that spin.")]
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
    used, record = lay_out(integrals.mol, request, request.words(molecule), given=guide)
    return used if used.mol is guide.mol else guide, record


def active_partition(guide: MeanFieldGuide, record: SetupRecord) -> Partition:
    layout = record.layout
    assert layout and layout.seeds is not None
    core = (guide.mol.nelectron - layout.electrons) // 2
    return partition_around(guide.field, guide.integrals.overlap, layout.seeds, core)
