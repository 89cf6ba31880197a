"""``report.html``: one page that needs no other file and no network."""

import base64
import hashlib
import math
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

from mesomer.core.version import __version__
from mesomer.outlets.templating import template_environment
from mesomer.reproduce.scoring.causes import Cause
from mesomer.reproduce.scoring.evidence import EVIDENCE, Caveat
from mesomer.reproduce.scoring.published import published
from mesomer.reproduce.scoring.scorecard import SCORED, STATUSES, Score, totals
from mesomer.runner.report.summary import Summary


def render(summaries: Sequence[Summary], scores: Sequence[Score], verdict: str, folder: Path) -> str:
    environment = template_environment(__package__)
    environment.filters.update(
        ours=_ours,
        number=_number,
        differs=_differs,
        touched_by=_touched_by,
        embedded=lambda path: _as_picture((folder / path).read_bytes()),
        picture=lambda svg: _as_picture(svg.encode()),
    )
    counts = totals(scores)
    in_order = {summary.paper: counts[summary.paper] for summary in summaries if summary.paper} | counts
    has_sheet = any(block.get("drawings") for summary in summaries for block in summary.blocks)
    script = (Path(__file__).parent / "templates/series.js").read_text(encoding="utf-8") if has_sheet else ""
    return environment.get_template("report.html").render(
        summaries=summaries,
        scores=scores,
        totals=in_order,
        overall=sum(counts.values(), Counter()),
        evidence=EVIDENCE,
        causes=list(map(str, Cause)),
        statuses=STATUSES[1:],
        notes={id: row.note for id, row in published().items()},
        verdict=verdict,
        version=__version__,
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def _as_picture(svg: bytes) -> str:
    return "data:image/svg+xml;base64," + base64.b64encode(svg).decode()


def _differs(rows: Sequence[Sequence[Any]]) -> bool:
    return any(isinstance(cell, dict) and cell["status"] == "differs" for row in rows for cell in row)


def _touched_by(lines: Sequence[Score], caveat: Caveat) -> list[Score]:
    return [line for line in lines if line.status in SCORED and caveat.touches(line.id.partition("/")[2])]


def _ours(line: Any) -> str:
    """Show our value with as many decimals as the paper prints, and enough to see the tolerance."""
    line = Score(**line) if isinstance(line, dict) else line
    if not line.computed:
        return "–"
    value = float(line.computed)
    if line.kind == "statement":
        return "holds" if value else "fails"
    if abs(value) >= 1e6:
        return f"{value:.3e}"
    decimals = -int(Decimal(line.published).as_tuple().exponent)
    if value != round(value):
        decimals = max(decimals, 3 if line.kind == "shown" and decimals else 1)
    return _number(value, max(decimals, 0))


def _number(value: object, digits: int) -> str:
    if not isinstance(value, float):
        return "" if value is None else str(value)
    if math.isnan(value):
        return "NaN"
    text = f"{value:.{digits}f}"
    if digits >= 6:
        text = text.rstrip("0").rstrip(".")
    return (text if float(text) else text.lstrip("-")).replace("-", "−")
