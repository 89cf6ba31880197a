"""Warnings and remarks, which reach a command's user, a study's report and a Python caller alike.

A warning casts doubt on a result. A remark only informs, as the list of a SMILES string's atoms does. Each has a code,
which docs/warnings.md explains. Programs and tests go by the code, so that the wording is free to change.
"""

import logging
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import takewhile
from traceback import walk_stack
from typing import Any, Self

# Options with their values. The value ``...`` leaves it to the user.
Advice = Mapping[str, Any]
Speller = Callable[[Advice], str]


class Notice(str):
    """The text of a warning, with its ``code``. ``advice`` holds the options that it suggests, by their Python names.

    ``finding`` is the text without that advice.
    """

    code: str
    finding: str
    advice: Advice

    def __new__(cls, code: str, text: str, finding: str | None = None, advice: Advice | None = None) -> Self:
        notice = super().__new__(cls, " ".join(text.splitlines()))
        notice.code, notice.finding, notice.advice = code, finding or text, advice or {}
        return notice

    def __getnewargs__(self) -> tuple[str, str]:  # type: ignore[override]
        return self.code, str(self)

    def advising(self, sentence: str, **advice: Any) -> Self:
        """Add a sentence, in which "{}" stands for the options as this user would write them."""
        return type(self)(self.code, f"{self} {sentence.format(spelled(**advice))}", self.finding, advice)

    def without_advice(self) -> Self:
        return type(self)(self.code, self.finding)

    def at(self, place: str) -> Self:
        """Put the file, the state or the point that it is about in front."""
        return type(self)(self.code, f"{place}: {self}", f"{place}: {self.finding}", self.advice)


class Remark(Notice):
    """Something worth knowing that casts no doubt on the result."""


class MesomerWarning(UserWarning):
    """The category of every warning that the commands would print. A result also keeps its own in ``warnings``."""

    @property
    def code(self) -> str:
        """Return the name of its kind, such as "intruder-state"."""
        return self.args[0].code


def _as_arguments(advice: Advice) -> str:
    text = ", ".join(f"the argument {name}" if value is ... else f"{name}={value!r}" for name, value in advice.items())
    return f"a molecule with {text}" if advice.keys() <= {"charge", "multiplicity"} else text


_speller: ContextVar[Speller] = ContextVar("speller", default=_as_arguments)
_collected: ContextVar[list[Notice] | None] = ContextVar("notices", default=None)


def spelled(**advice: Any) -> str:
    """Return options as flags, as study keys or as Python arguments, according to who is asking."""
    return _speller.get()(advice)


@contextmanager
def spelling(speller: Speller) -> Iterator[None]:
    """Let a front end spell the options in every warning and error that arises inside."""
    token = _speller.set(speller)
    try:
        yield
    finally:
        _speller.reset(token)


def warn(code: str, text: str) -> None:
    announce([Notice(code, text)])


def announce(notices: Iterable[Notice]) -> None:
    """Hand them to whoever collects them. Or else log each remark, and raise each warning at the caller's own line."""
    collected = _collected.get()
    for notice in notices:
        if collected is not None:
            if notice not in collected:
                collected.append(notice)
        elif isinstance(notice, Remark):
            logging.getLogger("mesomer").info(notice)
        else:
            modules = (frame.f_globals.get("__name__", "") for frame, _ in walk_stack(sys._getframe()))
            depth = len(list(takewhile(lambda module: module.startswith("mesomer."), modules)))
            warnings.warn(MesomerWarning(notice), stacklevel=depth + 1)


@contextmanager
def collected_notices() -> Iterator[list[Notice]]:
    """Yield the list that gathers the notices of all that runs inside."""
    notices: list[Notice] = []
    token = _collected.set(notices)
    try:
        yield notices
    finally:
        _collected.reset(token)


def warnings_and_remarks(notices: Iterable[Notice]) -> tuple[list[Notice], list[Notice]]:
    """Sort notices into the two kinds, and keep one of each that is repeated."""
    distinct = list(dict.fromkeys(notices))
    return [n for n in distinct if not isinstance(n, Remark)], [n for n in distinct if isinstance(n, Remark)]


def before_optimising(notices: Iterable[Notice]) -> list[Notice]:
    """Leave out those about a geometry that mesomer has made, which is then only the start."""
    of_the_start = {"xtb-geometry", "force-field-geometry", "bond-held", "shape-held", "geometry-of-other-state"}
    return [notice for notice in notices if notice.code not in of_the_start]
