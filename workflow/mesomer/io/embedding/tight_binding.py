"""Relaxes a first geometry by GFN2-xTB (Bannwarth, Ehlert and Grimme, J. Chem. Theory Comput. 2019, 15, 1652).

Unlike a force field, it sees only the nuclei and the electrons, and no Lewis structure.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from importlib.util import find_spec

import networkx as nx
import numpy as np
from scipy.optimize import minimize
from threadpoolctl import threadpool_limits

from mesomer.core.arrays import Matrix, Vector
from mesomer.core.errors import CalculationError
from mesomer.core.molecule import Molecule
from mesomer.io.embedding.polyhedra import Cosines

MAX_RELAXED_ATOMS = 80
_HEAVIEST_ELEMENT = 86
# In bohr. A force field may stop on a symmetric saddle point, which a gradient alone never leaves.
_SHAKE = 0.05
# In hartree per bohr: the largest force that is aimed for, and the largest that is accepted.
_TIGHT, _LOOSE = 1e-5, 3e-4
_MAX_STEPS = 300
# tblite's factor on its thresholds for the charges.
_ACCURACY = 0.1
# SciPy's first step has unit length. In these units that raises the energy by under a thousandth of a hartree.
_FIRST_STEP = 0.03
# In cubic bohr: the triple product of a flat nitrogen's bonds is below this. A force field leaves anilines near
# 1.5, and ammonia's is 6.
_NEARLY_FLAT = 3
# In atomic units: the force constant on that triple product.
_FLATTENING = 0.002
# In atomic units: the force constant on the length of a bond that is held, and on an angle.
_HOLDING, _SHAPING = 2.0, 0.5
# In hartree per square bohr: the springs between atoms one, two and three bonds apart, and a floor for soft motions.
_SPRINGS, _SOFTEST = {1: 0.4, 2: 0.08, 3: 0.005}, 0.004


def has_tight_binding() -> bool:
    return find_spec("tblite") is not None


def relaxed(molecule: Molecule, held: Sequence[tuple[int, int]], cosines: Cosines) -> tuple[Molecule, float]:
    """Return the nearest minimum, in its principal axes, and its energy. Raises CalculationError if there is none.

    A nitrogen that starts flat, as a force field leaves a conjugated one, stays so. It would bend for a fraction of a
    kcal/mol, and the π system would lose its mirror plane. The bonds that are ``held`` keep their lengths, and
    the angles stay near their ``cosines``.
    """
    if beyond := [s for s, n in zip(molecule.symbols, molecule.numbers, strict=True) if n > _HEAVIEST_ELEMENT]:
        raise CalculationError(f"GFN2-xTB has no parameters for {beyond[0]}")
    start = molecule.coordinates + _SHAKE * np.random.default_rng(0).uniform(-1, 1, molecule.coordinates.shape)
    scale, flat_nitrogens = _FIRST_STEP * _inverse_root_of_hessian(molecule), _flat_nitrogens(molecule)
    single_point = _energy_surface(molecule)

    def energy_and_gradient(step: Vector) -> tuple[float, Vector]:
        coordinates = start + (scale @ step).reshape(-1, 3)
        energy, gradient = single_point(coordinates)
        for atom, *neighbours in flat_nitrogens:
            volume, slopes = _pyramid(coordinates[neighbours] - coordinates[atom])
            energy += _FLATTENING * volume**2 / 2
            gradient[neighbours] += _FLATTENING * volume * slopes
            gradient[atom] -= _FLATTENING * volume * slopes.sum(axis=0)
        for first, second in held:
            length = float(np.linalg.norm(bond := coordinates[first] - coordinates[second]))
            stretch = length - molecule.distance(first, second)
            energy += _HOLDING * stretch**2 / 2
            gradient[[first, second]] += _HOLDING * stretch / length * np.array([bond, -bond])
        for (first, atom, second), ideal in cosines.items():
            strain, slopes = _bend(coordinates[[first, second]] - coordinates[atom], ideal)
            energy += _SHAPING * strain
            gradient[[first, second]] += _SHAPING * slopes
            gradient[atom] -= _SHAPING * slopes.sum(axis=0)
        return energy, scale @ gradient.ravel()

    options = {"gtol": _FIRST_STEP * _TIGHT, "ftol": 0, "maxiter": _MAX_STEPS, "maxcor": 50}
    # One thread adds up in one order, so that a study's jobs, which are named by their geometry, keep their names.
    with threadpool_limits(1):
        found = minimize(energy_and_gradient, np.zeros(start.size), jac=True, method="L-BFGS-B", options=options)
    if np.abs(np.linalg.solve(scale, found.jac)).max() > _LOOSE:
        raise CalculationError("GFN2-xTB finds no minimum for it")
    coordinates = _in_principal_axes(start + (scale @ found.x).reshape(-1, 3))
    return replace(molecule, coordinates=coordinates), float(found.fun)


def _energy_surface(molecule: Molecule) -> Callable[[Matrix], tuple[float, Matrix]]:
    """Return the energy and gradient as a function of the coordinates. Each call starts from the last one's charges."""
    from tblite.exceptions import TBLiteRuntimeError
    from tblite.interface import Calculator

    last = None

    def single_point(coordinates: Matrix) -> tuple[float, Matrix]:
        nonlocal last
        try:
            method = Calculator("GFN2-xTB", np.array(molecule.numbers), coordinates, molecule.charge, molecule.unpaired)
            method.set("verbosity", 0)
            method.set("accuracy", _ACCURACY)
            last = method.singlepoint(last)
        except TBLiteRuntimeError:
            raise CalculationError("GFN2-xTB does not converge for it") from None
        return float(last.get("energy")), last.get("gradient")

    return single_point


def _flat_nitrogens(molecule: Molecule) -> list[list[int]]:
    """Return each flat nitrogen with its three neighbours."""
    graph, points = molecule.bond_graph(), molecule.coordinates
    groups = [[atom, *graph[atom]] for atom in graph if molecule.symbols[atom] == "N" and graph.degree[atom] == 3]
    return [group for group in groups if abs(_pyramid(points[group[1:]] - points[group[0]])[0]) < _NEARLY_FLAT]


def _pyramid(bonds: Matrix) -> tuple[float, Matrix]:
    """Return the triple product a·(b × c) of three bonds, which is zero in a plane, and its derivative by each."""
    slopes = np.cross(bonds[[1, 2, 0]], bonds[[2, 0, 1]])
    return float(bonds[0] @ slopes[0]), slopes


def _bend(bonds: Matrix, ideal: float) -> tuple[float, Matrix]:
    """Return a strain that is half the square of a small change in two bonds' angle, and its derivative by each."""
    lengths = np.linalg.norm(bonds, axis=1, keepdims=True)
    units = bonds / lengths
    cosine = float(units[0] @ units[1])
    slopes = (units[::-1] - cosine * units) / lengths
    if np.isclose(ideal, -1):
        return 1 + cosine, slopes
    return (cosine - ideal) ** 2 / (2 * (1 - ideal**2)), slopes * (cosine - ideal) / (1 - ideal**2)


def _inverse_root_of_hessian(molecule: Molecule) -> Matrix:
    """Return H^(-1/2) for springs between near atoms. In those coordinates L-BFGS needs several times fewer steps."""
    hessian = _SOFTEST * np.eye(molecule.coordinates.size)
    for first, reached in nx.all_pairs_shortest_path_length(molecule.bond_graph(), max(_SPRINGS)):
        for second in (atom for atom in reached if atom > first):
            stretch = np.zeros(molecule.coordinates.shape)
            stretch[first] = (molecule.coordinates[first] - molecule.coordinates[second]) / molecule.distance(
                first, second
            )
            stretch[second] = -stretch[first]
            hessian += _SPRINGS[reached[second]] * np.outer(stretch, stretch)
    values, vectors = np.linalg.eigh(hessian)
    return vectors / np.sqrt(values) @ vectors.T


def _in_principal_axes(coordinates: Matrix) -> Matrix:
    """A flat molecule comes to lie in the xy plane, and a chiral one keeps its hand."""
    centred = coordinates - coordinates.mean(axis=0)
    axes = np.linalg.eigh(-centred.T @ centred)[1]
    return (centred @ (axes * np.sign(np.linalg.det(axes)))).round(6)
