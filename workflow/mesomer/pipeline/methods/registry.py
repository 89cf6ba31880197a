"""Every method that a study can name."""

from typing import get_args

from mesomer.pipeline.methods import (
    charges,
    dissociation,
    hfhl,
    projection,
    qualitative,
    reference,
    response,
    sampling,
    vb,
)
from mesomer.pipeline.methods.base import Method

FAMILIES: tuple[type[Method], ...] = (
    charges.QEq,
    charges.Qtpie,
    charges.Gce,
    charges.Model3,
    response.Response,
    reference.Casscf,
    reference.Optimise,
    vb.ValenceBond,
    vb.Deck,
    sampling.MonteCarlo,
    hfhl.Atom,
    hfhl.HfHl,
    qualitative.Qualitative,
    qualitative.Rumer,
    dissociation.Energy,
    dissociation.Dissociation,
    projection.Rasscf,
    projection.Project,
    projection.Huckel,
)

METHODS = {name: family for family in FAMILIES for name in get_args(family.model_fields["method"].annotation)}
