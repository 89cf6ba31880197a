import shutil
from pathlib import Path

import mesomer
from mesomer.runner.digest import code_digest

TASKS = ["mesomer.studies.methods.charges.qeq", "mesomer.studies.methods.mo.gvb"]


def changed_tasks(folder, file, old, new):
    shutil.copytree(Path(mesomer.__file__).parent, folder / "mesomer", ignore=shutil.ignore_patterns("__pycache__"))
    path = folder / "mesomer" / file
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))
    return [task.rpartition(".")[2] for task in TASKS if code_digest(task, sources=folder) != code_digest(task)]


def test_an_edit_reaches_exactly_the_tasks_that_import_it(tmp_path):
    assert changed_tasks(tmp_path / "a", "core/integrals/slater.py", "80.0", "90.0") == ["qeq"]
    assert changed_tasks(tmp_path / "b", "core/units.py", "627.", "628.") == ["qeq", "gvb"]


def test_docstrings_and_comments_reach_none(tmp_path):
    assert changed_tasks(tmp_path, "core/integrals/slater.py", '"""Return <a|b>."""', '"""Overlap."""  # note') == []
