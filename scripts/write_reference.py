"""Writes docs/keys.md from the schema of a study, and docs/api.md and the editors' stub from the public names."""

import dataclasses
import inspect
import json
import re
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any, get_args, get_type_hints

import mesomer
from mesomer.analyses.registry import ANALYSES
from mesomer.core.quantities import Quantity, quantities_of
from mesomer.outlets.result import Result
from mesomer.studies.registry import FAMILIES, METHODS
from mesomer.studies.series import Chained, SheetSettings
from pydantic.json_schema import models_json_schema

Schema = dict[str, Any]
_TYPES = {"string": "text", "integer": "whole number", "number": "number", "boolean": "boolean"}
_SHARED = ("molecule", "basis", "cartesian", "scan")
# Released members that are for the other parts of mesomer, and parts that no dataset has variables of.
_INTERNAL = ("drawn", "heaviest", "lewis", "wave_function", "suffix")
_NOT_STORED = ("ConjugatedSystem", "Region")
_SHARED_TOPICS = {
    "Molecules": ("read_molecule", "read_xyz", "Molecule", "to_pyscf"),
    "Qualitative valence bond": ("QualitativeVB",),
    "Errors and warnings": ("MesomerError", "InputError", "CalculationError", "NotRelaxedError", "MesomerWarning"),
}


def _prose(text: str) -> str:
    return re.sub(r"(`[^`]*`)|([*_<|])", lambda match: match[1] or "\\" + match[2], text.replace("``", "`"))


def _section_name(name: str) -> str:
    return re.sub("(?<=.)([A-Z])", r" \1", name.removesuffix("Settings")).capitalize()


def _kind(schema: Schema) -> str:
    if "$ref" in schema:
        name = _section_name(schema["$ref"].rpartition("/")[2])
        return f"[{name}](#section-{name.lower().replace(' ', '-')})"
    if "anyOf" in schema:
        return " or ".join(dict.fromkeys(_kind(part) for part in schema["anyOf"] if part.get("type") != "null"))
    if "enum" in schema or "const" in schema:
        return ", ".join(f"`{value}`" for value in schema.get("enum", [schema.get("const")]))
    inner = schema.get("items") or schema.get("additionalProperties")
    if schema["type"] in ("array", "object"):
        whole = "list" if schema["type"] == "array" else "mapping"
        return whole + (f" of {link[0]}" if inner and (link := re.search(r"\[.*?\)", _kind(inner))) else "")
    return _TYPES[schema["type"]]


def _table(model: Schema, keys: list[str]) -> Iterator[str]:
    if keys:
        yield from ("| Key | Value | Default | Meaning |", "|---|---|---|---|")
    for key in keys:
        schema = model["properties"][key]
        meaning, _, worded = schema["description"].partition("; by default ")
        default = schema.get("default")
        if key in model.get("required", ()):
            default = "**required**"
        elif worded:
            default = _prose(worded)
        elif isinstance(default, dict) and default:
            default = "its own defaults"
        else:
            default = "none" if default in (None, [], {}) else f"`{json.dumps(default).strip(chr(34))}`"
        yield f"| `{key}` | {_kind(schema)} | {default} | {_prose(meaning)} |"
    yield ""


def keys_page() -> Iterator[str]:
    models = models_json_schema([(family, "validation") for family in (*FAMILIES, SheetSettings, Chained)])[1]["$defs"]
    families = {family: models.pop(family.__name__) for family in FAMILIES}
    common = families[METHODS["rhf"]]
    yield "# Study keys\n"
    yield "Every key of a calculation, by `method`. [Studies](studies.md) shows how they go together, and adds `sweep`."
    yield "`make docs` writes this page from the schema.\n"
    yield "## Shared keys\n"
    yield from _table(common, list(_SHARED))
    for family, model in families.items():
        keys = model["properties"]
        shared = [key for key in _SHARED if keys.get(key) == common["properties"][key]]
        yield f"## {', '.join(f'`{name}`' for name in METHODS if METHODS[name] is family)}\n"
        takes = f" It takes the shared {', '.join(f'`{key}`' for key in shared)}." if shared else ""
        yield f"{_prose(' '.join(model['description'].split()))}{takes}\n"
        yield from _table(model, [key for key in keys if key not in ("method", *shared)])
    for name, model in models.items():
        yield f"## Section: {_section_name(name)}\n"
        if "description" in model:
            yield f"{_prose(' '.join(model['description'].split()))}\n"
        yield from _table(model, list(model["properties"]))


def _call(name: str, function: Any) -> str:
    parameters = [p.replace(annotation=p.empty) for p in inspect.signature(function).parameters.values()]
    return f"{name}{inspect.Signature([p for p in parameters if p.name != 'self'])}"


def _members(kind: type) -> dict[str, Any]:
    """Return the public methods and properties of a class, but for those that every result has."""
    bases = [base for base in kind.__mro__[::-1] if base.__module__.startswith("mesomer") and base is not Result]
    members = {name: member for base in bases or [kind] for name, member in vars(base).items() if name[0] != "_"}
    is_public = kind.__name__ in mesomer.__all__ or kind is Result
    return {
        name: member
        for name, member in members.items()
        if isinstance(member, property | cached_property) or (inspect.isfunction(member) and is_public)
    }


def _parts(kind: type) -> Iterator[type]:
    """Yield the classes of the parts that a result holds, at any depth."""

    def within(annotation: Any) -> Iterator[type]:
        if inspect.isclass(annotation) and quantities_of(annotation):
            yield from (annotation, *_parts(annotation))
        for inner in get_args(annotation):
            yield from within(inner)

    for name in quantities_of(kind):
        yield from within(_annotation(kind, name))


def _row(name: str, about: Quantity, is_part: bool, is_stored: bool) -> str:
    def cell(alias: Any) -> str:
        names = alias.values() if isinstance(alias, dict) else [name.lstrip("_") if alias is True else alias]
        return ", ".join(f"`{each.replace('{}', '*')}`" for each in names if each)

    stored = "" if not is_stored else "its own" if is_part and about.stored is True else cell(about.stored)
    over = f", over {', '.join(about.dims.split())}" if about.dims and stored else ""
    unit = "" if about.units == "1" else about.units
    return f"| {_prose(about.label)} | {unit} | {cell(name[0] != '_')} | {cell(about.json)} | {stored}{over} |"


def _class_lines(kind: type) -> Iterator[str]:
    inherited = () if kind is Result else quantities_of(Result)
    quantities = {name: about for name, about in quantities_of(kind).items() if name not in inherited}
    if quantities:
        yield from ("| What | Unit | Python | JSON | Dataset |", "|---|---|---|---|---|")
    for name, about in quantities.items():
        is_part = any(part.__name__ in str(_annotation(kind, name)) for part in _parts(kind))
        yield _row(name, about, is_part, kind.__name__ not in _NOT_STORED)
    yield ""
    if dataclasses.is_dataclass(kind):
        others = [each.name for each in dataclasses.fields(kind) if each.name not in quantities_of(kind)]
        if others := [f"`{name}`" for name in others if name not in _INTERNAL]:
            yield f"{'Further fields' if quantities else 'Fields'}: {', '.join(others)}.\n"
    for name, member in _members(kind).items():
        summary = " ".join((inspect.getdoc(member) or "").partition("\n\n")[0].split())
        if (summary or name not in quantities) and name not in _INTERNAL:
            shown = _call(name, member) if inspect.isfunction(member) else name
            yield f"- `{shown}`{summary and ': '}{_prose(summary)}"
    yield ""


def _annotation(kind: type, name: str) -> Any:
    member = inspect.getattr_static(kind, name, None)
    getter = getattr(member, "fget", None) or getattr(member, "func", None)
    return get_type_hints(getter)["return"] if getter else get_type_hints(kind)[name]


def _parameters(thing: Any, is_called: bool, section: str, meanings: dict[str, str]) -> Iterator[str]:
    """Describe each parameter, from the docstring's ``section`` or else the ``meanings``. None may be left out."""
    described = re.findall(r"^    (\w+): (.*(?:\n {8}.*)*)", section, re.M)
    meanings = meanings | {name: " ".join(text.split()) for name, text in described}
    methods = filter(inspect.isfunction, _members(thing).values() if inspect.isclass(thing) else ())
    functions = [thing, *methods] if is_called else methods
    names = dict.fromkeys(name for each in functions for name in inspect.signature(each).parameters if name != "self")
    if names:
        yield from ("| Parameter | Meaning |", "|---|---|")
    yield from (f"| `{name}` | {_prose(meanings[name])} |" for name in names)
    yield ""


def _entry(thing: Any, meanings: dict[str, str]) -> Iterator[str]:
    name = thing.__name__
    yield f"### `{name}`{'' if name in mesomer.__all__ else ', as a result holds it'}\n"
    if is_called := inspect.isfunction(thing) or name in ("Molecule", "QualitativeVB"):
        yield "```text\n" + re.sub(r"(.{70,100}?,) (?=.{12})", "\\1\n    ", _call(name, thing)) + "\n```\n"
    summary, _, section = (inspect.getdoc(thing) or "").partition("\nArgs:\n")
    yield f"{_prose(summary)}\n"
    if inspect.isclass(thing):
        yield from _class_lines(thing)
    yield from _parameters(thing, is_called, section, meanings)


def api_page() -> Iterator[str]:
    yield "# Python API and results\n"
    yield "These names of `mesomer` are public, and every submodule is internal. They use bohr and hartree."
    yield "[The examples](../examples/README.md) use them. A result's table gives the name of each quantity in Python,"
    yield "in `--json` and in a dataset. `make docs` writes this page from the code.\n"
    yield "## What every result has\n"
    yield from _class_lines(Result)
    yield "Each warning is text that also has a [`code`](warnings.md), and `advice`: the options that it suggests.\n"
    shown: list[Any] = []
    for analysis in ANALYSES.values():
        yield f"## {analysis.title}\n"
        meanings = {
            name: option.help + (f". One of {', '.join(option.choices)}" if option.choices else "")
            for name, option in analysis.options.declared().items()
        }
        public = [getattr(mesomer, name) for name in analysis.public]
        for thing in dict.fromkeys(
            [*public, *(part for kind in public if inspect.isclass(kind) for part in _parts(kind))]
        ):
            if thing not in shown:
                shown.append(thing)
                yield from _entry(thing, meanings)
    for topic, names in _SHARED_TOPICS.items():
        yield f"## {topic}\n"
        for name in names:
            shown.append(getattr(mesomer, name))
            yield from _entry(shown[-1], {})
    assert {thing.__name__ for thing in shown} >= set(mesomer.__all__), "give each public name a topic"


def stub() -> Iterator[str]:
    """The package imports its names late, so an editor or a type checker learns them from this."""
    yield "# `make docs` writes this file from the public names.\n# ruff: noqa: I001"
    yield "from mesomer.core.version import __version__ as __version__"
    yield from sorted(f"from {getattr(mesomer, name).__module__} import {name} as {name}" for name in mesomer.__all__)


def pages() -> dict[str, str]:
    """Return the text of each file, by its path in the project."""
    lines = {"docs/keys.md": keys_page(), "docs/api.md": api_page(), "workflow/mesomer/__init__.pyi": stub()}
    return {name: re.sub("\n{3,}", "\n\n", "\n".join(text)).strip() + "\n" for name, text in lines.items()}


if __name__ == "__main__":
    for name, text in pages().items():
        (Path(__file__).parents[1] / name).write_text(text, encoding="utf-8")
