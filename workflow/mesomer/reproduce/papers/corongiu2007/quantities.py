"""Which of our energies each printed one is compared with, so that a variant can be scored in the same way."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import xarray as xr

from mesomer.core.units import EV
from mesomer.reproduce.papers.corongiu2007.levels import ALL, TABLE_3, TRIPLETS, bound, total
from mesomer.reproduce.scoring.exhibits import Value

# For these, the two totals of Table 3 differ by the (1,1) binding energy.
TOTAL_OF_FIRST_STEP = ("Li2", "N2", "O2")
_DIGITS = {"binding": 2, "total": 4, "excitation": 2}


@dataclass(frozen=True)
class Quantity:
    id: str
    name: str
    level: str
    kind: Literal["binding", "total", "excitation"]
    hole: bool = False

    def of(self, data: xr.Dataset) -> float:
        if self.kind == "excitation":
            return float(total(data, self.name, self.level, self.hole) - total(data, "C2", self.level, self.hole)) / EV
        return float((bound if self.kind == "binding" else total)(data, self.name, self.level, self.hole))

    @property
    def digits(self) -> int:
        return _DIGITS[self.kind]

    def scored(self, data: xr.Dataset, source: str) -> Value:
        return Value(self.id, self.of(data), source)


def first_step() -> Iterator[Quantity]:
    for name in TABLE_3:
        for key, level in {"hf": "hf", "hl": "hl", "hfhl_11": "hf-hl", "hfstar_hl_11": "hf*-hl"}.items():
            yield Quantity(f"table3/{name}/binding/{key}", name, level, "binding")
    yield from (Quantity(f"table3/{name}/total/hfhl_re", name, "hf-hl", "total") for name in TOTAL_OF_FIRST_STEP)
    yield from (Quantity(f"text/{name}/total/hfhl_re", name, "hf-hl", "total") for name in ("He2", "Ne2"))
    yield Quantity("text/H2/binding/hf", "H2", "hf", "binding")
    yield Quantity("c2_states/1Sigma_g/total/hfhl_11", "C2", "hf-hl", "total")
    for name in TRIPLETS:
        yield Quantity(f"c2_states/{name}/binding/hf", name, "hf", "binding")
        yield Quantity(f"c2_states/{name}/binding/hfhl_11", name, "hf-hl", "binding")
        yield Quantity(f"c2_states/{name}/total/hfhl_11", name, "hf-hl", "total")


def _mixtures(suffix: str) -> Iterator[Quantity]:
    for name in TABLE_3:
        for key, level in (("hfhl", "hf-hl"), ("hfstar_hl", "hf*-hl")):
            yield Quantity(f"table3/{name}/binding/{key}_{suffix}", name, level, "binding")


def further_states() -> Iterator[Quantity]:
    yield from _mixtures("st")
    for name in [name for name in TABLE_3 if name not in TOTAL_OF_FIRST_STEP]:
        yield Quantity(f"table3/{name}/total/hfhl_re", name, "hf-hl", "total")
    for name, count in (("N2", 2), ("O2", 3)):
        yield Quantity(f"table3/{name}/total/hfhl_1{count}_re", name, "hf-hl", "total")
        yield Quantity(f"table3/{name}/binding/hl_{count}", name, "hl", "binding")
    for name in TRIPLETS:
        for kind in ("binding", "total", "excitation"):
            yield Quantity(f"c2_states/{name}/{kind}/hfhl_st", name, "hf-hl", kind)


def ionic_level() -> Iterator[Quantity]:
    yield from _mixtures("ionic")
    yield from (Quantity(f"table3/{name}/total/hfhl_ionic_re", name, "hf-hl", "total") for name in TABLE_3)
    yield Quantity("text/H2/binding/hfhl_ionic", "H2", "hf-hl", "binding")


def with_hole() -> Iterator[Quantity]:
    for name in ALL:
        yield Quantity(f"table4/{name}/binding", name, "hf-hl", "binding", True)
        yield Quantity(f"table4/{name}/total_re", name, "hf-hl", "total", True)
    for name in TRIPLETS:
        for kind in ("total", "excitation"):
            yield Quantity(f"c2_states/{name}/{kind}/coulomb_hole", name, "hf-hl", kind, True)
