"""The flags that the options of a valence-bond calculation give."""

import inspect
from collections.abc import Callable
from dataclasses import Field, fields
from typing import Annotated, Any, get_args

import typer

from mesomer.analyses.vb.options import ABOUT, Options, described

_MANY_CHOICES = 4


def flag_help(name: str) -> str:
    meaning, _, by_default = described(name).partition("; by default ")
    return f"{meaning[0].upper()}{meaning[1:]}." + f"  [default: {by_default}]" * bool(by_default)


def with_option_flags(after: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Show Typer a flag for each option, ``after`` one parameter. The command gets None for one not given."""

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        *own, _ = (p.replace(kind=p.KEYWORD_ONLY) for p in inspect.signature(command).parameters.values())
        place = [parameter.name for parameter in own].index(after) + 1
        own[place:place] = [_flag(field) for field in fields(Options) if not ABOUT[field.name].handwritten]
        command.__signature__ = inspect.Signature(own)  # type: ignore[attr-defined]
        command.__annotations__ = {parameter.name: parameter.annotation for parameter in own}
        return command

    return decorate


def _flag(field: Field[Any]) -> inspect.Parameter:
    about, kinds = ABOUT[field.name], get_args(field.type) or (field.type,)
    kind: Any = next((kind for kind in (bool, int) if kind in kinds and str not in kinds), str)
    # An option that is simply off by default needs no flag to turn it off.
    names = [f"--{field.name.replace('_', '-')}"] * (field.default is False)
    option = typer.Option(
        *names,
        help=flag_help(field.name),
        metavar="|".join(about.choices) if 0 < len(about.choices) < _MANY_CHOICES else None,
        min=about.minimum,
    )
    return inspect.Parameter(
        field.name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=Annotated[kind | None, option]
    )
