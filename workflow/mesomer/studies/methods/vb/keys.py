"""The study keys that the options of a valence-bond calculation give."""

from collections.abc import Iterable, Sequence
from dataclasses import fields
from typing import Annotated, Any, Literal

from pydantic import Field, create_model

from mesomer.analyses.vb.options import ABOUT, Options, described
from mesomer.analyses.vb.table import Method, methods_taking
from mesomer.studies.sections import LowerCase, Section, Text

_FIELDS = {field.name: field for field in fields(Options)}


class OptionKeys(Section):
    def options(self) -> dict[str, Any]:
        """Return the options that are stated, as a task takes them."""
        names = {name for name in type(self).model_fields if name in ABOUT and not ABOUT[name].in_active}
        return self.model_dump(mode="json", include=names - {"method"}, exclude_defaults=True)


def keys_named(names: Iterable[str]) -> Any:
    """Return a base class for a section, with a key for each of these options."""
    keys: dict[str, Any] = {name: (_annotation(name), _field(name)) for name in names}
    return create_model("Keys", __base__=OptionKeys, **keys)


def keys_of(methods: Iterable[Method], without: Sequence[str] = ()) -> Any:
    """Return such a class for all the options of some methods, but for those that say what is active."""
    taken = {name for method in methods for name in method.takes}
    return keys_named(
        name
        for name, about in ABOUT.items()
        if (name in taken or about.harmless or not methods_taking(name))
        and not about.in_active
        and name not in ("method", *without)
    )


def _annotation(name: str) -> Any:
    if choices := ABOUT[name].choices:
        return Annotated[Literal[choices] | None, LowerCase]
    if _FIELDS[name].type == str | Sequence[str] | None:
        return str | list[Text] | None
    return Annotated[_FIELDS[name].type, LowerCase]


def _field(name: str) -> Any:
    return Field(
        default=_FIELDS[name].default, ge=ABOUT[name].minimum, le=ABOUT[name].maximum, description=described(name)
    )
