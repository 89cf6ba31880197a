"""What is said about a part of an input that could not be used."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_collected: ContextVar[list[str] | None] = ContextVar("notes", default=None)


class InputWarning(UserWarning):
    """An input states something that the calculation does not use."""


def note(message: str) -> None:
    """Hand a message to whoever collects them, or else raise it as a Python warning."""
    notes = _collected.get()
    if notes is None:
        warnings.warn(message, InputWarning, stacklevel=2)
    elif message not in notes:
        notes.append(message)


@contextmanager
def collected_notes() -> Iterator[list[str]]:
    """Yield the list that gathers the notes of all that runs inside."""
    notes: list[str] = []
    token = _collected.set(notes)
    try:
        yield notes
    finally:
        _collected.reset(token)
