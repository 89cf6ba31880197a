"""The two ways in which mesomer fails."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class MesomerError(Exception):
    """An error whose message is meant for the user."""


class InputError(MesomerError, ValueError):
    """The input is wrong or ambiguous. The commands exit with status 2."""


class CalculationError(MesomerError, RuntimeError):
    """A calculation failed or did not converge. The commands exit with status 1."""


def quote(value: object) -> str:
    """Return a user's value in quotes, on one line and short enough for a message."""
    text = "".join(character if character.isprintable() else "?" for character in str(value)[:61])
    return f'"{text[:57]}..."' if len(text) > 60 else f'"{text}"'


def listed(words: Iterable[str], conjunction: str = "and") -> str:
    """Return "a, b and c"."""
    *others, last = words
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def plural(count: float, noun: str) -> str:
    return noun if count == 1 else f"{noun}s"


def counted(count: int, noun: str) -> str:
    """Return "1 bond" or "2 bonds"."""
    return f"{count} {plural(count, noun)}"


def suggest(word: object, choices: Iterable[str]) -> str:
    """Return a sentence that offers the nearest choice, or lists them all."""
    by_lower_case = {choice.lower(): choice for choice in choices}
    if close := get_close_matches(str(word)[:60].lower(), by_lower_case, n=1):
        return f'Did you mean "{by_lower_case[close[0]]}"?'
    return f"Choose from: {', '.join(by_lower_case.values())}."


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put ``place`` in front of the message of any input error raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
