"""What the commands say beside their results, and their checks on the files that they write."""

import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from mesomer.core.errors import InputError
from mesomer.core.notices import Notice, Remark

_QUIET_SECONDS = 3


def print_notices(notices: Iterable[Notice]) -> None:
    for notice in notices:
        print(
            f"Note: {notice}" if isinstance(notice, Remark) else f"Warning: {notice} [{notice.code}]", file=sys.stderr
        )


def print_size(species: str, atoms: int, functions: int) -> None:
    print(f"{species} has {atoms} atoms and {functions} basis functions, so this takes a while.", file=sys.stderr)


class Progress:
    """Says on standard error how a run is getting on, once it has taken a few seconds, and at each geometry."""

    def __init__(self) -> None:
        self.due = time.monotonic() + _QUIET_SECONDS

    def __call__(self, stage: str, evaluations: int, energy: float) -> None:
        from mesomer.chemistry.mo.relaxation import GEOMETRY_STAGE

        is_step = stage.startswith(GEOMETRY_STAGE)
        self.say(f"{stage}: {'step' if is_step else 'evaluation'} {evaluations}, energy {energy:.8f}", at_once=is_step)

    def say(self, text: str, at_once: bool = False) -> None:
        if at_once or time.monotonic() > self.due:
            print(text, file=sys.stderr, flush=True)
            self.due = time.monotonic() + _QUIET_SECONDS


def check_output(path: Path, suffixes: Sequence[str]) -> None:
    """Refuse a file that could not be written, before the work and not after it."""
    if path.is_dir() or not path.parent.is_dir():
        raise InputError(f"{path}: cannot be written. Name a file in a folder that exists.")
    if suffixes and path.suffix.lower() not in suffixes:
        raise InputError(f"{path}: the name must end in {' or '.join(suffixes)}.")


def is_same_file(path: Path, source: str) -> bool:
    """The ``source`` may be a SMILES string, of any length."""
    try:
        return path.samefile(source)
    except (OSError, ValueError):
        return False


def check_not_input(path: Path, source: str) -> None:
    if is_same_file(path, source):
        raise InputError(f"{path}: this is the input, which would be overwritten. Name another file.")


@contextmanager
def writing(path: Path) -> Iterator[Path]:
    try:
        yield path
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror}).") from None
