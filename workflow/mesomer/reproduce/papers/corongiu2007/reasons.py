"""Why our values differ where they do. Each reason is worded from the numbers of trials that change one choice."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np
import xarray as xr

from mesomer.core.errors import listed
from mesomer.core.units import KCAL_PER_MOL
from mesomer.reproduce.papers.corongiu2007 import PAPER, quantities
from mesomer.reproduce.papers.corongiu2007.levels import (
    ALL,
    BOUND,
    LEVELS,
    SHALLOWEST_WELL,
    TABLE_3,
    TRIPLETS,
    bound,
    minimum,
)
from mesomer.reproduce.papers.corongiu2007.quantities import Quantity
from mesomer.reproduce.scoring.causes import Cause, if_shown
from mesomer.reproduce.scoring.exhibits import Cell, Exhibit, Reason, Table
from mesomer.reproduce.scoring.trials import Trials
from mesomer.studies.labels import labels_of

Variants = dict[str, xr.Dataset]
# The correlation with experiment that parameters from atoms alone would hardly reach.
_AS_IF_FITTED = 0.99


def _variants(data: xr.Dataset) -> Variants:
    return {label: data.sel(variant=label) for label in labels_of(data, "variant")}


def _trials(rows: Iterable[Quantity], ours: xr.Dataset, variants: Variants, unstated: str = "") -> Trials:
    def values(data: xr.Dataset) -> dict[str, float]:
        return {row.id: row.of(data) for row in rows if row.name in labels_of(data)}

    return Trials(PAPER, values(ours), {label: values(data) for label, data in variants.items()}, unstated)


def _beside(name: str, subject: str, rows: Sequence[Quantity], trials: Trials) -> Table:
    columns = [trials.ours, *trials.others.values()]
    cells: list[list[Cell]] = [
        [row.name, LEVELS[row.level], PAPER[row.id], *(column.get(row.id) for column in columns)]
        for row in rows
        if row.kind == "binding"
    ]
    counts = [f"{sum(PAPER.agrees(*entry) for entry in column.items())} of {len(column)}" for column in columns]
    cells.append(["Rows that agree", "", None, *counts])
    caption = f"{subject}: binding energies (kcal/mol) with one choice changed. The count includes total energies."
    headings = ["Molecule", "Level", "printed", "scored", *trials.others]
    return Table(name, caption, headings, cells, digits=1, appendix=True, units="kcal/mol")


def _explain(
    name: str, subject: str, all_rows: Iterator[Quantity], ours: xr.Dataset, variants: Variants
) -> Iterator[Exhibit]:
    rows = [row for row in all_rows if any(row.name in labels_of(data) for data in variants.values())]
    trials = _trials(rows, ours, variants, "its basis, nor how its structures are built from the atomic states")
    yield from (trials.reason(row.id, row.digits).adding(_reoptimised(row, ours)) for row in rows)
    yield _beside(name, subject, rows, trials)


def _reoptimised(row: Quantity, ours: xr.Dataset) -> str:
    """A freed determinant with a weight near zero no longer describes the molecule, and only correlates it."""
    if row.level != "hf*-hl":
        return ""
    weight = float(ours.weights.sel(name=row.name).dropna("structure")[-1])
    gain = float(bound(ours, row.name, "hf*-hl") - bound(ours, row.name))
    return f"Freeing the determinant gains {gain:z.1f} kcal/mol, and leaves it the weight {weight:z.2f}."


def first_step(first: xr.Dataset, first_variants: xr.Dataset) -> Iterator[Exhibit]:
    return _explain("first_variants", "The first step", quantities.first_step(), first, _variants(first_variants))


def further_states(mixed: xr.Dataset, mixed_variants: xr.Dataset) -> Iterator[Exhibit]:
    return _explain("mixed_variants", "The (S,T) level", quantities.further_states(), mixed, _variants(mixed_variants))


def ionic_level(ionic: xr.Dataset, ionic_variants: xr.Dataset, more_structures: xr.Dataset) -> Iterator[Exhibit]:
    variants = _variants(ionic_variants) | {"all the structures of Table 2": more_structures}
    yield from _explain("ionic_variants", "The ionic level", quantities.ionic_level(), ionic, variants)
    worst = {
        label: max(BOUND, key=lambda name: PAPER[f"table1/{name}/binding_experiment"] - bound(data, name, "hf*-hl"))
        for label, data in _variants(ionic_variants).items()
    }
    misses = listed(f"for {name} with {label}" for label, name in worst.items())
    ours, printed = float(bound(ionic, "N2", "hf*-hl")), PAPER["table3/N2/binding/hfstar_hl_ionic"]
    text = (
        f"It does not state the orbitals of its ionic structures. Our HF*-HL-i binds N2 by {ours:.0f} kcal/mol, and "
        f"the paper's by {printed:.0f}. The largest miss is {misses}."
    )
    yield Reason("fig5/residual_peaks_at_n2", text, if_shown(Cause.NOT_STATED, "N2" in worst.values()))


def _printed_binding(name: str) -> tuple[float, float] | None:
    """Return the paper's binding energy without the hole and with it, if it prints both."""
    if name in TRIPLETS:
        above_ground = PAPER[f"c2_states/{name}/total/coulomb_hole"] - PAPER["table4/C2/total_re"]
        return PAPER[f"c2_states/{name}/binding/hfhl_st"], PAPER["table4/C2/binding"] - above_ground / KCAL_PER_MOL
    if name in TABLE_3:
        return PAPER[f"table3/{name}/binding/hfhl_st"], PAPER[f"table4/{name}/binding"]
    if name == "H2":
        return None
    plain = PAPER[f"text/{name}/total/hfhl_dissociated"] - PAPER[f"text/{name}/total/hfhl_re"]
    return plain / KCAL_PER_MOL, PAPER[f"table4/{name}/binding"]


def _shares(row: Quantity, mixed: xr.Dataset) -> str:
    """Split the miss between the wave function and the hole."""
    if row.kind == "excitation":
        unit, printed = "eV", (PAPER[row.id.replace("coulomb_hole", "hfhl_st")], PAPER[row.id])
    else:
        row, unit, printed = replace(row, kind="binding"), "kcal/mol", _printed_binding(row.name) or (np.nan, np.nan)
    plain = replace(row, hole=False).of(mixed)
    ours = (
        f"Our HF-HL has the {row.kind} energy {plain:z.2f} {unit}, to which our hole adds {row.of(mixed) - plain:z.2f}"
    )
    return (
        f"{ours}." if np.isnan(printed[0]) else f"{ours}; the paper has {printed[0]:.2f} and {np.diff(printed)[0]:.2f}."
    )


def _unpublished() -> tuple[str, Cause]:
    """No calculation can find the hole's parameters, but the printed numbers show that atoms alone did not set them."""
    plain, corrected = np.array([_printed_binding(name) for name in TABLE_3]).T
    measured = np.array([PAPER[f"table1/{name}/binding_experiment"] for name in TABLE_3])
    correlation = np.corrcoef(corrected - plain, measured - plain)[0, 1]
    hydrogen = abs(PAPER["table4/H2/total_re"] - PAPER["table1/H2/exact_re"])
    text = (
        'For the parameters of its Coulomb hole it cites its ref. 58, "in preparation". Ours are calibrated on atoms, '
        f"and its own seem fitted to molecules: its H2 is within {hydrogen:.0e} hartree of exact, though an H atom has "
        f"no pair, and what it adds from Li2 to F2 follows what experiment needs, with r = {correlation:.3f}."
    )
    return text, if_shown(Cause.NOT_STATED, correlation > _AS_IF_FITTED)


def hole(
    mixed: xr.Dataset, ionic: xr.Dataset, hole_variants: xr.Dataset, mixed_curves: xr.Dataset
) -> Iterator[Exhibit]:
    rows, variants = list(quantities.with_hole()), _variants(hole_variants) | {"our hole on HF-HL-i": ionic}
    trials, (words, cause) = _trials(rows, mixed, variants), _unpublished()
    for row in rows:
        yield Reason(row.id, f"{words} {_shares(row, mixed)} {trials.reason(row.id, row.digits).text}", cause)
    yield _beside("hole_variants", "HF-HL-Ch", rows, trials)
    measured = {f"table4/{name}/binding": PAPER[f"table1/{name}/binding_experiment"] for name in BOUND}
    tried = listed(
        f"{np.mean([abs(values[id] - measured[id]) for id in measured]):.0f} with {label}"
        for label, values in trials.others.items()
    )
    yield Reason("fig7/coulomb_hole_binding", f"{words} The mean error is {tried}.", cause)
    for name in ALL:
        plain = minimum(bound(mixed_curves, name))
        before = f"has its minimum at {plain:.2f} bohr" if plain else f"has no well of {SHALLOWEST_WELL} kcal/mol"
        yield Reason(f"table4/{name}/re", f"{words} Without the hole our curve {before}.", cause)
