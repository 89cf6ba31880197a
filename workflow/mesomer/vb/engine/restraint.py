"""Penalties that keep orbitals what they stand for, where the energy alone would not. No energy includes them."""

import numpy as np

from mesomer.arrays import Matrix, Vector
from mesomer.vb.engine.model import Model


def penalty(model: Model, orbitals: Matrix) -> tuple[float, Matrix]:
    """Return Σ ±<r|P|r> and its gradient, over each restraint's columns r and the projector P on its members."""
    value, gradient = 0.0, np.zeros_like(orbitals)
    # Where an active pair is as doubly occupied as the inactive ones, their mixing changes nothing.
    core = tuple(np.flatnonzero(model.occupations.min(axis=0) == 2).tolist()) if model.restraints else ()
    for restraint in model.restraints:
        if restraint.attracts or restraint.members == core:
            members, sign = list(restraint.members), -1 if restraint.attracts else 1
            own, images = orbitals[:, members], model.overlap @ restraint.columns
            shares = np.linalg.solve(own.T @ model.overlap @ own, own.T @ images)
            gradient[:, members] += 2 * sign * (images - model.overlap @ own @ shares) @ shares.T
            value += sign * float(np.sum(images * (own @ shares)))
    return value, gradient


def stiffness(model: Model) -> Vector:
    """Return the curvature that the attracting restraints add to each orbital."""
    result = np.zeros(len(model.orbitals))
    for restraint in model.restraints:
        if restraint.attracts:
            result[list(restraint.members)] += 2 * restraint.columns[:, 0] @ model.overlap @ restraint.columns[:, 0]
    return result
