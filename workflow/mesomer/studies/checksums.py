"""Tells whether a stored result is still what was written. netCDF itself reads damaged numbers without a word."""

import hashlib
import re
from pathlib import Path

from mesomer.core.errors import InputError
from mesomer.io.atomic import atomic
from mesomer.studies.job import SCRATCH, WORK


def record_checksum(output: Path) -> None:
    with atomic(_record(output), Path(SCRATCH)) as temporary:
        temporary.write_bytes(_checksum(output))


def forget_checksum(output: Path) -> None:
    _record(output).unlink(missing_ok=True)


def is_intact(folder: Path, output: Path) -> bool:
    """A result with no checksum, as in an earlier release's folder, need only open."""
    record = folder / _record(output)
    if record.is_file() and re.fullmatch(rb"[0-9a-f]{64}", expected := record.read_bytes()):
        return _checksum(folder / output) == expected
    from mesomer.io import store

    try:
        store.read(folder / output)
    except InputError:
        return True  # It is whole, and of another format version.
    except Exception:  # HDF5 fails in many ways.
        return False
    return True


def _record(output: Path) -> Path:
    return Path(WORK, "checksums", hashlib.sha256(output.as_posix().encode()).hexdigest()[:16])


def _checksum(path: Path) -> bytes:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest().encode()
