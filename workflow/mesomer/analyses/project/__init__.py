"""Molecular-orbital wave functions, read as Lewis structures."""

from collections.abc import Sequence
from dataclasses import dataclass

from mesomer.analyses.vb import ActiveOptions
from mesomer.core.options import option
from mesomer.io.typed import WORDS
from mesomer.outlets.analysis import Analysis, Takes


@dataclass(frozen=True, kw_only=True)
class ProjectOptions(ActiveOptions):
    """Read the CASSCF states of some bonds, or of a π system, as Lewis structures."""

    states: int = option(1, "how many of the lowest states of this spin", minimum=1, maximum=1000)
    structures: str | Sequence[str] | None = option(
        None, "as for vb, with 1=2 for a two-centre orbital and 1'-1\" for a split pair", "all", syntax=WORDS
    )


ANALYSIS = Analysis(
    ProjectOptions, "Projection", Takes.BASIS, public={"project": "api", "Projection": "result"}, outputs=("draw",)
)
