"""The valence-bond methods."""

from collections.abc import Iterable
from dataclasses import replace
from math import comb
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BeforeValidator, Field, PrivateAttr, ValidationInfo, model_validator
from pyscf import gto

from mesomer.analyses.vb import ANALYSIS, HARMLESS, VBOptions
from mesomer.analyses.vb.decks.deck import guess_beside, parse_xmi, read_deck
from mesomer.analyses.vb.problem import Problem
from mesomer.analyses.vb.request import Request
from mesomer.analyses.vb.setup.selection import choose
from mesomer.analyses.vb.table import METHODS, methods_taking
from mesomer.analyses.vb.table import Method as VBMethod
from mesomer.chemistry.ci.casci import ci_memory
from mesomer.chemistry.nonorthogonal.space import with_inactive_pairs
from mesomer.core.basis.mole import to_pyscf
from mesomer.core.errors import InputError
from mesomer.core.integrals.solvent import check_cavity, read_solvent, surface_memory
from mesomer.outlets.analysis import Analysis, warn_of_unused_steps
from mesomer.studies.job import Cost, Job
from mesomer.studies.keys import LowerCase, Section, Text, keys_of
from mesomer.studies.methods.vb.requests import request_for
from mesomer.studies.sections import Bond, InBasis, Method, Scannable, Threads, resolve

PiAtoms = Annotated[
    list[int],
    BeforeValidator(
        lambda value: [] if value is True or value in ("all", "auto") else value,
        json_schema_input_type=list[int] | bool | str,
    ),
]


_OPTIONS = VBOptions.declared()
_METHODS = [method for method in METHODS.values() if not method.is_sampled]


def method_keys(methods: Iterable[VBMethod], without: Iterable[str] = ()) -> Any:
    """Return the keys of the options that some methods have, but for those that a study spells in its own way."""
    taken = {*HARMLESS, *(name for method in methods for name in method.takes)}
    left_out = {"method", "active", "diabatic", "restart", *without}
    names = (name for name, option in _OPTIONS.items() if not option.section and name not in left_out)
    return keys_of(VBOptions, (name for name in names if name in taken or not methods_taking(name)))


_ActiveKeys: Any = keys_of(VBOptions, ["in_plane", "hybrids"])
_ValenceBondKeys: Any = method_keys(_METHODS)


class Fragment(Section):
    atoms: list[int] = Field(min_length=1, description="the atoms whose functions it has")
    functions: Annotated[str | None, LowerCase] = Field(
        default=None, description="a type word, such as spz or pxdxz; by default all"
    )


class Active(_ActiveKeys):
    """``words``, a ``bond`` or several, and the ``pi`` system, which add up; or ``fragments`` with their orbitals."""

    words: str | None = Field(default=None, description=f"{_OPTIONS['active'].help}. Plain text stands for this")
    bond: Bond | list[Bond] | None = Field(default=None, description=_OPTIONS["bond"].help)
    pi: PiAtoms | None = Field(default=None, description=f"{_OPTIONS['pi'].help}. Write true, or the atoms")
    fragments: (
        dict[
            str,
            Annotated[
                Fragment,
                BeforeValidator(
                    lambda v: {"atoms": v} if isinstance(v, list) else v, json_schema_input_type=list[int] | Fragment
                ),
            ],
        ]
        | None
    ) = Field(default=None, description="sets of atoms by name, to spell out every orbital")
    inactive: dict[str, Annotated[int, Field(ge=0, le=1000)]] = Field(
        default={}, description="how many inactive pairs each fragment has"
    )
    orbitals: list[Text] = Field(default=[], description="the fragment of each active orbital")

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if any(kind is not None for kind in (self.words, self.bond, self.pi)) == (self.fragments is not None):
            raise InputError('write what is active, as in "1-2 2=3", or give "bond" or "pi", or else "fragments".')
        if (self.fragments is None) == bool(self.orbitals) or (self.inactive and not self.orbitals):
            raise InputError('"fragments" goes with "orbitals" and "inactive".')
        if self.fragments and (self.hybrids is not None or self.in_plane):
            raise InputError('"hybrids" and "in_plane" do not go with "fragments", which spell out every orbital.')
        return self

    def plain(self) -> dict[str, Any]:
        return self.model_dump(mode="json", exclude_none=True)


def in_words(value: Any) -> Any:
    if isinstance(value, int | float):
        raise InputError('put the words in quotes, as in "4.".')
    return {"words": value} if isinstance(value, str) else value


def _named_subsets(value: Any) -> Any:
    if not isinstance(value, list):
        return value
    subsets = [subset if isinstance(subset, list) else [subset] for subset in value]
    return {"+".join(map(str, subset)): subset for subset in subsets}


Subsets = Annotated[
    dict[str, Annotated[list[Annotated[int, Field(ge=1)]], Field(min_length=1)]],
    BeforeValidator(_named_subsets, json_schema_input_type=list[int | list[int]] | dict[str, list[int]]),
]


def with_active_space(cost: Cost, orbitals: int, calculations: int, threads: int) -> Cost:
    """Add what the CI of a half-filled active space takes. Past 14 orbitals, a set that fits is a short list."""
    size = min(orbitals, 14)
    strings = (size // 2,) * 2
    seconds = 1e-6 * calculations * size**2 * comb(size, size // 2) ** 2
    return Cost(cost.memory_mb + ci_memory(size, strings) / 2**20, cost.seconds + seconds, threads)


def _spelled_out_memory(request: Request, mol: gto.Mole) -> float:
    """Check a model whose every orbital is given, which needs no mean field, and return its correlation's bytes."""
    assert request.layout
    layout = request.layout(mol)
    structures = choose(request.choice, layout.names, layout.electrons, mol.spin)
    model = replace(layout.model(mol, with_inactive_pairs(structures, len(layout.inactive))), roots=request.roots)
    Problem(model, request.level, frozen_core=request.frozen_core)
    return correlator.check(model) if (correlator := request.correlator()) else 0.0


class VBSettings(InBasis):
    """What every calculation on valence-bond structures can set."""

    analysis: ClassVar[Analysis] = ANALYSIS
    active: Annotated[Active, BeforeValidator(in_words, json_schema_input_type=str | Active)] = Field(
        description="the electrons that the structures describe"
    )
    threads: Threads = 1
    _memory: float = PrivateAttr(default=0)
    _active: int = PrivateAttr(default=0)

    def options(self) -> dict[str, Any]:
        """Return the options that are stated and that a task takes as they are."""
        plain = _OPTIONS.keys() - {"method", "active", "diabatic", "restart"}
        return self.model_dump(mode="json", include=plain, exclude_defaults=True)

    def request(self, method: str, **stated: Any) -> dict[str, Any]:
        """Check the options, and return them as a task takes them."""
        options: dict[str, Any] = {"method": method, "active": self.active.plain()} | stated
        request = request_for(**options)
        request.check(self.geometry)
        self._active = len(self.active.orbitals) or request.orbital_count(self.geometry)
        if request.layout or request.chosen.adds_correlation or request.solvent:
            mol = to_pyscf(self.geometry, self.basis, self.cartesian)
            self._memory = _spelled_out_memory(request, mol) if request.layout else request.memory(mol)
            if read_solvent(request.solvent):
                check_cavity(mol)
                self._memory += surface_memory(mol) / 2
        return self.settings("basis", "cartesian") | options

    def vb_cost(self, method: str, calculations: int) -> Cost:
        cost = self.cost(calculations * (20 if METHODS[method].is_quick else 400), 2)
        cost = replace(cost, memory_mb=cost.memory_mb + 2 * self._memory / 2**20)
        return with_active_space(cost, self._active, calculations, self.threads)


class ValenceBond(_ValenceBondKeys, Scannable, VBSettings):
    """VBSCF, Heitler-London, GVB, the BOVB levels, VBCI, VBPT2 and VB-PDFT."""

    method: Literal[tuple(method.name for method in _METHODS)]  # type: ignore[valid-type]
    takes_ghosts: ClassVar[bool] = True
    diabatic: Subsets = Field(default={}, description=f"{_OPTIONS['diabatic'].help}: such lists, or each by a name")
    quasi_classical: bool = Field(
        default=False, description="also the energy of one determinant of the first structure"
    )
    restart: str | None = Field(default=None, description=f"a file with {_OPTIONS['restart'].help}")
    _orbitals: list[list[float]] | None = PrivateAttr(default=None)

    @model_validator(mode="after")
    def _read_restart(self, info: ValidationInfo) -> Self:
        if self.restart is not None:
            from mesomer.io.restart import load_orbitals

            self._orbitals = load_orbitals(resolve(self.restart, info)).tolist()
        return self

    def job(self) -> Job:
        if read_solvent(self.solvent) and self.quasi_classical:
            raise InputError("the quasi-classical state takes no solvent. Leave out one of the two.")
        settings = self.request(self.method, **self.options())
        settings |= self.settings("scan", "diabatic", "quasi_classical")
        request = request_for(self.method, self.active.plain(), **self.options())
        warn_of_unused_steps(request)
        reacting = (words := request.words(self.geometry)) and words.reacting
        if reacting and self.points < 2:
            raise InputError('"reacting" needs a scan from the reactants to the products.')
        cost = self.vb_cost(self.method, self.energies(request) * (1 + len(self.diabatic) + 2 * bool(reacting)))
        return Job(
            "solve", "methods.vb.tasks:vb", settings | {"restart": self._orbitals}, self.starting_orbitals(), cost
        )


class Deck(Method):
    """An XMVB input deck, run as it is."""

    method: Literal["xmi"]
    deck: str = Field(description="the .xmi file")
    threads: Threads = 1
    _job: Job = PrivateAttr()

    @model_validator(mode="after")
    def _read(self, info: ValidationInfo) -> Self:
        path = resolve(self.deck, info)
        text, guess = read_deck(path), guess_beside(path)
        model = parse_xmi(text, self.deck, guess).model
        cost = Cost(800 + min(2e-6 * model.mol.nao**4, 7000), 60 + 1e-7 * model.mol.nao**4)
        cost = with_active_space(cost, len(model.shared_active), 1, self.threads)
        self._job = Job("solve", "methods.vb.tasks:deck", {"text": text, "guess": guess}, cost=cost)
        return self

    def job(self) -> Job:
        return self._job
