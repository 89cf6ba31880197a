"""Tables 5 to 10 and Schemes 4 and 5: the N and V states of ethene."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import xarray as xr

from mesomer.chemistry.drawing.structures import draw
from mesomer.chemistry.lewis.stored import stored_structures
from mesomer.core.units import EV
from mesomer.reproduce.papers.racine2016 import PAPER
from mesomer.reproduce.scoring.exhibits import Cell, Exhibit, Finding, Plot, Table, Value
from mesomer.studies.labels import labels_of

ENTRIES = {
    "all": "all, each in its own orbitals",
    "covalent": "covalent only",
    "ionic": "ionic only",
    "state_orbitals": "all, in orbitals optimised for the state",
    "ras26": "all, from RAS[2,6]+S",
}
LEVELS = {"ras22": "RAS[2,2]+S", "ras26": "RAS[2,6]+S"}


def table5(ras: xr.Dataset) -> Iterator[Exhibit]:
    rows = []
    for name in labels_of(ras, "level"):
        level, state = name.split("/")
        case, ground = ras.sel(level=name), ras.sel(level=f"{level}/N")
        values = {"determinants": case.determinants.item(), "x2": case.second_moment.sel(axis="x").item()}
        if state != "N":
            values["excitation"] = (case.state_energy - ground.state_energy).item() / EV
        cells = [Value(f"table5/{name}/{key}", value, "ras") for key, value in values.items()]
        rows.append([LEVELS[level], state, *[*cells, None][:3]])
    yield Table(
        "table5",
        "Table 5. RASSCF states of ethene.",
        ["Level", "State", "Determinants", "<x²> (bohr²)", "ΔE (eV)"],
        rows,
    )


def _trust_rows(table: str, source: str, data: xr.Dataset, order: list[str]) -> Iterator[list[Cell]]:
    base = data.sel(entry="all", state=0)
    for entry in order:
        if entry in data.subset:
            tau, energy = base.subset_tau.sel(subset=entry), base.subset_energy.sel(subset=entry)
        else:
            tau, energy = data.tau.sel(entry=entry), data.state_energy.sel(entry=entry)
        above = Value(f"{table}/{entry}/relative_energy", (energy.item() - base.state_energy.item()) / EV, source)
        yield [
            ENTRIES[entry],
            Value(f"{table}/{entry}/tau", 100 * tau.item(), source),
            0.0 if entry == "all" else above,
        ]


def _weight_table(
    table: str, source: str, data: xr.Dataset, structures: dict[int, int], state: str
) -> Iterator[Exhibit]:
    """``structures`` takes the paper's numbers to the study's."""
    rows = []
    for level, entry in (("ras22", "all"), ("ras26", "ras26")):
        cells = [
            Value(
                f"{table}/{level}/{letter}{theirs}",
                scale * data[variable].sel(entry=entry, structure=ours).item(),
                source,
            )
            for letter, variable, scale in (("c", "coefficients", 1), ("w", "weights", 100))
            for theirs, ours in structures.items()
        ]
        rows.append([LEVELS[level], *cells])
    columns = [f"c{number}" for number in structures] + [f"w{number} (%)" for number in structures]
    yield Table(
        table, f"Table {table[-1]}. Coefficients and weights in the {state} state.", ["Projected from", *columns], rows
    )


def ground_state(ethene_n: xr.Dataset, ethene_v: xr.Dataset) -> Iterator[Exhibit]:
    molecule, structures = stored_structures(ethene_n.sel(entry="all"))
    names = ["1: (a, b)", "2: (a', a\")", "3: (b', b\")", "4: (a\", b')", "5: (a', b\")"]
    caption = "Scheme 4. The structures of ethene. A primed orbital is tight, and a doubly primed one loose."
    yield Plot(
        "scheme4", caption, draw(molecule, structures + stored_structures(ethene_v.sel(entry="all"))[1][2:], names)
    )
    rows = list(_trust_rows("table6", "ethene_n", ethene_n, list(ENTRIES)))
    yield Table("table6", "Table 6. Projections of the N state.", ["Structures", "τ (%)", "ΔE (eV)"], rows, digits=1)
    yield from _weight_table("table7", "ethene_n", ethene_n, {1: 1, 2: 2}, "N")


def v_state(ethene_n: xr.Dataset, ethene_v: xr.Dataset) -> Iterator[Exhibit]:
    order = ["all", "ionic", "covalent", "state_orbitals", "ras26"]
    rows = list(_trust_rows("table8", "ethene_v", ethene_v, order))
    gaps = (ethene_v.state_energy - ethene_n.state_energy).sel(state=0) / EV
    for entry, row in zip(order, rows, strict=True):
        known = entry in gaps.entry
        row.append(Value(f"table8/{entry}/excitation", gaps.sel(entry=entry).item(), "ethene_v") if known else None)
    yield Table(
        "table8",
        "Table 8. Projections of the V state.",
        ["Structures", "τ (%)", "ΔE (eV)", "N to V (eV)"],
        rows,
        digits=1,
    )
    yield from _weight_table("table9", "ethene_v", ethene_v, {2: 1, 4: 3}, "V")
    yield from _determinants(ethene_v.sel(entry="all", state=0))


def _determinants(case: xr.Dataset) -> Iterator[Exhibit]:
    names = [f"D{number}" for number in labels_of(case, "determinant")]
    cells = [
        Value(f"table10/{n}", c, "ethene_v") for n, c in zip(names, case.determinant_coefficients.values, strict=True)
    ]
    yield Table("table10", "Table 10. The V state on the determinants of structures 2 to 5.", names, [cells])
    yield Value("text/overlap/S45", case.overlap.values[2, 3], "ethene_v")
    yield Value("text/overlap/S43", case.overlap.values[2, 1], "ethene_v")
    weights, change = case.group_weights.values, abs(case.determinant_tau - case.tau).item()
    note = f"The weights are {', '.join(f'{weight:.1%}' for weight in weights)}, and τ changes by {change:.0e}."
    yield Value("eq7/one_electron_bonds", np.ptp(weights) < 1e-3 and change < 1e-6, "ethene_v", note)
    molecule, (ionic, *_) = stored_structures(case)
    settled = replace(ionic, lone_pairs=(), radicals=(0, 0))
    swung = replace(ionic, lone_pairs=(), radicals=(0, 1), charges=())
    caption = "Scheme 5. A one-electron bond: the α electron swings between a' and b', while the β one stays in a\"."
    yield Plot("scheme5", caption, draw(molecule, [settled, swung], ["a' α, a\" β", "b' α, a\" β"]))
    yield Finding(
        'The "variations of τ in Table 4" are those of Table 8',
        f"The text goes on to quote them: {case.subset_tau.sel(subset='ionic').item():.1%} without the covalent "
        f"structures of the V state, and {case.tau.item():.1%} with them.",
        PAPER.agrees("table8/ionic/tau", 100 * case.subset_tau.sel(subset="ionic").item())
        and PAPER.agrees("table8/all/tau", 100 * case.tau.item()),
    )
