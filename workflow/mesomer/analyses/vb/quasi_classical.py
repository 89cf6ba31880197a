"""The quasi-classical state: one determinant of a covalent structure, in which the spins do not exchange."""

from mesomer.analyses.vb.result import VBResult
from mesomer.chemistry.nonorthogonal.blocks import group_structures
from mesomer.chemistry.nonorthogonal.energy import evaluate
from mesomer.chemistry.nonorthogonal.structures import Structure
from mesomer.core.integrals.hamiltonian import build_hamiltonian


def determinant_energy(result: VBResult, density_fitting: bool | None = None) -> float:
    """Return the energy of the first structure without its spin exchange: the quasi-classical state."""
    structure = result.wave_function.model.structures[0]
    single = Structure(structure.doubles, terms=(next(structure.determinants(without=structure.doubles)),))
    integrals = build_hamiltonian(result.mol, density_fitting)
    return evaluate(integrals, group_structures([single]), result.orbitals, [0.0]).energies[0]
