"""What the readers of Gaussian's and ORCA's outputs share."""

import re
from collections import deque
from collections.abc import Mapping, Sequence

from mesomer.core.errors import InputError
from mesomer.core.notices import warn

# A program's last words stand within this many characters of the end, before those of a queueing system.
ENDING = 3000


def last_match(pattern: str, text: str) -> re.Match[str] | None:
    return next(iter(deque(re.finditer(pattern, text, re.MULTILINE), maxlen=1)), None)


def refuse_any(patterns: Mapping[str, str], text: str) -> None:
    """Refuse an output that shows one of the things which make its atoms other than one whole molecule."""
    for what, pattern in patterns.items():
        if re.search(pattern, text, re.MULTILINE):
            raise InputError(f"its calculation has {what}. Write the atoms that you mean in an xyz file.")


def warn_of_job(name: str, *, finished: bool, is_path: bool, later_job: bool, unused: Sequence[str]) -> None:
    if not finished:
        warn(
            "unfinished-calculation",
            f"{name}: Its calculation did not finish, so the last geometry may be far from a stationary point.",
        )
    if is_path:
        warn(
            "one-of-several-geometries",
            f"{name}: It follows a scan, a path or a trajectory, of which only the last geometry is read.",
        )
    if later_job:
        warn(
            "one-of-several-geometries",
            f"{name}: Its last job prints no geometry, so the molecule is that of an earlier job.",
        )
    for what in unused:
        warn(
            "unused-input",
            f"{name}: Its {what} is not used: only the last geometry, the charge and the multiplicity are read.",
        )
