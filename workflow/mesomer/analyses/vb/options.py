"""The options of a valence-bond calculation. The flags, the study keys and their reference pages are made from these.

``valence_bond`` names each in its signature too, so that an editor can complete it. A test keeps the two in step.
"""

from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, field, fields
from typing import TYPE_CHECKING, Any

from mesomer.analyses.vb.table import METHODS, ORBITAL_METHODS, VBSCF, Method, method_named, methods_taking
from mesomer.core.errors import InputError, listed, quote

if TYPE_CHECKING:
    from mesomer.analyses.vb.methods.correlation import Correlator

WHOLE_MOLECULE = "all"


@dataclass(frozen=True)
class About:
    """``meaning`` and ``by_default`` are the option's help. It takes one of its ``choices``, if it has any.

    One that says what is active stands ``in_active``, a section of a study, and is spelled by the command in its own
    way if it is ``handwritten``. A method that lacks an option refuses it, unless it is ``harmless`` and so only
    warned of.
    """

    meaning: str
    by_default: str = ""
    choices: tuple[str, ...] = ()
    minimum: int | None = None
    maximum: int | None = None
    in_active: bool = False
    handwritten: bool = False
    harmless: bool = False

    @property
    def help(self) -> str:
        return self.meaning + f"; by default {self.by_default}" * bool(self.by_default)


def _option(default: Any, *arguments: Any, **keywords: Any) -> Any:
    return field(default=default, metadata={"about": About(*arguments, **keywords)})


@dataclass(frozen=True)
class Options:
    """Atoms count from 1. ``active``, ``bond`` and ``pi`` add up, and an empty ``pi`` finds its own atoms."""

    method: str = _option(VBSCF.name, f"one of {listed(METHODS, 'or')}", VBSCF.name)
    _: KW_ONLY
    active: str | None = _option(
        None,
        'what is active, as in "1-2 2=3": bonds 1-2, 1=2 and 1#2, a lone pair 4:, an unpaired electron 4., pi, and pi2 '
        "for both planes of linear groups; one further bond sigma:1-2, pi:1-2 or delta:1-2, and an acceptor empty:4",
        in_active=True,
        handwritten=True,
    )
    bond: Sequence[int] | Sequence[Sequence[int]] | None = _option(
        None, "the two atoms of a σ bond to make active, or several such pairs", in_active=True, handwritten=True
    )
    pi: Sequence[int] | None = _option(
        None, "make the π system active: the whole of it, or that of some atoms", in_active=True, handwritten=True
    )
    in_plane: bool = _option(False, "take the π system that lies in the plane of a bent chain", in_active=True)
    hybrids: bool | None = _option(
        None,
        "give one bond or one π plane hybrids of fixed direction, in place of two fragments or pure π orbitals",
        "in a ring, in the plane of a chain, and for a bond that is given in words",
        in_active=True,
    )
    structures: str | Sequence[str] | None = _option(
        None,
        'which structures: all, covalent, ionic:0-1, or a list such as "1-2 3:; 1: 2-3"',
        "covalent for HL and GVB, else all",
    )
    inactive: str | None = _option(
        None, "how far the inactive orbitals of one bond reach", "as the method says", ("local", "delocalised")
    )
    breathing: str | None = _option(
        None, "which orbitals each structure has its own of", "as the method says", ("active", "all"), harmless=True
    )
    root: int = _option(0, "the state to optimise, where 0 is the ground state", minimum=0)
    states: int = _option(1, "average this many of the lowest states", minimum=1, maximum=100)
    electronic_state: str | None = _option(
        None,
        'the mean-field state to start from: a symmetry such as delta or b1, open shells such as "pi pi delta", or d7',
        "the lowest that is found",
    )
    solvent: str | float | None = _option(None, "a name such as water, or a relative permittivity", "gas")
    density_fitting: bool | None = _option(None, "fit the repulsion integrals", "above 210 basis functions")
    region: int | str | None = _option(
        None,
        "relax only the orbitals within this many bonds of the active atoms, or all",
        "2 bonds where the integrals of over 210 functions are fitted, and else all",
    )
    frozen_core: int | None = _option(
        None, "how many orbitals stay uncorrelated", "the inner shells", minimum=0, harmless=True
    )
    variant: str | None = _option(
        None, "the kind of perturbation theory", "NEVPT2 only for a large complete set", ("caspt2", "nevpt2")
    )
    functional: str | None = _option(None, "the on-top functional", "tpbe")
    reference: str | None = _option(None, "the method that gives the orbitals", VBSCF.name, ORBITAL_METHODS)
    samples: int | None = _option(None, "how many configurations are averaged", "enough for a first try")
    seed: int | None = _option(None, "the seed of the random numbers", "0")
    jastrow: bool | None = _option(None, "multiply the function by a Jastrow factor before it is sampled", "yes")

    def __post_init__(self) -> None:
        for name, value in self.stated().items():
            if isinstance(value, str) and not ABOUT[name].handwritten:
                object.__setattr__(self, name, value.lower())

    def stated(self) -> dict[str, Any]:
        """Return the options that do not have their default."""
        values = ((own, getattr(self, own.name)) for own in fields(Options))
        return {own.name: v for own, v in values if v is not own.default and (own.default is None or v != own.default)}

    @property
    def chosen(self) -> Method:
        return method_named(self.method)

    @property
    def level(self) -> Method:
        """Return the method that gives the orbitals, and any CI over them."""
        return METHODS[self.reference or VBSCF.name] if self.chosen.correlator else self.chosen

    def correlator(self) -> "Correlator | None":
        own = {name: value for name, value in self.stated().items() if name in self.chosen.takes}
        return self.chosen.correlator(**own) if self.chosen.correlator else None

    def check_options(self) -> None:
        """Refuse a value that an option does not have, and an option that the method does not take."""
        for name, value in self.stated().items():
            if (choices := ABOUT[name].choices) and value not in choices:
                raise InputError(f'"{name}" is {listed(map(quote, choices), "or")}, not {quote(value)}.')
        if self.region not in (None, WHOLE_MOLECULE) and not (
            str(self.region).isascii() and str(self.region).isdecimal() and int(self.region)
        ):
            raise InputError(f'"region" is a number of bonds, from 1, or "{WHOLE_MOLECULE}", not {quote(self.region)}.')
        for name in self._not_taken():
            # VB-PDFT and Monte Carlo correlate every electron, whatever was meant to be frozen.
            if not ABOUT[name].harmless or (self.chosen.correlator and name == "frozen_core"):
                raise InputError(f'"{name}" is a setting of {listed(methods_taking(name))}, and not of {self.method}.')
        self.correlator()

    def unused_options(self) -> Iterator[str]:
        for name in self._not_taken():
            yield f'"{name}" is not used. It is a setting of {listed(methods_taking(name))}.'

    def _not_taken(self) -> list[str]:
        """The orbitals of a reference may breathe, but it lends none of its other options."""
        taken = {*self.chosen.takes, *(name for name in self.level.takes if ABOUT[name].harmless)}
        return [
            name
            for name, value in self.stated().items()
            if methods_taking(name) and name not in taken and not _says_none(name, value)
        ]


def _says_none(name: str, value: Any) -> bool:
    """No frozen core and no solvent are what a method without them has."""
    from mesomer.core.integrals.solvent import read_solvent

    return (name, value) == ("frozen_core", 0) or (name == "solvent" and not read_solvent(value))


ABOUT: dict[str, About] = {own.name: own.metadata["about"] for own in fields(Options)}


def described(name: str) -> str:
    """Return an option's help, which names its methods if those are few."""
    owners = methods_taking(name)
    return f"for {listed(owners)}: {ABOUT[name].help}" if 0 < len(owners) < len(METHODS) / 2 else ABOUT[name].help
