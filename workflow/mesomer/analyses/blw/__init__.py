"""The block-localised wave function: one determinant whose orbitals are confined to blocks."""

from collections.abc import Sequence
from dataclasses import dataclass

from mesomer.analyses.resonance import SiteOptions
from mesomer.core.options import GeometryOptions, option
from mesomer.io.typed import ATOM_LISTS, NUMBERS, WORDS
from mesomer.outlets.analysis import Analysis, Takes


@dataclass(frozen=True, kw_only=True)
class BLWOptions(SiteOptions, GeometryOptions):
    """Give the energy of one Lewis structure and its resonance energy, or split an interaction into its parts."""

    structure: str | None = option(None, 'as resonance gives it, such as "1=2 3:"', "the heaviest", syntax=WORDS)
    fragments: Sequence[Sequence[int]] = option(
        (), "the atoms of each fragment. The other atoms are one more", flag="--fragment", syntax=ATOM_LISTS
    )
    fragment_charges: Sequence[int] = option((), "in the order of the fragments", "from the density", syntax=NUMBERS)
    fragment_multiplicities: Sequence[int] = option(
        (), "in the order of the fragments. A negative one has the opposite spin", "from the density", syntax=NUMBERS
    )


ANALYSIS = Analysis(
    BLWOptions,
    "Resonance energies",
    Takes.START,
    public={"blw": "api", "BLWResult": "result"},
    outputs=("properties", "draw"),
    passes=600,
)
