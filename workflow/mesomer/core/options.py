"""An option is declared once, as a field. Its flag, its study key and its lines in the manual are made from that.

The command reads these for its help, so nothing numerical is imported here.
"""

from collections.abc import Callable, Container
from dataclasses import dataclass, field, fields
from functools import cache
from typing import Any

from mesomer.core.errors import InputError, quote, suggest
from mesomer.core.notices import spelled

DEFAULT_BASIS = "6-31g*"
MAX_ITERATIONS = 600
MAX_STEPS = 100

Progress = Callable[[str, int, float], None]


@dataclass(frozen=True)
class Syntax:
    """How a value is typed after a flag. A flag that may be repeated can ``gather`` the list of its values."""

    metavar: str
    read: Callable[[str], Any] = str
    write: Callable[[Any], str] = str
    gather: Callable[[list[Any]], Any] | None = None


@dataclass(frozen=True)
class Option:
    """``meaning`` and ``by_default`` are its help. It takes one of its ``choices``, if it has any.

    Its ``flag`` is given only where that is not its name, and its ``section`` only where a study nests it in one.
    """

    meaning: str
    by_default: str = ""
    choices: tuple[str, ...] = ()
    minimum: float | None = None
    maximum: float | None = None
    flag: str = ""
    syntax: Syntax | None = None
    section: str = ""

    @property
    def help(self) -> str:
        return f"{self.meaning}; by default {self.by_default}" if self.by_default else self.meaning


def option(default: Any, meaning: str, by_default: str = "", **details: Any) -> Any:
    return field(default=default, metadata={"option": Option(meaning, by_default, **details)})


@dataclass(frozen=True, kw_only=True)
class Options:
    """What a user asks of an analysis. A field that is no ``option`` is set by a front end."""

    def __post_init__(self) -> None:
        for name, value in self.stated().items():
            minimum, maximum = self.declared()[name].minimum, self.declared()[name].maximum
            if minimum is not None and value is not None and value < minimum:
                allowed = f"at least {minimum}" if maximum is None else f"from {minimum} to {maximum}"
                raise InputError(f'"{name}" must be {allowed}, and is {value}.')
            if choices := self.declared()[name].choices:
                object.__setattr__(self, name, word := str(value).lower())
                if word not in choices:
                    raise InputError(f'"{name}" cannot be {quote(value)}. {suggest(word, choices)}')

    @classmethod
    @cache
    def declared(cls) -> dict[str, Option]:
        """Return the options by name, with a class's own before those that it inherits."""
        found = {each.name: each.metadata["option"] for each in fields(cls) if each.metadata}
        names = (name for base in cls.__mro__ for name in vars(base).get("__annotations__", ()))
        return {name: found[name] for name in names if name in found}

    def stated(self) -> dict[str, Any]:
        """Return the options that do not have their default."""
        values = {each.name: (getattr(self, each.name), each.default) for each in fields(self) if each.metadata}
        return {name: now for name, (now, default) in values.items() if not _is_default(now, default)}


def _is_default(value: Any, default: Any) -> bool:
    """The value may be an array, which has no one truth."""
    return value is default or (isinstance(value, int | float | str | tuple) and value == default)


@dataclass(frozen=True, kw_only=True)
class MoleculeOptions(Options):
    charge: int | None = option(None, "the total charge", "the file's, or else 0", section="molecule")
    multiplicity: int | None = option(
        None, "2S + 1", "the file's, that of a SMILES string's radicals, or else the lowest", section="molecule"
    )
    pattern: str | None = option(
        None,
        'a SMARTS pattern, as in "[NH2:1][c:2]". Its atoms are numbered first, and so alike in a whole series',
        syntax=Syntax("SMARTS", write='"{}"'.format),
        section="molecule",
    )


@dataclass(frozen=True, kw_only=True)
class BasisOptions(Options):
    basis: str = option(
        DEFAULT_BASIS, 'a name, a file, or one for each element: "def2-svp; I=iodine.nw"', syntax=Syntax("NAME|FILE")
    )
    cartesian: bool = option(False, "take six d and ten f functions, as XMVB does")


@dataclass(frozen=True, kw_only=True)
class SolventOptions(Options):
    solvent: str | float | None = option(
        None, "a name such as water, or a relative permittivity", "gas", syntax=Syntax("NAME|ε")
    )


@dataclass(frozen=True, kw_only=True)
class KohnShamOptions(SolventOptions):
    functional: str | None = option(
        None, "any of PySCF's functionals, or hf; for resonance also xtb", "b3lyp", syntax=Syntax("NAME")
    )


def is_xtb(functional: object) -> bool:
    """GFN2-xTB is named as a functional, though it has a basis of its own."""
    return str(functional).strip().lower() in ("xtb", "gfn2", "gfn2-xtb")


def check_no_basis(stated: Container[str]) -> None:
    """Refuse the options of a basis beside xTB."""
    for name in (name for name in BasisOptions.declared() if name in stated):
        raise InputError(f"xTB has a basis of its own, so leave out {spelled(**{name: ...})}.")


@dataclass(frozen=True, kw_only=True)
class IterationOptions(Options):
    """``progress(stage, count, energy)`` is called after each evaluation."""

    max_iterations: int = option(MAX_ITERATIONS, "the most evaluations of the energy in each stage", minimum=1)
    progress: Progress | None = None


@dataclass(frozen=True, kw_only=True)
class GeometryOptions(IterationOptions):
    """``keep`` is given every step of a geometry optimisation, and ``resume(state, start)`` may give a later start."""

    gradient: bool = option(False, "also give the gradient of each energy by the nuclear positions")
    optimise: bool = option(False, "first relax the geometry of each state")
    max_steps: int = option(MAX_STEPS, "the most steps of each geometry optimisation", minimum=1)
    keep: Callable[[Any], None] | None = None
    resume: Callable[[str, Any], Any] | None = None

    @property
    def needs_gradients(self) -> bool:
        return self.gradient or self.optimise
