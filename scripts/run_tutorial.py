"""Runs the commands of docs/tutorial.md, and writes what they print and draw back into the manual. `make docs` runs it.

A block of commands gets its output in the block of text that follows it. A picture that the page shows is the file of
the same name that the commands have made.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

PAGE = Path(__file__).parents[1] / "docs" / "tutorial.md"
_BLOCK = re.compile(r"(```(sh|python|yaml)\n([^`]*)```\n)(\n```text\n[^`]*```\n)?")
_PROGRESS = re.compile(r"^(.*: evaluation \d+,.*|.* \d+ of \d+ jobs done.*)\n", re.MULTILINE)


def _run(language: str, code: str, folder: Path) -> str:
    if language == "yaml":
        # Its first line is a comment with the name of the file.
        (folder / code.split()[1]).write_text(code, encoding="utf-8")
        return ""
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    command = ["bash", "-ec", code] if language == "sh" else [sys.executable, "-c", code]
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, check=False)
    if done.returncode:
        raise SystemExit(f"This failed:\n{code}{done.stderr}")
    return _PROGRESS.sub("", done.stdout + done.stderr).replace(f"{folder.resolve()}/", "")


def with_outputs(page: str, folder: Path) -> str:
    """Run every block in ``folder``, and return the page with today's outputs."""

    shutil.copy(PAGE.parents[1] / "examples" / "anilines.csv", folder)

    def renewed(block: re.Match[str]) -> str:
        output = _run(block[2], block[3], folder)
        return block[1] + (f"\n```text\n{output}```\n" if block[4] else "")

    return _BLOCK.sub(renewed, page)


def pictures(page: str, folder: Path) -> dict[Path, Path]:
    """Return the file that was made for each picture of the page."""
    shown = [PAGE.parent / name for name in re.findall(r"!\[.*\]\((.*)\)", page)]
    return {picture: next(folder.rglob(picture.name)) for picture in shown}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        PAGE.write_text(text := with_outputs(PAGE.read_text(encoding="utf-8"), Path(name)), encoding="utf-8")
        for shown, made in pictures(text, Path(name)).items():
            shutil.copy(made, shown)
