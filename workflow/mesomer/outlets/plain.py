"""A result as plain data, for JSON."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from mesomer.core.quantities import is_part, quantities_of


def plain(value: Any) -> Any:
    """JSON has no NaN, so that becomes null."""
    if is_part(value):
        return _entries(value, shared=True) | _entries(value, shared=False)
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, Mapping):
        return {key: plain(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return [_entries(inner, shared=False) if is_part(inner) else plain(inner) for inner in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _entries(part: Any, shared: bool) -> dict[str, Any]:
    entries = {}
    for name, about in quantities_of(part).items():
        if about.json and about.shared == shared:
            value = getattr(part, name)
            entries[name.lstrip("_") if about.json is True else about.json] = plain(value)
            if isinstance(value, list) and value and is_part(value[0]):
                entries |= _entries(value[0], shared=True)
    return entries
