"""What a result reports is declared once, on its field or property. Its JSON, dataset and manual are made from that."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, is_dataclass
from functools import cache, cached_property
from typing import Any, TypeVar

T = TypeVar("T")


@dataclass(frozen=True)
class Quantity:
    """A number, a text, an array over the blank-separated ``dims``, or a part that has quantities of its own.

    A mapping labels its one dimension by its keys. A list of parts is stacked along its one dimension.

    Args:
        label: what it is, for the axis of a plot and for the manual
        json: its key, if that is not its name, or False to leave it out
        stored: likewise its variable in a dataset. For a part, a pattern such as "diabatic_{}" renames all of its
            variables. A mapping of arrays is stored as several variables, whose names are given by its keys
        headline: a study's report plots it
        first: its last dimension is numbered from this
        always: it is stored even when it is empty, and as NaN when it is None
        shared: it is the same in all the parts of a list, and so is given once
    """

    label: str
    units: str = "1"
    dims: str = ""
    json: str | bool = True
    stored: str | bool | Mapping[str, str] = True
    headline: bool = False
    first: int | None = None
    always: bool = False
    shared: bool = False


def quantity(label: str, units: str = "1", dims: str = "", **details: Any) -> Any:
    """Declare a field. The ``details`` are those of Quantity, and those of a dataclass's field."""
    of_field = {key: details.pop(key) for key in ("default", "default_factory", "repr", "kw_only") if key in details}
    return field(metadata={"quantity": Quantity(label, units, dims, **details)}, **of_field)


def reported(
    label: str, units: str = "1", dims: str = "", cached: bool = False, **details: Any
) -> Callable[[Callable[[Any], T]], T]:
    """Declare a property. A private one is reported by its name without the underscore."""

    def declare(getter: Any) -> Any:
        getter.quantity = Quantity(label, units, dims, **details)
        return cached_property(getter) if cached else property(getter)

    return declare


def quantities_of(thing: Any) -> dict[str, Quantity]:
    """Return those of a class or an instance by name: its fields, and then its properties."""
    return _declared(thing if isinstance(thing, type) else thing.__class__)


@cache
def _declared(kind: type) -> dict[str, Quantity]:
    if not is_dataclass(kind):
        return {}
    found = {each.name: each.metadata["quantity"] for each in fields(kind) if "quantity" in each.metadata}
    for base in reversed(kind.__mro__):
        for name, member in vars(base).items():
            getter: Any = getattr(member, "fget", None) or getattr(member, "func", None)
            if hasattr(getter, "quantity"):
                found[name] = getter.quantity
    return found


def is_part(value: object) -> bool:
    return bool(quantities_of(value))
