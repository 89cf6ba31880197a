"""A fingerprint of the code that a job runs, so that an edit reruns the jobs whose numbers it can change."""

import ast
import hashlib
import re
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

_SOURCES = Path(__file__).resolve().parents[2]
# The libraries that can change a number. Each has one name for its import and its distribution.
NUMERICAL = {
    "basis_set_exchange",
    "geometric",
    "networkx",
    "numpy",
    "pyqmc",
    "pyscf",
    "rdkit",
    "scipy",
    "sympy",
    "tblite",
}
_IMPORT = re.compile(r"^ *((?:from [\w.]+ )?import (?:\([^)]*\)|[\w., ]+(?=#|$)))", re.MULTILINE)
# For each call that takes words for a reader, the place of those among its arguments.
_WORDING = {
    **dict.fromkeys(("InputError", "CalculationError", "advising", "quantity", "reported"), slice(0, 1)),
    **dict.fromkeys(("Notice", "Remark", "warn"), slice(1, 2)),
    "option": slice(1, 3),
    "variable": slice(3, 4),
}


@cache
def code_digest(*modules: str, with_wording: bool = False, sources: Path = _SOURCES) -> str:
    """Hash ``modules`` and all that they import, with the versions of the numerical libraries among that.

    Comments, docstrings, messages, labels and help count only ``with_wording``.
    """
    imported = imported_by(*modules, sources=sources)
    parts = {name: _version(name) for name in imported & NUMERICAL}
    for name in (name for name in imported if name.startswith("mesomer.")):
        parts[name] = _source(name, sources) if with_wording else _without_wording(_source(name, sources))
    return hashlib.sha256(repr(sorted(parts.items())).encode()).hexdigest()[:16]


def imported_by(*modules: str, sources: Path = _SOURCES) -> set[str]:
    """Return our modules that these lead to, and the libraries that those import."""
    found, waiting = set(), list(modules)
    while waiting:
        if (module := waiting.pop()) not in found:
            found.add(module)
            waiting += _imports(module, sources) if module.startswith("mesomer.") else ()
    return found


@cache
def _version(library: str) -> str:
    try:
        return version(library)
    except PackageNotFoundError:
        return "not installed"


def _file(module: str, sources: Path) -> Path | None:
    stem = sources.joinpath(*module.split("."))
    return next((path for path in (stem.with_suffix(".py"), stem / "__init__.py") if path.is_file()), None)


@cache
def _source(module: str, sources: Path) -> str:
    if (path := _file(module, sources)) is None:
        raise ModuleNotFoundError(module)
    return path.read_text(encoding="utf-8")


@cache
def _imports(module: str, sources: Path) -> list[str]:
    """Only the import statements are parsed, which is many times quicker than the whole."""
    names: list[str] = []
    for node in ast.parse("\n".join(_IMPORT.findall(_source(module, sources)))).body:
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module:
            names += [node.module, *(f"{node.module}.{alias.name}" for alias in node.names if alias.name.islower())]
    ours = [name for name in names if name.startswith("mesomer.") and _file(name, sources)]
    return [*ours, *(name.partition(".")[0] for name in names if not name.startswith("mesomer"))]


@cache
def _without_wording(source: str) -> str:
    tree = ast.parse(source)
    for node in ast.walk(tree):
        if isinstance(node, ast.Call):
            called = getattr(node.func, "id", None) or getattr(node.func, "attr", "")
            del node.args[_WORDING.get(called, slice(0))]
        elif isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef) and ast.get_docstring(node) is not None:
            node.body = node.body[1:]
    return hashlib.sha256(ast.dump(tree).encode()).hexdigest()
