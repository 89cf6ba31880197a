"""How each attempt at a case ended, kept on disk so that it outlives a job that a cluster kills."""

import os
from dataclasses import dataclass
from pathlib import Path

from mesomer.studies.job import WORK

ATTEMPTS = f"{WORK}/attempts"
ALLOWED_VARIABLE = "MESOMER_ATTEMPTS"
_VANISHED = "ended without a word, as happens when a cluster kills the whole job or its node fails."


@dataclass(frozen=True)
class Attempts:
    """A line for each attempt at the case of ``specification`` that has not given a result."""

    specification: Path

    @property
    def _path(self) -> Path:
        return Path(ATTEMPTS) / self.specification.stem

    @property
    def endings(self) -> list[str]:
        return self._path.read_text(encoding="utf-8").splitlines() if self._path.is_file() else []

    @property
    def spent(self) -> bool:
        return len(self.endings) >= int(os.environ.get(ALLOWED_VARIABLE, "1"))

    @property
    def verdict(self) -> str:
        endings = self.endings
        if not endings:
            return "the job could not be started. Snakemake's log, in .snakemake/log, says why."
        tries = f"was tried {len(endings)} times, and at last " if len(endings) > 1 else ""
        return f"the job {tries}{endings[-1]}"

    def begin(self) -> None:
        self._write([*self.endings, _VANISHED])

    def end(self, ending: str) -> None:
        """Say how the attempt that has begun came to nothing."""
        if endings := self.endings:
            self._write([*endings[:-1], " ".join(ending.split())])

    def forget(self) -> None:
        self._path.unlink(missing_ok=True)

    def _write(self, endings: list[str]) -> None:
        self._path.parent.mkdir(parents=True, exist_ok=True)
        self._path.write_text("\n".join(endings) + "\n", encoding="utf-8")
