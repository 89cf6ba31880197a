"""In a complete set, active orbitals that share a support mix at no cost. A rule has to settle their weights."""

from collections import defaultdict

import numpy as np

from mesomer.chemistry.nonorthogonal.model import Model
from mesomer.chemistry.nonorthogonal.structures import count_structures
from mesomer.core.arrays import Matrix
from mesomer.core.numerics.linear import matrix_power, normalise, norms, project_out


def most_localised(model: Model, orbitals: Matrix) -> Matrix | None:
    """Return the same state with those orbitals orthonormal, and each paired as tightly as it can be with another.

    That maximises Σ S⁴ over their overlaps S with the other active orbitals. Return None if there is no such freedom.
    """
    active = [index for index, orbital in enumerate(model.orbitals) if orbital.active]
    by_support = defaultdict(list)
    for place, index in enumerate(active):
        by_support[model.orbitals[index].support].append(place)
    groups = [places for places in by_support.values() if 1 < len(places) < len(active)]
    if not groups or any(orbital.frozen or orbital.copy_of is not None for orbital in model.orbitals):
        return None
    if len(model.structures) < count_structures(len(active), model.active_electrons, model.mol.spin):
        return None
    projected = project_out(orbitals[:, active], np.delete(orbitals, active, axis=1), model.overlap)
    overlap = projected.T @ model.overlap @ projected
    mixing = np.diag(1 / norms(projected, model.overlap))
    for places in groups:
        mixing[:, places] = mixing[:, places] @ matrix_power(mixing[:, places].T @ overlap @ mixing[:, places], -0.5)
    for _ in range(500):
        before = mixing.copy()
        for places in groups:
            overlaps = np.delete(mixing, places, axis=1).T @ overlap @ mixing[:, places]
            # The small shift leaves orbitals that overlap nothing, such as lone pairs, where they are.
            left, _, right = np.linalg.svd(overlaps.T @ overlaps**3 + 1e-4 * np.eye(len(places)))
            mixing[:, places] = mixing[:, places] @ left @ right
        if np.abs(mixing - before).max() < 1e-9:
            break
    settled = orbitals.copy()
    settled[:, active] = normalise(orbitals[:, active] @ mixing, model.overlap)
    return settled
