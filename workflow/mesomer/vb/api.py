"""Valence-bond calculations on a PySCF molecule: one geometry, or a path of them."""

from collections.abc import Callable, Iterator, Sequence

from pyscf import gto

from mesomer.arrays import Matrix
from mesomer.errors import InputError
from mesomer.integrals.hamiltonian import Hamiltonian, build_hamiltonian
from mesomer.vb.engine.blocks import group_structures
from mesomer.vb.engine.energy import evaluate
from mesomer.vb.engine.optimise import MAX_ITERATIONS, Monitor
from mesomer.vb.engine.structures import Structure
from mesomer.vb.problem import Problem
from mesomer.vb.request import Request, at_geometry, set_up
from mesomer.vb.result import VBResult
from mesomer.vb.setup.selection import Choice
from mesomer.vb.solve import check_subsets, climb, finish, guess, resume

Subsets = Sequence[Sequence[int]]
Progress = Callable[[str, int, float], None]


def valence_bond(
    mol: gto.Mole,
    method: str = "vbscf",
    *,
    bond: Sequence[int] | None = None,
    pi: bool | Sequence[int] = False,
    structures: Choice | None = None,
    inactive: str | None = None,
    root: int = 0,
    diabatic: Subsets = (),
    density_fitting: bool | None = None,
    frozen_core: int | None = None,
    max_iterations: int = MAX_ITERATIONS,
    restart: Matrix | None = None,
    progress: Progress | None = None,
) -> VBResult:
    """Describe a σ ``bond`` or the ``pi`` system by Lewis structures. Atoms and structures count from 1.

    ``structures`` is "all", "covalent", "ionic:0-1", or a list such as ["1-2 3:", "1: 2-3"]. ``inactive`` is
    "local" or "delocalised". Each list of structure numbers in ``diabatic`` is also optimised alone.
    VBCI leaves ``frozen_core`` orbitals uncorrelated, by default the inner shells.
    ``restart`` takes the ``orbitals`` of an earlier result. Raises NotConvergedError, which holds one.
    """
    if not isinstance(mol, gto.Mole):
        raise InputError(f"expected a PySCF Mole, as to_pyscf(molecule, basis) gives, not a {type(mol).__name__}.")
    atoms = () if pi is True else None if pi is False else pi
    request = Request(
        method.lower(),
        bond=bond,
        pi=atoms,
        structures=structures,
        inactive=inactive,
        root=root,
        density_fitting=density_fitting,
        frozen_core=frozen_core,
    )
    problem, integrals = set_up(mol, request)
    return solve_problem(problem, integrals, Monitor(progress, max_iterations), diabatic, restart)


def solve_problem(
    problem: Problem,
    integrals: Hamiltonian | None = None,
    monitor: Monitor | None = None,
    diabatic: Subsets = (),
    restart: Matrix | None = None,
) -> VBResult:
    check_subsets(diabatic, len(problem.model.structures))
    integrals = integrals or build_hamiltonian(problem.model.mol, problem.density_fitting)
    monitor = monitor or Monitor(max_iterations=problem.max_iterations or MAX_ITERATIONS)
    if restart is not None:
        return finish(problem, integrals, resume(problem, integrals, restart, monitor), None, monitor, diabatic)
    free, parent = climb(problem, integrals, guess(problem, integrals), monitor)
    return finish(problem, integrals, free, parent, monitor, diabatic)


def solve_path(
    mols: Sequence[gto.Mole],
    request: Request,
    first: int = 0,
    diabatic: Subsets = (),
    max_iterations: int = MAX_ITERATIONS,
    restart: Matrix | None = None,
) -> Iterator[tuple[int, VBResult]]:
    """Yield each geometry's index and result. Point ``first`` is set up; the others start from their neighbour."""
    problem, integrals = set_up(mols[first], request)
    start = solve_problem(problem, integrals, Monitor(None, max_iterations), diabatic, restart)
    del integrals
    yield first, start
    for leg in (range(first + 1, len(mols)), range(first - 1, -1, -1)):
        result = start
        for index in leg:
            here = at_geometry(problem, mols[index])
            result = solve_problem(here, None, Monitor(None, max_iterations), diabatic, result.orbitals)
            yield index, result


def determinant_energy(result: VBResult) -> float:
    """Return the energy of the first structure without its spin exchange: the quasi-classical state."""
    structure = result.wave_function.model.structures[0]
    single = Structure(structure.doubles, terms=(next(structure.determinants(without=structure.doubles)),))
    return evaluate(build_hamiltonian(result.mol), group_structures([single]), result.orbitals, [0.0]).energies[0]
