"""Valence-bond and charge-equilibration calculations on PySCF.

The names in ``__all__`` are the public API. Every module below is internal, and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from mesomer.core.version import __version__ as __version__

if TYPE_CHECKING:
    from mesomer.analyses.blw.api import BLWResult as BLWResult
    from mesomer.analyses.blw.api import blw as blw
    from mesomer.analyses.charges.gce import gce as gce
    from mesomer.analyses.charges.qeq import qeq as qeq
    from mesomer.analyses.charges.qtpie import qtpie as qtpie
    from mesomer.analyses.charges.response import ResponseModel as ResponseModel
    from mesomer.analyses.charges.response_basis import response_model as response_model
    from mesomer.analyses.project.api import project as project
    from mesomer.analyses.project.project import Projection as Projection
    from mesomer.analyses.qualitative.symbolic import QualitativeVB as QualitativeVB
    from mesomer.analyses.resonance.api import Resonance as Resonance
    from mesomer.analyses.resonance.api import resonance as resonance
    from mesomer.analyses.resonance.solution import ConjugatedSystem as ConjugatedSystem
    from mesomer.analyses.vb.api import run_xmi as run_xmi
    from mesomer.analyses.vb.api import valence_bond as valence_bond
    from mesomer.analyses.vb.presentation.molden import write_molden as write_molden
    from mesomer.analyses.vb.result import NotConvergedError as NotConvergedError
    from mesomer.analyses.vb.result import VBResult as VBResult
    from mesomer.chemistry.mo.relaxation import NotRelaxedError as NotRelaxedError
    from mesomer.core.basis.mole import to_pyscf as to_pyscf
    from mesomer.core.errors import CalculationError as CalculationError
    from mesomer.core.errors import InputError as InputError
    from mesomer.core.errors import MesomerError as MesomerError
    from mesomer.core.molecule import Molecule as Molecule
    from mesomer.core.notices import MesomerWarning as MesomerWarning
    from mesomer.io.molecules import read_molecule as read_molecule
    from mesomer.io.xyz import read_xyz as read_xyz

# Imported on first use, so that the command starts at once and a job loads only what it runs.
_PUBLIC = {
    "MesomerError": "core.errors",
    "InputError": "core.errors",
    "CalculationError": "core.errors",
    "MesomerWarning": "core.notices",
    "Molecule": "core.molecule",
    "read_molecule": "io.molecules",
    "read_xyz": "io.xyz",
    "to_pyscf": "core.basis.mole",
    "qeq": "analyses.charges.qeq",
    "gce": "analyses.charges.gce",
    "qtpie": "analyses.charges.qtpie",
    "response_model": "analyses.charges.response_basis",
    "ResponseModel": "analyses.charges.response",
    "resonance": "analyses.resonance.api",
    "Resonance": "analyses.resonance.api",
    "ConjugatedSystem": "analyses.resonance.solution",
    "blw": "analyses.blw.api",
    "BLWResult": "analyses.blw.api",
    "NotRelaxedError": "chemistry.mo.relaxation",
    "valence_bond": "analyses.vb.api",
    "VBResult": "analyses.vb.result",
    "NotConvergedError": "analyses.vb.solution",
    "project": "analyses.project.api",
    "Projection": "analyses.project.project",
    "QualitativeVB": "analyses.qualitative.symbolic",
    "run_xmi": "analyses.vb.api",
    "write_molden": "analyses.vb.presentation.molden",
}
__all__ = list(_PUBLIC)


def __getattr__(name: str) -> Any:
    if name not in _PUBLIC:
        raise AttributeError(f"module 'mesomer' has no attribute {name!r}")
    return getattr(import_module(f"mesomer.{_PUBLIC[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
