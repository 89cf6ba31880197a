"""YAML as chemists mean it: ``NO`` is a molecule, ``1e-8`` is a number, and a repeated key is a mistake."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from mesomer.core.decoding import read_text
from mesomer.core.errors import InputError, located, quote
from mesomer.io.text import is_integer, is_real, plain, real

MAX_BYTES = 2 * 2**20
MAX_DEPTH = 32
MAX_VALUES = 200_000
_CONSTANTS = {"true": True, "false": False, "null": None, "~": None, "": None}
_Loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)

Keys = tuple[str | int, ...]


@dataclass(frozen=True)
class Document:
    """The data of a file, and the line on which each key or item stands."""

    name: str
    data: Any
    lines: dict[Keys, int]

    def place(self, keys: Sequence[str | int]) -> str:
        """Name the file and the line of the deepest of ``keys`` that it holds."""
        lowered = tuple(key.lower() if isinstance(key, str) else key for key in keys)
        for length in range(len(lowered), 0, -1):
            if lowered[:length] in self.lines:
                return f"{self.name}, line {self.lines[lowered[:length]]}"
        return self.name


def read_yaml(path: Path) -> Document:
    return parse_yaml(read_text(path, MAX_BYTES, is_shown=True), str(path))


def parse_yaml(text: str, name: str) -> Document:
    text = re.sub(r"(?m)^[ \t\xa0]+", lambda blanks: blanks[0].replace("\xa0", " ").expandtabs(4), text)
    text = re.sub(r"(?<=[:,-])[\t\xa0]+", " ", text)
    try:
        _check_depth(text, name)
        root = yaml.compose(text, Loader=_Loader)
    except (yaml.YAMLError, UnicodeError) as error:
        mark = getattr(error, "problem_mark", None)
        place = f"{name}, line {mark.line + 1}" if mark else name
        problem = " ".join(filter(None, (getattr(error, key, None) for key in ("context", "problem", "reason"))))
        raise InputError(f"{place}: is not valid YAML ({problem}).") from None
    builder = _Builder(name)
    return Document(name, None if root is None else builder.build(root, ()), builder.lines)


def _check_depth(text: str, name: str) -> None:
    """Count brackets on the event stream, since composing a deep tree would overflow the stack."""
    depth = 0
    for event in yaml.parse(text, Loader=_Loader):
        depth += isinstance(event, yaml.CollectionStartEvent) - isinstance(event, yaml.CollectionEndEvent)
        if depth > MAX_DEPTH:
            raise InputError(
                f"{name}, line {getattr(event.start_mark, 'line', 0) + 1}: nests deeper than {MAX_DEPTH} levels."
            )


class _Builder:
    """Turns nodes into plain data. Aliases are expanded, and count against the limits each time."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.lines: dict[Keys, int] = {}
        self.values = 0

    def place(self, node: yaml.Node) -> str:
        return f"{self.name}, line {node.start_mark.line + 1}"

    def build(self, node: yaml.Node, keys: Keys, depth: int = 0) -> Any:
        self.values += 1
        if self.values > MAX_VALUES or depth > MAX_DEPTH:
            raise InputError(
                f"{self.place(node)}: with its aliases expanded, the file passes the limit of "
                f"{MAX_VALUES} values or {MAX_DEPTH} levels."
            )
        self.lines.setdefault(keys, node.start_mark.line + 1)
        if isinstance(node, yaml.SequenceNode):
            return [self.build(item, (*keys, index), depth + 1) for index, item in enumerate(node.value)]
        if isinstance(node, yaml.MappingNode):
            return self.mapping(node, keys, depth + 1)
        with located(self.place(node)):
            return node.value if getattr(node, "style", None) else _scalar(node.value)

    def mapping(self, node: yaml.MappingNode, keys: Keys, depth: int) -> dict[str, Any]:
        merged: dict[str, Any] = {}
        written: dict[str, Any] = {}
        for key, value in node.value:
            if not isinstance(key, yaml.ScalarNode):
                raise InputError(f"{self.place(key)}: a key must be plain text.")
            if key.value == "<<":
                for source in value.value if isinstance(value, yaml.SequenceNode) else [value]:
                    if not isinstance(source, yaml.MappingNode):
                        raise InputError(f'{self.place(key)}: "<<" can only merge keys with values.')
                    merged = self.build(source, keys, depth) | merged
            elif key.value in written:
                raise InputError(f"{self.place(key)}: the key {quote(key.value)} stands twice. Keep one.")
            else:
                self.lines[(*keys, key.value.lower())] = key.start_mark.line + 1
                written[key.value] = self.build(value, (*keys, key.value.lower()), depth)
        return merged | written


def _scalar(text: str) -> Any:
    word = plain(text)
    if word.lower() in _CONSTANTS:
        return _CONSTANTS[word.lower()]
    if is_integer(word):
        return int(word)
    return real(word) if is_real(word) else text
