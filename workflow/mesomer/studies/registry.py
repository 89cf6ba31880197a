"""Every method that a study can name."""

from typing import get_args

from mesomer.analyses.registry import ANALYSES
from mesomer.studies.methods.charges import settings as charges
from mesomer.studies.methods.declared import method_of
from mesomer.studies.methods.dissociation import settings as dissociation
from mesomer.studies.methods.hfhl import settings as hfhl
from mesomer.studies.methods.mo import settings as mo
from mesomer.studies.methods.project import settings as project
from mesomer.studies.methods.qualitative import settings as qualitative
from mesomer.studies.methods.response import settings as response
from mesomer.studies.methods.sampling import settings as sampling
from mesomer.studies.methods.vb import settings as vb
from mesomer.studies.sections import Method

# These have several jobs, or keys that no option gives, or no command.
_WRITTEN_OUT: tuple[type[Method], ...] = (
    charges.QEq,
    charges.Qtpie,
    charges.Gce,
    charges.Model3,
    response.Response,
    mo.Casscf,
    mo.Optimise,
    mo.Enthalpy,
    vb.ValenceBond,
    vb.Deck,
    sampling.MonteCarlo,
    hfhl.Atom,
    hfhl.HfHl,
    qualitative.Qualitative,
    qualitative.Rumer,
    mo.Energy,
    dissociation.Dissociation,
    project.Rasscf,
    project.Project,
    project.Huckel,
)
_COVERED = [getattr(family, "analysis", None) for family in _WRITTEN_OUT]
FAMILIES = (*(method_of(analysis) for analysis in ANALYSES.values() if analysis not in _COVERED), *_WRITTEN_OUT)
METHODS = {name: family for family in FAMILIES for name in get_args(family.model_fields["method"].annotation)}
