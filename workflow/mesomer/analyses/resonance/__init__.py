"""Resonance structures, with weights that fit a density."""

from collections.abc import Sequence
from dataclasses import dataclass

from mesomer.core.options import KohnShamOptions, option
from mesomer.io.typed import ADDING_WORDS, ATOM_PAIRS
from mesomer.outlets.analysis import Analysis, Takes

DEFAULT_FIT = "populations"


@dataclass(frozen=True, kw_only=True)
class SiteOptions(KohnShamOptions):
    active: str | None = option(None, 'σ bonds and lone pairs to add, as in "1-2 3:"', syntax=ADDING_WORDS)


@dataclass(frozen=True, kw_only=True)
class ResonanceOptions(SiteOptions):
    """Give the textbook's resonance structures with their weights. An fchk or Molden file needs no calculation."""

    long_bonds: Sequence[tuple[int, int]] = option(
        (), "two atoms that are no neighbours, and may pair their electrons", flag="--long-bond", syntax=ATOM_PAIRS
    )
    fit: str = option(
        DEFAULT_FIT,
        "what the weights reproduce: each site's electrons and each bond's Wiberg index, or all of the density alike",
        choices=("populations", "density"),
    )


ANALYSIS = Analysis(
    ResonanceOptions,
    "Resonance structures",
    Takes.DENSITY,
    public={"resonance": "api", "Resonance": "result", "ConjugatedSystem": "result"},
    outputs=("properties", "draw"),
)
