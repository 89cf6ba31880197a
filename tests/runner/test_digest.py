import ast
import shutil
import sys
from pathlib import Path

import mesomer
import pytest
from mesomer.runner import digest
from mesomer.runner.digest import NUMERICAL, code_digest, imported_by

TASKS = {
    "charges": ("mesomer.studies.methods.analyse", "mesomer.analyses.charges.solve"),
    "gvb": ("mesomer.studies.methods.mo.gvb",),
    "vb": ("mesomer.studies.methods.vb.tasks",),
}
SOURCES = Path(mesomer.__file__).parent


def changed_tasks(folder, *edits):
    shutil.copytree(SOURCES, folder / "mesomer", ignore=shutil.ignore_patterns("__pycache__", "reproduce"))
    for file, old, new in edits:
        path = folder / "mesomer" / file
        assert old in path.read_text()
        path.write_text(path.read_text().replace(old, new))
    return [name for name, modules in TASKS.items() if code_digest(*modules, sources=folder) != code_digest(*modules)]


def test_an_edit_reaches_exactly_the_tasks_that_import_it(tmp_path):
    assert changed_tasks(tmp_path / "a", ("core/integrals/slater.py", "80.0", "90.0")) == ["charges"]
    assert changed_tasks(tmp_path / "b", ("core/units.py", "627.", "628.")) == list(TASKS)


def test_docstrings_comments_wording_and_views_reach_none(tmp_path):
    edits = [
        ("core/integrals/slater.py", '"""Return <a|b>."""', '"""Overlap."""  # note'),
        ("analyses/charges/equalise.py", "has probably run away", "ran away"),
        ("analyses/charges/equalise.py", "is singular", "has no inverse"),
        ("analyses/vb/__init__.py", "the seed of the random numbers", "the seed"),
        ("analyses/vb/result.py", "Hartree-Fock energy", "mean field"),
        ("analyses/vb/view.py", "_MOST_ORBITALS = 16", "_MOST_ORBITALS = 17"),
        ("outlets/text.py", "MOST_ROWS = 30", "MOST_ROWS = 31"),
        ("chemistry/drawing/structures.py", "import re", "import os, re"),
    ]
    assert changed_tasks(tmp_path, *edits) == []


@pytest.mark.parametrize(
    ("library", "reached"), [("geometric", ["charges", "vb"]), ("pyqmc", ["vb"]), ("pyscf", list(TASKS))]
)
def test_a_new_version_of_a_library_reaches_the_tasks_that_may_use_it(library, reached, monkeypatch):
    before = {name: code_digest(*modules) for name, modules in TASKS.items()}
    monkeypatch.setattr(digest, "_version", lambda name, real=digest._version: "new" if name == library else real(name))
    changed = [name for name, modules in TASKS.items() if code_digest.__wrapped__(*modules) != before[name]]
    assert set(reached) <= set(changed) and (library != "pyqmc" or changed == reached)


def test_no_import_is_missed():
    for path in SOURCES.glob("[a-z]*/**/*.py"):
        nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
        expected = {node.module for node in nodes if isinstance(node, ast.ImportFrom) and "mesomer." in node.module}
        assert expected <= imported_by(".".join(path.relative_to(SOURCES.parent).with_suffix("").parts)), path


def test_every_library_that_we_import_is_known_to_change_numbers_or_not():
    ours = [".".join(path.relative_to(SOURCES.parent).with_suffix("").parts) for path in SOURCES.glob("[a-z]*/**/*.py")]
    libraries = {name for name in imported_by(*ours) if "." not in name} - sys.stdlib_module_names
    assert libraries & NUMERICAL == NUMERICAL
    assert libraries - NUMERICAL <= {
        *("cycler", "jinja2", "matplotlib", "mpl_toolkits", "pandas", "xarray"),
        *("psutil", "pydantic", "snakemake", "threadpoolctl", "typer", "yaml"),
    }
