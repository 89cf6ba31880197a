"""The valence-bond methods."""

from dataclasses import replace
from math import comb
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BeforeValidator, Field, PrivateAttr, ValidationInfo, model_validator

from mesomer.errors import InputError
from mesomer.formats.fragments import request_for
from mesomer.formats.xmi import guess_beside, parse_xmi, read_deck
from mesomer.integrals.basis import to_pyscf
from mesomer.integrals.solvent import check_cavity, read_solvent, surface_memory
from mesomer.pipeline.job import Cost, Job
from mesomer.pipeline.methods.base import Bond, InBasis, LowerCase, Method, Scannable, Section, Text, resolve
from mesomer.reference.casci import ci_memory
from mesomer.vb.engine.optimise import MAX_ITERATIONS
from mesomer.vb.engine.space import behind
from mesomer.vb.methods.ci import RANKS
from mesomer.vb.methods.perturbation import Perturbation
from mesomer.vb.problem import Problem
from mesomer.vb.setup.selection import choose

PiAtoms = Annotated[
    list[int],
    BeforeValidator(
        lambda value: [] if value is True or value in ("all", "auto") else value,
        json_schema_input_type=list[int] | bool | str,
    ),
]


OrbitalMethod = Literal["vbscf", "hl", "coulson-fischer", "gvb", "l-bovb", "d-bovb", "sl-bovb", "sd-bovb"]
Threads = Annotated[int, Field(ge=1, le=4096, description="cores for each job; only large molecules gain")]


class Fragment(Section):
    atoms: list[int] = Field(min_length=1, description="the atoms whose functions it has")
    functions: Annotated[str | None, LowerCase] = Field(
        default=None, description="a type word, such as spz or pxdxz; by default all"
    )


class Active(Section):
    """``words``, a ``bond`` or several, and the ``pi`` system, which add up; or ``fragments`` with their orbitals."""

    words: str | None = Field(default=None, description='as in "1-2 2=3 4: pi"; plain text stands for this')
    bond: Bond | list[Bond] | None = Field(default=None, description="two atoms, or several such pairs, as --bond")
    pi: PiAtoms | None = Field(default=None, description="true for the whole π system, or its atoms")
    in_plane: bool = Field(default=False, description="take the π system in the plane of a bent chain")
    hybrids: bool | None = Field(
        default=None, description="one bond or π plane takes hybrids of fixed direction; by default only in_plane"
    )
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
        if self.hybrids is not None and (self.fragments or self.words or (self.bond is None) == (self.pi is None)):
            raise InputError('"hybrids" goes with either "bond" or "pi".')
        if self.in_plane and (self.pi is None or self.words or self.bond):
            raise InputError('"in_plane" goes with "pi" alone.')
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


class Correlated(Section):
    """The settings of VBPT2 and VB-PDFT."""

    variant: Annotated[Literal["caspt2", "nevpt2"] | None, LowerCase] = Field(
        default=None, description="of vbpt2; by default NEVPT2 only for a large complete set"
    )
    functional: Annotated[str | None, LowerCase] = Field(default=None, description="of vb-pdft; by default tpbe")

    def correlating(self) -> dict[str, Any]:
        given = self.model_dump(include=set(Correlated.model_fields), exclude_none=True)
        return {"correlating": given} if given else {}


class VBSettings(InBasis):
    """What every calculation on valence-bond structures can set."""

    active: Annotated[Active, BeforeValidator(in_words, json_schema_input_type=str | Active)] = Field(
        description="the electrons that the structures describe"
    )
    structures: str | list[Text] | None = Field(
        default=None,
        description='all, covalent, ionic:0-1, or ["1-2 3:", ...]; by default covalent for HL and GVB, else all',
    )
    inactive: Annotated[Literal["local", "delocalised"] | None, LowerCase] = Field(
        default=None, description="how far the inactive orbitals of one bond reach; by default as the method says"
    )
    breathing: Annotated[Literal["active", "all"] | None, LowerCase] = Field(
        default=None, description="which orbitals breathe in BOVB; by default as the method says"
    )
    density_fitting: bool | None = Field(
        default=None, description="fit the repulsion integrals; by default above 210 basis functions"
    )
    frozen_core: int | None = Field(
        default=None, ge=0, description="orbitals that VBCI and VBPT2 leave alone; by default the inner shells"
    )
    threads: Threads = 1
    _memory: float = PrivateAttr(default=0)
    _active: int = PrivateAttr(default=0)

    def request(self, method: str, root: int = 0, **others: Any) -> dict[str, Any]:
        """Check the settings, and return them as a task takes them."""
        options: dict[str, Any] = {"method": method, "active": self.active.plain(), "root": root} | others
        options |= self.model_dump(include={"structures", "inactive", "density_fitting", "frozen_core", "breathing"})
        request = request_for(**options)
        request.check(self.geometry)
        if request.layout or method in (*RANKS, "vbpt2"):
            mol = to_pyscf(self.geometry, self.basis, self.cartesian)
            self._memory = request.memory(mol)
        if read_solvent(request.solvent):
            mol = to_pyscf(self.geometry, self.basis, self.cartesian)
            check_cavity(mol)
            self._memory = surface_memory(mol) / 2
        self._active = len(self.active.orbitals) or request.orbital_count(self.geometry)
        if request.layout:
            layout = request.layout(mol)
            structures = choose(request.choice, layout.names, layout.electrons, mol.spin)
            model = layout.model(mol, behind(structures, len(layout.inactive)))
            last = request.correlating.correlator(method, self.frozen_core)
            Problem(replace(model, roots=request.roots), method, frozen_core=self.frozen_core, correlator=last)
            if method == "vbpt2":
                self._memory = Perturbation(self.frozen_core, request.correlating.variant).memory(model)
        return self.own("basis", "cartesian") | options

    def vb_cost(self, method: str, calculations: int) -> Cost:
        cost = self.cost(calculations * (20 if method in ("vbscf", "hl") else 400), 2)
        cost = replace(cost, memory_mb=cost.memory_mb + 2 * self._memory / 2**20)
        return with_active_space(cost, self._active, calculations, self.threads)


class ValenceBond(Correlated, Scannable, VBSettings):
    """VBSCF, Heitler-London, GVB, the BOVB levels, VBCI, VBPT2 and VB-PDFT."""

    method: Literal[OrbitalMethod, "vbcis", "vbcisd", "vbpt2", "vb-pdft"]
    takes_ghosts: ClassVar[bool] = True
    root: int = Field(default=0, ge=0, description="the state to optimise; 0 is the ground state")
    states: int = Field(default=1, ge=1, le=100, description="average this many of the lowest states")
    solvent: Annotated[str | float | None, LowerCase] = Field(
        default=None, description="a name such as water, or a relative permittivity; by default gas"
    )
    diabatic: Subsets = Field(default={}, description="subsets of structures, by number, to optimise alone")
    quasi_classical: bool = Field(
        default=False, description="also the energy of one determinant of the first structure"
    )
    max_iterations: int = Field(default=MAX_ITERATIONS, ge=1, description="evaluations allowed for each stage")
    restart: str | None = Field(default=None, description="the file of orbitals that a failed run left")
    _orbitals: list[list[float]] | None = PrivateAttr(default=None)

    @model_validator(mode="after")
    def _read_restart(self, info: ValidationInfo) -> Self:
        if self.restart is not None:
            from mesomer.pipeline.restart import load_orbitals

            self._orbitals = load_orbitals(resolve(self.restart, info)).tolist()
        return self

    def job(self) -> Job:
        solvent = {"solvent": self.solvent} if read_solvent(self.solvent) else {}
        if solvent and self.quasi_classical:
            raise InputError("the quasi-classical state takes no solvent. Leave out one of the two.")
        average = {"states": self.states} if self.states > 1 else {}
        settings = self.request(self.method, self.root, **self.correlating(), **solvent, **average) | self.own(
            "scan", "diabatic", "quasi_classical", "max_iterations"
        )
        reacting = (words := request_for(self.method, self.active.plain()).words(self.geometry)) and words.reacting
        if reacting and self.points < 2:
            raise InputError('"reacting" needs a scan from the reactants to the products.')
        cost = self.vb_cost(self.method, self.points * (1 + len(self.diabatic) + 2 * bool(reacting)))
        return Job("solve", "vb:vb", settings | {"restart": self._orbitals}, cost=cost)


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
        self._job = Job("solve", "vb:deck", {"text": text, "guess": guess}, cost=cost)
        return self

    def job(self) -> Job:
        return self._job
