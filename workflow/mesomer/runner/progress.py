"""Shows how far a run is, from the results that its jobs have stored."""

import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

_BAR_WIDTH = 30
# Between two looks at the folder, on a terminal and in a log.
_SECONDS_ON_A_TERMINAL, _SECONDS_IN_A_LOG = 1, 15


@contextmanager
def progress_bar(results: Sequence[Path]) -> Iterator[None]:
    start, ended, is_terminal = time.monotonic(), threading.Event(), sys.stderr.isatty()

    def show(end: str) -> None:
        done, (minutes, seconds) = sum(map(Path.is_file, results)), divmod(round(time.monotonic() - start), 60)
        bar = ("#" * (_BAR_WIDTH * done // len(results))).ljust(_BAR_WIDTH, ".")
        print(
            f"[{bar}] {done} of {len(results)} jobs done after {minutes}:{seconds:02}",
            end=end,
            file=sys.stderr,
            flush=True,
        )

    def watch() -> None:
        while not ended.wait(_SECONDS_ON_A_TERMINAL if is_terminal else _SECONDS_IN_A_LOG):
            show("\r" if is_terminal else "\n")

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        ended.set()
        watcher.join()
    show("\n")
