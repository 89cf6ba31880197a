"""How much memory there is, so that what cannot fit is refused before any work."""

import os
import resource
from collections.abc import Iterator
from pathlib import Path

import psutil

from mesomer.core.errors import InputError

_GROUPS = Path("/sys/fs/cgroup")


class TooLargeError(InputError):
    """The calculation needs more memory than there is. On a cluster its job is tried again with more."""


def available_memory() -> float:
    """Return the bytes that this process may still take, within the limits of its job, container and shell."""
    usage = psutil.Process().memory_info()
    room = [psutil.virtual_memory().available, *(limit - usage.rss for limit in _job_limits())]
    if (addresses := resource.getrlimit(resource.RLIMIT_AS)[0]) != resource.RLIM_INFINITY:
        room.append(addresses - usage.vms)
    return float(max(0, min(room)))


def require_memory(needed: float, subject: str, advice: str) -> None:
    """Refuse ``subject`` if it needs more bytes than are free. ``advice`` is a sentence on how to shrink it."""
    # Asking costs a millisecond, which a sweep of small cases would feel.
    if needed > 2**24 and needed > (free := available_memory()):
        raise TooLargeError(
            f"{subject} would need about {_size(needed)} of memory, and {_size(free)} is free. {advice}"
        )


def _size(count: float) -> str:
    return f"{count / 2**30:,.1f} GiB" if count >= 2**30 else f"{count / 2**20:.0f} MiB"


def _job_limits() -> Iterator[int]:
    """Yield the bytes that SLURM and the control groups allow. To SLURM, 0 means the whole node."""
    if (megabytes := os.environ.get("SLURM_MEM_PER_NODE", "")).isdecimal() and int(megabytes):
        yield int(megabytes) * 2**20
    for line in _text(Path("/proc/self/cgroup")).splitlines():
        _, controllers, name = line.split(":", 2)
        if controllers in ("", "memory"):
            group, file = Path(name.lstrip("/")), "memory.limit_in_bytes" if controllers else "memory.max"
            limits = (_text(_GROUPS / controllers / folder / file) for folder in (group, *group.parents))
            yield from (int(limit) for limit in limits if limit.isdecimal())


def _text(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8").strip()
    except OSError:
        return ""
