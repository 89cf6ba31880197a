"""Writes the papers' caveats into the manual: ``python -m mesomer.reproduce.papers.caveats docs/discrepancies.md``."""

import re
import sys
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

from mesomer.core.errors import counted
from mesomer.reproduce.scoring.evidence import Caveat
from mesomer.reproduce.scoring.published import published

_GENERATED = re.compile(r"(<!-- caveats: .*? -->\n).*?(<!-- end of caveats -->)", re.DOTALL)


def scored_rows() -> dict[str, list[str]]:
    """Return the ids of each paper's scored rows, without its name."""
    rows: dict[str, list[str]] = {}
    for row in published().values():
        if row.kind in ("computed", "statement"):
            paper, _, id = row.id.partition("/")
            rows.setdefault(paper, []).append(id)
    return rows


def caveats_of(paper: str) -> tuple[Caveat, ...]:
    return import_module(f"mesomer.reproduce.papers.{paper}.evidence").CAVEATS


def _lists() -> Iterator[str]:
    for paper, ids in scored_rows().items():
        yield f"\n### {paper}\n\n"
        for caveat in caveats_of(paper):
            title, count = caveat.title[0].upper() + caveat.title[1:], sum(map(caveat.touches, ids))
            yield f"- **{title}** ({caveat.kind}, {counted(count, 'row')}). {caveat.text}\n"
    yield "\n"


def with_caveats(page: str) -> str:
    """Return a page of the manual with today's lists between its two markers."""
    return _GENERATED.sub(lambda found: found[1] + "".join(_lists()) + found[2], page)


if __name__ == "__main__":
    path = Path(sys.argv[1])
    path.write_text(with_caveats(path.read_text(encoding="utf-8")), encoding="utf-8")
