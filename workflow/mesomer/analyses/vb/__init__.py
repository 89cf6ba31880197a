"""Valence-bond theory: Lewis structures over orbitals that are confined to atoms or fragments."""

from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from mesomer.analyses.vb.table import METHODS, ORBITAL_METHODS, VBSCF, Method, method_named, methods_taking
from mesomer.core.errors import InputError, listed, quote
from mesomer.core.notices import Notice
from mesomer.core.options import GeometryOptions, Options, SolventOptions, Syntax, option
from mesomer.io.typed import ADDING_WORDS, ATOM_PAIRS, NUMBER_LISTS, TRAILING_ATOMS, WORDS
from mesomer.outlets.analysis import Analysis, Takes

if TYPE_CHECKING:
    from mesomer.analyses.vb.methods.correlation import Correlator

WHOLE_MOLECULE = "all"
# A method that lacks one of these options only warns of it.
HARMLESS = ("breathing", "frozen_core")


def _for_methods_with(name: str) -> str:
    return f"for {listed(methods_taking(name))}"


def _read_restart(name: str) -> Any:
    from mesomer.io.restart import load_orbitals

    return load_orbitals(Path(name))


@dataclass(frozen=True, kw_only=True)
class ActiveOptions(Options):
    """These add up. Atoms count from 1, and an empty ``pi`` finds its own."""

    active: str | None = option(
        None,
        'what is active, as in "1-2 2=3": bonds 1-2, 1=2 and 1#2, a lone pair 4:, an unpaired electron 4., pi, and pi2 '
        "for both planes of linear groups; one further bond sigma:1-2, pi:1-2 or delta:1-2, and an acceptor empty:4",
        syntax=ADDING_WORDS,
    )
    bond: Sequence[int] | Sequence[Sequence[int]] | None = option(
        None, "the two atoms of each σ bond to make active", syntax=ATOM_PAIRS, section="active"
    )
    pi: Sequence[int] | None = option(
        None, "make the π system active: all of it, or that of some atoms", syntax=TRAILING_ATOMS, section="active"
    )


@dataclass(frozen=True)
class MethodOptions(Options):
    method: str = option(VBSCF.name, f"one of {listed(METHODS, 'or')}")
    _: KW_ONLY
    in_plane: bool = option(False, "take the π system that lies in the plane of a bent chain", section="active")
    hybrids: bool | None = option(
        None,
        "give one bond or one π plane hybrids of fixed direction, in place of two fragments or pure π orbitals",
        "in a ring, in the plane of a chain, and for a bond that is given in words",
        section="active",
    )
    structures: str | Sequence[str] | None = option(
        None,
        'which structures: all, covalent, ionic:0-1, or a list such as "1-2 3:; 1: 2-3"',
        "covalent for HL and GVB, else all",
        syntax=WORDS,
    )
    inactive: str | None = option(
        None, "how far the inactive orbitals of one bond reach", "as the method says", choices=("local", "delocalised")
    )
    breathing: str | None = option(
        None,
        f"{_for_methods_with('breathing')}: which orbitals each structure has its own of",
        "as the method says",
        choices=("active", "all"),
    )
    root: int = option(0, "the state to optimise, where 0 is the ground state", minimum=0)
    states: int = option(1, "average this many of the lowest states", minimum=1, maximum=100)
    electronic_state: str | None = option(
        None,
        'the mean-field state to start from: a symmetry such as delta or b1, open shells such as "pi pi delta", or d7',
        "the lowest that is found",
        syntax=WORDS,
    )
    diabatic: Sequence[Sequence[int]] = option(
        (), "the numbers of some structures, which are also optimised alone", syntax=NUMBER_LISTS
    )
    density_fitting: bool | None = option(None, "fit the repulsion integrals", "in a large basis")
    region: int | str | None = option(
        None,
        "relax only the orbitals within this many bonds of the active atoms, or all",
        "2 bonds where a large basis is fitted, and else all",
    )
    frozen_core: int | None = option(
        None, f"{_for_methods_with('frozen_core')}: how many orbitals stay uncorrelated", "the inner shells", minimum=0
    )
    variant: str | None = option(
        None,
        f"{_for_methods_with('variant')}: the kind of perturbation theory",
        "NEVPT2 only for a large complete set",
        choices=("caspt2", "nevpt2"),
    )
    functional: str | None = option(None, f"{_for_methods_with('functional')}: the on-top functional", "tpbe")
    reference: str | None = option(
        None, f"{_for_methods_with('reference')}: the method of the orbitals", VBSCF.name, choices=ORBITAL_METHODS
    )
    samples: int | None = option(
        None, f"{_for_methods_with('samples')}: how many configurations are averaged", "enough for a first try"
    )
    seed: int | None = option(None, f"{_for_methods_with('seed')}: the seed of the random numbers", "0")
    jastrow: bool | None = option(
        None, f"{_for_methods_with('jastrow')}: multiply the function by a Jastrow factor before it is sampled", "yes"
    )
    restart: Any = option(
        None, "the orbitals of an earlier run, to go on from", syntax=Syntax("FILE.nc", _read_restart)
    )


@dataclass(frozen=True)
class VBOptions(ActiveOptions, MethodOptions, SolventOptions, GeometryOptions):
    """Describe any bonds, lone pairs and radicals by Lewis structures, or run an XMVB deck."""

    def __post_init__(self) -> None:
        super().__post_init__()
        for name, value in self.stated().items():
            if isinstance(value, str) and name not in ActiveOptions.declared():
                object.__setattr__(self, name, value.lower())

    @property
    def chosen(self) -> Method:
        return method_named(self.method)

    @property
    def level(self) -> Method:
        """Return the method that gives the orbitals, and any CI over them."""
        return METHODS[self.reference or VBSCF.name] if self.chosen.correlator else self.chosen

    def correlator(self) -> "Correlator | None":
        taken = {name: value for name, value in self.stated().items() if name in self.chosen.takes}
        return self.chosen.correlator(**taken) if self.chosen.correlator else None

    def check_options(self) -> None:
        """Refuse a region that is none, and an option that the method does not take."""
        if self.region not in (None, WHOLE_MOLECULE) and not (
            str(self.region).isascii() and str(self.region).isdecimal() and int(self.region)
        ):
            raise InputError(f'"region" is a number of bonds, from 1, or "{WHOLE_MOLECULE}", not {quote(self.region)}.')
        for name in self._not_taken():
            # VB-PDFT and Monte Carlo correlate every electron, whatever was meant to be frozen.
            if name not in HARMLESS or (self.chosen.correlator and name == "frozen_core"):
                raise InputError(f'"{name}" is a setting of {listed(methods_taking(name))}, and not of {self.method}.')
        self.correlator()

    def unused_options(self) -> Iterator[Notice]:
        for name in self._not_taken():
            yield Notice("unused-option", f'"{name}" is not used. It is a setting of {listed(methods_taking(name))}.')

    def _not_taken(self) -> list[str]:
        """The orbitals of a reference may breathe, but it lends none of its other options."""
        taken = {*self.chosen.takes, *(name for name in self.level.takes if name in HARMLESS)}
        return [
            name
            for name, value in self.stated().items()
            if methods_taking(name) and name not in taken and not _says_none(name, value)
        ]


def _says_none(name: str, value: Any) -> bool:
    """No frozen core and no solvent are what a method without them has."""
    from mesomer.core.integrals.solvent import read_solvent

    return (name, value) == ("frozen_core", 0) or (name == "solvent" and not read_solvent(value))


ANALYSIS = Analysis(
    VBOptions,
    "Valence bond",
    Takes.START,
    public={
        "valence_bond": "api",
        "run_xmi": "api",
        "VBResult": "result",
        "NotConvergedError": "result",
        "write_molden": "molden",
    },
    outputs=("properties", "draw", "molden"),
    deck=".xmi",
)
