"""The one place where users' files are decoded."""

import codecs
import re
from pathlib import Path

from mesomer.core.errors import InputError, quote
from mesomer.core.notices import warn

MAX_FILE_BYTES = 16 * 2**20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_text(path: Path, max_bytes: int = MAX_FILE_BYTES, is_shown: bool = False) -> str:
    """Return a file's text, with ``\\n`` line ends, whatever encoding it was saved in.

    Keywords and numbers are ASCII, so a wrong guess at a code page matters only where the text ``is_shown``.
    """
    try:
        with path.open("rb") as file:
            data = file.read(max_bytes + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read ({getattr(error, 'strerror', error)}).") from None
    if len(data) > max_bytes:
        raise InputError(f"{path}: is larger than the limit of {max_bytes // 2**20} MiB.")
    try:
        text, is_guess = _decode(data)
    except UnicodeDecodeError:
        text, is_guess = "\0", False
    if "\0" in text:
        raise InputError(f"{path}: is not a text file. Save it as UTF-8 text.")
    if is_shown and is_guess and (word := re.search(r"\S*[^\0-\x7f]\S*", re.sub("#.*", "", text))):
        warn(
            "guessed-encoding",
            f"{path}: It is not saved as UTF-8, so its letters were read as Western European ones, as in "
            f"{quote(word[0])}. If that is not what you wrote, save it as UTF-8.",
        )
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _decode(data: bytes) -> tuple[str, bool]:
    """Return the text, and whether its encoding is only a guess."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding), False
    if data.count(0) > len(data) / 4:
        return data.decode("utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"), False
    try:
        return data.decode("utf-8"), False
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace"), True
