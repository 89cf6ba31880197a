"""Expands a calculation's ``sweep`` into its cases."""

import itertools
import json
import math
import re
from dataclasses import dataclass
from typing import Any

from mesomer.core.errors import InputError, quote
from mesomer.core.molecule import element
from mesomer.studies.keys import lower_keys
from mesomer.studies.sections import as_molecule_section

MAX_CASES = 10_000

Label = str | int | float
Settings = dict[str, Any]


@dataclass(frozen=True)
class Axis:
    """A dimension of a sweep: for each label, the settings that it changes."""

    name: str
    changes: dict[Label, Settings]

    @property
    def keys(self) -> set[str]:
        return {key.strip().lower() for changes in self.changes.values() for key in changes}


def read_axes(sweep: Any) -> list[Axis]:
    """Read ``{key: [values]}``, or ``{name: {label: {key: value, ...}}}`` for settings that change together."""
    if not isinstance(sweep, dict):
        raise InputError("a sweep lists values by key, as in {basis: [6-31g, cc-pvdz]}.")
    axes = [_axis(name.strip(), values) for name, values in sweep.items()]
    if len({axis.name.lower() for axis in axes}) < len(axes):
        raise InputError("a key stands twice, in different letter case. Keep one.")
    for first, second in itertools.combinations(axes, 2):
        if shared := first.keys & second.keys:
            raise InputError(f"both {quote(first.name)} and {quote(second.name)} set {quote(min(shared))}. Keep one.")
    if (count := math.prod(len(axis.changes) for axis in axes)) > MAX_CASES:
        raise InputError(f"the sweep has {count} cases, and the limit is {MAX_CASES}. Split it into studies.")
    return axes


def _axis(name: str, values: Any) -> Axis:
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,63}(\.[A-Za-z0-9_]{1,64}){0,5}", name) or name in (
        "error",
        "warnings",
    ):
        raise InputError(f"{quote(name)} cannot name an axis. Use a key, such as basis or molecule.charge.")
    if isinstance(values, dict) and values and all(isinstance(changes, dict) for changes in values.values()):
        return Axis(name, dict(values))
    if not isinstance(values, list) or not values:
        raise InputError(f"{quote(name)} needs a list of values, or labels that each hold settings.")
    numeric = all(isinstance(value, int | float) and not isinstance(value, bool) for value in values)
    changes = {value if numeric else _label(value): {name: value} for value in values}
    if len(changes) < len(values):
        raise InputError(f"{quote(name)} lists a value twice. Keep one.")
    return Axis(name if "." in name else name.lower(), changes)


def _label(value: Any) -> str:
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)


def cases(base: Settings, axes: list[Axis]) -> list[tuple[tuple[Label, ...], Settings]]:
    """Return the labels and settings of every combination, with the last axis running fastest."""
    expanded = []
    for point in itertools.product(*(axis.changes for axis in axes)):
        changes = [item for axis, label in zip(axes, point, strict=True) for item in axis.changes[label].items()]
        settings = base
        # Whole sections go first, so that "molecule.charge" applies to every "molecule".
        for key, value in sorted(changes, key=lambda change: change[0].count(".")):
            settings = with_setting(settings, key, value)
        expanded.append((point, settings))
    return expanded


def with_setting(settings: Settings, dotted_key: str, value: Any) -> Settings:
    """Return a copy with one value replaced, at a key such as ``parameters.H.chi``."""
    key, _, rest = dotted_key.partition(".")
    key, settings = key.strip().lower(), lower_keys(settings)
    if not rest:
        return settings | {key: value}
    section = as_molecule_section(settings.get(key)) if key == "molecule" else settings.get(key)
    if key == "parameters" and isinstance(section, dict):
        section = {element(label): values for label, values in section.items()}
    if section is not None and not isinstance(section, dict):
        raise InputError(
            f"{quote(dotted_key)} cannot be set, since {quote(key)} holds no keys. Write it out in the study."
        )
    return settings | {key: with_setting(section or {}, rest, value)}
