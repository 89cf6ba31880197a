"""The nearest minimum of any energy that has a gradient, by geomeTRIC."""

import logging
import re
import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from mesomer.core.arrays import Matrix, Vector
from mesomer.core.errors import CalculationError, InputError, MesomerError, listed
from mesomer.core.molecule import Molecule
from mesomer.core.notices import Notice
from mesomer.core.options import GeometryOptions
from mesomer.core.quantities import quantity, reported
from mesomer.core.units import ANGSTROM
from mesomer.io.xyz import format_xyz

# A gradient is linear in the error of the orbitals, where an energy is quadratic.
GRADIENT_TIGHTNESS = 0.15
# In hartree per bohr: Gaussian's limit.
_LARGEST_FORCE = 4.5e-4
GEOMETRY_STAGE = "geometry of"
# In units of the sum of the covalent radii, and in hartree: a bond that is broken, and an energy that is lower.
_BROKEN, _LOWER = 1.7, 1e-5
# In bohr: the least change of a bond that is worth showing.
_CHANGED = 0.002 * ANGSTROM

Surface = Callable[[Molecule], tuple[float, Matrix]]


@dataclass(frozen=True, eq=False)
class Relaxed:
    """The ``molecule`` at a minimum of a ``state``. Beside the main state's file, its after has the ``suffix``."""

    state: str
    molecule: Molecule
    energy: float = quantity("energy there", "hartree", stored=False)
    steps: int = quantity("gradients that it took", stored=False)
    converged: bool = False
    suffix: str = ""

    @reported("coordinates", "bohr", "atom axis", stored=False)
    def _coordinates(self) -> Matrix:
        return self.molecule.coordinates

    @reported("the relaxed geometry, as an xyz file", "angstrom", json=False)
    def xyz(self) -> str:
        stage = "optimised" if self.converged else f"not converged, after step {self.steps}"
        return format_xyz(self.molecule, f"geometry of {self.state} by mesomer, {stage}, {self.energy:.8f} hartree")


def stage_of(comment: str) -> tuple[str, bool] | None:
    """Read back the state, and whether it converged, from the comment line of ``Relaxed.xyz``."""
    match = re.search("geometry of (.+) by mesomer, (optimised|not converged)", comment)
    return (match[1], match[2] == "optimised") if match else None


class NotRelaxedError(CalculationError):
    """A geometry optimisation has stopped short. Another can go on from ``last.molecule``."""

    def __init__(self, message: str, last: Relaxed) -> None:
        super().__init__(message)
        self.last = last


def check_movable(molecule: Molecule) -> None:
    if molecule.ghosts:
        raise InputError("a gradient cannot tell how ghost atoms should move. Remove them.")
    if len(molecule.symbols) < 2:
        raise InputError("one atom has no gradient and no geometry.")


def relax(
    start: Molecule, surface: Surface, options: GeometryOptions, state: str, suffix: str = "", held: Sequence[int] = ()
) -> Relaxed:
    """Go downhill until Gaussian's usual limits are met. That keeps the symmetry of the start.

    Two atoms that are ``held`` keep their distance, and four their dihedral angle.
    """
    from geometric import engine, errors, internal, molecule, nifty, optimize, params, prepare

    resumed = options.resume(state, start) if options.resume else None
    start = resumed or start
    visited: list[Relaxed] = []
    keep = options.keep or (lambda _: None)

    class Engine(engine.Engine):  # type: ignore[misc]
        def calc_new(self, coordinates: Vector, _: str) -> dict[str, Any]:
            point = replace(start, coordinates=coordinates.reshape(-1, 3))
            energy, gradient = surface(point)
            visited.append(Relaxed(state, point, energy, len(visited) + 1, suffix=suffix))
            keep(visited[-1])
            if options.progress:
                options.progress(f"{GEOMETRY_STAGE} {state}", len(visited), energy)
            return {"energy": energy, "gradient": np.ravel(gradient)}

    if resumed:
        # With a new Hessian, geomeTRIC would wander from a minimum and back.
        energy, gradient = surface(resumed)
        if np.linalg.norm(gradient, axis=1).max() < _LARGEST_FORCE:
            keep(minimum := Relaxed(state, resumed, energy, 1, True, suffix))
            return minimum
    nifty.logger.setLevel(logging.CRITICAL)
    atoms = molecule.Molecule()
    atoms.elem, atoms.xyzs = list(start.symbols), [start.coordinates / ANGSTROM]
    atoms.build_topology()
    constraints = {}
    if held:
        words = f"$freeze\n{'distance' if len(held) == 2 else 'dihedral'} {' '.join(str(atom + 1) for atom in held)}\n"
        primitives, values = prepare.parse_constraints(atoms, words)
        constraints = {"constraints": primitives, "cvals": values[0]}
    coordinates = internal.DelocalizedInternalCoordinates(
        atoms, build=True, connect=False, addcart=False, **constraints
    )
    try:
        with tempfile.TemporaryDirectory() as folder:
            limits = params.OptParams(maxiter=options.max_steps - 1, convergence_set="GAU", subfrctor=0)
            optimiser = optimize.Optimizer(start.coordinates.ravel(), atoms, coordinates, Engine(atoms), folder, limits)
            optimiser.optimizeGeometry()
    except (errors.Error, MesomerError) as error:
        if not visited:
            raise
        cause = f"stopped after {len(visited)} steps: {error}" if isinstance(error, MesomerError) else None
        message = f"the geometry of {state} {cause or f'did not converge in {len(visited)} steps.'} The last is kept."
        raise NotRelaxedError(message, visited[-1]) from None
    keep(minimum := replace(visited[-1], converged=True))
    return minimum


def changed_bonds(minima: Sequence[Relaxed]) -> dict[str, list[float]]:
    """Return, in angstrom, each bond's length in each of the ``minima``, if those differ."""
    molecules = [minimum.molecule for minimum in minima]
    bonds = sorted({ends for molecule in molecules for ends in molecule.bond_graph().edges})
    lengths = {ends: np.array([molecule.distance(*ends) for molecule in molecules]) for ends in bonds}
    return {
        "-".join(molecules[0].labels[atom] for atom in ends): (found / ANGSTROM).tolist()
        for ends, found in lengths.items()
        if np.ptp(found) > _CHANGED
    }


def relaxation_warnings(start: Molecule, whole: Relaxed, parts: Sequence[Relaxed]) -> Iterator[Notice]:
    """``parts`` are the minima of localised or diabatic states, which started from that of the ``whole``."""
    for before, after in ((start, whole), *((whole.molecule, part) for part in parts)):
        for verb, bonded, apart in (("broken", before, after.molecule), ("formed", after.molecule, before)):
            if changed := bonded.bond_graph().edges - apart.bond_graph(_BROKEN).edges:
                bonds = listed("-".join(start.labels[atom] for atom in ends) for ends in sorted(changed))
                yield Notice(
                    "bond-changed",
                    f"In the geometry of {after.state}, {bonds} has {verb}. It may be another molecule now.",
                )
    for after in (part for part in parts if part.energy < whole.energy - _LOWER):
        yield (
            Notice(
                "relaxed-below-whole",
                f"The relaxed {after.state.removeprefix('the ')} lies below {whole.state}, which must be at a saddle "
                "point or in a higher minimum. So the adiabatic resonance energy means nothing.",
            )
        )
