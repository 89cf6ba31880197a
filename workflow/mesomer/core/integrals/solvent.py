"""A polarisable continuum round the molecule: PySCF's IEF-PCM, with its default cavity.

The model is that of Cancès, Mennucci and Tomasi, J. Chem. Phys. 1997, 107, 3032.

The surface charges are q = Qv, with v the molecule's potential on the surface, and add ½ v'Qv to its energy. With
Q = -LL', that is the least value of

    ½ y'y - y'L'v

over the *polarisation* y, whose charges are -Ly. So y can be optimised together with the orbitals.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from pyscf import df, gto, lib
from pyscf.data import radii

from mesomer.core.arrays import Matrix, Vector
from mesomer.core.errors import InputError, quote, suggest
from mesomer.core.memory import require_memory

_NO_SOLVENT = ("gas", "none", "vacuum")
# Formulas and abbreviations that PySCF lacks.
_OTHER_NAMES = {
    "ch2cl2": "dichloromethane",
    "ch3cn": "acetonitrile",
    "ch3oh": "methanol",
    "ch3no2": "nitromethane",
    "meno2": "nitromethane",
    "c2h5oh": "ethanol",
    "c6h6": "benzene",
    "cs2": "carbon disulfide",
    "acoh": "acetic acid",
    "dce": "1,2-dichloroethane",
    "dioxane": "1,4-dioxane",
    "etoac": "ethylethanoate",
    "ethyl acetate": "ethylethanoate",
    "iproh": "2-propanol",
    "isopropanol": "2-propanol",
    "tfe": "2,2,2-trifluoroethanol",
}
# About how many of a sphere's 302 points lie outside its neighbours.
_POINTS_PER_ATOM = 180


@dataclass(frozen=True)
class Solvent:
    name: str
    permittivity: float

    def __str__(self) -> str:
        return f"{self.name} (IEF-PCM, ε = {self.permittivity:g})"


def read_solvent(word: str | float | None) -> Solvent | None:
    """Read a name from PySCF's table, or a relative permittivity. "gas" stands for no solvent."""
    if word is None or str(word).strip().lower() in _NO_SOLVENT:
        return None
    from pyscf.solvent import pcm, smd

    try:
        permittivity = float(str(word))
    except ValueError:
        try:
            known = pcm.PCM(gto.Mole(), _OTHER_NAMES.get(str(word).strip().lower(), str(word).strip() or "?"))
        except RuntimeError:
            close = suggest(word, [*smd.solvent_db, *_OTHER_NAMES])
            hint = close if close.endswith("?") else "Name one such as water or hexane, or give its permittivity."
            raise InputError(f"{quote(word)} is not a solvent that PySCF knows. {hint}") from None
        return Solvent(known.solvent, known.eps)
    if not 1 < permittivity < math.inf:
        raise InputError(f"a solvent's relative permittivity is a finite number above 1, not {quote(word)}.")
    return Solvent("a continuum", permittivity)


def check_cavity(mol: gto.Mole) -> None:
    if not all(gto.charge(symbol) for symbol in mol.elements):
        raise InputError("a ghost atom would get a cavity of its own in the solvent. Remove the ghosts.")
    if max(map(gto.charge, mol.elements)) >= len(radii.VDW):
        raise InputError("the solvent's cavity has radii only up to lawrencium.")
    require_memory(surface_memory(mol), f"the solvent's surface round {mol.natm} atoms", "Choose a smaller basis.")


def surface_memory(mol: gto.Mole) -> float:
    points = _POINTS_PER_ATOM * mol.natm
    return 8.0 * points * (mol.nao**2 / 2 + 14 * points)


def guessed_radii(mol: gto.Mole) -> list[str]:
    """Return the elements for which PySCF's table has only the stand-in that it gives a ghost."""
    return [symbol for symbol in dict.fromkeys(mol.elements) if radii.VDW[gto.charge(symbol)] == radii.VDW[0]]


@dataclass(frozen=True, eq=False)
class Surface:
    """``modes`` is L. ``nuclear`` is the nuclei's potential, and ``electronic`` that of each pair of functions."""

    modes: Matrix
    nuclear: Vector
    electronic: Matrix

    def polarisation(self, density: Matrix) -> Vector:
        """Return the y that is in equilibrium with a density."""
        packed = lib.pack_tril(density + density.T - np.diag(density.diagonal()))
        return (self.nuclear - packed @ self.electronic) @ self.modes

    def field(self, polarisation: Vector) -> Matrix:
        """Return what a polarisation adds to the core Hamiltonian."""
        return lib.unpack_tril(self.electronic @ (self.modes @ polarisation))

    def constant(self, polarisation: Vector) -> float:
        """Return the work of making a polarisation, and its energy with the nuclei."""
        return float(polarisation @ (polarisation / 2 - self.nuclear @ self.modes))


def continuum(mol: gto.Mole, solvent: Solvent) -> Any:
    """Return PySCF's model of the solvent."""
    from pyscf.solvent import pcm

    return pcm.PCM(mol).set(method="IEF-PCM", eps=solvent.permittivity, verbose=0)


def solvent_gradient(mol: gto.Mole, solvent: Solvent, density: Matrix) -> Matrix:
    """Return the derivative of the solvent's energy by the nuclear positions, at a fixed density matrix."""
    model = continuum(mol, solvent)
    model.kernel(density)
    return model.grad(density)


def build_surface(mol: gto.Mole, solvent: Solvent) -> Surface:
    from pyscf.solvent import pcm

    model = continuum(mol, solvent)
    model.build()
    # K q = R v, with K = S - f DAS/2π, R = -f (1 - DA/2π) and f = (ε - 1)/(ε + 1).
    double_layer, single_layer = pcm.get_D_S(model.surface, with_S=True, with_D=True)
    induced = double_layer * pcm.get_F_A(model.surface)[1] / (2 * np.pi)
    screening = (solvent.permittivity - 1) / (solvent.permittivity + 1)
    response = np.linalg.solve(
        single_layer - screening * induced @ single_layer, screening * (induced - np.eye(len(induced)))
    )
    values, vectors = np.linalg.eigh(-(response + response.T) / 2)
    points = gto.fakemol_for_charges(model.surface["grid_coords"], expnt=model.surface["charge_exp"] ** 2)
    points.cart = mol.cart
    electronic = df.incore.aux_e2(mol, points, aosym="s2ij")
    return Surface(vectors[:, values > 0] * np.sqrt(values[values > 0]), model.v_grids_n, electronic)
