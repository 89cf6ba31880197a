"""CSV files in which text stays text, even in a spreadsheet."""

import csv
import math
from collections.abc import Iterable, Sequence
from pathlib import Path

from mesomer.io.atomic import atomic
from mesomer.io.text import is_real


def write_csv(path: Path, columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    with atomic(path) as temporary, temporary.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([_cell(value) for value in row] for row in (columns, *rows))


def read_csv(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def _cell(value: object) -> str:
    if isinstance(value, float):
        return "NaN" if math.isnan(value) else f"{value + 0.0:.12g}"
    text = "" if value is None else str(value)
    looks_like_formula = text.lstrip().startswith(("=", "+", "-", "@")) and not is_real(text)
    return f"'{text}" if looks_like_formula else text
