"""What an agreement proves. A scored row is independent evidence unless one of its paper's caveats names it."""

from collections.abc import Iterable
from dataclasses import dataclass
from fnmatch import fnmatchcase
from typing import Literal

INDEPENDENT = "independent"
# From the strongest to the weakest.
EVIDENCE = (INDEPENDENT, "convention", "construction")


@dataclass(frozen=True)
class Caveat:
    """Why some rows confirm little. ``rows`` are ids without the paper's name, or shell patterns of them.

    The scorecard carries the ``title``, and the report and the manual the ``text`` as well.
    """

    kind: Literal["convention", "construction"]
    title: str
    text: str
    rows: tuple[str, ...]

    def touches(self, id: str) -> bool:
        return any(fnmatchcase(id, pattern) for pattern in self.rows)


def convention(title: str, text: str, *rows: str) -> Caveat:
    """Declare a choice that was made with the printed values in view."""
    return Caveat("convention", title, text, rows)


def construction(title: str, text: str, *rows: str) -> Caveat:
    """Declare rows that could not have come out otherwise: a calibration, an identity, or too wide a tolerance."""
    return Caveat("construction", title, text, rows)


def weigh(id: str, caveats: Iterable[Caveat]) -> tuple[str, str]:
    """Return a row's evidence, and a sentence that names the caveats which make it so."""
    touching = [caveat for caveat in caveats if caveat.touches(id)]
    if not touching:
        return INDEPENDENT, ""
    kind = max((caveat.kind for caveat in touching), key=EVIDENCE.index)
    return kind, f"By {kind}: {'; '.join(caveat.title for caveat in touching if caveat.kind == kind)}."
