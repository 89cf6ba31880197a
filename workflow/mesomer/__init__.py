"""Valence-bond and charge-equilibration calculations on PySCF.

The names in ``__all__`` are the public API. Every module below is internal, and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from mesomer.version import __version__ as __version__

if TYPE_CHECKING:
    from mesomer.basis.mole import to_pyscf as to_pyscf
    from mesomer.block_localised.api import BLWResult as BLWResult
    from mesomer.block_localised.api import blw as blw
    from mesomer.charges.gce import gce as gce
    from mesomer.charges.qeq import qeq as qeq
    from mesomer.charges.qtpie import qtpie as qtpie
    from mesomer.charges.response import ResponseModel as ResponseModel
    from mesomer.charges.response_basis import response_model as response_model
    from mesomer.errors import CalculationError as CalculationError
    from mesomer.errors import InputError as InputError
    from mesomer.errors import MesomerError as MesomerError
    from mesomer.formats.molecules import read_molecule as read_molecule
    from mesomer.formats.xyz import read_xyz as read_xyz
    from mesomer.mesomerism.api import Resonance as Resonance
    from mesomer.mesomerism.api import resonance as resonance
    from mesomer.mesomerism.solution import ConjugatedSystem as ConjugatedSystem
    from mesomer.mo.relaxation import NotRelaxedError as NotRelaxedError
    from mesomer.molecule import Molecule as Molecule
    from mesomer.notes import MesomerWarning as MesomerWarning
    from mesomer.projection.api import project as project
    from mesomer.projection.project import Projection as Projection
    from mesomer.qualitative.symbolic import QualitativeVB as QualitativeVB
    from mesomer.vb.api import run_xmi as run_xmi
    from mesomer.vb.api import valence_bond as valence_bond
    from mesomer.vb.presentation.molden import write_molden as write_molden
    from mesomer.vb.result import NotConvergedError as NotConvergedError
    from mesomer.vb.result import VBResult as VBResult

# Imported on first use, so that the command starts at once and a job loads only what it runs.
_PUBLIC = {
    "MesomerError": "errors",
    "InputError": "errors",
    "CalculationError": "errors",
    "MesomerWarning": "notes",
    "Molecule": "molecule",
    "read_molecule": "formats.molecules",
    "read_xyz": "formats.xyz",
    "to_pyscf": "basis.mole",
    "qeq": "charges.qeq",
    "gce": "charges.gce",
    "qtpie": "charges.qtpie",
    "response_model": "charges.response_basis",
    "ResponseModel": "charges.response",
    "resonance": "mesomerism.api",
    "Resonance": "mesomerism.api",
    "ConjugatedSystem": "mesomerism.solution",
    "blw": "block_localised.api",
    "BLWResult": "block_localised.api",
    "NotRelaxedError": "mo.relaxation",
    "valence_bond": "vb.api",
    "VBResult": "vb.result",
    "NotConvergedError": "vb.solution",
    "project": "projection.api",
    "Projection": "projection.project",
    "QualitativeVB": "qualitative.symbolic",
    "run_xmi": "vb.api",
    "write_molden": "vb.presentation.molden",
}
__all__ = list(_PUBLIC)


def __getattr__(name: str) -> Any:
    if name not in _PUBLIC:
        raise AttributeError(f"module 'mesomer' has no attribute {name!r}")
    return getattr(import_module(f"mesomer.{_PUBLIC[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
