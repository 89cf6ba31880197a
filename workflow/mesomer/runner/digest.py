"""A fingerprint of the code that a job runs, so that an edit reruns the jobs it can affect and no others."""

import ast
import hashlib
from functools import cache
from pathlib import Path

_SOURCES = Path(__file__).resolve().parents[2]


@cache
def code_digest(*modules: str, sources: Path = _SOURCES) -> str:
    """Hash the syntax trees of ``modules`` and all that they import. Comments and docstrings do not count."""
    trees: dict[str, str] = {}
    waiting = list(modules)
    while waiting:
        module = waiting.pop()
        if module not in trees:
            trees[module], imported = _parse(module, sources)
            waiting += imported
    return hashlib.sha256(repr(sorted(trees.items())).encode()).hexdigest()[:16]


def _file(module: str, sources: Path) -> Path | None:
    stem = sources.joinpath(*module.split("."))
    return next((path for path in (stem.with_suffix(".py"), stem / "__init__.py") if path.is_file()), None)


@cache
def _parse(module: str, sources: Path) -> tuple[str, tuple[str, ...]]:
    path = _file(module, sources)
    if path is None:
        raise ModuleNotFoundError(module)
    tree = ast.parse(path.read_text(encoding="utf-8"))
    names = []
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module:
            names += [node.module, *(f"{node.module}.{alias.name}" for alias in node.names)]
        elif isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef) and ast.get_docstring(node) is not None:
            node.body = node.body[1:]
    return ast.dump(tree), tuple(name for name in names if name.startswith("mesomer.") and _file(name, sources))
