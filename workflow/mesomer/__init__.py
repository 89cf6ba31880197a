"""Valence-bond and charge-equilibration calculations on PySCF.

The names in ``__all__`` are the public API. Every module below is internal, and may change. Each name is imported on
first use, so that the command starts at once and a job loads only what it runs.
"""

from importlib import import_module
from typing import Any

from mesomer.core.version import __version__ as __version__

# Those that no analysis declares.
_SHARED = {
    "MesomerError": "core.errors",
    "InputError": "core.errors",
    "CalculationError": "core.errors",
    "MesomerWarning": "core.notices",
    "NotRelaxedError": "chemistry.mo.relaxation",
    "Molecule": "core.molecule",
    "read_molecule": "io.molecules",
    "read_xyz": "io.xyz",
    "to_pyscf": "core.basis.mole",
    "QualitativeVB": "analyses.qualitative.symbolic",
}


def _modules() -> dict[str, str]:
    analyses = import_module("mesomer.analyses.registry").ANALYSES.values()
    declared = {name: f"{each.package}.{module}" for each in analyses for name, module in each.public.items()}
    return {name: f"mesomer.{module}" for name, module in _SHARED.items()} | declared


def __getattr__(name: str) -> Any:
    if name == "__all__":
        return list(_modules())
    if name not in _modules():
        raise AttributeError(f"module 'mesomer' has no attribute {name!r}")
    return getattr(import_module(_modules()[name]), name)


def __dir__() -> list[str]:
    return [*_modules(), "__version__"]
