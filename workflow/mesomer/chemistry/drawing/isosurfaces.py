"""Pictures of orbitals: the surface on which each has one magnitude, found along each line of sight and shaded."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from pyscf import gto

from mesomer.chemistry.drawing.plots import BLUE, ORANGE
from mesomer.core.arrays import Array, Matrix
from mesomer.core.basis.mole import from_pyscf

LEVEL = 0.09
# In bohr: the room round the atoms, and the grid across the picture and into it.
_MARGIN, _PIXEL, _STEP = 3.2, 0.09, 0.22
_MOST_PIXELS = 130
_LIGHT = np.array([-0.35, 0.5, 0.79])


def draw_orbitals(mol: gto.Mole, orbitals: Matrix, homes: Sequence[int], titles: Sequence[str]) -> Figure:
    molecule = from_pyscf(mol)
    view = _view(molecule.coordinates, homes)
    atoms = molecule.coordinates @ view.T
    low, high = atoms[list(homes)].min(axis=0) - _MARGIN, atoms[list(homes)].max(axis=0) + _MARGIN
    low[:2], high[:2] = np.minimum(low, atoms.min(axis=0) - 1)[:2], np.maximum(high, atoms.max(axis=0) + 1)[:2]
    pixel = max(_PIXEL, (high - low)[:2].max() / _MOST_PIXELS)
    x, y, depths = (
        np.arange(low[0], high[0], pixel),
        np.arange(low[1], high[1], pixel),
        np.arange(high[2], low[2], -_STEP),
    )
    plane = np.stack([*np.meshgrid(x, y), np.zeros((len(y), len(x)))], axis=-1).reshape(-1, 3)
    values = np.array([mol.eval_gto("GTOval", (plane + np.array([0, 0, z])) @ view) @ orbitals for z in depths])
    columns = math.ceil(len(titles) / math.ceil(len(titles) / 4))
    rows = math.ceil(len(titles) / columns)
    figure = Figure(figsize=(2.2 * columns, rows * (0.3 + min(2.2 * len(y) / len(x), 2.6))), layout="constrained")
    for index, title in enumerate(titles):
        panel = figure.add_subplot(rows, columns, index + 1)
        for edge in molecule.bond_graph().edges:
            panel.plot(*atoms[list(edge), :2].T, color="#444444", linewidth=1.5, zorder=1)
        for symbol, (across, up, _) in zip(molecule.symbols, atoms, strict=True):
            box = {"boxstyle": "circle,pad=0.12", "color": "white"}
            panel.text(across, up, symbol, ha="center", va="center_baseline", fontsize=8, bbox=box, zorder=2)
        image = _shaded(mol, orbitals[:, index], values[:, :, index], plane, depths, view).reshape(len(y), len(x), 4)
        panel.imshow(image, origin="lower", extent=(x[0], x[-1], y[0], y[-1]), interpolation="bicubic", zorder=3)
        panel.set_title(title)
        panel.set_axis_off()
    return figure


def _view(coordinates: Matrix, homes: Sequence[int]) -> Matrix:
    """Return the directions across, up and to the eye. A flat molecule is seen at a slant, which shows π orbitals."""
    centred = coordinates - coordinates[list(homes)].mean(axis=0)
    active = centred[list(homes)]
    long, wide, flat = np.linalg.eigh(active.T @ active + 0.02 * centred.T @ centred)[1].T[::-1]
    across = 0.97 * long + 0.24 * wide
    up = 0.57 * (0.97 * wide - 0.24 * long) + 0.82 * flat
    across, up = across / np.linalg.norm(across), up / np.linalg.norm(up)
    return np.array([across, up, np.cross(across, up)])


def _shaded(mol: gto.Mole, orbital: Array, values: Matrix, plane: Matrix, depths: Array, view: Matrix) -> Matrix:
    """Return each pixel's colour and opacity, from the orbital's ``values`` by depth and pixel."""
    size, image = np.abs(values), np.zeros((len(plane), 4))
    # The outline fades over a narrow range of values, which smooths it.
    image[:, 3] = 0.8 * np.clip((size.max(axis=0) / LEVEL - 0.94) / 0.12, 0, 1)
    seen = np.flatnonzero(image[:, 3])
    level = np.minimum(LEVEL, size[:, seen].max(axis=0))
    step = np.argmax(size[:, seen] >= level, axis=0)
    inside, outside = size[step, seen], size[np.maximum(step - 1, 0), seen]
    points = plane[seen] + np.outer(
        depths[step] + _STEP * (inside - level) / (inside - outside + 1e-12) * (step > 0), [0, 0, 1]
    )
    slope = view @ (mol.eval_gto("GTOval_ip", points @ view) @ orbital) * -np.sign(values[step, seen])
    light = np.clip(_LIGHT @ slope / (np.linalg.norm(slope, axis=0) + 1e-12), 0, 1)[:, None]
    image[:, :3] = 1
    image[seen, :3] = np.where(values[step, seen, None] > 0, to_rgb(BLUE), to_rgb(ORANGE)) * (0.6 + 0.4 * light)
    image[seen, :3] += (1 - image[seen, :3]) * (0.25 * light + 0.45 * light**20)
    return image
