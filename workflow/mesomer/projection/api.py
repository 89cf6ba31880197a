"""Projection of a user's own PySCF calculation, or of the π states of a molecule."""

from collections.abc import Sequence
from typing import Any

from pyscf import gto

from mesomer.errors import InputError, quote
from mesomer.integrals.basis import from_pyscf
from mesomer.integrals.hamiltonian import build_hamiltonian
from mesomer.molecule import Molecule
from mesomer.projection.notation import Notation, read_structures
from mesomer.projection.orbitals import own_structures, pi_structures
from mesomer.projection.project import Projection, StructureSet, project_states
from mesomer.reference.meanfield import mean_field
from mesomer.reference.pi import pi_system
from mesomer.reference.rasscf import check_size, rasscf
from mesomer.reference.spaces import pi_partition
from mesomer.reference.state import MOState, states_of
from mesomer.vb.result import VBResult
from mesomer.vb.setup.selection import Choice


def project(
    calculation: Any, onto: str | VBResult = "pi", *, atoms: Sequence[int] = (), structures: Choice | None = None
) -> list[Projection]:
    """Read each state of a finished PySCF CASSCF, CASCI, RHF or ROHF as structures.

    ``onto`` is "pi", for ``structures`` of the π system of ``atoms`` in VBSCF orbitals; "active", for all
    structures on the calculation's own localised active orbitals; or a result of ``valence_bond``.
    """
    states = states_of(calculation)
    if not isinstance(onto, VBResult) and onto not in ("pi", "active"):
        raise InputError(f'onto is "pi", "active" or a VBResult, not {quote(onto)}.')
    projections: dict[MOState, Projection] = {}
    for unpaired in {state.unpaired for state in states}:
        chosen = [state for state in states if state.unpaired == unpaired]
        mol = calculation.mol.copy()
        mol.build(symmetry=False, spin=unpaired, verbose=0, parse_arg=False)
        integrals = build_hamiltonian(mol)
        if isinstance(onto, VBResult):
            basis = StructureSet(onto.mol, onto.orbitals, onto.wave_function.model.structures, onto.wave_function.lewis)
        else:
            basis = (
                own_structures(chosen[0])
                if onto == "active"
                else pi_structures(integrals, mean_field(integrals), atoms, structures)
            )
        projections |= dict(zip(chosen, project_states(chosen, basis, integrals), strict=True))
    return [projections[state] for state in states]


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


def project_pi_states(
    mol: gto.Mole, count: int, atoms: Sequence[int] = (), structures: Choice | None = None
) -> list[Projection]:
    """Project the lowest states of a state-averaged π CASSCF."""
    molecule = from_pyscf(mol)
    check_pi_structures(molecule, atoms, structures)
    integrals = build_hamiltonian(mol)
    field = mean_field(integrals)
    start = pi_partition(mol, field, pi_system(molecule, atoms))
    check_size(start.sizes, mol.nelec[0], mol.nelec[1], 0, 0)
    states = rasscf(integrals, start, [1 / count] * count).states
    return project_states(states, pi_structures(integrals, field, atoms, structures), integrals)
