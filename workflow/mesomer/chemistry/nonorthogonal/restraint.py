"""Penalties that keep orbitals what they stand for, where the energy alone would not. No energy includes them."""

import numpy as np

from mesomer.chemistry.nonorthogonal.model import Model, Restraint
from mesomer.core.arrays import Matrix, Vector
from mesomer.core.numerics.linear import project_out

# In a minimal basis the two orbitals of a split pair are the same, and count once.
_ALIKE = 1e-13


def penalty(model: Model, orbitals: Matrix) -> tuple[float, Matrix]:
    """Return Σ ±<r|P|r> and its gradient, over each restraint's columns r and the projector P on its members."""
    value, gradient = 0.0, np.zeros_like(orbitals)
    for restraint in in_force(model):
        members, sign = list(restraint.members), -1 if restraint.attracts else 1
        held, images = orbitals[:, members], model.overlap @ restraint.columns
        shares = np.linalg.pinv(held.T @ model.overlap @ held, _ALIKE, hermitian=True) @ held.T @ images
        gradient[:, members] += 2 * sign * (images - model.overlap @ held @ shares) @ shares.T
        value += sign * float(np.sum(images * (held @ shares)))
    return value, gradient


def in_force(model: Model) -> list[Restraint]:
    acting = (restraint if restraint.attracts else _on_core(model, restraint) for restraint in model.restraints)
    return list(filter(None, acting))


def _on_core(model: Model, restraint: Restraint) -> Restraint | None:
    """Return the restraint on all the orbitals that are doubly occupied in every structure, if it is on those.

    In a diabatic state an active orbital may be one of those, and then mixes freely with the inactive ones. Its
    hybrid, the first function of its support, is projected out of the columns, so that it is not pushed off itself.
    """
    core = np.flatnonzero(model.occupations.min(axis=0) == 2).tolist()
    if not set(restraint.members) <= set(core):
        return None
    hybrids = [model.orbitals[index].support.functions[:, :1] for index in core if index not in restraint.members]
    columns = project_out(restraint.columns, np.hstack(hybrids), model.overlap) if hybrids else restraint.columns
    return Restraint(tuple(core), columns)


def stiffness(model: Model) -> Vector:
    """Return the curvature that the attracting restraints add to each orbital."""
    result = np.zeros(len(model.orbitals))
    for restraint in model.restraints:
        if restraint.attracts:
            result[list(restraint.members)] += 2 * restraint.columns[:, 0] @ model.overlap @ restraint.columns[:, 0]
    return result
