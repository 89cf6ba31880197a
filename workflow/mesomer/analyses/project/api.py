"""Projection of a user's own PySCF calculation."""

from collections.abc import Sequence
from typing import Any

from mesomer.analyses.project.orbitals import active_structures, own_structures
from mesomer.analyses.project.projector import StructureSet
from mesomer.analyses.project.result import ProjectedStates, Projection
from mesomer.analyses.project.solve import active_layout, project_states, request_of
from mesomer.analyses.vb.result import VBResult
from mesomer.analyses.vb.setup.selection import Choice
from mesomer.chemistry.mo.state import MOState, states_of
from mesomer.core.errors import InputError, quote
from mesomer.core.integrals.hamiltonian import build_hamiltonian
from mesomer.core.notices import announce, collected_notices


def project(
    calculation: Any,
    onto: str | VBResult = "pi",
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
    if not isinstance(onto, VBResult) and onto not in ("pi", "active"):
        raise InputError(f'onto is "pi", "active" or a VBResult, not {quote(onto)}.')
    projections: dict[MOState, Projection] = {}
    for unpaired in {state.unpaired for state in states}:
        chosen = [state for state in states if state.unpaired == unpaired]
        mol = calculation.mol.copy()
        mol.build(symmetry=False, spin=unpaired, verbose=0, parse_arg=False)
        integrals = build_hamiltonian(mol)
        with collected_notices() as notices:
            if isinstance(onto, VBResult):
                basis = _structures_of(onto)
            elif onto == "active":
                basis = own_structures(chosen[0])
            else:
                basis = active_structures(*active_layout(integrals, request_of(active, atoms)), structures)
        for state, projection in zip(chosen, project_states(chosen, basis, integrals), strict=True):
            projections[state] = projection._with_notices(notices)
    whole = ProjectedStates.of([projections[state] for state in states])
    announce([*whole.warnings, *whole.remarks])
    return whole.states


def _structures_of(result: VBResult) -> StructureSet:
    function = result.wave_function
    structures, symmetries = function.model.structures, function.sites.symmetries
    return StructureSet(
        result.mol, result.orbitals, structures, function.labeller, function.parents, result.active, symmetries
    )
