"""The declaration of an analysis, and the one way to run it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from enum import Enum, auto
from importlib import import_module
from typing import Any

from mesomer.core.notices import Notice, announce, before_optimising, collected_notices, warn
from mesomer.core.options import MAX_STEPS, Options


class Takes(Enum):
    """What ``solve`` is given: the Molecule itself for ATOMS, and else a Subject."""

    ATOMS = auto()
    BASIS = auto()
    # A basis, and a file's orbitals as the start of the SCF.
    START = auto()
    # A file's finished density, or else a basis.
    DENSITY = auto()


@dataclass(frozen=True)
class Analysis:
    """An analysis has the name of the package that declares its ``options``, whose docstring says what it does.

    Two modules of that package are imported when they are needed. ``view`` has a View named ``VIEW``. ``solve`` has
    ``solve(subject, options)``, which returns a Result, and may have:

    - ``check(molecule, options)``, to refuse a study before any job starts;
    - ``active_orbitals(molecule, options)``, where their number decides whether threads gain;
    - ``scan_warnings(first, result)``, about a later point of a scan.

    Args:
        title: its heading in the manual
        public: its names in Python, each with its module
        outputs: which of "properties", "draw" and "molden" its command offers
        passes: about how often it goes over the repulsion integrals, from which a job's time is estimated
        deck: the suffix of an input file that sets everything itself, which ``run_deck`` in ``decks.run`` takes
    """

    options: type[Options]
    title: str
    takes: Takes
    public: Mapping[str, str]
    outputs: tuple[str, ...] = ()
    passes: int = 300
    deck: str = ""

    @property
    def package(self) -> str:
        return self.options.__module__

    @property
    def name(self) -> str:
        return self.package.rpartition(".")[2]

    def module(self, name: str) -> Any:
        return import_module(f"{self.package}.{name}")

    def ask(self, function: str, *arguments: Any) -> Any:
        """Call one of the functions that ``solve`` may have, or else return None."""
        found = getattr(self.module("solve"), function, None)
        return found(*arguments) if found else None

    def run(self, subject: Any, options: Options, earlier: Sequence[Notice] = ()) -> Any:
        """Return the result with every notice that arose on the way, after the ``earlier`` ones of its input."""
        with collected_notices() as notices:
            warn_of_unused_steps(options)
            result = self.module("solve").solve(subject, options)
        is_relaxed = getattr(options, "optimise", False)
        return result._with_notices([*(before_optimising(earlier) if is_relaxed else earlier), *notices])

    def call(self, subject: Any, arguments: Mapping[str, Any], earlier: Sequence[Notice] = ()) -> Any:
        """Run it for a Python function, whose ``locals()`` hold the options, and raise its warnings."""
        names = {each.name for each in fields(self.options)}
        options = self.options(**{name: arguments[name] for name in names & arguments.keys()})
        result = self.run(subject, options, earlier)
        announce([*result.warnings, *result.remarks])
        return result


def warn_of_unused_steps(options: Any) -> None:
    if getattr(options, "max_steps", MAX_STEPS) != MAX_STEPS and not options.optimise:
        warn("unused-option", '"max_steps" is not used without "optimise".')
