"""Every valence-bond method: what it does after VBSCF, which options it takes, and what to cite.

The command reads this table for its help, so nothing numerical is imported until a method runs.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from typing import TYPE_CHECKING, Any

from mesomer.core.errors import InputError, quote, suggest

if TYPE_CHECKING:
    from mesomer.analyses.vb.methods.correlation import Correlator


class Step(Enum):
    """What a method does to the orbitals of VBSCF. ``methods/stages.py`` carries each out."""

    WIDEN = auto()
    BREATHE = auto()
    SPLIT = auto()
    DELOCALISE = auto()


@dataclass(frozen=True)
class Method:
    """``takes`` names the options that it has and some other methods lack. The others are for every method.

    By default it has these ``structures``, or of those only the ``best_pairing``. After its ``steps`` may come a CI of
    up to ``ci_rank`` excitations, or a ``correlator``, which is called with the options that the method takes.
    """

    name: str
    title: str
    source: str
    steps: tuple[Step, ...] = ()
    takes: tuple[str, ...] = ("states", "solvent")
    structures: str = "all"
    best_pairing: bool = False
    ci_rank: int = 0
    correlator: Callable[..., "Correlator"] | None = None

    @property
    def breathes(self) -> bool:
        return Step.BREATHE in self.steps

    @property
    def adds_correlation(self) -> bool:
        return bool(self.ci_rank or self.correlator)

    @property
    def is_sampled(self) -> bool:
        return "samples" in self.takes

    @property
    def is_quick(self) -> bool:
        return not self.steps and not self.adds_correlation


def _perturbation(solvent: object = None, **options: Any) -> "Correlator":
    from mesomer.analyses.vb.methods.perturbation import Perturbation

    return Perturbation(**options)


def _on_top(**options: Any) -> "Correlator":
    from mesomer.analyses.vb.methods.ontop import OnTop

    return OnTop(**options)


def _sampling(reference: str | None = None, **options: Any) -> "Correlator":
    from mesomer.analyses.vb.methods.sampling import Sampling

    return Sampling(**options)


def _bovb(name: str, *steps: Step) -> Method:
    return Method(
        name,
        "the breathing-orbital valence-bond method",
        "P. C. Hiberty, S. Humbel, C. P. Byrman and J. H. van Lenthe, J. Chem. Phys. 1994, 101, 5969.",
        (Step.BREATHE, *steps),
        takes=("states", "solvent", "breathing"),
    )


def _vbci(name: str, rank: int) -> Method:
    source = "W. Wu, L. Song, Z. Cao, Q. Zhang and S. Shaik, J. Phys. Chem. A 2002, 106, 2721."
    title = "valence-bond configuration interaction"
    return Method(name, title, source, (Step.DELOCALISE,), takes=("frozen_core",), ci_rank=rank)


_REVIEW = "W. Wu, P. Su, S. Shaik and P. C. Hiberty, Chem. Rev. 2011, 111, 7557."
VBSCF = Method(
    "vbscf",
    "the valence-bond self-consistent field method",
    "J. H. van Lenthe and G. G. Balint-Kurti, J. Chem. Phys. 1983, 78, 5699.",
)
# A deck spells out its own supports, so its BOVB has none of our levels.
DECK_BOVB = _bovb("bovb")
_TABLE = (
    VBSCF,
    Method(
        "hl",
        "the Heitler-London method with optimised orbitals",
        "W. Heitler and F. London, Z. Phys. 1927, 44, 455.",
        structures="covalent",
    ),
    Method(
        "coulson-fischer",
        "the Coulson-Fischer method",
        _REVIEW,
        (Step.WIDEN,),
        structures="covalent",
        best_pairing=True,
    ),
    Method("gvb", "the generalised valence-bond method", _REVIEW, (Step.WIDEN,), structures="covalent"),
    _bovb("l-bovb"),
    _bovb("d-bovb", Step.DELOCALISE),
    _bovb("sl-bovb", Step.SPLIT),
    _bovb("sd-bovb", Step.SPLIT, Step.DELOCALISE),
    _vbci("vbcis", 1),
    _vbci("vbcisd", 2),
    Method(
        "vbpt2",
        "valence-bond second-order perturbation theory",
        "Z. Chen, J. Song, S. Shaik, P. C. Hiberty and W. Wu, J. Phys. Chem. A 2009, 113, 11560.",
        takes=("frozen_core", "variant", "solvent"),
        correlator=_perturbation,
    ),
    Method(
        "vb-pdft",
        "pair-density functional theory",
        "G. Li Manni et al., J. Chem. Theory Comput. 2014, 10, 3669.",
        takes=("functional",),
        correlator=_on_top,
    ),
    Method(
        "vb-qmc",
        "quantum Monte Carlo on a valence-bond function",
        "B. Braïda, J. Toulouse, M. Caffarel and C. J. Umrigar, J. Chem. Phys. 2011, 134, 084108.",
        takes=("reference", "samples", "seed", "jastrow"),
        correlator=_sampling,
    ),
)
METHODS = {method.name: method for method in _TABLE}
ORBITAL_METHODS = tuple(name for name, method in METHODS.items() if not method.adds_correlation)


def method_named(name: str) -> Method:
    if name in ("hf-hl", "hf*-hl"):
        raise InputError(f"{name} needs a term and atomic states, so write it as a study for mesomer run.")
    if name not in METHODS:
        raise InputError(f"{quote(name)} is not a method. {suggest(name, METHODS)}")
    return METHODS[name]


def methods_taking(option: str) -> list[str]:
    """Return the methods that take an option, or none if it is for every method."""
    return [name for name, method in METHODS.items() if option in method.takes]
