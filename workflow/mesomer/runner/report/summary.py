"""Writes a study's tables and figures, and keeps the rest of its exhibits for the scorecard and the report."""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any, Self

from mesomer.io.csv_files import write_csv
from mesomer.reproduce.scoring.evidence import Caveat, weigh
from mesomer.reproduce.scoring.exhibits import Exhibit, Finding, Plot, Reason, Row, Table, Value
from mesomer.reproduce.scoring.published import published
from mesomer.reproduce.scoring.scorecard import score

MAX_REPORT_ROWS = 100


@dataclass
class Summary:
    """``blocks`` are the tables and figures in order, as plain data. ``usage`` is CPU seconds and MB by job."""

    name: str
    title: str
    paper: str | None = None
    citation: str = ""
    abstract: str = ""
    overrides: list[str] = field(default_factory=list)
    blocks: list[dict[str, Any]] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    values: list[Value] = field(default_factory=list)
    reasons: dict[str, str] = field(default_factory=dict)
    failures: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    usage: dict[str, list[float]] = field(default_factory=dict)
    caveats: list[Caveat] = field(default_factory=list)
    causes: dict[str, str] = field(default_factory=dict)

    def dumps(self) -> str:
        return json.dumps(asdict(self))

    @classmethod
    def read(cls, path: Path) -> Self:
        data = json.loads(path.read_text(encoding="utf-8"))
        data["findings"] = [Finding(**{"holds": True} | finding) for finding in data["findings"]]
        data["values"] = [Value(**value) for value in data["values"]]
        data["caveats"] = [Caveat(**caveat) for caveat in data.get("caveats", [])]
        return cls(**data)

    def add(self, exhibits: Iterable[Exhibit], folder: Path) -> None:
        """Take in exhibits, and write their files under ``folder``."""
        from mesomer.chemistry.drawing.plots import save

        exhibits = list(exhibits)
        for reason in (exhibit for exhibit in exhibits if isinstance(exhibit, Reason)):
            self.reasons[reason.id], self.causes[reason.id] = f"{reason.cause.opening} {reason.text}", reason.cause
        cells = [cell for table in exhibits if isinstance(table, Table) for row in table.rows for cell in row]
        self.values += [self._completed(value) for value in (*exhibits, *cells) if isinstance(value, Value)]
        values = {value.id: value for value in self.values}
        for exhibit in exhibits:
            if isinstance(exhibit, Finding):
                self.findings.append(exhibit)
            elif isinstance(exhibit, Plot):
                name = self._unused(exhibit.name, folder / "figures", "svg")
                save(exhibit.figure, folder / "figures" / name)
                self.blocks.append({"figure": f"{self.name}/figures/{name}.svg", "caption": exhibit.caption})
            elif isinstance(exhibit, Table):
                self._add_table(exhibit, values, folder / "tables")
        self.blocks.sort(key=lambda block: block.get("appendix", False))

    def _completed(self, value: Value) -> Value:
        evidence, caveat = weigh(value.id, self.caveats)
        return replace(
            value,
            id=f"{self.paper}/{value.id}",
            computed=float(value.computed),
            source=f"{self.name}/data/{value.source}.nc",
            note=f"{value.note} {caveat}".strip(),
            reason=self.reasons.get(value.id, value.reason),
            evidence=evidence,
            cause=self.causes.get(value.id, value.cause),
        )

    @staticmethod
    def _unused(name: str, folder: Path, extension: str) -> str:
        """Keep the atom table of a calculation "a" from replacing the table of one called "a_atom"."""
        while (folder / f"{name}.{extension}").exists():
            name += "_"
        return name

    def _add_table(self, table: Table, values: Mapping[str, Value], folder: Path) -> None:
        rows = [[self._resolve(cell, values) for cell in row] for row in table.rows]
        paired = [any(isinstance(row[column], dict) for row in rows) for column in range(len(table.columns))]
        header = [
            text
            for name, pair in zip(table.columns, paired, strict=True)
            for text in [name, f"{name} (printed)"][: 1 + pair]
        ]
        flat = [
            [text for cell, pair in zip(row, paired, strict=True) for text in _split(cell)[: 1 + pair]] for row in rows
        ]
        if any(units := [table.units or _printed_units(table.columns, row) for row in rows]):
            header.append("units_" if "units" in header else "units")
            flat = [[*row, text] for row, text in zip(flat, units, strict=True)]
        name = self._unused(table.name, folder, "csv")
        write_csv(folder / f"{name}.csv", header, flat)
        shown = len(table.drawings) or MAX_REPORT_ROWS
        self.blocks.append(
            {
                "table": f"{self.name}/tables/{name}.csv",
                "caption": table.caption,
                "columns": list(table.columns),
                "rows": rows[:shown],
                "hidden_rows": max(0, len(rows) - shown),
                "drawings": list(table.drawings),
                "digits": table.digits,
                "appendix": table.appendix,
            }
        )

    def _resolve(self, cell: Any, values: Mapping[str, Value]) -> Any:
        if isinstance(cell, Row | Value):
            id = f"{self.paper}/{cell.id}"
            return asdict(score(published()[id], values.get(id)))
        return cell if cell is None or isinstance(cell, str | int) else float(cell)


def _printed_units(columns: Sequence[str], row: Sequence[Any]) -> str:
    cells = zip(columns, row, strict=True)
    units = {name: cell["unit"] for name, cell in cells if isinstance(cell, dict) and cell["unit"]}
    return "; ".join(f"{name} in {unit}" for name, unit in units.items())


def _split(cell: Any) -> list[Any]:
    return [cell["computed"], cell["published"]] if isinstance(cell, dict) else [cell, None]
