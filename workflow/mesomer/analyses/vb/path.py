"""A calculation along a path of geometries."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np
from pyscf import gto

from mesomer.analyses.vb.freezing import within_region
from mesomer.analyses.vb.interpret.lewis import bare_structures
from mesomer.analyses.vb.optimisation import ROUGH, Subsets, check_subsets, guess
from mesomer.analyses.vb.prepare import guide_at, set_up
from mesomer.analyses.vb.problem import Problem
from mesomer.analyses.vb.request import Request
from mesomer.analyses.vb.result import VBResult
from mesomer.analyses.vb.setup.directed import usual_length
from mesomer.analyses.vb.setup.layout import SetUp
from mesomer.analyses.vb.setup.reactions import BREAKS, FORMS, structures_of_end, with_changing_bonds
from mesomer.analyses.vb.surface import solve_with_geometry
from mesomer.chemistry.lewis.notation import ActiveSpace
from mesomer.chemistry.lewis.pi import pi_system
from mesomer.chemistry.mo.relaxation import NotRelaxedError
from mesomer.chemistry.nonorthogonal.optimise import Monitor, optimise
from mesomer.core.arrays import Matrix
from mesomer.core.basis.mole import from_pyscf
from mesomer.core.errors import CalculationError, InputError
from mesomer.core.integrals.hamiltonian import Hamiltonian

# The cosine of 10 degrees.
_SAME_DIRECTION = 0.985


@dataclass(eq=False)
class ScanPath:
    """``problem`` is set up at the point ``anchor``. ``diabatic`` has the reactants' and the products' structures.

    Hybrids of fixed direction and frozen pairs are found anew at each point, which so equals a calculation of its own.
    Any other orbitals start from those of the neighbouring point.
    """

    mols: Sequence[gto.Mole]
    request: Request
    anchor: int
    problem: Problem
    integrals: Hamiltonian | None
    diabatic: dict[str, list[int]] = field(default_factory=dict)
    failures: dict[int, CalculationError] = field(default_factory=dict)

    def solve(self, diabatic: Subsets = ()) -> Iterator[tuple[int, VBResult]]:
        """Yield the index and result of each geometry that converges. The others' errors are left in ``failures``.

        A point that fails is tried again from each neighbour that it has not started from.
        """
        solved: dict[int, VBResult] = {}

        def attempt(index: int, neighbour: int | None) -> Iterator[tuple[int, VBResult]]:
            try:
                if neighbour is None and index == self.anchor:
                    problem, integrals, orbitals = self.problem, self.integrals, self.request.restart
                else:
                    problem, integrals, orbitals = self._from(None if neighbour is None else solved[neighbour], index)
                request = replace(self.request, diabatic=diabatic, restart=orbitals)
                solved[index] = solve_with_geometry(request, problem, integrals)
            except NotRelaxedError:
                raise
            except CalculationError as error:
                self.failures[index] = error.with_traceback(None)
            except InputError:
                # A second try is lost if the neighbour's orbitals do not fit this point's hybrids.
                if index not in self.failures:
                    raise
            else:
                self.failures.pop(index, None)
                yield index, solved[index]

        yield from attempt(self.anchor, None)
        self.integrals, started_from = None, dict[int, int | None]()
        for leg in (range(self.anchor + 1, len(self.mols)), range(self.anchor - 1, -1, -1)):
            for index in leg:
                nearest = min(solved, key=lambda other: abs(other - index), default=None)
                started_from[index] = None if self._is_set_up_anew else nearest
                yield from attempt(index, started_from[index])
        for index in sorted(self.failures, key=lambda index: -abs(index - self.anchor)):
            for neighbour in (index + 1, index - 1):
                if index in self.failures and neighbour in solved and neighbour != started_from.get(index):
                    yield from attempt(index, neighbour)

    def _from(self, neighbour: VBResult | None, index: int) -> tuple[Problem, Hamiltonian | None, Matrix | None]:
        """Return a point's problem, with its integrals and its starting orbitals if there are any."""
        orbitals = neighbour.orbitals if neighbour else None
        if self._is_set_up_anew:
            return *self.at(index), orbitals
        problem = replace(self.problem, field=neighbour.wave_function.field) if neighbour else self.problem
        return problem.at_geometry(self.mols[index]), None, orbitals

    def at(self, index: int) -> tuple[Problem, Hamiltonian]:
        return set_up(self.mols[index], self.request, self.problem.record.settled_words, self.problem)

    @property
    def _is_set_up_anew(self) -> bool:
        return bool(self.problem.record.plan or self.problem.record.region)


def plan_path(mols: Sequence[gto.Mole], request: Request, first: int = 0) -> ScanPath:
    """Set up at the point ``first``, or where the bonds that are named are nearest to their usual lengths."""
    request.check(from_pyscf(mols[first]))
    words = request.words(from_pyscf(mols[first]))
    if words and words.reacting and len(mols) > 1:
        ends = (guide_at(mol, from_pyscf(mol), request).bonding for mol in (mols[0], mols[-1]))
        words = with_changing_bonds(words, *ends)
    if words and request.set_up_for(from_pyscf(mols[first])) is SetUp.PI_PLANE and _is_twisted(mols, words):
        if request.hybrids is False:
            raise InputError("the π system twists along this scan, so its orbitals need hybrids to follow it.")
        request = replace(request, hybrids=True)
    if words and words.bonds and request.set_up_for(from_pyscf(mols[first])) is SetUp.HYBRIDS:
        first = min(range(len(mols)), key=lambda index: (_strain(mols[index], words), abs(index - first)))
    path = ScanPath(mols, request, first, *set_up(mols[first], request, words))
    if words and words.reacting:
        check_subsets([[1]], len(path.problem.model.structures))
        path.diabatic = {"reactants": _end(path, 0, FORMS), "products": _end(path, len(mols) - 1, BREAKS)}
    return path


def _is_twisted(mols: Sequence[gto.Mole], words: ActiveSpace) -> bool:
    """Pure π orbitals keep their direction along a path, so they cannot follow a group that turns."""
    first = pi_system(from_pyscf(mols[0]), words.pi_numbers)
    trigonal = [from_pyscf(mols[0]).bond_graph().degree[atom] == 3 for atom in first.atoms]
    numbers = [atom + 1 for atom in first.atoms]
    for mol in mols[1:]:
        with suppress(InputError):
            cosines = np.sum(pi_system(from_pyscf(mol), numbers).normals * first.normals, axis=1)
            if np.any(np.abs(cosines[trigonal]) < _SAME_DIRECTION):
                return True
    return False


def _strain(mol: gto.Mole, words: ActiveSpace) -> float:
    molecule = from_pyscf(mol)
    return round(abs(max(molecule.distance(*b.ends) / usual_length(molecule, b) for b in words.bonds) - 1.05), 2)


def _end(path: ScanPath, index: int, absent: int) -> list[int]:
    problem, integrals = within_region(*path.at(index))
    assert problem.record.plan
    model = problem.model
    weights = optimise(model, integrals, guess(problem, integrals), Monitor(), "an end of the path", ROUGH).weights
    if not (numbers := structures_of_end(problem.record.plan, bare_structures(model), weights, absent)):
        raise InputError(f"none of the structures is that of the {'reactants' if absent == FORMS else 'products'}.")
    return numbers


def solve_path(mols: Sequence[gto.Mole], request: Request, first: int = 0) -> Iterator[tuple[int, VBResult]]:
    """Yield every point, or raise the error of one that failed."""
    path = plan_path(mols, request, first)
    yield from path.solve()
    for error in path.failures.values():
        raise error
