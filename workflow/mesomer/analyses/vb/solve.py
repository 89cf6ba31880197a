"""From a molecule and its options to a valence-bond result."""

from mesomer.analyses.vb import VBOptions
from mesomer.analyses.vb.prepare import set_up
from mesomer.analyses.vb.request import Request
from mesomer.analyses.vb.result import VBResult
from mesomer.analyses.vb.surface import solve_with_geometry
from mesomer.core.basis.mole import with_alpha_excess
from mesomer.core.molecule import Molecule
from mesomer.outlets.subject import Subject


def solve(subject: Subject, options: VBOptions) -> VBResult:
    request = Request(**vars(options), density=subject.start)
    return solve_with_geometry(request, *set_up(with_alpha_excess(subject.mol), request))


def active_orbitals(molecule: Molecule, options: VBOptions) -> int:
    return Request(**vars(options)).orbital_count(molecule)
