"""The manual builds as a site by the Makefile's own command, and a broken link stops it."""

import re
import shlex
import shutil
import subprocess
import sys

import pytest
from mesomer.core.locations import ROOT

pytest.importorskip("furo")


def build(folder):
    (flags,) = re.findall(r"/sphinx-build (.*)", (ROOT / "Makefile").read_text(encoding="utf-8"))
    command = [sys.executable, "-m", "sphinx", *shlex.split(flags)]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)


def test_the_site_has_every_page_a_search_and_equations(tmp_path):
    for name in ("docs", "examples", "config", "results/reference"):
        shutil.copytree(ROOT / name, tmp_path / name)
    for page in ROOT.glob("*.md"):
        shutil.copy(page, tmp_path)
    built, site = build(tmp_path), tmp_path / "site"
    assert built.returncode == 0, built.stderr
    first = (site / "index.html").read_text(encoding="utf-8")
    assert all(f'href="docs/{page.stem}.html"' in first for page in ROOT.glob("docs/*.md"))
    assert "diabat" in (site / "searchindex.js").read_text(encoding="utf-8")
    assert "<munder><mo>" in (site / "docs/methods.html").read_text(encoding="utf-8")


def test_a_broken_link_fails_the_build(tmp_path):
    shutil.copytree(ROOT / "docs", tmp_path / "docs", ignore=shutil.ignore_patterns("*.md"))
    (tmp_path / "README.md").write_text("# Title\n\n[A page](docs/lost.md)\n", encoding="utf-8")
    built = build(tmp_path)
    assert built.returncode != 0
    assert "docs/lost" in built.stderr
