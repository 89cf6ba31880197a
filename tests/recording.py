"""Results of a full run, cut down to what the papers' claims read, as text.

``python tests/recording.py RESULTS [PAPER ...]`` renews the files in ``papers/recorded``. They are input for tests of
the verdicts, and no reference: they need renewing only when a claim reads other data.
"""

import json
import sys
from importlib import import_module
from inspect import getmodule, signature
from pathlib import Path
from unittest.mock import patch

import numpy as np
import xarray as xr
from mesomer.io import store
from mesomer.reproduce.scoring.exhibits import Value
from mesomer.reproduce.scoring.published import published

FOLDER = Path(__file__).parent / "reproduce" / "papers" / "recorded"


def claims_of(paper):
    ids = [row.id for row in published().values() if row.kind == "statement"]
    return [id.removeprefix(f"{paper}/") for id in ids if id.startswith(f"{paper}/")]


def sections_of(paper):
    return {section.__name__: section for section in import_module(f"mesomer.reproduce.papers.{paper}.paper").SECTIONS}


def verdicts(section, results, claims):
    """Run a section only as far as the last of ``claims``."""
    found = {}
    for exhibit in section(*(results[name] for name in signature(section).parameters)):
        if isinstance(exhibit, Value) and exhibit.id in claims:
            found[exhibit.id] = bool(exhibit.computed)
            if len(found) == len(claims):
                break
    return found


def read(paper):
    """Return the results by calculation, and the name of the section that decides each claim."""
    stored = json.loads((FOLDER / f"{paper}.json").read_text(encoding="utf-8"))
    results = {}
    for name, entries in stored["results"].items():
        attrs = entries.pop("attrs")
        results[name] = xr.Dataset({key: tuple(entry) for key, entry in entries.items()}, attrs=attrs)
    return results, stored["sections"]


def record(paper, folder):
    results = {path.stem: store.read(path) for path in sorted((folder / paper / "data").glob("*.nc"))}
    sections, used, claims = {}, {}, claims_of(paper)
    for title, section in sections_of(paper).items():
        if judged := list(verdicts(section, results, claims)):
            sections |= dict.fromkeys(judged, title)
            with patch.object(xr.Dataset, "__getitem__", autospec=True, side_effect=xr.Dataset.__getitem__) as reading:
                verdicts(section, results, judged)
            keys = {call.args[1] for call in reading.call_args_list if isinstance(call.args[1], str)}
            if hasattr(getmodule(section), "settings_of"):
                keys |= {"axes", "settings"}
            for name in signature(section).parameters:
                used.setdefault(name, set()).update(keys)
    blocks = ",\n".join(f"{json.dumps(name)}: {_text(results[name], keys)}" for name, keys in used.items())
    text = f'{{"sections": {json.dumps(sections, indent=0)},\n"results": {{\n{blocks}}}}}\n'
    (FOLDER / f"{paper}.json").write_text(text, encoding="utf-8")


def _text(data, keys):
    kept = data[[name for name in data.data_vars if name in keys]]
    entries = {name: [values.dims, _rounded(values.values)] for name, values in kept.variables.items()}
    entries["attrs"] = {name: data.attrs[name] for name in data.attrs if name in keys}
    compact = {"separators": (",", ":"), "ensure_ascii": False}
    return "{\n" + ",\n".join(f'"{name}": {json.dumps(entry, **compact)}' for name, entry in entries.items()) + "}"


def _rounded(values):
    return (np.vectorize(lambda x: float(f"{x:.13g}"))(values) if values.dtype.kind == "f" else values).tolist()


if __name__ == "__main__":
    from mesomer.runner.requests import papers

    for paper in sys.argv[2:] or papers():
        record(paper, Path(sys.argv[1]))
