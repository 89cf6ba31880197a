"""Every method that a study can name."""

from typing import get_args

from mesomer.studies.methods.blw import settings as blw
from mesomer.studies.methods.charges import settings as charges
from mesomer.studies.methods.dissociation import settings as dissociation
from mesomer.studies.methods.hfhl import settings as hfhl
from mesomer.studies.methods.mo import settings as mo
from mesomer.studies.methods.project import settings as projection
from mesomer.studies.methods.qualitative import settings as qualitative
from mesomer.studies.methods.resonance import settings as resonance
from mesomer.studies.methods.response import settings as response
from mesomer.studies.methods.sampling import settings as sampling
from mesomer.studies.methods.vb import settings as vb
from mesomer.studies.sections import Method

FAMILIES: tuple[type[Method], ...] = (
    charges.QEq,
    charges.Qtpie,
    charges.Gce,
    charges.Model3,
    response.Response,
    mo.Casscf,
    mo.Optimise,
    mo.Enthalpy,
    resonance.Resonance,
    blw.BlockLocalised,
    vb.ValenceBond,
    vb.Deck,
    sampling.MonteCarlo,
    hfhl.Atom,
    hfhl.HfHl,
    qualitative.Qualitative,
    qualitative.Rumer,
    mo.Energy,
    dissociation.Dissociation,
    projection.Rasscf,
    projection.Project,
    projection.Huckel,
)

METHODS = {name: family for family in FAMILIES for name in get_args(family.model_fields["method"].annotation)}
