"""Why a row differs from the printed value. Each cause but the last rests on a calculation of the pipeline."""

from enum import StrEnum


class Cause(StrEnum):
    """One change to the source's own numbers gives ours; or the choices that it leaves open span its value; or another
    reading of it gives its value, and keeps the rows that agreed."""

    SOURCE_ERROR = "source error"
    NOT_STATED = "not stated"
    OTHER_READING = "another reading"
    UNEXPLAINED = "unexplained"

    @property
    def opening(self) -> str:
        """Return the first sentence of a reason."""
        return {
            Cause.SOURCE_ERROR: "Probably an error in the source.",
            Cause.NOT_STATED: "The source leaves it open.",
            Cause.OTHER_READING: "Another reading gives it.",
            Cause.UNEXPLAINED: "Unexplained.",
        }[self]


def if_shown(cause: Cause, is_shown: object) -> Cause:
    """Return the ``cause`` only if the numbers bear it out."""
    return cause if is_shown else Cause.UNEXPLAINED
