"""The printed values that we are scored against."""

import csv
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from mesomer.core.locations import CONFIG


@dataclass(frozen=True)
class Published:
    """A row of ``config/published``. ``value`` keeps the digits as printed."""

    id: str
    kind: str
    value: str
    unit: str
    tolerance: str
    note: str

    def accepts(self, computed: float) -> bool:
        # The slack keeps a value that is exactly at the tolerance from failing on its binary rounding.
        return abs(computed - float(self.value)) <= float(self.tolerance) * (1 + 1e-12)


@cache
def published() -> dict[str, Published]:
    rows: dict[str, Published] = {}
    for path in sorted((CONFIG / "published").glob("*.csv")):
        with path.open(encoding="utf-8", newline="") as file:
            rows |= {row["id"]: Published(**row) for row in csv.DictReader(file)}
    return rows


@dataclass(frozen=True)
class Printed:
    """One paper's rows, by their ids without its name. They stand beside ours; no calculation can import this."""

    paper: str

    def __getitem__(self, id: str) -> float:
        return float(published()[f"{self.paper}/{id}"].value)

    def __iter__(self) -> Iterator[str]:
        return (id.partition("/")[2] for id in published() if id.startswith(f"{self.paper}/"))

    def agrees(self, id: str, computed: float) -> bool:
        return published()[f"{self.paper}/{id}"].accepts(computed)
