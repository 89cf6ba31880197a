"""Plans every paper for a plain ``snakemake``, which no mesomer command has launched."""

import tempfile
from collections.abc import Sequence
from pathlib import Path

from mesomer.launch.arguments import Intent, intent_of
from mesomer.launch.folder import claim, make_ready
from mesomer.launch.plan import Plan
from mesomer.launch.rehearsal import mirror
from mesomer.launch.requests import paper_requests


def prepare(folder: Path, arguments: Sequence[str], dry_run: bool) -> tuple[Path, object]:
    """Return the folder to work in, and its lock or its stand-in, which the caller must keep for the run."""
    plan, intent = Plan(paper_requests([])), intent_of(arguments) or Intent(dry_run)
    if not intent.dry_run:
        lock = claim(folder)
        make_ready(folder, plan, intent)
        return folder, lock
    stand_in = tempfile.TemporaryDirectory()
    mirror(folder, Path(stand_in.name), plan.studies)
    make_ready(Path(stand_in.name), plan, intent)
    return Path(stand_in.name), stand_in
