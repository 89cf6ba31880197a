"""Warnings, which reach a command's user, a study's report and a Python caller alike."""

import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import takewhile
from traceback import walk_stack

# For a paragraph of methods: words without their full stop, and the source to cite for them.
Sentence = tuple[str, str | None]

# What is said of a geometry that we have made, unless it is about to be optimised.
ADVICE_TO_OPTIMISE = " Optimise it before you quote a number."

_collected: ContextVar[list[str] | None] = ContextVar("notes", default=None)


class MesomerWarning(UserWarning):
    """The category of every warning that the commands would print. A result also keeps its own in ``warnings``."""


class InputWarning(MesomerWarning):
    """An input states something that the calculation does not use."""


def note(message: str, category: type[MesomerWarning] = InputWarning) -> None:
    """Hand a message to whoever collects them, or else raise it as a Python warning at the caller's own line."""
    notes = _collected.get()
    if notes is None:
        modules = (frame.f_globals.get("__name__", "") for frame, _ in walk_stack(sys._getframe()))
        depth = len(list(takewhile(lambda module: module.startswith("mesomer."), modules)))
        warnings.warn(message, category, stacklevel=depth + 1)
    elif message not in notes:
        notes.append(message)


def note_doubts(messages: Iterable[str]) -> None:
    """Pass on what casts doubt on a result."""
    for message in messages:
        note(message, MesomerWarning)


@contextmanager
def collected_notes() -> Iterator[list[str]]:
    """Yield the list that gathers the notes of all that runs inside."""
    notes: list[str] = []
    token = _collected.set(notes)
    try:
        yield notes
    finally:
        _collected.reset(token)
