"""A mapping in a study, and the keys that declared options give it."""

from collections.abc import Iterable, Sequence
from typing import Annotated, Any, Literal, get_args, get_type_hints

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, create_model, model_validator

from mesomer.core.errors import InputError
from mesomer.core.options import Options
from mesomer.io.typed import ATOM_LISTS

LowerCase = BeforeValidator(lambda value: value.strip().lower() if isinstance(value, str) else value)
Text = Annotated[str, BeforeValidator(lambda value: str(value) if isinstance(value, int | float) else value)]
_Atoms = Annotated[
    list[int],
    BeforeValidator(
        lambda value: ATOM_LISTS.read(str(value)) if isinstance(value, str | int) else value,
        json_schema_input_type=list[int] | int | str,
    ),
]
# What a study may write for a type of Python. YAML reads words such as 1 or 4. as numbers.
_AS_WRITTEN: dict[Any, Any] = {
    str | None: Text | None,
    str | Sequence[str] | None: str | list[Text] | None,
    Sequence[Sequence[int]]: list[_Atoms],
}


def lower_keys(data: dict[str, Any]) -> dict[str, Any]:
    lowered = {key.strip().lower(): value for key, value in data.items()}
    if len(lowered) < len(data):
        raise InputError("a key stands twice, in different letter case. Keep one.")
    return lowered


class Section(BaseModel):
    """A mapping in a study. Its keys may have any letter case, and an unknown one is an error."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _any_letter_case(cls, data: Any) -> Any:
        return lower_keys(data) if isinstance(data, dict) else data


def keys_of(options: type[Options], names: Iterable[str] | None = None) -> Any:
    """Return a base class for a section, with a key for each of the options, or for each of those ``names``."""
    types, keys = get_type_hints(options), dict[str, Any]()
    for name in options.declared() if names is None else names:
        option, kind, default = options.declared()[name], types[name], getattr(options, name)
        if option.choices:
            kind = Annotated[Literal[option.choices] | None if default is None else Literal[option.choices], LowerCase]
        elif kind in _AS_WRITTEN:
            kind = _AS_WRITTEN[kind]
        elif default == ():
            kind = list[get_args(kind)[0]]  # type: ignore[misc]
        default = [] if default == () else default
        keys[name] = kind, Field(default=default, ge=option.minimum, le=option.maximum, description=option.help)
    return create_model("Keys", __base__=Section, **keys)
