"""Spares a short-lived process most of Python's searches for garbage."""

import atexit
import gc

# Python's default of 700 has it search the libraries again and again while they load.
_OBJECTS_BETWEEN_COLLECTIONS = 50_000


def collect_garbage_seldom() -> None:
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    # The last search, through all that the libraries have loaded, would take 0.4 s.
    atexit.register(gc.freeze)
