"""The settings that most methods share: the molecule, its basis and a scan."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cache, lru_cache
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, Self

import numpy as np
from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    PrivateAttr,
    ValidationInfo,
    field_validator,
    model_serializer,
    model_validator,
)

from mesomer.chemistry.mo.footprint import level_memory
from mesomer.chemistry.mo.relaxation import check_movable
from mesomer.core.basis.choice import as_text, pinned_basis
from mesomer.core.basis.mole import DEFAULT_BASIS, check_basis, to_pyscf
from mesomer.core.errors import InputError
from mesomer.core.integrals.hamiltonian import hamiltonian_memory
from mesomer.core.molecule import Molecule
from mesomer.core.notices import Notice, announce, collected_notices, warn
from mesomer.core.options import BasisOptions, MoleculeOptions, is_xtb
from mesomer.core.units import ANGSTROM
from mesomer.io.molecules import parse_molecule, source_text
from mesomer.io.orbital_files import holds_density
from mesomer.io.recognition import READABLE, format_of
from mesomer.io.xyz import split_frames
from mesomer.studies.job import Cost, Job
from mesomer.studies.keys import LowerCase, Section, keys_of, lower_keys

MAX_SCAN_POINTS = 1000
NO_PATH_WITH_A_PATTERN = "a pattern would renumber only the first geometry of the path. Leave it out."
# The integrals of this many functions fit in the memory that every job has.
_SMALL_BASIS = 80

_ChargeAndSpin: Any = keys_of(MoleculeOptions)
_Form: Any = keys_of(BasisOptions, ["cartesian"])

Length = Annotated[float, Field(ge=0.11, le=1e4, description="angstrom")]
Angle = Annotated[float, Field(ge=-720, le=720, description="degrees")]
Bond = Annotated[tuple[int, int], Field(description="two atoms, counted from 1")]
Threads = Annotated[int, Field(ge=1, le=4096, description="cores for each job; only large molecules gain")]


def resolve(file: str, info: ValidationInfo) -> Path:
    """Return a path of a study, which is relative to the study's own folder."""
    return (info.context or {}).get("folder", Path()) / file


def _pinned(basis: str, info: ValidationInfo) -> str:
    return pinned_basis(basis, resolve("", info))


Basis = Annotated[
    str,
    BeforeValidator(as_text, json_schema_input_type=str | dict[str, str]),
    AfterValidator(_pinned),
    Field(description=BasisOptions.declared()["basis"].help),
]


@lru_cache(maxsize=4096)
def _parse_once(*arguments: Any) -> tuple[Molecule, list[Notice]]:
    with collected_notices() as notices:
        return parse_molecule(*arguments), notices


@lru_cache(maxsize=4)
def _frames(text: str, name: str) -> list[str]:
    if format_of(text, name) != "xyz":
        raise InputError(f"{name}: only an xyz file has frames.")
    return split_frames(text, name)


def _parse(*arguments: Any) -> Molecule:
    molecule, notices = _parse_once(*arguments)
    announce(notices)
    return molecule


class MoleculeSettings(_ChargeAndSpin):
    """A ``file`` or the ``atoms`` themselves. Plain text stands for ``file``."""

    file: str | None = Field(
        default=None,
        description=f'a file, or "smiles:NC=O". The formats are {READABLE}',
    )
    atoms: str | list[str] | list[list[str | float]] | None = Field(
        default=None, description='as in "O 0 0 0; H 0 0 1", or one to a line'
    )
    unit: Annotated[Literal["angstrom", "bohr"] | None, LowerCase] = Field(
        default=None, description="of xyz coordinates; by default the file's, or else angstrom"
    )
    frame: int | None = Field(default=None, ge=1, description="one geometry of an xyz file that holds several")
    select: list[int] | None = Field(default=None, description="keep only these atoms; by default all")
    _molecule: Molecule = PrivateAttr()
    _orbitals: dict[str, Any] | None = PrivateAttr(default=None)

    @model_validator(mode="after")
    def _read(self, info: ValidationInfo) -> Self:
        name, built = (info.context or {}).get("built", (None, None))
        if built and self.file == name:
            self._molecule = built
            return self
        if self.pattern is not None and self.select is not None:
            raise InputError('"select" and "pattern" both number the atoms anew. Keep one.')
        if self.file is not None and self.atoms is None:
            name, text = self.file, source_text(self.file, resolve("", info))
        elif self.atoms is not None and self.file is None:
            rows = self.atoms.split(";") if isinstance(self.atoms, str) else self.atoms
            name, text = (
                "atoms",
                "\n".join(row if isinstance(row, str) else " ".join(map(str, row)) for row in rows),
            )
        else:
            raise InputError('give either "file" or "atoms".')
        folder = resolve(name, info).parent
        if self.frame:
            if self.frame > len(frames := _frames(text, name)):
                raise InputError(f"{name}: has {len(frames)} frames, so there is no frame {self.frame}.")
            name, text = f"{name}, frame {self.frame}", frames[self.frame - 1]
        if holds_density(text, name):
            self._orbitals = {"text": text, "name": name} | self.model_dump(include={"pattern"}, exclude_none=True)
        if self.select is None:
            self._molecule = _parse(text, name, folder, self.charge, self.multiplicity, self.unit, self.pattern)
        else:
            whole = _parse(text, name, folder, None, None, self.unit)
            part = whole.part(list(whole.atom_indices(self.select)))
            self._molecule = replace(part, charge=self.charge or 0, multiplicity=self.multiplicity, ghosts=whole.ghosts)
            if (whole.charge and self.charge is None) or (whole.unpaired > 1 and self.multiplicity is None):
                text = f"{name}: Its charge and spin are those of all the atoms, and do not pass to the selected ones."
                warn("assumed-charge", text)
        return self

    @property
    def molecule(self) -> Molecule:
        return self._molecule

    @property
    def orbitals(self) -> dict[str, Any] | None:
        """Return the text and the name of its file, if that has orbitals."""
        return self._orbitals


def as_molecule_section(value: Any) -> Any:
    return {"file": value} if isinstance(value, str) else value


MoleculeSection = Annotated[
    MoleculeSettings, BeforeValidator(as_molecule_section, json_schema_input_type=str | MoleculeSettings)
]


class Range(Section):
    """``points`` distances from ``start`` to ``stop``, evenly or geometrically spaced."""

    start: Length = Field(description="the first distance, in angstrom")
    stop: Length = Field(description="the last distance, in angstrom")
    points: int = Field(ge=2, le=MAX_SCAN_POINTS, description="how many distances")
    spacing: Annotated[Literal["even", "geometric"], LowerCase] = Field(
        default="even", description="equal differences, or equal ratios"
    )

    def values(self) -> list[float]:
        spread = np.linspace if self.spacing == "even" else np.geomspace
        return spread(self.start, self.stop, self.points).round(6).tolist()


def _expand_range(value: Any) -> Any:
    return Range.model_validate(value).values() if isinstance(value, dict) else value


class AngleRange(Section):
    """``points`` evenly spaced angles from ``start`` to ``stop``."""

    start: Angle = Field(description="the first angle, in degrees")
    stop: Angle = Field(description="the last angle, in degrees")
    points: int = Field(ge=2, le=MAX_SCAN_POINTS, description="how many angles")


def _expand_angles(value: Any) -> Any:
    angles = AngleRange.model_validate(value) if isinstance(value, dict) else None
    return np.linspace(angles.start, angles.stop, angles.points).round(6).tolist() if angles else value


class Scan(Section):
    """Stretches a ``bond`` or turns a ``torsion``, whose far side moves rigidly, or goes ``through`` geometries."""

    bond: Bond | None = Field(default=None, description="the two atoms to pull apart")
    distances: (
        Annotated[
            list[Length],
            Field(min_length=1, max_length=MAX_SCAN_POINTS),
            BeforeValidator(_expand_range, json_schema_input_type=list[Length] | Range),
            AfterValidator(lambda values: sorted(set(values))),
        ]
        | None
    ) = Field(default=None, description="in angstrom: a list, or a range")
    torsion: tuple[int, int, int, int] | None = Field(default=None, description="the four atoms of a dihedral angle")
    angles: (
        Annotated[
            list[Angle],
            Field(min_length=1, max_length=MAX_SCAN_POINTS),
            BeforeValidator(_expand_angles, json_schema_input_type=list[Angle] | AngleRange),
            AfterValidator(lambda values: sorted(set(values))),
        ]
        | None
    ) = Field(default=None, description="in degrees: a list, or a range")
    through: list[MoleculeSection] = Field(
        default=[], max_length=MAX_SCAN_POINTS, description="the geometries that follow the molecule"
    )
    steps: int = Field(default=1, ge=1, le=MAX_SCAN_POINTS, description="steps from each geometry to the next")

    _relaxed: list[Any] | None = PrivateAttr(default=None)

    @model_validator(mode="after")
    def _one_kind(self, info: ValidationInfo) -> Self:
        self._relaxed = (info.context or {}).get("relaxed")
        given = [key for key in ("bond", "distances", "torsion", "angles", "through") if getattr(self, key)]
        if given not in (["bond", "distances"], ["torsion", "angles"], ["through"]):
            raise InputError('give "bond" with "distances", or "through", or "torsion" with "angles".')
        if self.steps > 1 and not self.through:
            warn("unused-option", '"steps" is not used. Give more "distances" or "angles".')
        if self.steps * len(self.through) > MAX_SCAN_POINTS:
            raise InputError(f"the scan passes the limit of {MAX_SCAN_POINTS} points.")
        return self

    @model_serializer
    def _for_a_task(self) -> dict[str, Any]:
        if self.through:
            return {"through": [stop.molecule.to_dict() for stop in self.through], "steps": self.steps}
        relaxed = {"relaxed": self._relaxed} if self._relaxed else {}
        if self.torsion:
            return {"torsion": self.torsion, "angles": self.angles} | relaxed
        return {"bond": self.bond, "distances": self.distances} | relaxed


def moves_atoms(settings: Mapping[str, Any]) -> bool:
    return settings["method"] == "optimise" or bool(settings.get("optimise"))


class Method(Section):
    """One case of a calculation."""

    method: str
    takes_xtb: ClassVar[bool] = False

    @classmethod
    def shared_level(cls, settings: Mapping[str, Any]) -> dict[str, Any] | None:
        """Return the level of the SCF that it starts from, if that is a job of its own."""
        return None

    def job(self) -> Job:
        """Check what only the settings together can show, and return the job that gives the result."""
        raise NotImplementedError


class OnMolecule(Method):
    molecule: MoleculeSection = Field(description="the atoms, their charge and their spin")
    takes_ghosts: ClassVar[bool] = False

    @model_validator(mode="after")
    def _check_ghosts(self) -> Self:
        if self.geometry.ghosts and not self.takes_ghosts:
            raise InputError(f'the method "{self.method}" takes no ghost atoms. Remove them.')
        return self

    @property
    def geometry(self) -> Molecule:
        return self.molecule.molecule

    def settings(self, *keys: str) -> dict[str, Any]:
        """Return the molecule and some other settings, as the plain data that a task takes."""
        return {"molecule": self.geometry.to_dict(), **self.model_dump(mode="json", include=set(keys))}


class Scannable(OnMolecule):
    scan: Annotated[
        Scan | None, BeforeValidator(lambda scan: scan, json_schema_input_type=Scan | Literal["frames"] | None)
    ] = Field(default=None, description='"frames" goes through the geometries of the molecule\'s xyz file')

    @model_validator(mode="before")
    @classmethod
    def _through_frames(cls, data: Any, info: ValidationInfo) -> Any:
        data = lower_keys(data) if isinstance(data, dict) else data
        if not isinstance(data, dict) or str(data.get("scan")).strip().lower() != "frames":
            return data
        whole = as_molecule_section(data.get("molecule"))
        whole = lower_keys(whole) if isinstance(whole, dict) else {}
        if not isinstance(file := whole.get("file"), str) or "frame" in whole:
            raise InputError('"scan: frames" needs a molecule that is a whole xyz file.')
        count = len(_frames(source_text(file, resolve("", info)), file))
        if not 2 <= count <= MAX_SCAN_POINTS:
            raise InputError(f"{file}: a scan takes from 2 to {MAX_SCAN_POINTS} frames, and it has {count}.")
        first, *rest = (whole | {"frame": number} for number in range(1, count + 1))
        return data | {"molecule": first, "scan": {"through": rest}}

    @model_validator(mode="after")
    def _check_scan(self) -> Self:
        if self.scan and self.scan.through and self.molecule.pattern:
            raise InputError(NO_PATH_WITH_A_PATTERN)
        if self.scan and any(stop.molecule.symbols != self.geometry.symbols for stop in self.scan.through):
            raise InputError("the geometries of a scan need the same atoms in the same order.")
        if self.scan and any(stop.molecule.ghosts for stop in (self.molecule, *self.scan.through)):
            raise InputError("a scan cannot tell how ghost atoms should move. Sweep over the geometries instead.")
        for stop in self.scan.through if self.scan else ():
            if stop.molecule.charge not in (0, self.geometry.charge) or (
                stop.molecule.multiplicity not in (None, self.geometry.unpaired + 1)
            ):
                raise InputError("the geometries of a scan need the charge and the multiplicity of the first.")
        if self.scan and self.scan.bond and self.scan.distances:
            first, second = self.geometry.atom_indices(self.scan.bond)
            self.geometry.with_bond_length(first, second, self.scan.distances[0] * ANGSTROM)
        if self.scan and self.scan.torsion:
            self.geometry.with_torsion(self.geometry.atom_indices(self.scan.torsion), 0)
        return self

    @property
    def points(self) -> int:
        return (
            len(self.scan.distances or self.scan.angles or ()) or 1 + self.scan.steps * len(self.scan.through)
            if self.scan
            else 1
        )

    def energies(self, options: Any) -> int:
        """Return about how many single energies the case costs, or refuse a geometry that cannot be moved."""
        if not getattr(options, "needs_gradients", False):
            return self.points
        check_movable(self.geometry)
        if options.optimise and self.scan:
            raise InputError('"optimise" would leave the geometries of a scan. Leave out one of the two.')
        return self.points * (1 + 3 * options.gradient + 50 * options.optimise)


class InBasis(_Form, OnMolecule):
    basis: Basis = Field(default=DEFAULT_BASIS, validate_default=True)

    @field_validator("basis")
    @classmethod
    def _check_basis(cls, basis: str, info: ValidationInfo) -> str:
        if "molecule" in info.data and not (cls.takes_xtb and is_xtb((info.context or {}).get("functional"))):
            check_basis(info.data["molecule"].molecule, basis)
        return basis

    @property
    def basis_size(self) -> int:
        symbols = [*self.geometry.symbols, *(symbol for symbol, _ in self.geometry.ghosts)]
        return count_functions(symbols, self.basis, self.cartesian)

    def starting_orbitals(self) -> dict[str, Job]:
        """Return the input of a job whose SCF starts from its file's orbitals, if there are any."""
        if not self.molecule.orbitals or self.molecule.select or getattr(self, "scan", None):
            return {}
        settings = self.settings("basis", "cartesian") | self.molecule.orbitals
        return {"start": Job("reference", "methods.orbital_files:start", settings)}

    def cost(self, passes: float, arrays: float = 1, level: str | None = None) -> Cost:
        """Estimate a job that holds ``arrays`` sets of two-electron integrals and goes over them ``passes`` times.

        ``level`` names the method of a job that PySCF runs without our Hamiltonian.
        """
        least = 0.0
        if self.basis_size > _SMALL_BASIS:
            mol = to_pyscf(self.geometry, self.basis, self.cartesian)
            least = 1.2 * (level_memory(mol, level) if level else hamiltonian_memory(mol))
        return integral_cost(self.basis_size, passes, arrays, least)


def integral_cost(functions: int, passes: float, arrays: float, least_bytes: float = 0) -> Cost:
    integrals = functions**4 / 8
    held = max(min(arrays * integrals * 8, 7e9), least_bytes)
    return Cost(500 + held / 1e6, 5 + passes * (0.01 + integrals * 5e-9))


def xtb_cost(atoms: int, energies: int) -> Cost:
    return Cost(600, 5 + 0.2 + 3e-5 * energies * atoms**2)


def count_functions(symbols: Iterable[str], basis: str, cartesian: bool) -> int:
    return sum(_functions(symbol, basis, cartesian) for symbol in symbols)


@cache
def _functions(symbol: str, basis: str, cartesian: bool) -> int:
    return int(to_pyscf(Molecule((symbol,), np.zeros((1, 3))), basis, cartesian).nao)
