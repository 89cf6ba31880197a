"""The files of ``--optimise OUT``. Each step is written at once, and no input or finished geometry is lost to one."""

import glob
import re
from pathlib import Path

from mesomer.chemistry.mo.relaxation import Relaxed, stage_of
from mesomer.cli import terminal
from mesomer.core.errors import InputError
from mesomer.core.molecule import Molecule
from mesomer.core.notices import Remark, announce, collected_notices
from mesomer.io.molecules import read_molecule

_UNFINISHED = "unfinished"


class GeometryFiles:
    """The main state goes to ``out``, and each other state to a file with its suffix, as in ``out.delocalised.xyz``."""

    def __init__(self, out: Path, source: str) -> None:
        self.out, self.source = out, Path(source)
        self.is_resumed = bool(_stage_in(self.source))
        self.first_state, self.latest = "", out
        family = [out, *_beside(out)]
        # Only a file that an optimisation wrote may be replaced by its own continuation.
        for path in () if self.is_resumed else family:
            terminal.check_not_input(path, source)
        self.finished = {path for path in family if path.exists() and not _is_unfinished(path)}

    def final_path(self, step: Relaxed) -> Path:
        return _with_word(self.out, step.suffix) if step.suffix else self.out

    def keep(self, step: Relaxed) -> None:
        """Until the main state has begun, ``out`` follows the first state, so that a stopped run always leaves it."""
        self.first_state = self.first_state or step.state
        final = self.final_path(step)
        self.latest = self._write(step, final, step.converged)
        if step.state == self.first_state and final != self.out and not self._holds_later_work(step):
            self._write(step, self.out, is_final=False)

    def resume(self, state: str, start: Molecule) -> Molecule | None:
        """Return where the run that wrote the input had taken this ``state``."""
        if not self.is_resumed:
            return None
        stem = re.sub(rf"(\.(delocalised|structure[\d+]+|{_UNFINISHED}))+$", "", self.source.stem)
        main = self.source.with_stem(stem)
        newest_first = sorted(filter(Path.exists, [main, *_beside(main)]), key=lambda path: -path.stat().st_mtime_ns)
        for path in (self.source, *newest_first):
            if (stage := _stage_in(path)) and stage[0] == state and (found := _read(path, start)):
                if path != self.source:
                    announce([Remark("resumed-geometry", f"The geometry of {state} goes on from {path}.")])
                return found
        return None

    def _holds_later_work(self, step: Relaxed) -> bool:
        stage = _stage_in(self.out)
        return self.is_resumed and stage is not None and stage[0] != step.state

    def _write(self, step: Relaxed, path: Path, is_final: bool) -> Path:
        aside = _with_word(path, _UNFINISHED)
        with terminal.writing(aside if path in self.finished and not is_final else path) as target:
            target.write_text(step.xyz, encoding="utf-8")
        if is_final and _stage_in(aside):
            aside.unlink()
        return target


def _with_word(path: Path, word: str) -> Path:
    return path.with_stem(f"{path.stem}.{word}")


def _beside(path: Path) -> list[Path]:
    words = ("delocalised*", "structure[0-9]*", _UNFINISHED)
    return [found for word in words for found in path.parent.glob(f"{glob.escape(path.stem)}.{word}{path.suffix}")]


def _stage_in(path: Path) -> tuple[str, bool] | None:
    """Return the state whose geometry an optimisation wrote to this file, and whether that converged."""
    try:
        with path.open(encoding="utf-8") as lines:
            return stage_of([lines.readline(1000) for _ in range(2)][1])
    except (OSError, ValueError):
        return None


def _is_unfinished(path: Path) -> bool:
    stage = _stage_in(path)
    return stage is not None and not stage[1]


def _read(path: Path, like: Molecule) -> Molecule | None:
    try:
        with collected_notices():
            found = read_molecule(path)
    except InputError:
        return None
    is_same = (found.symbols, found.charge, found.unpaired) == (like.symbols, like.charge, like.unpaired)
    return found if is_same else None
