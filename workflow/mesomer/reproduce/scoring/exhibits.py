"""What a study shows: values for the scorecard, tables, figures and findings."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from mesomer.reproduce.scoring.causes import Cause
from mesomer.reproduce.scoring.evidence import INDEPENDENT

if TYPE_CHECKING:
    import xarray as xr
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Value:
    """Our result for a published row, whose id is given without the paper's name.

    ``source`` names the calculation that it comes from. ``note`` always goes on the scorecard, and
    ``reason`` and ``cause`` only if the value differs from the printed one. Those two are set from its ``Reason``, and
    ``evidence`` from the paper's caveats.
    """

    id: str
    computed: float
    source: str
    note: str = ""
    reason: str = ""
    evidence: str = INDEPENDENT
    cause: str = Cause.UNEXPLAINED


@dataclass(frozen=True)
class Reason:
    """Why a value of this section or a later one differs, if it does."""

    id: str
    text: str
    cause: Cause = Cause.UNEXPLAINED

    def adding(self, sentence: str) -> "Reason":
        return Reason(self.id, f"{self.text} {sentence}".strip(), self.cause)


@dataclass(frozen=True)
class Row:
    """A table cell for a row of the scorecard that is quoted, or whose ``Value`` stands elsewhere."""

    id: str


Cell = str | float | Value | Row | None


@dataclass(frozen=True)
class Table:
    """A ``Value`` in a cell is scored, and shown beside the printed one. An ``appendix`` is shown last.

    ``units`` become the last column of its CSV file. By default they are those of each row's printed values. A table
    with ``drawings``, one SVG picture or none for each of its first rows, can be sorted and plotted in the report.
    """

    name: str
    caption: str
    columns: Sequence[str]
    rows: Sequence[Sequence[object]]
    digits: int = 3
    appendix: bool = False
    units: str = ""
    drawings: Sequence[str] = ()


@dataclass(frozen=True)
class Plot:
    name: str
    caption: str
    figure: "Figure"


@dataclass(frozen=True)
class Finding:
    """A misprint or another thing that a reader of the paper should know, with its evidence.

    It ``holds`` only if this run's numbers bear it out, and the report says so if they do not.
    """

    title: str
    evidence: str
    holds: object

    def __post_init__(self) -> None:
        object.__setattr__(self, "holds", bool(self.holds))


def provided(condition: object, sentence: str) -> str:
    """Return a caption's verdict, after a space, only if the numbers bear it out."""
    return f" {sentence}" if condition else ""


Exhibit = Value | Reason | Table | Plot | Finding
Results = Mapping[str, "xr.Dataset"]
Section = Callable[..., Iterable[Exhibit]]
