"""A sheet of molecules: a CSV or TSV table, a list of SMILES strings, an SDF of many records, or several files.

A row that cannot be understood keeps its place, with its ``error``. Only a sheet that has no rows to tell is refused.
"""

import csv
import glob
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from mesomer.core.decoding import read_text
from mesomer.core.errors import InputError, located, quote
from mesomer.core.notices import warn
from mesomer.io.recognition import SMILES, is_smiles
from mesomer.io.text import is_real, plain, real

MAX_ROWS = 10_000
_TABLES, _LISTS, _RECORDS = (".csv", ".tsv", ".tab"), (".smi", ".smiles"), (".sdf", ".sd")
_MAX_SDF_BYTES = 128 * 2**20
_STATE: tuple[str, ...] = ("charge", "multiplicity")
_OTHER_HEADINGS = {
    "charge": r"((total|net|formal)[ _]?)?charge( ?[(\[]e[)\]])?",
    "multiplicity": "(spin[ _]?)?mult(iplicity)?",
}
_MOST_TITLE_LINES = 20
_DELIMITERS = ",;\t"
_END_OF_RECORD = re.compile(r"^\$\$\$\$.*\n?", re.MULTILINE)
_DATA_ITEM = re.compile(r"^>.*<(.+?)>.*\n((?:.+\n?)*)", re.MULTILINE)


@dataclass(frozen=True)
class Row:
    """``source`` is a file or "smiles:...". A record of an SDF has its ``text`` instead. ``cells`` are by column."""

    name: str
    cells: dict[str, str]
    source: str = ""
    text: str = ""
    state: dict[str, int] = field(default_factory=dict)
    error: str = ""


@dataclass(frozen=True)
class Sheet:
    """The files that its rows name are found in ``folder``."""

    rows: list[Row]
    folder: Path

    @property
    def columns(self) -> list[str]:
        return list(dict.fromkeys(column for row in self.rows for column in row.cells))

    @property
    def labels(self) -> list[str]:
        """Return a name for each row that no other has."""
        labels: dict[str, None] = {}
        seen = Counter[str]()
        for number, row in enumerate(self.rows, 1):
            label = name = " ".join(row.name.split()) or f"row {number}"
            while label in labels:
                seen[name] += 1
                label = f"{name} ({seen[name] + 1})"
            labels[label] = None
        return list(labels)


def is_sheet(source: str, folder: Path = Path()) -> bool:
    path = folder / source
    if is_smiles(source):
        return False
    if _is_pattern(source, folder) or path.suffix.lower() in (*_TABLES, *_LISTS):
        return True
    return path.suffix.lower() in _RECORDS and len(_records(path)) > 1


def read_sheet(sources: Sequence[str], folder: Path = Path()) -> Sheet:
    """Read one sheet, or make one of some molecules and patterns of files."""
    path = folder / sources[0]
    suffix = "" if is_smiles(sources[0]) or _is_pattern(sources[0], folder) else path.suffix.lower()
    if len(sources) > 1 or suffix not in (*_TABLES, *_LISTS, *_RECORDS):
        return Sheet(_limited(_file_rows(sources, folder), sources[0]), folder)
    if suffix in _RECORDS:
        return Sheet(_limited(map(_record_row, _records(path)), path), path.parent)
    text = read_text(path, is_shown=True)
    with located(path):
        rows = _table_rows(text) if suffix in _TABLES else _list_rows(text)
    return Sheet(_limited(rows, path), path.parent)


def _limited(rows: Iterable[Row], name: object) -> list[Row]:
    kept: list[Row] = []
    for row in rows:
        if len(kept) == MAX_ROWS:
            raise InputError(f"{name}: passes the limit of {MAX_ROWS} molecules. Split it.")
        kept.append(row)
    if not kept:
        raise InputError(f"{name}: holds no molecule.")
    return kept


def _is_pattern(source: str, folder: Path) -> bool:
    return bool(re.search(r"[*?[]", source)) and not (folder / source).exists()


def _file_rows(sources: Sequence[str], folder: Path) -> Iterator[Row]:
    for source in sources:
        if is_smiles(source):
            yield Row(source[len(SMILES) :], {"smiles": source[len(SMILES) :]}, source)
            continue
        files = [source]
        if _is_pattern(source, folder):
            files = glob.glob(source, root_dir=folder, recursive=True)  # noqa: PTH207  Path.glob takes no whole path.
        if not files:
            raise InputError(f"{source}: no file fits this pattern.")
        for file in sorted(files, key=_with_numbers_in_order):
            yield Row(Path(file).stem, {"file": file}, file)


def _with_numbers_in_order(name: str) -> list[str]:
    return [part.zfill(12) if part.isdigit() else part for part in re.split(r"(\d+)", name)]


def _records(path: Path) -> list[str]:
    return [record for record in _END_OF_RECORD.split(read_text(path, _MAX_SDF_BYTES)) if record.strip()]


def _record_row(record: str) -> Row:
    title, items = record.partition("\n")[0].strip(), dict[str, str]()
    for key, value in _DATA_ITEM.findall(record.partition("M  END")[2]):
        items[key] = "\n".join(filter(None, [items.get(key), value.strip()]))
    name = title or next((value for key, value in items.items() if _role(key) == "name"), "")
    return Row(name, items, text=record)


def _role(heading: str) -> str:
    """Return which of the columns that mean something this one is."""
    word = plain(heading).lower()
    word = next((role for role, spellings in _OTHER_HEADINGS.items() if re.fullmatch(spellings, word)), word)
    return word if word in ("smiles", "file", "name", "charge", "multiplicity") else ""


def _table_rows(text: str) -> list[Row]:
    """The headings are the first line that names the molecules' column, when split by commas, semicolons or tabs."""
    lines = text.split("\n", _MOST_TITLE_LINES)
    for start, line in enumerate(lines[:_MOST_TITLE_LINES]):
        headings = {delimiter: next(_lines(line, delimiter, strict=False), []) for delimiter in _DELIMITERS}
        if fitting := [delimiter for delimiter in _DELIMITERS if {"smiles", "file"} & set(_roles(headings[delimiter]))]:
            delimiter = max(fitting, key=lambda delimiter: len(headings[delimiter]))
            header, *rows = _lines("\n" * start + "\n".join(lines[start:]), delimiter, strict=True)
            return _rows(header, rows)
    seen = f", and its first line is {quote(lines[0])}" if lines[0].strip() else ""
    raise InputError(f'it needs a column with the heading "smiles" or "file"{seen}.')


def _lines(text: str, delimiter: str, strict: bool) -> Iterator[list[str]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != "\t", strict=strict)
    try:
        yield from (cells for cells in reader if "".join(cells).strip())
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: a quotation mark is out of place ({error}).") from None


def _list_rows(text: str) -> list[Row]:
    """Each line has a SMILES string and perhaps a name. Further columns need tabs, or a first line of headings."""
    lines = [line.strip() for line in text.splitlines() if line.strip() and not line.lstrip().startswith("#")]
    has_header = bool(lines) and _role(lines[0].split()[0]) == "smiles"
    header = lines.pop(0).split("\t" if "\t" in text else None) if has_header else ["smiles", "name"]
    cells = [line.split("\t") if "\t" in line else line.split(None, len(header) - 1) for line in lines]
    return _rows(header + [""] * (max(map(len, cells), default=0) - len(header)), cells)


def _roles(header: Sequence[str]) -> list[str]:
    """Databases call the column "canonical_smiles", or the like."""
    roles = list(map(_role, header))
    alike = [place for place, heading in enumerate(header) if re.fullmatch(r"[\w ]+smiles", plain(heading).lower())]
    if alike and not {"smiles", "file"} & set(roles):
        roles[alike[0]] = "smiles"
    return roles


def _rows(header: Sequence[str], lines: Sequence[Sequence[str]]) -> list[Row]:
    used = {place for cells in lines for place, cell in enumerate(cells) if cell.strip()}
    columns = {k: text.strip() or f"column {k + 1}" for k, text in enumerate(header) if text.strip() or k in used}
    if twice := [name for name, count in Counter(map(str.lower, columns.values())).items() if count > 1]:
        raise InputError(f"the heading {quote(twice[0])} stands twice. Rename one.")
    roles, rows = _roles(header), []
    if twice := [role for role, count in Counter(roles).items() if role and count > 1]:
        raise InputError(f"two columns give the {twice[0]}. Rename one.")
    if "multiplicity" not in roles and "spin" in map(str.lower, columns.values()):
        warn("unused-input", 'The column "spin" is only copied. If it holds 2S + 1, call it "multiplicity".')
    for cells in lines[: MAX_ROWS + 1]:
        padded = [cell.strip() for cell in cells] + [""] * (len(header) - len(cells))
        given = {role: cell for role, cell in zip(roles, padded, strict=False) if role and cell}
        name, carried = given.get("name") or given.get("smiles") or Path(given.get("file", "")).stem, columns.items()
        shown = {column: padded[place] for place, column in carried}
        try:
            if any(padded[len(header) :]):
                raise InputError("it has more cells than there are headings. Put a cell with a comma in quotes.")
            state = {key: _whole_number(key, given[key]) for key in _STATE if key in given}
            rows.append(Row(name, shown, _source(given), state=state))
        except InputError as error:
            rows.append(Row(name, shown, error=str(error)))
    return rows


def _source(given: dict[str, str]) -> str:
    if ("smiles" in given) == ("file" in given):
        raise InputError(
            f"it has {'both a SMILES string and a' if 'file' in given else 'no SMILES string and no'} file."
        )
    if given.get("name", "").startswith("|"):
        raise InputError("its SMILES string has an extension between bars, which is not read.")
    return given.get("file") or (given["smiles"] if is_smiles(given["smiles"]) else SMILES + given["smiles"])


def number_in(cell: str) -> float | None:
    """Read a cell as a spreadsheet of any language writes a number. "1,200" may be either of two, and so is none."""
    word = re.sub(r"(?<=[0-9]) (?=[0-9]{3})", "", plain(cell).removeprefix("'"))
    if re.fullmatch(r"[-+]?[1-9][0-9]{0,2},[0-9]{3}", word):
        return None
    if "," in word and "." in word:
        word = word.replace("," if word.rindex(".") > word.rindex(",") else ".", "")
    word = word.replace(",", ".")
    return real(word) if is_real(word) else None


def _whole_number(column: str, cell: str) -> int:
    if (
        (number := number_in(re.sub(r"^([0-9]+)([-+])$", r"\2\1", plain(cell)))) is None
        or not number.is_integer()
        or abs(number) > 1000
    ):
        raise InputError(f"its {column}, {quote(cell)}, is not a small whole number.")
    return int(number)
