"""Writes docs/keys.md from the schema of a study, and docs/api.md from the public names. `make docs` runs it."""

import dataclasses
import inspect
import json
import re
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any

import mesomer
from mesomer.analyses.blw.fragments import Fragment
from mesomer.analyses.vb.options import ABOUT, described
from mesomer.analyses.vb.setup.region import Region
from mesomer.analyses.vb.solution import State
from mesomer.chemistry.mo.properties import Properties
from mesomer.chemistry.mo.relaxation import Relaxed
from mesomer.studies.registry import FAMILIES, METHODS
from pydantic.json_schema import models_json_schema

Schema = dict[str, Any]
_TYPES = {"string": "text", "integer": "whole number", "number": "number", "boolean": "boolean"}
_SHARED = ("molecule", "basis", "cartesian", "scan")
_TOPICS = {
    "Molecules": ("read_molecule", "read_xyz", "Molecule", "to_pyscf"),
    "Resonance structures": ("resonance", "Resonance", "ConjugatedSystem"),
    "Resonance energies": ("blw", "BLWResult", Fragment, Relaxed),
    "Valence bond": ("valence_bond", "run_xmi", "VBResult", Properties, State, Region, "write_molden", "QualitativeVB"),
    "Projection": ("project", "Projection"),
    "Charges": ("qeq", "gce", "qtpie", "response_model", "ResponseModel"),
    "Errors and warnings": (
        "MesomerError",
        "InputError",
        "CalculationError",
        "NotConvergedError",
        "NotRelaxedError",
        "MesomerWarning",
    ),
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
    models = models_json_schema([(family, "validation") for family in FAMILIES])[1]["$defs"]
    families = {family: models.pop(family.__name__) for family in FAMILIES}
    common = families[METHODS["rhf"]]
    yield "# Study keys\n"
    yield "Every key of a calculation, by `method`. [Studies](studies.md) shows how they go together, and adds `sweep`."
    yield "`make docs` writes this page from the schema.\n"
    yield "## Shared keys\n"
    yield from _table(common, list(_SHARED))
    for family, model in families.items():
        own = model["properties"]
        shared = [key for key in _SHARED if own.get(key) == common["properties"][key]]
        yield f"## {', '.join(f'`{name}`' for name in METHODS if METHODS[name] is family)}\n"
        takes = f" It takes the shared {', '.join(f'`{key}`' for key in shared)}." if shared else ""
        yield f"{_prose(' '.join(model['description'].split()))}{takes}\n"
        yield from _table(model, [key for key in own if key not in ("method", *shared)])
    for name, model in models.items():
        yield f"## Section: {_section_name(name)}\n"
        if "description" in model:
            yield f"{_prose(' '.join(model['description'].split()))}\n"
        yield from _table(model, list(model["properties"]))


def _call(name: str, function: Any) -> str:
    parameters = [p.replace(annotation=p.empty) for p in inspect.signature(function).parameters.values()]
    return f"{name}{inspect.Signature([p for p in parameters if p.name != 'self'])}"


def _methods(kind: type) -> dict[str, Any]:
    own = [base for base in reversed(kind.__mro__) if base.__module__.startswith("mesomer")]
    members = {name: member for base in own for name, member in vars(base).items() if not name.startswith("_")}
    return {
        name: member
        for name, member in members.items()
        if isinstance(member, property | cached_property)
        or (inspect.isfunction(member) and kind.__name__ in mesomer.__all__)
    }


def _members(kind: type) -> Iterator[str]:
    if dataclasses.is_dataclass(kind):
        yield f"Fields: {', '.join(f'`{field.name}`' for field in dataclasses.fields(kind) if field.repr)}.\n"
    for name, member in _methods(kind).items():
        summary = " ".join((inspect.getdoc(member) or "").partition("\n\n")[0].split())
        shown = _call(name, member) if inspect.isfunction(member) else name
        yield f"- `{shown}`{summary and ': '}{_prose(summary)}"
    yield ""


def _parameters(thing: Any, is_called: bool, section: str) -> Iterator[str]:
    """Describe each parameter, from the docstring's ``section`` or the table of options. None may be left out."""
    meanings = {
        name: " ".join(text.split()) for name, text in re.findall(r"^    (\w+): (.*(?:\n {8}.*)*)", section, re.M)
    }
    if thing is mesomer.valence_bond:
        meanings |= {
            name: described(name) + f". One of {', '.join(about.choices)}" * bool(about.choices)
            for name, about in ABOUT.items()
        }
    functions = [thing] * is_called + [
        *filter(inspect.isfunction, _methods(thing).values() if inspect.isclass(thing) else ())
    ]
    names = dict.fromkeys(name for own in functions for name in inspect.signature(own).parameters if name != "self")
    if names:
        yield from ("| Parameter | Meaning |", "|---|---|")
    yield from (f"| `{name}` | {_prose(meanings[name])} |" for name in names)
    yield ""


def api_page() -> Iterator[str]:
    listed = {entry for entries in _TOPICS.values() for entry in entries}
    assert listed.issuperset(mesomer.__all__), f"give a topic to {set(mesomer.__all__) - listed}"
    yield "# Python API\n"
    yield "These names of `mesomer` are public, and every submodule is internal. They use bohr and hartree."
    yield "[The examples](../examples/README.md) use them. `make docs` writes this page from the docstrings.\n"
    for topic, entries in _TOPICS.items():
        yield f"## {topic}\n"
        for entry in entries:
            thing = getattr(mesomer, entry) if isinstance(entry, str) else entry
            yield f"### `{thing.__name__}`{'' if isinstance(entry, str) else ', as a result holds it'}\n"
            if is_called := inspect.isfunction(thing) or entry in ("Molecule", "QualitativeVB"):
                call = _call(thing.__name__, thing)
                yield "```text\n" + re.sub(r"(.{70,100}?,) (?=.{12})", "\\1\n    ", call) + "\n```\n"
            summary, _, section = (inspect.getdoc(thing) or "").partition("\nArgs:\n")
            yield f"{_prose(summary)}\n"
            if inspect.isclass(thing):
                yield from _members(thing)
            yield from _parameters(thing, is_called, section)


def pages() -> dict[str, str]:
    texts = {"keys.md": "\n".join(keys_page()), "api.md": "\n".join(api_page())}
    return {name: re.sub("\n{3,}", "\n\n", text).strip() + "\n" for name, text in texts.items()}


if __name__ == "__main__":
    for name, text in pages().items():
        (Path(__file__).parents[1] / "docs" / name).write_text(text, encoding="utf-8")
