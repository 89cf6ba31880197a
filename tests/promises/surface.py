"""Describes the public surface of whichever mesomer is imported: ``python surface.py > release/surface.json``."""

import dataclasses
import inspect
import json
import subprocess
import sys
from functools import cache

import mesomer
import typer
from mesomer.cli.main import app


def parameters(function):
    """Return each parameter's name, kind and default. The order matters to a caller who passes them by position."""
    return [
        [p.name, p.kind.name, "required" if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
        if not p.name.startswith("_")
    ]


def python_api():
    found = {}
    for name in mesomer.__all__:
        thing = getattr(mesomer, name)
        if not inspect.isclass(thing):
            found[name] = parameters(thing)
            continue
        fields = [field.name for field in dataclasses.fields(thing)] if dataclasses.is_dataclass(thing) else []
        defined = [member for base in thing.__mro__ if base.__module__.startswith("mesomer") for member in vars(base)]
        for member in sorted(member for member in {*defined, *fields} if not member.startswith("_")):
            value = getattr(thing, member, None)
            found[f"{name}.{member}"] = parameters(value) if inspect.isroutine(value) and callable(value) else []
        found |= {f"{name} is {base.__name__}": [] for base in thing.__mro__[1:-1]}
        if name in ("Molecule", "QualitativeVB"):
            found[name] = parameters(thing)
    return found


@cache
def flags():
    commands = typer.main.get_command(app).commands
    options = ((name, p) for name, command in commands.items() for p in command.params)
    return sorted(f"{name} {flag}" for name, p in options for flag in (*p.opts, *p.secondary_opts) if flag[0] == "-")


@cache
def study_keys():
    """Return every key, by its path, and every word that a key can take, as "path=word"."""
    schema = json.loads(subprocess.run([sys.executable, "-m", "mesomer", "schema"], capture_output=True).stdout)

    def walk(node, path, above=()):
        if not isinstance(node, dict) or node.get("$ref") in above:
            return
        if "$ref" in node:
            above = (*above, node["$ref"])
            node = schema["$defs"][node["$ref"].rpartition("/")[2]]
        inner = [part for kind in ("anyOf", "oneOf", "allOf") for part in node.get(kind, ())]
        for part in (*inner, *(node.get(kind) for kind in ("items", "additionalProperties", "then"))):
            yield from walk(part, path, above)
        yield from (f"{path}={word}" for word in node.get("enum", [node["const"]] if "const" in node else []))
        for key, part in node.get("properties", {}).items():
            yield f"{path}.{key}"
            yield from walk(part, f"{path}.{key}", above)

    return sorted({path.removeprefix(".") for path in walk(schema, "")})


if __name__ == "__main__":
    lines = {"python": [{name: value} for name, value in python_api().items()], "flags": flags(), "keys": study_keys()}
    parts = (f'"{kind}": [\n' + ",\n".join(map(json.dumps, items)) + "\n]" for kind, items in lines.items())
    print("{\n" + ",\n".join(parts) + "\n}")
