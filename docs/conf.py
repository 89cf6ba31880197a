"""Sphinx's settings for `make site`. The pages are plain Markdown, and the README is the first of them."""

import re
import shutil
from pathlib import Path

from docutils import nodes
from latex2mathml.converter import convert
from mesomer.core.version import __version__
from sphinx.application import Sphinx
from sphinx.writers.html5 import HTML5Translator

project, release, html_show_copyright = "mesomer", __version__, False
extensions = ["myst_parser"]
root_doc = "README"
include_patterns = ["*.md", "docs/*.md", "examples/*.md", "config/*.md"]
exclude_patterns = [".*", "site", "tests", "workflow"]
myst_enable_extensions, myst_heading_anchors = ["dollarmath"], 3
smartquotes = False
html_theme, html_title, html_math_renderer = "furo", f"mesomer {__version__}", "mathml"
html_static_path, html_css_files, html_copy_source = ["style"], ["manual.css"], False


def _add_contents(_: Sphinx, name: str, source: list[str]) -> None:
    """The side bar lists the pages in the order of the README's tables, each table under its first heading."""
    for title, table in re.findall(r"^\| (\w[^|]*) \| Covers \|\n((?:\|.*\n)+)", source[0] * (name == root_doc), re.M):
        pages = "\n".join(re.findall(r"\]\((\S+)\.md\)", table))
        source[0] += f"\n```{{toctree}}\n:hidden:\n:caption: {title}\n\n{pages}\n```\n"


def _write_equation(translator: HTML5Translator, node: nodes.Element) -> None:
    """Browsers draw MathML themselves, so the site needs no script and no network for it."""
    is_block = isinstance(node, nodes.math_block)
    mathml = convert(node.astext(), display="block" if is_block else "inline")
    translator.body.append(f'<div class="equation">{mathml}</div>' if is_block else mathml)
    raise nodes.SkipNode


def _add_index(app: Sphinx, error: Exception | None) -> None:
    if error is None:
        shutil.copy(Path(app.outdir) / f"{root_doc}.html", Path(app.outdir) / "index.html")


def setup(app: Sphinx) -> None:
    app.connect("source-read", _add_contents)
    app.connect("build-finished", _add_index)
    app.add_html_math_renderer("mathml", (_write_equation, None), (_write_equation, None))
